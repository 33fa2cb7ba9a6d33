import numpy as np
import pandas as pd
import pytest
from repro.experiments.sparse.radius.trial import Signal, trial

from repro.harness import estimates
from repro.harness.estimates import bootstrap
from repro.harness.fingerprint import digest
from repro.harness.trials import Method

NOISELESS = ["experiment=fig2_7", "experiment.only=[noiseless]"]


def test_a_crippled_clash_loses_its_claims(run, holds):
    panel = "experiment.panels.noiseless"
    arguments = [*NOISELESS, f"{panel}.trials=30", f"{panel}.signal.m=40", "experiment.radii=[3]"]
    arguments += [f"+{panel}.methods=[CLASH,SP]", f"{panel}.beats.CLASH=[SP]"]
    names = ["noiseless/exact", "noiseless/CLASH tends to SP"]
    run(*arguments)
    assert {holds("fig2_7")[name] for name in names} == {True}
    assert holds("fig2_7")["noisy/CLASH beats Lasso, BPDN, SP"] is None
    run(*arguments, "+experiment.methods.CLASH.max_iterations=1")
    assert {holds("fig2_7")[name] for name in [*names, "noiseless/CLASH beats SP"]} == {False}


def test_more_trials_extend_the_same_series_of_instances(run):
    run(*NOISELESS, "+experiment.panels.noiseless.more_trials={CLASH:5,SP:4,Lasso:1}")
    rows = pd.read_csv("outputs/fig2_7/results.csv").query("radius == 3")
    errors = rows.pivot(index="repeat", columns="method", values="error")
    assert errors[["CLASH", "SP", "Lasso"]].count().tolist() == [5, 4, 2]
    np.testing.assert_allclose(errors.CLASH[:4], errors.SP[:4], atol=1e-9)


def test_the_nested_bootstrap_pairs_shared_instances_and_uses_the_rest(rng):
    table = pd.DataFrame(rng.standard_normal(400))
    paired = bootstrap(lambda a, b: a[:20].mean() - b.mean(), table, table[:20] + 1)
    np.testing.assert_allclose(paired, -1)
    whole = bootstrap(lambda a, b: a.mean(), table, table[:20])
    np.testing.assert_allclose(whole, estimates.mean(table), atol=0.01)


def test_unused_settings_of_a_signal_stay_out_of_its_seed():
    sizes = {"n": 80, "m": 30, "k": 9, "noise": 0.05, "clusters": None, "blocks": None}
    assert digest(Signal(**sizes)) == digest(sizes) != digest(Signal(**sizes, values="signs"))


def test_signed_and_flat_signals(rng):
    A, x, y, _ = Signal(n=90, m=40, k=25, noise=0.1, values="signs").draw(rng)
    assert set(x) == {-0.2, 0, 0.2}
    assert np.linalg.norm(y - A @ x) == pytest.approx(0.1)
    _, x, *_ = Signal(n=90, m=40, k=25, noise=0, clusters=3, values="flat").draw(rng)
    assert (np.count_nonzero(x), len(set(x) - {0})) == (25, 3)
    _, x, *_ = Signal(n=2000, m=1, k=2000, noise=0, values="flat", ripple=0.1).draw(rng)
    assert x.std() / abs(x.mean()) == pytest.approx(0.1, rel=0.1)


@pytest.mark.parametrize("norm", ["l2", "linf", "tv"])
def test_a_radius_is_a_multiple_of_the_signal_in_the_methods_norm(rng, norm):
    """With ample data, the signal is found if and only if the ball holds it."""
    solver = "repro.solvers.normed_pursuit"
    method = Method(solver=solver, norm=norm, inputs={"radius": f"{norm}_radius"})
    short, right = trial(rng, Signal(n=40, m=200, k=6, noise=0), 0, method, [0.99, 1])
    assert short["error"] > 1e-3 > 1e-9 > right["error"]


def test_tv_pursuit_leads_only_where_the_fused_lasso_is_not_exact(run, holds):
    panel, claim = "experiment.panels.flat", "flat/TV pursuit beats Fused Lasso"
    arguments = ["experiment=fig2_8", "experiment.only=[flat]", "profile=paper"]
    arguments += [f"{panel}.trials=20", f"{panel}.radii=[1.1]"]
    arguments += [f"{panel}.methods=[Fused Lasso,TV pursuit]"]
    arguments += [f"{panel}.beats={{TV\\ pursuit:[Fused Lasso]}}"]
    run(*arguments)
    assert holds("fig2_8")[claim] is True
    assert set(pd.read_csv("outputs/fig2_8/results.csv").radius) == {1, 1.1}
    run(*arguments, f"{panel}.signal.ripple=0")
    assert holds("fig2_8")[claim] is False


def test_a_panel_cannot_choose_an_unknown_method(run):
    output = run("experiment=fig2_8", "experiment.panels.flat.methods=[Laso]", expect=2)
    assert "did you mean 'Lasso'" in output.err

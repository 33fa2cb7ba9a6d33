import json
from itertools import combinations, islice
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from repro.experiments.phase.costs import Costs
from repro.experiments.phase.fit import fit_transition
from repro.experiments.phase.guarantees import THEOREMS, Guarantees
from repro.experiments.phase.search import search
from repro.experiments.phase.sparse.trials import SparseColumn, Success
from repro.experiments.phase.statements import least
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

from repro.harness import config, runner
from repro.problems import l1_transition
from repro.problems._isometries import IsometryInstance

NO_THEOREMS = "experiment.guarantees.theorems=[]"
OWN_SOLVERS = """
from scipy.optimize import linprog
import numpy as np

def basis_pursuit(A, y):
    parts = linprog(np.ones(2 * A.shape[1]), A_eq=np.c_[A, -A], b_eq=y).x
    return np.subtract(*np.split(parts, 2))
"""


@pytest.fixture
def own_solvers(monkeypatch, tmp_path):
    Path("phase_solvers.py").write_text(OWN_SOLVERS)
    monkeypatch.syspath_prepend(tmp_path)


def searched(succeeds, largest, solves=60):
    sizes, _, successes = np.transpose(list(islice(search(succeeds, largest, 4), solves)))
    return sizes, successes


def study(name, *overrides):
    (run,) = config.compose_runs([f"experiment={name}", *overrides])
    return runner.load_study(run)


def verdicts(claims):
    return {claim.id: claim.verdict for claim in claims}


@pytest.mark.parametrize(
    ("largest", "centre", "width"), [(30, 5.3, 0.8), (150, 40.2, 0.3), (900, 400, 8)]
)
def test_the_band_covers_a_known_transition(rng, largest, centre, width):
    def succeeds(size, _):
        return rng.random() < expit((centre - size) / width)

    fits = [fit_transition(*searched(succeeds, largest), largest).centre for _ in range(250)]
    _, low, high = np.transpose(fits)
    assert 0.91 <= np.mean((low <= centre) & (centre <= high)) <= 0.99  # 95% ± 3 standard errors
    assert np.median(high - low) < 2.5 * width  # all 60 at the centre would give 1.0


def test_the_fit_agrees_with_maximum_likelihood(rng):
    sizes = rng.integers(150, 260, 2000)
    successes = rng.random(2000) < expit((200 - sizes) / 12)
    peer = LogisticRegression(C=np.inf, tol=1e-10).fit(sizes[:, None] - 200, successes)
    fit = fit_transition(sizes, successes, 500)
    assert fit.centre.value == pytest.approx(200 - peer.intercept_[0] / peer.coef_[0, 0], abs=0.1)
    assert fit.probability(212) == pytest.approx(peer.predict_proba([[12]])[0, 1], abs=0.01)


@pytest.mark.parametrize(
    ("last_success", "low", "high"), [(40, 40, 41), (100, 97, 100), (0, 0, 1), (1, 1, 2)]
)
def test_sharp_and_absent_transitions(last_success, low, high):
    centre = fit_transition(*searched(lambda size, _: size <= last_success, 100), 100).centre
    assert low <= centre.low < centre.value < centre.high <= high


def test_a_gap_in_the_sizes_stays_in_the_interval():
    centre = fit_transition([10] * 9 + [50] * 9, [True] * 9 + [False] * 9, 100).centre
    assert 10 < centre.low < 15 and 45 < centre.high < 50


def test_the_search_stays_near_the_transition_and_repeats_no_instance(rng):
    def succeeds(size, _):
        return rng.random() < expit((30_000 - size) / 100)

    outcomes = list(islice(search(succeeds, 100_000, 4), 200))
    assert len({(size, instance) for size, instance, _ in outcomes}) == 200
    assert np.mean([abs(outcome.size - 30_000) < 500 for outcome in outcomes]) > 0.8


def test_an_instance_depends_on_its_size_and_number_alone():
    column = SparseColumn(ensemble="N", signal="signs", n=20, m=10, noise=0.1)
    first, other, again = (column.draw(7, 3, instance).y for instance in (0, 1, 0))
    assert np.array_equal(first, again) and not np.allclose(first, other)


def test_rules_of_success():
    truth = np.ones(100)
    by_entry, by_norm = (Success(norm=norm, tolerance=1e-3) for norm in ("max", "l2"))
    assert by_entry(truth + 9e-4, truth, 0) and not by_norm(truth + 9e-4, truth, 0)
    assert by_norm(truth + 9e-5, truth, 0) and not by_entry(truth + 2e-3 * np.eye(100)[0], truth, 0)
    assert by_entry(1.2 * truth, truth, 0.1) and not by_entry(1.202 * truth, truth, 0.1)
    assert not by_entry(truth * np.nan, truth, 0) and not by_norm(truth * 1e300, truth, 0)


def test_the_least_of_many_ties_is_not_refuted(rng):
    values = rng.standard_normal((200, 30))  # each is truly zero
    spread = rng.standard_normal(4000)
    assert np.mean([least(row, row[:, None] + spread).high < 0 for row in values[:100]]) <= 0.07
    assert least(values[0] - 5, values[0, :, None] - 5 + spread).high < 0


def test_basis_pursuit_lands_on_the_l1_curve(run, own_solvers):
    run(
        "experiment=fig2_5",
        "+experiment.methods.BP={solver:phase_solvers.basis_pursuit}",
        f"experiment.omit={list(study('fig2_5').methods)}",
        "experiment.diagrams=[BP]",
        "experiment.deltas=[0.5]",
        "experiment.search={solves:100,streak:4}",
    )
    (fit,) = pd.read_csv("outputs/fig2_5/transitions.csv").itertuples()
    assert fit.low < l1_transition(0.5) < fit.high < fit.low + 0.12
    assert json.loads(Path("outputs/fig2_5/metrics.json").read_text())["solves"] == 100


def outcomes(curves, rng, rho):
    """The rows of a study of curves, had each method the transition ``rho(labels)``."""
    rows = []
    for trial in curves.grid():
        m = trial.labels["m"]
        centre = m * rho(trial.labels)
        sizes = np.round(centre + np.linspace(-8, 8, 200)).astype(int)
        successes = rng.random(200) < expit((centre - sizes) / 2)
        rows.append(pd.DataFrame({**trial.labels, "k": sizes, "success": successes}))
    return pd.concat(rows)


def test_claims_on_curves_follow_the_curves(rng):
    curves = study("wei_fig3_1", "experiment.deltas=[0.25,0.5,0.9]", NO_THEOREMS)

    def judged(leads):
        by_delta = dict(zip(curves.deltas, leads, strict=True))
        rows = outcomes(curves, rng, lambda x: 0.3 + by_delta[x["delta"]] * (x["method"] == "FIHT"))
        return verdicts(curves.claims(rows))

    as_printed, reversed_ = judged([0.1, 0.05, -0.03]), judged([-0.1, -0.05, 0.03])
    assert as_printed.pop("FIHT higher everywhere") == "differs"
    assert set(as_printed.values()) == {"reproduced"}
    assert set(reversed_.values()) == {"differs"}
    assert judged([0.05] * 3)["FIHT higher everywhere"] == "reproduced"


@pytest.mark.parametrize(
    ("gap", "verdict"), [(0, "reproduced"), (0.05, "differs"), (-0.05, "differs")]
)
def test_closeness_has_two_sides_and_must_hold_for_each_ensemble(rng, gap, verdict):
    curves = study("wei_fig3_4", "experiment.deltas=[0.5]", NO_THEOREMS)
    rows = outcomes(
        curves, rng, lambda x: 0.3 + gap * ((x["method"], x["ensemble"]) == ("FIHT", "S7"))
    )
    assert verdicts(curves.claims(rows))["like NIHT"] == verdict


@pytest.mark.parametrize(("loss", "verdict"), [(0.3, "reproduced"), (1.2, "differs")])
def test_claims_across_noise_levels(rng, loss, verdict):
    curves = study("wei_fig3_9", "experiment.deltas=[0.5]")
    found = verdicts(curves.claims(outcomes(curves, rng, lambda x: 0.35 - loss * x["noise"])))
    assert found["stays close"] == found["keeps much"] == verdict
    assert found["falls"] == "reproduced"
    assert found["closest at small delta"] == "untested"


def test_a_fall_must_go_on_at_each_noise_level(rng):
    curves, rho = study("wei_fig3_9", "experiment.deltas=[0.5]"), {0: 0.35, 0.1: 0.2, 0.2: 0.3}
    rows = outcomes(curves, rng, lambda x: rho[x["noise"]])
    assert verdicts(curves.claims(rows))["falls"] == "differs"


@pytest.mark.parametrize(("slow_for", "verdict"), [(None, "reproduced"), ("S7", "differs")])
def test_a_ranking_is_by_time_alone_and_departs_for_it(rng, slow_for, verdict):
    costs = study("wei_fig3_2", "experiment.deltas=[0.5]")
    rows = pd.DataFrame(
        {**trial.labels, "method": method, "level": level, "success": True}
        | {"seconds": seconds * rng.uniform(0.9, 1.1), "applications": applications}
        for trial in costs.grid()
        for level in (1, 2, 3)
        for method, seconds, applications in [("FIHT", 1, 30), ("1-ALPS(2)", 2, 20)]
    )
    rows.loc[(rows.ensemble == slow_for) & (rows.method == "FIHT"), "seconds"] *= 4
    claims = list(costs.claims(rows))
    assert verdicts(claims) == {
        "FIHT mostly": verdict,
        "S7/ALPS in a corner": "untested",
        "DCT/FIHT throughout": "reproduced",
    }
    assert {claim.departures for claim in claims} == {("timing",)}


def test_a_noisy_clock_refutes_no_tie(rng):
    costs = study("wei_fig3_6", "experiment.deltas=[0.5]")
    rows = pd.DataFrame(
        {**trial.labels, "method": method, "level": level, "success": True, "applications": 1}
        | {"seconds": rng.lognormal(sigma=0.3)}
        for trial in costs.grid()
        for level in range(1, 21)
        for method in costs.shown
    )
    assert verdicts(costs.claims(rows))["a CGIHT is near the best"] == "untested"
    assert (
        verdicts(costs.claims(rows.assign(seconds=1)))["a CGIHT is near the best"] == "reproduced"
    )


def test_the_constants_of_the_guarantees_are_those_of_enumeration(rng):
    instance = IsometryInstance.draw(rng, n=9, k=1, matrix=False)
    A = instance.map() @ np.eye(9)
    for size, constant in enumerate(instance.constants, start=1):
        supports = map(list, combinations(range(9), size))
        spectra = [np.linalg.svdvals(A[:, support]) ** 2 for support in supports]
        assert np.abs(np.subtract(spectra, 1)).max() == pytest.approx(constant)
    np.testing.assert_allclose(instance.map().T @ np.eye(8), A.T, atol=1e-14)


def test_the_constants_for_matrices_are_attained_and_not_passed(rng):
    instance = IsometryInstance.draw(rng, n=5, k=1, matrix=True)
    A, (U, values, Vt) = instance.map(), np.linalg.svd(instance.w)

    def distortion(X):
        return abs(np.sum((A @ X.ravel()) ** 2) / np.sum(X**2) - 1)

    for rank, constant in enumerate(instance.constants, start=1):
        left, right = U[:, :rank] * values[:rank], Vt[:rank]
        assert distortion(left @ right) == pytest.approx(constant)
        for _ in range(50):
            nearby = (left + rng.normal(0, 0.03, left.shape)) @ (
                right + rng.normal(0, 0.03, right.shape)
            )
            assert distortion(nearby) < constant


@pytest.mark.parametrize("theorem", THEOREMS)
def test_a_guarantee_holds_and_a_tighter_one_fails(monkeypatch, theorem):
    guarantees = Guarantees(theorems=[theorem], n=100, k=2, repeats=1)

    def verdict():
        rows = [{**trial.labels, **row} for trial in guarantees.grid() for row in trial.run(0)]
        (claim,) = guarantees.claims(pd.DataFrame(rows))
        return claim.verdict

    assert verdict() == "reproduced"
    name, bound = THEOREMS[theorem]
    monkeypatch.setitem(THEOREMS, theorem, (name, lambda *d: bound(*d)._replace(mu=1e-6, xi=0.1)))
    assert verdict() == "differs"


def test_a_cost_needs_half_of_the_instances_and_ignores_failures():
    rows = pd.DataFrame(
        [(0, 1, True, 2), (1, 1, True, 4), (2, 1, False, 99), (0, 2, True, 5), (1, 2, False, 99)],
        columns=["repeat", "level", "success", "seconds"],
    ).assign(method="A", delta=0.5)
    assert Costs.of(rows, "seconds", ["A"], 0.1).means.tolist() == [[[[3, np.inf]]]]


def test_a_timed_trial_counts_work_and_drops_failing_methods(run):
    run("experiment=wei_fig3_7", "experiment.race.patience=2", "experiment.deltas=[0.6]")
    rows = pd.read_csv("outputs/wei_fig3_7/results.csv")
    assert rows.success.any() and (rows.applications >= 2 * rows.iterations).all()
    for _, runs in rows.groupby(["ensemble", "method"]):
        record = "".join("+" if success else "-" for success in runs.success)
        assert "--" not in record[:-1] and (record.endswith("--") or len(record) == 6)


@pytest.mark.parametrize(
    ("first", "second"),
    [("1", "4"), ("2", "3"), ("2", "5"), ("2", "6"), ("2", "7"), ("8", "9"), ("4", "9")],
)
def test_figures_share_their_trials(first, second):
    def keys(number):
        trials = (t for t in study(f"wei_fig3_{number}").grid() if "delta" in t.labels)
        return {t.key(0) for t in trials if t.labels["delta"] == 0.287 and t.labels["repeat"] == 0}

    assert len(keys(first) & keys(second)) >= 3


@pytest.mark.parametrize(
    ("name", "override", "message"),
    [
        ("wei_fig3_1", "+experiment.n.S8=64", "ensemble"),
        ("wei_fig3_1", "experiment.deltas=[0.05]", "at least 7 rows"),
        ("wei_fig3_1", "experiment.deltas=[1.5]", "deltas"),
        ("wei_fig3_1", "+experiment.guarantees.n=20", "does not apply"),
        ("wei_fig3_2", "experiment.omit=[FIHTT]", "FIHT"),
        ("wei_fig3_3", "experiment.ratios=[NIHT]", "NIHT"),
        ("fig2_5", "experiment.diagrams=[HTP]", "HTP"),
    ],
)
def test_bad_settings(run, own_solvers, name, override, message):
    assert message in run(f"experiment={name}", override, expect=2).err

import math

import numpy as np
import pandas as pd
import pytest
from repro.experiments.lowrank.comparison import trials
from repro.experiments.lowrank.comparison.cases import RandomCase
from repro.experiments.lowrank.comparison.guarantees import Guarantee
from repro.experiments.lowrank.comparison.statements import CaseRuns, CaseStatement

from repro.harness import config, runner
from repro.harness.trials import Method

SVP = Method(solver="repro.solvers.svp", tol=1e-6, max_iterations=500)
CASE = RandomCase(p=30, n=40, rank=2, share=0.5, printed={"A": [10, 1e-4, 1], "B": [9, 1, 3]})


def study(name, profile="paper"):
    (run,) = config.compose_runs([f"experiment={name}", f"profile={profile}"])
    return runner.load_study(run)


def runs(iterations, **columns):
    usual = {"error": 1e-4, "status": "converged", "cut": False}
    return pd.DataFrame({"iterations": iterations, **usual, **columns})


def claim(by_case, shrunk=(), **statement):
    found = {(case, m): each for case, methods in by_case.items() for m, each in methods.items()}
    results = CaseRuns(found, dict.fromkeys(by_case, CASE), set(shrunk), "median", "error")
    stated = CaseStatement(**{"says": "…", "measure": "iterations", "methods": ["A"]} | statement)
    (only,) = stated.claims("name", results)
    return only


def verdict(by_case, **statement):
    return claim(by_case, **statement).verdict


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (runs([10, 10, 10]), "reproduced"),
        (runs([20, 21, 20]), "differs"),  # one row is enough
        (runs([5, 10, 20]), "untested"),
        (runs([10]), "untested"),
        (runs([10, 10, 10], error=3.0), "differs"),  # it stopped in time, but at nonsense
        (runs([5, 5, 5], cut=True), "untested"),
        (runs([20, 20, 20], cut=True), "differs"),
    ],
)
def test_printed_values_hold_in_every_row(second, expected):
    rows = {"a": {"A": runs([10, 11, 10, 10, 10, 10])}, "b": {"A": second}}
    assert verdict(rows, rivals="printed", accept={"within": 0.2}) == expected


def test_other_problems_decide_nothing():
    rows, test = {"a": {"A": runs([10, 10])}}, {"rivals": "printed", "accept": {"factor": 2}}
    assert verdict(rows, **test) == "reproduced"
    assert verdict(rows, cases=["b"], **test) == "untested"


def test_a_claim_is_exempt_only_from_what_left_its_runs_alone():
    rows = {"a": {"A": runs([10, 10])}, "b": {"A": runs([10, 10], cut=True)}}
    test = {"shrunk": ["a"], "accept": {"below": 20}}
    assert claim(rows, cases=["a"], **test).exempt == ("caps",)
    assert claim(rows, cases=["b"], **test).exempt == ("longest_side",)
    assert claim(rows, **test).exempt == ()


def test_our_times_depart_and_the_printed_ones_do_not():
    rows = {"a": {"A": runs([1, 1], seconds=1.0), "B": runs([1, 1], seconds=100.0)}}
    test = {"measure": "seconds", "rivals": ["B"], "accept": {"at_most": 0.1}}
    ours, printed = claim(rows, **test), claim(rows, on_printed=True, **test)
    assert (ours.verdict, ours.departures) == ("reproduced", ("timing",))
    assert (printed.verdict, printed.departures, printed.is_on_print) == ("differs", (), True)


def test_paired_methods_meet_only_their_own_rivals():
    rows = {"a": {name: runs([n, n]) for name, n in zip("ABCD", (1, 2, 3, 4), strict=True)}}
    test = {"methods": ["A", "C"], "rivals": ["B", "D"], "accept": {"below": 1}}
    assert verdict(rows, **test) == "differs"
    assert verdict(rows, paired=True, **test) == "reproduced"


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (runs([10, 11, 10]), runs([20, 21, 20]), "reproduced"),
        (runs([10, 10, 10]), runs([10, 10, 10]), "differs"),
        (runs([10, 10, 10]), runs([5, 5, 5], cut=True), "untested"),  # a cap is no defeat
        (runs([5, 5, 5], cut=True), runs([10, 10, 10]), "untested"),  # nor a victory
        (runs([2, 2, 2], status="diverged"), runs([10, 10, 10]), "differs"),
        (runs([2, 2, 2], status="diverged"), runs([2, 2, 2], status="diverged"), "untested"),
    ],
)
def test_orderings(ours, theirs, expected):
    assert verdict({"a": {"A": ours, "B": theirs}}, rivals=["B"], accept={"below": 1}) == expected


def test_costs_between_levels():
    early, late = np.array([0.01, 0.01, 0.01, 1e-5]), np.array([1, 1, 1, 0.01, 1e-5])
    rows = {
        "a": {"A": runs([4, 4], error_curve=[early] * 2), "B": runs([5, 5], error_curve=[late] * 2)}
    }
    test = {"rivals": ["B"], "accept": {"below": 1}}
    assert verdict(rows, until=1e-4, **test) == "reproduced"
    assert verdict(rows, since=0.1, until=1e-4, **test) == "differs"
    assert verdict(rows, until=1e-6, **test) == "untested"


def test_a_trial_reports_the_error_of_least_squares_under_noise():
    case = RandomCase(p=150, n=150, rank=3, oversampling=10, relative_noise=0.1)
    (row,) = case.trial(0, SVP, {}).run(seed=0)
    assert case.m == 8910
    assert row["error"] == pytest.approx(0.1 * math.sqrt(1 / 10), rel=0.1)
    assert len(row["error_curve"]) == len(row["seconds_curve"]) == row["iterations"]
    assert row["error_curve"][-1] == row["error"]


def zero_filled(observed):
    return observed.A.adjoint(observed.y)


def test_a_plain_function_is_a_method(rng, monkeypatch):
    monkeypatch.setattr(trials, "zero_filled", zero_filled, raising=False)
    method = Method(solver=f"{trials.__name__}.zero_filled")
    (row,) = trials.inpainting(rng, "random", 0.75, 1, 0, np.ones((8, 8)), True, method)
    assert (row["error"], row["residual"]) == pytest.approx((0.5, 0))
    np.testing.assert_allclose(row["found"], row["seen"])


def test_the_cross_hides_its_share_and_no_whole_line():
    seen = trials.cross(100, 9310).adjoint(np.ones(9310)).reshape(100, 100)
    assert seen.sum() == 9310
    assert not seen.diagonal().any() and not seen[::-1].diagonal().any()
    assert min(seen.sum(axis=0).min(), seen.sum(axis=1).min()) >= 90


@pytest.mark.parametrize(
    ("figure", "tables", "cases"),
    [
        ("fig4_6", ["tab4_1"], "abcdef"),
        ("fig4_7", ["tab4_2"], "a"),
        ("fig4_8", ["tab4_3", "tab4_4"], "abcdef"),
        ("wei_fig5_4", ["wei_tab5_1"], "ab"),
    ],
)
def test_figures_share_the_trials_of_tables(figure, tables, cases):
    def keys(name):
        first = (trial for trial in study(name).grid() if not trial.labels["repeat"])
        return {trial.key(0): trial.labels["case"] for trial in first if trial.labels["case"]}

    stored = {key for table in tables for key in keys(table)}
    assert {key for key, case in keys(figure).items() if case in cases} <= stored


def test_claims_can_fail_in_a_run(run, holds):
    def scaling_helps(*changes):
        run("experiment=wei_tab5_3", "experiment.trials=6", "experiment.chosen=[r130]", *changes)
        return holds("wei_tab5_3")["scaling helps"]

    assert scaling_helps() is True
    plain = "experiment.methods.ScaledASD.solver=repro.solvers.asd"
    assert scaling_helps(plain, "+experiment.methods.ScaledASD.balanced=false") is False


@pytest.mark.parametrize(
    ("name", "theorem", "crippled"),
    [
        ("fig4_1", "Theorem 6", {"step": 0.5, "debias": False}),
        ("fig4_1", "Corollary 4", {"step": 0.5}),
        ("fig4_3", "Theorem 8", {"step": 0.5}),
        ("fig4_6", "Theorem 7", {"solver": "repro.solvers.svp", "step": 0.5}),
    ],
)
def test_a_guarantee_holds_for_its_method_and_not_for_a_crippled_one(name, theorem, crippled):
    def outcome(guarantee):
        rows = [row | each.labels for each in guarantee.trials(theorem) for row in each.run(seed=0)]
        return guarantee.claim(theorem, pd.DataFrame(rows)).verdict

    sound = study(name, "smoke").guarantees[theorem]
    kept = {"max_iterations": 10} if "solver" in crippled else sound.method.model_dump()
    assert outcome(sound) == "reproduced"
    assert outcome(sound.model_copy(update={"method": Method(**kept | crippled)})) == "differs"


@pytest.mark.parametrize(
    ("theorem", "isometry", "gamma"),
    [("Theorem 6", 0.1235, 5.7624), ("Corollary 4", 0.1594, None), ("Theorem 7", 0.2267, 5.1848)],
)
def test_the_bounds_give_kyrillidis_s_own_constants(theorem, isometry, gamma):
    guarantee = Guarantee(method=SVP, isometry=isometry, noise=1, repeats=1)
    floor, with_error = guarantee.bounds(theorem, np.array([0.0, 1, 0]))
    assert with_error - floor == pytest.approx(1, abs=2e-3)  # where contraction ends
    assert gamma is None or 0.9 * gamma < floor < 1.001 * gamma  # printed as an upper limit


def test_a_curve_from_zero_counts_its_start():
    rows = pd.DataFrame({"case": "a", "method": ["SVP", "LMaFit"], "status": "converged"})
    rows["error_curve"] = [np.array([0.5, 0.1])] * 2
    found = {each.name: each for each in study("fig4_7").measured_series(rows)}
    np.testing.assert_array_equal([found["SVP"].x, found["SVP"].y], [[1, 2, 3], [1, 0.5, 0.1]])
    np.testing.assert_array_equal([found["LMaFit"].x, found["LMaFit"].y], [[1, 2], [0.5, 0.1]])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("experiment.chosen=[r26]", "did you mean 'r25'"),
        ("experiment.cases.r25.rank=2000", "must not exceed"),
        ("+experiment.cases.r25.oversampling=3", "either share or oversampling"),
        ("+experiment.caps={ADS:3}", "unknown method"),
    ],
)
def test_bad_settings(run, change, message):
    assert message in run("experiment=wei_tab5_3", change, expect=2).err

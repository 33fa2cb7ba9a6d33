from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from repro.experiments.phase.rank.dense import RoundedMap
from repro.experiments.phase.rank.limits import Limit
from repro.experiments.phase.rank.trials import RankColumn, costs_by_rank
from repro.experiments.phase.search import Attempts
from scipy.special import expit

from repro.harness import config, runner
from repro.harness.trials import Method
from repro.problems import matrix_error

NO_THEOREMS = "experiment.guarantees.theorems=[]"


@cache
def study(name, *overrides):
    (run,) = config.compose_runs([f"experiment={name}", *overrides])
    return runner.load_study(run)


def verdicts(study, rows):
    return {claim.id: claim.verdict for claim in study.claims(rows)}


def searched(study, last_rank):
    """The rows of methods that recover up to ``last_rank(column, method)``, and no further."""
    rows = []
    for column, method, labels in study.columns():
        last = last_rank(column, method)
        attempts = Attempts(lambda rank, _, last=last: rank <= last)
        for rank, _, success in attempts.bracket(column.largest, study.trials):
            rows.append({**labels, "rank": rank, "success": success})
    return pd.DataFrame(rows)


def up_to(column, rho):
    return np.count_nonzero(column.rho(np.arange(1, min(column.shape) + 1)) <= rho)


def timed_rows(study, seconds):
    """The rows of methods that recover up to ρ = 0.9, at a cost of ``seconds(method, ρ)``."""
    rng, rows = np.random.default_rng(0), []
    for column, method, labels in study.columns():
        for repeat, level in np.ndindex(study.climb.repeats, column.largest // study.climb.stride):
            rho = column.rho((level + 1) * study.climb.stride)
            cost = seconds(method, rho) * rng.uniform(0.99, 1.01)
            outcome = {"success": rho <= 0.9, "seconds": cost, "factor": cost}
            rows.append({**labels, "repeat": repeat, "level": level + 1, **outcome})
    return pd.DataFrame(rows)


@pytest.mark.parametrize("p", [1, 7, 8])
def test_the_rounded_map_is_a_matrix_in_double_precision(rng, p):
    entries, x, y = rng.standard_normal((p, 15)), rng.standard_normal(15), rng.standard_normal(p)
    A, rounded = RoundedMap(entries, (3, 5)), entries.astype(np.float32).astype(float)
    np.testing.assert_allclose(A.forward(x), rounded @ x, atol=1e-13)
    np.testing.assert_allclose(A.adjoint(y), y @ rounded, atol=1e-13)
    with pytest.raises(ValueError, match="size"):
        A.forward(x[1:])


def test_a_cheap_part_of_table_2_2():
    """At 40 × 40 with p = 480, Wei prints r_min = 5 and r_max = 7. One rank is the tolerance."""
    niht, column = (
        study("wei_tab2_2").methods["NIHT"],
        RankColumn(ensemble="G", shape=(40, 40), p=480),
    )

    def recovered(rank, instance):
        observed, X = column.draw(0, rank, instance)
        return matrix_error(niht(observed=observed, rank=rank), X) <= 2e-3

    assert all(recovered(4, instance) for instance in range(10))
    assert not recovered(8, 0)


def test_lmafit_outlasts_the_cut_of_its_rank():
    """In Table 5.2, LMaFit recovers rank 13 at times. The cut makes the residual jump there."""
    observed, X = RankColumn(ensemble="E", shape=(1000, 1000), p=50_000).draw(0, 13)
    lmafit = study("wei_tab5_2", "profile=paper").methods["LMaFit"]
    assert matrix_error(lmafit(observed=observed, rank=13), X) <= 2e-3


def test_the_ranks_read_from_the_rows_are_those_of_the_bisections(rng):
    column = RankColumn(ensemble="E", shape=(60, 80), p=3000)
    for _ in range(30):
        attempts, outcomes = Attempts(lambda rank, _: rng.random() < expit((14 - rank) / 1.5)), []
        bisections = attempts.bracket(column.largest, 10)
        with pytest.raises(StopIteration) as ended:
            while True:
                outcomes.append(next(bisections))
        found = Limit(column, pd.DataFrame(outcomes).rename(columns={"size": "rank"}), 10)
        assert (found.r_min, found.r_max) == ended.value.value
        assert attempts.seen[found.r_min] == [True] * 10
        assert attempts.seen[found.r_max] == [False] * 10


def test_rho_is_that_of_the_tables():
    column = RankColumn(ensemble="G", shape=(40, 40), p=480)
    assert (column.rho(5), column.rho(7)) == pytest.approx((0.781, 1.065), abs=5e-4)
    assert column.largest == 7 and RankColumn(ensemble="E", shape=(5, 9), p=45).largest == 5


def test_the_convergence_factor_is_that_of_the_iteration(rng):
    """With every entry seen, a step of 0.25 leaves three quarters of the error."""
    svp = Method(solver="repro.solvers.svp", step=0.25, stop="residual", tol=1e-5)
    rows = list(
        costs_by_rank(rng, RankColumn(ensemble="E", shape=(6, 6), p=36), 0, svp, 2e-3, 2, 1)
    )
    assert [row["rank"] for row in rows] == [2, 4, 6]
    assert [row["factor"] for row in rows] == pytest.approx([0.75] * 3)


@pytest.mark.parametrize(
    ("last", "trials", "verdict"),
    [(9, 10, "reproduced"), (7, 10, "differs"), (12, 10, "differs"), (9, 1, "untested")],
)
def test_agreement_with_a_printed_row(last, trials, verdict):
    sizes = "experiment.shapes.G=[[40,40]]", "experiment.deltas=[0.5]"  # printed: 9 and 11
    table = study("wei_tab2_2", *sizes, f"experiment.trials={trials}")
    rows = searched(table, lambda *_: last)
    assert verdicts(table, rows)["table"] == verdict
    line = table.present(rows).rows[0]
    assert [*line[3:6], *line[-2:]] == ["800", str(last), str(last + 1), "9", "11"]


@pytest.mark.parametrize(
    ("last", "verdict"), [(16, "reproduced"), (20, "untested"), (23, "differs")]
)
def test_ranks_between_the_printed_ones_refute_nothing(last, verdict):
    table = study("wei_tab5_2", "experiment.trials=10")  # printed for LMaFit: 12 and 22
    assert verdicts(table, searched(table, lambda *_: last))["LMaFit"] == verdict


def test_claims_on_the_three_steps():
    table = study("wei_tab2_2", "profile=paper", "experiment.deltas=[0.8]")

    def steps(rho):
        rows = searched(table, lambda column, method: up_to(column, rho(method, *column.shape)))
        return {verdict for id, verdict in verdicts(table, rows).items() if id != "table"}

    def as_described(method, m, n):
        return {"NIHT": 0.9, "Row-step NIHT": 0.9 if 4 * m > n else 0.6}.get(method, 0.3)

    def otherwise(method, m, n):
        return 0.6 if method == "Row-step NIHT" and 4 * m > n else 0.9

    assert "differs" not in steps(as_described) and "reproduced" in steps(as_described)
    assert steps(otherwise) == {"differs"}


def test_claims_on_curves_can_hold_and_fail():
    figure = study("wei_fig2_2", "profile=paper", NO_THEOREMS)

    def as_printed(column, _):
        if column.ensemble == "G":
            return up_to(column, 0.9)
        delta = column.p / np.prod(column.shape)
        return up_to(column, 0.7 if column.shape[0] == 200 else 0.875 + delta / 8)

    def otherwise(column, _):
        return up_to(column, 0.7 if column.shape[0] == 200 else 0.6)

    assert set(verdicts(figure, searched(figure, as_printed)).values()) == {"reproduced"}
    assert set(verdicts(figure, searched(figure, otherwise)).values()) == {"differs"}


@pytest.mark.parametrize(
    ("n", "lmafit", "lower", "departures"),
    [
        (1000, 0.5, "reproduced", ()),
        (1000, 0.95, "differs", ()),
        (999, 0.5, "reproduced", ("size",)),
    ],
)
def test_only_the_printed_rows_of_a_table_are_of_its_size(n, lmafit, lower, departures):
    def last_rank(column, method):
        return up_to(column, lmafit if method == "LMaFit" else 0.75)

    table = study("wei_tab5_2", "profile=paper", f"experiment.shapes.E=[[{n},{n}]]")
    claims = {claim.id: claim for claim in table.claims(searched(table, last_rank))}
    assert (claims["LMaFit lower"].verdict, claims["LMaFit lower"].departures) == (
        lower,
        departures,
    )
    assert claims["ASD"].verdict == ("untested" if departures else "differs")


@pytest.mark.parametrize(("scale", "verdict"), [(1, "reproduced"), (2, "differs")])
def test_claims_on_final_errors(scale, verdict):
    figure = study("wei_fig2_3", "profile=paper")
    longest = {"NIHT": 6500, "Impatient NIHT": 1500, "PF": 300}
    rows = [
        {**labels, "iterations": scale * longest[method], "error": 100.0**scale * 1e-6}
        for _, method, labels in figure.columns()
    ]
    assert set(verdicts(figure, pd.DataFrame(rows)).values()) == {verdict}


def test_a_lone_long_run_decides_nothing():
    figure = study("wei_fig2_3", "profile=paper")
    rows = pd.DataFrame(
        {**labels, "iterations": 100, "error": 1} for *_, labels in figure.columns()
    )
    rows.loc[rows.method.eq("NIHT").idxmax(), "iterations"] = 3000
    assert verdicts(figure, rows)["longest at 0.999"] == "untested"


def test_claims_on_times_can_hold_and_fail():
    ratios = study("wei_fig2_9")
    rows = timed_rows(ratios, lambda method, _: {"NIHT": 1, "PF": 0.2}.get(method, 2))
    failed = [id for id, verdict in verdicts(ratios, rows).items() if verdict != "reproduced"]
    assert failed == ["E/before NNM and PF"]
    assert {claim.departures for claim in ratios.claims(rows)} == {("timing",)}

    rows = timed_rows(ratios, lambda method, rho: 100**rho if method == "NIHT" else 10)
    assert verdicts(ratios, rows)["E/always before IHT"] == "differs"


@pytest.mark.parametrize(("growth", "verdict"), [(100, "reproduced"), (1, "differs")])
def test_a_statement_on_the_rise_of_the_time(growth, verdict):
    slowing = "{says:slows,methods:[NIHT],measure:rise,accept:{at_least:3}}"
    maps = study("wei_fig2_8", f"+experiment.statements={{slowing:{slowing}}}")
    assert verdicts(maps, timed_rows(maps, lambda _, rho: growth**rho)) == {"slowing": verdict}


def test_a_users_solver_that_returns_an_array(run, monkeypatch, tmp_path):
    source = "import numpy\ndef fill(observed): return numpy.asarray(observed.A.spread(observed.y))"
    Path("rank_solvers.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    mine, sizes = "+experiment.methods.Mine={solver:rank_solvers.fill}", "experiment.shapes.E"
    run("experiment=wei_tab2_3", mine, f"{sizes}=[[6,8]]", "experiment.deltas=[0.8,1]")
    found = pd.read_csv("outputs/wei_tab2_3/transitions.csv").query("method == 'Mine'")
    assert found[["r_min", "r_max"]].to_numpy().tolist() == [[0, 1], [6, 6]]


def test_figures_of_the_same_searches_share_them():
    few, more = ({trial.key(0) for trial in study(f"wei_fig4_{i}").grid()} for i in (1, 2))
    assert few < more


@pytest.mark.parametrize(
    ("name", "override", "message"),
    [
        ("wei_tab2_2", "experiment.deltas=[0.5,0.5001]", "the same p"),
        ("wei_tab2_2", "experiment.shapes.G=[[0,4]]", "greater than 0"),
        ("wei_tab2_2", "+experiment.shapes.DCT=[[4,4]]", "'g' or 'e'"),
        ("wei_fig2_5", "+experiment.magnified.NIH=2", "NIH"),
        ("wei_fig4_3", "experiment.climb.stride=50", "passes every rank"),
        ("wei_fig4_2", "+experiment.statements.high.rival_aspect=0.5", "exclude one another"),
    ],
)
def test_bad_settings(run, name, override, message):
    assert message in run(f"experiment={name}", override, expect=2).err

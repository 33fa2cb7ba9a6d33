"""The claims on Kyrillidis's chapter 5 follow what is measured, or what is printed."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from repro.experiments.covariance import capped, theorems

from repro.data._r_files import Stocks
from repro.data._registry import DataUse
from repro.harness.trials import Method
from repro.solvers import dpngs


@pytest.mark.parametrize(
    ("name", "claim", "settings"),
    [
        ("tab5_2", "factorisations", "cases.Synthetic.trials=6 methods.BtkLS.search=analytic"),
        ("tab5_6", "objective/Rothman", "trials=4"),
        ("tab5_9", "sparse", "trials=20 blocks.small.rows=[[1e-3,10,0,0,0]] method.barrier=1e-3"),
    ],
)
def test_a_claim_can_fail(refutes, name, claim, settings):
    refutes(name, claim, settings)


def test_an_unpenalised_diagonal_leaves_rothmans_objective_higher(run, holds):
    free = "+experiment.methods.Rothman.penalize_diagonal=false"
    run("experiment=tab5_6", "experiment.trials=4", free)
    assert holds("tab5_6")["objective/Rothman"]


def test_a_capped_run_gives_its_last_iterate_and_their_count(rng, monkeypatch):
    S = theorems.sparse_graph_correlations(rng, n=8, samples=40)
    monkeypatch.setattr(capped, "process_time", iter(range(100)).__next__)  # a second per reading
    x, costs = capped.capped_run(Method(solver="repro.solvers.dpngs"), 2.5, S, penalty=0.01)
    assert costs == {"status": "capped", "iterations": 3, "seconds": 2.5}
    np.testing.assert_array_equal(x, dpngs(S, 0.01, max_iterations=3).x)


def test_a_sentence_differs_only_if_its_own_table_contradicts_it(run, verdicts):
    run("experiment=tab5_7")
    assert verdicts("tab5_7")["printed/ten times faster"] == "differs"
    assert verdicts("tab5_7")["printed/82% more support"] == "differs"
    rows = ["n100_50", "n100_1000", "n2000_2000", "n2000_20000"]
    run("experiment=tab5_7", *(f"experiment.cases.{row}.printed.ADMM=[1,1,30]" for row in rows))
    assert verdicts("tab5_7")["printed/82% more support"] == "untested"


def test_the_theorems_hold_for_the_analytic_step_and_not_for_a_shorter_one(rng, monkeypatch):
    def worst():
        rows = pd.DataFrame(theorems.trial(rng, n=6, samples=60, repeat=0, rho=0.01))
        return rows.fall.min(), rows.steps.max()

    fall, steps = worst()
    assert steps <= 1 <= fall
    monkeypatch.setattr(theorems, "_step", lambda decrement: 0.3 / (1 + decrement))
    fall, steps = worst()
    assert fall < 1 < steps


@pytest.mark.parametrize("aligned", [True, False])
def test_the_claim_on_sectors_follows_the_market(run, holds, rng, monkeypatch, aligned):
    """Six factors move six stocks each: those of one sector, or one from every sector."""
    sector, place = np.divmod(np.arange(36), 6)
    factors = rng.normal(size=(400, 6))[:, sector if aligned else place]
    tickers = [f"T{stock}" for stock in range(36)]
    market = Stocks(
        pd.DataFrame((factors + rng.normal(size=(400, 36))) / 100, columns=tickers),
        pd.DataFrame({"name": tickers, "sector": sector.astype(str)}, tickers),
        "days",
        DataUse("a market of factors", "substitute", "", ""),
    )
    monkeypatch.setattr("repro.experiments.covariance.markets.stocks", lambda _: market)
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)
    run("experiment=fig5_3")
    assert holds("fig5_3")["independent"] is aligned

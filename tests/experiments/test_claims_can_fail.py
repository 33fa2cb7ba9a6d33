"""Spoil a method or its problem, and a claim differs: for studies with no such test elsewhere."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from repro.data._r_files import Stocks
from repro.data._registry import DataUse
from repro.harness import config, runner

SPOILT = {  # by id: a claim, and the settings that must refute it
    "fig2_2": ("recovery", "trials=6 k=35"),
    "fig4_11": ("q = 0, ρ = 20", "trials=6 target=0.5"),
    "fig4_13": ("negative", "trials=20 powers=[0] oversamplings=[2]"),
    "fig4_14": ("Convex", "trials=6 methods.RSVP.max_iterations=1"),
    "fig4_15": ("fidelity", "method.max_iterations=1"),
    "cevher_video_rpca": ("alike", "methods.GoDec.max_iterations=1"),
    "kad_fig2_1": ("located", "method.local_penalty=1e-3"),
    "kad_fig2_2": ("groups/easier", "synthetic.levels=[0.01,0.02]"),
    "kad_fig3_1": ("A2DM2/residual", "methods.A2DM2.variant=plain"),
    "kad_fig3_2": ("faster/A2DM2", "methods.A2DM2.variant=plain"),
    "kad_fig3_3": ("settles/TopPush", "splits=6"),
    "kad_fig4_1": ("floor/0.001", "method.max_iterations=10"),
    "kad_fig4_2": ("end/0.01", "trials=6 method.max_iterations=1"),
    "kad_fig5_1": ("alike", "widths=[20]"),
    "tab5_2": ("Synthetic/none", "cases.Synthetic.trials=10 methods.NoLS.search=backtracking"),
    "tab5_6": ("small/objective/Rothman", "trials=4"),
    "tab5_7": ("small/recall/ADMM", "trials=4"),
    "tab5_9": (
        "small/10/sparse",
        "trials=20 blocks.small.rows=[[1e-3,10,0,0,0]] method.barrier=1e-3",
    ),
}


@pytest.mark.parametrize("name", SPOILT)
def test_a_claim_can_fail(run, verdicts, rng, monkeypatch, name):
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)
    Path("data/spambase").mkdir(parents=True)  # on its substitute, no claim is judged
    spam = np.arange(90) % 2
    features = rng.random((90, 57)) + spam[:, None]
    np.savetxt("data/spambase/spambase.data", np.c_[features, spam], "%g", ",")
    claim, settings = SPOILT[name]
    run(f"experiment={name}", "data_dir=data", *(f"experiment.{each}" for each in settings.split()))
    assert verdicts(name)[claim] == "differs"


@pytest.mark.parametrize(
    ("growth", "slowdown", "verdict"), [(4, 0.5, "reproduced"), (8, 2, "differs")]
)
def test_the_claims_on_an_iterations_time_follow_the_clock(rng, growth, slowdown, verdict):
    costs = {"lanczos": 1, "randomized": slowdown}
    runs = pd.DataFrame(
        product(range(5), (4, 5), costs), columns=["repeat", "qubits", "projection"]
    )
    times = runs.projection.map(costs) * growth**runs.qubits * rng.uniform(0.98, 1.02, len(runs))
    (run,) = config.compose_runs(["experiment=fig4_12", "profile=smoke"])
    claims = runner.load_study(run).claims(runs.assign(memory="low", iteration=times))
    assert {each.id: each.verdict for each in claims} == {
        "iteration/low": verdict,
        "growth": verdict,
    }


@pytest.mark.parametrize(("aligned", "verdict"), [(True, "reproduced"), (False, "differs")])
@pytest.mark.parametrize(
    ("name", "claim"), [("fig5_3", "independent"), ("fig5_4", "own sector"), ("fig5_5", "within")]
)
def test_the_claims_on_sectors_follow_the_market(
    run, verdicts, rng, monkeypatch, name, claim, aligned, verdict
):
    """Six factors move six stocks each: those of one sector, or one from every sector."""
    sector, place = np.divmod(np.arange(36), 6)
    returns = rng.normal(size=(400, 6))[:, sector if aligned else place] + rng.normal(
        size=(400, 36)
    )
    tickers = [f"T{stock}" for stock in range(36)]
    market = Stocks(
        pd.DataFrame(returns / 100, columns=tickers),
        pd.DataFrame({"name": tickers, "sector": sector.astype(str)}, tickers),
        "days",
        DataUse("a market of factors", "substitute", "", ""),
    )
    monkeypatch.setattr("repro.experiments.newton.markets.stocks", lambda _: market)
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)
    run(f"experiment={name}")
    assert verdicts(name)[claim] == verdict

"""Whether the weights that the portfolio application found, and its back-test, can be trusted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from repro.applications.portfolio_limits import SLACK, UNLIMITED
from repro.applications.portfolio_performance import CONSTANT
from repro.data._panel import listed
from repro.harness.claims import Claim, Verdict, above, at_most
from repro.harness.estimates import exact

RISKLESS = 0.1  # of the typical asset's standard deviation
STALE = 0.5  # the share of periods in which a price stands still
MOST_ON_QUIET = 0.5  # of the capital


def quiet_assets(returns: pd.DataFrame) -> list[str]:
    """Those that are nearly riskless beside the assets that move, the quietest first."""
    deviations = returns.std().sort_values()
    moving = deviations[deviations > CONSTANT]
    typical = moving.quantile(0.5, interpolation="higher") if len(moving) else 0
    return list(deviations.index[deviations <= max(RISKLESS * typical, CONSTANT)])


def input_checks(
    returns: pd.DataFrame, weights: pd.DataFrame, doubts: Sequence[str]
) -> Iterator[Claim]:
    """``weights`` has a column for each portfolio, and was fitted to ``returns``."""
    plausible = Claim.test(
        "plausible returns",
        "No return looks like a split, a slip or a stale price.",
        "suspect values",
        exact(len(doubts)),
        at_most(0),
    )
    yield _with_cause(plausible, f"{'; '.join(doubts[:3])}. experiment.repair settles that.")

    periods, assets = returns.shape
    enough = Claim.test(
        "enough periods",
        "There are more periods than assets.",
        "periods per asset",
        exact(periods / assets),
        above(1),
        detail=f"{periods} periods, {assets} assets",
    )
    cause = (
        "Some mixes of the assets then seem riskless by chance: give more periods or fewer assets."
    )
    yield _with_cause(enough, cause)

    stale = returns.columns[(returns == 0).mean() > STALE]
    held = weights.loc[list(dict.fromkeys([*quiet_assets(returns), *stale]))]
    moving = Claim.test(
        "moving assets",
        "The weights rest on assets whose prices move.",
        "largest share in riskless or stale assets",
        exact(held.sum().max()),
        at_most(MOST_ON_QUIET),
    )
    names = listed(list(held.index[held.max(axis=1) > 0]))
    cause = (
        f"Least risk favours a series that hardly moves: leave {names} out of experiment.columns."
    )
    yield _with_cause(moving, cause)


def result_checks(violation: float, converged: pd.Series) -> Iterator[Claim]:
    yield Claim.test(
        "limits",
        "Each portfolio is long-only, sums to 1, and keeps to k and to the cap.",
        "largest share of the capital beyond a limit",
        exact(violation),
        at_most(SLACK),
    )
    yield Claim.test(
        "converged",
        "The solver converged at every point of the frontiers.",
        "points at which it did not",
        exact((~converged).sum()),
        at_most(0),
    )


def backtest_notes(rows: pd.DataFrame, most_trades: dict[str, int]) -> Iterator[str]:
    """Where the back-test could not do as it was told."""
    if unpriced := int(rows.groupby("portfolio").unpriced.sum().max()):
        yield f"Back-test: up to {unpriced} missing returns count as zero."
    if idle := rows.period[rows.cash > 0].nunique():
        yield f"Back-test: in {idle} periods, too few assets for the cap leave some cash idle."
    for name, k in most_trades.items():
        trades = rows.trades[rows.portfolio == name]
        if name != UNLIMITED and (over := (trades > k).sum()):
            yield (
                f"Back-test: to restore the cap or to sell assets with gaps, '{name}' made more "
                f"trades at {over} rebalancings, up to {trades.max():.0f}."
            )


def _with_cause(claim: Claim, cause: str) -> Claim:
    return replace(claim, cause=cause) if claim.verdict is Verdict.DIFFERS else claim

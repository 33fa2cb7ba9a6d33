"""The trials of the portfolio application: a frontier, and a back-test with drift and costs."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro.applications.portfolio_rules import equal_weights
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Row
from repro.problems._backtest import rolling_moments
from repro.solvers import sparse_covariance, sparse_portfolio, update_portfolio
from repro.solvers.quadratic._simplex import filled
from repro.solvers.simplex._program import is_enough
from repro.solvers.simplex._trades import fewest_trades

BARRIER = 1e-3


def sparsified(covariance: Array, penalty: float) -> Array:
    """The same variances, with a sparse estimate of the correlations, unless the penalty is 0."""
    if not penalty:
        return covariance
    scales = np.outer(*[np.sqrt(covariance.diagonal())] * 2)
    sample = np.divide(covariance, scales, out=np.eye(len(scales)), where=scales > 0)
    x = sparse_covariance(sample, penalty, BARRIER, False, tol=1e-4, inner_tol=1e-7).x
    return x / np.sqrt(np.outer(x.diagonal(), x.diagonal())) * scales


def frontier_taus(covariance: Array, mean: Array, cap: float, points: int) -> list[float]:
    """Values of τ from 0 to that at which the assets of highest mean are filled to the cap."""
    x = filled(np.full(mean.size, cap), np.argsort(-mean, kind="stable"))
    slopes = 2 * covariance @ x
    rises, leads = (each[x > 0, None] - each[x < cap] for each in (slopes, mean))
    last = (rises[leads > 0] / leads[leads > 0]).max(initial=0) or 1
    scale = min(last, 2 * covariance.diagonal().mean() / (np.ptp(mean) or 1) or last)
    steps = np.geomspace(scale / 100, last, points - 1) if points > 2 else [last]
    return [0.0, *map(float, steps)]


def frontier(
    rng: Generator,
    covariance: Array,
    mean: Array,
    k: int,
    taus: list[float],
    cap: float,
    held: Array | None,
) -> Iterator[Row]:
    """With ``held``, k limits the trades from those weights, and otherwise the assets."""
    x = None
    for done, tau in enumerate(taus):
        report_progress(done / len(taus))
        if held is not None:
            result = update_portfolio(covariance, mean, held, k, tau, upper=cap)
        else:  # with no limit the answer is exact from any start, and the last is the nearest
            start = x if k == len(mean) else None
            result = sparse_portfolio(covariance, mean, k, tau, upper=cap, start=start)
        x = result.x
        yield {
            "tau": tau,
            "risk": np.sqrt(max(x @ covariance @ x, 0)),
            "gain": mean @ x,
            "assets": np.count_nonzero(x),
            "converged": result.converged,
            "x": x,
        }


def backtest_returns(
    rng: Generator,
    returns: Array,
    k: int | None,
    tau: float,
    cap: float,
    limits_trades: bool,
    window: int,
    hold: int,
    penalty: float,
    cost: float,
    drift: bool,
) -> Iterator[Row]:
    """Each period's return after costs. Without k, the weights are equal.

    The first purchase is free, and has no limit on trades. ``turnover`` is purchases plus sales as
    a share of the capital, made just before the period.
    """

    def allocate(covariance: Array, mean: Array, held: Array | None, known: Array) -> Array:
        caps = np.full(mean.size, cap)
        if not is_enough(caps):
            return caps  # gaps leave too few assets, so the rest is cash
        if k is None:
            return equal_weights(mean)
        covariance = sparsified(covariance, penalty)
        if not limits_trades or held is None:
            size = mean.size if limits_trades else min(k, mean.size)
            return sparse_portfolio(covariance, mean, size, tau, upper=cap).x
        left = k - int(np.count_nonzero(held[~known]))  # an asset with a gap is sold
        trades = min(max(left, fewest_trades(held[known], caps), 1), mean.size)
        return update_portfolio(covariance, mean, held[known], trades, tau, upper=cap).x

    held = None
    for start, known, covariance, mean in rolling_moments(returns, window, hold):
        report_progress((start - window) / (len(returns) - window))
        target = np.zeros(known.size)
        target[known] = allocate(covariance, mean, held, known)
        for period in range(start, min(start + hold, len(returns))):
            is_rebalanced = period == start
            weights = held if drift and held is not None and not is_rebalanced else target
            change = weights - (weights if held is None else held)
            turnover, moves = np.abs(change).sum(), np.nan_to_num(returns[period])
            gain = moves @ weights
            yield {
                "period": period,
                "gain": gain - cost * turnover * (1 + gain),
                "assets": np.count_nonzero(weights),
                "unpriced": np.count_nonzero(np.isnan(returns[period]) & (weights != 0)),
                "turnover": turnover,
                "trades": np.count_nonzero(change),
                "cash": 0.0 if is_enough(np.full(known.sum(), cap)) else 1 - weights.sum(),
            }
            held = weights * (1 + moves) / (1 + gain) if gain > -1 else weights

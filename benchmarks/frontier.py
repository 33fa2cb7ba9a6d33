"""The efficient frontier beside cvxcla, and portfolios of thousands of assets beside piqp."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import itemgetter
from typing import Any

import cvxcla
import numpy as np
import piqp

from benchmarks.portfolio_certificates import TAU, FactorMarket, frontier_gap
from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer
from benchmarks.timing import best_times, threads, timed
from repro._checks import Array
from repro.data import data_folders, locate
from repro.data._r_files import stocks
from repro.solvers import efficient_frontier, sparse_portfolio

EXACT, ACCURACY = 1e-8, 1e-6
K, ABOVE_BOUND = 30, 0.02  # the bound itself is below the optimum
FRONTIER_TARGET, DENSE_TARGET, SPARSE_TARGET = 3, 2, 1


def measure() -> Iterator[Finding]:
    with threads(1):
        if locate("sp500_daily", "stockdata.rda", data_folders()):
            returns = stocks(data_folders()).returns.to_numpy()
            yield _frontier(returns)
            rng = np.random.default_rng(UNTUNED_SEED)
            yield _frontier(returns[:, rng.choice(returns.shape[1], 300, replace=False)])
        else:
            yield absent("The file of 452 stocks", "sp500_daily")
        for n, seed in ((2000, 0), (2400, UNTUNED_SEED)):
            yield from _many_assets(FactorMarket.draw(np.random.default_rng(seed), n))


def _frontier(returns: Array) -> TableRow:
    covariance, mean = np.cov(returns.T), returns.mean(axis=0)
    ours = partial(efficient_frontier, covariance, mean)
    if not (gap := frontier_gap(covariance, mean, ours().x)) <= EXACT:
        raise RuntimeError(f"our frontier has a gap of {gap:.1g}")
    peers = []
    for form in (cvxcla.DenseCovariance, cvxcla.IncrementalDenseCovariance):
        peer = partial(_cvxcla, form, covariance, mean)
        corners = np.array([point.weights for point in reversed(peer())])
        if frontier_gap(covariance, mean, corners) <= EXACT:
            peers.append(peer)
    if not peers:
        raise RuntimeError("cvxcla's frontier is not exact")
    seconds, *theirs = best_times([ours, *peers], rounds=7)
    problem = f"Efficient frontier, {mean.size} stocks"
    return beside_peer(problem, "cvxcla", seconds, min(theirs), FRONTIER_TARGET)


def _cvxcla(form: Callable[[Array], Any], covariance: Array, mean: Array) -> list[Any]:
    n = mean.size
    bounds, budget = (np.zeros(n), np.ones(n)), (np.ones((1, n)), np.ones(1))
    return cvxcla.CLA(mean, form(covariance), *bounds, *budget).turning_points


def _many_assets(market: FactorMarket) -> Iterator[TableRow]:
    covariance, n, least = market.covariance(), market.mean.size, market.least_of_all()
    dense, sparse = (partial(sparse_portfolio, covariance, market.mean, k, TAU) for k in (n, K))

    def is_accurate(x: Array) -> bool:
        errors = market.value(x) / least - 1, x.sum() - 1, np.minimum(x, 0).sum()
        return bool(np.abs(errors).max() <= ACCURACY)

    if not is_accurate(dense().x):
        raise RuntimeError(f"our portfolio of {n} assets is not the optimum")
    if not (excess := market.excess_over_bound(sparse().x, K)) <= ABOVE_BOUND:
        raise RuntimeError(f"our portfolio of {K} assets is {excess:.2%} above the bound")

    # piqp's tolerances are partly absolute, so its optimum is made 1.
    P, c = np.asfortranarray(2 * covariance / least), -TAU * market.mean / least
    peers = []
    for scalings in (0, piqp.DenseSolver().settings.preconditioner_iter):
        for tolerance in np.logspace(0, -9, 10):
            peer = partial(_piqp, P, c, tolerance, scalings)
            x, seconds = timed(peer)
            if is_accurate(x):
                peers.append((seconds, peer))
                break
    *ours, theirs = best_times([dense, sparse, min(peers, key=itemgetter(0))[1]], rounds=4)
    problem = f"Portfolio, {n} assets, ten factors"
    yield beside_peer(f"{problem}, all held", "piqp", ours[0], theirs, DENSE_TARGET)
    yield beside_peer(f"{problem}, k = {K}", "piqp, with no limit", ours[1], theirs, SPARSE_TARGET)


def _piqp(P: Array, c: Array, tolerance: float, scalings: int) -> Array:
    solver = piqp.DenseSolver()
    settings = solver.settings
    settings.eps_abs = settings.eps_rel = tolerance
    settings.eps_duality_gap_abs = settings.eps_duality_gap_rel = tolerance
    settings.preconditioner_iter = scalings
    solver.setup(P, c, np.ones((1, c.size), order="F"), np.ones(1), x_l=np.zeros(c.size))
    solver.solve()
    return np.array(solver.result.x)

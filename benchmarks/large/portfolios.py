"""Portfolios."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case
from benchmarks.portfolio_certificates import TAU, FactorMarket, frontier_gap
from benchmarks.portfolio_optimum import optimum
from repro import solvers
from repro._checks import Array


def sparse_portfolio(rng: Generator, scale: float) -> Case:
    """The least variance, in a market with a common factor and four lesser ones."""
    n, k = round(scale * 225), 10
    loadings = np.c_[rng.uniform(0.5, 1.5, n), 0.3 * rng.standard_normal((n, 4))]
    specific, mean = rng.uniform(0.5, 1.5, n) ** 2, np.zeros(n)
    covariance = loadings @ loadings.T + np.diag(specific)

    def excess(x: Array) -> float:
        if np.count_nonzero(x) > k or x.min() < 0 or not math.isclose(x.sum(), 1):
            return math.inf
        variance = x @ covariance @ x
        return variance / optimum(covariance, mean, k, specific, variance) - 1

    solve = partial(solvers.sparse_portfolio, covariance, mean, k, 0, tol=1e-3)
    return Case(f"{n:,} assets, k = {k}", lambda: solve().x, "excess", excess, 1e-3)


def dense_portfolio(rng: Generator, scale: float) -> Case:
    """The covariance has ten times the entries of the benchmark's."""
    market = FactorMarket.draw(rng, n := round(math.sqrt(scale) * 2000))
    solve = partial(solvers.sparse_portfolio, market.covariance(), market.mean, n, TAU)

    def excess(x: Array) -> float:
        if x.min() < 0 or not math.isclose(x.sum(), 1):
            return math.inf
        return abs(market.value(x) / market.least_of_all() - 1)

    return Case(f"{n:,} assets, all held", lambda: solve().x, "excess", excess, 1e-9)


def efficient_frontier(rng: Generator, scale: float) -> Case:
    """Five years of daily returns, so that the larger covariance is singular."""
    n, days = round(scale * 452), 1257
    loadings = np.c_[rng.uniform(0.5, 1.5, n), 0.3 * rng.standard_normal((n, 9))]
    returns = loadings @ rng.standard_normal((10, days))
    returns += rng.uniform(1, 3, (n, 1)) * rng.standard_normal((n, days))
    covariance, mean = np.cov(returns), returns.mean(axis=1)
    solve = partial(solvers.efficient_frontier, covariance, mean)
    gap = partial(frontier_gap, covariance, mean)
    return Case(f"{n:,} assets, {days:,} days", lambda: solve().x, "gap", gap, 1e-8)

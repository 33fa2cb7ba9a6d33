"""Checks of large portfolios that use no solver of portfolios."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from repro._checks import Array

TAU = 1e-3  # small enough that a factor market's best portfolio holds every asset
_ROUNDING = 1e-9  # of a weight


class FactorMarket(NamedTuple):
    """Long and short exposures to ten factors, which a portfolio can cancel."""

    loadings: Array
    specific: Array
    mean: Array

    @classmethod
    def draw(cls, rng: Generator, n: int) -> FactorMarket:
        loadings = math.sqrt(0.1) * rng.standard_normal((n, 10))
        return cls(loadings, rng.uniform(0.5, 1.5, n) ** 2, 0.01 * rng.standard_normal(n))

    def covariance(self) -> Array:
        return self.loadings @ self.loadings.T + np.diag(self.specific)

    def value(self, x: Array) -> float:
        return float(np.sum((x @ self.loadings) ** 2) + x @ (self.specific * x - TAU * self.mean))

    def least_of_all(self) -> float:
        """The least value with short sales allowed, which bounds that without them."""
        sides = np.c_[TAU * self.mean, np.ones(self.mean.size)]
        gain, budget = np.linalg.solve(2 * self.covariance(), sides).T
        return self.value(gain + (1 - gain.sum()) / budget.sum() * budget)

    def excess_over_bound(self, x: Array, k: int) -> float:
        """At most how far x is above the best portfolio of k assets, as a share.

        With multipliers for the exposures and for the sum, the problem separates by asset, and the
        k assets that gain most solve it. Any multipliers give a bound, and cvxpy tunes them.
        """
        if np.count_nonzero(x) > k or x.min() < 0 or not math.isclose(x.sum(), 1):
            return math.inf
        import cvxpy as cp  # here, so that it does not count in a large case's peak memory

        unit, exposures, level = self.value(x), cp.Variable(self.loadings.shape[1]), cp.Variable()
        rewards = level + TAU / unit * self.mean - 2 * self.loadings @ exposures / math.sqrt(unit)
        gains = cp.square(cp.multiply(cp.pos(rewards), np.sqrt(unit / self.specific) / 2))
        bound = level - cp.sum_squares(exposures) - cp.sum_largest(gains, k)  # as a share of x's
        cp.Problem(cp.Maximize(bound)).solve(cp.CLARABEL)
        return float(1 / bound.value - 1)  # evaluated anew at the multipliers


def frontier_gap(covariance: Array, mean: Array, corners: Array) -> float:
    """The largest relative duality gap of these corners, and of the midpoints between neighbours.

    They must run from the least variance to the greatest return. A lost corner spoils a midpoint.
    """
    sums, ends = corners.sum(axis=1), (corners[-1] @ mean, mean.max())
    if corners.min() < -_ROUNDING or np.abs(sums - 1).max() > _ROUNDING or not math.isclose(*ends):
        return math.inf
    gradients = 2 * corners @ covariance

    def gap(x: Array, gradient: Array, tau: float) -> float:
        slopes = gradient - tau * mean
        return float((x @ slopes - slopes.min()) / (x @ gradient / 2 + tau * abs(x @ mean)))

    gaps = [gap(corners[0], gradients[0], 0)]
    for (x, gradient), (next_x, next_gradient) in pairwise(zip(corners, gradients, strict=True)):
        if np.abs(way := next_x - x).max() > _ROUNDING:  # cvxcla repeats a corner
            for share in (0, 0.5, 1):
                between = gradient + share * (next_gradient - gradient)
                gaps.append(gap(x + share * way, between, way @ between / (way @ mean)))
    return max(gaps)

"""Ranking at the top as a problem of two blocks (Kadkhodaie 2017, section 3.2.3)."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.ranking._problem import TopRanking
from repro.solvers.splitting._two_blocks import ETA, Block, Stop, Variant, splitting_steps

_CONVEXITY = 0.01  # the thesis's τ₁ and τ₂


def ranking_admm(
    X: Any,
    labels: ArrayLike,
    ridge: float,
    step: float = 0.01,
    *,
    variant: Variant = "plain",
    convexity: float | None = None,
    eta: float = ETA,
    stop: Stop = "relative",
    tol: float = 1e-6,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """The problem of ``rank_top`` by ``two_block_admm`` (Kadkhodaie 2017, (3.12) and Algorithm 4).

    ``step`` is the thesis's ρ. The accelerated variants need strong convexity, so they solve
    (3.13), which adds ``convexity``/2 times the squares of the threshold a and of every score's
    distance from it. That is 0.01 for them by default, and 0 for plain ADMM. It is a sum beside the
    loss's mean, so with many rows its optimum is far from that of (3.11), and near a least-squares
    classifier.

    The system in (w, a) is factored once. ``x`` is w.

    >>> ranking_admm([[2.0], [3.0], [0.0], [1.0]], [1, 1, 0, 0], ridge=1, step=1).x.round(4)
    array([0.5])
    """
    if convexity is None:
        convexity = 0 if variant == "plain" else _CONVEXITY
    if not check.number("convexity", convexity, 0) and variant != "plain":
        raise check.InputError("an accelerated variant needs a positive convexity")
    problem = TopRanking(X, labels, ridge, centred=not convexity)
    first = _Scorer(problem, convexity, check.positive("step", step))
    second, zero = _Shortfalls(problem.m, convexity), np.zeros(problem.Z.shape[0])
    steps = splitting_steps(first, second, zero, step, variant, eta, stop)
    weights = (Iterate(problem.weights(split.x), *rest) for split, *rest in steps)
    return drive(weights, tol, max_iterations, monitor)


class _Scorer(Block):
    """(w, a), for one step."""

    def __init__(self, problem: TopRanking, convexity: float, step: float) -> None:
        self.A: Any = problem.Z
        self._ridges = problem.ridges(convexity)
        self._solve = problem.Z.normal_solver(np.ones(problem.Z.shape[0]), self._ridges / step)

    def value(self, x: Array) -> float:
        return float(self._ridges @ (x * x)) / 2

    def nearest(self, target: Array, step: float) -> Array:
        return self._solve(self.A.adjoint(target))


class _Shortfalls(Block):
    """(b, s), which are minus the margins: a loss on the first m, and s ≤ 0."""

    def __init__(self, m: int, convexity: float) -> None:
        self.m, self.convexity = m, float(convexity)

    def value(self, x: Array) -> float:
        return _loss(x, self.m) + self.convexity / 2 * float(x @ x)

    def nearest(self, target: Array, step: float) -> Array:
        return _minimiser(target, step, step + self.convexity, self.m)

    def response(self, multiplier: Array) -> Array:
        return _minimiser(multiplier, 1.0, self.convexity, self.m)


@compiled
def _loss(y: Array, m: int) -> float:
    total = 0.0
    for i in range(m):
        total += max(1 + y[i], 0.0) ** 2
    return total / m


@compiled
def _minimiser(pull: Array, scale: float, curvature: float, m: int) -> Array:
    """Of the loss plus curvature/2·‖y‖² − scale·⟨pull, y⟩."""
    y, free, bent = np.empty_like(pull), scale / curvature, 1 / (curvature + 2 / m)
    for i in range(m):
        y[i] = min(free * pull[i], bent * (scale * pull[i] - 2 / m))
    pulls, negatives = pull[m:], y[m:]
    for i in range(pulls.size):
        negatives[i] = min(free * pulls[i], 0.0)
    return y

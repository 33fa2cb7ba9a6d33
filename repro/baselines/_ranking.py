"""Ranking at the top as a quadratic program."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
from numpy.typing import ArrayLike

from repro import _checks as check
from repro.baselines._clarabel import solve
from repro.operators._design import rows_of
from repro.solvers import Result
from repro.solvers.ranking._problem import positives


def rank_top(
    X: Any,
    labels: ArrayLike,
    ridge: float,
    *,
    convexity: float = 0,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result:
    """Kadkhodaie's (3.11), or with a positive ``convexity`` his (3.13). ``x`` is w."""
    X = rows_of("X", X)
    positive = positives(labels, X.shape[0])
    w, a = cp.Variable(X.shape[1]), cp.Variable()
    objective = check.positive("ridge", ridge) / 2 * cp.sum_squares(w)
    objective += cp.sum_squares(shortfall := cp.Variable(positive.sum())) / positive.sum()
    if check.number("convexity", convexity, 0):
        objective += convexity / 2 * (a**2 + cp.sum_squares(X @ w - a))
    constraints = [X[~positive] @ w <= a, shortfall >= 1 + a - X[positive] @ w]
    return solve(w, objective, constraints, tol, max_iterations)

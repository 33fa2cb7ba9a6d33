"""Ranking at the top as a quadratic program."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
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
) -> Result[Array]:
    """Learn a linear score that ranks positives above the highest negative, in cvxpy.

    It minimises ½·ridge·‖w‖² + mean(max(0, 1 + a − xᵀw)²) over w and a threshold a. The mean is
    over the positive samples x, and no negative sample may score above a.

    Parameters
    ----------
    X : array_like or sparse matrix of shape (samples, features)
        The real samples, one per row.
    labels : array_like of shape (samples,)
        The classes, with exactly two distinct values. The greater value marks the positives.
    ridge : float
        The positive weight of ½‖w‖².
    convexity : float, optional
        The weight, at least 0, of a further term ½(a² + ‖Xw − a‖²), which makes the problem
        strongly convex in all its variables.

    Returns
    -------
    Result
        ``x`` is the weight vector w, of shape (features,). The objective includes every term.

    References
    ----------
    Kadkhodaie (2017), equation (3.11), or (3.13) with a positive ``convexity``.
    """
    samples, X = _labels.rows("X", X), rows_of("X", X)
    positive = positives(labels, X.shape[0], samples)
    w, a = cp.Variable(X.shape[1]), cp.Variable()
    objective = check.positive("ridge", ridge) / 2 * cp.sum_squares(w)
    objective += cp.sum_squares(shortfall := cp.Variable(positive.sum())) / positive.sum()
    if check.number("convexity", convexity, 0):
        objective += convexity / 2 * (a**2 + cp.sum_squares(X @ w - a))
    constraints = [X[~positive] @ w <= a, shortfall >= 1 + a - X[positive] @ w]
    return solve(w, objective, constraints, tol, max_iterations)

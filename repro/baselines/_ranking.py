"""Ranking at the top as a quadratic program."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.baselines._clarabel import solve, unit_of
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
    ridge, convexity = check.positive("ridge", ridge), check.number("convexity", convexity, 0)
    if not convexity and not sparse.issparse(X):
        X = X - X.mean(axis=0)  # which moves only the threshold
    units = 1 / unit_of(np.sqrt((X**2).mean(axis=0) + ridge))
    X, w, a = X @ sparse.diags_array(units), cp.Variable(X.shape[1]), cp.Variable()
    objective = cp.sum_squares(cp.multiply(ridge**0.5 * units, w)) / 2
    objective += cp.sum_squares(shortfall := cp.Variable(positive.sum())) / positive.sum()
    if convexity:
        objective += convexity / 2 * (a**2 + cp.sum_squares(X @ w - a))
    constraints = [X[~positive] @ w <= a, shortfall >= 1 + a - X[positive] @ w]
    return solve(cp.multiply(units, w), objective, constraints, tol, max_iterations, positive=True)

"""The Lasso's three forms, and portfolios. Arguments match ``repro.solvers``."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
from numpy.typing import ArrayLike

from repro import _checks as check
from repro.baselines._clarabel import regression, solve
from repro.solvers import Quadratic, Result


def lasso(
    A: Any, y: ArrayLike, penalty: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result:
    """min ½‖y − Ax‖² + penalty·‖x‖₁."""
    x, residual = regression(A, y)
    objective = cp.sum_squares(residual) / 2 + check.positive("penalty", penalty) * cp.norm1(x)
    return solve(x, objective, [], tol, max_iterations)


def constrained_lasso(
    A: Any, y: ArrayLike, radius: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result:
    """min ½‖y − Ax‖² with ‖x‖₁ ≤ radius."""
    x, residual = regression(A, y)
    ball = cp.norm1(x) <= check.number("radius", radius, 0)
    return solve(x, cp.sum_squares(residual) / 2, [ball], tol, max_iterations)


def bpdn(
    A: Any, y: ArrayLike, sigma: float = 0, *, tol: float = 1e-8, max_iterations: int = 200
) -> Result:
    """min ‖x‖₁ with ‖y − Ax‖ ≤ sigma."""
    x, residual = regression(A, y)
    fits = cp.norm2(residual) <= sigma if check.number("sigma", sigma, 0) else residual == 0
    return solve(x, cp.norm1(x), [fits], tol, max_iterations)


def portfolio(
    covariance: ArrayLike,
    mean: ArrayLike,
    tau: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 200,
) -> Result:
    """min xᵀΣx − τμᵀx on the simplex (Kyrillidis 2014, (1.23))."""
    return l1_portfolio(covariance, mean, tau, 0, tol=tol, max_iterations=max_iterations)


def l1_portfolio(
    covariance: ArrayLike,
    mean: ArrayLike,
    tau: float,
    penalty: float,
    *,
    long_only: bool = True,
    tol: float = 1e-10,
    max_iterations: int = 200,
) -> Result:
    """min xᵀΣx − τμᵀx + penalty·‖x‖₁ with Σx = 1: Brodie et al. (2009), with τ for a return.

    Without ``long_only`` the penalty prices short positions, and a large one removes them.
    """
    f = Quadratic(covariance, mean, names=("covariance", "mean"))
    x = cp.Variable(f.size)
    objective = cp.quad_form(x, f.Q, assume_PSD=True) - check.number("tau", tau, 0) * f.c @ x
    if check.number("penalty", penalty, 0):
        objective += penalty * cp.norm1(x)
    constraints = [cp.sum(x) == 1, x >= 0] if long_only else [cp.sum(x) == 1]
    return solve(x, objective, constraints, tol, max_iterations)

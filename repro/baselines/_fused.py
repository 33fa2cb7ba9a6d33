"""The problems with a bound on the total variation. Arguments match ``repro.solvers``."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
from numpy.typing import ArrayLike

from repro import _checks as check
from repro.baselines._clarabel import regression, solve
from repro.solvers import Result


def tv_lasso(
    A: Any, y: ArrayLike, radius: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result:
    """min ½‖y − Ax‖² with Σ|x[i+1] − x[i]| ≤ radius."""
    x, residual = regression(A, y)
    ball = _variation(x) <= check.number("radius", radius, 0)
    return solve(x, cp.sum_squares(residual) / 2, [ball], tol, max_iterations)


def fused_lasso(
    A: Any,
    y: ArrayLike,
    l1_radius: float,
    tv_radius: float,
    *,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result:
    """min ½‖y − Ax‖² with ‖x‖₁ ≤ l1_radius and Σ|x[i+1] − x[i]| ≤ tv_radius."""
    x, residual = regression(A, y)
    balls = [
        cp.norm1(x) <= check.number("l1_radius", l1_radius, 0),
        _variation(x) <= check.number("tv_radius", tv_radius, 0),
    ]
    return solve(x, cp.sum_squares(residual) / 2, balls, tol, max_iterations)


def _variation(x: Any) -> Any:
    return cp.norm1(cp.diff(x)) if x.size > 1 else cp.Constant(0)

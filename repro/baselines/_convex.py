"""Each problem as it is printed, handed to Clarabel. Arguments match ``repro.solvers``."""

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._errors import InputError
from repro.solvers import LeastSquares, Quadratic, Result, Status

_STATUS = {cp.OPTIMAL: Status.CONVERGED, cp.USER_LIMIT: Status.MAX_ITERATIONS}


def lasso(
    A: Any, y: ArrayLike, penalty: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result:
    """min ½‖y − Ax‖² + penalty·‖x‖₁."""
    x, residual = _regression(A, y)
    objective = cp.sum_squares(residual) / 2 + check.positive("penalty", penalty) * cp.norm1(x)
    return _solve(x, objective, [], tol, max_iterations)


def constrained_lasso(
    A: Any, y: ArrayLike, radius: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result:
    """min ½‖y − Ax‖² with ‖x‖₁ ≤ radius."""
    x, residual = _regression(A, y)
    ball = cp.norm1(x) <= check.number("radius", radius, 0)
    return _solve(x, cp.sum_squares(residual) / 2, [ball], tol, max_iterations)


def bpdn(
    A: Any, y: ArrayLike, sigma: float = 0, *, tol: float = 1e-8, max_iterations: int = 200
) -> Result:
    """min ‖x‖₁ with ‖y − Ax‖ ≤ sigma."""
    x, residual = _regression(A, y)
    fits = cp.norm2(residual) <= sigma if check.number("sigma", sigma, 0) else residual == 0
    return _solve(x, cp.norm1(x), [fits], tol, max_iterations)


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
    return _solve(x, objective, constraints, tol, max_iterations)


def _regression(A: Any, y: ArrayLike) -> tuple[Any, Any]:
    problem = LeastSquares(A, y)
    if problem.A.entries is None:
        raise InputError("cvxpy needs A as a dense or sparse matrix")
    x = cp.Variable(problem.size, complex=np.iscomplexobj(problem.y))
    return x, problem.y - problem.A.entries @ x


def _solve(
    x: Any, objective: Any, constraints: list[Any], tol: float, max_iterations: int
) -> Result:
    problem = cp.Problem(cp.Minimize(objective), constraints)
    tolerances = dict.fromkeys(("tol_gap_abs", "tol_gap_rel", "tol_feas"), tol)
    # One thread, so that the numbers do not depend on the machine's core count.
    problem.solve(cp.CLARABEL, max_iter=max_iterations, max_threads=1, **tolerances)
    if x.value is None:
        raise InputError(f"the problem is {problem.status}")
    statistics = problem.solver_stats
    history = {"objective": np.array([problem.value]), "seconds": np.array([statistics.solve_time])}
    status = _STATUS.get(problem.status, Status.STALLED)
    return Result(x.value, status, statistics.num_iters, history)

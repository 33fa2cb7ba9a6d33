"""The Lasso's three forms, and portfolios. Arguments match ``repro.solvers``.

Parameters
----------
covariance : array_like of shape (n, n)
    The covariance Σ of the assets' returns, symmetric and positive semidefinite.
mean : array_like of shape (n,)
    The expected returns μ.
tau : float
    The weight τ of the return against the variance, at least 0.
"""

from __future__ import annotations

import math
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.baselines._clarabel import ScaledRegression, solve, unit_of
from repro.solvers import Quadratic, Result
from repro.solvers.simplex._program import anchor

_FIT_TOL, _FIT_STEPS = 1e-10, 200
_WIDE = 100


def lasso(
    A: Any, y: ArrayLike, penalty: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + penalty·‖x‖₁ in cvxpy.

    Parameters
    ----------
    penalty : float
        The positive weight of the ℓ1 norm.

    Returns
    -------
    Result
        ``x`` is the minimiser, of shape (n,). Its zeros are tiny numbers, and not exact. The
        objective includes the penalty.
    """
    penalty = check.positive("penalty", penalty)
    problem = ScaledRegression(A, y, penalty=penalty)
    unit = problem.unit**2
    objective = cp.sum_squares(problem.residual) / 2 + problem.l1_norm(unit / penalty)
    return solve(
        problem.x, objective, [], tol, max_iterations, unit=unit, positive=problem.size > 0
    )


def constrained_lasso(
    A: Any, y: ArrayLike, radius: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² subject to ‖x‖₁ ≤ radius in cvxpy.

    Parameters
    ----------
    radius : float
        The bound on the ℓ1 norm, finite and at least 0.

    Returns
    -------
    Result
        ``x`` is the minimiser, of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Kyrillidis (2014), equation (2.25).
    """
    radius = check.number("radius", radius, 0)
    problem = ScaledRegression(A, y, radius)
    return problem.fit([problem.l1_ball(radius)], tol, max_iterations)


def bpdn(
    A: Any, y: ArrayLike, sigma: float = 0, *, tol: float = 1e-8, max_iterations: int = 200
) -> Result[Array]:
    """Minimise ‖x‖₁ subject to ‖y − Ax‖ ≤ sigma in cvxpy: basis pursuit denoising.

    Parameters
    ----------
    sigma : float, optional
        The bound on the norm of the residual, at least 0. Zero gives basis pursuit, with Ax = y.

    Returns
    -------
    Result
        ``x`` is the minimiser, of shape (n,). The objective is ‖x‖₁.

    Raises
    ------
    InputError
        If no x meets the bound.

    References
    ----------
    Kyrillidis (2014), equation (2.31).
    """
    whole, sigma = ScaledRegression(A, y), check.number("sigma", sigma, 0)
    result, seconds = _least_l1(whole, sigma, tol, max_iterations), 0.0
    # Short columns have large units, whose costs blur the rest. The norm that was found caps them.
    problem = whole
    while (
        0 < (norm := np.abs(result.x).sum()) < problem.largest_unit / _WIDE and whole.size > sigma
    ):
        problem, seconds = ScaledRegression(A, y, norm), seconds + result.history["seconds"][0]
        result = _least_l1(problem, sigma, tol, max_iterations)
    result.history["seconds"] += seconds
    if not result.converged:  # on an infeasible problem, Clarabel's iterates may just grow
        nearest = whole.fit([], _FIT_TOL, _FIT_STEPS)
        least = math.sqrt(2 * nearest.history["objective"][0])
        if nearest.converged and least > sigma + _FIT_TOL**0.5 * whole.unit:
            raise check.InputError(
                f"the problem is infeasible: the least residual is {least:g}, above sigma"
            )
    return result


def _least_l1(problem: ScaledRegression, sigma: float, tol: float, limit: int) -> Result[Array]:
    fits = cp.norm2(problem.residual) <= sigma / problem.unit if sigma else problem.residual == 0
    unit, positive = problem.largest_unit, problem.size > sigma
    return solve(problem.x, problem.l1_norm(unit), [fits], tol, limit, unit=unit, positive=positive)


def portfolio(
    covariance: ArrayLike,
    mean: ArrayLike,
    tau: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 200,
) -> Result[Array]:
    """Minimise xᵀΣx − τμᵀx subject to x ≥ 0 and Σxᵢ = 1 in cvxpy: Markowitz's portfolio.

    Returns
    -------
    Result
        ``x`` holds the assets' weights, of shape (n,). The objective is xᵀΣx − τμᵀx.

    See Also
    --------
    repro.solvers.sparse_portfolio : The same problem with at most k assets.

    References
    ----------
    Kyrillidis (2014), equation (1.23).
    """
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
) -> Result[Array]:
    """Minimise xᵀΣx − τμᵀx + penalty·‖x‖₁ subject to Σxᵢ = 1 in cvxpy.

    Parameters
    ----------
    penalty : float
        The weight of the ℓ1 norm, at least 0. It charges for short positions, and a large weight
        removes them.
    long_only : bool, optional
        Whether to impose x ≥ 0. Then ‖x‖₁ = 1, so the penalty does not change the minimiser.

    Returns
    -------
    Result
        ``x`` holds the assets' weights, of shape (n,). The objective includes the penalty.

    References
    ----------
    Brodie et al. (2009), with the weight τ in place of their constraint on the return.
    """
    f = Quadratic(covariance, mean, names=("covariance", "mean"))
    c, penalty = check.number("tau", tau, 0) * f.c, check.number("penalty", penalty, 0)
    vertex, size = anchor(f.Q, c)
    unit = float(unit_of(size))
    units = unit_of(np.sqrt(unit / np.maximum(f.Q.diagonal(), unit)))
    # The weights sum to 1, so a return common to all is a constant, as is the penalty less twice
    # that on the short positions. Large constants would loosen the tolerance, and are set aside.
    common = c[vertex] if abs(c[vertex]) > _WIDE * unit else 0
    kept = min(penalty, _WIDE * unit)
    z = cp.Variable(f.size)
    objective = cp.quad_form(z, f.Q * np.outer(units, units) / unit, assume_PSD=True)
    objective -= (c - common) * units / unit @ z
    if kept:
        objective += kept * units / unit @ cp.abs(z)
    if penalty > kept and not long_only:
        objective += 2 * (penalty - kept) * units / unit @ cp.neg(z)
    constraints = [units @ z == 1, z >= 0] if long_only else [units @ z == 1]
    x, offset = cp.multiply(units, z), penalty - kept - common
    return solve(x, objective, constraints, tol, max_iterations, unit=unit, offset=offset)

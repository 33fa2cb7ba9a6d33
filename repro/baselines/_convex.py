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

from typing import Any

import cvxpy as cp
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.baselines._clarabel import regression, solve
from repro.solvers import Quadratic, Result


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
    x, residual = regression(A, y)
    objective = cp.sum_squares(residual) / 2 + check.positive("penalty", penalty) * cp.norm1(x)
    return solve(x, objective, [], tol, max_iterations)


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
    x, residual = regression(A, y)
    ball = cp.norm1(x) <= check.number("radius", radius, 0)
    return solve(x, cp.sum_squares(residual) / 2, [ball], tol, max_iterations)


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
        If Clarabel proves that no x meets the bound. It may instead run to ``max_iterations``.

    References
    ----------
    Kyrillidis (2014), equation (2.31).
    """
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
    x = cp.Variable(f.size)
    objective = cp.quad_form(x, f.Q, assume_PSD=True) - check.number("tau", tau, 0) * f.c @ x
    if check.number("penalty", penalty, 0):
        objective += penalty * cp.norm1(x)
    constraints = [cp.sum(x) == 1, x >= 0] if long_only else [cp.sum(x) == 1]
    return solve(x, objective, constraints, tol, max_iterations)

"""Graph selection and sparse covariance estimation as semidefinite programs.

Parameters
----------
S : array_like of shape (p, p)
    The sample covariance or correlation matrix, real and symmetric.
penalize_diagonal : bool, optional
    Whether ‖Θ‖₁, the sum of the entries' magnitudes, includes the diagonal.
"""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._aliases import with_aliases
from repro._checks import Array
from repro.baselines._clarabel import solve
from repro.solvers import Result
from repro.solvers.covariance._definite import symmetric


@with_aliases(rho="penalty")
def graphical_lasso(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result[Array]:
    """Minimise −log det Θ + tr(SΘ) + penalty·‖Θ‖₁ in cvxpy: the graphical Lasso.

    It is a semidefinite program, which is practical for up to about 40 variables.

    Parameters
    ----------
    penalty : float
        The positive weight of the ℓ1 norm.

    Returns
    -------
    Result
        ``x`` is the precision matrix Θ, of shape (p, p). Its zeros are tiny numbers, and not exact.
        The objective includes the penalty.

    References
    ----------
    Kyrillidis (2014), section 5.4.2.
    """
    S = symmetric("S", S)
    x, norm = _variable(S, penalize_diagonal)
    objective = cp.trace(S @ x) - cp.log_det(x) + check.positive("penalty", penalty) * norm
    return solve(x, objective, [], tol, max_iterations)


def sparse_covariance(
    S: ArrayLike,
    penalty: float,
    barrier: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result[Array]:
    """Minimise (½‖Θ − S‖² + penalty·‖Θ‖₁)/barrier − log det Θ in cvxpy.

    The first norm is the Frobenius norm. The problem is a semidefinite program, which is practical
    for up to about 40 variables.

    Parameters
    ----------
    penalty : float
        The weight of the ℓ1 norm, at least 0.
    barrier : float
        The positive weight of the term −log det Θ, which keeps Θ positive definite.

    Returns
    -------
    Result
        ``x`` is the covariance estimate Θ, of shape (p, p). The objective is the function above.

    References
    ----------
    Kyrillidis (2014), equation (5.34).
    """
    S = symmetric("S", S)
    x, norm = _variable(S, penalize_diagonal)
    fit = cp.sum_squares(x - S) / 2 + check.number("penalty", penalty, 0) * norm
    return solve(
        x, fit / check.positive("barrier", barrier) - cp.log_det(x), [], tol, max_iterations
    )


def _variable(S: Any, diagonal: bool) -> tuple[Any, Any]:
    x = cp.Variable(S.shape, symmetric=True)
    penalised = np.ones(S.shape) if diagonal else 1 - np.eye(len(S))
    return x, cp.sum(cp.abs(cp.multiply(penalised, x)))

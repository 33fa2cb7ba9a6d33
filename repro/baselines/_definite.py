"""Graph selection and sparse covariance estimation as semidefinite programs.

Parameters
----------
S : array_like of shape (p, p)
    The sample covariance or correlation matrix, real and symmetric.
penalize_diagonal : bool, optional
    Whether ‖Θ‖₁, the sum of the entries' magnitudes, includes the diagonal.
"""

from __future__ import annotations

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._aliases import with_aliases
from repro._checks import Array
from repro.baselines._clarabel import solve, unit_of
from repro.solvers import Result
from repro.solvers.covariance._definite import symmetric

_HEAVIEST = 1e3  # far above any entry of the optimum's inverse, in the units of its diagonal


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
    weights = check.positive("penalty", penalty) * _penalised(S, penalize_diagonal)
    variances = unit_of(S.diagonal() + weights.diagonal())  # those of the optimum's inverse
    units = 1 / np.sqrt(np.outer(variances, variances))
    # The cap changes nothing: an entry with such a weight is zero.
    weights = np.minimum(weights * units, _HEAVIEST + np.abs(S * units))
    z = cp.Variable(S.shape, symmetric=True)
    objective = cp.trace(S * units @ z) - cp.log_det(z) + cp.sum(cp.abs(cp.multiply(weights, z)))
    offset = np.log(variances).sum()
    return solve(cp.multiply(units, z), objective, [], tol, max_iterations, offset=offset)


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
    S, barrier = symmetric("S", S), check.positive("barrier", barrier)
    weights = check.number("penalty", penalty, 0) * _penalised(S, penalize_diagonal)
    unit = float(unit_of(np.exp(np.log(np.maximum(S.diagonal(), barrier**0.5)).mean())))
    z = cp.Variable(S.shape, symmetric=True)
    fit = cp.sum_squares(z - S / unit) / 2 + cp.sum(cp.abs(cp.multiply(weights / unit, z)))
    objective, offset = fit / (barrier / unit**2) - cp.log_det(z), -len(S) * np.log(unit)
    return solve(unit * z, objective, [], tol, max_iterations, offset=offset)


def _penalised(S: Array, diagonal: bool) -> Array:
    return np.ones(S.shape) if diagonal else 1 - np.eye(len(S))

"""Graph selection and sparse covariance as semidefinite programs, for up to some 40 variables."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro.baselines._clarabel import solve
from repro.solvers import Result
from repro.solvers.covariance._definite import symmetric


def graphical_lasso(
    S: ArrayLike,
    rho: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result:
    """min −log det Θ + tr(SΘ) + rho·‖Θ‖₁."""
    S = symmetric("S", S)
    x, norm = _variable(S, penalize_diagonal)
    objective = cp.trace(S @ x) - cp.log_det(x) + check.positive("rho", rho) * norm
    return solve(x, objective, [], tol, max_iterations)


def sparse_covariance(
    S: ArrayLike,
    penalty: float,
    barrier: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result:
    """min (½‖Θ − S‖² + penalty·‖Θ‖₁)/barrier − log det Θ."""
    S = symmetric("S", S)
    x, norm = _variable(S, penalize_diagonal)
    fit = cp.sum_squares(x - S) / 2 + check.number("penalty", penalty, 0) * norm
    return solve(
        x, fit / check.positive("barrier", barrier) - cp.log_det(x), [], tol, max_iterations
    )


def _variable(S: Any, diagonal: bool) -> tuple[Any, Any]:
    x = cp.Variable(S.shape, symmetric=True)
    return x, cp.sum(cp.abs(cp.multiply(1 - (not diagonal) * np.eye(len(S)), x)))

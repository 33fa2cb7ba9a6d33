"""Sparse covariance estimation by SCOPT (Kyrillidis 2014, section 5.4.3)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.solvers._driver import Monitor, Result, squared_norm
from repro.solvers.covariance._definite import EntrywiseL1, inverse, log_det, sandwich, symmetric
from repro.solvers.newton._newton import INNER_TOL, Search, SelfConcordant, run_newton


def sparse_covariance(
    S: ArrayLike,
    penalty: float,
    barrier: float,
    penalize_diagonal: bool = True,
    *,
    search: Search = "forward",
    inner_tol: float = INNER_TOL,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse, positive definite covariance, by SCOPT.

    The problem is min (½‖Θ − S‖² + penalty·‖Θ‖₁)/barrier − log det Θ, with the Frobenius norm. The
    method is ``proximal_newton``, from the diagonal of S. Kyrillidis's thesis calls it SCOPT with
    ``search="analytic"``, and SCOPT FLS with ``search="forward"``.

    Parameters
    ----------
    penalty : float
        The weight of ‖Θ‖₁ = Σ|Θᵢⱼ|, at least 0. A larger one gives more zeros.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p). It is positive definite, and exactly sparse after a full step.
        The objective is the function above. The history is that of ``proximal_newton``:
        ``"factorisations"`` counts inversions too, and ``"products"`` counts products of two
        matrices.

    References
    ----------
    Kyrillidis (2014), equation (5.34).

    Examples
    --------
    >>> from repro.solvers import sparse_covariance
    >>> sparse_covariance([[2, 0.7, 0.1], [0.7, 2, 0], [0.1, 0, 2]], 0.2, 1e-4).x.round(2) + 0
    array([[1.8, 0.5, 0. ],
           [0.5, 1.8, 0. ],
           [0. , 0. , 1.8]])
    """
    problem = Covariance(S, penalty, barrier, penalize_diagonal)
    problem.inner_tol = check.positive("inner_tol", inner_tol)
    return run_newton(problem, problem.start, search, tol, max_iterations, monitor)


class Covariance(SelfConcordant):
    penalty: EntrywiseL1

    def __init__(self, S: ArrayLike, penalty: float, barrier: float, diagonal: bool) -> None:
        self.S = symmetric("S", check.square("S", S))
        self.barrier = check.positive("barrier", barrier)
        weight = check.number("penalty", penalty, 0) / self.barrier
        self.penalty = EntrywiseL1(weight, self.S, diagonal)
        self.start = np.diag(np.where(self.S.diagonal() > 0, self.S.diagonal(), self.barrier**0.5))

    def misfit(self, x: Array) -> float:
        return squared_norm(x - self.S) / (2 * self.barrier)

    def smooth(self, x: Array) -> float:
        self.factorisations += 1
        return self.misfit(x) - log_det(x)

    def model(self, x: Array) -> tuple[Array, Callable[[Array], Array]]:
        self.factorisations += 1
        W = inverse(x)

        def hessian(move: Array) -> Array:
            self.products += 2
            return move / self.barrier + sandwich(W, move)

        return (x - self.S) / self.barrier - W, hessian

    def _violation(self, x: Array) -> float:
        W = inverse(x)
        steps = 1 / (1 / self.barrier + np.outer(W.diagonal(), W.diagonal()))
        moves = self.penalty.violation(x, (x - self.S) / self.barrier - W, steps)
        return float((moves / np.outer(*2 * [np.sqrt(x.diagonal())])).max())

"""Two-step iterative shrinkage."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._norms import L1Norm
from repro.projections._proximal import Penalty
from repro.solvers._driver import Monitor, Result, squared_norm
from repro.solvers.proximal._forward_backward import SmoothPoint, safe_step
from repro.solvers.proximal._regression import Penalised


def twist(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    start: ArrayLike | None = None,
    condition: float = 1e4,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + g(x) by monotone two-step iterative shrinkage (TwIST).

    With Γ one step of ``ist`` and x₋ the previous iterate, the next iterate is
    (1 − α)x₋ + (α − β)x + βΓ(x). If that would raise the objective, it is Γ(x). An iteration costs
    two products with A or Aᴴ, or three if it falls back to Γ(x).

    Parameters
    ----------
    condition : float, optional
        The condition number that is assumed for AᴴA, which is at least 1. It sets α and β to the
        best values for such a linear system, and 1 gives ``ist``. The default is the authors' for
        severely ill-conditioned problems.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is ½‖y − Ax‖² + g(x).

    Notes
    -----
    As in the authors' code, an ℓ1 penalty confines the next iterate to the support of Γ(x). Their
    code assumes ‖A‖ ≤ 1, and halves the step when that fails. Ours computes ‖A‖.

    References
    ----------
    Bioucas-Dias and Figueiredo (2007), "A new TwIST: two-step iterative shrinkage/thresholding
    algorithms for image restoration".
    """
    problem = Penalised(A, y, penalty, start)
    method = partial(_two_steps, problem, 1 / check.number("condition", condition, 1))
    return problem.solve(method, tol, max_iterations, monitor)


def _two_steps(problem: Penalised, least: float, point: SmoothPoint) -> Iterator[SmoothPoint]:
    """``least`` is the smallest eigenvalue of AᴴA, once the largest is scaled to one."""
    alpha = 2 / (1 + math.sqrt(1 - ((1 - least) / (1 + least)) ** 2))
    beta = 2 * alpha / (1 + least)
    misfit, penalty, step = problem.misfit, problem.penalty, safe_step(problem.misfit)
    previous = None
    while True:
        shrunk = penalty.prox(point.x - step * point.gradient, step)
        following = None
        if previous is not None:
            x = (1 - alpha) * previous + (alpha - beta) * point.x + beta * shrunk
            if isinstance(penalty, L1Norm):
                x[shrunk == 0] = 0
            residual = misfit.residual(x)
            value = squared_norm(residual) / 2
            if value + penalty.value(x) <= point.value + penalty.value(point.x):
                following = SmoothPoint(x, value, -misfit.A.adjoint(residual))
        previous, point = point.x, following or problem.at(shrunk)
        yield point

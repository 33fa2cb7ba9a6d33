"""Methods whose step is the inverse of the curvature along their last move: SpaRSA and GPSR."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import MapLike
from repro.projections._proximal import Penalty
from repro.solvers._driver import Monitor, Result, squared_norm
from repro.solvers.proximal._forward_backward import SmoothPoint
from repro.solvers.proximal._regression import Penalised, curvature, l1_weight

_SUFFICIENT_DECREASE = 0.01  # Wright, Nowak and Figueiredo's σ
_FLATTEST = 1e-12  # the least curvature that sets a step, as a share of the first


def sparsa(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    start: ArrayLike | None = None,
    memory: int = 5,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + g(x) by SpaRSA, which is ``ist`` with Barzilai and Borwein's step.

    The step is ‖s‖²/‖As‖² for the last move s. It is halved until the objective is sufficiently
    below the largest of its recent values. An iteration costs two products with A or Aᴴ, and one
    more for each halving.

    Parameters
    ----------
    memory : int, optional
        How many values of the objective before the latest count as recent. It is at least 0, and
        0 makes the method monotone.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is ½‖y − Ax‖² + g(x). The status is
        "stalled" if a step leaves x exactly as it is before ``tol`` is met.

    Notes
    -----
    The authors' first step is 1. Ours is measured along the gradient, so that it is free of units.
    There is no continuation and no de-biasing.

    References
    ----------
    Wright, Nowak and Figueiredo (2009), "Sparse reconstruction by separable approximation".
    """
    problem = Penalised(A, y, penalty, start)
    method = partial(sparsa_steps, problem, check.count("memory", memory, 0))
    return problem.solve(method, tol, max_iterations, monitor)


def sparsa_steps(problem: Penalised, memory: int, point: SmoothPoint) -> Iterator[SmoothPoint]:
    misfit, penalty = problem.misfit, problem.penalty
    residual = misfit.residual(point.x)
    recent = deque([point.value + penalty.value(point.x)], memory + 1)
    alpha = curvature(misfit, point.gradient)
    flattest = _FLATTEST * alpha
    # The curvature along a move that the map rounds away would be noise.
    unseen = (misfit.precision / 2) ** 2 if misfit.precision > DOUBLE else 0
    while True:
        x = penalty.prox(point.x - point.gradient / alpha, 1 / alpha)
        if not (moved := squared_norm(x - point.x)) > unseen * squared_norm(x):
            yield point
            return
        candidate = misfit.residual(x)
        value = squared_norm(candidate) / 2
        objective = value + penalty.value(x)
        measured = squared_norm(candidate - residual) / moved
        # An α above the measured curvature proves the decrease, even where rounding hides it.
        ceiling = max(recent) - _SUFFICIENT_DECREASE * alpha * moved / 2
        if objective > ceiling and alpha < measured:
            alpha *= 2
            continue
        point, residual = SmoothPoint(x, value, -misfit.A.adjoint(candidate)), candidate
        yield point
        recent.append(objective)
        alpha = max(measured, flattest)


def gpsr(
    A: MapLike,
    y: ArrayLike,
    penalty: float,
    *,
    start: ArrayLike | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the real Lasso by gradient projection with Barzilai and Borwein's step (GPSR-BB).

    It minimises ½‖y − Ax‖² + penalty·‖x‖₁. Splitting x = u − v with u, v ≥ 0 gives a quadratic
    program. Each iteration projects a step onto the orthant, and minimises exactly on the segment
    to that point, so the objective never rises. It costs two products with A or Aᴴ.

    Parameters
    ----------
    A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
        The linear map. It and y must be real: ``sparsa`` takes complex data.
    penalty : float
        The weight of ‖x‖₁, which must be positive.
    tol : float, optional
        Stops when the duality gap is at most this times the objective. The status is "stalled" if
        the projected step stops being a direction of descent first.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is ½‖y − Ax‖² + penalty·‖x‖₁.

    Notes
    -----
    The authors' first step is 1. Ours is measured along the projected gradient. There is no
    continuation and no de-biasing.

    References
    ----------
    Figueiredo, Nowak and Wright (2007), "Gradient projection for sparse reconstruction:
    application to compressed sensing and other inverse problems".
    """
    weight = l1_weight("gpsr", penalty)
    problem = Penalised(A, y, weight, start)
    if np.iscomplexobj(problem.misfit.y):
        raise check.InputError("gpsr splits x by sign, so A and y must be real: use sparsa")
    return problem.solve(partial(_gpsr_steps, problem, weight), tol, max_iterations, monitor)


def _gpsr_steps(problem: Penalised, weight: float, point: SmoothPoint) -> Iterator[SmoothPoint]:
    A, signs = problem.misfit.A, np.array([[1.0], [-1.0]])
    residual = problem.misfit.residual(point.x)
    alpha = flattest = 0.0
    while True:
        parts = np.maximum(signs * point.x, 0)  # u above v, with their common part removed
        slopes = weight + signs * point.gradient
        if not alpha:
            free = np.where((parts > 0) | (slopes < 0), slopes, 0)
            alpha = curvature(problem.misfit, free[0] - free[1])
            flattest = _FLATTEST * alpha
        move = np.maximum(-slopes / alpha, -parts)
        if (descent := -inner(slopes, move)) <= 0:
            yield point
            return
        direction = move[0] - move[1]
        image = A.forward(direction)
        rise = squared_norm(image)
        length = descent / max(rise, descent)
        residual = residual - length * image
        point = SmoothPoint(
            point.x + length * direction, squared_norm(residual) / 2, -A.adjoint(residual)
        )
        yield point
        alpha = max(rise / squared_norm(move), flattest)

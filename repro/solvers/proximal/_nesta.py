"""Nesterov's method on a smoothed ℓ1 norm."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers.proximal._forward_backward import SmoothPoint
from repro.solvers.proximal._regression import Penalised, l1_weight

_STAGE_RATIO = 4


def nesta(
    A: MapLike,
    y: ArrayLike,
    penalty: float,
    *,
    tol: float = 1e-6,
    max_iterations: int = 100_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the Lasso by the unconstrained form of NESTA, which smooths the ℓ1 norm.

    It minimises ½‖y − Ax‖² + penalty·‖x‖₁. Huber's function of width μ stands in for each |xᵢ|,
    and Nesterov's (2005) method minimises the smooth sum, starting afresh at each smaller μ. An
    iteration costs two products with A or Aᴴ.

    Parameters
    ----------
    penalty : float
        The weight of ‖x‖₁, which must be positive.
    tol : float, optional
        Stops when the duality gap of the Lasso itself is at most this times the objective. Each
        further digit costs about three times the iterations of the last.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), which in general has no exact zeros. The objective is the
        Lasso's, without smoothing.

    Notes
    -----
    The authors' code takes five stages to a μ that the user gives, and ends each when the
    objective levels off. Ours divides μ by four whenever the smoothing accounts for half of the
    duality gap. Their start Aᴴy is here divided by ‖A‖².

    References
    ----------
    Becker, Bobin and Candès (2011).
    """
    weight = l1_weight("nesta", penalty)
    problem = Penalised(A, y, weight)
    return problem.solve(partial(_stages, problem, weight), tol, max_iterations, monitor)


def _stages(problem: Penalised, weight: float, origin: SmoothPoint) -> Iterator[Iterate]:
    centre = problem.at(-origin.gradient / problem.misfit.lipschitz)
    mu = 0.9 * np.abs(centre.x).max()
    while True:
        mu /= _STAGE_RATIO
        for point in _smoothed_steps(problem, weight, mu, centre):
            yield (state := problem.report(point))
            if 2 * _bias(point, weight, mu) >= state.criterion * state.objective:
                break
        centre = point


def _smoothed_steps(
    problem: Penalised, weight: float, mu: float, point: SmoothPoint
) -> Iterator[SmoothPoint]:
    """Each point mixes a gradient step with z, a step from the start along all past gradients."""
    step = 1 / (problem.misfit.lipschitz + weight / mu)
    z = point.x
    for k in count():
        gradient = point.gradient + weight * point.x / np.maximum(np.abs(point.x), mu)
        z = z - step * (k + 1) / 2 * gradient
        share = 2 / (k + 3)
        point = problem.at(share * z + (1 - share) * (point.x - step * gradient))
        yield point


def _bias(point: SmoothPoint, weight: float, mu: float) -> float:
    """The Lasso's duality gap less that of the smoothed problem, at the same dual point."""
    rounded = np.minimum(np.abs(point.x), mu)
    dual = point.gradient / max(np.abs(point.gradient).max(), weight)
    return weight * (rounded.sum() - squared_norm(rounded) / (2 * mu) - mu * squared_norm(dual) / 2)

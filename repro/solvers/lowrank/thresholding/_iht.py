"""Hard thresholding with adaptive steps (Wei 2014, Algorithms 5, 16, 17 and 18).

All take any map, and the ``stop`` and ``slowest_rate`` of ``svp``. ``start="threshold"`` begins at
the projection of A*(y). ``"zero"`` begins at its best multiple, which is NIHT's step from zero, and
suits a map of any scale. Wei's experiments are ``start="threshold"`` and ``stop="residual"``.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import Monitor, Result, drive, exact_step, quotient, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Start, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._stopping import judged

Subspace = Literal["columns", "rows", "both"]


def matrix_niht(
    observed: Observed,
    rank: int,
    *,
    subspace: Subspace = "columns",
    start: Start = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Normalised IHT (Tanner and Wei 2013): ``svp`` with a step that is exact within a subspace.

    That is the span of X's columns, of its rows, or of both: Wei's (2.4) to (2.6). The first suits
    a wide matrix, and the second a tall one. Nothing keeps the residual from rising.

    >>> matrix_niht([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    check.choice("subspace", subspace, ("columns", "rows", "both"))
    points = _normalised(RankProblem(observed, rank), start, subspace)
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


def matrix_fiht(
    observed: Observed,
    rank: int,
    *,
    start: Start = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Fast IHT (Wei 2014, Algorithm 18): exact momentum, then NIHT's step from where that leads."""
    points = _extrapolated(RankProblem(observed, rank), start)
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


def matrix_cgiht(
    observed: Observed,
    rank: int,
    *,
    variant: Literal["plain", "projected"] = "plain",
    theta: float | None = None,
    start: Start = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Conjugate gradient IHT (Blanchard, Tanner and Wei 2015; Wei 2014, Algorithms 16 and 17).

    ``"plain"`` makes each direction conjugate to the last one within X's column space.
    ``"projected"`` runs conjugate gradients in that space, with no SVD, and takes a step of NIHT
    when the gradient is further from its direction than ``theta`` times the gradient's part in the
    space. The default is Wei's: 3 for up to half of the entries, 10 for more, 5 for any other map.
    """
    problem = RankProblem(observed, rank)
    if check.choice("variant", variant, ("plain", "projected")) == "projected":
        theta = _usual_theta(problem) if theta is None else check.positive("theta", theta)
        points = _projected(problem, start, theta)
    elif theta is None:
        points = _conjugate(problem, start)
    else:
        raise check.InputError("theta belongs to variant='projected'")
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


# Below, X's left factor U is orthonormal. The part UUᵀR of a matrix R is then LowRank(U, RᵀU), and
# inner products of such parts are those of their right factors.


def _normalised(problem: RankProblem, start: Start, subspace: Subspace) -> Iterator[RankPoint]:
    point = _first(problem, start)
    while True:
        U, R = point.X.left, point.descent
        if subspace == "columns":
            step = _step_within(problem, U, R.T @ U)
        else:
            V = np.linalg.qr(point.X.right)[0]
            slope = R @ V if subspace == "rows" else U @ (U.T @ (R @ V))
            step = exact_step(slope, slope, problem.A.measure(LowRank(slope, V)))
        yield (point := point.thresholded(step, R))


def _extrapolated(problem: RankProblem, start: Start) -> Iterator[RankPoint]:
    point = ahead = _first(problem, start)
    while True:
        V, R = ahead.X, ahead.descent
        # Factors that are wider than the matrix span more than its columns do.
        basis = np.linalg.qr(V.left if V.rank <= V.shape[1] else V.to_dense())[0]
        step = _step_within(problem, basis, R.T @ basis)
        last, point = point, ahead.thresholded(step, R, near=point.X.left)
        yield point

        image = last.residual - point.residual  # of the move just made
        tau = exact_step(point.residual, image, image)
        ahead = RankPoint(
            problem, (1 + tau) * point.X + -tau * last.X, point.residual - tau * image
        )


def _conjugate(problem: RankProblem, start: Start) -> Iterator[RankPoint]:
    A, point = problem.A, _first(problem, start)
    P, weights = None, np.zeros_like(problem.y)  # the direction P is A*(weights)
    while True:
        U, R = point.X.left, point.descent
        direction = slope = R.T @ U
        image, beta = A.measure(LowRank(U, slope)), 0.0
        if P is not None:
            old = P.T @ U
            old_image = A.measure(LowRank(U, old))
            beta = -exact_step(image, old_image, old_image)
            direction, image = slope + beta * old, image + beta * old_image
        weights = point.residual + beta * weights
        # Where A* gives an array, it has cost a product; elsewhere it is free, and has no sum.
        P = np.asarray(R) + beta * P if isinstance(P, np.ndarray) else A.spread(weights)
        yield (point := point.thresholded(exact_step(slope, direction, image), P))


def _projected(problem: RankProblem, start: Start, theta: float) -> Iterator[RankPoint]:
    point = _first(problem, start)
    while True:
        U = point.X.left
        direction = slope = point.descent.T @ U
        inside = squared_norm(slope)
        while _steepness(point) - inside + squared_norm(slope - direction) <= theta**2 * inside:
            image = problem.A.measure(LowRank(U, direction))
            step = quotient(inside, squared_norm(image))
            X = LowRank(U, point.X.right + step * direction)
            yield (point := RankPoint(problem, X, point.residual - step * image))

            slope = point.descent.T @ U
            before, inside = inside, squared_norm(slope)
            direction = slope + quotient(inside, before) * direction
        yield (point := point.thresholded(_step_within(problem, U, slope), point.descent))


def _first(problem: RankProblem, start: Start) -> RankPoint:
    from_zero = check.choice("start", start, ("zero", "threshold")) == "zero"
    point = problem.spectral()
    if not from_zero:
        return point
    image = problem.A.measure(point.X)
    step = exact_step(problem.y, image, image)
    return RankPoint(problem, step * point.X, problem.y - step * image)


def _step_within(problem: RankProblem, U: Array, slope: Array) -> float:
    """The exact step along U·slopeᵀ, the part of the steepest descent in the span of U."""
    return exact_step(slope, slope, problem.A.measure(LowRank(U, slope)))


def _steepness(point: RankPoint) -> float:
    """‖A*(y − A(X))‖²."""
    A = point.problem.A
    if isinstance(A, EntrySampling):
        return squared_norm(point.residual)
    formed = isinstance(point.descent, np.ndarray)
    return squared_norm(np.asarray(point.descent) if formed else A.adjoint(point.residual))


def _usual_theta(problem: RankProblem) -> float:
    if not isinstance(problem.A, EntrySampling):
        return 5
    seen, entries = problem.A.shape
    return 3 if 2 * seen <= entries else 10

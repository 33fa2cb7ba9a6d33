"""Hard thresholding in rank with adaptive steps (Wei 2014, Algorithms 5, 16, 17 and 18)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import Monitor, Result, exact_step, quotient, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Start, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._starts import checked_start
from repro.solvers.lowrank._stopping import drive_at_rank, judged


def matrix_niht(
    observed: Observed,
    rank: int,
    *,
    subspace: Literal["columns", "rows", "both"] = "columns",
    start: Start | LowRank | ArrayLike = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by normalised iterative hard thresholding (NIHT).

    It is ``svp`` with the step size that would be exact if the gradient were restricted to a
    subspace of the present X. Nothing keeps the residual from rising.

    Parameters
    ----------
    subspace : {"columns", "rows", "both"}, optional
        Whether the gradient is projected on X's column space, on its row space, or on one and then
        the other: Wei's (2.4), (2.5) and (2.6). The first suits a wide matrix, and the second a
        tall one.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 5.

    Tanner and Wei, "Normalized iterative hard thresholding for matrix completion", 2013.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import matrix_niht
    >>> matrix_niht([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    check.choice("subspace", subspace, ("columns", "rows", "both"))
    problem = RankProblem(observed, rank)
    first = checked_start(problem, start, get_args(Start))
    points = _normalised(problem, first, subspace)
    iterates = judged(points, stop, slowest_rate, first)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def matrix_fiht(
    observed: Observed,
    rank: int,
    *,
    start: Start | LowRank | ArrayLike = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by fast iterative hard thresholding (FIHT).

    Each iteration extrapolates along the last move, by the amount that minimises the residual, and
    takes the step of ``matrix_niht`` from there.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 18.
    """
    problem = RankProblem(observed, rank)
    first = checked_start(problem, start, get_args(Start))
    points = _extrapolated(problem, first)
    iterates = judged(points, stop, slowest_rate, first)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def matrix_cgiht(
    observed: Observed,
    rank: int,
    *,
    variant: Literal["plain", "projected"] = "plain",
    theta: float | None = None,
    start: Start | LowRank | ArrayLike = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by conjugate gradient iterative hard thresholding (CGIHT).

    It is ``matrix_niht`` with directions that are conjugate within the column space of X.

    Parameters
    ----------
    variant : {"plain", "projected"}, optional
        ``"plain"`` makes each direction conjugate to the last one, and projects after every step.
        ``"projected"`` runs conjugate gradients in a fixed column space, with no SVD, and restarts
        them by a step of NIHT.
    theta : float, optional
        For ``"projected"`` only, and positive. A restart comes when the distance between the
        negative gradient and the search direction exceeds ``theta`` times the norm of the
        gradient's part in the column space. The default is Wei's: 3 if at most half of the entries
        are observed, 10 if more are, and 5 for any other map.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithms 16 (plain) and 17 (projected).

    Blanchard, Tanner and Wei, "CGIHT: Conjugate gradient iterative hard thresholding for compressed
    sensing and matrix completion", 2015.
    """
    problem = RankProblem(observed, rank)
    first = checked_start(problem, start, get_args(Start))
    if check.choice("variant", variant, ("plain", "projected")) == "projected":
        theta = _usual_theta(problem) if theta is None else check.positive("theta", theta)
        points = _projected(problem, first, theta)
    elif theta is None:
        points = _conjugate(problem, first)
    else:
        raise check.InputError("theta belongs to variant='projected'")
    iterates = judged(points, stop, slowest_rate, first)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


# Below, X's left factor U is orthonormal. The part UUᵀR of a matrix R is then LowRank(U, RᵀU), and
# inner products of such parts are those of their right factors.


def _normalised(problem: RankProblem, start: str | RankPoint, subspace: str) -> Iterator[RankPoint]:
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


def _extrapolated(problem: RankProblem, start: str | RankPoint) -> Iterator[RankPoint]:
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


def _conjugate(problem: RankProblem, start: str | RankPoint) -> Iterator[RankPoint]:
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


def _projected(problem: RankProblem, start: str | RankPoint, theta: float) -> Iterator[RankPoint]:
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


def _first(problem: RankProblem, start: str | RankPoint) -> RankPoint:
    if isinstance(start, RankPoint):
        return start
    point = problem.spectral()
    if start == "threshold":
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

"""Pursuits: widen the support, fit by least squares, and select."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro._checks import Array
from repro.operators._conditioning import written_out_if_badly_scaled
from repro.operators._linear_map import MapLike
from repro.operators._scaled import UnitColumns
from repro.projections._ball_shapes import Ball, L1Ball
from repro.projections._models import SparsityModel
from repro.solvers._driver import Iterate, Monitor, Result
from repro.solvers._objectives import LeastSquares
from repro.solvers._stopping import Stop
from repro.solvers.regression._subproblem import Subproblem
from repro.solvers.sparse._fits import Fit, least_squares, minimiser
from repro.solvers.sparse._loop import PATIENCE_WITH_FITS, thresholding
from repro.solvers.sparse._point import SparsePoint, SparseProblem
from repro.solvers.sparse._stages import admit_one, merge, merge_twice, threshold, widen
from repro.solvers.sparse._verdict import drive_greedy

_SLACK = 1e-6  # of a radius, for the rounding of a fit


def clash(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    radius: float,
    *,
    tol: float = 1e-5,
    max_iterations: int = 100,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution within an ℓ1 ball, by CLASH.

    The problem is min ½‖y − Ax‖² with ‖x‖₁ ≤ radius and at most k non-zeros, or a support in a
    model. From zero, an iteration adds to the support the k other indices where the gradient is
    largest, fits within the ball, keeps the k largest entries, and fits again. Both fits are
    solved to full accuracy.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Parameters
    ----------
    radius : float
        The bound on ‖x‖₁, at least 0. With ``math.inf`` the method is Subspace Pursuit.
    tol : float, optional
        Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this. The status is
        "stalled" if the iterates cycle.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    See Also
    --------
    normed_pursuit : The same iteration within the ball of another norm.
    recover_sparse : A method that needs no radius.

    References
    ----------
    Kyrillidis (2014), Algorithm 7.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import clash
    >>> rng = np.random.default_rng(0)
    >>> A, x = rng.standard_normal((30, 80)), np.r_[1.0, -2.0, 3.0, np.zeros(77)]
    >>> np.allclose(clash(A, A @ x, k=3, radius=6).x, x)
    True
    """
    problem = LeastSquares(A, y)
    radius = check.number("radius", radius, 0, infinite=True)

    def fit(part: Subproblem, start: Array) -> Array:
        return part.in_ball(radius, start) if radius < math.inf else part.unconstrained(start)

    sparse = SparseProblem(problem.A, problem.y, k)
    is_inside = partial(lies_in, L1Ball(), radius)
    return drive_greedy(sparse, pursuit(sparse, fit), tol, max_iterations, monitor, is_inside)


def lies_in(ball: Ball, radius: float, x: Array) -> bool:
    return ball.norm(x) <= (1 + _SLACK) * radius


def pursuit(problem: SparseProblem, solve: Fit) -> Iterator[Iterate]:
    """The iteration of CLASH and of Normed Pursuits, for a solver of their constrained fit."""
    fit = minimiser(problem, solve)
    return thresholding(problem.origin(), [widen, fit, threshold, fit])


@portable
def subspace_pursuit(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    fit_steps: int | None = None,
    stop: Stop = "change",
    tol: float = 1e-5,
    max_iterations: int = 100,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by Subspace Pursuit (SP).

    From zero, an iteration adds to the support the k other indices where the gradient is largest,
    minimises ‖y − Ax‖ there, keeps the k largest entries, and fits again. The original method halts
    at the first rise of the residual. This one goes on, because a few more iterations solve some of
    those problems.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 14.

    Dai and Milenkovic, "Subspace pursuit for compressive sensing signal reconstruction", 2009.
    """
    problem = SparseProblem(A, y, k)
    fit = least_squares(problem, tol, fit_steps)
    stages = [widen, fit, threshold, fit]
    iterates = thresholding(problem.origin(), stages, stop, PATIENCE_WITH_FITS)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def cosamp(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    fit_steps: int | None = None,
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 300,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by Compressive Sampling Matching Pursuit (CoSaMP).

    From zero, an iteration adds the indices of the 2k largest entries of the gradient to the
    support, minimises ‖y − Ax‖ there, and keeps the k largest entries.

    With a model, the 2k indices are the best support of its ``doubled`` model, as in the
    Tree-CoSaMP of Baraniuk et al. If it has none, they are its own best support, together with the
    best support among the remaining entries.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 13.

    Needell and Tropp, "CoSaMP: Iterative signal recovery from incomplete and inaccurate samples",
    2009.

    Baraniuk, Cevher, Duarte and Hegde, "Model-based compressive sensing", 2010.
    """
    problem = SparseProblem(A, y, k)
    doubled = problem.model.doubled()

    def merge_doubled(point: SparsePoint) -> SparsePoint:
        return point.widened(doubled.mask(point.correlation)) if doubled else merge_twice(point)

    stages = [merge_doubled, least_squares(problem, tol, fit_steps), threshold]
    iterates = thresholding(problem.origin(), stages, stop, PATIENCE_WITH_FITS)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def csmpsp(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    fit_steps: int | None = None,
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 300,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by CSMPSP, a hybrid of CoSaMP and Subspace Pursuit.

    From zero, an iteration adds the indices of the k largest entries of the gradient to the
    support, minimises ‖y − Ax‖ there, and keeps the k largest entries, with no second fit.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 15.

    Blanchard and Tanner, "Performance comparisons of greedy algorithms for compressed sensing",
    2014.
    """
    problem = SparseProblem(A, y, k)
    stages = [merge, least_squares(problem, tol, fit_steps), threshold]
    iterates = thresholding(problem.origin(), stages, stop, PATIENCE_WITH_FITS)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def omp(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int | None = None,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by orthogonal matching pursuit (OMP).

    From zero, an iteration adds to the support the column that makes the least angle with the
    residual, and minimises ‖y − Ax‖ there. No index is ever dropped. With a model, the index comes
    from the best admissible support that contains the present one. The method works on columns
    scaled to unit norm, so their lengths do not matter.

    Parameters
    ----------
    stop : {"change", "residual"}, optional
        The quantity that is compared with ``tol``: the relative change of x, or the relative
        residual. If k indices leave too large a residual, as with noise, the latter rule ends in
        "max_iterations" under the default limit, and in "stalled" under a higher one.
    max_iterations : int, optional
        The limit on iterations. None means k + 1: one iteration per index, and one more to show
        that x is at rest.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Pati, Rezaiifar and Krishnaprasad (1993).
    """
    given = SparseProblem(A, y, k)
    unit = UnitColumns(written_out_if_badly_scaled(given.A))
    problem, steps = SparseProblem(unit, given.y, k), given.model.k + 1
    stages = [admit_one, least_squares(problem, tol)]
    iterates = (
        iterate._replace(x=unit.scales * iterate.x)
        for iterate in thresholding(problem.origin(), stages, stop, steps)
    )
    max_iterations = steps if max_iterations is None else max_iterations
    return drive_greedy(given, iterates, tol, max_iterations, monitor, scale_free=True)

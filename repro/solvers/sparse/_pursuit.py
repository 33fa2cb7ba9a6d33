"""Pursuits: widen the support, fit, and select. ``stop`` is that of ``niht``.

Fits are exact, unless ``fit_steps`` caps them at that many conjugate-gradient steps.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers._objectives import LeastSquares
from repro.solvers._stopping import Stop
from repro.solvers.regression._subproblem import Subproblem
from repro.solvers.sparse._fits import Fit, least_squares, minimiser
from repro.solvers.sparse._loop import PATIENCE_WITH_FITS, thresholding
from repro.solvers.sparse._point import SparsePoint, SparseProblem
from repro.solvers.sparse._stages import admit_one, merge, merge_twice, threshold, widen


def clash(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    radius: float,
    *,
    tol: float = 1e-5,
    max_iterations: int = 100,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min ½‖y − Ax‖² with ‖x‖₁ ≤ radius and k non-zeros, or a support in a model: CLASH
    (Kyrillidis 2014, Algorithm 7).

    Both fits of an iteration are solved exactly. It stops when the relative change of x is at most
    ``tol``, or as ``stalled`` when a support recurs, since it would then cycle for ever.

    >>> import numpy as np
    >>> rng = np.random.default_rng(0)
    >>> A, x = rng.standard_normal((30, 80)), np.r_[1.0, -2.0, 3.0, np.zeros(77)]
    >>> np.allclose(clash(A, A @ x, k=3, radius=6).x, x)
    True
    """
    problem = LeastSquares(A, y)
    radius = check.number("radius", radius, 0, infinite=True)

    def fit(part: Subproblem, start: Array) -> Array:
        return part.in_ball(radius, start) if radius < math.inf else part.unconstrained(start)

    return drive(pursuit(problem, k, fit), tol, max_iterations, monitor)


def pursuit(problem: LeastSquares, k: int | SparsityModel, solve: Fit) -> Iterator[Iterate]:
    """The iteration of CLASH and of Normed Pursuits, for a solver of their constrained fit."""
    sparse = SparseProblem(problem.A, problem.y, k)
    fit = minimiser(sparse, solve)
    return thresholding(sparse.origin(), [widen, fit, threshold, fit])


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
) -> Result:
    """Subspace Pursuit (Dai and Milenkovic 2009): add k indices, fit, keep k, and fit again.

    The original halts at the first rise of the residual, which gives up on problems that a few
    more iterations solve.
    """
    problem = SparseProblem(A, y, k)
    fit = least_squares(problem, tol, fit_steps)
    stages = [widen, fit, threshold, fit]
    iterates = thresholding(problem.origin(), stages, stop, PATIENCE_WITH_FITS)
    return drive(iterates, tol, max_iterations, monitor)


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
) -> Result:
    """CoSaMP (Needell and Tropp 2009): add 2k indices, fit, and keep k entries.

    With a model, the 2k are the best support of its ``doubled`` model, as in the Tree-CoSaMP of
    Baraniuk et al. (2010); or else its own best support, and the best of what that leaves.
    """
    problem = SparseProblem(A, y, k)
    doubled = problem.model.doubled()

    def merge_doubled(point: SparsePoint) -> SparsePoint:
        return point.widened(doubled.mask(point.correlation)) if doubled else merge_twice(point)

    stages = [merge_doubled, least_squares(problem, tol, fit_steps), threshold]
    iterates = thresholding(problem.origin(), stages, stop, PATIENCE_WITH_FITS)
    return drive(iterates, tol, max_iterations, monitor)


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
) -> Result:
    """The hybrid of CoSaMP and SP (Wei 2014, Algorithm 15): add k indices, fit, and keep k."""
    problem = SparseProblem(A, y, k)
    stages = [merge, least_squares(problem, tol, fit_steps), threshold]
    iterates = thresholding(problem.origin(), stages, stop, PATIENCE_WITH_FITS)
    return drive(iterates, tol, max_iterations, monitor)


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
) -> Result:
    """Orthogonal matching pursuit (Pati, Rezaiifar and Krishnaprasad 1993): add one index, and fit.

    One iteration after the last index shows that x is at rest, so the default cap is k + 1.
    """
    problem = SparseProblem(A, y, k)
    steps = problem.model.k + 1
    iterates = thresholding(problem.origin(), [admit_one, least_squares(problem, tol)], stop, steps)
    return drive(iterates, tol, steps if max_iterations is None else max_iterations, monitor)

"""The status of a published greedy method, which can rest far from a solution on a bad scale."""

import math
import warnings
from collections.abc import Callable, Iterator

import numpy as np

from repro._backend import HOST
from repro._checks import Array
from repro.operators._conditioning import column_spread, has_unknown_scales, is_badly_scaled
from repro.solvers._driver import (
    Iterate,
    Monitor,
    Result,
    drive,
    is_far,
    rejudged,
    relative_change,
)
from repro.solvers.sparse._point import SparseProblem
from repro.solvers.sparse._recover import recover_sparse

_EXACT_FIT = 3e-8  # a relative residual that leaves nothing to doubt
_VERY_UNEQUAL = 100  # a ratio of column lengths that deserves a warning even without a better point
_SEARCH_ITERATIONS = 100
_BETTER = 0.9  # another point must leave at most this share of the misfit


def drive_greedy(
    problem: SparseProblem,
    iterates: Iterator[Iterate],
    tol: float,
    max_iterations: int,
    monitor: Monitor | None,
    is_feasible: Callable[[Array], bool] = lambda x: True,
    *,
    scale_free: bool = False,
) -> Result[Array]:
    """``drive``. A rest on a badly scaled A is "stalled" if a short search finds a better point."""
    result = drive(iterates, tol, max_iterations, monitor, precision=problem.precision)
    A, misfit = problem.A, result.history["objective"][-1]
    fits = math.sqrt(2 * misfit) <= max(_EXACT_FIT, 3 * A.precision) * math.sqrt(problem.energy)
    if fits or not tol or not has_unknown_scales(A):
        return result
    distance = 0.0
    if result.converged and A.device == HOST and is_badly_scaled(A):
        rival = recover_sparse(A, problem.y, problem.model, max_iterations=_SEARCH_ITERATIONS)
        if rival.history["objective"][-1] < _BETTER * misfit and is_feasible(rival.x):
            scales = (np.ones(problem.size), A.column_norms)
            distance = max(relative_change(each * rival.x, each * result.x) for each in scales)
    refuted = is_far(distance, tol)
    if refuted or (not scale_free and column_spread(A) > _VERY_UNEQUAL):
        warnings.warn(
            "A is badly scaled for this method, which assumes nearly orthogonal columns of about "
            "unit norm, so x may be far from a solution. Use recover_sparse instead.",
            stacklevel=3,
        )
    return rejudged(result, distance, tol) if refuted else result

"""The checked input that every form of the Lasso takes."""

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._conditioning import written_out_if_badly_scaled
from repro.operators._linear_map import MapLike
from repro.solvers._objectives import LeastSquares


def least_squares(A: MapLike, y: ArrayLike) -> LeastSquares:
    problem = LeastSquares(A, y)
    matrix = written_out_if_badly_scaled(problem.A)
    return problem if matrix is problem.A else LeastSquares(matrix, problem.y)


def first_guess(problem: LeastSquares, start: ArrayLike | None) -> Array:
    """A copy of ``start`` in the data's type, or zero."""
    if start is None:
        return problem.zeros()
    real = not np.iscomplexobj(problem.y)
    guess = check.vector("start", start, problem.size, real=real, along=problem.labels)
    return problem.zeros() + guess


def is_too_full(problem: LeastSquares, x: Array) -> bool:
    """Whether x has more non-zeros than a solution needs, which would swell a working set."""
    return problem.A.has_columns and np.count_nonzero(x) > 2 * problem.y.size

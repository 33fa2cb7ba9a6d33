"""The answer w = 0, which is optimal when the classes overlap, and ranks nothing."""

from __future__ import annotations

import warnings
from dataclasses import replace

import numpy as np

from repro._checks import Array
from repro.solvers._driver import Result
from repro.solvers.ranking._problem import TopRanking

_ROUNDING = 1e-13  # of a difference of two means, over the mean magnitude


class ZeroScoreWarning(UserWarning):
    """A ranking solver has converged to weights that are no better than w = 0.

    Zero is the optimum whenever the positives' mean lies in the convex hull of the negatives. It is
    also within the tolerance of the optimum if the ridge is huge beside the squares of the
    features. In both cases the direction of the weights is an accident of the method.
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)


def marked(
    result: Result[Array], problem: TopRanking, tol: float, value: float | None = None
) -> Result[Array]:
    """Warns if w is no better than zero. ``value`` is (3.11), if the history has another."""
    value = result.history["objective"][-1] if value is None else value
    if not result.converged or value < 1 - tol:
        return result
    warnings.warn(
        "the weights are no better than w = 0, so their direction means little: the classes "
        "overlap, or the ridge is far too large for the scale of the features",
        ZeroScoreWarning,
        stacklevel=3,
    )
    return replace(result, x=np.zeros_like(result.x)) if _same_means(problem) else result


def _same_means(problem: TopRanking) -> bool:
    """Every method then moves w by rounding errors alone, or away from zero and back."""
    shares = problem.shares()
    difference = problem.Z.adjoint(shares)  # the negatives' rows have the opposite sign
    return bool(np.all(np.abs(difference) <= _ROUNDING * (shares @ abs(problem.Z.entries))))

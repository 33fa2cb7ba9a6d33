"""The Lasso's duality gap at a dual point that rounding does not spoil.

The usual dual point is the residual, shrunk until no correlation exceeds the weight. Beside a long
column or a small weight, the rounding of x alone makes that gap large at the exact answer.
"""

import math

import numpy as np

from repro._backend import inner
from repro._checks import Array
from repro.solvers._driver import squared_norm
from repro.solvers._objectives import LeastSquares

_MOST_ENTRIES = 2**22  # of the columns that are written out
_REFINEMENTS = 3


def refined_gap(misfit: LeastSquares, weight: float, x: Array) -> float:
    """The gap over the objective, for the residual corrected to be optimal on the support."""
    A, (support,) = misfit.A, x.nonzero()
    if not 0 < support.size <= min(A.shape[0], _MOST_ENTRIES // A.shape[0]):
        return math.inf
    columns = A[:, support]
    lengths = np.linalg.norm(columns, axis=0)
    if not lengths.all():
        return math.inf
    inverse = np.linalg.pinv(columns.conj().T / lengths[:, None])
    dual = residual = misfit.residual(x)
    slopes = weight * x[support] / np.abs(x[support])
    for _ in range(_REFINEMENTS):
        dual = dual + inverse @ ((slopes - columns.conj().T @ dual) / lengths)

    correlation = A.adjoint(dual)
    rounding = 2 * A.precision * lengths * np.linalg.norm(dual)  # of that product itself
    exact = np.abs(correlation[support] - slopes) <= rounding
    correlation[support[exact]] = slopes[exact]
    scale, cost = weight / max(np.abs(correlation).max(), weight), weight * np.abs(x).sum()
    gap = squared_norm(residual - scale * dual) / 2 + cost - scale * inner(x, correlation)
    return max(float(gap), 0) / (squared_norm(residual) / 2 + cost)

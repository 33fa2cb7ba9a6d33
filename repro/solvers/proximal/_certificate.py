"""The Lasso's duality gap at a dual point that rounding does not spoil.

The usual dual point is the residual, shrunk until no correlation exceeds the weight. Beside a long
column or a small weight, the rounding of x alone makes that gap large at the exact answer.
"""

import math

import numpy as np

from repro._backend import inner
from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap
from repro.solvers._driver import squared_norm
from repro.solvers._objectives import LeastSquares

_CHANGES_OF_FACE = 100
_MOST_ENTRIES, _MOST_POLISHED = 2**22, 2**16  # of the columns that are written out
_REFINEMENTS = 3


def refined_gap(misfit: LeastSquares, weight: float, x: Array) -> float:
    """The gap over the objective, for the residual corrected to be optimal on the support."""
    (support,) = x.nonzero()
    slopes, residual = weight * x[support] / np.abs(x[support]), misfit.residual(x)
    if (face := _on_face(misfit.A, support, slopes, residual, _MOST_ENTRIES)) is None:
        return math.inf
    dual, correlation, _ = face
    scale, cost = weight / max(np.abs(correlation).max(), weight), weight * np.abs(x).sum()
    gap = squared_norm(residual - scale * dual) / 2 + cost - scale * inner(x, correlation)
    return max(float(gap), 0) / (squared_norm(residual) / 2 + cost)


def polished(misfit: LeastSquares, weight: float, x: Array) -> Array:
    """A real x after some active-set steps on the columns, which a Gram matrix is too rough for."""
    x, signs = x.copy(), np.sign(x)
    for _ in range(_CHANGES_OF_FACE):
        (support,) = signs.nonzero()
        slopes, residual = weight * signs[support], misfit.residual(x)
        if (face := _on_face(misfit.A, support, slopes, residual, _MOST_POLISHED)) is None:
            break
        _, correlation, move = face
        (leaving,) = (slopes * (x[support] + move) < 0).nonzero()
        if leaving.size:
            reach = -x[support[leaving]] / move[leaving]
            x[support] += reach.min() * move
            first = support[leaving[reach.argmin()]]
            x[first] = signs[first] = 0
            continue
        x[support] += move
        pull = np.where(signs == 0, np.abs(correlation), 0)
        if pull.max() <= weight:
            break
        signs[pull.argmax()] = np.sign(correlation[pull.argmax()])
    return x


def _on_face(
    A: LinearMap, support: Indices, slopes: Array, residual: Array, most_entries: int
) -> tuple[Array, Array, Array] | None:
    """The residual that has these correlations on the support, Aᴴ of it, and the move to it."""
    if not 0 < support.size <= min(A.shape[0], most_entries // A.shape[0]):
        return None
    columns = A[:, support]
    lengths = np.linalg.norm(columns, axis=0)
    if not lengths.all():
        return None
    inverse, dual = np.linalg.pinv(columns.conj().T / lengths[:, None]), residual
    for _ in range(_REFINEMENTS):
        dual = dual + inverse @ ((slopes - columns.conj().T @ dual) / lengths)

    correlation = A.adjoint(dual)
    rounding = 2 * A.precision * lengths * np.linalg.norm(dual)  # of that product itself
    exact = np.abs(correlation[support] - slopes) <= rounding
    correlation[support[exact]] = slopes[exact]
    return dual, correlation, inverse.conj().T @ (residual - dual) / lengths

"""Mixed norms of a matrix's rows. Each is the other's dual."""

from __future__ import annotations

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.projections._convex import onto_l1_ball
from repro.projections._norms import Norm


class RowSumNorm(Norm):
    """The penalty weight·‖X‖₂,₁, the sum of the Euclidean lengths of a matrix's rows.

    Its prox shortens every row by the same amount, and sets the short rows to zero. X must be a
    two-dimensional array. The dual norm is that of ``RowMaxNorm``.
    """

    def norm(self, x: Array) -> float:
        return float(_lengths(x).sum())

    def dual_norm(self, z: Array) -> float:
        return float(_lengths(z).max())

    def shrink(self, y: Array, threshold: float) -> Array:
        return y * (1 - threshold / np.maximum(_lengths(y), threshold))[:, None]


class RowMaxNorm(Norm):
    """The penalty weight·‖X‖₂,∞, the Euclidean length of a matrix's longest row.

    Its prox shortens the longest rows to one common length. X must be a two-dimensional array. The
    dual norm is that of ``RowSumNorm``.

    References
    ----------
    Kadkhodaie (2017), Algorithm 9, with an exact projection in place of its bisection.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import RowMaxNorm
    >>> RowMaxNorm(3).prox(np.array([[3.0, 4.0], [0.0, 1.0]]), step=1)
    array([[1.2, 1.6],
           [0. , 1. ]])
    """

    def norm(self, x: Array) -> float:
        return float(_lengths(x).max())

    def dual_norm(self, z: Array) -> float:
        return float(_lengths(z).sum())

    def shrink(self, y: Array, threshold: float) -> Array:
        lengths = _lengths(y)
        return y * (1 - onto_l1_ball(lengths, threshold) / np.where(lengths, lengths, 1))[:, None]


def _lengths(x: Array) -> Array:
    if np.ndim(x) != 2:
        raise check.InputError(
            f"a norm of rows needs a matrix, not an array of shape {np.shape(x)}"
        )
    return np.linalg.norm(x, axis=1)

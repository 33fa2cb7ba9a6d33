"""Permuted, subsampled noiselets (Coifman, Geshwind and Meyer 2001)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.operators._matrix_map import MatrixMap, checked_shape


class Noiselets(MatrixMap):
    """Chosen rows of the real noiselet transform of a matrix's permuted entries.

    The complex transform has N₁ = 1, and rows 2k and 2k + 1 of N₂ₙ are the Kronecker products of
    ½(1 − i, 1 + i) and of ½(1 + i, 1 − i) with row k of Nₙ. The real transform, Re N + Im N, is
    orthogonal too, so the map's rows are orthonormal. A product costs one Walsh-Hadamard transform.

    Parameters
    ----------
    shape : (int, int)
        The matrix's shape (p, n). Both sides must be powers of two.
    rows : array_like of shape (m,)
        The rows of the transform to keep: distinct indices from 0 to pn − 1.
    permutation : array_like of shape (pn,)
        Each index from 0 to pn − 1 once. The transform acts on ``X.ravel()[permutation]``.

    See Also
    --------
    repro.problems.random_noiselets : Draws the rows and the permutation.

    Notes
    -----
    When pn is an odd power of two, half of each row is zero. The transform in the MATLAB package of
    Matrix ALPS differs there: all its entries have the same magnitude.

    References
    ----------
    Coifman, Geshwind and Meyer (2001). Kyrillidis (2014), section 4.6.3.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import Noiselets
    >>> Noiselets((2, 2), rows=[0, 1], permutation=range(4)).adjoint(np.array([2.0, 0.0])).round(9)
    array([-1.,  1.,  1.,  1.])
    """

    def __init__(self, shape: tuple[int, int], rows: ArrayLike, permutation: ArrayLike) -> None:
        size = noiselet_size(shape)
        rows, order = (
            check.whole_numbers("rows", rows),
            check.whole_numbers("permutation", permutation),
        )
        if rows.max() >= size or np.bincount(rows).max() > 1:
            raise check.InputError(f"rows must be distinct, and below {size}")
        if order.size != size or order.max() >= size or np.bincount(order).max() > 1:
            raise check.InputError(f"permutation must hold each number below {size} once")
        super().__init__(rows.size, shape)
        self.rows, self.permutation, self.squared_norm = rows, order, 1.0

        # With |j| the count of j's set bits, and k a row's bits reversed, N is Hadamard's entry
        # (k, j) times i^(|k| + |j| − levels/2). Its real form therefore signs the input by
        # ⌊|j|/2⌋, and rotates each output k against its complement.
        levels = size.bit_length() - 1
        ones, reversal = _bit_tables(levels)
        angles = np.pi / 4 * (2 * ones[rows] - levels)
        self._signs = 1 - (ones & 2)
        self._places, self._mirrors = reversal[rows], size - 1 - reversal[rows]
        self._cosines, self._sines = np.array([np.cos(angles), np.sin(angles)]) / math.sqrt(size)

    def forward(self, x: Array) -> Array:
        spectrum = x.reshape(self.shape[1])[self.permutation].astype(
            np.result_type(x, float), copy=False
        )
        spectrum *= self._signs
        _hadamard(spectrum)
        return self._cosines * spectrum[self._places] + self._sines * spectrum[self._mirrors]

    def adjoint(self, y: Array) -> Array:
        spectrum = np.zeros(self.shape[1], np.result_type(y, float))
        spectrum[self._places] = self._cosines * y
        spectrum[self._mirrors] += self._sines * y
        _hadamard(spectrum)
        spectrum *= self._signs
        x = np.empty_like(spectrum)
        x[self.permutation] = spectrum
        return x


def noiselet_size(shape: tuple[int, int]) -> int:
    p, n = checked_shape(shape)
    if (p * n).bit_count() > 1:
        raise check.InputError(f"noiselets need sides that are powers of two, not {p} × {n}")
    return p * n


def _bit_tables(levels: int) -> tuple[Array, Indices]:
    """For each number of this many bits: how many are set, and the number with them reversed."""
    ones, reversal = np.zeros(1, np.int8), np.zeros(1, np.intp)
    for _ in range(levels):
        ones, reversal = np.r_[ones, ones + 1], np.r_[2 * reversal, 2 * reversal + 1]
    return ones, reversal


@compiled
def _hadamard(x: Array) -> None:
    """In place and unscaled, two levels to a pass over the memory."""
    h = 1
    while 4 * h <= len(x):
        for start in range(0, len(x), 4 * h):
            for offset in range(start, start + h):
                # Unsigned, they spare the loop a test for negative indices.
                i, j = np.uint64(offset), np.uint64(offset + h)
                k, q = np.uint64(offset + 2 * h), np.uint64(offset + 3 * h)
                a, b, c, d = x[i] + x[j], x[i] - x[j], x[k] + x[q], x[k] - x[q]
                x[i], x[j], x[k], x[q] = a + c, b + d, a - c, b - d
        h *= 4
    for low in range(len(x) - h):
        x[low], x[low + h] = x[low] + x[low + h], x[low] - x[low + h]

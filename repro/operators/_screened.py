"""A large real matrix with a 16-bit copy, for choosing columns quickly.

A product with a large matrix is bound by memory, so one with the copy takes a quarter of the time.
An entry of the copy is the upper half of its single-precision form, and good to two digits.
"""

from functools import cached_property

import numpy as np

from repro._checks import Array
from repro._jit import compiled
from repro.operators._matrices import Dense

_FEWEST_ENTRIES = 500_000  # the products with a smaller matrix are quick enough
_RANGE = 1e25  # of the column norms, well inside that of single precision


def screened(entries: Array) -> Dense:
    """With a copy where that pays."""
    pays = entries.size >= _FEWEST_ENTRIES and entries.dtype.kind != "c"
    return _Screened(entries) if pays else Dense(entries)


class _Screened(Dense):
    def __init__(self, entries: Array) -> None:
        super().__init__(entries)
        lines = self.entries.T if self._by_column else self.entries
        self._short, squares = np.empty(lines.shape, np.uint16), np.zeros(self.shape[1])
        shorten = _shorten_columns if self._by_column else _shorten_rows
        shorten(lines, self._short, squares)
        self.column_norms = np.sqrt(squares)

    @cached_property
    def _in_range(self) -> bool:
        norms = self.column_norms[self.column_norms > 0]
        return bool(((norms > 1 / _RANGE) & (norms < _RANGE)).all())

    def rough_adjoint(self, y: Array) -> Array:
        scale = np.abs(y).max()
        if np.iscomplexobj(y) or not (scale and self._in_range):
            return self.adjoint(y)
        product = _correlate_lines if self._by_column else _combine_lines
        image = np.zeros(self.shape[1], np.float32)
        product(self._short, (y / scale).astype(np.float32), image)
        return scale * image.astype(float)


@compiled
def _shorten_columns(columns: Array, short: Array, squares: Array) -> None:
    """One pass makes the copy, and sums the squares of each column."""
    for i in range(squares.size):
        total = 0.0
        for j in range(columns.shape[1]):
            entry = columns[i, j]
            short[i, j] = np.float32(entry).view(np.uint32) >> 16
            total += entry * entry
        squares[i] = total


@compiled
def _shorten_rows(rows: Array, short: Array, squares: Array) -> None:
    for i in range(rows.shape[0]):
        for j in range(squares.size):
            entry = rows[i, j]
            short[i, j] = np.float32(entry).view(np.uint32) >> 16
            squares[j] += entry * entry


@compiled
def _widened(short: np.uint16) -> np.float32:
    return np.uint32(np.uint32(short) << 16).view(np.float32)


@compiled
def _correlate_lines(short: Array, y: Array, out: Array) -> None:
    for i in range((out.size + 1) // 2):  # memory serves two streams faster than one
        other = i + out.size // 2
        first = second = np.float32(0)
        for j in range(y.size):
            first += _widened(short[i, j]) * y[j]
            second += _widened(short[other, j]) * y[j]
        out[i], out[other] = first, second


@compiled
def _combine_lines(short: Array, y: Array, out: Array) -> None:
    blocked = y.size // 4 * 4
    for top in range(0, blocked, 4):  # four at a time, to load and store `out` less often
        for j in range(out.size):
            total = out[j]
            for i in range(4):
                total += _widened(short[top + i, j]) * y[top + i]
            out[j] = total
    for i in range(blocked, y.size):
        for j in range(out.size):
            out[j] += _widened(short[i, j]) * y[i]

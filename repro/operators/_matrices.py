"""Dense and sparse matrices on the host, with products that skip the columns off a support."""

from functools import cached_property
from typing import Any

import numpy as np

from repro._backend import Device
from repro._checks import Array, Indices, Mask
from repro._jit import compiled
from repro.operators._linear_map import LinearMap
from repro.operators._portable import PortableDense, PortableSparse

_BAND = 16
_CACHED = 2**16  # entries


class Dense(LinearMap):
    has_columns = True

    def __init__(self, entries: Array) -> None:
        super().__init__((len(entries), entries.shape[1]), entries.dtype)
        self._by_column = entries.flags.f_contiguous
        self.entries = entries if self._by_column else np.ascontiguousarray(entries)

    def forward(self, x: Array) -> Array:
        return self.entries @ x

    def adjoint(self, y: Array) -> Array:
        return (self.entries.T @ y.conj()).conj()  # conjugates two vectors, not the matrix

    def forward_on(self, support: Mask, x: Array) -> Array:
        (columns,), image = support.nonzero(), _zeros(self, 0, x)
        if self._by_column:
            _combine_rows(self.entries.T, columns, x, image)
        elif self._is_wide(columns):
            return super().forward_on(support, x)
        else:
            _gather_forward(self.entries, columns, x[columns], image)
        return image

    def adjoint_on(self, support: Mask, y: Array) -> Array:
        (columns,), image = support.nonzero(), _zeros(self, 1, y)
        if self._by_column:
            _correlate_rows(self.entries.T, columns, y, image)
        elif self._is_wide(columns):
            return super().adjoint_on(support, y)
        else:
            _gather_adjoint(self.entries, columns, y, part := image[columns])
            image[columns] = part
        return image

    def _is_wide(self, columns: Indices) -> bool:
        """Whether these columns touch most cache lines of a row, so that BLAS is quicker."""
        return 6 * columns.size > self.shape[1]

    def restrict(self, columns: Indices) -> LinearMap:
        if self._has_near_columns:
            return Dense(self.entries.T[columns].T)
        part = np.empty((len(columns), self.shape[0]), self.dtype)
        _gather_columns(self.entries, np.arange(self.shape[1])[columns], part)
        return Dense(part.T)

    def _moved(self, device: Device) -> LinearMap:
        return PortableDense(self.entries, device)

    @cached_property
    def column_norms(self) -> Array:
        if self._has_near_columns:
            with np.errstate(over="ignore", invalid="ignore"):  # the input check reads these norms
                return np.sqrt(np.vecdot(self.entries.T, self.entries.T).real)
        _add_squares(self.entries, squares := np.zeros(self.shape[1]))
        return np.sqrt(squares)

    @property
    def _has_near_columns(self) -> bool:
        """Whether NumPy reads a column quickly, which saves compiling a kernel."""
        return self._by_column or self.entries.size <= _CACHED


class CompressedColumns(LinearMap):
    has_columns = True

    def __init__(self, entries: Any) -> None:
        super().__init__(entries.shape, entries.dtype)
        self.entries = entries
        self._arrays = entries.indptr, entries.indices, entries.data
        self._every = np.ones(self.shape[1], bool)

    def forward(self, x: Array) -> Array:
        return self.forward_on(self._every, x)

    def adjoint(self, y: Array) -> Array:
        return self.adjoint_on(self._every, y)

    def forward_on(self, support: Mask, x: Array) -> Array:
        _sparse_forward(*self._arrays, support, x, image := _zeros(self, 0, x))
        return image

    def adjoint_on(self, support: Mask, y: Array) -> Array:
        _sparse_adjoint(*self._arrays, support, y, image := _zeros(self, 1, y))
        return image

    def restrict(self, columns: Indices) -> LinearMap:
        return CompressedColumns(self.entries[:, columns])

    def _moved(self, device: Device) -> LinearMap:
        return PortableSparse(self.entries, device)

    @cached_property
    def column_norms(self) -> Array:
        return np.sqrt(abs(self.entries).power(2).sum(axis=0))


def _zeros(A: LinearMap, axis: int, operand: Array) -> Array:
    """Room for a product. The kernels do not check bounds, so the operand's size is checked."""
    if operand.shape != (A.shape[1 - axis],):
        raise ValueError(f"a map of shape {A.shape} cannot take a vector of shape {operand.shape}")
    return np.zeros(A.shape[axis], np.promote_types(A.dtype, operand.dtype))


# The kernels neither allocate nor return an array, and so are quick to compile.


@compiled
def _combine_rows(B: Array, rows: Indices, weights: Array, out: Array) -> None:
    blocked = rows.size // 4 * 4
    for i in range(0, blocked, 4):  # four at a time, to load and store `out` less often
        a, b, c, d = rows[i], rows[i + 1], rows[i + 2], rows[i + 3]
        wa, wb, wc, wd = weights[a], weights[b], weights[c], weights[d]
        for j in range(out.size):
            out[j] += wa * B[a, j] + wb * B[b, j] + wc * B[c, j] + wd * B[d, j]
    for i in range(blocked, rows.size):
        a = rows[i]
        for j in range(out.size):
            out[j] += weights[a] * B[a, j]


@compiled
def _correlate_rows(B: Array, rows: Indices, y: Array, out: Array) -> None:
    for i in range(rows.size):
        row = rows[i]
        total = out[row]
        for j in range(y.size):
            total += B[row, j].conjugate() * y[j]
        out[row] = total


@compiled
def _add_squares(A: Array, squares: Array) -> None:
    blocked = A.shape[0] // 4 * 4
    for top in range(0, blocked, 4):  # memory serves four streams faster than one
        for j in range(squares.size):
            total = squares[j]
            for i in range(4):
                total += (A[top + i, j] * A[top + i, j].conjugate()).real
            squares[j] = total
    for i in range(blocked, A.shape[0]):
        for j in range(squares.size):
            squares[j] += (A[i, j] * A[i, j].conjugate()).real


@compiled
def _gather_columns(A: Array, columns: Indices, out: Array) -> None:
    """out ← A[:, columns]ᵀ, by bands of rows, so that whole cache lines are written."""
    m = A.shape[0]
    for top in range(0, m, _BAND):
        end = top + _BAND if top + _BAND < m else m
        for j in range(columns.size):
            column = np.uintp(columns[j])
            for i in range(np.uintp(top), np.uintp(end)):
                out[j, i] = A[i, column]


@compiled
def _gather_forward(A: Array, columns: Indices, values: Array, out: Array) -> None:
    for i in range(out.size):
        total = out[i]
        for j in range(columns.size):
            total += A[i, np.uintp(columns[j])] * values[j]  # unsigned: no test for a negative
        out[i] = total


@compiled
def _gather_adjoint(A: Array, columns: Indices, y: Array, out: Array) -> None:
    for i in range(y.size):
        for j in range(columns.size):
            out[j] += A[i, np.uintp(columns[j])].conjugate() * y[i]


@compiled
def _sparse_forward(
    starts: Indices, rows: Indices, values: Array, support: Mask, x: Array, out: Array
) -> None:
    for j in range(x.size):
        if support[j]:
            for entry in range(np.uintp(starts[j]), np.uintp(starts[j + 1])):
                out[np.uintp(rows[entry])] += values[entry] * x[j]


@compiled
def _sparse_adjoint(
    starts: Indices, rows: Indices, values: Array, support: Mask, y: Array, out: Array
) -> None:
    for j in range(out.size):
        if support[j]:
            total = out[j]
            for entry in range(np.uintp(starts[j]), np.uintp(starts[j + 1])):
                total += values[entry].conjugate() * y[np.uintp(rows[entry])]
            out[j] = total

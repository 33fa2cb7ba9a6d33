"""Gram matrices of a changing set of columns."""

import numpy as np
from scipy import sparse

from repro._checks import Array, Indices
from repro._jit import compiled
from repro.operators._linear_map import LinearMap


class SlidingGram:
    """Keeps some columns of a real matrix, one per slot, and their inner products.

    Successive supports of a pursuit or a working set share most of their columns, so only the
    products of the new ones are computed. The buffers are reused, because fresh ones of this
    size come from the operating system, at a cost near that of the arithmetic.
    """

    def __init__(self, A: LinearMap) -> None:
        self._A = A
        self._sparse = sparse.issparse(A.restrict(np.arange(1)).entries)
        self._slot = np.full(A.shape[1], -1)  # where a column is kept, or −1
        self._columns = np.empty((0, A.shape[0]))
        self._products = np.empty((0, 0))
        self._buffer = np.empty(0)

    def load(self, columns: Indices) -> None:
        """Keep these columns, if need be in place of the earlier ones."""
        size = columns.size
        if (self._slot[columns] >= 0).all():
            return
        if self._sparse:
            part = self._A.restrict(columns).entries
            self._slot[:] = -1
            self._slot[columns] = np.arange(size)
            self._products = (part.T @ part).toarray(order="C")
            return
        if size > len(self._columns):
            self._columns = _enlarged(self._columns, (size, self._A.shape[0]))
            self._products = _enlarged(self._products, (size, size))
        new, slots = _reassign(self._slot, columns, len(self._columns))
        self._columns[slots] = entering = self._A.restrict(new).entries.T
        if new.size == len(self._columns):  # BLAS computes half of a symmetric product
            np.matmul(entering, entering.T, out=self._products)
        else:
            _store(self._products, slots, entering @ self._columns.T)

    def combine(self, columns: Indices, weights: Array) -> Array:
        """A[:, columns] @ weights, for some of the loaded columns."""
        if self._sparse:
            return self._A.restrict(columns).forward(weights)
        return _combine(self._columns, self._slot[columns], weights)

    def matrix(self, columns: Indices, *, lower_only: bool = False) -> Array:
        """The Gram matrix of some of the loaded columns, in a buffer that the next call reuses."""
        size = columns.size
        if self._buffer.size < size * size:
            self._buffer = np.zeros(size * size)
        out = self._buffer[: size * size].reshape(size, size)
        return _gather(self._products, self._slot[columns], out, lower_only)


def _enlarged(array: Array, shape: tuple[int, int]) -> Array:
    larger = np.zeros(shape)
    larger[: array.shape[0], : array.shape[1]] = array
    return larger


@compiled
def _reassign(slot: Indices, columns: Indices, capacity: int) -> tuple[Indices, Indices]:
    """Give the slots of columns no longer wanted to the new ones; return these and their slots."""
    in_use = np.zeros(capacity, np.bool_)
    for j in columns:
        if slot[j] >= 0:
            in_use[slot[j]] = True
    for j in range(slot.size):
        if slot[j] >= 0 and not in_use[slot[j]]:
            slot[j] = -1
    new, slots = np.empty_like(columns), np.empty_like(columns)
    size = free = 0
    for j in columns:
        if slot[j] < 0:
            while in_use[free]:
                free += 1
            new[size], slots[size], slot[j], in_use[free] = j, free, free, True
            size += 1
    return new[:size], slots[:size]


@compiled
def _store(G: Array, slots: Indices, rows: Array) -> None:
    for i, slot in enumerate(slots):
        for j in range(len(G)):
            G[slot, j] = G[j, slot] = rows[i, j]


@compiled
def _combine(rows: Array, slots: Indices, weights: Array) -> Array:
    total = np.zeros(rows.shape[1])
    for i, slot in enumerate(slots):
        row, weight = rows[slot], weights[i]
        for j in range(total.size):
            total[j] += weight * row[j]
    return total


@compiled
def _gather(G: Array, slots: Indices, out: Array, lower_only: bool) -> Array:
    for i in range(slots.size):
        source, row = G[slots[i]], out[i]
        for j in range(i + 1 if lower_only else slots.size):
            row[j] = source[np.uintp(slots[j])]  # unsigned: no test for a negative index
    return out

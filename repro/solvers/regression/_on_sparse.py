"""The Lasso on some columns of a sparse matrix, which may be centred or otherwise projected."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from repro._checks import Array, Indices
from repro.operators._dot_test import DOUBLE
from repro.operators._projected import Projected
from repro.solvers.regression._coordinates import Sweeper, sweep_sparse
from repro.solvers.regression._restricted import CALLS, FEWEST_SWEEPS, MOST_SWEEPS, Fit, Restricted

_INDEXED = 8  # the cost of an entry of a sparse column, in a sweep
_SPARSE_GRAM = 40  # the sweeps that extending a sparse matrix's Gram matrix is worth, at least
_MOST_FACTORED = 4000  # sparse columns, whose Gram matrix would be far larger than they are


class SparseRestricted(Restricted):
    """The sweeps work on the compressed columns, and need no Gram matrix."""

    A: Projected

    def select(self, columns: Indices, fit: Fit) -> Array:
        self.columns = columns
        self._entries, along = part, _ = self._part(columns)
        squares = _squares(part, along)
        self._lengths = np.sqrt(squares)
        rows = part.indices.astype(np.uint32 if self.y.size < 2**32 else np.uintp)
        self._arrays = part.indptr.astype(np.uintp), rows, part.data, along, squares
        self._per_sweep = _INDEXED * part.nnz + 2 * along.size + CALLS
        return self._state(fit.x[columns], fit.residual)

    def minimised(self, state: Array, guess: Array, penalty: float, accuracy: float) -> Array:
        size, end = self.columns.size, self.columns.size + self.y.size

        def objective(other: Array) -> float:
            misfit = other[size:end] @ other[size:end] - other[end:] @ other[end:]
            return (misfit / 2 + penalty * np.abs(other[:size]).sum()) / self.scale**2

        allowed = MOST_SWEEPS
        if size <= _MOST_FACTORED:
            unloaded = np.count_nonzero(self._slot[self.columns] < 0)
            extra = _SPARSE_GRAM * self._per_sweep + unloaded * self._entries.nnz
            allowed = max(self._sweeps_allowed(size, self._per_sweep, extra), FEWEST_SWEEPS)
        sweep = partial(sweep_sparse, *self._arrays, penalty, self.scale)
        sweeper = Sweeper(sweep, self._state, objective, self._lengths, self._per_sweep)
        state, solved = self._descend(sweeper, guess, accuracy * penalty, allowed)
        return state if solved or size > _MOST_FACTORED else self._exact(state[:size], penalty)

    def residuals(self, values: Array) -> Array:
        return self.y - self.A.project(self._entries @ values.T).T

    def _state(self, values: Array, residual: Array | None = None) -> Array:
        residual = self.residuals(values) if residual is None else residual
        return np.concatenate([values, residual, residual @ self.A.basis])

    def _exact(self, values: Array, penalty: float) -> Array:
        self._load(self.columns)
        self._extend_gram()
        slots, x = self._slot[self.columns], np.zeros(self.loaded.size)
        descent = np.full(x.size, np.nan)  # which keeps out the other loaded columns
        x[slots] = values
        descent[slots] = self.A.project(self.residuals(values)) @ self._entries
        self._finish(x, descent, penalty)
        return self._state(x[slots])

    def _part(self, columns: Indices) -> tuple[Any, Array]:
        """These columns before their projection, and their coordinates in its basis."""
        part = self.A.whole.entries[:, columns]
        if ((scales := self.A.scales[columns]) != 1).any():
            part.data = part.data * np.repeat(scales, np.diff(part.indptr))
        if not self.A.basis.size:
            return part, np.empty((columns.size, 0))
        return part, np.ascontiguousarray(part.T @ self.A.basis)

    def _products(self, known: int) -> Array:
        part, along = self._part(self.loaded)
        products = (part[:, known:].T @ part).toarray() - along[known:] @ along.T
        np.fill_diagonal(products[:, known:], _squares(part, along)[known:])
        return products


def _squares(part: Any, along: Array) -> Array:
    """The squared lengths of the projected columns, which rounding must not make negative."""
    squares, filled = np.zeros(part.shape[1]), np.diff(part.indptr) > 0
    squares[filled] = np.add.reduceat(part.data**2, part.indptr[:-1][filled])
    return np.maximum(squares - np.vecdot(along, along), DOUBLE * squares)

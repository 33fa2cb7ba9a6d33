"""The Lasso on some columns of a real matrix, with what one such problem leaves for the next.

Coordinate descent is quick while the columns are far from dependent, and the active-set method
costs the same however close they are. Which holds is not known beforehand, so the sweeps run until
they have cost what bringing the factor up to date would, and then the active-set method ends it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap
from repro.operators._projected import Projected
from repro.solvers._objectives import LeastSquares
from repro.solvers.quadratic._faces import Face
from repro.solvers.regression._coordinates import descend, sweep_columns, sweep_gram

# Costs are in the time of one multiplication and addition on a dense row.
_CALLS = 200_000  # of the Python around a sweep
_INDEXED = 8  # of an entry of a sparse column, in a sweep
_SPARSE_GRAM = 40  # the sweeps that extending a sparse matrix's Gram matrix is worth, at least
_FEWEST_SWEEPS, _MOST_SWEEPS = 5, 1000
_LEAST_TRUST = 1 / 8
_MOST_FACTORED = 4000  # sparse columns, whose Gram matrix would be far larger than they are


def restricted(problem: LeastSquares) -> Restricted | None:
    """None for an operator, or for complex data."""
    A = problem.A
    if np.iscomplexobj(problem.y):
        return None
    if sparse.issparse(A.entries) and A.has_columns:
        return SparseRestricted(Projected(A, np.empty((A.shape[0], 0))), problem.y)
    if isinstance(A, Projected) and A.is_sparse:
        return SparseRestricted(A, problem.y)
    return DenseRestricted(A, problem.y) if A.has_columns else None


class Restricted(ABC):
    """Keeps the Gram matrix of the ``loaded`` columns, and a factor on some of them."""

    def __init__(self, A: LinearMap, y: Array) -> None:
        self.A, self.y, self.scale = A, y, float(np.linalg.norm(y))
        self.loaded = np.empty(0, np.intp)
        self._slot = np.full(A.shape[1], -1)  # a column's place among the loaded, or −1
        self._gram, self._face = np.empty((0, 0)), Face(0)
        self._spent = 0.0  # on sweeps, since the factor was last brought up to date
        self._trust = 1.0  # sweeps that have just failed get less time

    @abstractmethod
    def solve(
        self,
        columns: Indices,
        x: Array,
        residual: Array,
        correlation: Array,
        penalty: float,
        accuracy: float,
    ) -> tuple[Array, Array]:
        """A new x and its residual, on these columns and perhaps others. They hold the support.

        The correlations there end within about ``accuracy`` times the penalty of optimal ones.
        """

    @abstractmethod
    def _products(self, new: Indices) -> Array:
        """The inner products of the last loaded columns, which are these, with all the loaded."""

    def load(self, columns: Indices) -> None:
        new = columns[self._slot[columns] < 0]
        if not new.size:
            return
        if self.loaded.size + new.size > len(self._gram):
            kept = np.union1d(self._face.members, self._slot[columns])
            kept = kept[kept >= 0]
            self._keep(kept, min(2 * (kept.size + new.size), self.A.shape[1]))
        old, size = self.loaded.size, self.loaded.size + new.size
        self.loaded, self._slot[new] = np.concatenate([self.loaded, new]), np.arange(old, size)
        self._gram[old:size, :size] = products = self._products(new)
        self._gram[:old, old:size] = products[:, :old].T

    def _keep(self, slots: Indices, capacity: int) -> None:
        """Forget the other columns, and make room."""
        self._slot[self.loaded] = -1
        self.loaded = self.loaded[slots]
        self._slot[self.loaded] = np.arange(slots.size)
        gram = np.empty((capacity, capacity))
        gram[: slots.size, : slots.size] = self._gram[slots].take(slots, axis=1)
        self._gram = gram
        self._face = self._face.renumbered(slots.searchsorted(self._face.members), capacity)

    def _sweeps_allowed(self, held: int, per_sweep: float, extra: float = 0) -> int:
        """``held`` bounds the size of the next support."""
        members = self._face.members.size
        cost = max((held**3 - members**3) / 3 - self._spent, 0) + extra
        return int(min(self._trust * cost / per_sweep, _MOST_SWEEPS))

    def _record(self, cost: float, solved: bool) -> None:
        self._spent += cost
        self._trust = 1.0 if solved else max(self._trust / 2, _LEAST_TRUST)

    def _finish(self, x: Array, descent: Array, penalty: float) -> None:
        self._face.minimise(self._gram, x, descent, penalty, self.scale)
        self._spent = 0.0

    def whole(self, columns: Indices, values: Array) -> Array:
        x = np.zeros(self.A.shape[1])
        x[columns] = values
        return x


class DenseRestricted(Restricted):
    """Both methods work on the Gram matrix, and on all the loaded columns."""

    def __init__(self, A: LinearMap, y: Array) -> None:
        super().__init__(A, y)
        self._rows = np.empty((0, A.shape[0]))  # the loaded columns

    def solve(
        self,
        columns: Indices,
        x: Array,
        residual: Array,
        correlation: Array,
        penalty: float,
        accuracy: float,
    ) -> tuple[Array, Array]:
        self.load(columns)
        state = np.concatenate([x[self.loaded], correlation[self.loaded]])
        values = self.minimised(state, penalty, accuracy)[: self.loaded.size]
        return self.whole(self.loaded, values), self.residuals(values)

    def minimised(self, state: Array, penalty: float, accuracy: float) -> Array:
        """From one x and its correlations, end to end on the loaded columns, to the best."""
        size = self.loaded.size
        x, descent = state[:size], state[size:]
        held = int(np.count_nonzero((x != 0) | (np.abs(descent) > penalty)))
        per_sweep = held * size + _CALLS
        if (allowed := self._sweeps_allowed(held, per_sweep)) >= _FEWEST_SWEEPS:

            def objective(other: Array) -> float:
                gain = (other[:size] - x) @ (other[size:] + descent) / 2
                return (penalty * np.abs(other[:size]).sum() - gain) / self.scale**2

            sweep = partial(sweep_gram, self._gram, penalty, self.scale)
            lengths = np.sqrt(self._gram.diagonal()[:size])
            state, sweeps, solved = descend(
                sweep, objective, state.copy(), lengths, accuracy * penalty, allowed
            )
            self._record(sweeps * per_sweep, solved)
            if solved:
                return state
        state = state.copy()
        self._finish(state[:size], state[size:], penalty)
        return state

    def residuals(self, values: Array) -> Array:
        """y − Ax, for x on the loaded columns, or for each row of a matrix of them."""
        return self.y - values @ self._rows[: self.loaded.size]

    def correlations(self, residuals: Array) -> Array:
        """Aᵀr for each row r, in one pass over A if it is at hand."""
        A = self.A
        if isinstance(A, Projected) and isinstance(A.whole.entries, np.ndarray):
            return A.project(residuals.T).T @ A.whole.entries * A.scales
        if isinstance(A.entries, np.ndarray):
            return residuals @ A.entries
        return np.array([A.adjoint(residual) for residual in residuals])

    def _products(self, new: Indices) -> Array:
        size = self.loaded.size
        old = size - new.size
        self._rows[old:size] = self.A.restrict(new).entries.T
        entering, products = self._rows[old:size], np.empty((new.size, size))
        products[:, :old] = entering @ self._rows[:old].T
        products[:, old:] = entering @ entering.T  # BLAS computes half of a symmetric product
        return products

    def _keep(self, slots: Indices, capacity: int) -> None:
        super()._keep(slots, capacity)
        rows = np.empty((capacity, self.A.shape[0]))
        self._rows.take(slots, axis=0, out=rows[: slots.size], mode="clip")  # which is unbuffered
        self._rows = rows


class SparseRestricted(Restricted):
    """The sweeps work on the compressed columns, and need no Gram matrix."""

    A: Projected

    def solve(
        self,
        columns: Indices,
        x: Array,
        residual: Array,
        correlation: Array,
        penalty: float,
        accuracy: float,
    ) -> tuple[Array, Array]:
        part, along = self._part(columns)
        size, end = columns.size, columns.size + residual.size
        squares = self.A.column_norms[columns] ** 2
        per_sweep = _INDEXED * part.nnz + 2 * along.size + _CALLS
        held = int(np.count_nonzero((x[columns] != 0) | (np.abs(correlation[columns]) > penalty)))
        extra = _SPARSE_GRAM * per_sweep + np.count_nonzero(self._slot[columns] < 0) * part.nnz
        allowed = self._sweeps_allowed(held, per_sweep, extra)

        def objective(state: Array) -> float:
            misfit = state[size:end] @ state[size:end] - state[end:] @ state[end:]
            return (misfit / 2 + penalty * np.abs(state[:size]).sum()) / self.scale**2

        rows = part.indices.astype(np.uint32 if residual.size < 2**32 else np.uintp)
        arrays = part.indptr.astype(np.uintp), rows, part.data, along, squares
        state, sweeps, solved = descend(
            partial(sweep_columns, *arrays, penalty, self.scale),
            objective,
            np.concatenate([x[columns], residual, residual @ self.A.basis]),
            np.sqrt(squares),
            accuracy * penalty,
            max(allowed, _FEWEST_SWEEPS) if size <= _MOST_FACTORED else _MOST_SWEEPS,
        )
        self._record(sweeps * per_sweep, solved)
        x, residual = self.whole(columns, state[:size]), self._residual(part, state[:size])
        if solved or size > _MOST_FACTORED:
            return x, residual
        self.load(columns)
        values = x[self.loaded]
        self._finish(values, self.A.adjoint(residual)[self.loaded], penalty)
        x = self.whole(self.loaded, values)
        return x, self.y - self.A.forward(x)

    def _residual(self, part: Any, values: Array) -> Array:
        return self.y - self.A.project(part @ values)

    def _part(self, columns: Indices) -> tuple[Any, Array]:
        """These columns before their projection, and their coordinates in its basis."""
        part = self.A.whole.entries[:, columns]
        if ((scales := self.A.scales[columns]) != 1).any():
            part.data = part.data * np.repeat(scales, np.diff(part.indptr))
        if not self.A.basis.size:
            return part, np.empty((columns.size, 0))
        return part, np.ascontiguousarray(part.T @ self.A.basis)

    def _products(self, new: Indices) -> Array:
        (part, along), old = self._part(self.loaded), self.loaded.size - new.size
        products = (part[:, old:].T @ part).toarray() - along[old:] @ along.T
        np.fill_diagonal(products[:, old:], self.A.column_norms[new] ** 2)
        return products

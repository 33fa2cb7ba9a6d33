"""The Lasso on some columns of a dense matrix."""

from __future__ import annotations

from functools import partial

import numpy as np

from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap
from repro.operators._projected import Projected
from repro.solvers.regression._coordinates import Sweeper, sweep_dense, sweep_gram
from repro.solvers.regression._restricted import CALLS, FEWEST_SWEEPS, Fit, Restricted

_BLAS_PACE = 8  # how much less an entry of the Gram matrix costs than a column's turn in a sweep
_ROUGHEST = 0.03  # of the penalty: the error of a correlation that can still rank the columns


class DenseRestricted(Restricted):
    """The working set is all the loaded columns, and a state holds their correlations."""

    def __init__(self, A: LinearMap, y: Array) -> None:
        super().__init__(A, y)
        self._rows = np.empty((0, A.shape[0]))  # the loaded columns
        self._squares = np.empty(0)  # of their lengths
        self._needs_gram = False  # once sweeps on the columns have been too slow
        whole = A.whole if isinstance(A, Projected) else A
        self.has_rough_copy = type(whole).rough_adjoint is not LinearMap.rough_adjoint

    def solve(self, columns: Indices, fit: Fit, penalty: float, accuracy: float) -> Array:
        """First by sweeps on the columns themselves, for as long as their products would take."""
        self._has_grown = bool(self._load(columns).size)
        size, rows = self.loaded.size, self.y.size
        x, residual, per_sweep = fit.x[self.loaded], fit.residual, columns.size * rows + CALLS
        allowed = int((size**2 - self._known**2) * rows / _BLAS_PACE / per_sweep)
        if allowed >= FEWEST_SWEEPS and not self._needs_gram:
            slots = self._slot[columns]
            sweeper = self._on_columns(slots, penalty, per_sweep)
            start = np.concatenate([x[slots], residual])
            state, _, solved = self._sweeps.run(sweeper, start, accuracy * penalty, allowed)
            x[slots], residual = np.split(state, [slots.size])
            if solved:
                return x
            self._needs_gram = True
        self._extend_gram()
        state = np.concatenate([x, self._correlate(residual)])
        return self.minimised(state, state, penalty, accuracy)[:size]

    def select(self, columns: Indices, fit: Fit) -> Array:
        self._load(columns)
        self._extend_gram()
        return np.concatenate([fit.x[self.loaded], self._correlate(fit.residual)])

    def fit(self, values: Array, penalty: float) -> Fit:
        """While the working set grows, a rough copy of A serves, if it is close on that set."""
        if self.has_rough_copy and self._has_grown:
            residual = self.residuals(values)
            rough, exact = self.A.rough_adjoint(residual), self._correlate(residual)
            if np.abs(rough[self.columns] - exact).max() <= _ROUGHEST * penalty:
                rough[self.columns] = exact
                return Fit(self.padded(values), residual, rough, is_rough=True)
        return super().fit(values, penalty)

    def minimised(self, state: Array, guess: Array, penalty: float, accuracy: float) -> Array:
        size = self.columns.size
        x, descent = state[:size], state[size:]
        held = int(np.count_nonzero((x != 0) | (np.abs(descent) > penalty)))
        per_sweep = held * size + CALLS
        if (allowed := self._sweeps_allowed(held, per_sweep)) >= FEWEST_SWEEPS:
            sweeper = self._on_gram(x, descent, penalty, per_sweep)
            state, solved = self._descend(sweeper, guess, accuracy * penalty, allowed)
            if solved:
                return state
        state = state.copy()
        self._finish(state[:size], state[size:], penalty)
        return state

    def residuals(self, values: Array) -> Array:
        return self.y - values @ self._rows[: self.loaded.size]

    def _on_columns(self, slots: Indices, penalty: float, cost: float) -> Sweeper:
        size, squares = slots.size, self._squares[slots]

        def state_at(x: Array) -> Array:
            return np.concatenate([x, self.residuals(np.bincount(slots, x, self.loaded.size))])

        def objective(state: Array) -> float:
            misfit = state[size:] @ state[size:] / 2
            return (misfit + penalty * np.abs(state[:size]).sum()) / self.scale**2

        sweep = partial(sweep_dense, self._rows, slots, squares, penalty, self.scale)
        return Sweeper(sweep, state_at, objective, np.sqrt(squares), cost)

    def _on_gram(self, x: Array, descent: Array, penalty: float, cost: float) -> Sweeper:
        size = x.size
        G = self._gram[:size, :size]

        def state_at(other: Array) -> Array:
            return np.concatenate([other, descent - G @ (other - x)])

        def objective(state: Array) -> float:
            gain = (state[:size] - x) @ (state[size:] + descent) / 2
            return (penalty * np.abs(state[:size]).sum() - gain) / self.scale**2

        sweep = partial(sweep_gram, self._gram, penalty, self.scale)
        return Sweeper(sweep, state_at, objective, np.sqrt(G.diagonal()), cost)

    def _correlate(self, residual: Array) -> Array:
        return self._rows[: self.loaded.size] @ residual

    def _load(self, columns: Indices) -> Indices:
        new, self.columns = super()._load(columns), self.loaded
        if new.size:
            slots = slice(self.loaded.size - new.size, self.loaded.size)
            self._rows[slots] = entering = self.A.restrict(new).entries.T
            self._squares = np.append(self._squares, np.vecdot(entering, entering))
        return new

    def _products(self, known: int) -> Array:
        size = self.loaded.size
        entering, products = self._rows[known:size], np.empty((size - known, size))
        products[:, :known] = entering @ self._rows[:known].T
        products[:, known:] = entering @ entering.T  # BLAS computes half of a symmetric product
        return products

    def _keep(self, slots: Indices, capacity: int) -> None:
        super()._keep(slots, capacity)
        rows = np.empty((capacity, self.A.shape[0]))
        self._rows.take(slots, axis=0, out=rows[: slots.size], mode="clip")  # which is unbuffered
        self._rows, self._squares = rows, self._squares[slots]

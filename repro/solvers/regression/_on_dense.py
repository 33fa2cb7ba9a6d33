"""The Lasso on some columns of a dense matrix."""

from __future__ import annotations

from functools import partial

import numpy as np

from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap
from repro.operators._projected import Projected
from repro.solvers.regression._coordinates import Sweeper, sweep_gram
from repro.solvers.regression._restricted import CALLS, FEWEST_SWEEPS, Fit, Restricted

_ROUGHEST = 0.03  # of the penalty: the error of a correlation that can still rank the columns


class DenseRestricted(Restricted):
    """Both methods work on the Gram matrix, and on all the loaded columns."""

    def __init__(self, A: LinearMap, y: Array) -> None:
        super().__init__(A, y)
        self._rows = np.empty((0, A.shape[0]))  # the loaded columns
        whole = A.whole if isinstance(A, Projected) else A
        self._has_rough_copy = type(whole).rough_adjoint is not LinearMap.rough_adjoint

    def select(self, columns: Indices, fit: Fit) -> Array:
        self._has_grown = bool((self._slot[columns] < 0).any())
        self.load(columns)
        self.columns = self.loaded
        exact = self._correlate(fit.residual) if fit.is_rough else fit.correlation[self.columns]
        return np.concatenate([fit.x[self.columns], exact])

    def fit(self, values: Array, penalty: float) -> Fit:
        """While the working set grows, a rough copy of A serves, if it is close on that set."""
        if self._has_rough_copy and self._has_grown:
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
            sweeper = self._sweeper(x, descent, penalty, per_sweep)
            state, solved = self._descend(sweeper, guess, accuracy * penalty, allowed)
            if solved:
                return state
        state = state.copy()
        self._finish(state[:size], state[size:], penalty)
        return state

    def residuals(self, values: Array) -> Array:
        return self.y - values @ self._rows[: self.loaded.size]

    def _sweeper(self, x: Array, descent: Array, penalty: float, cost: float) -> Sweeper:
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

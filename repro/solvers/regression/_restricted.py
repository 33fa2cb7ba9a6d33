"""The Lasso on some columns of a real matrix, with what one such problem leaves for the next.

Coordinate descent is quick while the columns are far from dependent, and the active-set method
costs the same however close they are. Which holds is not known beforehand, so the sweeps run until
they have cost what bringing the factor up to date would, and then the active-set method ends it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap
from repro.operators._projected import Projected
from repro.solvers.quadratic._faces import Face
from repro.solvers.regression._coordinates import CoordinateDescent, Sweeper

# Costs are in the time of one multiplication and addition on a dense row.
CALLS = 200_000  # of the Python around a sweep
FEWEST_SWEEPS, MOST_SWEEPS = 5, 1000
_LEAST_TRUST = 1 / 8
_FIRST_CAPACITY = 2000  # columns: a small first set grows the most, and gets more room


class Fit(NamedTuple):
    x: Array
    residual: Array
    correlation: Array
    is_rough: bool = False  # if so, the correlations off the working set only rank the columns


class Restricted(ABC):
    """The problem on the working set ``columns``, whose states are those of ``_coordinates``.

    It keeps the Gram matrix of the loaded columns, and a factor on some of them.
    """

    columns: Indices

    def __init__(self, A: LinearMap, y: Array) -> None:
        self.A, self.y, self.scale = A, y, float(np.linalg.norm(y))
        self.loaded = np.empty(0, np.intp)
        self._slot = np.full(A.shape[1], -1)  # a column's place among the loaded, or −1
        self._gram, self._face = np.empty((0, 0)), Face(0)
        self._known = 0  # the Gram matrix is that of so many of the loaded columns, from the first
        self._spent = 0.0  # on sweeps, since the factor was last brought up to date
        self._trust = 1.0  # sweeps that have just failed get less time
        self._sweeps = CoordinateDescent()

    @abstractmethod
    def select(self, columns: Indices, fit: Fit) -> Array:
        """Work on these columns, which hold the support, and perhaps others. Returns the state."""

    @abstractmethod
    def minimised(self, state: Array, guess: Array, penalty: float, accuracy: float) -> Array:
        """The next state, whose correlations are within ``accuracy`` × penalty of optimal ones.

        The sweeps start from the state ``guess``. The factor suits ``state``, which is a solution.
        """

    @abstractmethod
    def residuals(self, values: Array) -> Array:
        """y − Ax, for x on the working set, or for each row of a matrix of them."""

    def solve(self, columns: Indices, fit: Fit, penalty: float, accuracy: float) -> Array:
        """x on the working set, from ``select`` and ``minimised``."""
        state = self.select(columns, fit)
        return self.minimised(state, state, penalty, accuracy)[: self.columns.size]

    def fit(self, values: Array, penalty: float) -> Fit:
        """The whole problem at x, from its values on the working set."""
        residual = self.residuals(values)
        return Fit(self.padded(values), residual, self.A.adjoint(residual))

    def correlations(self, residuals: Array) -> Array:
        """Aᵀr for each row r, in one pass over A if it is at hand."""
        A = self.A
        if isinstance(A, Projected) and A.whole.entries is not None:
            return A.project(residuals.T).T @ A.whole.entries * A.scales
        if A.entries is not None:
            return residuals @ A.entries
        return np.array([A.adjoint(residual) for residual in residuals])

    def padded(self, values: Array) -> Array:
        """x, from its values on the working set."""
        x = np.zeros(self.A.shape[1])
        x[self.columns] = values
        return x

    @abstractmethod
    def _products(self, known: int) -> Array:
        """The inner products of the loaded columns after this many with all the loaded."""

    def _load(self, columns: Indices) -> Indices:
        """Give each column a slot. Returns those that had none, which now have the last."""
        new = columns[self._slot[columns] < 0]
        if self.loaded.size + new.size > len(self._gram):
            kept = np.union1d(self._face.members, self._slot[columns])
            kept = kept[kept >= 0]
            needed = kept.size + new.size
            capacity = max(2 * needed, 0 if kept.size else min(6 * needed, _FIRST_CAPACITY))
            self._keep(kept, min(capacity, self.A.shape[1]))
        self._slot[new] = self.loaded.size + np.arange(new.size)
        self.loaded = np.concatenate([self.loaded, new])
        return new

    def _extend_gram(self) -> None:
        known, size = self._known, self.loaded.size
        if known < size:
            self._gram[known:size, :size] = products = self._products(known)
            self._gram[:known, known:size], self._known = products[:, :known].T, size

    def _keep(self, slots: Indices, capacity: int) -> None:
        """Forget the other columns, and make room. The slots are in increasing order."""
        self._slot[self.loaded] = -1
        self.loaded = self.loaded[slots]
        self._slot[self.loaded] = np.arange(slots.size)
        gram, known = np.empty((capacity, capacity)), slots[slots < self._known]
        gram[: known.size, : known.size] = self._gram[known].take(known, axis=1)
        self._gram, self._known = gram, known.size
        self._face = self._face.renumbered(slots.searchsorted(self._face.members), capacity)

    def _sweeps_allowed(self, held: int, per_sweep: float, extra: float = 0) -> int:
        """``held`` bounds the size of the next support."""
        cost = max(self._face.cost(held) - self._spent, 0) + extra
        return int(min(self._trust * cost / per_sweep, MOST_SWEEPS))

    def _descend(
        self, sweeper: Sweeper, start: Array, slack: float, allowed: int
    ) -> tuple[Array, bool]:
        state, count, solved = self._sweeps.run(sweeper, start, slack, allowed)
        self._spent += count * sweeper.cost
        self._trust = 1.0 if solved else max(self._trust / 2, _LEAST_TRUST)
        return state, solved

    def _finish(self, x: Array, descent: Array, penalty: float) -> None:
        self._face.minimise(self._gram, x, descent, penalty, self.scale)
        self._spent = 0.0

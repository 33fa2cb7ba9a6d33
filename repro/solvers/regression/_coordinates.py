"""Coordinate descent for the Lasso on a working set, in three stages.

Sweeps in a fixed order are the quickest on nearly orthogonal columns. They are slow if the columns
share a direction, as counts of words do, and sweeps in a fresh random order are not (Lee and Wright
2019). Where those are slow too, the order is fixed again, and Anderson's extrapolation follows each
sweep (Bertrand and Massias 2021).

A state is x followed by something affine in x, which a sweep keeps up to date: the correlations, if
there is a Gram matrix, and otherwise the residual.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from repro._checks import Array, Indices
from repro._jit import compiled

_IN_ORDER, _SHUFFLED = (3, 0.25), (5, 0.4)  # a stage lasts while so many sweeps cut the error so
_WINDOW = 20
_RIDGE = 1e-10  # of the window's Gram matrix, beside its diagonal
_ROUNDING = 8 * float(np.finfo(float).eps)


class Sweeper(NamedTuple):
    sweep: Callable[[Indices, Array], float]  # in place; the largest error of a correlation it met
    state_at: Callable[[Array], Array]
    objective: Callable[[Array], float]  # of a state, and about 1 in size or less
    lengths: Array  # of the columns
    cost: float  # of a sweep


class CoordinateDescent:
    """It remembers if sweeps in order were slow, since the next working set is like the last."""

    def __init__(self) -> None:
        self._shuffles, self._rng = False, np.random.default_rng(0)

    def run(
        self, sweeper: Sweeper, start: Array, slack: float, most_sweeps: int
    ) -> tuple[Array, int, bool]:
        """The last state, the number of sweeps, and if the last met no error above ``slack``."""
        sweeps = islice(self._sweeps(sweeper, start.copy()), most_sweeps)
        for count, (state, error) in enumerate(sweeps, start=1):
            if error <= slack:
                return state, count, True
        return state, most_sweeps, False

    def _sweeps(self, sweeper: Sweeper, state: Array) -> Iterator[tuple[Array, float]]:
        if not self._shuffles:
            yield from self._while_quick(sweeper, state, *_IN_ORDER)
            self._shuffles = True
        yield from self._while_quick(sweeper, state, *_SHUFFLED)
        yield from _extrapolated(sweeper, state)

    def _while_quick(
        self, sweeper: Sweeper, state: Array, span: int, share: float
    ) -> Iterator[tuple[Array, float]]:
        order, errors = np.arange(sweeper.lengths.size), list[float]()
        while len(errors) <= span or errors[-1] <= share * errors[-1 - span]:
            if self._shuffles:
                self._rng.shuffle(order)
            errors.append(sweeper.sweep(order, state))
            yield state, errors[-1]


def _extrapolated(sweeper: Sweeper, state: Array) -> Iterator[tuple[Array, float]]:
    size = sweeper.lengths.size
    order = np.arange(size)
    (points, moves), overlaps = np.empty((2, _WINDOW, size)), np.empty((_WINDOW, _WINDOW))
    stored, least, best = 0, np.inf, state
    while True:
        before = state[:size].copy()
        error, value = sweeper.sweep(order, state), sweeper.objective(state)
        if stored > 1 and not value <= least + _ROUNDING:
            state, stored = best, 0
            yield state, np.inf
            continue
        yield state, error
        least, best, slot, stored = value, state, stored % _WINDOW, stored + 1
        used = min(stored, _WINDOW)
        points[slot], moves[slot] = state[:size], (state[:size] - before) * sweeper.lengths
        overlaps[slot, :used] = overlaps[:used, slot] = moves[:used] @ moves[slot]
        overlaps[slot, slot] *= 1 + _RIDGE
        if used > 1:
            shares = np.linalg.solve(overlaps[:used, :used], np.ones(used))
            # The shares are large, so a combination of whole states would magnify their rounding.
            state = sweeper.state_at(shares / shares.sum() @ points[:used])


@compiled
def _step(
    x: Array, j: np.uintp, pull: float, square: float, penalty: float, scale: float
) -> tuple[float, float]:
    """Minimise over x[j]. Returns its change, and the error that its correlation had.

    ``pull`` is that correlation with x[j] at zero. ``scale`` is ‖y‖, which tells the rounding.
    """
    shrunk = pull - penalty if pull > penalty else pull + penalty if pull < -penalty else 0.0
    new = shrunk / square if shrunk != 0 else 0.0
    change, x[j] = new - x[j], new
    return change, abs(change) * square - _ROUNDING * (scale * square**0.5 + abs(pull))


@compiled
def sweep_gram(G: Array, penalty: float, scale: float, order: Indices, state: Array) -> float:
    """The state is x and Aᵀ(y − Ax)."""
    size, worst = state.size // 2, 0.0
    descent = state[size:]
    for place in range(size):
        j = np.uintp(order[place])
        change, error = _step(state, j, descent[j] + G[j, j] * state[j], G[j, j], penalty, scale)
        if change != 0:
            for i in range(size):
                descent[i] -= change * G[j, i]
            worst = error if error > worst else worst
    return worst


@compiled
def sweep_dense(
    columns: Array,
    slots: Indices,
    squares: Array,
    penalty: float,
    scale: float,
    order: Indices,
    state: Array,
) -> float:
    """The same where the state is x and the residual. Column j is ``columns[slots[j]]``."""
    residual, worst, last, change = state[order.size :], 0.0, np.uintp(0), 0.0
    for place in range(order.size):
        j = np.uintp(order[place])
        pull, slot = squares[j] * state[j], np.uintp(slots[j])
        for i in range(residual.size):  # the last column's update hides in the wait for this one
            residual[i] = entry = residual[i] - change * columns[last, i]
            pull += columns[slot, i] * entry
        change, error = _step(state, j, pull, squares[j], penalty, scale)
        last, worst = slot, error if error > worst else worst
    if change != 0:
        for i in range(residual.size):
            residual[i] -= change * columns[last, i]
    return worst


@compiled
def sweep_sparse(
    starts: Array,
    rows: Array,
    values: Array,
    along: Array,
    squares: Array,
    penalty: float,
    scale: float,
    order: Indices,
    state: Array,
) -> float:
    """The same for (I − QQᵀ)X, with X in compressed columns and ``along`` = XᵀQ.

    The state is x, a residual r that is right but for a part along Q, and Qᵀr.
    """
    (size, directions), ends = along.shape, starts[1:]
    residual, shift, worst = state[size:], state[state.size - directions :], 0.0
    for place in range(size):
        j = np.uintp(order[place])
        pull = squares[j] * state[j]
        for entry in range(starts[j], ends[j]):
            pull += values[entry] * residual[rows[entry]]
        for i in range(directions):
            pull -= along[j, i] * shift[i]
        change, error = _step(state, j, pull, squares[j], penalty, scale)
        if change != 0:
            for entry in range(starts[j], ends[j]):
                residual[rows[entry]] -= change * values[entry]
            for i in range(directions):
                shift[i] -= change * along[j, i]
            worst = error if error > worst else worst
    return worst

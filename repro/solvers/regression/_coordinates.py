"""Coordinate descent for the Lasso on a working set, shuffled and then extrapolated.

A sweep in a fixed order is slow if the columns share a direction, as counts of words do, and one
in a fresh random order is not (Lee and Wright 2019). Where shuffled sweeps are slow too, the order
is fixed, and Anderson's extrapolation follows each sweep (Bertrand and Massias 2021).

A state is x followed by something affine in x, which a sweep keeps up to date: the correlations, if
there is a Gram matrix, and otherwise the residual.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from repro._checks import Array, Indices
from repro._jit import compiled

_SPAN, _FALL = 5, 0.4  # shuffling goes on while this many sweeps bring the error to this share
_WINDOW = 20
_RIDGE = 1e-10  # of the window's Gram matrix, beside its diagonal
_ROUNDING = 8 * float(np.finfo(float).eps)


class Sweeper(NamedTuple):
    sweep: Callable[[Indices, Array], float]  # in place; the largest error of a correlation it met
    state_at: Callable[[Array], Array]
    objective: Callable[[Array], float]  # of a state, and about 1 in size or less
    lengths: Array  # of the columns
    cost: float  # of a sweep


def descend(
    sweeper: Sweeper, start: Array, slack: float, most_sweeps: int, rng: np.random.Generator
) -> tuple[Array, int, bool]:
    """The last state, the number of sweeps, and whether the last met no error above ``slack``."""
    sweeps = islice(_sweeps(sweeper, start.copy(), rng), most_sweeps)
    for count, (state, error) in enumerate(sweeps, start=1):
        if error <= slack:
            return state, count, True
    return state, most_sweeps, False


def _sweeps(
    sweeper: Sweeper, state: Array, rng: np.random.Generator
) -> Iterator[tuple[Array, float]]:
    size, errors = sweeper.lengths.size, list[float]()
    order = np.arange(size)
    while len(errors) <= _SPAN or errors[-1] <= _FALL * errors[-1 - _SPAN]:
        rng.shuffle(order)
        errors.append(sweeper.sweep(order, state))
        yield state, errors[-1]

    order.sort()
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
def sweep_gram(G: Array, penalty: float, scale: float, order: Indices, state: Array) -> float:
    """The state is x and Aᵀ(y − Ax). ``scale`` is ‖y‖, which tells what rounding explains."""
    size, worst = state.size // 2, 0.0
    descent = state[size:]
    for place in range(size):
        j = np.uintp(order[place])
        pull = descent[j] + G[j, j] * state[j]
        shrunk = pull - penalty if pull > penalty else pull + penalty if pull < -penalty else 0.0
        new = shrunk / G[j, j] if shrunk != 0 else 0.0
        change = new - state[j]
        if change != 0:
            state[j] = new
            for i in range(size):
                descent[i] -= change * G[j, i]
            error = abs(change) * G[j, j] - _ROUNDING * (scale * G[j, j] ** 0.5 + abs(pull))
            worst = error if error > worst else worst
    return worst


@compiled
def sweep_columns(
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
        shrunk = pull - penalty if pull > penalty else pull + penalty if pull < -penalty else 0.0
        new = shrunk / squares[j] if shrunk != 0 else 0.0
        change = new - state[j]
        if change != 0:
            state[j] = new
            for entry in range(starts[j], ends[j]):
                residual[rows[entry]] -= change * values[entry]
            for i in range(directions):
                shift[i] -= change * along[j, i]
            error = abs(change) * squares[j] - _ROUNDING * (scale * squares[j] ** 0.5 + abs(pull))
            worst = error if error > worst else worst
    return worst

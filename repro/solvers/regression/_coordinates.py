"""Coordinate descent for the Lasso on a working set, with Anderson's extrapolation.

A state is x followed by something affine in x: the correlations, if there is a Gram matrix, and
otherwise the residual. A combination of states is therefore a state, at no cost in products.
Friedman, Hastie and Tibshirani (2010) describe the sweeps, and Bertrand and Massias (2021) their
extrapolation. Here that follows every sweep, from a sliding window (Walker and Ni 2011).
"""

from collections.abc import Callable

import numpy as np

from repro._checks import Array
from repro._jit import compiled

_WINDOW = 10
_RIDGE = 1e-10  # of the window's Gram matrix, beside its diagonal
_ROUNDING = 8 * float(np.finfo(float).eps)


def descend(
    sweep: Callable[[Array], float],
    objective: Callable[[Array], float],
    state: Array,
    lengths: Array,
    slack: float,
    most_sweeps: int,
) -> tuple[Array, int, bool]:
    """The last state, the number of sweeps, and whether the last met no error above ``slack``.

    ``sweep`` updates a state in place, and returns the largest error of a correlation that it met.
    ``objective`` is about 1 in size or less, and ``lengths`` are those of the columns.
    """
    size = lengths.size
    states, moves = np.empty((_WINDOW, state.size)), np.empty((_WINDOW, size))
    overlaps, ones = np.empty((_WINDOW, _WINDOW)), np.ones(_WINDOW)
    stored, least, best = 0, np.inf, state
    for count in range(1, most_sweeps + 1):
        before = state[:size].copy()
        if sweep(state) <= slack:
            return state, count, True
        if (value := objective(state)) > least + _ROUNDING and stored > 1:
            state, stored = best.copy(), 0
            continue
        slot, stored = stored % _WINDOW, stored + 1
        used = min(stored, _WINDOW)
        states[slot], moves[slot] = state, (state[:size] - before) * lengths
        least, best = value, states[slot]
        overlaps[slot, :used] = overlaps[:used, slot] = moves[:used] @ moves[slot]
        overlaps[slot, slot] *= 1 + _RIDGE
        if used > 1:
            shares = np.linalg.solve(overlaps[:used, :used], ones[:used])
            state = shares / shares.sum() @ states[:used]
    return best, most_sweeps, False


@compiled
def sweep_gram(G: Array, penalty: float, scale: float, state: Array) -> float:
    """The state is x and Aᵀ(y − Ax). ``scale`` is ‖y‖, which tells what rounding explains."""
    size, worst = state.size // 2, 0.0
    descent = state[size:]
    for j in range(size):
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
    state: Array,
) -> float:
    """The same for (I − QQᵀ)X, with X in compressed columns and ``along`` = XᵀQ.

    The state is x, a residual r that is right but for a part along Q, and Qᵀr.
    """
    size, directions = along.shape
    residual, shift, worst = state[size:], state[state.size - directions :], 0.0
    for j in range(size):
        pull = squares[j] * state[j]
        for entry in range(starts[j], starts[j + 1]):
            pull += values[entry] * residual[rows[entry]]
        for i in range(directions):
            pull -= along[j, i] * shift[i]
        shrunk = pull - penalty if pull > penalty else pull + penalty if pull < -penalty else 0.0
        new = shrunk / squares[j] if shrunk != 0 else 0.0
        change = new - state[j]
        if change != 0:
            state[j] = new
            for entry in range(starts[j], starts[j + 1]):
                residual[rows[entry]] -= change * values[entry]
            for i in range(directions):
                shift[i] -= change * along[j, i]
            error = abs(change) * squares[j] - _ROUNDING * (scale * squares[j] ** 0.5 + abs(pull))
            worst = error if error > worst else worst
    return worst

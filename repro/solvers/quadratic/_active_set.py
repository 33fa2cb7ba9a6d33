"""Exact minimisers of ½xᵀGx − bᵀx under an ℓ1 term, by one compiled active-set method.

On a face, where the support and its signs s are fixed, ‖x‖₁ is sᵀx and the minimiser is
G⁻¹(b − μs). With a penalty the multiplier μ is given. In a ball it makes sᵀx equal the radius,
unless that would make it negative.

The method walks towards the face's minimiser, drops a variable when it reaches zero, and on
arrival admits those whose gradient exceeds μ. The objective never rises, so it ends; a change
of face costs O(size²), by updating the Cholesky factor R of G on the face.
"""

import numpy as np

from repro._checks import Array, Indices
from repro._jit import compiled

_PENALTY, _BALL = range(2)
_EPSILON = float(np.finfo(float).eps)
_SWEEPS = 30
_PATIENCE = 8  # faces without a gain that the objective can show: rounding could cycle for ever


def minimise_with_penalty(G: Array, b: Array, penalty: float, start: Array) -> Array:
    guess = _coordinate_descent(G, b, penalty, start.copy())
    return _minimise(G, b, _PENALTY, penalty, guess)


def minimise_in_ball(G: Array, b: Array, radius: float, start: Array) -> Array:
    """``start`` must lie in the ball."""
    return _minimise(G, b, _BALL, radius, start.copy())


@compiled
def _coordinate_descent(G: Array, b: Array, penalty: float, x: Array) -> Array:
    """Sweep until the signs settle. A sweep costs what one change of face does, and makes many."""
    descent = b.copy()
    for held in np.flatnonzero(x):
        _add_multiple(descent, -x[held], G[held])
    for _ in range(_SWEEPS):
        settled = True
        for j in range(x.size):
            pull = descent[j] + G[j, j] * x[j]
            new = np.sign(pull) * (abs(pull) - penalty) / G[j, j] if abs(pull) > penalty else 0.0
            if new != x[j]:
                settled &= new * x[j] > 0
                _add_multiple(descent, x[j] - new, G[j])
                x[j] = new
        if settled:
            break
    return x


@compiled
def _minimise(G: Array, b: Array, form: int, level: float, x: Array) -> Array:
    n = b.size
    R = np.empty((n, n))
    face, signs = np.empty(n, np.intp), np.empty(n)
    target, work = np.empty(n), np.empty(n)
    # Largest first: those likely to leave stand last, where removal is cheap.
    size = 0
    for j in _descending(np.abs(x)):
        _append(R, G, face, size, j, work)
        signs[size] = np.sign(x[j])
        size += 1

    best, idle = np.inf, 0
    while True:
        while True:
            multiplier = _face_minimiser(R, b, face[:size], signs, form, level, target, work)
            arrived, size = _advance(R, x, face, signs, size, target)
            if arrived:
                break

        descent = b.copy()
        for j in face[:size]:
            _add_multiple(descent, -x[j], G[j])
        value, noise, unit_noise = 0.0, 0.0, 0.0
        for j in face[:size]:
            value -= x[j] * (b[j] + descent[j]) / 2
            noise = max(noise, abs(b[j]), abs(x[j]) * G[j, j])
            if G[j, j] > 0:
                unit_noise = max(unit_noise, max(abs(b[j]), abs(x[j]) * G[j, j]) / np.sqrt(G[j, j]))
            if form == _PENALTY:
                value += level * abs(x[j])
        violation = np.abs(descent) - multiplier
        for j in range(n):  # a short column's gradient does not share the rounding of a long one's
            own = min(noise, unit_noise * np.sqrt(G[j, j]))
            violation[j] -= 8 * _EPSILON * size * own
        violation[face[:size]] = 0
        entering = _descending(violation)
        best, idle = min(best, value), 0 if value < best else idle + 1
        if entering.size == 0 or idle == _PATIENCE:
            return x
        for j in entering:
            _append(R, G, face, size, j, work)
            signs[size] = np.sign(descent[j])
            size += 1


@compiled
def _face_minimiser(
    R: Array,
    b: Array,
    face: Indices,
    signs: Array,
    form: int,
    level: float,
    out: Array,
    work: Array,
) -> float:
    """Write G⁻¹(b − μs) on the face to ``out``, and return μ."""
    size = face.size
    u, v = out[:size], work[:size]
    for i in range(size):
        u[i], v[i] = b[face[i]], signs[i]
    _solve_lower(R, u)
    _solve_lower(R, v)
    if form == _PENALTY:
        multiplier = level
    else:
        multiplier = max((_dot(u, v) - level) / _dot(v, v), 0.0) if size else 0.0
    _add_multiple(u, -multiplier, v)
    for i in range(size - 1, -1, -1):
        u[i] = (u[i] - _dot(R[i, i + 1 : size], u[i + 1 :])) / R[i, i]
    return multiplier


@compiled
def _advance(
    R: Array, x: Array, face: Indices, signs: Array, size: int, target: Array
) -> tuple[bool, int]:
    """Move x towards the target as far as its signs hold, and drop the variables that stop it."""
    reach = np.full(size, np.inf)
    step = 1.0
    for i in range(size):
        if signs[i] * target[i] < 0:
            reach[i] = max(x[face[i]] / (x[face[i]] - target[i]), 0.0)
            step = min(step, reach[i])
    arrived = True
    for i in range(size - 1, -1, -1):
        j = face[i]
        if reach[i] <= step:
            x[j], arrived = 0.0, False
            _remove(R, face, signs, size, i)
            size -= 1
        else:
            x[j] = target[i] if step == 1 else x[j] + step * (target[i] - x[j])
    return arrived, size


@compiled
def _append(R: Array, G: Array, face: Indices, size: int, j: int, work: Array) -> None:
    column = work[:size]
    for i in range(size):
        column[i] = G[j, face[i]]
    _solve_lower(R, column)
    for i in range(size):
        R[i, size] = column[i]
    # A ridge the size of the rounding error keeps R invertible when columns are dependent: the
    # target then lies far along the null direction, and the walk stops where a variable vanishes.
    ridge = 4 * _EPSILON * (size + 1) * G[j, j]
    R[size, size] = np.sqrt(max(G[j, j] - _dot(column, column), 0.0) + ridge)
    face[size] = j


@compiled
def _remove(R: Array, face: Indices, signs: Array, size: int, position: int) -> None:
    """Delete a column of R, and restore the triangle by Givens rotations."""
    for i in range(size):
        row = R[i, max(position, i - 1) : size]
        for j in range(row.size - 1):
            row[j] = row[j + 1]
    for i in range(position, size - 1):
        face[i], signs[i] = face[i + 1], signs[i + 1]
        upper, lower = R[i, i : size - 1], R[i + 1, i : size - 1]
        length = np.sqrt(upper[0] ** 2 + lower[0] ** 2)
        cosine, sine = upper[0] / length, lower[0] / length
        for j in range(upper.size):
            above, below = upper[j], lower[j]
            upper[j], lower[j] = cosine * above + sine * below, cosine * below - sine * above


@compiled
def _solve_lower(R: Array, v: Array) -> None:
    """v ← R⁻ᵀv."""
    for i in range(v.size):
        v[i] /= R[i, i]
        _add_multiple(v[i + 1 :], -v[i], R[i, i + 1 : v.size])


@compiled
def _descending(values: Array) -> Indices:
    """The indices of the positive values, largest first, by insertion."""
    order, size = np.empty(values.size, np.intp), 0
    for index, value in enumerate(values):
        if value > 0:
            place = size
            while place > 0 and values[order[place - 1]] < value:
                order[place] = order[place - 1]
                place -= 1
            order[place] = index
            size += 1
    return order[:size]


@compiled
def _add_multiple(y: Array, factor: float, x: Array) -> None:
    for i in range(y.size):
        y[i] += factor * x[i]


@compiled
def _dot(x: Array, y: Array) -> float:
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i]
    return total

"""Compiled loops that regress the columns of a matrix, one by one, on a basis.

A column is a row of a ``Rows``: the methods hand in the transpose. A basis is r × p, on its side,
so that the inner loops are long.
"""

import math

import numpy as np

from repro._checks import Array
from repro._jit import compiled

_RIDGE = 1e-12  # gives a column of under r entries its shortest weights
_ADMM_STEPS, _ADMM_GROWTH, _ADMM_TOL = 20, 2.0, 1e-10
_LEAST_MU, _LOW_MU, _HIGH_MU, _MOST_MU = 1.0, 3.0, 7.0, 15.0
_TOP_LEVEL = 20


def grasta_state() -> Array:
    """The scale of the steps, which the first column sets, μ and the level."""
    return np.array([0, _LEAST_MU, 0])


@compiled
def factor_all(
    offsets: Array, places: Array, basis: Array, ridge: float, out: Array, start: int, stop: int
) -> None:
    """For each column, Cholesky's factor of the Gram matrix of its places, plus the ridge."""
    scratch = np.empty(basis.size)
    for j in range(start, stop):
        _factor(_restrict(basis, places[offsets[j] : offsets[j + 1]], scratch), ridge, out[j])


@compiled
def solve_all(factors: Array, sides: Array) -> None:
    for j in range(len(sides)):
        _solve(factors[j], sides[j])


@compiled
def grouse_pass(
    offsets: Array,
    places: Array,
    values: Array,
    order: Array,
    rates: Array,
    basis: Array,
    weights: Array,
) -> None:
    """Turn the basis towards each column by rate·‖residual‖·‖w‖, or until the column fits."""
    r, p = basis.shape
    scratch, factor, towards, along = np.empty(r * p), np.empty((r, r)), np.empty(p), np.empty(p)
    for turn in range(order.size):
        j = order[turn]
        seen, v = places[offsets[j] : offsets[j + 1]], values[offsets[j] : offsets[j + 1]]
        T, w, residual = _restrict(basis, seen, scratch), weights[j], along[: seen.size]
        _factor(T, _RIDGE, factor)
        _regress(T, factor, v, w)
        _remainder(T, w, v, residual)
        miss, size = math.sqrt(_dot(residual, residual)), math.sqrt(_dot(w, w))
        if miss * size > 0:
            _scatter(residual, seen, towards)
            angle = min(rates[turn] * miss * size, math.atan(miss / size))
            _rotate(basis, w, towards, angle, along)


@compiled
def grasta_pass(
    offsets: Array,
    places: Array,
    values: Array,
    order: Array,
    basis: Array,
    state: Array,
    last_w: Array,
    last_towards: Array,
) -> None:
    """Turn the basis against each column's ℓ1 gradient, which is −towards·wᵀ."""
    r, p = basis.shape
    scratch, factor, work = np.empty(r * p), np.empty((r, r)), np.empty((4, p))
    w, inside, towards = np.empty(r), np.empty(r), np.empty(p)
    for j in order:
        seen, v = places[offsets[j] : offsets[j + 1]], values[offsets[j] : offsets[j + 1]]
        if seen.size <= r:  # any subspace fits it
            continue
        T = _restrict(basis, seen, scratch)
        dual = _least_deviations(T, v, factor, work, w)
        for k in range(r):
            inside[k] = _dot(T[k], dual)
        _scatter(dual, seen, work[1])
        _remainder(basis, inside, work[1], towards)
        slope = math.sqrt(_dot(towards, towards) * _dot(w, w))
        if not slope > 0:
            continue
        angle = _adapt(state, slope, _dot(towards, last_towards) * _dot(w, last_w) / slope)
        for k in range(r):
            last_w[k] = w[k] / slope
        for i in range(p):
            last_towards[i] = towards[i]
        _rotate(basis, w, towards, angle, work[1])


@compiled
def robust_weights(
    offsets: Array, places: Array, values: Array, basis: Array, out: Array, start: int, stop: int
) -> None:
    r, p = basis.shape
    scratch, factor, work = np.empty(r * p), np.empty((r, r)), np.empty((4, p))
    for j in range(start, stop):
        T = _restrict(basis, places[offsets[j] : offsets[j + 1]], scratch)
        _least_deviations(T, values[offsets[j] : offsets[j + 1]], factor, work, out[j])


@compiled
def _adapt(state: Array, slope: float, cosine: float) -> float:
    """The multi-level step. μ rises while successive gradients oppose; a level halves the step."""
    scale, level = state[0] or math.pi / 2 * (1 + _LEAST_MU) / slope, state[2]
    mu = max(state[1] - math.tanh(5 * cosine), _LEAST_MU)
    angle = min(scale * 0.5**level * slope / (1 + mu), math.pi / 3)
    if mu <= _LEAST_MU:
        mu, level = _LOW_MU, level - 1 if level > 1 else level
    elif mu > _MOST_MU:
        mu, level = (_HIGH_MU, level + 1) if level < _TOP_LEVEL else (_MOST_MU, level)
    state[0], state[1], state[2] = scale, mu, level
    return angle


@compiled
def _least_deviations(T: Array, v: Array, factor: Array, work: Array, w: Array) -> Array:
    """ADMM on min ‖s‖₁ subject to Tᵀw + s = v. Returns the multiplier, which has the sign of s."""
    dual, target, residual = work[0, : v.size], work[2, : v.size], work[3, : v.size]
    _factor(T, _RIDGE, factor)
    for e in range(v.size):
        dual[e], target[e] = 0, v[e]
    energy = _dot(v, v)
    threshold = math.sqrt(energy) / 1.25 if energy else 1.0  # the penalty's reciprocal
    for _ in range(_ADMM_STEPS):
        _regress(T, factor, target, w)
        _remainder(T, w, v, residual)
        gap, penalty, following = 0.0, 1 / threshold, threshold / _ADMM_GROWTH
        for e in range(v.size):
            shifted = residual[e] + threshold * dual[e]
            clipped = min(max(shifted, -threshold), threshold)
            outlier, dual[e] = shifted - clipped, penalty * clipped
            target[e] = v[e] - outlier + following * dual[e]
            gap += (residual[e] - outlier) ** 2
        if gap <= _ADMM_TOL**2 * energy:
            break
        threshold = following
    return dual


@compiled
def _rotate(basis: Array, w: Array, towards: Array, angle: float, move: Array) -> None:
    """The geodesic that turns the combination w of the basis towards a vector outside it."""
    size = math.sqrt(_dot(w, w))
    shrink, lean = 2 * math.sin(angle / 2) ** 2 / size, math.sin(angle)
    lean /= math.sqrt(_dot(towards, towards))
    for i in range(move.size):
        move[i] = lean * towards[i]
    for k in range(w.size):
        _add(-shrink * w[k], basis[k], move)
    for k in range(w.size):
        _add(w[k] / size, move, basis[k])


@compiled
def _restrict(basis: Array, seen: Array, scratch: Array) -> Array:
    T = scratch[: len(basis) * seen.size].reshape(len(basis), seen.size)
    for k in range(len(basis)):
        for e in range(seen.size):
            T[k, e] = basis[k, seen[e]]
    return T


@compiled
def _scatter(values: Array, seen: Array, out: Array) -> None:
    for i in range(out.size):
        out[i] = 0
    for e in range(seen.size):
        out[seen[e]] = values[e]


@compiled
def _factor(T: Array, ridge: float, L: Array) -> None:
    """LLᵀ = TTᵀ + ridge·I, in the lower triangle. The diagonal is stored as its reciprocal."""
    r = len(T)
    for i in range(0, r, 2):  # tiles of 2 × 4 load each number once for several products
        i1 = min(i + 1, r - 1)
        for k in range(0, i1 + 1, 4):
            k1, k2, k3 = min(k + 1, r - 1), min(k + 2, r - 1), min(k + 3, r - 1)
            x, y, t0, t1, t2, t3 = T[i], T[i1], T[k], T[k1], T[k2], T[k3]
            x0 = x1 = x2 = x3 = y0 = y1 = y2 = y3 = 0.0
            for e in range(x.size):
                x0, y0 = x0 + x[e] * t0[e], y0 + y[e] * t0[e]
                x1, y1 = x1 + x[e] * t1[e], y1 + y[e] * t1[e]
                x2, y2 = x2 + x[e] * t2[e], y2 + y[e] * t2[e]
                x3, y3 = x3 + x[e] * t3[e], y3 + y[e] * t3[e]
            L[i, k], L[i, k1], L[i, k2], L[i, k3] = x0, x1, x2, x3
            L[i1, k], L[i1, k1], L[i1, k2], L[i1, k3] = y0, y1, y2, y3
    for k in range(r):
        for i in range(k, r):
            rest = L[i, k]
            for c in range(k):
                rest -= L[i, c] * L[k, c]
            L[i, k] = rest * L[k, k] if i > k else 1 / math.sqrt(max(rest, 0) + ridge)


@compiled
def _solve(L: Array, x: Array) -> None:
    for i in range(x.size):
        rest = x[i]
        for k in range(i):
            rest -= L[i, k] * x[k]
        x[i] = rest * L[i, i]
    for i in range(x.size - 1, -1, -1):
        x[i] = known = x[i] * L[i, i]
        for k in range(i):
            x[k] -= known * L[i, k]


@compiled
def _regress(T: Array, factor: Array, v: Array, w: Array) -> None:
    for k in range(w.size):
        w[k] = _dot(T[k], v)
    _solve(factor, w)


@compiled
def _remainder(T: Array, w: Array, v: Array, out: Array) -> None:
    """out = v − Tᵀw."""
    for e in range(v.size):
        out[e] = v[e]
    for k in range(w.size):
        _add(-w[k], T[k], out)


@compiled
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(a.size):
        total += a[i] * b[i]
    return total


@compiled
def _add(multiple: float, a: Array, out: Array) -> None:
    for i in range(a.size):
        out[i] += multiple * a[i]

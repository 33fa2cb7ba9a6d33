"""The compiled sweep of the graphical Lasso: a small Lasso for each column of the covariance."""

import math

import numpy as np

from repro._checks import Array
from repro._jit import compiled

_ROUNDS, _FACES = 100, 100
_ROUNDING = 4e-16


@compiled
def sweep(S: Array, penalty: float, W: Array, B: Array, accuracy: float) -> float:
    """Friedman, Hastie and Tibshirani's (2008) pass, in place. Returns W's largest change.

    Row j of B is the regression β of variable j on the others: it minimises ½βᵀWβ − βᵀsⱼ + ρ‖β‖₁,
    and Wβ is then W's best column j. No slope may pass its bound by more than ``accuracy``.
    """
    p, largest = len(S), 0.0
    working, fitted = np.empty(p, np.intp), np.empty(p)
    for j in range(p):
        beta, size = B[j], 0
        for i in range(p):
            if beta[i] != 0:
                working[size], size = i, size + 1
        for _ in range(_ROUNDS):
            _regress(W, S[j], penalty, working[:size], beta, accuracy)
            size = _combine(W, beta, working, size, fitted)
            grown = _admit(S[j], fitted, beta, j, penalty + accuracy, working, size)
            if grown == size:
                break
            size = grown

        explained = 0.0
        for i in range(p):
            explained += beta[i] * fitted[i]
        if explained < W[j, j]:  # else rounding would cost W its definiteness
            fitted[j] = W[j, j]
            for i in range(p):
                largest = max(largest, abs(fitted[i] - W[j, i]))
                W[j, i] = W[i, j] = fitted[i]
    return largest


@compiled
def _combine(W: Array, beta: Array, working: Array, size: int, fitted: Array) -> int:
    """fitted ← Wβ. The working set loses β's zeros, and its new size is returned."""
    fitted[:], kept = 0, 0
    for a in range(size):
        i = working[a]
        if beta[i] != 0:
            working[kept], kept, weight, row = i, kept + 1, beta[i], W[i]
            for k in range(fitted.size):
                fitted[k] += weight * row[k]
    return kept


@compiled
def _admit(
    s: Array, fitted: Array, beta: Array, own: int, bound: float, working: Array, size: int
) -> int:
    """The steepest of the zeros whose slope passes the bound join the set, which may double."""
    grown = size
    for i in range(s.size):
        if abs(s[i] - fitted[i]) > bound and beta[i] == 0 and i != own:
            working[grown], grown = i, grown + 1
    room = max(size, 10)
    if grown - size <= room:
        return grown
    waiting = working[size:grown].copy()
    order = np.argsort(-np.abs(s[waiting] - fitted[waiting]))
    for a in range(room):
        working[size + a] = waiting[order[a]]
    return size + room


@compiled
def _regress(
    W: Array, s: Array, penalty: float, working: Array, beta: Array, accuracy: float
) -> None:
    """The Lasso on the working set: coordinate descent, with Newton's help where that is slow."""
    size = working.size
    G, x, descent = np.empty((size, size)), beta[working], s[working]
    for a in range(size):
        row, total = W[working[a]], 0.0
        for b in range(size):
            G[a, b] = row[np.uintp(working[b])]
            total += G[a, b] * x[b]
        descent[a] -= total
    for _ in range(_FACES):
        if _coordinates(G, x, descent, penalty, accuracy, 8 + size // 6):  # a factorisation's worth
            break
        _newton(G, x, descent, penalty)
    for a in range(size):
        beta[working[a]] = x[a]


@compiled
def _coordinates(
    G: Array, x: Array, descent: Array, penalty: float, accuracy: float, passes: int
) -> bool:
    for _ in range(passes):
        settled = True
        for a in range(x.size):
            pull = descent[a] + G[a, a] * x[a]
            new = (pull - min(max(pull, -penalty), penalty)) / G[a, a]
            change = new - x[a]
            if change != 0:
                settled &= abs(change) * G[a, a] <= max(accuracy, _ROUNDING * x.size * G[a, a])
                x[a] = new
                for b in range(x.size):
                    descent[b] -= change * G[a, b]
        if settled:
            return True
    return False


@compiled
def _newton(G: Array, x: Array, descent: Array, penalty: float) -> None:
    """To the minimiser with x's signs. An entry that reaches zero on the way leaves the face."""
    face = np.flatnonzero(x)
    size, R = face.size, np.zeros((face.size, face.size))  # upper triangular, with RᵀR = G there
    for a in range(size):
        row = R[a, a:]
        for b in range(row.size):
            row[b] = G[face[a], face[a + b]]
        for c in range(a):
            above = R[c, a:]
            factor = above[0]
            for b in range(row.size):
                row[b] -= factor * above[b]
        if not row[0] > 0:
            return
        row /= math.sqrt(row[0])

    while size:
        move = descent[face[:size]] - penalty * np.sign(x[face[:size]])
        _solve(R, move)
        step, leaving = 1.0, -1
        for a in range(size):
            if -move[a] / x[face[a]] * step > 1:
                step, leaving = -x[face[a]] / move[a], a
        for a in range(size):
            i = face[a]
            change = -x[i] if a == leaving else step * move[a]
            x[i] += change
            for b in range(x.size):
                descent[b] -= change * G[i, b]
        if leaving < 0:
            return
        _delete(R, face, size, leaving)
        size -= 1


@compiled
def _solve(R: Array, v: Array) -> None:
    """v ← (RᵀR)⁻¹v, for R's leading part."""
    for a in range(v.size):
        v[a] /= R[a, a]
        row, rest, value = R[a, a + 1 : v.size], v[a + 1 :], v[a]
        for b in range(rest.size):
            rest[b] -= value * row[b]
    for a in range(v.size - 1, -1, -1):
        row, rest, total = R[a, a + 1 : v.size], v[a + 1 :], v[a]
        for b in range(rest.size):
            total -= row[b] * rest[b]
        v[a] = total / R[a, a]


@compiled
def _delete(R: Array, face: Array, size: int, place: int) -> None:
    """Close the gap of one column, and rotate the rows until R is triangular again."""
    for b in range(place, size - 1):
        face[b] = face[b + 1]
    for a in range(size):
        row = R[a, max(place, a - 1) : size]
        for b in range(row.size - 1):
            row[b] = row[b + 1]
    for a in range(place, size - 1):
        upper, lower = R[a, a : size - 1], R[a + 1, a : size - 1]
        length = math.hypot(upper[0], lower[0])
        cosine, sine = upper[0] / length, lower[0] / length
        for b in range(upper.size):
            upper[b], lower[b] = (
                cosine * upper[b] + sine * lower[b],
                cosine * lower[b] - sine * upper[b],
            )

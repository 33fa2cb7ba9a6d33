"""Minimisers of ½xᵀGx − bᵀx, free or in an ℓ1 ball, from one Cholesky factor G = LLᵀ.

This is the short way for the fits of CLASH, where the ball zeroes only a few of the variables.
In the coordinates w = Lᵀx the objective is ½‖w − L⁻¹b‖², and the constraint x[j] = 0 reads
w ⊥ L⁻¹e[j]. So a guess of the signs is tried by an orthogonal projection, with no new factor.

The linear algebra is compiled here and does not call SciPy's LAPACK: that has its own pool of
threads beside NumPy's, and alternating between the two makes CLASH fifteen times slower.
"""

import numpy as np

from repro._checks import Array
from repro._jit import compiled

_DEPENDENT = 1e-8  # a pivot below this share of its diagonal entry is not trusted
_LAPACK_SIZE = 500  # from here on, NumPy's blocked factorisation wins
_PIVOTING_ROUNDS = 16


def factorise(G: Array) -> Array | None:
    """L, in the lower triangle; None if G is nearly singular. May overwrite G."""
    diagonal = G.diagonal().copy()
    try:
        L = _factorise(G) if len(G) < _LAPACK_SIZE else np.linalg.cholesky(G)
    except np.linalg.LinAlgError:
        return None
    return L if (L.diagonal() ** 2 > _DEPENDENT * diagonal).all() else None


@compiled
def solve(L: Array, b: Array) -> Array:
    """G⁻¹b."""
    return _backward(L, _forward(L, b.copy()))


@compiled
def pivot_in_ball(L: Array, b: Array, radius: float) -> tuple[Array, bool]:
    """The minimiser with ‖x‖₁ ≤ radius, and whether it was found.

    Block pivoting corrects all wrong signs at once (Júdice and Pires 1994). That takes about five
    rounds, but may cycle: the caller then turns to the active-set method, which cannot.
    """
    n = b.size
    whitened = _forward(L, b.copy())
    x = _backward(L, whitened.copy())
    if np.abs(x).sum() <= radius:
        return x, True
    signs = np.sign(x)
    normals, place = np.empty((n + 3, n)), np.full(n, -1)
    for _ in range(_PIVOTING_ROUNDS):
        zeros = np.flatnonzero(signs == 0)
        if 2 * zeros.size > n:  # the face is now the smaller thing to factorise
            break
        _add_normals(L, normals, place, zeros)
        rows = place[zeros]
        overlaps = np.empty((rows.size, rows.size))
        for i in range(rows.size):
            for j in range(i + 1):
                overlaps[i, j] = _dot(normals[rows[i]], normals[rows[j]])
        _factorise(overlaps)

        u, v = whitened.copy(), _forward(L, signs.copy())
        removed_u = _project_out(normals, rows, overlaps, u)
        removed_v = _project_out(normals, rows, overlaps, v)
        multiplier = max((_dot(u, v) - radius) / _dot(v, v), 0.0)
        _subtract_multiple(u, multiplier, v)
        x = _backward(L, u)

        optimal = True
        for j in range(n):
            if not signs[j] * x[j] >= 0:
                signs[j], optimal = 0.0, False
        for i in range(zeros.size):
            x[zeros[i]] = 0.0
            descent = removed_u[i] - multiplier * removed_v[i]  # the entry of b − Gx
            if abs(descent) > multiplier:
                signs[zeros[i]], optimal = np.sign(descent), False
        if optimal:
            return x, True
    return x, False


@compiled
def _add_normals(L: Array, normals: Array, place: Array, wanted: Array) -> None:
    """See that ``normals[place[j]]`` is L⁻¹e[j] for each wanted j, which come in order."""
    missing, known, n = wanted[place[wanted] < 0], place.max() + 1, len(L)
    normals[known : known + missing.size + 3] = 0.0
    for i, j in enumerate(missing):
        place[j], normals[known + i, j] = known + i, 1.0
    for i in range(0, missing.size, 4):  # leading zeros are skipped
        _forward_four(L, normals, known + i, missing[i] // 2 * 2, n // 2 * 2)
    if n % 2:
        for normal in normals[known : known + missing.size]:
            normal[-1] = (normal[-1] - _dot(normal[:-1], L[-1])) / L[-1, -1]


@compiled
def _project_out(normals: Array, rows: Array, factor: Array, v: Array) -> Array:
    """Remove from v its part in the span of these rows, and return that part's coefficients."""
    coefficients = np.empty(rows.size)
    for i, row in enumerate(rows):
        coefficients[i] = _dot(normals[row], v)
    _backward(factor, _forward(factor, coefficients))
    for i, row in enumerate(rows):
        _subtract_multiple(v, coefficients[i], normals[row])
    return coefficients


# The loops below index in two dimensions, since a view costs as much as a short row's arithmetic.


@compiled
def _factorise(G: Array) -> Array:
    """Cholesky by rows, in place. A matrix that is not definite leaves NaN on the diagonal."""
    for top in range(0, len(G), 4):
        end = min(top + 4, len(G))
        done = top if end == top + 4 else 0
        _forward_four(G, G, top, 0, done)
        for row in range(top, end):
            for j in range(done, row + 1):
                rest = G[row, j]
                for i in range(j):
                    rest -= G[row, i] * G[j, i]
                G[row, j] = rest / G[j, j] if j < row else np.sqrt(rest)
    return G


@compiled
def _forward_four(L: Array, X: Array, top: int, first: int, stop: int) -> None:
    """``_forward`` on X[top : top + 4, first:stop], of even width, in 4 × 2 register blocks."""
    a, b, c, d = top, top + 1, top + 2, top + 3
    for p in range(first, stop, 2):
        q = p + 1
        ap = bp = cp = dp = aq = bq = cq = dq = 0.0
        for i in range(np.uintp(first), np.uintp(p)):  # unsigned: no test for a negative index
            ap, aq = ap + X[a, i] * L[p, i], aq + X[a, i] * L[q, i]
            bp, bq = bp + X[b, i] * L[p, i], bq + X[b, i] * L[q, i]
            cp, cq = cp + X[c, i] * L[p, i], cq + X[c, i] * L[q, i]
            dp, dq = dp + X[d, i] * L[p, i], dq + X[d, i] * L[q, i]
        over_p, over_q, coupling = 1 / L[p, p], 1 / L[q, q], L[q, p]
        for row, along_p, along_q in ((a, ap, aq), (b, bp, bq), (c, cp, cq), (d, dp, dq)):
            X[row, p] = solved = (X[row, p] - along_p) * over_p
            X[row, q] = (X[row, q] - along_q - coupling * solved) * over_q


@compiled
def _forward(L: Array, v: Array) -> Array:
    """v ← L⁻¹v."""
    for j in range(v.size):
        rest = v[j]
        for i in range(j):
            rest -= L[j, i] * v[i]
        v[j] = rest / L[j, j]
    return v


@compiled
def _backward(L: Array, v: Array) -> Array:
    """v ← L⁻ᵀv."""
    for j in range(v.size - 1, -1, -1):
        v[j] = solved = v[j] / L[j, j]
        for i in range(j):
            v[i] -= L[j, i] * solved
    return v


@compiled
def _dot(x: Array, y: Array) -> float:
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i]
    return total


@compiled
def _subtract_multiple(y: Array, factor: float, x: Array) -> None:
    for i in range(y.size):
        y[i] -= factor * x[i]

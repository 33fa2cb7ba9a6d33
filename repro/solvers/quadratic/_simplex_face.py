"""The minimiser of ½xᵀGx − bᵀx on a face of the capped simplex, as variables come and go.

The kernels are scalar loops that neither allocate nor call one another, so they compile quickly.
"""

import math

import numpy as np
import scipy

from repro._checks import Array, Indices
from repro._jit import compiled

ROUNDING = 1e-14  # of a sum of weights

_EPSILON = float(np.finfo(float).eps)
_RIDGE = 4 * _EPSILON  # times a variable's place in the factor, and its diagonal entry
_DEPENDENT = 1e-8  # a pivot below this share of its diagonal entry is not trusted
_LAPACK_SIZE = 128  # from here on, LAPACK's blocked factorisation wins


class SimplexFace:
    """The free variables, of which there is at least one, and the Cholesky factor of G on them.

    A change costs O(size²). A ridge the size of the rounding error keeps the factor invertible when
    variables are dependent: the minimiser then lies far along the null direction.
    """

    def __init__(self, G: Array, b: Array, free: Indices, factor: Array | None = None) -> None:
        self._G, self._b, self._size = G, b, free.size
        self._order, self._work = np.empty(b.size, np.intp), np.empty((2, b.size))
        self._order[: free.size] = free
        if factor is None and free.size >= _LAPACK_SIZE:
            block = G.take(free, 0).take(free, 1)
            block.flat[:: free.size + 1] *= 1 + _RIDGE * free.size
            factor = cholesky(block, overwrite=True)  # if it fails, the loop raises such pivots
        self._L = np.empty((0, 0)) if factor is None else factor
        self._factored = len(self._L)

    @property
    def free(self) -> Indices:
        return self._order[: self._size]

    def add(self, variable: int) -> None:
        self._order[self._size] = variable
        self._size += 1

    def remove(self, position: int) -> None:
        """Call it after ``minimiser``, which completes the factor."""
        _remove_row(self._L, self._order, self._size, position, self._work)
        self._size -= 1
        self._factored = self._size - 1  # the newest variable may have depended on this one

    def minimiser(self, x: Array) -> tuple[Array, Array, float]:
        """The best point of sum 1 that differs from x on the face alone, whatever the bounds.

        With it come the slack, which is minus the gradient less its value on the face, and the
        slack's rounding error.
        """
        self._complete()
        target, slack = x.copy(), self._b.copy()
        noise = _solve(self._G, self._b, self._L, self.free, target, slack, self._work)
        return target, slack, noise

    def dependent(self) -> Indices:
        """The free variables that earlier ones nearly span."""
        self._complete()
        pivots = self._L.diagonal()[: self._size] ** 2
        return self.free[~(pivots > _DEPENDENT * self._G.diagonal()[self.free])]

    def _complete(self) -> None:
        if self._size > len(self._L):
            L = np.empty((min(2 * self._size + 16, self._b.size),) * 2)
            L[: len(self._L), : len(self._L)] = self._L
            self._L = L
        _add_rows(self._G, self._L, self._order, self._factored, self._size)
        self._factored = self._size


def cholesky(block: Array, *, overwrite: bool = False) -> Array | None:
    """L, in the lower triangle, or None if the matrix is not definite.

    NumPy's spends a third of its time on transposed copies. This is SciPy's, which has threads of
    its own, so NumPy's BLAS should be held to one thread before and after.
    """
    factor, failure = scipy.linalg.lapack.dpotrf(block.T, clean=False, overwrite_a=overwrite)
    return None if failure or not np.isfinite(factor.diagonal()).all() else factor.T


@compiled
def _solve(
    G: Array, b: Array, L: Array, free: Indices, x: Array, slack: Array, work: Array
) -> float:
    """``slack`` starts as b."""
    for i in range(free.size):
        x[free[i]] = 0.0
    total = 1.0
    for j in range(b.size):
        weight = x[j]
        if weight != 0:
            total -= weight
            for other in range(b.size):
                slack[other] -= weight * G[j, other]

    overlap = length = 0.0
    for i in range(free.size):
        u, v = slack[free[i]], 1.0
        for before in range(i):
            u -= L[i, before] * work[0, before]
            v -= L[i, before] * work[1, before]
        u, v = u / L[i, i], v / L[i, i]
        work[0, i], work[1, i] = u, v
        overlap, length = overlap + u * v, length + v * v
    multiplier, quietest = (overlap - total) / length, free[0]
    for i in range(free.size - 1, -1, -1):
        j, weight = free[i], (work[0, i] - multiplier * work[1, i]) / L[i, i]
        x[j], quietest = weight, j if G[j, j] < G[quietest, quietest] else quietest
        for before in range(i):
            work[0, before] -= weight * L[i, before]
        for other in range(b.size):
            slack[other] -= weight * G[j, other]
    # The variable of least curvature has the largest rounding error, so it takes what is left.
    for i in range(free.size):
        total -= 0.0 if free[i] == quietest else x[free[i]]
    # Where the caps make up the whole, rounding must not add a variable.
    x[quietest] = 0.0 if abs(total) <= ROUNDING else total

    largest, held = 0.0, 0
    for j in range(b.size):
        slack[j] -= multiplier
        if x[j] != 0:
            term = abs(b[j]) + abs(x[j]) * G[j, j]
            largest, held = term if term > largest else largest, held + 1
    for i in range(free.size):
        slack[free[i]] = 0.0
    return 8 * _EPSILON * held * largest


@compiled
def _add_rows(G: Array, L: Array, order: Indices, first: int, stop: int) -> None:
    for row in range(first, stop):
        j = order[row]
        for i in range(row + 1):
            rest = G[j, order[i]]
            for before in range(i):
                rest -= L[i, before] * L[row, before]
            if i < row:
                L[row, i] = rest / L[i, i]
            else:
                L[i, i] = math.sqrt((rest if rest > 0 else 0.0) + _RIDGE * (i + 1) * G[j, j])


@compiled
def _remove_row(L: Array, order: Indices, size: int, position: int, turns: Array) -> None:
    """Delete a variable, and restore the triangle by Givens rotations."""
    for i in range(position, size - 1):
        order[i] = order[i + 1]
        for column in range(position):
            L[i, column] = L[i + 1, column]
        carried = L[i + 1, position]
        for column in range(position, i):
            cosine, sine, entry = turns[0, column], turns[1, column], L[i + 1, column + 1]
            L[i, column], carried = cosine * carried + sine * entry, cosine * entry - sine * carried
        entry = L[i + 1, i + 1]
        L[i, i] = length = math.sqrt(carried * carried + entry * entry)
        turns[0, i], turns[1, i] = carried / length, entry / length

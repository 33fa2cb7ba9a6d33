"""The sweep of the graphical Lasso: a small Lasso for each column of the covariance W.

The kernels are scalar loops over arrays that Python owns, which keeps their compilation short.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from repro._checks import Array
from repro._jit import compiled
from repro.solvers.covariance._face import solve_face

_ROUNDS, _FACES = 100, 100
_ROUNDING = 4e-16


class Entries(NamedTuple):
    """A matrix's non-zeros, and their places in its flattened form, in rising order."""

    places: Array
    values: Array

    @classmethod
    def of(cls, matrix: Array) -> Self:
        places = np.flatnonzero(matrix != 0)
        return cls(places, matrix.take(places))


class Progress(NamedTuple):
    """Of one sweep."""

    change: float  # the root mean square of the lengths of the columns' moves
    energy: float  # Σ ΔWᵢⱼ²ΘᵢᵢΘⱼⱼ, which has no units, and falls as the duality gap does
    refused: bool  # whether some column had no move that was sure to keep W definite


class Columns:
    """W, and each variable's regression on the others, of which Wβ is W's best column j.

    β minimises ½βᵀWβ − βᵀsⱼ + ρ‖β‖₁. Its non-zeros are the first ``counts[j]`` entries of
    ``betas[j]``, and ``supports[j]`` says whose they are. ``diagonal`` is that of Θ. The caller
    fills ``W``, and may use ``spare`` between sweeps.
    """

    def __init__(self, S: Array, penalty: float, variances: Array) -> None:
        p = len(S)
        self.S, self.penalty, self.diagonal = S, penalty, 1 / variances
        self.supports, self.counts = np.empty((p, p), np.uint32), np.zeros(p, np.intp)
        # Rows of an odd number of cache lines spread a column over the whole cache.
        self._W, self._G, self.betas = np.empty((3, p, 8 * (math.ceil(p / 8) | 1)))
        self.W, self.spare = self._W[:, :p], self._G.ravel()[: p * p].reshape(p, p)

    def adopt(self, precision: Entries) -> None:
        """Take the regressions that this precision matrix implies."""
        rows, columns = np.divmod(precision.places, len(self.S))
        between, self.diagonal = rows != columns, precision.values[rows == columns]
        self.counts = np.bincount(rows[between], minlength=len(self.S))
        held = self._held()
        self.supports[held] = columns[between]
        self.betas[held] = -precision.values[between] / self.diagonal[rows[between]]

    def precision(self) -> Array:
        """Θ, in ``spare``. Each regression gives a row, and rows that disagree are averaged."""
        held, precision = self._held(), self.spare
        rows, columns = held[0], self.supports[held]
        halves = self.betas[held] * self.diagonal[rows] / 2
        precision.fill(0)
        np.fill_diagonal(precision, self.diagonal)
        precision[rows, columns] -= halves
        precision[columns, rows] -= halves
        return precision

    def sweep(self, accuracy: float, excess: float, on_trouble: Callable[[], None]) -> Progress:
        """Friedman, Hastie and Tibshirani's (2008) pass, with successive over-relaxation.

        Each column moves 1 + ``excess`` times the way to its best value. No slope of a regression
        may pass its bound by more than ``accuracy``. ``on_trouble`` is called where a regression is
        slow or is refused, as it would be if W were not definite.
        """
        p, G = len(self.S), self._G
        descent, fitted, totals = np.empty(p), np.empty(p), np.zeros(3)
        state = self.S, self._W, self.supports, self.betas, self.counts, self.diagonal
        j = faces = 0
        while j < p:
            slow = _sweep(j, *state, self.penalty, accuracy, excess, G, descent, fitted, totals)
            if slow < p or totals[2]:
                on_trouble()
            j, faces = slow, faces + 1 if slow == j else 1
            if faces > _FACES:
                j, faces, totals[2] = j + 1, 0, 1
            elif j < p:  # from here, so that only the problems that need it compile it
                x = self.betas[j, : self.counts[j]]
                face = x.nonzero()[0].copy()
                solve_face(G, x, descent, self.penalty, face, np.empty((face.size,) * 2), fitted)
        return Progress(math.sqrt(totals[0] / p), float(totals[1]), bool(totals[2]))

    def _held(self) -> tuple[Array, ...]:
        return np.nonzero(np.arange(self.counts.max()) < self.counts[:, None])


@compiled
def _sweep(
    first: int,
    S: Array,
    W: Array,
    supports: Array,
    betas: Array,
    counts: Array,
    diagonal: Array,
    penalty: float,
    accuracy: float,
    excess: float,
    G: Array,
    descent: Array,
    fitted: Array,
    totals: Array,
) -> int:
    """Returns p, or the first column on which coordinate descent is slow, with its G and descent.

    ``totals`` gathers the fields of ``Progress``.
    """
    p = len(S)
    for j in range(first, p):
        s, working, x, size = S[j], supports[j], betas[j], counts[j]
        for _ in range(_ROUNDS):
            if not _regress(W, s, penalty, accuracy, working, x, size, G, descent):
                counts[j] = size
                return j
            counts[j] = kept = _combine(W, working, x, size, fitted)
            size = _admit(s, fitted, j, penalty + accuracy, working, x, kept, descent)
            if size == kept:
                break

        column, left, overlap = W[j], W[j, j], 0.0
        for a in range(counts[j]):
            left -= x[a] * fitted[working[a]]
            overlap += x[a] * (fitted[working[a]] - column[working[a]])
        if not left > 0:
            totals[2] = 1
            continue
        # The variance left after a longer move is at least (1 − t²)·left − 2t(1 + t)·overlap.
        longer = excess if 4 * excess * overlap < (1 - excess) * left else 0.0
        diagonal[j], fitted[j], energy, squares = 1 / left, column[j], 0.0, 0.0
        for i in range(p):
            move = fitted[i] - column[i]
            energy += move * diagonal[i] * move
            squares += move * move
            column[i] = fitted[i] + longer * move
        for i in range(p):
            W[i, j] = column[i]
        totals[0] += squares
        totals[1] += energy / left
    return p


@compiled
def _regress(
    W: Array,
    s: Array,
    penalty: float,
    accuracy: float,
    working: Array,
    x: Array,
    size: int,
    G: Array,
    descent: Array,
) -> bool:
    """Whether coordinate descent on the working set settles within a factorisation's work."""
    for a in range(size):
        i, total = working[a], 0.0
        for b in range(size):
            G[a, b] = entry = W[i, working[b]]
            total += entry * x[b]
        descent[a] = s[i] - total
    for _ in range(8 + size // 6):
        settled = True
        for a in range(size):
            pull, new = descent[a] + G[a, a] * x[a], 0.0
            if abs(pull) > penalty:
                new = (pull - math.copysign(penalty, pull)) / G[a, a]
            change = new - x[a]
            if change != 0:
                settled &= abs(change) * G[a, a] <= accuracy + _ROUNDING * size * G[a, a]
                x[a] = new
                for b in range(size):
                    descent[b] -= change * G[a, b]
        if settled:
            return True
    return False


@compiled
def _combine(W: Array, working: Array, x: Array, size: int, fitted: Array) -> int:
    """fitted ← Wβ. The working set loses β's zeros, and its new size is returned."""
    kept = 0
    for a in range(size):
        if x[a] != 0:
            working[kept], x[kept] = working[a], x[a]
            kept += 1
    for i in range(len(W)):
        fitted[i] = 0
    for a in range(0, kept - 3, 4):  # four rows for each pass over the sum
        h, k, m, n = working[a], working[a + 1], working[a + 2], working[a + 3]
        b, c, d, e = x[a], x[a + 1], x[a + 2], x[a + 3]
        for i in range(len(W)):
            fitted[i] += b * W[h, i] + c * W[k, i] + d * W[m, i] + e * W[n, i]
    for a in range(kept - kept % 4, kept):
        k, b = working[a], x[a]
        for i in range(len(W)):
            fitted[i] += b * W[k, i]
    return kept


@compiled
def _admit(
    s: Array,
    fitted: Array,
    own: int,
    bound: float,
    working: Array,
    x: Array,
    size: int,
    slopes: Array,
) -> int:
    """The steepest of the zeros whose slope passes the bound join the set, which may double."""
    steep = 0
    for i in range(len(s)):  # this count vectorises, and usually spares the search
        slopes[i] = slope = abs(s[i] - fitted[i])
        steep += slope > bound
    steep -= slopes[own] > bound
    slopes[own], waiting = 0, size
    for a in range(size):
        steep -= slopes[working[a]] > bound
        slopes[working[a]] = 0
    for i in range(len(s) if steep else 0):
        if slopes[i] > bound:
            working[waiting], x[waiting] = i, 0
            waiting += 1
    grown = size + (size if size > 10 else 10)
    if waiting <= grown:
        return waiting
    for a in range(size, grown):
        best, steepest = a, 0.0
        for b in range(a, waiting):
            if slopes[working[b]] > steepest:
                best, steepest = b, slopes[working[b]]
        working[a], working[best] = working[best], working[a]
    return grown

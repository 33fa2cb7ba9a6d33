"""The exclusive norm, a convex relaxation of the dispersive model (Kyrillidis 2014, (3.17))."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._covers import check_reach, membership
from repro.projections._proximal import Penalty

_STIFFEST = 1e10  # beyond it Cholesky would lose the identity, and the prox only scales as 1/step
_SLACK = 1e-13  # rounding in a constraint, for magnitudes of at most 1
_SWEEPS, _MOST_NEWTON_STEPS = 4, 10_000


class _Gram(NamedTuple):
    """How many groups each pair of indices shares, in compressed rows."""

    bounds: Indices
    columns: Indices
    counts: Array
    diagonal: Array


class ExclusiveNorm(Penalty):
    """The penalty weight·Σ ‖x[group]‖₁², which favours few non-zeros within each group.

    Despite its name, it is the square of a norm. The prox is exact. Disjoint groups need only a
    sort. Overlapping groups take a few steps of a finite Newton method, each with a Cholesky
    factorisation on the non-zeros. For the groups of ``sliding``, a step takes at most O(n·width²)
    time and O(n·width) memory. If groups link distant indices, it costs as much as for a dense
    matrix.

    Parameters
    ----------
    groups : iterable of array_like
        The indices of each group, counted from 0. Groups may overlap. An index that is in no group
        is not penalised.
    nonnegative : bool, optional
        Whether to impose x ≥ 0 too. The penalty is then infinite unless x is real and non-negative.

    See Also
    --------
    Dispersive : The discrete model that it relaxes.

    References
    ----------
    Kyrillidis (2014), equation (3.17), with the power p = 2.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import ExclusiveNorm
    >>> ExclusiveNorm([[0, 1], [2]]).prox(np.array([4.0, -1.0, -1.0]), step=0.5) + 0
    array([ 2. ,  0. , -0.5])
    """

    def __init__(
        self, groups: Iterable[ArrayLike], weight: float = 1, *, nonnegative: bool = False
    ) -> None:
        self._members, self.weight = membership(groups), check.positive("weight", weight)
        self._covered = np.unique(self._members.indices)
        self.nonnegative = nonnegative

    @classmethod
    def sliding(cls, n: int, width: int, weight: float = 1, *, nonnegative: bool = False) -> Self:
        """The penalty whose groups are all the windows of ``width`` consecutive indices among n.

        These are the groups of Kyrillidis (2014). ``width`` is from 1 to n, and corresponds to the
        ``gap`` of ``Dispersive``. ``weight`` and ``nonnegative`` are as for the class.
        """
        width = check.count("width", width, 1, check.count("n", n))
        return cls(sliding_window_view(np.arange(n), width), weight, nonnegative=nonnegative)

    def value(self, x: Array) -> float:
        x = check.floating("x", x)
        sums = self._members @ self._magnitudes(x)[: self._members.shape[1]]
        if self.nonnegative and (x != np.abs(x)).any():
            return math.inf
        return self.weight * float(sums @ sums)

    def prox(self, y: Array, step: float) -> Array:
        y, stiffness = check.floating("y", y), 2 * self.weight * check.positive("step", step)
        if self.nonnegative:  # the prox keeps signs, so clipping first is exact
            y = np.maximum(np.real(y), 0) + np.zeros_like(y)
        magnitudes, kept = self._magnitudes(y), np.ones(np.size(y))
        if peak := magnitudes[self._covered].max():
            scaled = magnitudes[: self._members.shape[1]] / peak
            if self._members.nnz == self._covered.size:
                shrunk = _within_groups(
                    self._members.indptr, self._members.indices, scaled, stiffness
                )
            else:
                capped = min(stiffness, _STIFFEST)
                shrunk = _newton(self._gram, scaled, capped) * (capped / stiffness)
            kept[self._covered] = (shrunk / np.where(scaled > 0, scaled, 1))[self._covered]
        return y * kept.reshape(np.shape(y))

    def _magnitudes(self, x: Array) -> Array:
        check_reach(self._members, np.size(x))
        return np.abs(x).ravel()

    @cached_property
    def _gram(self) -> _Gram:
        G = (self._members.T @ self._members).tocsr().sorted_indices()
        return _Gram(G.indptr.astype(np.intp), G.indices.astype(np.intp), G.data, G.diagonal())


@compiled
def _within_groups(bounds: Indices, members: Indices, a: Array, stiffness: float) -> Array:
    """In each group, the entries lose the same amount: ``stiffness`` times what is left of all."""
    u = np.zeros(a.size)
    for group in range(bounds.size - 1):
        indices = members[bounds[group] : bounds[group + 1]]
        peak = a[indices].max()  # shortfalls from it stay exact however little is left
        count, total = 0, 0.0
        for shortfall in np.sort(peak - a[indices]):
            if stiffness * (count * shortfall - total) >= peak - shortfall:
                break
            count, total = count + 1, total + shortfall
        top = (peak + stiffness * total) / (1 + stiffness * count)
        u[indices] = np.maximum(top - (peak - a[indices]), 0)
    return u


@compiled
def _newton(G: _Gram, a: Array, stiffness: float) -> Array:
    """The u ≥ 0 that minimises ½‖u − a‖² + ½·stiffness·uᵀGu, for a sparse G.

    The dual is ½·stiffness·wᵀGw + ½‖s₊‖² with s = a − stiffness·Gw: smooth, piecewise quadratic
    and unconstrained. Newton's point solves the primal on the set s > 0, and is the answer once
    that set reproduces itself. With an exact line search this takes finitely many steps.
    """
    w = s = _coordinate_descent(G, a, stiffness)  # only to guess the set
    for step in range(_MOST_NEWTON_STEPS):
        free, u, target = np.flatnonzero(s > 0), np.zeros(a.size), a.copy()
        u[free] = _solve_on(G, free, a[free], stiffness)
        for i in free:
            _subtract_row(target, stiffness * u[i], G, i)
        target[free] = 0
        if u.min() >= -_SLACK * u.max() and target.max() <= _SLACK:
            break
        target[free] = u[free]
        length = _line_search(w, u - w, s, target - s) if step else 1.0
        if not length > 0:  # the limit of rounding
            break
        w, s = w + length * (u - w), s + length * (target - s)
    return np.maximum(u, 0)


@compiled
def _coordinate_descent(G: _Gram, a: Array, stiffness: float) -> Array:
    """A few sweeps from the largest entry down, in which entries that stay at zero cost nothing."""
    u, descent, order = np.zeros(a.size), a.copy(), np.argsort(-a)
    for _ in range(_SWEEPS):
        for i in order:
            if u[i] or descent[i] > 0:
                move = max(descent[i] / (1 + stiffness * G.diagonal[i]), -u[i])
                u[i], descent[i] = u[i] + move, descent[i] - move
                _subtract_row(descent, stiffness * move, G, i)
    return u


@compiled
def _line_search(w: Array, dw: Array, s: Array, ds: Array) -> float:
    """Where the dual's slope, Σ ds·((s + t·ds)₊ − w − t·dw), reaches zero; at most t = 1."""
    slope = rate = 0.0
    for i in range(s.size):
        slope += ds[i] * (max(s[i], 0) - w[i])
        rate += ds[i] * ((ds[i] if s[i] > 0 else 0.0) - dw[i])
    turning = np.flatnonzero((s > 0) != (s + ds > 0))
    kinks = -s[turning] / ds[turning]
    t = 0.0
    for kink in np.argsort(kinks):
        if slope + rate * (kinks[kink] - t) >= 0:
            break
        slope, t = slope + rate * (kinks[kink] - t), kinks[kink]
        rate += ds[turning[kink]] * abs(ds[turning[kink]])
    return min(t - slope / rate, 1.0) if rate > 0 else 1.0


@compiled
def _solve_on(G: _Gram, free: Indices, b: Array, stiffness: float) -> Array:
    """(I + stiffness·G[free, free])⁻¹b, by a Cholesky factor that keeps the matrix's envelope.

    Row r has entries from column ``first[r]``, and its column c is at ``L[origin[r] + c]``.
    """
    bounds, columns, rank = G.bounds, G.columns, np.full(G.diagonal.size, -1)
    rank[free] = np.arange(free.size)
    first, origin, length = np.arange(free.size), np.empty(free.size, np.intp), 0
    for r, i in enumerate(free):
        for entry in range(bounds[i], bounds[i + 1]):
            if rank[columns[entry]] >= 0:
                first[r] = rank[columns[entry]]
                break
        origin[r] = length - first[r]
        length += r + 1 - first[r]

    L, x = np.zeros(length), b.copy()
    for r, i in enumerate(free):
        row = origin[r]
        for entry in range(bounds[i], bounds[i + 1]):
            if columns[entry] > i:
                break
            if rank[columns[entry]] >= 0:
                L[row + rank[columns[entry]]] = stiffness * G.counts[entry]
        L[row + r] += 1
        for c in range(first[r], r + 1):
            start = max(first[r], first[c])
            rest = L[row + c] - _dot(L, row + start, L, origin[c] + start, c - start)
            L[row + c] = rest / L[origin[c] + c] if c < r else np.sqrt(max(rest, 1.0))
        x[r] = (x[r] - _dot(L, row + first[r], x, first[r], r - first[r])) / L[row + r]
    for r in range(free.size - 1, -1, -1):
        x[r] /= L[origin[r] + r]
        for c in range(first[r], r):
            x[c] -= L[origin[r] + c] * x[r]
    return x


@compiled
def _subtract_row(vector: Array, factor: float, G: _Gram, i: int | np.intp) -> None:
    for entry in range(np.uintp(G.bounds[i]), np.uintp(G.bounds[i + 1])):
        vector[np.uintp(G.columns[entry])] -= factor * G.counts[entry]


@compiled
def _dot(a: Array, i: int, b: Array, j: int, size: int) -> float:
    total = 0.0
    for offset in range(size):  # unsigned indices need no test for wrapping, so this vectorises
        total += a[np.uintp(i + offset)] * b[np.uintp(j + offset)]
    return total

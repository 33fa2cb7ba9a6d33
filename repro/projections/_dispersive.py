"""Spike trains with a refractory period (Kyrillidis 2014, section 3.3.1).

Parameters
----------
k : int
    The largest number of non-zero entries, from 1 to the length of the vector. Fewer are kept if
    the gap leaves no room, or if fewer hold more energy.
gap : int
    The least difference between two indices of the support, at least 1. A gap of 1 is plain
    sparsity.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._models import SparsityModel


def dispersive(y: ArrayLike, k: int, gap: int) -> Array:
    """Project onto the vectors with at most k non-zeros, at least ``gap`` indices apart.

    Returns
    -------
    ndarray of shape (n,)
        y on the admissible support of most energy, and zero elsewhere.

    See Also
    --------
    Dispersive : The same set as a model for solvers, with the method and its cost.

    References
    ----------
    Kyrillidis (2014), section 3.3.1.

    Examples
    --------
    >>> from repro.projections import dispersive
    >>> dispersive([3.0, 4.0, 3.0, 0.0, 1.0], k=2, gap=2)
    array([3., 0., 3., 0., 0.])
    """
    return Dispersive(k, gap).project(y)


class Dispersive(SparsityModel):
    """The sparsity model of spike trains: at most k indices, at least ``gap`` apart.

    The projection is exact. The constraints are totally unimodular, so the limit k can be replaced
    by a Lagrange multiplier, a price per index. At a given price, a dynamic program finds the best
    support in O(n) time and memory. Bisection finds the price in about 20 such passes, and in fewer
    than 100 whatever k and the gap are.

    See Also
    --------
    ExclusiveNorm : The convex counterpart.

    References
    ----------
    Kyrillidis (2014), section 3.3.1, which solves a linear program with the same optimum. The model
    is that of Hegde, Duarte and Cevher (2009).
    """

    def __init__(self, k: int, gap: int) -> None:
        self.k, self.gap = check.count("k", k), check.count("gap", gap)

    def select(self, energy: Array) -> Indices:
        places, gap = np.flatnonzero(energy), min(self.gap, energy.size)
        return _best_spaced(places, energy[places], self.k, gap)


@compiled
def _best_spaced(places: Indices, energy: Array, k: int, gap: int) -> Indices:
    """The best supports at the prices ``low`` and ``high`` have too many indices and too few."""
    many = _best_at_price(places, energy, 0.0, gap)
    if many.size <= k:
        return many
    low, high, few, leap = 0.0, energy.max(), many[:0], 0.25
    while True:
        price = math.sqrt(low) * math.sqrt(high) if low else max(leap * high, 5e-324)
        if not low < price < high:
            price = low + (high - low) / 2
        if not low < price < high:  # a tie: both supports are best at one price
            return _spliced(many, few, k)
        chosen = _best_at_price(places, energy, price, gap)
        if chosen.size == k:
            return chosen
        if chosen.size < k:
            high, few, leap = price, chosen, leap * leap
        else:
            low, many, affordable = price, chosen, energy > price
            places, energy = places[affordable], energy[affordable]


@compiled
def _best_at_price(places: Indices, energy: Array, price: float, gap: int) -> Indices:
    """The support with the largest Σ(energy − price), of any size.

    The recurrence best[i] = max(best[i − 1], best[i − gap] + energy[i] − price) is kept as its
    rises, so that a large entry cannot round away a small one elsewhere. An index sets a record if
    it gains more than the rises within its gap. Their sum slides without subtracting: those before
    ``split`` are stored as sums up to there, and the later ones add up to ``recent``.
    """
    records, rises = np.empty(places.size, np.intp), np.empty(places.size)
    oldest, split, size, recent = 0, 0, 0, 0.0
    for i in range(places.size):
        if energy[i] <= price:
            continue
        while oldest < size and records[oldest] <= places[i] - gap:
            oldest += 1
        if oldest >= split:
            for j in range(size - 2, oldest - 1, -1):
                rises[j] += rises[j + 1]
            split, recent = size, 0.0
        rise = energy[i] - (price + recent + (rises[oldest] if oldest < split else 0.0))
        if rise > 0:
            records[size], rises[size] = places[i], rise
            size, recent = size + 1, recent + rise

    first = size  # backwards, each record that keeps the gap is taken
    for j in range(size - 1, -1, -1):
        if first == size or records[j] <= records[first] - gap:
            first -= 1
            records[first] = records[j]
    return records[first:size].copy()


@compiled
def _spliced(many: Indices, few: Indices, k: int) -> Indices:
    """The start of ``many`` and the end of ``few``, k indices in all.

    They are joined where the other two parts would keep the gap as well. The two mixtures are
    together worth as much as their parents, so each is as good.
    """
    lead, i = k - few.size, 0
    while i < few.size and many[i + lead] > few[i]:
        i += 1
    return np.concatenate((many[: i + lead], few[i:]))

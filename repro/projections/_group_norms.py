"""Sums of weighted ℓ2 norms, over groups that are disjoint or nested."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._forest import Forest
from repro.projections._groups import as_groups, check_cover, group_lengths
from repro.projections._norms import Norm
from repro.projections._proximal import Penalty

_TINY = float(np.finfo(float).tiny)


class GroupNorm(Norm):
    """The penalty of the group Lasso, weight·Σ w[G]·‖x[G]‖₂ over disjoint groups G.

    Its prox shortens each group by a formula, and sets the short groups to zero. x is a real or
    complex vector.

    Parameters
    ----------
    group_weights : array_like, optional
        The positive weights w, one per group, in increasing order of the groups' numbers. ``None``
        gives every group the weight 1.

    See Also
    --------
    LatentGroupNorm : For groups that overlap, or that have a weight of zero.

    References
    ----------
    Yuan and Lin (2006). Kyrillidis (2014), equation (3.7).

    Examples
    --------
    >>> from repro.projections import GroupNorm
    >>> GroupNorm([0, 0, 1], group_weights=[2.5, 1]).prox([3.0, 4.0, 1.0], step=1)
    array([1.5, 2. , 0. ])
    """

    def __init__(
        self, groups: ArrayLike, weight: float = 1, *, group_weights: ArrayLike | None = None
    ) -> None:
        super().__init__(weight)
        self._groups = as_groups(groups)
        self._weights = checked_weights(group_weights, self._groups.max() + 1)
        if not self._weights.all():
            raise check.InputError("group_weights must be positive; LatentGroupNorm takes zeros")

    def norm(self, x: Array) -> float:
        return float(self._weights @ self._lengths(x))

    def dual_norm(self, z: Array) -> float:
        return float((self._lengths(z) / self._weights).max())

    def shrink(self, y: Array, threshold: float) -> Array:
        cuts = threshold * self._weights
        return y * (1 - cuts / np.maximum(self._lengths(y), cuts))[self._groups]

    def _lengths(self, x: Array) -> Array:
        check_cover(self._groups, flat(x).size)
        return group_lengths(x, self._groups)


class HierarchicalNorm(Penalty):
    """The hierarchical group Lasso's penalty, which favours supports that are rooted subtrees.

    It is weight·Σ w[v]·‖x[v and its descendants]‖₂ over the nodes v of a forest, for a real or
    complex vector x. The prox is exact: it shrinks each group once, from the leaves up, in O(n)
    time in all.

    Parameters
    ----------
    group_weights : array_like of shape (n,), optional
        The weights w, one per node and at least 0. ``None`` gives every node the weight 1.

    See Also
    --------
    RootedTree : The discrete model that it relaxes.

    References
    ----------
    Kyrillidis (2014), equation (3.20), with p = 2. Jenatton et al. (2011), for the prox.

    Examples
    --------
    >>> from repro.projections import HierarchicalNorm
    >>> HierarchicalNorm([-1, 0]).prox([3.0, 5.0], step=1)
    array([2.4, 3.2])
    """

    def __init__(
        self, parent: ArrayLike, weight: float = 1, *, group_weights: ArrayLike | None = None
    ) -> None:
        self._forest, self.weight = Forest(parent), check.positive("weight", weight)
        self._weights = checked_weights(group_weights, self._forest.size)

    def value(self, x: Array) -> float:
        self._forest.check_size((x := flat(x)).size)
        return self.weight * _nested_sum(x, self._forest.parent, self._forest.order, self._weights)

    def prox(self, y: Array, step: float) -> Array:
        self._forest.check_size((y := flat(y)).size)
        threshold = check.positive("step", step) * self.weight
        return _nested_shrink(y, self._forest.parent, self._forest.order, self._weights, threshold)


class ConsecutiveGroups(Penalty):
    """Σ weights[g]·‖x[bounds[g]:bounds[g + 1]]‖₂, for callers that have checked their input."""

    def __init__(self, bounds: Indices, weights: Array) -> None:
        self._bounds, self._weights = bounds, weights
        self._pairs = bool((np.diff(bounds) == 2).all())  # whose loops vectorise across the groups

    def value(self, x: Array) -> float:
        if self._pairs:
            return _pair_sum(x, self._weights)
        return _consecutive_sum(x, self._bounds, self._weights)

    def prox(self, y: Array, step: float) -> Array:
        if self._pairs:
            return _pair_shrink(y, self._weights, step)
        return _consecutive_shrink(y, self._bounds, self._weights, step)


def checked_weights(weights: ArrayLike | None, groups: int) -> Array:
    if weights is None:
        return np.ones(groups)
    checked = check.vector("group_weights", weights, groups, real=True)
    if checked.min() < 0:
        raise check.InputError("group_weights must not be negative")
    return checked


def flat(x: Array) -> Array:
    if (x := check.floating("x", x)).ndim != 1:
        raise check.InputError(f"a group penalty needs a vector, not an array of shape {x.shape}")
    return x


@compiled
def _square(z: complex) -> float:
    return (z * np.conj(z)).real


@compiled
def _nested_sum(x: Array, parent: Indices, order: Indices, weights: Array) -> float:
    below, total = np.zeros(x.size + 1), 0.0
    for node in order[::-1]:
        squares = below[node] + _square(x[node])
        if squares:
            below[parent[node]] += squares
            total += weights[node] * math.sqrt(squares)
    return total


@compiled
def _nested_shrink(
    y: Array, parent: Indices, order: Indices, weights: Array, threshold: float
) -> Array:
    """An entry of ``scale`` first gathers the squares below its node, then holds its factor."""
    scale = np.zeros(y.size + 1)
    for node in order[::-1]:
        squares, cut = scale[node] + _square(y[node]), threshold * weights[node]
        scale[node] = 0.0
        if squares > cut * cut:
            length = math.sqrt(squares)
            scale[node] = 1 - cut / length
            scale[parent[node]] += (length - cut) ** 2
    scale[-1], x = 1.0, np.empty_like(y)
    for node in order:
        scale[node] *= scale[parent[node]]
        x[node] = scale[node] * y[node]
    return x


@compiled
def _length_between(x: Array, start: int, stop: int) -> float:
    total = 0.0
    for place in range(np.uintp(start), np.uintp(stop)):
        total += _square(x[place])
    return math.sqrt(total)


@compiled
def _consecutive_sum(x: Array, bounds: Indices, weights: Array) -> float:
    total = 0.0
    for g in range(weights.size):
        total += weights[g] * _length_between(x, bounds[g], bounds[g + 1])
    return total


@compiled
def _consecutive_shrink(y: Array, bounds: Indices, weights: Array, threshold: float) -> Array:
    x = np.empty_like(y)
    for g in range(weights.size):
        length = _length_between(y, bounds[g], bounds[g + 1])
        scale = max(length - threshold * weights[g], 0.0) / max(length, _TINY)
        for place in range(np.uintp(bounds[g]), np.uintp(bounds[g + 1])):
            x[place] = scale * y[place]
    return x


@compiled
def _pair_sum(x: Array, weights: Array) -> float:
    total = 0.0
    for g in range(weights.size):
        total += weights[g] * math.sqrt(_square(x[2 * g]) + _square(x[2 * g + 1]))
    return total


@compiled
def _pair_shrink(y: Array, weights: Array, threshold: float) -> Array:
    x = np.empty_like(y)
    for g in range(weights.size):
        length = math.sqrt(_square(y[2 * g]) + _square(y[2 * g + 1]))
        scale = max(length - threshold * weights[g], 0.0) / max(length, _TINY)
        x[2 * g], x[2 * g + 1] = scale * y[2 * g], scale * y[2 * g + 1]
    return x

"""The latent group Lasso (Jacob, Obozinski and Vert 2009), and its groups on a tree."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._forest import Forest
from repro.projections._group_norms import ConsecutiveGroups, checked_weights, flat
from repro.projections._proximal import Penalty

_ACCURACY = 1e-11  # of each group's optimality condition, relative to its weight
_SWEEPS, _NEWTON_STEPS = 100_000, 50
_LARGEST_UNIT = 3


class LatentGroupNorm(Penalty):
    """The latent group Lasso's penalty, which favours supports that are unions of groups.

    It is weight·min Σ w[G]·‖v[G]‖₂, over the ways to write x = Σ v[G] with each vector v[G] zero
    outside its group G. x is a real or complex vector. ``parent_child`` and ``family`` build the
    groups from a tree.

    ``value`` and ``prox`` run coordinate descent, which is slow on large problems whose groups
    overlap, and warn if it does not converge. ``primal_dual`` needs neither, because it duplicates
    the shared variables and solves for the v[G] themselves.

    Parameters
    ----------
    groups : iterable of array_like
        The indices of each group, counted from 0. Groups may overlap, and every index must be in at
        least one.
    group_weights : array_like, optional
        The weights w, one per group and at least 0. The entries in a group of weight 0 are not
        penalised. ``None`` gives every group the weight 1.

    References
    ----------
    Jacob, Obozinski and Vert (2009). Obozinski, Jacob and Vert (2011). Kyrillidis (2014),
    equation (3.8), with p = 2.

    Examples
    --------
    >>> from repro.projections import LatentGroupNorm
    >>> round(LatentGroupNorm([[0, 1], [1, 2]]).value([3.0, 8.0, 3.0]), 9)
    10.0
    """

    def __init__(
        self,
        groups: Iterable[ArrayLike],
        weight: float = 1,
        *,
        group_weights: ArrayLike | None = None,
    ) -> None:
        listed = groups if isinstance(groups, Iterable) else []
        members = [np.unique(check.whole_numbers("each group", group)) for group in listed]
        if not members:
            raise check.InputError("groups must be a non-empty list of lists of indices")
        sizes = np.array([group.size for group in members])
        weights = checked_weights(group_weights, sizes.size)
        self._set_up(np.concatenate(members), sizes, weights, weight)

    @classmethod
    def parent_child(cls, parent: ArrayLike, weight: float = 1, *, power: float = 2) -> Self:
        """The penalty with one group for each pair of a node and its parent.

        ``parent`` gives each node its parent, or −1 for a root. A group's weight is the parent's
        depth raised to ``power``, which is at least 0. A root has depth 0, so with a positive power
        its groups are not penalised (Kyrillidis 2014, section 3.5.1). A root without children is a
        group by itself.
        """
        forest = Forest(parent)
        (children,) = (forest.parent >= 0).nonzero()
        parents = forest.parent[children]
        return cls._on_forest(forest, parents, children, np.ones_like(parents), weight, power)

    @classmethod
    def family(cls, parent: ArrayLike, weight: float = 1, *, power: float = 2) -> Self:
        """The penalty with one group for each parent together with all its children.

        The arguments and the groups' weights are as for ``parent_child``.
        """
        forest = Forest(parent)
        children = np.argsort(forest.parent, kind="stable")[np.count_nonzero(forest.parent < 0) :]
        parents, counts = np.unique(forest.parent[children], return_counts=True)
        return cls._on_forest(forest, parents, children, counts, weight, power)

    @classmethod
    def _on_forest(
        cls,
        forest: Forest,
        parents: Indices,
        children: Indices,
        counts: Indices,
        weight: float,
        power: float,
    ) -> Self:
        """Each parent with its run of children. A root that has none is a group by itself."""
        alone = np.setdiff1d(np.flatnonzero(forest.parent < 0), parents)
        members = np.concatenate([np.insert(children, counts.cumsum() - counts, parents), alone])
        weights = forest.depths()[np.concatenate([parents, alone])] ** check.number(
            "power", power, 0
        )
        penalty = cls.__new__(cls)
        penalty._set_up(members, np.concatenate([counts + 1, np.ones_like(alone)]), weights, weight)
        return penalty

    def _set_up(self, members: Indices, sizes: Indices, weights: Array, weight: float) -> None:
        self.weight, self._size = check.positive("weight", weight), int(members.max()) + 1
        if self._size > members.size or not np.bincount(members).all():
            missing = np.setdiff1d(np.arange(members.size + 1), members)[0]
            raise check.InputError(f"index {missing} is in no group")
        self._members, self._bounds = members, np.concatenate([[0], sizes.cumsum()])
        self._weights = self.weight * weights
        self._free = members[np.repeat(weights == 0, sizes)]

    def duplicated(self, n: int) -> tuple[Indices, Array, Penalty]:
        """Restate the penalty on a vector of n entries in duplicated variables, for solvers.

        With the groups' vectors laid end to end, it returns the index in x of each variable, the
        factor by which the variable adds to x, and the penalty on the variables. Groups of small
        weight hold large entries, so they get a larger factor, and with it longer steps.
        """
        self._check_size(n)
        shares = self._weights / (self._weights.max() or 1)
        units = np.maximum(shares, _LARGEST_UNIT**-2) ** -0.5
        cost = ConsecutiveGroups(self._bounds, self._weights * units)
        return self._members, np.repeat(units, np.diff(self._bounds)), cost

    def value(self, x: Array) -> float:
        return self._minimum(flat(x), 0.0)[1]

    def prox(self, y: Array, step: float) -> Array:
        y, step = flat(y), check.positive("step", step)
        return y * self._minimum(y, step)[0]

    def _check_size(self, n: int) -> None:
        if n != self._size:
            raise check.InputError(f"the groups cover {self._size} entries, but the vector has {n}")

    def _minimum(self, y: Array, step: float) -> tuple[Array, float]:
        """The share of each entry that the prox keeps, and the penalty there.

        Both follow from the λ ≥ 0 that minimise Σ|yᵢ|²/(step + Λᵢ) + Σ λG·wG², where Λᵢ sums λG
        over the groups that hold i (Obozinski, Jacob and Vert 2011). Then ‖vG‖ = λG·wG.
        """
        self._check_size(y.size)
        magnitudes = np.abs(y).astype(float)
        magnitudes[self._free] = 0
        peak, top_weight = magnitudes.max() or 1, self._weights.max() or 1
        energy, weights = np.square(magnitudes / peak), self._weights / top_weight
        offset = step * top_weight / peak
        multipliers, cover, solved = _descend(energy, self._members, self._bounds, weights, offset)
        if not solved:
            warnings.warn("the latent group norm is inexact here", RuntimeWarning, stacklevel=3)
        kept = np.divide(cover, offset + cover, out=np.zeros_like(cover), where=cover > 0)
        kept[self._free] = 1
        return kept, float(peak * top_weight * (multipliers @ weights**2))


@compiled
def _descend(
    energy: Array, members: Indices, bounds: Indices, weights: Array, offset: float
) -> tuple[Array, Array, bool]:
    """Exact coordinate descent on λ. Returns λ, Λ, and whether it converged."""
    multipliers, cover = np.zeros(weights.size), np.zeros(energy.size)
    for _ in range(_SWEEPS):
        worst = 0.0
        for g in range(weights.size):
            if weights[g]:
                group = members[bounds[g] : bounds[g + 1]]
                new, error = _coordinate(energy, cover, group, offset, multipliers[g], weights[g])
                for i in group:
                    cover[i] = max(cover[i] - multipliers[g], 0.0) + new
                multipliers[g], worst = new, max(worst, error)
        if worst <= _ACCURACY:
            cover[:] = 0  # afresh, so that rounding leaves no trace on the entries that vanish
            for g in range(weights.size):
                cover[members[bounds[g] : bounds[g + 1]]] += multipliers[g]
            return multipliers, cover, True
    return multipliers, cover, False


@compiled
def _coordinate(
    energy: Array, cover: Array, group: Indices, offset: float, old: float, weight: float
) -> tuple[float, float]:
    """The λG ≥ 0 at which u = y/(offset + Λ) has length wG on G, and how far off the old one was.

    1/‖u‖ is concave in λG, so from below Newton's method rises to the root.
    """
    floor = 0.0  # below this, one entry alone is too long
    for i in group:
        floor = max(floor, math.sqrt(energy[i]) / weight - offset - max(cover[i] - old, 0.0))
    new, first_error = max(old, floor), 1.0 if floor > old * (1 + _ACCURACY) else 0.0
    for newton_step in range(_NEWTON_STEPS):
        squares = slope = 0.0
        for i in group:
            if energy[i]:
                inverse = 1 / (offset + max(cover[i] - old, 0.0) + new)
                squares += energy[i] * inverse**2
                slope += energy[i] * inverse**3
        excess = math.sqrt(squares) / weight - 1
        error = abs(excess) if new else max(excess, 0.0)
        first_error = first_error if newton_step else max(first_error, error)
        if not error > _ACCURACY / 10:
            break
        new = max(new + excess * squares / slope, floor) if squares else 0.0
    return new, first_error

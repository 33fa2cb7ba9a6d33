"""Supports that a few overlapping groups cover (Kyrillidis 2014, section 3.2.1).

Parameters
----------
groups : iterable of array_like
    The indices of each group, counted from 0. Groups may overlap. An index that is in no group is
    never kept.
active : int
    The largest number of groups that a support may use, from 1 to the number of groups.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro._checks import Array, Indices, Mask
from repro._errors import InputError
from repro._jit import compiled
from repro.projections._models import SparsityModel
from repro.projections._programs import ProgramModel, maximise


def membership(groups: Iterable[ArrayLike]) -> Any:
    """A sparse matrix with a row of ones for each group, given as a list of its indices."""
    if not isinstance(groups, Iterable) or not (groups := list(groups)):
        raise InputError("groups must be a non-empty list of lists of indices")
    members = [np.unique(check.whole_numbers("each group's indices", group)) for group in groups]
    indices = np.concatenate(members)
    return sparse.csr_array((np.ones(indices.size), indices, np.cumsum([0, *map(len, members)])))


def check_reach(members: Any, n: int) -> None:
    if members.shape[1] > n:
        raise InputError(
            f"groups hold index {members.shape[1] - 1}, but the vector has {n} entries"
        )


class _Cover(SparsityModel):
    def __init__(self, groups: Iterable[ArrayLike], active: int) -> None:
        self._members = membership(groups)
        sizes = np.sort(np.diff(self._members.indptr))
        self.active = check.count("active", active, 1, sizes.size)
        self.k = min(int(sizes[-self.active :].sum()), np.unique(self._members.indices).size)

    def check_size(self, n: int) -> None:
        check_reach(self._members, n)


class GroupCover(_Cover, ProgramModel):
    """The sparsity model of supports that lie within ``active`` groups, which may overlap.

    The projection is exact. If every group is a run of consecutive indices, it is a dynamic program
    of O(active · groups · overlap) time, where the overlap is the number of groups that one group
    meets. Otherwise the problem is NP-hard, and HiGHS solves it as an integer program.

    See Also
    --------
    GreedyGroupCover : A quick approximation.
    GroupSparse : The model for disjoint groups.

    References
    ----------
    Kyrillidis (2014), section 3.2.1 and equation (3.6).

    Examples
    --------
    >>> from repro.projections import GroupCover
    >>> GroupCover([[0, 1], [1, 2], [2, 3]], active=2).project([2.0, 3.0, 3.0, 2.0])
    array([2., 3., 3., 2.])
    """

    def _best(self, weights: Array) -> Mask:
        members, (count, reach) = self._members, self._members.shape
        starts = members.indices[members.indptr[:-1]]
        ends = members.indices[members.indptr[1:] - 1] + 1
        if (ends - starts == np.diff(members.indptr)).all():
            order = np.lexsort((starts, ends))
            return _best_intervals(weights, starts[order], ends[order], self.active)

        # The variables are the groups, then the indices, which are integral once the groups are.
        rows = sparse.block_array([[-members.T, sparse.eye_array(reach)], [[np.ones(count)], None]])
        limits = np.append(np.zeros(reach), self.active)
        gains = np.append(np.zeros(count), weights[:reach])
        z = maximise(gains, rows, limits, integral=np.arange(gains.size) < count)
        return np.pad(members.T @ (z[:count] > 0.5) > 0, (0, weights.size - reach))


class GreedyGroupCover(_Cover):
    """The sparsity model of ``GroupCover``, with a greedy and approximate projection.

    It takes the group that adds the most energy, ``active`` times. That keeps at least 1 − 1/e of
    the energy of the exact projection, and may change a vector that is already in the model.
    ``omp`` needs an exact projection: with this model its answer can span too many groups.

    References
    ----------
    Nemhauser, Wolsey and Fisher (1978), for the bound.

    Examples
    --------
    >>> from repro.projections import GreedyGroupCover
    >>> GreedyGroupCover([[0, 1], [1, 2], [2, 3]], active=2).project([2.0, 3.0, 3.0, 2.0])
    array([2., 3., 3., 0.])
    """

    def select(self, energy: Array) -> Indices:
        members = self._members
        left = energy[: members.shape[1]].copy()
        for _ in range(self.active):
            best = np.argmax(members @ left)
            left[members.indices[members.indptr[best] : members.indptr[best + 1]]] = 0
        return np.flatnonzero(left != energy[: left.size])


@compiled
def _best_intervals(weights: Array, starts: Indices, ends: Indices, active: int) -> Mask:
    """The best cover by the intervals [start, end), which come in order of their ends.

    ``best[g, j]`` is the most weight in at most g of the first j intervals, and ``last[g, j]`` the
    same with the last of them taken. The one taken before it either ends before it starts, or
    overlaps it; a best cover needs none that lies inside another.
    """
    totals = np.concatenate((np.zeros(1), np.cumsum(weights)))
    apart = np.searchsorted(ends, starts, side="right")
    shape = (active + 1, starts.size + 1)
    best, last = np.zeros(shape), np.full(shape, -np.inf)
    best_ends_with, before = np.zeros(shape, np.intp), np.zeros(shape, np.intp)
    for g in range(1, active + 1):
        for j in range(1, starts.size + 1):
            start, total, clear = starts[j - 1], totals[ends[j - 1]], apart[j - 1]
            last[g, j] = best[g - 1, clear] + (total - totals[start])
            before[g, j] = best_ends_with[g - 1, clear]
            for i in range(clear + 1, j):
                value = last[g - 1, i] + (total - totals[ends[i - 1]])
                if value > last[g, j]:
                    last[g, j], before[g, j] = value, i
            best[g, j] = max(last[g, j], best[g, j - 1])
            best_ends_with[g, j] = j if last[g, j] > best[g, j - 1] else best_ends_with[g, j - 1]

    covered, g, j = np.zeros(weights.size, np.bool_), active, best_ends_with[active, starts.size]
    while j:
        covered[starts[j - 1] : ends[j - 1]] = True
        g, j = g - 1, before[g, j]
    return covered

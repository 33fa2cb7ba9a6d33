"""Disjoint groups of variables: the ball of the group Lasso, and group sparsity."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array, Indices
from repro._errors import InputError
from repro.projections._convex import onto_l1_ball
from repro.projections._models import SparsityModel
from repro.projections._selection import largest


def group_ball(y: ArrayLike, groups: ArrayLike, radius: float) -> Array:
    """Project a vector onto the ball Σ ‖x[group]‖₂ ≤ radius, for disjoint groups.

    Each group keeps its direction, and the vector of the groups' lengths is projected onto the
    ℓ1 ball.

    Returns
    -------
    ndarray of shape (n,)
        The nearest point of the ball.

    Examples
    --------
    >>> from repro.projections import group_ball
    >>> group_ball([3.0, 4.0, 1.0], groups=[0, 0, 1], radius=2.5)
    array([1.5, 2. , 0. ])
    """
    y, groups = check.vector("y", y, along=_labels.entries("groups", groups)), as_groups(groups)
    check_cover(groups, y.size)
    return onto_group_ball(y, groups, check.number("radius", radius, 0, infinite=True))


class GroupSparse(SparsityModel):
    """The sparsity model of supports that lie within ``active`` disjoint groups.

    The projection keeps the groups of most energy, exactly and in O(n) time. Ties go to the group
    with the lowest number.

    Parameters
    ----------
    active : int
        The largest number of non-zero groups, from 1 to the number of groups.

    See Also
    --------
    GroupCover : The model for groups that overlap.
    GroupNorm : The convex counterpart.

    References
    ----------
    Kyrillidis (2014), Table 2.1 and section 3.2.

    Examples
    --------
    >>> from repro.projections import GroupSparse
    >>> GroupSparse(groups=[0, 0, 1, 1], active=1).project([4.0, 0.0, 3.0, 3.0])
    array([0., 0., 3., 3.])
    """

    def __init__(self, groups: ArrayLike, active: int) -> None:
        self.groups = as_groups(groups)
        sizes = np.sort(np.bincount(self.groups))
        self.active = check.count("active", active, 1, sizes.size)
        self.k = int(sizes[-self.active :].sum())

    def check_size(self, n: int) -> None:
        check_cover(self.groups, n)

    def select(self, energy: Array) -> Indices:
        totals = np.bincount(self.groups, energy)
        chosen = np.zeros(totals.size, bool)
        chosen[largest(totals, self.active)] = True
        return np.flatnonzero(chosen[self.groups])


def as_groups(groups: ArrayLike) -> Indices:
    """The same groups, numbered from 0 without gaps."""
    return np.unique(check.whole_numbers("groups", groups), return_inverse=True)[1]


def check_cover(groups: Indices, n: int) -> None:
    if groups.size != n:
        raise InputError(f"groups has {groups.size} entries, but the vector has {n}")


def group_lengths(y: Array, groups: Indices) -> Array:
    magnitudes = np.abs(y)
    peak = magnitudes.max() or 1  # so that the squares neither overflow nor vanish
    return peak * np.sqrt(np.bincount(groups, np.square(magnitudes / peak)))


def onto_group_ball(y: Array, groups: Indices, radius: float) -> Array:
    """Each group keeps its direction, and the groups' lengths go onto the ℓ1 ball."""
    lengths = group_lengths(y, groups)
    return y * (onto_l1_ball(lengths, radius) / np.where(lengths > 0, lengths, 1))[groups]

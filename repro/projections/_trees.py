"""The rooted-tree model, and its exact projection (Kyrillidis 2014, section 3.4.1).

The dynamic program alone takes O(nk) time, so Lagrangian bounds first settle nearly every node:

1. Charge a price for each node. The subtree of most profit is then found in one pass. Search for
   the price at which its size jumps past k.
2. A subtree's *regret* is what its energy lacks of the bound, that profit plus k times the price.
   A node's *margin* is the least regret of dropping it, or minus the least regret of adding it.
3. Run the dynamic program on the nodes whose margin is within some width of zero. If its regret
   is within that width too, no other node could improve it. Otherwise widen, and repeat.
"""

from __future__ import annotations

import copy

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices, Mask
from repro._jit import compiled
from repro.projections._forest import Forest
from repro.projections._models import SparsityModel

_ROUNDING = 1e-13
_WIDENING = 4


def rooted_tree(y: ArrayLike, k: int, parent: ArrayLike) -> Array:
    """Project a vector onto the supports that are rooted subtrees of at most k nodes.

    Returns
    -------
    ndarray of shape (n,)
        y on the k nodes of most energy that include all their own ancestors, and zero elsewhere.

    See Also
    --------
    RootedTree : The same set as a model for solvers, with the method and its cost.

    References
    ----------
    Kyrillidis (2014), section 3.4.1.

    Examples
    --------
    >>> from repro.projections import rooted_tree
    >>> rooted_tree([1.0, 3.0, 1.0, 5.0], k=3, parent=[-1, 0, 0, 2])
    array([1., 0., 1., 5.])
    """
    return RootedTree(k, parent).project(y)


class RootedTree(SparsityModel):
    """The sparsity model of the indices that, with all their ancestors, number at most k.

    The projection is exact up to rounding. Lagrangian bounds settle most nodes in a few passes, and
    a dynamic program decides the rest. If very many subtrees are almost equally good, the bounds
    settle little, and the time approaches the program's O(nk). Of equally good subtrees, any one
    may be returned.

    With this model, ``cosamp`` is Tree-CoSaMP: it adds the best subtree of 2k nodes to its support.

    Parameters
    ----------
    k : int
        The largest number of nodes in the subtree, from 1 to n. An ancestor counts even if its
        entry is zero.

    See Also
    --------
    HierarchicalNorm, LatentGroupNorm : The convex counterparts.

    References
    ----------
    Kyrillidis (2014), section 3.4.1. Baraniuk, Cevher, Duarte and Hegde (2010), for Tree-CoSaMP.
    """

    def __init__(self, k: int, parent: ArrayLike) -> None:
        self._forest = Forest(parent)
        self.k = check.count("k", k, 1, self._forest.size)

    def check_size(self, n: int) -> None:
        self._forest.check_size(n)

    def doubled(self) -> RootedTree:
        larger = copy.copy(self)
        larger.k = min(2 * self.k, self._forest.size)
        return larger

    def select(self, energy: Array) -> Indices:
        self.check_size(energy.size)
        parent, order = self._forest.parent, self._forest.order
        taken, tied, price = _critical_price(energy, parent, order, self.k)
        # Any part of the tied nodes that is worth its price has no regret.
        filling = tied[: self.k - np.count_nonzero(taken)]
        if not energy[filling].sum() < (1 - _ROUNDING) * price * filling.size:
            taken[filling] = True
            return np.flatnonzero(taken)

        margin = _margins(energy, parent, order, price)
        width = max(price / self.k, np.finfo(float).tiny)
        while True:
            settled, core, core_parent = _core(margin, parent, order, width)
            budget = self.k - settled.size
            chosen = _best_subtree(energy[core], core_parent, budget)
            profit = energy[core] - price
            regret = profit[margin[core] > 0].sum() - profit[chosen].sum()
            regret += price * (budget - np.count_nonzero(chosen))
            if regret <= width:
                return np.sort(np.concatenate([settled, core[chosen]]))
            width = min(_WIDENING * width, regret)


@compiled
def _critical_price(
    energy: Array, parent: Indices, order: Indices, k: int
) -> tuple[Mask, Indices, float]:
    """The nodes that are taken above the price, those that tie at it, and the price.

    Like quickselect: the open nodes' mean energy is the pivot, and one side of it is settled.
    """
    taken, profit = np.zeros(energy.size + 1, np.bool_), np.zeros(energy.size + 1)
    taken[-1] = True
    nodes, price = order.copy(), energy.mean()
    while k:
        for node in nodes:
            profit[node] = energy[node] - price
        for node in nodes[::-1]:
            if profit[node] > 0:
                profit[parent[node]] += profit[node]
        count = 0
        for node in nodes:
            taken[node] = (profit[node] > 0) & taken[parent[node]]
            count += taken[node]
        fits = count <= k
        k -= count if fits else 0
        if count == 0 or (fits and count == nodes.size):
            break
        size, total = 0, 0.0
        for node in nodes:
            if taken[node] != fits:
                taken[node], nodes[size] = False, node
                size, total = size + 1, total + energy[node]
        if size == nodes.size:  # all tie, and rounding took them all
            break
        nodes, price = nodes[:size], total / size
    return taken[:-1], nodes, price


@compiled
def _margins(energy: Array, parent: Indices, order: Indices, price: float) -> Array:
    margin = np.zeros(energy.size + 1)
    for node in order[::-1]:
        margin[node] += energy[node] - price
        if margin[node] > 0:
            margin[parent[node]] += margin[node]
    margin[-1] = np.inf
    for node in order:  # dropping cuts at the cheapest ancestor; adding pays for every one
        above = margin[parent[node]]
        margin[node] = min(above, margin[node]) if above > 0 else above + min(margin[node], 0.0)
    return margin[:-1]


@compiled
def _core(
    margin: Array, parent: Indices, order: Indices, width: float
) -> tuple[Indices, Indices, Indices]:
    """The nodes that are surely in; those in doubt; and the forest that these form."""
    candidates = np.array([node for node in order if margin[node] >= -width])
    in_doubt = margin[candidates] <= width
    core, place = candidates[in_doubt], np.empty(margin.size + 1, np.intp)
    place[-1] = -1
    place[candidates] = -1
    place[core] = np.arange(core.size)
    return candidates[~in_doubt], core, place[parent[core]]


@compiled
def _best_subtree(energy: Array, parent: Indices, k: int) -> Mask:
    """The dynamic program, for nodes that come after their parents.

    ``below[v][j]`` is the most energy in j descendants of v, among the children merged so far, and
    ``share[c][j]`` is how many of those j went to child c.
    """
    n, nothing, everything = energy.size, np.zeros(1), np.empty(0, np.int32)
    below, share = [nothing] * (n + 1), [everything] * n
    for child in range(n - 1, -1, -1):
        own = np.zeros(min(below[child].size, k) + 1)
        for j in range(1, own.size):
            own[j] = energy[child] + below[child][j - 1]
        below[child], siblings = nothing, below[parent[child]]
        if siblings.size == 1:
            below[parent[child]] = own
        else:
            below[parent[child]], share[child] = _merged(own, siblings, k)

    left = np.zeros(n + 1, np.intp)
    left[-1] = below[-1].size - 1
    chosen = np.zeros(n, np.bool_)
    for child in range(n):
        available = left[parent[child]]
        given = share[child][available] if share[child].size else available
        left[parent[child]] -= given
        chosen[child], left[child] = given > 0, max(given - 1, 0)
    return chosen


@compiled
def _merged(own: Array, siblings: Array, k: int) -> tuple[Array, Array]:
    """The (max, +) convolution of two tables, and the share of the first, which wins ties."""
    size = min(own.size + siblings.size - 1, k + 1)
    best, share = np.full(size, -np.inf), np.zeros(size, np.int32)
    for given in range(own.size):
        totals, shares = best[given:], share[given:]
        for j in range(min(siblings.size, totals.size)):
            total = own[given] + siblings[j]
            if total >= totals[j]:
                totals[j], shares[j] = total, given
    return best, share

"""Models given by linear constraints on the support's indicator z (Kyrillidis 2014, (2.29)).

Parameters
----------
k : int, optional
    A limit on the number of non-zeros, at least 1, which adds the constraint Σz ≤ k on the
    support's indicator z. ``None`` adds no constraint.
"""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro._checks import Array, Indices, Mask
from repro._errors import InputError
from repro._jit import compiled
from repro.projections._models import SparsityModel

_RESOLVED = 1e-8  # energies below this share of the largest get a program of their own
_LARGEST_WEIGHT = 1e6  # HiGHS's tolerances on the objective are absolute, and about 1e-6
_INTEGRAL = 1e-6
_ROUNDING = 1e-12  # so that costs of 0.1 and 0.2 fit a budget of 0.3
_LARGEST_TABLE = 10**8  # bytes


class ProgramModel(SparsityModel):
    """A model whose program sums energies, and so cannot tell the tiniest from zero."""

    @abstractmethod
    def _best(self, weights: Array) -> Mask:
        """The admissible support of most weight."""

    def select(self, energy: Array) -> Indices:
        chosen, unsettled = np.zeros(energy.size, bool), energy > 0
        while (unsettled & ~chosen).any():
            weights = np.where(unsettled, energy, 0) / energy[unsettled].max()
            weights[chosen & ~unsettled] = 2 * weights.sum()  # what is settled stays
            chosen = self._best(weights) & (weights > 0)
            unsettled &= weights < _RESOLVED
        return np.flatnonzero(chosen)


class TotallyUnimodular(ProgramModel):
    """The sparsity model of the supports whose indicator z satisfies Az ≤ b, and their subsets.

    The projection is a linear program over 0 ≤ z ≤ 1, which HiGHS solves. Its solution is integral
    if A, together with the row that k adds, is totally unimodular. An integral solution is exact
    for any A, and one that is not integral makes the projection raise ``InputError``.

    Parameters
    ----------
    A : array_like or sparse matrix of shape (constraints, n)
        The constraints' coefficients, which must be integers. A vector is one constraint.
    b : int or array_like of shape (constraints,)
        The constraints' bounds, which must be integers. One number serves all constraints.

    See Also
    --------
    Knapsack : Solves the integer program, for any non-negative coefficients.

    References
    ----------
    Kyrillidis (2014), section 2.4.2 and equation (2.29).

    Examples
    --------
    >>> from repro.projections import TotallyUnimodular
    >>> TotallyUnimodular([[1, 1, 0], [0, 1, 1]], [1, 1]).project([3.0, 4.0, 3.0])
    array([3., 0., 3.])
    """

    def __init__(self, A: Any, b: ArrayLike, k: int | None = None) -> None:
        self.A, self.b = _constraints(("A", "b"), A, b, k)
        if (self.A.data % 1).any() or (self.b % 1).any():
            raise InputError("A and b must hold whole numbers; Knapsack takes any costs")
        most = maximise(np.ones(self.A.shape[1]), self.A, self.b, integral=False).sum()
        self.k = check.count("the largest admissible support", int(most + _INTEGRAL))

    def check_size(self, n: int) -> None:
        if n != self.A.shape[1]:
            raise InputError(f"A has {self.A.shape[1]} columns, but the vector has {n} entries")

    def _best(self, weights: Array) -> Mask:
        z = maximise(weights, self.A, self.b, integral=False)
        fractional = np.flatnonzero(np.abs(z - z.round()) > _INTEGRAL)
        if fractional.size:
            index = fractional[0]
            raise InputError(
                f"the linear program's answer is not integral (z[{index}] = {z[index]:.3g}), so "
                "the constraints are not totally unimodular; Knapsack solves the integer program"
            )
        return z > 0.5


class Knapsack(ProgramModel):
    """The sparsity model of the supports whose ``costs`` sum to at most ``budget``.

    The projection is exact. For one row of integer costs and no k, it is a dynamic program of
    O(n · budget) time and bytes, up to 10⁸ bytes. Otherwise HiGHS solves an integer program, which
    can take exponential time.

    Parameters
    ----------
    costs : array_like of shape (n,), or array_like or sparse matrix of shape (resources, n)
        The cost of each index, at least 0. Several resources take one row each.
    budget : float or array_like of shape (resources,)
        The limit on each resource, at least 0. One number serves all resources.

    References
    ----------
    Kyrillidis (2014), section 2.4.2, which names knapsacks as a model to project onto
    approximately.

    Examples
    --------
    >>> from repro.projections import Knapsack
    >>> Knapsack(costs=[2, 3, 2], budget=4).project([3.0, 4.0, 3.0])
    array([3., 0., 3.])
    """

    def __init__(self, costs: Any, budget: ArrayLike, k: int | None = None) -> None:
        self.costs, self.budget = _constraints(("costs", "budget"), costs, budget, k)
        if (self.costs.data < 0).any() or (self.budget < 0).any():
            raise InputError("costs and budget must not be negative")
        self._limits = self.budget * (1 + _ROUNDING)
        cheapest_first = np.sort(self.costs.toarray()).cumsum(axis=1)
        most = (cheapest_first <= self._limits[:, None]).sum(axis=1).min()
        self.k = check.count("the number of indices that the budget allows", most)

    def check_size(self, n: int) -> None:
        if n != self.costs.shape[1]:
            raise InputError(f"costs are given for {self.costs.shape[1]} entries, not for {n}")

    def _best(self, weights: Array) -> Mask:
        small = (self.budget[0] + 1) * weights.size <= _LARGEST_TABLE
        if self.budget.size == 1 and small and not (self.costs.data % 1).any():
            room = int(self._limits[0])
            costs = np.minimum(self.costs.toarray()[0], room + 1).astype(np.intp)
            return _best_within_budget(weights, costs, room)

        units = np.where(self.budget > 0, self.budget, 1)
        rows, limits = sparse.diags_array(1 / units) @ self.costs, self._limits / units
        rows.data = np.minimum(rows.data, 2)
        rows.data[np.repeat(self.budget == 0, np.diff(rows.indptr)) & (rows.data > 0)] = 2
        while True:
            chosen = (maximise(weights, rows, limits, integral=True) > 0.5) & (weights > 0)
            if (self.costs @ chosen <= self._limits).all():
                return chosen
            # HiGHS's tolerance let it overspend: forbid that support.
            rows, limits = sparse.vstack([rows, [chosen]]), np.append(limits, chosen.sum() - 1)


def maximise(weights: Array, A: Any, b: Array, *, integral: bool | Mask) -> Array:
    """The z in [0, 1]ⁿ with Az ≤ b and the largest weightsᵀz, for weights of order 1."""
    from scipy.optimize import milp  # slow to import, and rarely needed

    result = milp(
        -_LARGEST_WEIGHT * weights,
        integrality=integral,
        bounds=(0, 1),
        constraints=(A, -np.inf, b),
        options={"mip_rel_gap": 0},
    )
    if not result.success:
        raise InputError(f"found no support that meets the constraints: {result.message}")
    return result.x


def _constraints(names: tuple[str, str], A: Any, b: Any, k: int | None) -> tuple[Any, Array]:
    """A sparse copy of A and its bounds, with the row of k. One number as b serves all rows."""
    if not sparse.issparse(A):
        A = check.unmasked(names[0], A)
        A = check.matrix(names[0], A[None] if A.ndim == 1 else A, real=True)
    elif A.ndim != 2 or 0 in A.shape or A.dtype.kind == "c":
        raise InputError(f"{names[0]} must be a non-empty real matrix")
    A = sparse.csr_array(check.summed(A) if sparse.issparse(A) else A, copy=True)
    check.finite(names[0], A.data)
    b = np.full(A.shape[0], b) if np.isscalar(b) else b
    b = check.vector(names[1], b, A.shape[0], real=True)
    if k is None:
        return A, b.copy()
    return sparse.vstack([A, np.ones((1, A.shape[1]))], "csr"), np.append(b, check.count("k", k))


@compiled
def _best_within_budget(weights: Array, costs: Indices, budget: int) -> Mask:
    """After index i, ``best[c]`` is the most weight that costs at most c."""
    best, taken = np.zeros(budget + 1), np.zeros((weights.size, budget + 1), np.bool_)
    for i in range(weights.size):
        for c in range(budget, costs[i] - 1, -1):
            value = best[c - costs[i]] + weights[i]
            taken[i, c], best[c] = value > best[c], max(value, best[c])
    chosen = np.zeros(weights.size, np.bool_)
    for i in range(weights.size - 1, -1, -1):
        if taken[i, budget]:
            chosen[i] = True
            budget -= costs[i]
    return chosen

"""Combinatorial sparsity models (Kyrillidis 2014, section 2.4.2)."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import HOST, device_of, to_device, to_host
from repro._checks import Array, Indices, Mask
from repro._errors import InputError
from repro._jit import compiled
from repro.projections._selection import largest


class SparsityModel(ABC):
    """The base class of sparsity models: families of supports that include all their subsets.

    Projecting y onto a model keeps the admissible support of most energy Σ|yᵢ|². For a model of
    your own, write a subclass that sets ``k`` and defines ``select``. It then works for real and
    complex data, in place of ``k`` in every hard-thresholding solver and pursuit.

    Attributes
    ----------
    k : int
        A bound on the number of indices in a support.

    References
    ----------
    Kyrillidis (2014), section 2.4.2 and Lemma 7.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import SparsityModel
    >>> class BestEvenIndex(SparsityModel):
    ...     k = 1
    ...
    ...     def select(self, energy):
    ...         return np.array([2 * np.argmax(energy[::2])])
    >>> BestEvenIndex().project([1.0, 5.0, -2.0])
    array([ 0.,  0., -2.])
    """

    k: int

    @abstractmethod
    def select(self, energy: Array) -> Indices:
        """The admissible support with the largest sum of ``energy`` ≥ 0, in increasing order."""

    def check_size(self, n: int) -> None:
        """Raise ``InputError`` unless the model applies to vectors of n entries."""
        check.count("k", self.k, 1, n)

    def doubled(self) -> SparsityModel | None:
        """A model that holds the union of any two of these supports, or ``None`` if none is known.

        ``cosamp`` chooses its new indices by that model.
        """
        return None

    def support(self, y: Array) -> Indices:
        """The indices at which the projection of y is non-zero. For speed, y is not checked."""
        magnitudes = np.abs(y)
        chosen = self.select(np.square(magnitudes / (magnitudes.max() or 1)))
        return chosen[magnitudes[chosen] > 0]

    def mask(self, y: Array) -> Mask:
        """``support``, as a mask on y's device. The selection itself runs on the host."""
        chosen = np.zeros(y.shape, bool)
        chosen[self.support(to_host(y))] = True
        return to_device(chosen, device_of(y))

    def project(self, y: ArrayLike) -> Array:
        """The nearest vector to a real or complex y whose support is admissible, as a new array."""
        y = check.vector("y", y)
        self.check_size(y.size)
        x, support = np.zeros_like(y), self.support(y)
        x[support] = y[support]
        return x


class Sparse(SparsityModel):
    """The sparsity model of any k indices, which is what a plain number ``k`` means to a solver.

    The projection is that of ``hard_threshold``, and takes expected O(n) time.
    """

    def __init__(self, k: int) -> None:
        self.k = check.count("k", k)

    def select(self, energy: Array) -> Indices:
        return largest(energy, self.k)

    def support(self, y: Array) -> Indices:
        magnitudes = np.abs(y)  # in the same order as their squares
        chosen = largest(magnitudes, self.k)
        return chosen[magnitudes[chosen] > 0]

    def mask(self, y: Array) -> Mask:
        if (device := device_of(y)) == HOST:
            return super().mask(y)
        xp = device.xp
        magnitudes = xp.abs(y)
        last = xp.argsort(-magnitudes, stable=True)[self.k - 1]
        cutoff, early = magnitudes[last], xp.arange(y.shape[0], device=device.name) <= last
        return (magnitudes > cutoff) | ((magnitudes == cutoff) & early & (cutoff > 0))


class Clustered(SparsityModel):
    """The sparsity model of at most ``clusters`` runs of consecutive indices, k indices in all.

    The projection is exact. It is a dynamic program of O(n · k · clusters) time and memory.

    Parameters
    ----------
    k : int
        The largest total length of the runs, from 1 to the length of the vector. A zero inside a
        run counts towards it.
    clusters : int
        The largest number of runs, at least 1.

    Examples
    --------
    >>> from repro.projections import Clustered
    >>> Clustered(k=3, clusters=1).project([3.0, 0.0, 0.0, 2.0, 2.0, 2.0])
    array([0., 0., 0., 2., 2., 2.])
    """

    def __init__(self, k: int, clusters: int) -> None:
        self.k = check.count("k", k)
        self.clusters = min(check.count("clusters", clusters), self.k)

    def select(self, energy: Array) -> Indices:
        return np.flatnonzero(_best_runs(energy, self.k, self.clusters))


class BlockBudget(SparsityModel):
    """The sparsity model with at most ``budgets[b]`` indices in each block b.

    These supports form a matroid, so a greedy choice is exact, in O(n log n) time. It solves the
    linear program that Kyrillidis (2014) uses for this model.

    Parameters
    ----------
    blocks : array_like of shape (n,)
        The block of each index, numbered from 0.
    budgets : int or array_like of int
        The largest number of non-zeros in each block, at least 0. One number serves all blocks.
    k : int, optional
        A limit on the non-zeros of all blocks together, at least 1. ``None`` leaves only the
        budgets.

    References
    ----------
    Kyrillidis (2014), section 2.4.2.

    Examples
    --------
    >>> from repro.projections import BlockBudget
    >>> BlockBudget(blocks=[0, 0, 1, 1], budgets=1).project([5.0, 4.0, 1.0, 2.0])
    array([5., 0., 0., 2.])
    """

    def __init__(self, blocks: ArrayLike, budgets: ArrayLike, k: int | None = None) -> None:
        self.blocks = check.whole_numbers("blocks", blocks)
        sizes = np.bincount(self.blocks)
        self.budgets = check.whole_numbers(
            "budgets", np.full(sizes.size, budgets) if np.ndim(budgets) == 0 else budgets
        )
        if self.budgets.size != sizes.size:
            raise InputError(f"there are {sizes.size} blocks, but {self.budgets.size} budgets")
        capacity = check.count("the sum of the budgets", np.minimum(sizes, self.budgets).sum())
        self.k = capacity if k is None else min(check.count("k", k), capacity)

    def check_size(self, n: int) -> None:
        if n != self.blocks.size:
            raise InputError(f"blocks has {self.blocks.size} entries, but the vector has {n}")

    def select(self, energy: Array) -> Indices:
        by_energy = np.argsort(-energy, kind="stable")
        return np.sort(_take_within_budgets(by_energy, self.blocks, self.budgets.copy(), self.k))


def as_model(k: int | SparsityModel, n: int) -> SparsityModel:
    """The model that a solver's ``k`` argument stands for, checked against the dimension."""
    model = k if isinstance(k, SparsityModel) else Sparse(check.count("k", k, 1, n))
    model.check_size(n)
    return model


@compiled
def _take_within_budgets(order: Indices, blocks: Indices, budgets: Indices, k: int) -> Indices:
    chosen, size = np.empty(k, np.intp), 0
    for index in order:
        if size < k and budgets[blocks[index]] > 0:
            budgets[blocks[index]] -= 1
            chosen[size] = index
            size += 1
    return chosen[:size]


@compiled
def _best_runs(energy: Array, k: int, clusters: int) -> Array:
    """The mask of the best support.

    After index i, ``best[c, j]`` is the most energy in at most c runs of at most j indices, and
    ``ending[c, j]`` the same with index i taken.
    """
    n = energy.size
    best = np.zeros((clusters + 1, k + 1))
    ending = np.full((clusters + 1, k + 1), -np.inf)
    taken = np.zeros((n, clusters + 1, k + 1), np.bool_)
    extends = np.zeros((n, clusters + 1, k + 1), np.bool_)
    for i in range(n):
        for c in range(clusters, 0, -1):  # downwards, so that index i − 1's values are read
            for j in range(k, 0, -1):
                extended, opened = ending[c, j - 1], best[c - 1, j - 1]
                extends[i, c, j] = extended >= opened
                ending[c, j] = value = max(extended, opened) + energy[i]
                taken[i, c, j] = value > best[c, j]
                best[c, j] = max(value, best[c, j])

    mask = np.zeros(n, np.bool_)
    c, j, within_run = clusters, k, False
    for i in range(n - 1, -1, -1):
        if within_run or taken[i, c, j]:
            mask[i], within_run = True, extends[i, c, j]
            j -= 1
            if not within_run:
                c -= 1
    return mask

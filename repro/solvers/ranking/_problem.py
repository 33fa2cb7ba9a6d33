"""Ranking at the top (Kadkhodaie 2017, (3.11)): its data, its objective, and its dual."""

from copy import copy
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro import _labels
from repro._checks import Array, Mask
from repro._values import missing, ordered_categories
from repro.operators._design import Design, rows_of


def positives(labels: Any, size: int, along: _labels.Labels | None = None) -> Mask:
    """Where the labels have the greater of their two values, by their own order if they have one.

    ``along`` has the index of the samples that they belong to.
    """
    if along is not None:
        _labels.agree(along, _labels.entries("labels", labels))
    if sparse.issparse(labels):
        labels = check.vector("labels", labels, real=True)
    if (blanks := missing(labels)).any():
        raise check.InputError(f"labels contains NaN, masked or missing entries: {blanks.sum()}")
    if (order := ordered_categories(labels)) is not None:
        labels = order.get_indexer(np.ravel(labels))
    labels = np.asarray(labels)
    if labels.shape not in ((size,), (size, 1), (1, size)):
        raise check.InputError(f"labels must be a vector of {size}, but have shape {labels.shape}")
    labels = labels.ravel()
    if labels.dtype.kind == "c":
        raise check.InputError("labels must be real")
    if labels.dtype.kind == "f":
        check.finite("labels", labels)
    try:
        classes = np.unique(labels)
    except TypeError:
        raise check.InputError("labels must be all numbers or all text") from None
    if len(classes) != 2:
        raise check.InputError(f"labels must have two distinct values, but have {len(classes)}")
    return labels == classes[1]


class TopRanking:
    """With v = (w, a), the margins ``Z``v are x·w − a for m positives, then a − x·w for negatives.

    The problem is min ridge/2·‖w‖² + mean([1 − margin]₊²) over the positives, with no negative's
    margin below zero.

    A dense X with more columns than rows is written in an orthonormal basis of its rows, in which
    the optimum lies. ``centred`` shifts a dense X to mean zero, which moves only a. ``distinct``
    leaves out a sparse X's repeated negatives, which constrain nothing more.
    """

    def __init__(
        self,
        X: Any,
        labels: ArrayLike,
        ridge: float,
        *,
        centred: bool = True,
        distinct: bool = False,
    ) -> None:
        samples = _labels.rows("X", X)
        X, self.ridge = rows_of("X", X), check.positive("ridge", ridge)
        positive = positives(labels, X.shape[0], samples)
        self.m, order = int(positive.sum()), np.argsort(~positive, kind="stable")
        self.features, self._basis = X.shape[1], None
        if sparse.issparse(X):
            if distinct:
                negatives = order[self.m :]
                firsts = np.unique(_fingerprints(X)[negatives], return_index=True)[1]
                order = np.r_[order[: self.m], negatives[np.sort(firsts)]]
            Z = sparse.hstack([X[order], sparse.csr_array(np.full((len(order), 1), -1.0))])
            Z.data[Z.indptr[self.m] :] *= -1
        else:
            centre = _centre(X) if centred else 0
            if X.shape[1] > len(X):
                self._basis, triangle = np.linalg.qr((X - centre).T)
                X, centre = triangle.T, 0
            Z = np.empty((len(X), X.shape[1] + 1))
            np.subtract(X[order], centre, out=Z[:, :-1])
            Z[:, -1] = -1
            Z[self.m :] *= -1
        self.Z = Design(Z)

    def weights(self, v: Array) -> Array:
        """w, for the features as they were given."""
        return v[:-1] if self._basis is None else self._basis @ v[:-1]

    def coordinates(self, w: Array) -> Array:
        """v, with a = 0, for the weights of the features as they were given."""
        return np.r_[w if self._basis is None else w @ self._basis, 0]

    def restricted(self, rows: Array) -> Self:
        """The problem on these rows of Z, which begin with all the positives."""
        if len(rows) == self.Z.shape[0] and (np.diff(rows) > 0).all():
            return self
        part = copy(self)
        part.Z = Design(self.Z.entries[rows])
        return part

    def by_class(self, positive: float, negative: float) -> Array:
        """An entry for each row of Z."""
        return np.repeat([positive, negative], [self.m, self.Z.shape[0] - self.m])

    def damping(self) -> Array:
        """By how much a row's margin may fall short, for each unit of its multiplier."""
        return self.by_class(self.m / 2, 0.0)

    def shares(self) -> Array:
        """Weights of the rows, of which each class has a half."""
        return self.by_class(0.5 / self.m, 0.5 / (self.Z.shape[0] - self.m))

    def ridges(self, on_threshold: float = 0) -> Array:
        return np.r_[np.full(self.Z.shape[1] - 1, self.ridge), on_threshold]

    def value(self, v: Array, margins: Array) -> float:
        """(3.11) at w, whatever a is."""
        losses = np.maximum(1 - margins[self.m :].min() - margins[: self.m], 0)
        return float(self.ridge / 2 * (v[:-1] @ v[:-1]) + losses @ losses / self.m)

    def value_of(self, w: Array) -> float:
        """(3.11), for the features as they were given."""
        v = self.coordinates(w)
        return self.value(v, self.Z.forward(v))

    def bound(self, multipliers: Array, image: Array) -> float:
        """The dual's value, for multipliers λ ≥ 0 of equal sum on both classes, and Zᵀλ."""
        head, ridge_w = multipliers[: self.m], image[:-1]
        return float(head.sum() - self.m / 4 * (head @ head) - ridge_w @ ridge_w / (2 * self.ridge))


def _centre(X: Array) -> Array:
    """Each feature's mean, or its median if a huge value has pulled the mean far from the rest."""
    mean, some = X.mean(axis=0), X[:: 1 + len(X) // 100]
    low, median, high = np.quantile(some, [0.1, 0.5, 0.9], axis=0)
    return np.where((high > low) & (np.abs(mean - median) > 100 * (high - low)), median, mean)


def _fingerprints(X: Any) -> Array:
    """A number for each row, which two rows share only if they are equal up to rounding."""
    lengths = np.sqrt(np.bincount(X.indices, X.data**2, X.shape[1]))
    return X @ (np.random.default_rng(0).uniform(1, 2, X.shape[1]) / np.where(lengths, lengths, 1))


def relative_gap(value: float, bound: float) -> float:
    return max(value - bound, 0) / value

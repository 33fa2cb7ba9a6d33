"""The passes of principal component pursuit over a wide matrix, in blocks that fit the cache."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from repro._checks import Array
from repro._jit import compiled
from repro.operators._low_rank import LowRank

RESOLVED = 1e-5  # the least share of σ₁ that a Gram matrix resolves
_RELAXATION = 1.6  # below 2
_BLOCK, _NARROWEST = 2**18, 1024  # entries; and columns, below which BLAS is slow
_SAMPLED, _POWERS = 256, 3  # columns and iterations that find the leading direction


class Sums(NamedTuple):
    """The norms after a step."""

    primal: float  # of Y − L − M
    dual: float  # of the difference between the scaled subgradients at L and at M
    change: float  # of M
    multiplier: float  # U
    sparse: float  # M
    sparse_sum: float  # ‖M‖₁


class Blocks:
    """The data Y over ``unit``, and the state Z = M + U of Douglas and Rachford's splitting.

    The scaled multiplier U is Z clipped to ±``limit``, and the sparse part M is the rest. The next
    L shrinks the singular values of W = Y − M + U. Everything starts in single precision, where the
    leading direction v of Y would swamp W's Gram matrix. So W is held as W − vvᵀY above a row vᵀY.
    """

    def __init__(self, Y: Array, unit: float, start: Array | None) -> None:
        count = max(Y.shape[1] // max(_BLOCK // len(Y), _NARROWEST), 1)
        cuts = [Y.shape[1] * i // count for i in range(count + 1)]
        self._given, self._unit = Y, unit
        self._spans = [slice(*ends) for ends in pairwise(cuts)]
        self._direction = _leading_direction(Y[:, :: max(Y.shape[1] // _SAMPLED, 1)] / unit)
        self._load(np.float32)
        self._states = (
            [np.zeros(block.shape, self._type) for block in self._data]
            if start is None
            else self._scaled(start)
        )
        self.limit = self._state_limit = 1.0

    def _scaled(self, X: Array) -> list[Array]:
        blocks = (X[:, span] for span in self._spans)
        return [np.multiply(B, 1 / self._unit, np.empty(B.shape, self._type)) for B in blocks]

    def _load(self, precision: type[Any]) -> None:
        self._type, self._direction = precision, self._direction.astype(precision)
        self._data = self._scaled(self._given)
        self._leading = [self._direction @ block for block in self._data]

    @property
    def is_single(self) -> bool:
        return self._type is np.float32

    def to_double(self) -> None:
        self._load(np.float64)
        self._states = [state.astype(float) for state in self._states]

    def place_limit(self, limit: float) -> None:
        """Read Z at this limit. Setting ``limit`` alone keeps M, and rescales U."""
        self.limit = self._state_limit = limit

    def _targets(self, thinning: int = 1) -> Iterator[Array]:
        """The blocks of W as it is held, or the first of so many parts of each."""
        clip, share = self._type(self._state_limit), self._type(self.limit / self._state_limit)
        for Y, Z, leading in zip(self._data, self._states, self._leading, strict=True):
            W = np.empty((len(Y) + 1, Y.shape[1] // thinning), self._type)
            _target(Y, Z, clip, share, self._direction, leading, W)
            yield W

    def _restored(self, held: Array) -> Array:
        """Columns that are held as W's are, with their part along v put back."""
        return held[:-1] + np.outer(self._direction, held[-1])

    def spectrum(self, level: float, thinning: int) -> tuple[Array, Array, float]:
        """W's singular values down to the level, its left vectors, and ‖W − vvᵀY‖².

        With a ``thinning`` above 1 they are estimated from that many times fewer columns.
        """
        gram = np.zeros((len(self._direction) + 1,) * 2)
        for W in self._targets(thinning):
            gram += W @ W.T
        gram *= thinning
        squares, vectors = np.linalg.eigh(self._restored(self._restored(gram).T))
        values = np.sqrt(squares.clip(0))
        if level < RESOLVED * values[-1]:
            roots = np.vstack([np.linalg.qr(W.T, mode="r") for W in self._targets()])
            vectors, values, _ = np.linalg.svd(self._restored(roots.T), full_matrices=False)
        return values, vectors, float(gram.diagonal()[:-1].sum())

    def step(self, vectors: Array, shares: Array) -> Sums:
        """Take L to be these shares of W along these vectors, and move Z."""
        self._left, self._rights = vectors * shares, []
        left = self._left.astype(self._type)
        onto = np.vstack([vectors, self._direction @ vectors], dtype=self._type).T
        old_limit, limit = self._type(self._state_limit), self._type(self.limit)
        share, relaxation = self._type(self.limit / self._state_limit), self._type(_RELAXATION)
        sums = np.zeros(len(Sums._fields))
        for Y, Z, W in zip(self._data, self._states, self._targets(), strict=True):
            self._rights.append(onto @ W)
            L = np.matmul(left, self._rights[-1], W[:-1])
            _move(Y, L, Z, old_limit, share, limit, relaxation, sums)
        self._state_limit = self.limit
        return Sums._make([*np.sqrt(sums[:-1]).tolist(), float(sums[-1])])

    def parts(self) -> tuple[LowRank, Array]:
        """L and M after the last step, in the data's units and layout."""
        M, limit = np.empty_like(self._given), self._type(self._state_limit)
        for span, Z in zip(self._spans, self._states, strict=True):
            np.multiply(Z - Z.clip(-limit, limit), self._unit, M[:, span], dtype=float)
        return LowRank(self._unit * self._left, np.hstack(self._rights, dtype=float).T), M


def _leading_direction(sample: Array) -> Array:
    direction = sample[:, np.argmax(np.abs(sample).sum(axis=0))]
    for _ in range(_POWERS):
        direction = sample @ (direction @ sample)
        direction /= math.sqrt(direction @ direction) or 1
    return direction.astype(np.float32).astype(float)  # the same in both precisions


@compiled
def _target(
    Y: Array, Z: Array, limit: float, share: float, direction: Array, leading: Array, W: Array
) -> None:
    """W as it is held, with U multiplied by ``share``."""
    for j in range(W.shape[1]):
        W[-1, j] = leading[j]
    for i in range(len(Y)):
        along = direction[i]
        for j in range(W.shape[1]):
            U = min(max(Z[i, j], -limit), limit)
            W[i, j] = Y[i, j] - along * leading[j] - (Z[i, j] - U) + share * U


@compiled
def _move(
    Y: Array,
    L: Array,
    Z: Array,
    old_limit: float,
    share: float,
    limit: float,
    relaxation: float,
    sums: Array,
) -> None:
    """The relaxed step of Z, once U is multiplied by ``share``. It adds to the sums of ``Sums``."""
    for i in range(len(Y)):
        primal = dual = change = multiplier = sparse = total = limit - limit  # in Z's precision
        for j in range(Y.shape[1]):
            old_U = min(max(Z[i, j], -old_limit), old_limit)
            old_M, rest = Z[i, j] - old_U, Y[i, j] - L[i, j]
            Z[i, j] = new = old_M + share * old_U + relaxation * (rest - old_M)
            U = min(max(new, -limit), limit)
            M, imbalance = new - U, rest - old_M + share * old_U - U
            primal += (rest - M) * (rest - M)
            dual += imbalance * imbalance
            change += (M - old_M) * (M - old_M)
            multiplier += U * U
            sparse += M * M
            total += abs(M)
        sums[0] += primal
        sums[1] += dual
        sums[2] += change
        sums[3] += multiplier
        sums[4] += sparse
        sums[5] += total

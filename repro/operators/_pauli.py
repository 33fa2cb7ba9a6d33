"""Pauli measurements of a density matrix, from two bit masks an observable.

With the mask x of its X and Y factors and the mask z of its Y and Z ones, an observable's only
entry in row b is (−i)^|x ∧ z|·(−1)^|z ∧ b|, in column b ⊕ x. An index is split into a block and a
place in it. The places' signs are rows of a small Hadamard matrix, and their flips are made once
for all observables that share them, so that every inner loop runs along memory.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import hadamard

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro._threads import in_parts
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit, MatrixMap

_BLOCK, _MOST_QUBITS = 256, 30


class Pauli(MatrixMap):
    """The measurements √(n/m)·Re tr(EⱼX) of an n × n matrix X by m Pauli observables Eⱼ.

    Here n = 2^qubits, and ``scale`` is √(n/m), with which random observables preserve the Frobenius
    norm of a Hermitian X on average. So measured expectations e enter as ``A.scale * e``. An
    observable is stored as two bit masks, whose highest bit is the first qubit.

    Parameters
    ----------
    qubits : int
        The number of qubits, from 1 to 30.
    flips : array_like of shape (m,)
        For each observable, the mask of its X and Y factors, from 0 to n − 1.
    signs : array_like of shape (m,)
        For each observable, the mask of its Y and Z factors, from 0 to n − 1.
    real : bool, optional
        Whether the matrix is real. Observables with an odd number of Y factors then measure zero,
        and are skipped. A real map is quicker, and also suits the solvers for real matrices.
    explicit : bool, optional
        Whether ``spread`` forms its n × n matrix. If it does not, a product with ℓ columns takes
        O(n·(m + ℓ·min(m, n))) time, in threads, and O(ℓn) memory.

    References
    ----------
    Kyrillidis (2014), section 4.6.5.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import LowRank, Pauli
    >>> up = LowRank(np.array([[1.0], [0.0]]), np.array([[1.0], [0.0]]))
    >>> Pauli.from_words(["Z", "X"]).measure(up)
    array([1., 0.])
    """

    def __init__(
        self,
        qubits: int,
        flips: ArrayLike,
        signs: ArrayLike,
        *,
        real: bool = False,
        explicit: bool = False,
    ) -> None:
        n = 2 ** check.count("qubits", qubits, 1, _MOST_QUBITS)
        self.flips, self.signs = (
            check.whole_numbers("flips", flips),
            check.whole_numbers("signs", signs),
        )
        if self.flips.size != self.signs.size or (self.flips | self.signs).max() >= n:
            raise check.InputError(f"flips and signs must be equally many, and below {n}")
        super().__init__(self.flips.size, (n, n))
        self.dtype, self.explicit = np.dtype(float if real else complex), explicit
        self.scale, self._block = math.sqrt(n / self.flips.size), min(n, _BLOCK)

        turns = np.bitwise_count(self.flips & self.signs) % 4
        order = np.lexsort((self.flips, self.flips % self._block))
        self._order = order[turns[order] % 2 == 0] if real else order
        phases = self.scale * np.array([1, -1j, -1, 1j])[turns[self._order]]
        self._phases = phases.real.copy() if real else phases
        flips = self.flips[self._order]
        starts = np.searchsorted(flips % self._block, np.arange(self._block + 1))
        self._plan = starts, flips, self.signs[self._order], hadamard(self._block, np.float32)

    @classmethod
    def from_words(cls, words: Sequence[str], **options: bool) -> Pauli:
        """The map of observables given as equally long words of I, X, Y and Z, such as "XIZY".

        The options are ``real`` and ``explicit``, as for the class.
        """
        if len({len(word) for word in words}) != 1 or set("".join(words).upper()) - set("IXYZ"):
            raise check.InputError("the words must be equally long, and made of I, X, Y and Z")
        flips, signs = (
            [int(word.upper().translate(str.maketrans("IXYZ", bits)) or "0", 2) for word in words]
            for bits in ("0110", "0011")
        )
        return cls(len(words[0]), flips, signs, **options)

    def measure(self, X: LowRank) -> Array:
        if X.shape != self.matrix_shape:
            raise check.InputError(f"X must have shape {self.matrix_shape}, but has {X.shape}")
        dtype = np.result_type(X.left, X.right, float)
        left, right = self._blocked(X.left, dtype), self._blocked(X.right, dtype)
        sums = np.zeros(self._order.size, dtype)
        cost = self.matrix_shape[0] * (1 + X.rank)
        in_parts(lambda *span: _traces(*self._plan, left, right, sums, *span), self._plan[0], cost)
        return self._placed(sums)

    def spread(self, y: Array) -> Implicit:
        return self.adjoint(y).reshape(self.matrix_shape) if self.explicit else _Sum(self, y)

    def forward(self, x: Array) -> Array:
        X = np.asarray(x, np.result_type(x, float)).reshape(self.matrix_shape)
        return self._placed(_dense_traces(*self._plan[1:3], X))

    def adjoint(self, y: Array) -> Array:
        return _dense_sum(*self._plan[1:3], self._weights(y), self.matrix_shape[0]).ravel()

    def _placed(self, sums: Array) -> Array:
        y = np.zeros(self.shape[0])
        y[self._order] = (self._phases * sums).real
        return y

    def _weights(self, y: Array) -> Array:
        return self._phases * np.reshape(y, self.shape[0])[self._order]

    def _blocked(self, columns: Array, dtype: Any) -> Array:
        """Block × column × place."""
        shape = self.matrix_shape[0] // self._block, self._block, columns.shape[1]
        return np.ascontiguousarray(columns.reshape(shape).swapaxes(1, 2), dtype)

    def _times(self, weights: Array, columns: Array) -> Array:
        dtype = np.result_type(weights, columns)
        blocks = self._blocked(columns, dtype)
        out, weights = np.zeros_like(blocks), weights.astype(dtype, copy=False)
        cost = self._block * weights.size * (1 + columns.shape[1])
        offsets = np.arange(len(blocks) + 1)
        in_parts(lambda *span: _product(*self._plan, weights, blocks, out, *span), offsets, cost)
        return out.swapaxes(1, 2).reshape(columns.shape)


class _Sum:
    """ΣyⱼEⱼ, which is Hermitian, or its transpose."""

    hermitian = True

    def __init__(self, A: Pauli, y: Array, transposed: bool = False) -> None:
        self.A, self.y, self.transposed, self.shape = A, y, transposed, A.matrix_shape

    @property
    def T(self) -> _Sum:
        return _Sum(self.A, self.y, not self.transposed)

    def __matmul__(self, block: Array) -> Array:
        weights = self.A._weights(self.y)
        columns = block.reshape(self.shape[1], -1)
        return self.A._times(weights.conj() if self.transposed else weights, columns).reshape(
            block.shape
        )

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        matrix = self.A.adjoint(self.y).reshape(self.shape)
        return matrix.T if self.transposed else matrix


@compiled
def _sign(bits: int) -> int:
    """(−1) to the number of ones."""
    for shift in (16, 8, 4, 2, 1):
        bits ^= bits >> shift
    return 1 - 2 * (bits & 1)


@compiled
def _flip_places(blocks: Array, flip: int, out: Array) -> None:
    for h in range(len(blocks)):
        for k in range(blocks.shape[1]):
            for place in range(blocks.shape[2]):
                out[h, k, place] = blocks[h, k, np.uintp(place ^ flip)]


@compiled
def _product(
    starts: Array,
    flips: Array,
    signs: Array,
    table: Array,
    weights: Array,
    blocks: Array,
    out: Array,
    first: int,
    stop: int,
) -> None:
    """The blocks from ``first`` to ``stop`` of the weighted sum of observables, times columns."""
    size, flipped = len(table), np.empty_like(blocks)
    shift, diagonal = int(math.log2(size)), np.zeros(size, out.dtype)
    for low in range(size):
        if starts[low] < starts[low + 1]:
            _flip_places(blocks, low, flipped)
        for h in range(first, stop):
            for j in range(starts[low], starts[low + 1]):
                weight, row = weights[j] * _sign((signs[j] >> shift) & h), signs[j] & (size - 1)
                for place in range(size):
                    diagonal[place] += weight * table[row, place]
                if j + 1 < flips.size and flips[j + 1] == flips[j]:
                    continue  # all observables of one flip mask share the pass below
                source = h ^ (flips[j] >> shift)
                for k in range(out.shape[1]):
                    for place in range(size):
                        out[h, k, place] += diagonal[place] * flipped[source, k, place]
                for place in range(size):
                    diagonal[place] = 0


@compiled
def _traces(
    starts: Array,
    flips: Array,
    signs: Array,
    table: Array,
    left: Array,
    right: Array,
    sums: Array,
    first: int,
    stop: int,
) -> None:
    """Σ_b ±X[b ⊕ x, b], for the observables whose flip of the places is from first to stop."""
    size, flipped = len(table), np.empty_like(left)
    shift, diagonal = int(math.log2(size)), np.zeros(size, sums.dtype)
    for low in range(first, stop):
        if starts[low] < starts[low + 1]:
            _flip_places(left, low, flipped)
        for h in range(len(left)):
            for j in range(starts[low], starts[low + 1]):
                if j == 0 or flips[j - 1] != flips[j]:
                    source = h ^ (flips[j] >> shift)
                    for place in range(size):
                        diagonal[place] = 0
                    for k in range(left.shape[1]):
                        for place in range(size):
                            diagonal[place] += flipped[source, k, place] * right[h, k, place]
                total, row = 0 * sums[j], signs[j] & (size - 1)
                for place in range(size):
                    total += diagonal[place] * table[row, place]
                sums[j] += total * _sign((signs[j] >> shift) & h)


@compiled
def _dense_traces(flips: Array, signs: Array, X: Array) -> Array:
    sums = np.zeros(flips.size, X.dtype)
    for a in range(len(X)):
        for j in range(flips.size):
            b = a ^ flips[j]
            sums[j] += _sign(signs[j] & b) * X[a, b]
    return sums


@compiled
def _dense_sum(flips: Array, signs: Array, weights: Array, n: int) -> Array:
    out = np.zeros((n, n), weights.dtype)
    for b in range(n):
        for j in range(flips.size):
            out[b, b ^ flips[j]] += _sign(signs[j] & b) * weights[j]
    return out

"""Entry sampling. With m entries and rank r a product costs O(mr), and forms no p × n array."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro._threads import in_parts
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import MatrixMap


class EntrySampling(MatrixMap):
    """The map of matrix completion, which reads m chosen entries of a real matrix.

    The measurements come row after row, and by increasing column within a row. For factors of rank
    r, ``measure`` and a product with ``spread(y)`` take O(mr) time, and form no p × n array.

    Parameters
    ----------
    pattern : sparse matrix or array_like of shape (p, n)
        The places to read: those that a SciPy sparse matrix stores, even as zeros, or the non-zeros
        of an array. A place may not be stored twice.

    Attributes
    ----------
    columns : ndarray of shape (m,)
        The column of each measurement.
    offsets : ndarray of shape (p + 1,)
        Where each row's measurements begin, as in the CSR format.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import EntrySampling, LowRank
    >>> A = EntrySampling([[0, 1], [1, 1]])
    >>> A.measure(LowRank(np.array([[1.0], [2.0]]), np.array([[3.0], [4.0]])))
    array([4., 6., 8.])
    """

    def __init__(self, pattern: ArrayLike) -> None:
        rows = compressed_rows(pattern, "pattern")
        super().__init__(check.count("the number of entries", rows.nnz), rows.shape)
        self.offsets = rows.indptr.astype(np.int64, copy=False)
        # Unsigned, they spare the compiled loops a test for negative indices.
        self.columns = rows.indices.astype(np.int32, copy=False).view(np.uint32)
        self.squared_norm = 1.0

    @cached_property
    def rows(self) -> Indices:
        """The row of each measurement."""
        return np.repeat(np.arange(self.matrix_shape[0]), np.diff(self.offsets))

    @cached_property
    def column_offsets(self) -> Array:
        """Where each column's entries would begin, in the transpose."""
        return np.r_[0, np.bincount(self.columns, minlength=self.matrix_shape[1]).cumsum()]

    def forward(self, x: Array) -> Array:
        return x.reshape(self.matrix_shape)[self.rows, self.columns]

    def adjoint(self, y: Array) -> Array:
        image = np.zeros(self.matrix_shape, y.dtype)
        image[self.rows, self.columns] = y
        return image.ravel()

    def to_sparse(self, y: Array) -> sparse.csr_array:
        """The adjoint A*(y) as a SciPy CSR array, which shares its memory with y and this map."""
        offsets = self.offsets.astype(np.int32) if y.size < 2**31 else self.offsets
        return sparse.csr_array((y, self.columns.view(np.int32), offsets), self.matrix_shape)

    def measure(self, X: LowRank) -> Array:
        if X.shape != self.matrix_shape:
            raise check.InputError(f"X has shape {X.shape}, and not {self.matrix_shape}")
        left, right, out = _packed(X.left), _packed(X.right), np.empty(self.shape[0])
        loop = partial(_sample, self.offsets, self.columns, left, right, out)
        in_parts(loop, self.offsets, X.rank)
        return out

    def spread(self, y: Array) -> Scattered:
        if y.shape != self.shape[:1]:
            raise check.InputError(f"y has shape {y.shape}, but there are {self.shape[0]} entries")
        return Scattered(self, _packed(y))


@dataclass(frozen=True, eq=False)
class Scattered:
    """The matrix with these values at the sampled places and zeros elsewhere, or its transpose."""

    places: EntrySampling
    values: Array
    transposed: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        return self.places.matrix_shape[:: -1 if self.transposed else 1]

    @property
    def T(self) -> Scattered:
        return replace(self, transposed=not self.transposed)

    def __matmul__(self, block: Array) -> Array:
        if block.ndim != 2 or len(block) != self.shape[1]:
            raise check.InputError(f"cannot multiply shapes {self.shape} and {block.shape}")
        A, out = self.places, np.zeros((self.shape[0], block.shape[1]))
        product, offsets = (_scatter, A.column_offsets) if self.transposed else (_gather, A.offsets)
        loop = partial(product, A.offsets, A.columns, self.values, _packed(block), out)
        in_parts(loop, offsets, block.shape[1])
        return out

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Array:
        dense = self.places.adjoint(self.values).reshape(self.places.matrix_shape)
        return dense.T if self.transposed else dense


def compressed_rows(matrix: ArrayLike, name: str) -> sparse.csr_array:
    """CSR with sorted indices, copied only if need be. Stored zeros stay."""
    stored = matrix if sparse.issparse(matrix) else sparse.coo_array(check.matrix(name, matrix))
    if stored.ndim != 2 or max(stored.shape) >= 2**31:  # type: ignore[union-attr]
        raise check.InputError(f"{name} must be a matrix of under 2³¹ rows and columns")
    if getattr(stored, "blocksize", (1, 1)) != (1, 1) and not stored.data.all():  # type: ignore[union-attr]
        raise check.InputError(
            f"{name} is stored in blocks, whose zeros may be padding or data: give it as COO or CSR"
        )
    rows = sparse.csr_array(stored)
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    # SciPy adds up repeated entries, which would pass two ratings of 3 for one of 6.
    if stored.format != "dia" and (repeats := stored.nnz - rows.nnz):  # type: ignore[union-attr]
        raise check.InputError(f"{name} repeats {repeats} of its places: keep one value for each")
    return rows


def _packed(array: Array) -> Array:
    if array.dtype.kind == "c":
        raise check.InputError("entry sampling takes real matrices")
    return np.ascontiguousarray(array, float)


# The loops over a factor's row are short, so those below take four entries at a time.


@compiled
def _sample(
    offsets: Array, columns: Array, L: Array, R: Array, out: Array, start: int, stop: int
) -> None:
    for i in range(start, stop):
        last = offsets[i + 1] - 1
        for e in range(offsets[i], last + 1, 4):
            f, g, h = min(e + 1, last), min(e + 2, last), min(e + 3, last)
            j0, j1, j2, j3 = columns[e], columns[f], columns[g], columns[h]
            s0 = s1 = s2 = s3 = 0.0
            for k in range(L.shape[1]):
                s0 += L[i, k] * R[j0, k]
                s1 += L[i, k] * R[j1, k]
                s2 += L[i, k] * R[j2, k]
                s3 += L[i, k] * R[j3, k]
            out[h], out[g], out[f], out[e] = s3, s2, s1, s0


@compiled
def _gather(
    offsets: Array, columns: Array, values: Array, R: Array, out: Array, start: int, stop: int
) -> None:
    """These rows of the sparse matrix times R."""
    for i in range(start, stop):
        rest = offsets[i + 1] - (offsets[i + 1] - offsets[i]) % 4
        for e in range(offsets[i], rest, 4):
            j0, j1, j2, j3 = columns[e], columns[e + 1], columns[e + 2], columns[e + 3]
            v0, v1, v2, v3 = values[e], values[e + 1], values[e + 2], values[e + 3]
            for k in range(R.shape[1]):
                out[i, k] += v0 * R[j0, k] + v1 * R[j1, k] + v2 * R[j2, k] + v3 * R[j3, k]
        for e in range(rest, offsets[i + 1]):
            j, value = columns[e], values[e]
            for k in range(R.shape[1]):
                out[i, k] += value * R[j, k]


@compiled
def _scatter(
    offsets: Array, columns: Array, values: Array, L: Array, out: Array, start: int, stop: int
) -> None:
    """These rows of the sparse matrix's transpose times L."""
    for i in range(len(L)):
        for e in range(offsets[i], offsets[i + 1]):
            j, value = columns[e], values[e]
            if start <= j < stop:
                for k in range(L.shape[1]):
                    out[j, k] += value * L[i, k]

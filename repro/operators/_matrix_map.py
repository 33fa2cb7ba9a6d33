"""Linear maps on matrices, which are vectors of entries, row after row."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._low_rank import LowRank
from repro.operators._wrap import as_linear_map


class Implicit(Protocol):
    """A matrix known by its products with blocks of columns. An array is one."""

    @property
    def shape(self) -> Any: ...

    @property
    def T(self) -> Implicit: ...

    def __matmul__(self, block: Array, /) -> Array: ...


class MatrixMap(LinearMap):
    """The base class of linear maps from p × n matrices to real measurements.

    A subclass defines ``forward`` and ``adjoint``, for which a matrix is a vector of its entries,
    row after row. The low-rank solvers call ``measure`` and ``spread``, which form the whole matrix
    unless the subclass overrides them.

    Parameters
    ----------
    measurements : int
        The number m of measurements.
    matrix_shape : (int, int)
        The matrix's (rows, columns).
    """

    def __init__(self, measurements: int, matrix_shape: tuple[int, int]) -> None:
        self.matrix_shape = checked_shape(matrix_shape)
        super().__init__((measurements, self.matrix_shape[0] * self.matrix_shape[1]))

    def measure(self, X: LowRank) -> Array:
        """The measurements A(X) of a matrix that is given as a ``LowRank``."""
        return self.forward(X.to_dense().ravel())

    def spread(self, y: Array) -> Implicit:
        """The adjoint A*(y), as a p × n matrix.

        It is an array, or an object that has ``shape`` and ``T`` and multiplies a block of columns
        with ``@``.
        """
        return self.adjoint(y).reshape(self.matrix_shape)


class _Reshaped(MatrixMap):
    def __init__(self, A: LinearMap, matrix_shape: tuple[int, int]) -> None:
        super().__init__(A.shape[0], matrix_shape)
        self.A = A

    def forward(self, x: Array) -> Array:
        return self.A.forward(x)

    def adjoint(self, y: Array) -> Array:
        return self.A.adjoint(y)


def as_matrix_map(A: MapLike, matrix_shape: tuple[int, int] | None = None) -> MatrixMap:
    if isinstance(A, MatrixMap) and matrix_shape is None:
        return A
    (p, n), A = checked_shape(matrix_shape), as_linear_map(A)
    if isinstance(A, MatrixMap) and A.matrix_shape == (p, n):
        return A
    if A.shape[1] != p * n:
        raise check.InputError(f"A has {A.shape[1]} columns, but the matrix has {p} × {n} entries")
    if A.dtype.kind == "c":
        raise check.InputError("A must be real")
    return _Reshaped(A, (p, n))


def checked_shape(shape: Any) -> tuple[int, int]:
    if np.shape(shape) != (2,):
        raise check.InputError(f"shape must be the matrix's (rows, columns), but is {shape}")
    return check.count("its rows", shape[0]), check.count("its columns", shape[1])

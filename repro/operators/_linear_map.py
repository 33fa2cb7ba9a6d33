"""One interface to dense, sparse and matrix-free sensing maps."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eigh_tridiagonal

from repro import _checks as check
from repro._checks import Array, Indices

MapLike = Any  # an array, a SciPy sparse matrix, a LinearOperator or a LinearMap

_LANCZOS_STEPS = 200
_LANCZOS_TOL = 1e-3


class LinearMap(ABC):
    """A real or complex m × n map. A subclass supplies ``forward`` and ``adjoint``."""

    entries: Any = None  # the dense or sparse matrix, if there is one

    def __init__(self, shape: tuple[int, int], dtype: Any = float) -> None:
        self.shape = shape
        self.dtype = np.result_type(dtype, float)

    @abstractmethod
    def forward(self, x: Array) -> Array:
        """Ax."""

    @abstractmethod
    def adjoint(self, y: Array) -> Array:
        """Aᴴy."""

    def restrict(self, columns: Indices) -> "LinearMap":
        """The map made of these columns."""
        return _Restriction(self, columns)

    @cached_property
    def squared_norm(self) -> float:
        """‖A‖₂², rounded up by at most 0.1%: the top Ritz value of AᴴA plus its residual."""
        n = self.shape[1]
        previous, current = np.zeros(n), np.random.default_rng(0).standard_normal(n)
        current /= np.linalg.norm(current)
        diagonal: list[float] = []
        coupling = [0.0]
        for step in range(_LANCZOS_STEPS):
            image = self.adjoint(self.forward(current)) - coupling[-1] * previous
            diagonal.append(float(np.vdot(current, image).real))
            image -= diagonal[-1] * current
            length = float(np.linalg.norm(image))
            if not np.isfinite(length):
                raise check.not_finite("the output of A")
            (top,), ritz = eigh_tridiagonal(
                diagonal, coupling[1:], select="i", select_range=(step, step)
            )
            residual = length * abs(ritz[-1, 0])
            if residual <= _LANCZOS_TOL * top:
                break
            coupling.append(length)
            previous, current = current, image / length
        return float(top + residual)


class _Matrix(LinearMap):
    def __init__(self, entries: Any) -> None:
        super().__init__(entries.shape, entries.dtype)
        self.entries = entries

    def forward(self, x: Array) -> Array:
        return self.entries @ x

    def adjoint(self, y: Array) -> Array:
        return (self.entries.T @ y.conj()).conj()  # conjugates two vectors, not the matrix

    def restrict(self, columns: Indices) -> LinearMap:
        return _Matrix(self.entries[:, columns])


class _Operator(LinearMap):
    def __init__(self, operator: Any) -> None:
        super().__init__(operator.shape, getattr(operator, "dtype", None) or float)
        self.operator = operator

    def forward(self, x: Array) -> Array:
        return np.ravel(self.operator.matvec(x))

    def adjoint(self, y: Array) -> Array:
        try:
            return np.ravel(self.operator.rmatvec(y))
        except NotImplementedError:
            raise check.InputError("A needs an adjoint: define its rmatvec") from None


class _Restriction(LinearMap):
    def __init__(self, whole: LinearMap, columns: Indices) -> None:
        super().__init__((whole.shape[0], len(columns)), whole.dtype)
        self.whole, self.columns = whole, columns

    def forward(self, x: Array) -> Array:
        padded = np.zeros(self.whole.shape[1], x.dtype)
        padded[self.columns] = x
        return self.whole.forward(padded)

    def adjoint(self, y: Array) -> Array:
        return self.whole.adjoint(y)[self.columns]


def as_linear_map(A: MapLike) -> LinearMap:
    """Check and wrap an array, a SciPy sparse matrix, or anything with matvec and rmatvec."""
    if isinstance(A, LinearMap):
        return A
    if sparse.issparse(A):
        entries = sparse.csc_array(A, dtype=np.result_type(A.dtype, float))
        check.finite("A", entries.data)
        return _Matrix(entries)
    if hasattr(A, "matvec") and hasattr(A, "rmatvec"):
        return _Operator(A)
    return _Matrix(check.matrix("A", A))

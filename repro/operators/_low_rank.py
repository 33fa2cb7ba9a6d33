"""A matrix kept as the product of two thin factors."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro._checks import Array, floating
from repro._errors import InputError
from repro._values import precision

_SINGLE = float(np.finfo(np.float32).eps)


@dataclass(frozen=True, eq=False)
class LowRank:
    """The p × n matrix ``left @ right.T``, kept as its two factors.

    Two such matrices can be added and subtracted. One can be multiplied by a number with ``*``, and
    by an array on either side with ``@``. Only ``to_dense`` and ``np.asarray`` form the whole
    matrix.

    Attributes
    ----------
    left : ndarray of shape (p, r)
        The left factor.
    right : ndarray of shape (n, r)
        The right factor. If it is complex, the product does not conjugate it.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import LowRank
    >>> X = LowRank(np.array([[1.0], [2.0]]), np.array([[3.0], [0.0], [4.0]]))
    >>> (X - 0.5 * X).to_dense()
    array([[1.5, 0. , 2. ],
           [3. , 0. , 4. ]])
    >>> X.at([0, 1], [2, 0])
    array([4., 6.])
    """

    left: Array
    right: Array

    __array_ufunc__ = None  # NumPy's operators then defer to ours, and do not form the matrix

    def __post_init__(self) -> None:
        for side in ("left", "right"):
            object.__setattr__(self, side, floating(side, getattr(self, side)))
        shapes = self.left.shape, self.right.shape
        if {len(shape) for shape in shapes} != {2} or shapes[0][1] != shapes[1][1]:
            raise InputError(f"the factors must be p × r and n × r, but have shapes {shapes}")

    @classmethod
    def zeros(cls, shape: tuple[int, int]) -> LowRank:
        """The zero matrix of this shape, with factors that have no columns."""
        return cls(np.zeros((shape[0], 0)), np.zeros((shape[1], 0)))

    @classmethod
    def of(cls, X: LowRank | ArrayLike) -> LowRank:
        """X itself if it is a ``LowRank``, or else the array X factored at its numerical rank."""
        if isinstance(X, LowRank):
            return X
        U, values, Vt = np.linalg.svd(array := floating("X", X), full_matrices=False)
        kept = values > values[0] * max(array.shape) * min(float(precision(X).eps), _SINGLE)
        return cls(U[:, kept] * values[kept], Vt[kept].T)

    @property
    def shape(self) -> tuple[int, int]:
        """The matrix's shape, (p, n)."""
        return len(self.left), len(self.right)

    @property
    def rank(self) -> int:
        """The number r of columns in each factor, which is an upper bound on the rank."""
        return self.left.shape[1]

    @property
    def T(self) -> LowRank:
        """The transpose, which shares the factors."""
        return LowRank(self.right, self.left)

    def to_dense(self) -> Array:
        """The whole p × n matrix, as an array."""
        return self.left @ self.right.T

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.to_dense(), dtype)

    def at(self, rows: ArrayLike, columns: ArrayLike) -> Array:
        """The entries at these pairs of indices."""
        left, right = self.left[np.asarray(rows)], self.right[np.asarray(columns)]
        return np.einsum("...k,...k->...", left, right)

    def __matmul__(self, block: Array) -> Array:
        return self.left @ (self.right.T @ block)

    def __rmatmul__(self, block: Array) -> Array:
        return (block @ self.left) @ self.right.T

    def __add__(self, other: LowRank) -> LowRank:
        if not isinstance(other, LowRank):
            return NotImplemented
        return LowRank(np.hstack([self.left, other.left]), np.hstack([self.right, other.right]))

    def __sub__(self, other: LowRank) -> LowRank:
        return self + -1 * other if isinstance(other, LowRank) else NotImplemented

    def __mul__(self, factor: float) -> LowRank:
        if np.ndim(factor):
            return NotImplemented
        return LowRank(self.left, factor * self.right)

    __rmul__ = __mul__

    def norm(self) -> float:
        """The Frobenius norm. It stays accurate for the difference of two close matrices."""
        thin = self if len(self.left) <= len(self.right) else self.T
        core = thin.right @ np.transpose(np.linalg.qr(thin.left, mode="r"))
        return math.sqrt(np.vdot(core, core).real)

    def svd(self) -> tuple[Array, Array, Array]:
        """The thin SVD (U, σ, V), with X = U·diag(σ)·Vᵀ and σ in decreasing order."""
        (P, S), (Q, T) = np.linalg.qr(self.left), np.linalg.qr(self.right)
        U, values, Vt = np.linalg.svd(S @ T.T, full_matrices=False)
        return P @ U, values, Q @ Vt.T

    def truncated(self, rank: int) -> LowRank:
        """The nearest matrix of at most this rank, with an orthonormal left factor."""
        U, values, V = self.svd()
        return LowRank(U[:, :rank].copy(), V[:, :rank] * values[:rank])

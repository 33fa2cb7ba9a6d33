"""The subspaces of matrices in which Matrix ALPS moves (Kyrillidis 2014, section 4.1)."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit
from repro.solvers.lowrank._svd import Moved, orthonormal

Union = Callable[[Array, Array], Array]  # columns that span two bases


@dataclass(frozen=True, eq=False)
class Subspace(ABC):
    """What left singular vectors U and right ones V span, in the sense of a subclass.

    ``coordinates`` and ``matrix`` are adjoint. For orthonormal U and V, one after the other is
    the projection.
    """

    U: Array
    V: Array

    @classmethod
    @abstractmethod
    def of(cls, X: LowRank) -> "Subspace":
        """X's subspace, for an orthonormal left factor."""

    @abstractmethod
    def coordinates(self, G: Implicit) -> Array: ...

    @abstractmethod
    def matrix(self, coordinates: Array) -> LowRank: ...

    def outside(self, G: Implicit) -> Implicit:
        """G less its projection, (4.9)."""
        return _Outside(G, self.U, self.V)

    def joined(self, other: "Subspace", union: Union) -> "Subspace":
        return type(self)(union(self.U, other.U), union(self.V, other.V))


class OneSided(Subspace):
    """The matrices UBᵀ. V has no columns."""

    @classmethod
    def of(cls, X: LowRank) -> Subspace:
        return cls(X.left, X.right[:, :0])

    def coordinates(self, G: Implicit) -> Array:
        return G.T @ self.U

    def matrix(self, coordinates: Array) -> LowRank:
        return LowRank(self.U, coordinates)


class TwoSided(Subspace):
    """The matrices UBᵀ + CVᵀ, whose projection is (4.8)."""

    @classmethod
    def of(cls, X: LowRank) -> Subspace:
        return cls(X.left, orthonormal(X.right))

    def coordinates(self, G: Implicit) -> Array:
        return np.r_[(G.T @ self.U).ravel(), _off(self.U, G @ self.V).ravel()]

    def matrix(self, coordinates: Array) -> LowRank:
        B, C = np.split(coordinates, [len(self.V) * self.U.shape[1]])
        return LowRank(self.U, B.reshape(len(self.V), -1)) + LowRank(
            C.reshape(len(self.U), -1), self.V
        )


class Atoms(Subspace):
    """The combinations of the rank-one matrices uᵢvᵢᵀ."""

    @classmethod
    def of(cls, X: LowRank) -> Subspace:
        values = np.linalg.norm(X.right, axis=0)
        return cls(X.left, X.right / np.where(values > 0, values, 1))

    def coordinates(self, G: Implicit) -> Array:
        return np.einsum("ik,ik->k", self.U, G @ self.V)

    def matrix(self, coordinates: Array) -> LowRank:
        return LowRank(self.U, self.V * coordinates)

    def outside(self, G: Implicit) -> Implicit:
        return Moved(self.matrix(-self.coordinates(G)), 1, G)

    def joined(self, other: Subspace, union: Union) -> Subspace:
        return super().joined(other, side_by_side)  # any other union would part uᵢ from vᵢ


def side_by_side(first: Array, second: Array) -> Array:
    """Not orthonormal: a direction that both bases hold counts twice in the "projection"."""
    return np.hstack([first, second])


def by_svd(first: Array, second: Array) -> Array:
    basis, values, _ = np.linalg.svd(side_by_side(first, second), full_matrices=False)
    return basis[:, values > len(basis) * np.finfo(float).eps]


def by_qr(first: Array, second: Array) -> Array:
    return np.linalg.qr(side_by_side(first, second))[0]


def extended(basis: Array, more: Array) -> Array:
    """The cheapest orthonormal union, for columns that are not close to the basis."""
    return side_by_side(basis, orthonormal(more, basis))


@dataclass(frozen=True, eq=False)
class _Outside:
    """(I − UUᵀ)·G·(I − VVᵀ), unformed."""

    G: Implicit
    U: Array
    V: Array

    @property
    def shape(self) -> tuple[int, int]:
        return self.G.shape

    @property
    def T(self) -> "_Outside":
        return _Outside(self.G.T, self.V, self.U)

    def __matmul__(self, block: Array) -> Array:
        return _off(self.U, self.G @ _off(self.V, block))

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Array:
        return _off(self.U, _off(self.V, np.asarray(self.G).T).T)


def _off(basis: Array, block: Array) -> Array:
    return block - basis @ (basis.T @ block) if basis.size else block

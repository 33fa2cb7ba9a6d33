"""Smooth objectives for the gradient methods."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro.operators._linear_map import MapLike, as_linear_map
from repro.solvers._driver import squared_norm


class Objective(ABC):
    """A smooth function of ``size`` variables."""

    size: int
    quadratic = False  # if so, momentum extrapolates the gradient and saves an evaluation

    @abstractmethod
    def evaluate(self, x: Array) -> tuple[float, Array]:
        """The value and the gradient at x."""

    @property
    @abstractmethod
    def lipschitz(self) -> float:
        """A Lipschitz constant of the gradient."""


class LeastSquares(Objective):
    """½‖y − Ax‖², for an array, a sparse matrix or a ``LinearOperator``, real or complex."""

    quadratic = True

    def __init__(self, A: MapLike, y: ArrayLike) -> None:
        self.A = as_linear_map(A)
        rows, self.size = self.A.shape
        y = check.vector("y", y)
        if y.size != rows:
            raise check.InputError(f"y has {y.size} entries, but A has {rows} rows")
        self.y = y.astype(np.result_type(y, self.A.dtype), copy=False)

    def zeros(self) -> Array:
        return np.zeros(self.size, self.y.dtype)

    def residual(self, x: Array) -> Array:
        return self.y - self.A.forward(x)

    def evaluate(self, x: Array) -> tuple[float, Array]:
        residual = self.residual(x)
        return squared_norm(residual) / 2, -self.A.adjoint(residual)

    def restrict(self, columns: Indices) -> "LeastSquares":
        """The same problem in these variables alone."""
        return LeastSquares(self.A.restrict(columns), self.y)

    @property
    def lipschitz(self) -> float:
        return self.A.squared_norm


class Quadratic(Objective):
    """xᵀQx − cᵀx for a positive semidefinite Q: the form of Kyrillidis's (1.23) and (1.26)."""

    quadratic = True

    def __init__(self, Q: ArrayLike, c: ArrayLike, *, names: tuple[str, str] = ("Q", "c")) -> None:
        self.Q = check.semidefinite(names[0], Q)
        self.size = len(self.Q)
        self.c = check.vector(names[1], c, self.size, real=True)

    def evaluate(self, x: Array) -> tuple[float, Array]:
        (support,) = x.nonzero()
        image = x[support] @ self.Q[support] if 8 * support.size < self.size else self.Q @ x
        return float(x @ (image - self.c)), 2 * image - self.c

    @cached_property
    def lipschitz(self) -> float:
        return 2 * as_linear_map(self.Q).squared_norm ** 0.5

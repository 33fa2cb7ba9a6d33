"""The state that hard-thresholding methods pass from stage to stage."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from repro._backend import to_device
from repro._checks import Array, Mask
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel, as_model
from repro.solvers._driver import squared_norm
from repro.solvers._objectives import LeastSquares


class SparseProblem(LeastSquares):
    """min ½‖y − Ax‖² over the supports of a model."""

    def __init__(self, A: MapLike, y: ArrayLike, k: int | SparsityModel) -> None:
        super().__init__(A, y, portable=True)
        self.model = as_model(k, self.size)
        self.xp = self.A.device.xp
        self.energy = squared_norm(self.y)

    def origin(self) -> "SparsePoint":
        x = self.zeros()
        return SparsePoint(self, x, x != 0, residual=self.y, correlation=self.correlation)

    @cached_property
    def probe(self) -> Array:
        """A fixed direction of no particular kind."""
        return to_device(np.random.default_rng(0).choice([-1.0, 1.0], self.size), self.A.device)


class SparsePoint:
    """An x that vanishes off a support. Each product with A is made when it is first needed.

    Supports are masks and vectors have full length, because the array API has no scatter.
    """

    __slots__ = ("_correlation", "_residual", "fitted", "problem", "support", "x")

    def __init__(
        self,
        problem: SparseProblem,
        x: Array,
        support: Mask,
        *,
        residual: Array | None = None,
        correlation: Array | None = None,
        fitted: bool = False,
    ) -> None:
        self.problem, self.x, self.support = problem, x, support
        self._residual, self._correlation = residual, correlation
        self.fitted = fitted  # whether x is the minimiser on its support

    @property
    def residual(self) -> Array:
        """y − Ax."""
        if self._residual is None:
            self._residual = self.problem.y - self.image(self.x)
        return self._residual

    @property
    def correlation(self) -> Array:
        """Aᴴ(y − Ax), the direction of steepest descent."""
        if self._correlation is None:
            self._correlation = self.problem.A.adjoint(self.residual)
        return self._correlation

    def slope(self) -> Array:
        """The correlation on the support."""
        if self._correlation is None:
            return self.problem.A.adjoint_on(self.support, self.residual)
        return self.restricted(self._correlation)

    def restricted(self, vector: Array) -> Array:
        return self.problem.xp.where(self.support, vector, 0.0)

    def image(self, direction: Array) -> Array:
        """A times the part of a vector that is on the support."""
        return self.problem.A.forward_on(self.support, direction)

    def has_support(self, support: Mask) -> bool:
        return not self.problem.xp.count_nonzero(self.support != support)

    def widened(self, extra: Mask) -> "SparsePoint":
        """The same x, free to move on more indices."""
        support = self.support | extra
        return SparsePoint(
            self.problem, self.x, support, residual=self._residual, correlation=self._correlation
        )

    def moved(self, step: float, direction: Array, image: Array) -> "SparsePoint":
        """x + step·direction, for a direction on the support whose image is known."""
        residual = self.residual - step * image
        return SparsePoint(self.problem, self.x + step * direction, self.support, residual=residual)

    def thresholded(
        self, step: float, direction: Array, image: Array | None = None
    ) -> "SparsePoint":
        """The projection of x + step·direction. ``image`` saves a product if the support stays."""
        target = self.x + step * direction
        support = self.problem.model.mask(target)
        x = self.problem.xp.where(support, target, 0.0)
        if image is not None and self.has_support(support):
            return SparsePoint(self.problem, x, support, residual=self.residual - step * image)
        return SparsePoint(self.problem, x, support)


Stage = Callable[[SparsePoint], SparsePoint]

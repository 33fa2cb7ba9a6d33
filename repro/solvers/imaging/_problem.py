"""The data of an imaging problem."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._conditioning import has_unknown_scales, is_badly_scaled
from repro.operators._linear_map import LinearMap, MapLike
from repro.projections._flows import Flows
from repro.projections._proximal import Indicator
from repro.solvers._driver import Result, squared_norm
from repro.solvers._objectives import LeastSquares, Objective
from repro.solvers.proximal._long_steps import confirmed

_LEAST_CONTRAST = 1e-8  # a contrast below this share of the brightness is rounding
_FAR = 10  # contrasts from the flat image, per pixel


class ImageProblem:
    """Measurements y, real or complex, of an image or cube x, which is complex unless ``real``.

    A map may offer ``real_adjoint``, which is Re Aᴴy, and ``row_gains``, a diagonal that bounds
    A·Re Aᴴ from above. The closer that bound, the longer the steps; without one it is ‖A‖².
    """

    def __init__(
        self, A: MapLike, y: ArrayLike, shape: Sequence[int], isotropic: bool, real: bool
    ) -> None:
        misfit, self.flows = LeastSquares(A, y), Flows(shape, isotropic, real)
        self.A, self.shape, self.real = misfit.A, tuple(shape), bool(real)
        self.given, self._labels = misfit.A, misfit.labels
        self.y = misfit.y if real else misfit.y.astype(complex)
        if misfit.size != self.flows.size:
            raise check.InputError(
                f"A has {misfit.size} columns, but shape {self.shape} has {self.flows.size} pixels"
            )
        # A complex map's bound holds for real images only.
        gains = getattr(self.A, "row_gains", None) if real or self.A.dtype.kind == "f" else None
        gains = np.full(self.y.size, self.A.squared_norm) if gains is None else gains
        self.gains = np.where(gains > 0, gains, gains.max() or 1)  # a dead row may have any
        if not real and self.A.dtype.kind == "f":
            self.A = _PartByPart(self.A)

        white = check.finite("the output of A", self.A.forward(np.ones(misfit.size)))
        seen = squared_norm(white) > _LEAST_CONTRAST**2 * self.gains.sum()
        brightness = complex(np.vdot(white, self.y)) / squared_norm(white) if seen else 0j
        self.brightness = brightness.real if real else brightness
        unexplained = squared_norm(self.y - self.brightness * white) / self.gains.sum()
        # Roughly the pixels' standard deviation: the unit in which steps and errors are measured.
        self.contrast = max(math.sqrt(unexplained), _LEAST_CONTRAST * abs(self.brightness)) or 1.0

    def adjoint(self, u: Array) -> Array:
        if not self.real:
            return self.A.adjoint(u)
        if hasattr(self.A, "real_adjoint"):
            return self.A.real_adjoint(u)
        return self.A.adjoint(u).real

    def flat(self) -> Array:
        """The constant that fits best."""
        return np.full(self.flows.size, self.brightness)

    def first(self, start: ArrayLike | None) -> Array:
        """The pixels of a start. One too far for short steps gives way to ``flat``."""
        if start is None:
            return self.flat()
        pixels = check.finite("start", check.unmasked("start", start, real=self.real))
        if pixels.shape not in (self.shape, (self.flows.size,)):
            raise check.InputError(f"start must have shape {self.shape}, but has {pixels.shape}")
        if pixels.ndim == 1:
            _labels.agree(self._labels, _labels.entries("start", start))
        pixels = pixels.ravel().astype(self.flows.dtype)
        distance = math.sqrt(squared_norm(pixels - self.brightness) / pixels.size)
        return pixels if distance <= _FAR * self.contrast else self.flat()


def confirmed_image(
    result: Result[Array], problem: ImageProblem, feasible: Callable[[Array], Array], tol: float
) -> Result[Array]:
    """``confirmed``, where A is badly scaled. ``feasible`` takes pixels into the constraint."""
    if not (has_unknown_scales(problem.given) and is_badly_scaled(problem.given)):
        return result
    misfit, flat = _Misfit(problem), replace(result, x=result.x.ravel())
    flat = confirmed(flat, misfit, [Indicator(feasible)], 1 / misfit.lipschitz, tol)
    return replace(flat, x=result.x)


class _Misfit(Objective):
    """½‖y − Ax‖², as a function of the pixels."""

    def __init__(self, problem: ImageProblem) -> None:
        self.problem, self.size, self.precision = problem, problem.flows.size, problem.A.precision

    def evaluate(self, x: Array) -> tuple[float, Array]:
        residual = self.problem.A.forward(x) - self.problem.y
        return squared_norm(residual) / 2, self.problem.adjoint(residual)

    @property
    def lipschitz(self) -> float:
        return self.problem.given.squared_norm


class _PartByPart(LinearMap):
    """A real map, for complex vectors. A user's operator might drop their imaginary parts."""

    def __init__(self, A: LinearMap) -> None:
        super().__init__(A.shape, complex)
        self._A = A

    def forward(self, x: Array) -> Array:
        return self._A.forward(x.real.copy()) + 1j * self._A.forward(x.imag.copy())

    def adjoint(self, y: Array) -> Array:
        return self._A.adjoint(y.real.copy()) + 1j * self._A.adjoint(y.imag.copy())

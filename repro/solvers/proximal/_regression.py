"""Penalised least squares, and the one measure by which every method for it stops."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial

from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._backend import HOST, inner, is_complex, to_device, to_host
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import MapLike
from repro.projections._norms import L1Norm, Norm
from repro.projections._proximal import Penalty
from repro.solvers._driver import (
    Iterate,
    Monitor,
    Result,
    drive,
    rejudged,
    relative_change,
    squared_norm,
)
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._certificate import refined_gap
from repro.solvers.proximal._forward_backward import Projection, SmoothPoint, safe_step
from repro.solvers.proximal._long_steps import confirmed

_ROUGHEST = 1e-5  # a gap far above this is no sign of rounding, whatever the weight


def as_penalty(penalty: float | Penalty) -> Penalty:
    """A number stands for that multiple of the ℓ1 norm."""
    return penalty if isinstance(penalty, Penalty) else L1Norm(check.positive("penalty", penalty))


def l1_weight(method: str, penalty: float | Penalty) -> float:
    checked = as_penalty(penalty)
    if not isinstance(checked, L1Norm):
        raise check.InputError(f"{method} needs an ℓ1 penalty, not {type(penalty).__name__}")
    return checked.weight


def curvature(misfit: LeastSquares, direction: Array) -> float:
    """‖Ad‖² / ‖d‖², or failing that ‖A‖²: a scale for steps that costs one product."""
    rise = squared_norm(misfit.A.forward(direction))
    return rise / squared_norm(direction) if rise else 1 / safe_step(misfit)


class Penalised:
    """½‖y − Ax‖² + g(x): a smooth ``misfit`` and a ``penalty``.

    A ``portable`` method may have its data on another device, if g is the ℓ1 norm.
    """

    def __init__(
        self,
        A: MapLike,
        y: ArrayLike,
        penalty: float | Penalty,
        start: ArrayLike | None = None,
        *,
        portable: bool = False,
    ) -> None:
        self.misfit = LeastSquares(A, y, portable=portable)
        self.penalty = as_penalty(penalty)
        if self.misfit.A.device != HOST and not isinstance(self.penalty, L1Norm):
            raise check.InputError(f"{type(penalty).__name__} runs on the CPU only")
        self.start = self.misfit.zeros()
        if start is not None:
            real = not is_complex(self.start)
            _labels.agree(self.misfit.labels, _labels.entries("start", start))
            start = check.vector("start", to_host(start), self.misfit.size, real=real)
            self.start = self.start + to_device(start, self.misfit.A.device)

    @cached_property
    def precision(self) -> float:
        """The rounding error of the criterion. The gap compares the gradient with the weight."""
        if not isinstance(self.penalty, Norm):
            return self.misfit.precision
        share = self.penalty.dual_norm(self.misfit.correlation) / self.penalty.weight
        return min(self.misfit.precision * max(share / 10, 1), _ROUGHEST)

    def at(self, x: Array) -> SmoothPoint:
        return SmoothPoint.of(self.misfit, x)

    def prox(self, step: float) -> Projection:
        return partial(self.penalty.prox, step=step)

    def report(self, point: SmoothPoint) -> Iterate:
        """The objective, and for a norm the duality gap over it, which bounds its relative error.

        Other penalties have no dual point to hand, and give the relative move of one IST step.
        """
        x, misfit, gradient = point
        cost = self.penalty.value(x)
        objective = misfit + cost
        if not math.isfinite(misfit):
            return Iterate(x, misfit, math.inf)
        if not isinstance(self.penalty, Norm):
            step = safe_step(self.misfit)
            moved = self.penalty.prox(x - step * gradient, step)
            return Iterate(x, objective, relative_change(moved, x))
        # The residual is a feasible dual point once it is scaled by this.
        scale = self.penalty.weight / max(self.penalty.dual_norm(gradient), self.penalty.weight)
        gap = (1 - scale) ** 2 * misfit + cost + scale * inner(x, gradient)
        return Iterate(x, objective, max(gap, 0) / (objective or 1))

    def solve(
        self,
        method: Callable[[SmoothPoint], Iterator[SmoothPoint | Iterate]],
        tol: float,
        max_iterations: int,
        monitor: Monitor | None,
    ) -> Result[Array]:
        """Run a method from the start, unless that solves the problem. Its set-up is timed too."""

        def iterates() -> Iterator[Iterate]:
            y, correlation = self.misfit.y, self.misfit.correlation  # which checks A's output
            cold = not squared_norm(self.start)
            start = (
                SmoothPoint(self.start, squared_norm(y) / 2, -correlation)
                if cold
                else self.at(self.start)
            )
            first = self.report(start)
            if first.criterion <= tol and math.isfinite(first.objective):
                yield first
                return
            for state in method(start):
                yield self.report(state) if isinstance(state, SmoothPoint) else state

        return self.drive(iterates(), tol, max_iterations, monitor)

    def drive(
        self, iterates: Iterator[Iterate], tol: float, max_iterations: int, monitor: Monitor | None
    ) -> Result[Array]:
        """``drive``, and a second look wherever the criterion of ``report`` can mislead."""
        result = drive(iterates, tol, max_iterations, monitor, precision=self.precision)
        if not isinstance(self.penalty, Norm):
            return confirmed(result, self.misfit, [self.penalty], safe_step(self.misfit), tol)
        in_double = self.misfit.precision == DOUBLE and self.misfit.A.device == HOST
        if result.status == "stalled" and tol and in_double and isinstance(self.penalty, L1Norm):
            gap = refined_gap(self.misfit, self.penalty.weight, result.x)
            return rejudged(result, gap, tol) if gap <= tol else result
        return result

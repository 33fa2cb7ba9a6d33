"""Stages that extrapolate from earlier iterates."""

import math
from collections import deque
from collections.abc import Callable

from repro.solvers._driver import exact_step, squared_norm
from repro.solvers._momentum import exact_weight
from repro.solvers.sparse._point import SparsePoint
from repro.solvers.sparse._stages import threshold

# The weight τ, from an iterate and the one before.
Rule = Callable[[SparsePoint, SparsePoint], float]


class Extrapolation:
    """x + τ(x − the x before), on the union of their supports (Kyrillidis 2014, (2.22))."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.previous: SparsePoint | None = None

    def __call__(self, point: SparsePoint) -> SparsePoint:
        previous, self.previous = self.previous, point
        if previous is None:
            return point
        return _beyond(point, previous, self.rule(point, previous))


class Overrelaxation:
    """Two exact extrapolations and a projection, kept if they help (Blumensath 2012)."""

    def __init__(self, start: SparsePoint) -> None:
        self.earlier = deque([start], maxlen=2)

    def __call__(self, point: SparsePoint) -> SparsePoint:
        ahead = point
        for earlier in self.earlier:
            ahead = _beyond(ahead, earlier, exact_weight(ahead, earlier))
        best = min(point, threshold(ahead), key=lambda each: squared_norm(each.residual))
        self.earlier.appendleft(best)
        return best


class NesterovWeights:
    """Nesterov's τ for an inverse condition number q (Kyrillidis 2014, section 2.3.4)."""

    def __init__(self, q: float) -> None:
        self.q, self.alpha = q, 0.5

    def __call__(self, point: SparsePoint, previous: SparsePoint) -> float:
        alpha, half = self.alpha, (self.alpha**2 - self.q) / 2
        self.alpha = math.sqrt(half**2 + alpha**2) - half
        return alpha * (1 - alpha) / (alpha**2 + self.alpha)


class _WeightsFromSteps(NesterovWeights):
    """q is the shortest over the longest of the steps recorded."""

    def __init__(self) -> None:
        super().__init__(1.0)
        self.shortest, self.longest = math.inf, 0.0

    def record(self, step: float) -> None:
        if step:
            self.shortest, self.longest = min(self.shortest, step), max(self.longest, step)
            self.q = self.shortest / self.longest


class EstimatedWeights(_WeightsFromSteps):
    """The steps are the exact ones along the moves so far.

    Each step is the inverse of a Rayleigh quotient of AᴴA on a sparse vector, so their ratio
    estimates the restricted condition number, and costs no product.
    """

    def __call__(self, point: SparsePoint, previous: SparsePoint) -> float:
        move = point.x - previous.x
        self.record(exact_step(move, move, previous.residual - point.residual))
        return super().__call__(point, previous)


class StepRatioWeights(_WeightsFromSteps):
    """The steps are those of the method itself (Kyrillidis and Cevher 2011, Figure 1)."""

    def descend(self, point: SparsePoint) -> SparsePoint:
        """The stage of that name, with its step recorded."""
        slope = point.slope()
        image = point.image(slope)
        self.record(step := exact_step(slope, slope, image))
        return point.moved(step, slope, image)


def _beyond(point: SparsePoint, previous: SparsePoint, weight: float) -> SparsePoint:
    if not weight:
        return point
    image = previous.residual - point.residual
    return point.widened(previous.support).moved(weight, point.x - previous.x, image)

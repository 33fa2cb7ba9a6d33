"""The three conjugate steps of CGIHT (Wei 2014, Algorithms 9 to 11)."""

from typing import NamedTuple

from repro._backend import inner
from repro._checks import Array, Mask
from repro.solvers._driver import exact_step, quotient, squared_norm
from repro.solvers.sparse._point import SparsePoint


class _Last(NamedTuple):
    support: Mask
    correlation: Array
    direction: Array
    image: Array  # of the direction, on that support


class ConjugateStep:
    """Each direction is conjugate to the last one on the present support."""

    last: _Last | None = None

    def __call__(self, point: SparsePoint) -> SparsePoint:
        direction, last = point.correlation, self.last
        image = point.image(direction)
        if last is not None:
            old = last.image if point.has_support(last.support) else point.image(last.direction)
            beta = -quotient(inner(image, old), squared_norm(old))  # Wei's box omits the sign
            direction, image = direction + beta * last.direction, image + beta * old
        self.last = _Last(point.support, point.correlation, direction, image)
        return point.thresholded(exact_step(point.slope(), direction, image), direction, image)


class RestartedStep:
    """Plain conjugate gradients while the support stays, and a restart when it moves."""

    last: _Last | None = None

    def __call__(self, point: SparsePoint) -> SparsePoint:
        direction, slope, last = point.correlation, point.slope(), self.last
        if last is not None and point.has_support(last.support):
            direction = direction + _fletcher_reeves(point, slope, last) * last.direction
        image = point.image(direction)
        self.last = _Last(point.support, point.correlation, direction, image)
        return point.thresholded(exact_step(slope, slope, image), direction, image)


class ProjectedStep:
    """Conjugate gradients within the support, until too much of the gradient lies outside."""

    last: _Last | None = None

    def __init__(self, theta: float) -> None:
        self.theta = theta

    def __call__(self, point: SparsePoint) -> SparsePoint:
        correlation, slope, last = point.correlation, point.slope(), self.last
        direction = slope
        if last is not None:
            beta = _fletcher_reeves(point, slope, last)
            direction = slope + beta * point.restricted(last.direction)
        restart = squared_norm(correlation - direction) > self.theta * squared_norm(slope)
        if restart:
            direction = correlation
        image = point.image(direction)
        self.last = None if restart else _Last(point.support, correlation, direction, image)
        return point.thresholded(exact_step(slope, slope, image), direction, image)


def _fletcher_reeves(point: SparsePoint, slope: Array, last: _Last) -> float:
    return quotient(squared_norm(slope), squared_norm(point.restricted(last.correlation)))

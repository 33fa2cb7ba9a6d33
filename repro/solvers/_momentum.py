"""The weights by which a method extrapolates along its last move."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import repeat
from typing import Any, Protocol

from repro._backend import inner
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.solvers._driver import quotient, squared_norm

Momentum = Callable[[], Iterator[float]]  # starts the sequence of extrapolation weights


def constant_momentum(weight: float) -> Momentum:
    return partial(repeat, weight)


no_momentum = constant_momentum(0.0)


def nesterov_momentum() -> Iterator[float]:
    t = 1.0
    while True:
        t, previous = (1 + math.sqrt(1 + 4 * t**2)) / 2, t
        yield (previous - 1) / t


class _Fit(Protocol):
    """An iterate of least squares, as a vector or as a matrix."""

    @property
    def problem(self) -> Any: ...

    @property
    def residual(self) -> Array: ...


def exact_weight(point: _Fit, previous: _Fit) -> float:
    """The τ of least residual (Kyrillidis 2014, (2.23)). It needs no product with A."""
    image = previous.residual - point.residual
    gain = inner(point.residual, image)
    # Below the rounding error of that difference, the quotient would be large and arbitrary.
    precision = getattr(point.problem, "precision", DOUBLE)
    if abs(gain) <= precision * math.sqrt(point.problem.energy * squared_norm(point.residual)):
        return 0.0
    return quotient(gain, squared_norm(image))

"""The result type, and the one loop that stops, times and records every method."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro._clocks import perf_counter
from repro.operators._dot_test import DOUBLE

Monitor = Callable[[Any], Mapping[str, float]]
Solution = TypeVar("Solution", covariant=True)

_PROGRESS = 0.9  # a criterion must fall to this share of its least value to count as progress
_VISIBLE = 1e-3
_NEAR, _FAR = 30, 1e4  # multiples of the precision within which rounding may be what halts it


class Status(StrEnum):
    """Why a solver stopped. Each value equals its name in lower case, as in ``"converged"``.

    Attributes
    ----------
    CONVERGED
        The solver's criterion fell to ``tol``. For a method that is not convex, this means that it
        came to rest, and not that it found the global optimum.
    MAX_ITERATIONS
        The limit on iterations came first.
    STALLED
        More iterations would not help: the method cycles, makes too little progress, or has
        reached the limit of rounding.
    DIVERGED
        The objective grew without bound, or stopped being finite.
    """

    CONVERGED = "converged"
    MAX_ITERATIONS = "max_iterations"
    STALLED = "stalled"
    DIVERGED = "diverged"


@dataclass(frozen=True, eq=False)
class Result(Generic[Solution]):
    """What every solver returns. It is generic in the type of ``x``, as in ``Result[LowRank]``.

    Attributes
    ----------
    x : ndarray, LowRank or another type that the solver names
        The solution, which is the last iterate unless the solver says otherwise.
    status : Status
        Why the solver stopped.
    iterations : int
        How many iterations ran.
    history : dict of str to ndarray
        One value per iteration under ``"objective"``, ``"criterion"`` (the quantity that is
        compared with ``tol``), ``"seconds"`` (cumulative), and each name that ``monitor`` returned.
    """

    x: Solution
    status: Status
    iterations: int
    history: dict[str, Array] = field(repr=False)

    @property
    def converged(self) -> bool:
        """Whether the status is ``CONVERGED``."""
        return self.status is Status.CONVERGED


class Iterate(NamedTuple):
    """One step of a method. ``criterion`` is free of units, and zero at a solution."""

    x: Any
    objective: float
    criterion: float


class RoundingLimit:
    """Tells when a criterion has stopped falling, at a level that rounding explains.

    Close to ``precision`` a short wait shows that. Further above it, a method may only be slow,
    so it gets as many iterations again as it took to come there.
    """

    def __init__(self, precision: float) -> None:
        self.precision = precision
        self._least, self._busy, self._idle = math.inf, 0, 0

    def reached(self, criterion: float) -> bool:
        """Takes the criterion of each iteration in turn."""
        if criterion < _PROGRESS * self._least:
            self._least, self._busy, self._idle = criterion, self._busy + self._idle + 1, 0
            return False
        self._idle += 1
        if criterion <= _NEAR * self.precision:
            return self._idle >= 4 + self._busy / 8
        return criterion <= _FAR * self.precision and self._idle >= 10 + self._busy


def drive(
    iterates: Iterator[Iterate],
    tol: float,
    max_iterations: int,
    monitor: Monitor | None = None,
    *,
    precision: float = DOUBLE,
) -> Result[Any]:
    """Run a method until it stops. A method yields at least once, and ends if it stalls.

    ``monitor(x)`` returns further values to record, such as the error against a known truth.
    The clock stands still while it runs. ``precision`` is about the rounding error of the
    criterion, such as that of the map. Unless ``tol`` is 0, a run that rests there has stalled.
    """
    tol = check.number("tol", tol, 0)
    max_iterations = check.count("max_iterations", max_iterations)
    history: dict[str, list[float]] = defaultdict(list)
    status, seconds = Status.STALLED, 0.0
    limit = RoundingLimit(precision)
    resumed = perf_counter()
    with np.errstate(over="ignore", invalid="ignore"):  # the status reports a divergence
        for iteration, (x, objective, criterion) in enumerate(iterates, start=1):
            seconds += perf_counter() - resumed
            history["objective"].append(objective)
            history["criterion"].append(criterion)
            history["seconds"].append(seconds)
            if monitor is not None:
                for name, value in monitor(x).items():
                    history[name].append(value)
            if not math.isfinite(objective):
                status = Status.DIVERGED
            elif criterion <= tol:
                status = Status.CONVERGED
            elif tol and limit.reached(criterion):
                status = Status.STALLED
            elif iteration == max_iterations:
                status = Status.MAX_ITERATIONS
            else:
                resumed = perf_counter()
                continue
            break
    return Result(x, status, iteration, {name: np.array(row) for name, row in history.items()})


def rejudged(result: Result[Any], criterion: float, tol: float) -> Result[Any]:
    """The result with a sharper value of its last criterion, and the status that follows."""
    criteria = np.append(result.history["criterion"][:-1], criterion)
    status = Status.CONVERGED if criterion <= tol else Status.STALLED
    return replace(result, status=status, history=result.history | {"criterion": criteria})


def is_far(distance: float, tol: float) -> bool:
    """Whether a relative distance is more than a stop at ``tol`` can be expected to leave."""
    return distance > max(math.sqrt(tol), tol, _VISIBLE)


def squared_norm(x: Array) -> float:
    return inner(x, x)


def relative_change(new: Array, old: Array) -> float:
    """‖new − old‖ / ‖new‖, the stopping quantity of Kyrillidis's algorithms."""
    return math.sqrt(relative_size(squared_norm(new - old), squared_norm(new)))


def relative_size(error: float, scale: float) -> float:
    """error / scale, where only a zero error is small beside a zero scale."""
    return error / scale if scale else (math.inf if error else 0.0)


def quotient(numerator: float, denominator: float) -> float:
    """A step length. A vanishing denominator means that there is nowhere to go."""
    return numerator / denominator if denominator else 0.0


def exact_step(slope: Array, direction: Array, image: Array) -> float:
    """The step that minimises the residual along a direction of this image."""
    return quotient(inner(slope, direction), squared_norm(image))

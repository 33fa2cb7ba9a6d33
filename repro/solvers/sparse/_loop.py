"""The one loop of hard thresholding, and its two stopping rules."""

import math
from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from repro import _checks as check
from repro.solvers._driver import Iterate, relative_change, squared_norm
from repro.solvers._stopping import RATE_WINDOW, SLOWEST_RATE, Stop
from repro.solvers.sparse._momentum import Extrapolation
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage

# Wei's software, GAGA, tests the rate of convergence only after this many iterations.
PATIENCE, PATIENCE_WITH_FITS = 750, 125
_DIVERGENCE = {"change": 1e20, "residual": 1e4}  # the rise of the objective that means divergence
_AT_REST = 1e-4  # a smaller change may leave the objective the same to 12 digits


def thresholding(
    start: SparsePoint, stages: Sequence[Stage], stop: Stop = "change", patience: int = PATIENCE
) -> Iterator[Iterate]:
    """An iteration passes the point through every stage, in order."""
    points = _points(start, stages, _DIVERGENCE[check.choice("stop", stop, _DIVERGENCE)])
    if stop == "residual":
        return _by_residual(points, start.problem, patience)
    return _by_change(points, start, any(isinstance(stage, Extrapolation) for stage in stages))


def _points(
    point: SparsePoint, stages: Sequence[Stage], divergence: float
) -> Iterator[tuple[SparsePoint, float]]:
    ceiling = divergence * max(point.problem.energy, squared_norm(point.residual))
    while True:
        for stage in stages:
            point = stage(point)
        misfit = squared_norm(point.residual)
        yield point, misfit / 2 if misfit <= ceiling else math.inf


def _by_change(
    points: Iterator[tuple[SparsePoint, float]], previous: SparsePoint, has_memory: bool
) -> Iterator[Iterate]:
    """Kyrillidis's rule. Ends on a cycle, which shows as an objective that comes back."""
    visited = set()
    for point, objective in points:
        change = relative_change(point.x, previous.x)
        yield Iterate(point.x, objective, change)

        state = f"{objective:.11e}", f"{change:.5e}" if has_memory or change < _AT_REST else ""
        if state in visited:
            return
        visited.add(state)
        previous = point


def _by_residual(
    points: Iterator[tuple[SparsePoint, float]], problem: SparseProblem, patience: int
) -> Iterator[Iterate]:
    """Wei's rule. Ends when the residual repeats in single precision, or falls too slowly."""
    recent: deque[float] = deque(maxlen=RATE_WINDOW)
    for iteration, (point, objective) in enumerate(points, start=1):
        relative = math.sqrt(2 * objective / (problem.energy or 1))
        yield Iterate(point.x, objective, relative)

        rounded = float(np.float32(relative))
        slow = iteration > patience and rounded > SLOWEST_RATE**RATE_WINDOW * recent[0]
        if slow or rounded in recent:
            return
        recent.append(rounded)

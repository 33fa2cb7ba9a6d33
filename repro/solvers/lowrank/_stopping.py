"""The two stopping rules of the low-rank solvers."""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from repro import _checks as check
from repro.operators._low_rank import LowRank
from repro.solvers._contrast import coarsened, contrast, magnified
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_size, squared_norm
from repro.solvers._stopping import RATE_WINDOW, SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Measurements, RankPoint, RankProblem
from repro.solvers.lowrank._stationary import confirmed

_DIVERGENCE = 1e12  # the objective over that at zero, or at the start, that means divergence


def drive_on(
    data: Measurements,
    iterates: Iterator[Iterate],
    tol: float,
    max_iterations: int,
    monitor: Monitor | None,
    *,
    robust: bool = False,
) -> Result[LowRank]:
    """``drive``, for criteria that are relative to a norm which the data's contrast inflates.

    ``robust`` is for a method whose X leaves out the huge values.
    """
    factor = data.contrast
    if robust:
        factor = contrast(data.y.clip(*np.quantile(data.y, [0.25, 0.75])))
    strict = (each._replace(criterion=magnified(each.criterion, factor)) for each in iterates)
    precision = coarsened(data.A.precision, factor)
    return drive(strict, tol, max_iterations, monitor, precision=precision)


def drive_at_rank(
    problem: RankProblem,
    iterates: Iterator[Iterate],
    stop: Stop,
    tol: float,
    max_iterations: int,
    monitor: Monitor | None,
    *,
    rough: bool = False,
    robust: bool = False,
) -> Result[LowRank]:
    """``drive``, for the iterates of ``judged``. A small change alone is not convergence."""
    if stop == "residual":
        return drive(iterates, tol, max_iterations, monitor, precision=problem.A.precision)
    result = drive_on(problem.data, iterates, tol, max_iterations, monitor, robust=robust)
    return confirmed(result, problem.data, tol, rough=rough, robust=robust)


def judged(
    points: Iterator[RankPoint],
    stop: Stop,
    slowest_rate: float = SLOWEST_RATE,
    start: str | RankPoint = "zero",
) -> Iterator[Iterate]:
    """The points as iterates for ``drive``.

    ``"change"`` gives the relative change of X, as Kyrillidis does. ``"residual"`` gives
    ‖y − A(X)‖ / ‖y‖, as Wei does, and stalls once that has fallen by a factor above
    ``slowest_rate`` per iteration, over 15 iterations. If ``start`` is a point that the caller
    gave, the first change is measured from it.
    """
    by_change = check.choice("stop", stop, ("change", "residual")) == "change"
    if check.positive("slowest_rate", slowest_rate) > 1:
        raise check.InputError(f"slowest_rate must be at most 1, but is {slowest_rate}")
    recent: deque[float] = deque(maxlen=RATE_WINDOW + 1)
    previous, first_misfit = None, 0.0
    if isinstance(start, RankPoint):
        previous, first_misfit = start.X, squared_norm(start.residual)
    for done, point in enumerate(points):
        X, misfit, energy = point.X, squared_norm(point.residual), point.problem.energy
        if not done and _DIVERGENCE * energy < misfit < math.inf:
            first_misfit = misfit  # the start A*(y) is this far off if the map's entries are large
        if not misfit <= _DIVERGENCE * max(energy, first_misfit):
            yield Iterate(X, math.inf, math.inf)
        elif by_change and misfit:
            change, size = (X if previous is None else X - previous).norm(), X.norm()
            yield Iterate(X, misfit / 2, relative_size(change, size))
            previous = X
        else:
            recent.append(math.sqrt(misfit / (energy or 1)))
            yield Iterate(X, misfit / 2, recent[-1])
            if len(recent) > RATE_WINDOW and recent[-1] > slowest_rate**RATE_WINDOW * recent[0]:
                return

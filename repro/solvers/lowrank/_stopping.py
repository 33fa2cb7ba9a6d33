"""The two stopping rules of the low-rank solvers."""

import math
from collections import deque
from collections.abc import Iterator

from repro import _checks as check
from repro.solvers._driver import Iterate, relative_size, squared_norm
from repro.solvers._stopping import RATE_WINDOW, SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import RankPoint

_DIVERGENCE = 1e12  # the objective over that at zero, or at the start, that means divergence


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
    for point in points:
        X, misfit, energy = point.X, squared_norm(point.residual), point.problem.energy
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

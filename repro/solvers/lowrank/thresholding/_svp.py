"""Singular value projection, which Wei calls IHT."""

from __future__ import annotations

from collections.abc import Iterator

from repro import _checks as check
from repro.solvers._driver import Monitor, Result, drive, quotient
from repro.solvers._stopping import SLOWEST_RATE, Start, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._stopping import judged


def svp(
    observed: Observed,
    rank: int,
    *,
    step: float | None = None,
    start: Start = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Singular value projection (Jain, Meka and Dhillon 2010): X ← Pᵣ(X + step·A*(y − A(X))).

    The default step, 1 / ‖A‖², never raises the residual. For completion it is 1, as in
    Kyrillidis's tables; up to about 0.75 over the share of entries seen is quicker. Wei's IHT
    (Algorithm 3) is ``step=0.65``, ``start="threshold"`` and ``stop="residual"``.

    >>> import numpy as np
    >>> svp([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    problem = RankProblem(observed, rank)
    length = quotient(1, problem.A.squared_norm) if step is None else check.positive("step", step)
    from_zero = check.choice("start", start, ("zero", "threshold")) == "zero"

    def points() -> Iterator[RankPoint]:
        point = problem.origin() if from_zero else problem.spectral()
        while True:
            yield (point := point.thresholded(length, point.descent))

    return drive(judged(points(), stop, slowest_rate), tol, max_iterations, monitor)

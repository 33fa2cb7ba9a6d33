"""Singular value projection, which Wei calls IHT."""

from __future__ import annotations

from collections.abc import Iterator
from typing import get_args

from numpy.typing import ArrayLike

from repro import _checks as check
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result, quotient
from repro.solvers._stopping import SLOWEST_RATE, Start, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._starts import checked_start
from repro.solvers.lowrank._stopping import drive_at_rank, judged


def svp(
    observed: Observed,
    rank: int,
    *,
    step: float | None = None,
    start: Start | LowRank | ArrayLike = "zero",
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by singular value projection (SVP), which has a constant step.

    Each iteration is X ← Pᵣ(X + step·A*(y − A(X))), where Pᵣ keeps the ``rank`` largest singular
    values. Wei's IHT is ``step=0.65``, ``start="threshold"`` and ``stop="residual"``.

    Parameters
    ----------
    step : float, optional
        The step size, which is positive. The default, 1/‖A‖², never raises the residual. For
        completion that is 1, as in Kyrillidis's tables, and a step of up to about 0.75 divided by
        the share of entries observed is quicker.
    start : {"zero", "threshold"}, LowRank or array_like of shape (p, n), optional
        The first point: the zero matrix, Pᵣ(A*(y)), or a real matrix such as the ``x`` of an
        earlier result. A matrix may have any rank, and is cut to ``rank`` if it exceeds it. An
        array costs a full SVD.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 3.

    Jain, Meka and Dhillon, "Guaranteed rank minimization via singular value projection", 2010.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import svp
    >>> svp([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    problem = RankProblem(observed, rank)
    length = quotient(1, problem.A.squared_norm) if step is None else check.positive("step", step)
    first = checked_start(problem, start, get_args(Start))

    def points() -> Iterator[RankPoint]:
        if isinstance(first, RankPoint):
            point = first
        else:
            point = problem.origin() if first == "zero" else problem.spectral()
        while True:
            yield (point := point.thresholded(length, point.descent))

    iterates = judged(points(), stop, slowest_rate, first)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)

"""OptSpace: trimming, a spectral start, and gradient descent on two Grassmannians."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result, quotient
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._stopping import drive_at_rank, judged
from repro.solvers.lowrank._svd import project
from repro.solvers.lowrank.manifold._grassmann import SearchLine, spanned

_STEPS = 0.1 * 0.5 ** np.arange(60)  # for UᵀU = pI, VᵀV = nI and entries of mean square r


def optspace(
    observed: Observed,
    rank: int,
    *,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a low-rank matrix by OptSpace, which is gradient descent on two Grassmannians.

    It descends on F(U, V), the minimum over S of ½‖y − A(USVᵀ)‖². It starts from the leading
    singular vectors of the observed entries, without the rows and columns that have more than twice
    the mean number of entries. It is slow on an ill-conditioned matrix, where ``scgrassmc`` is not.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    We leave out those rows and columns, where the authors' code thins them at random. The factors
    are made orthonormal after each step. S is fitted by conjugate gradients, until its gradient has
    shrunk by a factor of 10⁴. The penalty on coherence is off, as in that code, and the rank is
    never estimated.

    References
    ----------
    Keshavan, Montanari and Oh (2010). It is a rival in Kyrillidis (2014), section 4.6.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import optspace
    >>> optspace([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    problem = RankProblem(observed, rank)
    points = _descend(problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def _descend(problem: RankProblem) -> Iterator[RankPoint]:
    start = project(problem.A.spread(_trimmed(problem)), problem.rank, gain=1e-2)
    point, (p, n) = spanned(problem, start), problem.shape
    units = quotient(problem.y.size * problem.rank, problem.energy)
    while True:
        left, right = point.outside_descents()
        line = SearchLine(point, left @ (units / p * point.S.T), right @ (units / n * point.S))
        # Armijo's rule: the longest step that gains half of what the slope predicts.
        passing = _STEPS[line.rise(_STEPS) <= _STEPS * line.rise.coef[1] / 2]
        yield (point := line.at(passing.max(initial=0)).with_best_core())


def _trimmed(problem: RankProblem) -> Array:
    A, y = problem.sampling, problem.y
    in_row, in_column = np.diff(A.offsets), np.diff(A.column_offsets)
    kept = np.repeat(in_row <= 2 * in_row.mean(), in_row)
    kept &= (in_column <= 2 * in_column.mean())[A.columns]
    return y * kept if y[kept].any() else y

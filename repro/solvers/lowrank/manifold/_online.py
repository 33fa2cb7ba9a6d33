"""Subspace trackers, which complete a matrix by passing over its columns in random orders.

Parameters
----------
seed : int, optional
    Seeds the first subspace and the order of the columns in each pass.
max_iterations : int, optional
    The limit on passes over the columns. A run that reaches it has the status ``"max_iterations"``.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._threads import in_parts
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._rows import Rows
from repro.solvers.lowrank._stopping import drive_at_rank, judged
from repro.solvers.lowrank._subspaces import by_columns
from repro.solvers.lowrank.manifold._columns import (
    grasta_pass,
    grasta_state,
    grouse_pass,
    robust_weights,
)

_GAIN = 1e-3  # of the closing fit, which starts from the pass's own weights


def grouse(
    observed: Observed,
    rank: int,
    *,
    step: float = 10,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a low-rank matrix by GROUSE, which tracks a subspace one column at a time.

    Each column turns the subspace by a geodesic step on its own squared residual. An iteration is
    one pass over the columns in a random order, and then a fit of every column to the subspace. A
    matrix that is taller than wide is read by rows.

    Parameters
    ----------
    step : float, optional
        The scale of the steps, which fall as 1/t. It is positive, and may be infinite. No step goes
        beyond the subspace that fits its column exactly, and that bound sets the steps for about
        the first ``step`` passes. Lower it to average noise away sooner, and raise it for exact
        data with few entries to spare.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    The default step is our choice. The authors' code skips a turn of π/2 or more, where ours
    applies the bound above, and it fits all the columns only once, at the end. On noisy data the
    change of X falls only as fast as the step, so lower ``step`` or ``max_iterations``.

    References
    ----------
    Balzano, Nowak and Recht (2010). It is a rival in Kyrillidis (2014), section 4.6.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import grouse
    >>> grouse([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(2)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    if not (step := check.number("step", step, 0, infinite=True)):
        raise check.InputError("step must be positive, but is 0")
    problem = RankProblem(observed, rank)
    points = by_columns(partial(_grouse, _generator(seed), step), problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def grasta(
    observed: Observed,
    rank: int,
    *,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a low-rank matrix whose entries have outliers, by GRASTA.

    It is ``grouse`` on the ℓ1 loss. Each column is fitted by ADMM, and the step adapts to the angle
    between successive gradients. An iteration is one pass over the columns in a random order, and
    then a fit of every column to the subspace. A matrix that is taller than wide is read by rows.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The recorded objective is ½‖y − A(X)‖², as for the
        other methods, so the outliers remain in it.

    Notes
    -----
    The settings are those of the authors' demonstration of completion: 20 ADMM steps with a
    doubling penalty, and a step in proportion to 2⁻ˡ/(1 + μ), with l up to 20 and μ from 1 to 15.
    Our tolerance for ADMM is relative, and our fit after each pass doubles the cost. With few
    entries to spare, the steps can vanish before the subspace is found. X then stops changing, and
    the status is ``"stalled"``.

    References
    ----------
    He, Balzano and Lui (2011). It is a rival in Kyrillidis (2014), section 4.6.
    """
    problem = RankProblem(observed, rank)
    points = by_columns(partial(_grasta, _generator(seed)), problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor, robust=True)


def _generator(seed: int) -> np.random.Generator:
    # A stream of its own, or the start could be the very matrix that a user drew from this seed.
    return np.random.default_rng(check.count("seed", seed, 0)).spawn(1)[0]


def _start(rng: np.random.Generator, problem: RankProblem) -> tuple[Rows, Array]:
    """The columns, and a random basis. It is zero where no column has an entry to correct it."""
    A = problem.sampling
    draws = rng.standard_normal((problem.shape[1], problem.rank))
    draws[np.diff(A.column_offsets) == 0] = 0
    return Rows(A.offsets, A.columns, problem.y), np.linalg.qr(draws)[0].T.copy()


def _grouse(rng: np.random.Generator, step: float, problem: RankProblem) -> Iterator[RankPoint]:
    (columns, basis), (n, p) = _start(rng, problem), problem.shape
    weights, no_ridge = np.zeros((n, problem.rank)), np.zeros(problem.rank)
    typical = p * (problem.energy or 1) / problem.y.size  # a whole column's squared norm
    for done in itertools.count(0, n):
        rates = step * n / typical / np.arange(done + 1, done + n + 1)
        grouse_pass(*columns, rng.permutation(n), rates, basis, weights)
        U = basis.T.copy()
        yield RankPoint(problem, LowRank(columns.refit(weights, U, no_ridge, gain=_GAIN)[0], U))


def _grasta(rng: np.random.Generator, problem: RankProblem) -> Iterator[RankPoint]:
    (columns, basis), (n, p) = _start(rng, problem), problem.shape
    memory = grasta_state(), np.zeros(problem.rank), np.zeros(p)
    while True:
        grasta_pass(*columns, rng.permutation(n), basis, *memory)
        weights = np.empty((n, problem.rank))
        in_parts(
            partial(robust_weights, *columns, basis, weights), columns.offsets, 40 * len(basis)
        )
        yield RankPoint(problem, LowRank(weights, basis.T.copy()))

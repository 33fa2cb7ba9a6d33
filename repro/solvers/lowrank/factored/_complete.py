"""Our fastest robust route to a low-rank completion."""

from __future__ import annotations

import itertools
import math
from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro._checks import Array
from repro._threads import one_blas_thread
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._rows import Rows, both_ways, column_squares
from repro.solvers.lowrank._starts import filled, leading_svd
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import thin_qr, thin_svd
from repro.solvers.lowrank.factored._determined import warn_if_undetermined

# Tuned on 200 × 200 problems with few entries, graded spectra, skewed sampling or too high a rank.
_POWER_STEPS, _POWER_COLUMNS = 2, 16  # a narrow block is cheap, and takes more steps
_GAIN = 0.1  # of each row's fit
_FIRST_SCALE, _MOST_SCALE = 2.0, 5.0  # the first ridge, over that of a Gaussian prior
_AT_REST, _SCALE_DECAY = 0.1, 0.6
_LEAST_UNFITTED = 0.1  # share of the misfit
_MOST_RELAXATION = 1.9
_SWAMPING = 1e3  # a ridge, beside a Gram matrix of norm 1 at most
_RESUME_STEPS = 30


def complete_matrix(
    observed: Observed,
    rank: int,
    *,
    start: LowRank | ArrayLike | None = None,
    tol: float = 1e-8,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a matrix of at most this rank from some of its entries, with nothing to tune.

    The method is alternating least squares in the basis of the singular vectors, over-relaxed by
    Young's factor. Each component has a ridge that is proportional to the squared ratio of the
    residual to the component's own size. A weak component is thus held back until the strong ones
    are fitted, and cannot fit their error. The ridge vanishes with the residual. On noisy data it
    stays, and shrinks the components that the noise would swamp.

    Parameters
    ----------
    observed : sparse matrix or array_like of shape (p, n)
        The observed entries, which are real: those that a SciPy sparse matrix stores, zeros
        included, or those of an array that are neither NaN nor masked. No other linear map is
        accepted.
    start : LowRank or array_like of shape (p, n), optional
        A matrix to begin from, such as the ``x`` of an earlier result. It is cut or widened to the
        rank. One that fits the observed entries no better than zero does is not used.
    tol : float, optional
        Stops when the relative change of X over an iteration's two fits is at most this. The ridge
        starts strong and is eased whenever X settles; until it has reached its least strength, the
        relative residual must be at most ``tol`` too.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. A row or column with no observed entry is zero. The
        objective is half the sum of the squared errors at the observed entries. If it stays large
        on exact data, the run has converged to a wrong matrix. A small one proves nothing if the
        rank is much too high.

    Warns
    -----
    UndeterminedWarning
        If the observed entries leave a part of X free, whatever the status.

    See Also
    --------
    complete_ratings : For noisy ratings, with biases and a penalty.

    References
    ----------
    The method is our own.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import complete_matrix
    >>> complete_matrix([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(6)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    with one_blas_thread():  # the checks too, as a thread that they woke would spin on
        problem = RankProblem(observed, rank)
        sides = both_ways(problem.sampling, problem.y)
        given = None if start is None else _given(problem, start)
        sweeps = _sweeps(problem, sides, given)
        result = drive_on(problem.data, sweeps, tol, max_iterations, monitor)
        warn_if_undetermined(problem, sides, result.x)
    return result


def _given(problem: RankProblem, start: LowRank | ArrayLike) -> RankPoint | None:
    """The start in the basis of its singular vectors, unless zero fits as well as it does."""
    U, values, V = leading_svd(problem, start)
    point = RankPoint(problem, LowRank(U, V * values))
    if not squared_norm(point.residual) < problem.energy:
        return None
    missing = (0, problem.rank - values.size)
    right = filled(V, point.descent.T, problem.rank)
    right[:, : values.size] = point.X.right
    right[:, values.size :] *= values[-1] / 2  # which keeps them apart in the first SVD
    return RankPoint(problem, LowRank(np.pad(U, [(0, 0), missing]), right), point.residual)


def _sweeps(
    problem: RankProblem, sides: tuple[Rows, Rows], given: RankPoint | None
) -> Iterator[Iterate]:
    # X is always `fitted` times `held`, whose columns are orthonormal, or the transpose of that.
    ridge, relaxation = _Ridge(problem), _Relaxation()
    if given is None:
        fitted, held = _rough_row_space(problem, sides), np.zeros((problem.shape[0], problem.rank))
    else:
        fitted, held = given.X.right, given.X.left
        ridge.resume(column_squares(fitted) * column_squares(held), squared_norm(given.residual))
    for sweep in itertools.count():
        change = 0.0
        for side in sides:
            basis, values, axes = thin_svd(fitted)
            held, old = basis, held @ (axes * values)
            weights = ridge.on(column_squares(old))
            fitted, misfit = side.refit(
                old, held, weights, gain=_GAIN, relaxation=relaxation.factor
            )
            change += squared_norm(fitted - old)
            ridge.learn(weights, column_squares(fitted), misfit)
        change = math.sqrt(change / (squared_norm(fitted) or 1))
        residual = math.sqrt(misfit / (problem.energy or 1))
        # A strong ridge can sustain the misfit that sets it, so a small change is not enough.
        criterion = max(change, residual) if ridge.scale > ridge.least_scale else change
        yield Iterate(LowRank(held, fitted), misfit / 2, criterion)
        relaxation.learn(change)
        if change < _AT_REST * residual:
            ridge.scale = max(_SCALE_DECAY * ridge.scale, ridge.least_scale)
        elif not sweep:  # a given start was not at rest
            ridge.scale = ridge.first_scale


def _rough_row_space(problem: RankProblem, sides: tuple[Rows, Rows]) -> Array:
    """By subspace iteration. The entries are clipped, or a few large ones would draw it aside.

    A regression whose ridge swamps an orthonormal block is a product with that block.
    """
    typical = math.sqrt(problem.energy / problem.y.size)
    block = np.random.default_rng(0).standard_normal((problem.shape[1], problem.rank))
    ridge = np.full(problem.rank, _SWAMPING)
    for side in sides * (_POWER_STEPS + _POWER_COLUMNS // problem.rank):
        zero = np.zeros((side.counts.size, problem.rank))
        clipped = side._replace(values=side.values.clip(-typical, typical))
        block = clipped.refit(zero, thin_qr(block)[0], ridge, gain=1)[0]
        del clipped  # before the next is made
    return block


class _Ridge:
    """Each component's ridge is ``scale`` times that of a Gaussian prior of its own size."""

    def __init__(self, problem: RankProblem) -> None:
        entries = problem.y.size
        oversampling = entries / (problem.rank * sum(problem.shape))
        self.scale = self.first_scale = min(_FIRST_SCALE * oversampling, _MOST_SCALE)
        self.least_scale = min(oversampling / 2, 1)
        self._share, self._unfitted = entries / math.prod(problem.shape), problem.energy
        # One mean for both sides, which else have no common fixed point.
        self._entries_a_line = 2 * entries / sum(problem.shape)

    def on(self, sizes: Array) -> Array:
        """For components of these squared norms."""
        noise = self.scale * self._unfitted / self._entries_a_line
        return noise / np.maximum(sizes, noise / self._share) if noise else 0 * sizes

    def learn(self, weights: Array, sizes: Array, misfit: float) -> None:
        shrinkage = float(sizes @ weights**2) / self._share  # what the ridge adds to the misfit
        self._unfitted = max(misfit - shrinkage, _LEAST_UNFITTED * misfit)

    def resume(self, sizes: Array, misfit: float) -> None:
        """Take the state of a run that has come to rest at this point."""
        self.scale, self._unfitted = self.least_scale, misfit
        for _ in range(_RESUME_STEPS):
            self.learn(self.on(sizes), sizes, misfit)


class _Relaxation:
    """Young's best factor for block Gauss-Seidel, from the rate that the present factor gives."""

    def __init__(self) -> None:
        self.factor = 1.0
        self.changes: deque[float] = deque(maxlen=3)

    def learn(self, change: float) -> None:
        self.changes.append(change)
        if len(self.changes) < 3 or not all(self.changes):
            return
        earlier, rate = self.changes[1] / self.changes[0], self.changes[2] / self.changes[1]
        excess = self.factor - 1  # the least rate that this factor allows
        if rate >= 1:
            self.factor -= excess / 2
        elif rate > excess and abs(rate - earlier) < 1 - rate:
            plain_rate = (rate + excess) ** 2 / (rate * self.factor**2)
            self.factor = min(2 / (1 + math.sqrt(max(1 - plain_rate, 0))), _MOST_RELAXATION)

"""Our fastest robust route to a low-rank completion."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank._rows import both_ways
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank.factored._determined import warn_if_undetermined

# Tuned on 200 × 200 problems with few entries, graded spectra, skewed sampling or too high a rank.
_POWER_STEPS, _POWER_COLUMNS = 2, 16  # a narrow block is cheap, and takes more steps
_GAIN = 0.1  # of each row's fit
_FIRST_SCALE, _MOST_SCALE = 2.0, 5.0  # the first ridge, over that of a Gaussian prior
_AT_REST, _SCALE_DECAY = 0.1, 0.6
_LEAST_UNFITTED = 0.1  # share of the misfit
_MOST_RELAXATION = 1.9


def complete_matrix(
    observed: Observed,
    rank: int,
    *,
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
    problem = RankProblem(observed, rank)
    result = drive_on(problem.data, _sweeps(problem), tol, max_iterations, monitor)
    warn_if_undetermined(problem, result.x)
    return result


def _sweeps(problem: RankProblem) -> Iterator[Iterate]:
    sides = both_ways(problem.sampling, problem.y)
    entries, misfit = problem.y.size, problem.energy
    share = entries / math.prod(problem.shape)
    # X is always `fitted` times `held`, whose columns are orthonormal, or the transpose of that.
    fitted, held = _rough_row_space(problem), np.zeros((problem.shape[0], problem.rank))
    oversampling = entries / (problem.rank * sum(problem.shape))
    scale, least_scale = min(_FIRST_SCALE * oversampling, _MOST_SCALE), min(oversampling / 2, 1)
    length = sum(problem.shape) / 2  # one for both sides, which else have no common fixed point
    relaxation, unfitted = _Relaxation(), misfit
    while True:
        change = 0.0
        for side in sides:
            basis, triangle = np.linalg.qr(fitted)
            turn, values, back = np.linalg.svd(triangle)
            held, old = basis @ turn, held @ (back.T * values)
            noise = scale * unfitted / entries * length
            sizes = np.einsum("ik,ik->k", old, old)
            ridge = noise / np.maximum(sizes, noise / share) if noise else 0 * values
            fitted, misfit = side.refit(old, held, ridge, gain=_GAIN, relaxation=relaxation.factor)
            change += squared_norm(fitted - old)
            shrinkage = squared_norm(fitted * ridge) / share  # what the ridge adds to the misfit
            unfitted = max(misfit - shrinkage, _LEAST_UNFITTED * misfit)
        change = math.sqrt(change / (squared_norm(fitted) or 1))
        # A strong ridge can sustain the misfit that sets it, so a small change is not enough.
        residual = math.sqrt(misfit / (problem.energy or 1)) if scale > least_scale else 0
        yield Iterate(LowRank(held, fitted), misfit / 2, max(change, residual))
        relaxation.learn(change)
        if change < _AT_REST * residual:
            scale = max(_SCALE_DECAY * scale, least_scale)


def _rough_row_space(problem: RankProblem) -> Array:
    """By subspace iteration. The entries are clipped, or a few large ones would draw it aside."""
    typical = math.sqrt(problem.energy / problem.y.size)
    Y = problem.A.spread(problem.y.clip(-typical, typical))
    block = np.random.default_rng(0).standard_normal((problem.shape[1], problem.rank))
    for _ in range(_POWER_STEPS + _POWER_COLUMNS // problem.rank):
        block = Y.T @ np.linalg.qr(Y @ block)[0]
    return block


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

"""Low-rank matrix fitting, with its over-relaxation and its two rank strategies."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import linalg

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, quotient, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._stopping import drive_at_rank, judged
from repro.solvers.lowrank._subspaces import oriented, thin_qr
from repro.solvers.lowrank._svd import Moved

_SLOW = 0.7  # the ratio of successive residuals above which the weight grows
_JUMP = 10  # how far one drop in the pivots must stand above the mean of the others
_EARLIEST_CUT, _LATEST_CUT = 6, 51
_STAGNANT = 1.25e-3  # the relative change of the residual at which the rank grows
_DOUBLE_STEPS_FROM = 50


def lmafit(
    observed: Observed,
    rank: int,
    *,
    adapt: Literal["fixed", "decrease", "increase"] = "fixed",
    start_rank: int | None = None,
    max_rank: int | None = None,
    relax: bool = True,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a low-rank matrix by LMaFit, an over-relaxed alternating method.

    Each factor in turn is fitted to Z = X + ω·A*(y − A(X)). The weight ω grows while progress is
    slow, and returns to 1 when a step raises the residual and is rejected. For m observed entries
    an iteration costs 6m·rank flops.

    Parameters
    ----------
    observed : sparse matrix or array_like of shape (p, n)
        The observed entries, which are real: those that a SciPy sparse matrix stores, zeros
        included, or those of an array that are neither NaN nor masked. No other linear map is
        accepted.
    rank : int
        The rank of X, from 1 to the length of its shorter side. Unless ``adapt="fixed"``, it only
        sets the defaults and limits below, and X may end at another rank.
    adapt : {"fixed", "decrease", "increase"}, optional
        ``"decrease"`` starts at a higher rank and cuts it once, at the largest gap in a pivoted QR.
        ``"increase"`` starts at a lower rank and raises it whenever the residual stagnates.
    start_rank : int, optional
        The first rank. With ``"decrease"`` it is at least ``rank`` and by default ⌊1.25·rank⌋;
        nothing is cut if it equals ``rank``. With ``"increase"`` it is at most ``max_rank`` and by
        default 1. It is an error with ``"fixed"``.
    max_rank : int, optional
        For ``"increase"`` only: the highest rank, by default ``rank``.
    relax : bool, optional
        Whether ω adapts. Otherwise it stays 1, which is Wei's Algorithm 19.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    As in the authors' code, a rejected step counts as an iteration. The step after it is short, so
    on a hard problem ``stop="change"`` can end early. Our start picks the first columns that hold
    data, where theirs picks the first columns. The rank grows when the residual changes by less
    than 0.125%, which is their threshold at their default tolerance; ours does not follow ``tol``.

    References
    ----------
    Wei (2014), Algorithm 19.

    Wen, Yin and Zhang, "Solving a low-rank factorization model for matrix completion by a
    non-linear successive over-relaxation algorithm", 2012.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import lmafit
    >>> lmafit([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    problem = RankProblem(observed, rank)
    ranks, (p, n) = _plan(problem, adapt, start_rank, max_rank), problem.shape
    points = oriented(lambda wide: _iterate(wide, ranks, relax), problem, transpose=p > n)
    iterates = _with_rejections(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


@dataclass(frozen=True)
class _Ranks:
    start: int
    grow_to: int = 0
    cut: bool = False


def _plan(problem: RankProblem, adapt: str, start: int | None, most: int | None) -> _Ranks:
    rank, side = problem.rank, min(problem.shape)
    check.choice("adapt", adapt, ("fixed", "decrease", "increase"))
    if adapt == "increase":
        most = check.count("max_rank", rank if most is None else most, 1, side)
        return _Ranks(check.count("start_rank", 1 if start is None else start, 1, most), most)
    if most is not None:
        raise check.InputError('max_rank needs adapt="increase"')
    if adapt == "decrease":
        start = min(5 * rank // 4, side) if start is None else start
        start = check.count("start_rank", start, rank, side)
        return _Ranks(start, cut=start > rank)
    if start is not None:
        raise check.InputError('start_rank needs adapt="decrease" or "increase"')
    return _Ranks(rank)


def _iterate(problem: RankProblem, ranks: _Ranks, relax: bool) -> Iterator[RankPoint]:
    point, misfit = RankPoint(problem, _start(problem, ranks.start), problem.y), problem.energy
    excess, increment = 0.0, 1.0  # ω = 1 + excess
    age, may_cut = 0, ranks.cut  # the age counts the steps at this rank
    while True:
        Z = Moved(point.X, 1 + excess, point.descent)
        U, triangle = thin_qr(Z @ point.X.right)
        X, age = LowRank(U, Z.T @ U), age + 1
        if may_cut and (kept := _dominant_axes(triangle, age)) is not None:
            point = RankPoint(problem, LowRank(X.left @ kept, X.right @ kept))
            misfit, excess, may_cut = squared_norm(point.residual), 0.0, False
            yield point
            continue

        trial = RankPoint(problem, X)
        new_misfit = squared_norm(trial.residual)
        ratio = math.sqrt(quotient(new_misfit, misfit))
        if ratio >= 1 and excess:  # at ω = 1 only rounding can raise the residual
            excess, increment = 0.0, 0.1 * max(excess, increment)
            yield point
            continue
        if relax and _SLOW < ratio < 1:
            increment = max(increment, excess / 4)
            excess += increment
        yield trial
        point, misfit = trial, new_misfit
        if X.rank < ranks.grow_to and age > 1 and abs(1 - ratio) < _STAGNANT:
            point, age = RankPoint(problem, _widened(X, ranks.grow_to), trial.residual), 0


def _with_rejections(
    points: Iterator[RankPoint], stop: Stop, slowest_rate: float
) -> Iterator[Iterate]:
    """``judged``, except that a rejected step repeats the last iterate, criterion and all."""
    waiting: list[RankPoint] = []
    residual, rank = None, math.inf
    for point in points:
        if point.X.rank < rank:  # a cut raises the residual, which must not count as a stall
            iterates = judged(iter(waiting.pop, None), stop, slowest_rate)
        rank = point.X.rank
        if point.residual is not residual:
            waiting.append(point)
            residual, iterate = point.residual, next(iterates, None)
        if iterate is None:
            return
        yield iterate


def _start(problem: RankProblem, rank: int) -> LowRank:
    """Zero, with a right factor that picks the first columns to hold any data."""
    p, n = problem.shape
    blank = np.bincount(problem.sampling.columns[problem.y != 0], minlength=n) == 0
    right = np.zeros((n, rank))
    right[np.argsort(blank, kind="stable")[:rank], np.arange(rank)] = 1
    return LowRank(np.zeros((p, rank)), right)


def _dominant_axes(triangle: Array, age: int) -> Array | None:
    """The directions before the largest drop in the pivots, once that drop is clear or overdue."""
    if age < _EARLIEST_CUT:
        return None
    axes, pivoted, _ = linalg.qr(triangle, pivoting=True)
    pivots = np.abs(pivoted.diagonal())
    pivots = np.maximum(pivots, np.finfo(float).eps * (pivots[0] or 1))
    drops = pivots[:-1] / pivots[1:]
    if age < _LATEST_CUT and drops.size * drops.max() <= _JUMP * (drops.sum() - drops.max()):
        return None
    return axes[:, : max(int(drops.argmax()) + 1, len(pivots) // 10)]


def _widened(X: LowRank, most: int) -> LowRank:
    """The same matrix. The next QR turns its blank columns into new directions."""
    extra = min(1 if X.rank < _DOUBLE_STEPS_FROM else 2, most - X.rank)
    return LowRank(*(np.pad(factor, ((0, 0), (0, extra))) for factor in (X.left, X.right)))

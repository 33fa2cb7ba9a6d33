"""Proximal descent on factors (Kadkhodaie 2017, Algorithms 5 to 8 and 10), for real matrices.

A loss takes X as a ``LowRank``, and returns its value and its gradient: an array, or anything with
``T`` and ``@``. The default step is 1/(5‖start‖₂²), that of the thesis's experiments, which suits a
loss of curvature about 1. Its theory asks for 1/(8M‖start‖₂²) at curvature M. All stop on the
relative change of the factors, and ``x`` is a ``LowRank`` of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.projections._proximal import Penalty
from repro.projections._row_norms import RowMaxNorm, RowSumNorm
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change, squared_norm
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank._svd import Moved
from repro.solvers.lowrank._unformed import mean_gain

Loss = Callable[[LowRank], tuple[float, Any]]

_CAUTION, _BALANCE = 5, 1 / 16


def psd_descent(
    loss: Loss,
    start: ArrayLike,
    penalty: Penalty | None = None,
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min loss(UUᵀ) + penalty(U), for a symmetric gradient G (Kadkhodaie 2017, Algorithm 5).

    It moves by step·GU, which is half the gradient in U, and so takes the prox at half the step.
    As printed it takes the whole, and minimises with twice the penalty.
    """
    U = check.matrix("start", start, real=True)
    return drive(_symmetric(loss, U, penalty, _step(step, U)), tol, max_iterations, monitor)


def _symmetric(loss: Loss, U: Array, penalty: Penalty | None, step: float) -> Iterator[Iterate]:
    _, gradient = loss(LowRank(U, U))
    while True:
        previous, U = U, _prox(penalty, U - step * (gradient @ U), step / 2)
        value, gradient = loss(LowRank(U, U))
        yield Iterate(LowRank(U, U), value + _cost(penalty, U), relative_change(U, previous))


def bilinear_descent(
    loss: Loss,
    start: LowRank,
    penalties: tuple[Penalty | None, Penalty | None] = (None, None),
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min loss(UVᵀ) + ‖UᵀU − VᵀV‖²/16 plus a penalty on each factor
    (Kadkhodaie 2017, Algorithm 6).
    """
    if not isinstance(start, LowRank):
        raise check.InputError("start must be a LowRank, of the two factors")
    U, V = (check.matrix("start", factor, real=True) for factor in (start.left, start.right))
    steps = _bilinear(loss, U, V, *penalties, _step(step, np.r_[U, V]))
    return drive(steps, tol, max_iterations, monitor)


def _bilinear(
    loss: Loss, U: Array, V: Array, on_U: Penalty | None, on_V: Penalty | None, step: float
) -> Iterator[Iterate]:
    (_, gradient), imbalance = loss(LowRank(U, V)), U.T @ U - V.T @ V
    while True:
        previous, pull = np.r_[U, V], 4 * _BALANCE * imbalance
        U, V = (
            _prox(on_U, U - step * (gradient @ V + U @ pull), step),
            _prox(on_V, V - step * (gradient.T @ U - V @ pull), step),
        )
        (value, gradient), imbalance = loss(LowRank(U, V)), U.T @ U - V.T @ V
        value += _BALANCE * squared_norm(imbalance) + _cost(on_U, U) + _cost(on_V, V)
        yield Iterate(LowRank(U, V), value, relative_change(np.r_[U, V], previous))


def factored_sensing(
    observed: Observed,
    rank: int,
    penalty: float = 0,
    *,
    start: LowRank | None = None,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """``bilinear_descent`` on ½‖y − A(X)‖² over A's mean gain, with penalty·‖·‖₂,∞ on each factor
    (Kadkhodaie 2017, Algorithms 7 and 10).

    That is Algorithm 7 for any map, and with a penalty and observed entries Algorithm 10, whose
    gain is the share observed. The default start is the balanced projection of A*(y).
    """
    problem = RankProblem(observed, rank)
    entries = problem.y.size / (problem.shape[0] * problem.shape[1])
    gain = entries if isinstance(problem.A, EntrySampling) else mean_gain(problem.A)

    def loss(X: LowRank) -> tuple[float, Any]:
        excess = problem.A.measure(X) - problem.y
        return squared_norm(excess) / (2 * gain), problem.A.spread(excess / gain)

    if start is None:
        U, values, V = problem.spectral().X.svd()
        start = LowRank(U * np.sqrt(values / gain), V * np.sqrt(values / gain))
    elif not isinstance(start, LowRank) or (start.shape, start.rank) != (problem.shape, rank):
        raise check.InputError(f"start must be a LowRank of shape {problem.shape} and rank {rank}")
    norm = RowMaxNorm(penalty) if check.number("penalty", penalty, 0) else None
    return bilinear_descent(
        loss,
        start,
        (norm, norm),
        step=step,
        tol=tol,
        max_iterations=max_iterations,
        monitor=monitor,
    )


def sparse_pca(
    covariance: ArrayLike,
    rank: int,
    penalty: float,
    *,
    start: ArrayLike | None = None,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min ½‖covariance − UUᵀ‖² + penalty·‖U‖₂,₁, whose U has few rows
    (Kadkhodaie 2017, Algorithm 8).

    U is ``x.left``. The default start is that of plain PCA.

    >>> covariance = np.outer([2, 0, 1], [2, 0, 1]) + 0.1
    >>> sparse_pca(covariance, 1, penalty=1).x.left.any(axis=1)
    array([ True, False,  True])
    """
    S = check.semidefinite("covariance", covariance)
    rank, energy = check.count("rank", rank, 1, len(S)), squared_norm(S)

    def loss(X: LowRank) -> tuple[float, Any]:
        U = X.left
        return (energy + squared_norm(U.T @ U)) / 2 - float(np.vdot(U, S @ U)), Moved(X, -1, S)

    if start is None:
        values, vectors = np.linalg.eigh(S)
        start = (vectors * np.sqrt(values.clip(0)))[:, ::-1][:, :rank]
    elif np.shape(start) != (len(S), rank):
        raise check.InputError(f"start must have shape {(len(S), rank)}")
    norm = RowSumNorm(penalty) if check.number("penalty", penalty, 0) else None
    return psd_descent(
        loss, start, norm, step=step, tol=tol, max_iterations=max_iterations, monitor=monitor
    )


def _step(step: float | None, start: Array) -> float:
    if step is not None:
        return check.positive("step", step)
    return 1 / (_CAUTION * float(np.linalg.norm(start, 2)) ** 2 or 1)


def _prox(penalty: Penalty | None, factor: Array, step: float) -> Array:
    return factor if penalty is None else penalty.prox(factor, step)


def _cost(penalty: Penalty | None, factor: Array) -> float:
    return 0 if penalty is None else penalty.value(factor)

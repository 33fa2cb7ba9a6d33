"""Proximal descent on factors (Kadkhodaie 2017, Algorithms 5 to 8 and 10), for real matrices.

Parameters
----------
step : float, optional
    The constant, positive step size. The default is 1/(5σ²), where σ is the spectral norm of the
    initial factor, or of the two initial factors stacked. It is the step of Kadkhodaie's
    experiments, and suits a loss of curvature about 1. The printed algorithms take 1/(8Mσ²) at
    curvature M.
tol : float, optional
    Stops when the relative change ‖F − previous‖ / ‖F‖ is at most this, where F is the factor, or
    the two factors stacked. A step below a thousandth of the inverse of the greatest curvature met
    so far moves F little anywhere, and the change is then scaled up in proportion.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.projections._proximal import Penalty
from repro.projections._row_norms import RowMaxNorm, RowSumNorm
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change, squared_norm
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank._starts import leading_svd
from repro.solvers.lowrank._stationary import confirmed
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import Moved
from repro.solvers.lowrank._unformed import mean_gain

Loss = Callable[[LowRank], tuple[float, Any]]

_STEP_DIVISOR, _BALANCE = 5, 1 / 16
_SHORTEST = 1e-3  # the least product of step and curvature at which a change counts in full


def psd_descent(
    loss: Loss,
    start: ArrayLike | LowRank,
    penalty: Penalty | None = None,
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Seek the minimum of loss(UUᵀ) + penalty(U), by proximal gradient descent on the factor U.

    Each iteration moves U by −step·GU, where G is the gradient of the loss, and applies the
    penalty's proximal map.

    Parameters
    ----------
    loss : callable
        Takes X as a ``LowRank``, and returns the value and the gradient G there. G must be
        symmetric, and is an array or any object with ``@``.
    start : array_like of shape (n, r) or LowRank
        The initial factor U, which is real and sets the rank; or ``LowRank(U, U)``, such as the
        ``x`` of an earlier result. It is not a guess of the whole matrix X.
    penalty : Penalty, optional
        A penalty on U, such as ``RowSumNorm``. ``None`` means no penalty.

    Returns
    -------
    Result
        ``x`` is ``LowRank(U, U)``. The objective is loss(UUᵀ) + penalty(U).

    Notes
    -----
    GU is half the gradient in U, so we take the proximal map at half the step. The printed
    algorithm takes it at the whole step, and thus minimises with twice the penalty.

    References
    ----------
    Kadkhodaie (2017), Algorithm 5.
    """
    U = _symmetric_factor(start)
    return drive(_symmetric(loss, U, penalty, _step(step, U)), tol, max_iterations, monitor)


def _symmetric_factor(start: ArrayLike | LowRank) -> Array:
    """U, from itself or from ``LowRank(U, U)``."""
    if not isinstance(start, LowRank):
        return check.matrix("start", start, real=True)
    U = check.matrix("start", start.left, real=True)
    if not np.array_equal(U, start.right):
        raise check.InputError("start must be the factor U, or a LowRank whose factors are both U")
    return U


def _symmetric(loss: Loss, U: Array, penalty: Penalty | None, step: float) -> Iterator[Iterate]:
    slope = loss(LowRank(U, U))[1] @ U
    change = _Change(step, U, slope)
    while True:
        U = _prox(penalty, U - step * slope, step / 2)
        value, gradient = loss(LowRank(U, U))
        slope = gradient @ U
        yield Iterate(LowRank(U, U), value + _cost(penalty, U), change.to(U, slope))


class _Change:
    """The relative change of the factors, scaled up if the step is too short to change them."""

    def __init__(self, step: float, factors: Array, slope: Array) -> None:
        self.step, self.factors, self.slope, self.curvature = step, factors, slope, 0.0

    def to(self, factors: Array, slope: Array) -> float:
        if moved := squared_norm(factors - self.factors):
            secant = math.sqrt(squared_norm(slope - self.slope) / moved)
            self.curvature = max(self.curvature, secant)
        change, self.factors, self.slope = relative_change(factors, self.factors), factors, slope
        return change / (min(self.step * self.curvature / _SHORTEST, 1) or 1)


def bilinear_descent(
    loss: Loss,
    start: LowRank,
    penalties: tuple[Penalty | None, Penalty | None] = (None, None),
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Seek the minimum of loss(UVᵀ) plus a penalty on each factor, by proximal gradient descent.

    The objective also has the term ‖UᵀU − VᵀV‖²/16, which keeps the two factors balanced.

    Parameters
    ----------
    loss : callable
        Takes X as a ``LowRank``, and returns the value and the gradient there. The gradient is an
        array, or any object with ``T`` and ``@``.
    start : LowRank
        The initial factors U and V, which are real and set the rank. The ``x`` of an earlier result
        of this solver serves.
    penalties : (Penalty or None, Penalty or None), optional
        The penalties on U and on V. ``None`` means no penalty.

    Returns
    -------
    Result
        ``x`` is ``LowRank(U, V)``. The objective is the sum of the loss, the balancing term and the
        penalties.

    References
    ----------
    Kadkhodaie (2017), Algorithm 6.
    """
    if not isinstance(start, LowRank):
        raise check.InputError("start must be a LowRank, of the two factors")
    return drive(_bilinear(loss, start, *penalties, step), tol, max_iterations, monitor)


def _bilinear(
    loss: Loss, start: LowRank, on_U: Penalty | None, on_V: Penalty | None, step: float | None
) -> Iterator[Iterate]:
    U, V = (check.matrix("start", factor, real=True) for factor in (start.left, start.right))
    step = _step(step, np.r_[U, V])

    def evaluated(U: Array, V: Array) -> tuple[float, Array]:
        (value, gradient), imbalance = loss(LowRank(U, V)), U.T @ U - V.T @ V
        value += _BALANCE * squared_norm(imbalance) + _cost(on_U, U) + _cost(on_V, V)
        balancing = 4 * _BALANCE * imbalance
        return value, np.vstack([gradient @ V + U @ balancing, gradient.T @ U - V @ balancing])

    _, slope = evaluated(U, V)
    change = _Change(step, np.vstack([U, V]), slope)
    while True:
        U = _prox(on_U, U - step * slope[: len(U)], step)
        V = _prox(on_V, V - step * slope[len(U) :], step)
        value, slope = evaluated(U, V)
        yield Iterate(LowRank(U, V), value, change.to(np.vstack([U, V]), slope))


def factored_sensing(
    observed: Observed,
    rank: int,
    penalty: float = 0,
    *,
    start: LowRank | ArrayLike | None = None,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix X = UVᵀ by gradient descent on its factors, with an ℓ2,∞ penalty.

    It is ``bilinear_descent`` on the loss ‖y − A(X)‖² / (2g). The gain g is the share of entries
    observed, or for another map ‖A(Z)‖² / ‖Z‖² at a random matrix Z of low rank.

    Parameters
    ----------
    penalty : float, optional
        The weight, at least 0, of ‖U‖₂,∞ + ‖V‖₂,∞. That norm is the length of a factor's longest
        row.
    start : LowRank or array_like of shape (p, n), optional
        The first point, which is real. A ``LowRank`` with ``rank`` columns, such as the ``x`` of an
        earlier result of this solver, gives U and V as they are, and they should be about balanced.
        Any other matrix is cut to ``rank`` and split into balanced factors, and is refused if its
        rank is lower. The default is the balanced truncated SVD of A*(y)/g.

    Returns
    -------
    Result
        ``x`` is ``LowRank(U, V)``. The objective is the sum of the loss, ‖UᵀU − VᵀV‖²/16 and the
        penalty.

    References
    ----------
    Kadkhodaie (2017), Algorithm 7; with a penalty and observed entries, Algorithm 10.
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
        U, values, V = leading_svd(problem, start)
        if len(values) < rank:  # a column that is zero in both factors would stay so
            raise check.InputError(f"start must have rank {rank} or more, but has {len(values)}")
        start = LowRank(U * np.sqrt(values), V * np.sqrt(values))
    norm = RowMaxNorm(penalty) if check.number("penalty", penalty, 0) else None
    steps = _bilinear(loss, start, norm, norm, step)
    result = drive_on(problem.data, steps, tol, max_iterations, monitor)
    return result if penalty else confirmed(result, problem.data, tol)


def sparse_pca(
    covariance: ArrayLike,
    rank: int,
    penalty: float,
    *,
    start: ArrayLike | LowRank | None = None,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Find principal components that involve only a few of the variables.

    It seeks the minimum of ½‖covariance − UUᵀ‖² + penalty·‖U‖₂,₁ by ``psd_descent``. That norm is
    the sum of the lengths of U's rows, and it sets whole rows to zero.

    Parameters
    ----------
    covariance : array_like of shape (n, n)
        A real, symmetric and positive semidefinite matrix.
    rank : int
        The number of components, from 1 to n.
    penalty : float
        The weight of the norm, at least 0. A larger weight leaves fewer variables.
    start : array_like of shape (n, rank) or LowRank, optional
        The initial factor U; or ``LowRank(U, U)``, such as the ``x`` of an earlier result. The
        default is the factor of plain PCA.

    Returns
    -------
    Result
        ``x`` is ``LowRank(U, U)``, so U is ``x.left``. The objective is the one above.

    References
    ----------
    Kadkhodaie (2017), Algorithm 8.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import sparse_pca
    >>> covariance = np.outer([2, 0, 1], [2, 0, 1]) + 0.1
    >>> sparse_pca(covariance, 1, penalty=1).x.left.any(axis=1)
    array([ True, False,  True])
    """
    S = check.semidefinite("covariance", covariance)
    _labels.agree(_labels.variables("covariance", covariance), _labels.rows("start", start))
    rank, energy = check.count("rank", rank, 1, len(S)), squared_norm(S)

    def loss(X: LowRank) -> tuple[float, Any]:
        U = X.left
        return (energy + squared_norm(U.T @ U)) / 2 - float(np.vdot(U, S @ U)), Moved(X, -1, S)

    if start is None:
        values, vectors = np.linalg.eigh(S)
        start = (vectors * np.sqrt(values.clip(0)))[:, ::-1][:, :rank]
    elif (shape := _symmetric_factor(start).shape) != (len(S), rank):
        raise check.InputError(f"start must have shape {(len(S), rank)}, but has {shape}")
    norm = RowSumNorm(penalty) if check.number("penalty", penalty, 0) else None
    return psd_descent(
        loss, start, norm, step=step, tol=tol, max_iterations=max_iterations, monitor=monitor
    )


def _step(step: float | None, start: Array) -> float:
    if step is not None:
        return check.positive("step", step)
    return 1 / (_STEP_DIVISOR * float(np.linalg.norm(start, 2)) ** 2 or 1)


def _prox(penalty: Penalty | None, factor: Array, step: float) -> Array:
    return factor if penalty is None else penalty.prox(factor, step)


def _cost(penalty: Penalty | None, factor: Array) -> float:
    return 0 if penalty is None else penalty.value(factor)

"""Robust PCA at a given rank and number of outliers.

Parameters
----------
rank : int
    The largest rank that L may have, from 1 to the length of the shorter side.
k : int
    The number of outliers, which is the most non-zero entries that M may have, from 1 to p·n. If it
    is far too large, M takes in entries that belong to L.
power : int, optional
    The number of randomised power iterations that stand in for the SVD of a p × n array, at least
    1. That array is the gradient in ``robust_alps``, and data − M in ``godec``.
tol : float, optional
    Stops when the change of the pair (L, M), relative to its norm √(‖L‖² + ‖M‖²), is at most this.
screen : bool, optional
    Whether M starts with the entries that lie more than 30 usual distances from the median, for
    their row and column. The published methods start from M = 0, as ours do if there is no such
    entry. Their first L then fits a huge outlier, and never lets go of it. ``Measurements`` by
    another map than entry sampling cannot be screened.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.operators._dot_test import DOUBLE
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.projections._selection import largest
from repro.solvers._contrast import coarsened, contrast, magnified
from repro.solvers._driver import Iterate, Monitor, Result, drive, quotient, squared_norm
from repro.solvers.lowrank._problem import Measurements, as_measurements
from repro.solvers.lowrank._sketches import power_iteration, within
from repro.solvers.lowrank.robust._gross import Screened, screened


class LowRankPlusSparse(NamedTuple):
    """The two parts that robust PCA finds, whose sum fits the data.

    Attributes
    ----------
    low_rank : LowRank
        The part L of low rank.
    sparse : ndarray of shape (p, n)
        The outliers M, as a whole array that is mostly zero.
    """

    low_rank: LowRank
    sparse: Array


def robust_alps(
    data: Any,
    rank: int,
    k: int,
    *,
    momentum: float = 0.25,
    power: int = 2,
    seed: int = 0,
    screen: bool = True,
    tol: float = 1e-8,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[LowRankPlusSparse]:
    """Split a matrix into a low-rank part and k outliers by Matrix ALPS, under any linear map.

    It seeks the minimum of ½‖y − A(L + M)‖². Each part in turn widens its subspace or its support
    by the gradient, takes the exact step there, is cut back to its size, and is extrapolated.

    Parameters
    ----------
    data : array_like, sparse matrix or Measurements
        The whole real matrix; or some of its entries, as an array with NaN or a mask, or as those
        that a SciPy sparse matrix stores; or ``Measurements`` by any real map.
    momentum : float, optional
        The constant weight of the extrapolation, at least 0. We leave it out of the first
        iteration, where it would overshoot every entry.

    Returns
    -------
    Result
        ``x`` is a ``LowRankPlusSparse`` of L and M. The objective is ½‖y − A(L + M)‖² at the
        extrapolated parts.

    References
    ----------
    Kyrillidis (2014), Algorithm 15.

    Kyrillidis and Cevher, "Matrix ALPS: Accelerated low rank and sparse matrix reconstruction",
    2012.
    """
    fit = _SumMisfit(data)
    rank, k = _sizes(fit.shape, rank, k)
    sketch = _Sketch(rank, check.count("power", power), np.random.default_rng(seed))
    gross = fit.screen(k) if screen else None
    steps = _alps(fit, sketch, k, check.number("momentum", momentum, 0), gross)
    precision = DOUBLE if fit.A is None else fit.A.precision
    return _run(steps, gross, fit.y, precision, tol, max_iterations, monitor)


def _run(
    steps: Iterator[Iterate],
    gross: Screened | None,
    y: Array,
    precision: float,
    tol: float,
    max_iterations: int,
    monitor: Monitor | None,
) -> Result[LowRankPlusSparse]:
    factor = contrast(y)

    def restored() -> Iterator[Iterate]:
        for (L, M), value, change in steps:
            parts = LowRankPlusSparse(L, M if gross is None else M + gross.excess)
            yield Iterate(parts, value, magnified(change, factor))

    return drive(restored(), tol, max_iterations, monitor, precision=coarsened(precision, factor))


def _outliers(values: Array, k: int, places: Indices | slice, gross: Screened | None) -> Indices:
    """The k largest of the values at these places. Those that were cut short come first."""
    sizes = np.abs(values)
    if gross is not None:
        sizes[gross.excess.ravel()[places] != 0] = np.inf
    return largest(sizes, k)


def _alps(
    fit: _SumMisfit, sketch: _Sketch, k: int, momentum: float, gross: Screened | None
) -> Iterator[Iterate]:
    L = L_ahead = LowRank.zeros(fit.shape)
    M = M_ahead = np.zeros(math.prod(fit.shape)) if gross is None else gross.start.ravel()
    descent, support = fit.descent(L, M)[0], M != 0
    for weight in chain([0.0], repeat(momentum)):  # from zero, momentum would overshoot every entry
        basis = np.linalg.qr(np.c_[L.left, sketch(descent).left])[0]
        slope = LowRank(basis, descent.T @ basis)
        moved = L_ahead + quotient(squared_norm(slope.right), fit.gain(slope)) * slope
        old_L, L = L, within(np.linalg.qr(moved.left)[0], moved, sketch.rank)
        L_ahead = (1 + weight) * L - weight * old_L

        entries = fit.descent(L_ahead, M_ahead)[0].ravel()
        support[largest(np.abs(entries), k)] = True
        wide = np.flatnonzero(support)
        step = quotient(squared_norm(entries[wide]), fit.gain_on(wide, entries[wide]))
        values = M_ahead[wide] + step * entries[wide]
        old_M, M, kept = M, np.zeros(M.size), _outliers(values, k, wide, gross)
        M[wide[kept]], support[wide] = values[kept], False
        M_ahead, change = _extrapolated(M, old_M, weight)
        support[wide[kept]] = True

        descent, misfit = fit.descent(L_ahead, M_ahead)
        change = _change(L, old_L, change, squared_norm(values[kept]))
        yield Iterate(LowRankPlusSparse(L, M.reshape(fit.shape)), misfit / 2, change)


def godec(
    data: ArrayLike,
    rank: int,
    k: int,
    *,
    power: int = 2,
    seed: int = 0,
    screen: bool = True,
    tol: float = 1e-8,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[LowRankPlusSparse]:
    """Split a whole matrix into a low-rank part and k outliers, by alternating projections (GoDec).

    L is the randomised projection of data − M to the rank. M then keeps the k entries of data − L
    that are largest in magnitude.

    Returns
    -------
    Result
        ``x`` is a ``LowRankPlusSparse`` of L and M. The objective is ½‖data − L − M‖².

    References
    ----------
    Zhou and Tao, "GoDec: Randomized low-rank & sparse matrix decomposition in noisy case", 2011. It
    is a rival in Kyrillidis (2014), section 4.6.6.
    """
    Y = np.ascontiguousarray(check.matrix("data", data, real=True))
    rank, k = _sizes(Y.shape, rank, k)
    sketch = _Sketch(rank, check.count("power", power), np.random.default_rng(seed))

    if (gross := screened(Y, k) if screen else None) is not None:
        Y = gross.clipped

    def steps() -> Iterator[Iterate]:
        L, M = LowRank.zeros(Y.shape), np.zeros(Y.shape) if gross is None else gross.start
        while True:
            old_L, L = L, sketch(Y - M)
            rest = Y - L.to_dense()
            old_M, M, kept = M, np.zeros(Y.shape), _outliers(rest.ravel(), k, slice(None), gross)
            M.flat[kept] = values = rest.flat[kept]
            rest.flat[kept] = 0
            change = _change(L, old_L, squared_norm(M - old_M), squared_norm(values))
            yield Iterate(LowRankPlusSparse(L, M), squared_norm(rest) / 2, change)

    return _run(steps(), gross, Y, DOUBLE, tol, max_iterations, monitor)


class _Sketch(NamedTuple):
    rank: int
    power: int
    rng: np.random.Generator

    def __call__(self, W: Array) -> LowRank:
        return power_iteration(W, *self)


class _SumMisfit:
    """y − A(L + M), where A is the identity if the data is a whole matrix."""

    def __init__(self, data: Any) -> None:
        self.A = None
        if not (
            isinstance(data, Measurements) or sparse.issparse(data) or np.ma.isMaskedArray(data)
        ):
            self.y = np.ascontiguousarray(check.numeric("data", data, 2, real=True))
            self.shape = self.y.shape
            if np.isfinite(self.y).all():
                return
        measurements = as_measurements(data)
        self.A, self.y, self.shape = measurements.A, measurements.y, measurements.shape

    def screen(self, k: int) -> Screened | None:
        """Clips the huge entries of y, if it consists of entries."""
        if self.A is None:
            if (gross := screened(self.y, k)) is not None:
                self.y = gross.clipped
            return gross
        if not isinstance(self.A, EntrySampling):
            return None
        table = np.full(self.shape, np.nan)
        table[self.A.rows, self.A.columns] = self.y
        if (gross := screened(table, k)) is not None:
            self.y = self.A.forward(gross.clipped)
        return gross

    def descent(self, L: LowRank, M: Array) -> tuple[Array, float]:
        """A* of the residual, and the residual's square."""
        X = L.to_dense()
        if self.A is None:
            return X, _subtract_from(self.y.ravel(), X.ravel(), M)
        residual = self.y - self.A.forward(X.ravel() + M)
        return self.A.adjoint(residual).reshape(self.shape), squared_norm(residual)

    def gain(self, slope: LowRank) -> float:
        """‖A(slope)‖², for an orthonormal left factor."""
        return squared_norm(slope.right if self.A is None else self.A.measure(slope))

    def gain_on(self, places: Indices, values: Array) -> float:
        if self.A is None:
            return squared_norm(values)
        return squared_norm(self.A.forward(np.bincount(places, values, self.A.shape[1])))


def _sizes(shape: tuple[int, ...], rank: int, k: int) -> tuple[int, int]:
    return check.count("rank", rank, 1, min(shape)), check.count("k", k, 1, math.prod(shape))


def _change(L: LowRank, old_L: LowRank, sparse_change: float, sparse_size: float) -> float:
    change = (L - old_L).norm() ** 2 + sparse_change
    return math.sqrt(change / (L.norm() ** 2 + sparse_size or 1))


@compiled
def _subtract_from(y: Array, x: Array, M: Array) -> float:
    """x ← y − x − M. Returns its square."""
    total = 0.0
    for i in range(y.size):
        x[i] = y[i] - x[i] - M[i]
        total += x[i] ** 2
    return total


@compiled
def _extrapolated(M: Array, old: Array, momentum: float) -> tuple[Array, float]:
    ahead, change = np.empty_like(M), 0.0
    for i in range(M.size):
        ahead[i], change = M[i] + momentum * (M[i] - old[i]), change + (M[i] - old[i]) ** 2
    return ahead, change

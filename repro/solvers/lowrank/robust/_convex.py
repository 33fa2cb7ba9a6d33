"""Robust PCA as a convex problem, which needs neither the rank nor the number of outliers."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.operators._low_rank import LowRank
from repro.solvers._contrast import ROUNDING, coarsened, contrast, magnified
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers.lowrank.robust._gross import FAR, standard_scores
from repro.solvers.lowrank.robust._thresholding import LowRankPlusSparse

_GROWTH, _RESOLVED = 1.5, 1e-5  # of the Lagrangian's weight; and of σ₁, by a Gram matrix
_SETTLED = 1e-4  # the criterion at which the signs of M are trusted


def principal_component_pursuit(
    data: ArrayLike,
    weight: float | None = None,
    *,
    tol: float = 1e-7,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[LowRankPlusSparse]:
    """Split a matrix into a low-rank part and a sparse part, by convex optimisation.

    It minimises ‖L‖∗ + weight·‖M‖₁ subject to L + M = data, and needs neither the rank nor the
    number of outliers. The method is Lin, Chen and Ma's inexact augmented Lagrangian method. The
    weight of its quadratic term grows by half per iteration, but only while the primal residual is
    more than a tenth of the dual one.

    Parameters
    ----------
    weight : float, optional
        The positive weight of the ℓ1 norm. A larger weight makes M sparser. The default is
        1/√max(p, n).
    tol : float, optional
        Stops when the primal residual ‖data − L − M‖ / ‖data‖ and the dual residual, which is the
        change of M over the norm of the scaled multiplier, are both at most this.

    Returns
    -------
    Result
        ``x`` is a ``LowRankPlusSparse`` of L and M. The objective is ‖L‖∗ + weight·‖M‖₁.

    Notes
    -----
    Outliers may have any size. One that lies more than 1000 usual distances from the median, for
    its row and column, is first moved to that distance, and the rest is added to M. This leaves the
    optimum as it is, and keeps the outlier out of ‖data‖ in the stopping rule.

    References
    ----------
    Candès, Li, Ma and Wright, "Robust principal component analysis?", 2011.
    """
    Y = np.ascontiguousarray(check.matrix("data", data, real=True))
    weight = max(Y.shape) ** -0.5 if weight is None else check.positive("weight", weight)
    if (found := standard_scores(Y, FAR)) is None:
        steps, strictness = _pursuit(Y, weight), contrast(Y)
    else:
        centre, reach = found[0], FAR * found[1]
        steps = _clipped_pursuit(Y, weight, centre, reach, check.number("tol", tol, 0))
        strictness = contrast(Y.clip(centre - reach, centre + reach))
    return drive(steps, tol, max_iterations, monitor, precision=coarsened(DOUBLE, strictness))


def _clipped_pursuit(
    Y: Array, weight: float, centre: float, reach: Array, tol: float
) -> Iterator[Iterate]:
    """Only an outlier's sign bears on L. An entry that proves to be none is let out, by stages."""
    while True:
        clipped = Y.clip(centre - reach, centre + reach)
        excess = Y - clipped
        cost = weight * np.abs(excess).sum()
        for (L, M), value, criterion in _pursuit(clipped, weight):
            held = (excess == 0) | (np.sign(M) == np.sign(excess))
            again = criterion <= max(tol, _SETTLED) and not held.all()
            parts = LowRankPlusSparse(L, M + excess)
            yield Iterate(parts, value + cost, math.inf if again else criterion)
            if again:
                reach = np.where(held, reach, FAR * reach)
                break


def _pursuit(Y: Array, weight: float) -> Iterator[Iterate]:
    size, strictness = math.sqrt(squared_norm(Y)) or 1, contrast(Y)
    level, M, scaled = size / 1.25, np.zeros_like(Y), np.zeros_like(Y)  # the multiplier, by level
    while True:
        L, nuclear = _shrunk(Y - M + scaled, level)
        rest = Y - L.to_dense() + scaled
        new_scaled = rest.clip(-weight * level, weight * level)
        primal = math.sqrt(squared_norm(new_scaled - scaled)) / size
        old_M, M, scaled = M, rest - new_scaled, new_scaled
        change = math.sqrt(squared_norm(M - old_M))
        dual = change / (math.sqrt(squared_norm(scaled)) or 1)
        criterion = max(magnified(primal, strictness), dual if change > ROUNDING * size else 0)
        yield Iterate(LowRankPlusSparse(L, M), nuclear + weight * np.abs(M).sum(), criterion)
        if primal > dual / 10:
            level, scaled = level / _GROWTH, scaled / _GROWTH


def _shrunk(W: Array, threshold: float) -> tuple[LowRank, float]:
    """The singular values, less the threshold; and the sum of what is left."""
    if len(W) < W.shape[1]:
        L, nuclear = _shrunk(W.T, threshold)
        return L.T, nuclear
    squares, V = np.linalg.eigh(W.T @ W)
    values = np.sqrt(squares.clip(0))
    if threshold < _RESOLVED * values[-1]:
        _, values, Vt = np.linalg.svd(np.linalg.qr(W, mode="r"))
        V = Vt.T
    V, values = V[:, values > threshold], values[values > threshold]
    return LowRank(W @ V, V * (1 - threshold / values)), float((values - threshold).sum())

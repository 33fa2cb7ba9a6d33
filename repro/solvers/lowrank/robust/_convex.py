"""Robust PCA as a convex problem, which needs neither the rank nor the number of outliers."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers.lowrank.robust._thresholding import LowRankPlusSparse

_GROWTH, _RESOLVED = 1.5, 1e-5  # of the Lagrangian's weight; and of σ₁, by a Gram matrix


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

    References
    ----------
    Candès, Li, Ma and Wright, "Robust principal component analysis?", 2011.
    """
    Y = np.ascontiguousarray(check.matrix("data", data, real=True))
    weight = max(Y.shape) ** -0.5 if weight is None else check.positive("weight", weight)
    return drive(_pursuit(Y, weight), tol, max_iterations, monitor)


def _pursuit(Y: Array, weight: float) -> Iterator[Iterate]:
    size = math.sqrt(squared_norm(Y)) or 1
    level, M, scaled = size / 1.25, np.zeros_like(Y), np.zeros_like(Y)  # the multiplier, by level
    while True:
        L, nuclear = _shrunk(Y - M + scaled, level)
        rest = Y - L.to_dense() + scaled
        new_scaled = rest.clip(-weight * level, weight * level)
        primal = math.sqrt(squared_norm(new_scaled - scaled)) / size
        old_M, M, scaled = M, rest - new_scaled, new_scaled
        dual = math.sqrt(squared_norm(M - old_M) / (squared_norm(scaled) or 1))
        yield Iterate(
            LowRankPlusSparse(L, M), nuclear + weight * np.abs(M).sum(), max(primal, dual)
        )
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

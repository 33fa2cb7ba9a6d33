"""Robust PCA as a convex problem, which needs neither the rank nor the number of outliers."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.operators._low_rank import LowRank
from repro.solvers._contrast import ROUNDING, coarsened, contrast, magnified
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers.lowrank.robust._blocks import RESOLVED
from repro.solvers.lowrank.robust._gross import FAR, standard_scores
from repro.solvers.lowrank.robust._relaxed import relaxed_pursuit
from repro.solvers.lowrank.robust._thresholding import LowRankPlusSparse

Start = LowRankPlusSparse | LowRank | ArrayLike

_GROWTH = 1.5  # of the Lagrangian's weight
_SETTLED = 1e-4  # the criterion at which the signs of M are trusted


def principal_component_pursuit(
    data: ArrayLike,
    weight: float | None = None,
    *,
    start: Start | None = None,
    method: Literal["relaxed", "inexact_alm"] = "relaxed",
    tol: float = 1e-7,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[LowRankPlusSparse]:
    """Split a matrix into a low-rank part and a sparse part, by convex optimisation.

    It minimises ‖L‖∗ + weight·‖M‖₁ subject to L + M = data, and needs neither the rank nor the
    number of outliers. An iteration shrinks the singular values for L, and then the entries for M.

    Parameters
    ----------
    weight : float, optional
        The positive weight of the ℓ1 norm. A larger weight makes M sparser. The default is
        1/√max(p, n).
    start : LowRankPlusSparse, LowRank or array_like of shape (p, n), optional
        A guess of L, or the ``x`` of an earlier result. It saves the first iterations only, because
        the multiplier has to be found again. One more than 10‖data‖ from the data is ignored.
    method : {"relaxed", "inexact_alm"}, optional
        ``"relaxed"`` over-relaxes each step, and moves the weight of the Lagrangian's quadratic
        term both ways. It works in single precision until rounding nears the residuals.
        ``"inexact_alm"`` is Lin, Chen and Ma's slower method, and takes no ``start``. Its weight
        grows by half per iteration, but only while the primal residual is more than a tenth of the
        dual one.
    tol : float, optional
        Stops when the primal residual ‖data − L − M‖ / ‖data‖ and the dual residual, which is the
        relative distance between the subgradients at L and at M, are both at most this.

    Returns
    -------
    Result
        ``x`` is a ``LowRankPlusSparse`` of L and M. The objective is ‖L‖∗ + weight·‖M‖₁.

    Notes
    -----
    Outliers may have any size. One that lies more than 1000 usual distances from the median, for
    its row and column, is first moved to that distance, and the rest is added to M. This leaves the
    optimum as it is, and keeps the outlier out of ‖data‖ in the stopping rule.

    If one side is 40 or more times the other, the first four iterations of ``"relaxed"`` estimate
    the singular values from a part of the matrix, and record an infinite criterion.

    References
    ----------
    Candès, Li, Ma and Wright, "Robust principal component analysis?", 2011.

    Lin, Chen and Ma (2010), and Eckstein and Bertsekas (1992) for the relaxation.
    """
    Y = check.matrix("data", data, real=True)
    weight = max(Y.shape) ** -0.5 if weight is None else check.positive("weight", weight)
    if check.choice("method", method, ("relaxed", "inexact_alm")) == "relaxed":
        first = None if start is None else _checked_start(start, data, Y.shape)
        pursuit = partial(relaxed_pursuit, start=first)
    elif start is None:
        Y, pursuit = np.ascontiguousarray(Y), partial(_inexact_alm)
    else:
        raise check.InputError('start needs method="relaxed"')
    if (found := standard_scores(Y, FAR)) is None:
        strictness = contrast(Y.ravel("K"))
        steps = pursuit(Y, weight, strictness)
    else:
        centre, reach = found[0], FAR * found[1]
        steps = _clipped_pursuit(pursuit, Y, weight, centre, reach, check.number("tol", tol, 0))
        strictness = contrast(Y.clip(centre - reach, centre + reach))
    watch = None if monitor is None else lambda parts: monitor(parts())
    result = drive(steps, tol, max_iterations, watch, precision=coarsened(DOUBLE, strictness))
    return replace(result, x=result.x())


def _checked_start(start: Start, data: ArrayLike, shape: tuple[int, ...]) -> Array:
    if isinstance(start, LowRankPlusSparse):
        start = start.low_rank
    if not isinstance(start, LowRank):
        _labels.agree_throughout("data", data, "start", start)
    L = check.matrix("start", start.to_dense() if isinstance(start, LowRank) else start, real=True)
    if L.shape != shape:
        raise check.InputError(f"start must have shape {shape}, but has {L.shape}")
    return L


def _clipped_pursuit(
    pursuit: Callable[[Array, float, float], Iterator[Iterate]],
    Y: Array,
    weight: float,
    centre: float,
    reach: Array,
    tol: float,
) -> Iterator[Iterate]:
    """Only an outlier's sign bears on L. An entry that proves to be none is let out, by stages."""
    while True:
        clipped = Y.clip(centre - reach, centre + reach)
        excess = Y - clipped
        cost = weight * np.abs(excess).sum()
        for parts, value, criterion in pursuit(clipped, weight, contrast(clipped)):
            again = False
            if criterion <= max(tol, _SETTLED):
                held = (excess == 0) | (np.sign(parts().sparse) == np.sign(excess))
                again = not held.all()
            restored = partial(_restored, parts, excess)
            yield Iterate(restored, value + cost, math.inf if again else criterion)
            if again:
                reach = np.where(held, reach, FAR * reach)
                break


def _restored(parts: Callable[[], LowRankPlusSparse], excess: Array) -> LowRankPlusSparse:
    L, M = parts()
    return LowRankPlusSparse(L, M + excess)


def _inexact_alm(Y: Array, weight: float, strictness: float) -> Iterator[Iterate]:
    size = math.sqrt(squared_norm(Y)) or 1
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
        parts = partial(LowRankPlusSparse, L, M)
        yield Iterate(parts, nuclear + weight * np.abs(M).sum(), criterion)
        if primal > dual / 10:
            level, scaled = level / _GROWTH, scaled / _GROWTH


def _shrunk(W: Array, threshold: float) -> tuple[LowRank, float]:
    """The singular values, less the threshold; and the sum of what is left."""
    if len(W) < W.shape[1]:
        L, nuclear = _shrunk(W.T, threshold)
        return L.T, nuclear
    squares, V = np.linalg.eigh(W.T @ W)
    values = np.sqrt(squares.clip(0))
    if threshold < RESOLVED * values[-1]:
        _, values, Vt = np.linalg.svd(np.linalg.qr(W, mode="r"))
        V = Vt.T
    V, values = V[:, values > threshold], values[values > threshold]
    return LowRank(W @ V, V * (1 - threshold / values)), float((values - threshold).sum())

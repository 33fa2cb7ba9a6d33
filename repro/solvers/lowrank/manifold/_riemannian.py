"""Descent on the manifold of matrices of rank r (Wei 2014, Algorithms 22 and 23).

Parameters
----------
observed : sparse matrix, array_like or Measurements
    The data y = A(X). Of a SciPy sparse matrix, the stored entries are observed, zeros included. Of
    an array, a data frame or a masked array, those that are neither NaN nor masked are.
    ``Measurements`` gives any other linear map. X must be real.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit
from repro.solvers._driver import Monitor, Result, quotient, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._starts import spectral_start
from repro.solvers.lowrank._stopping import drive_at_rank, judged
from repro.solvers.lowrank._subspaces import outside, rounding
from repro.solvers.lowrank._svd import orthonormal

Beta = Literal["pr+", "pr", "fr", "orthogonal"]

_ARMIJO, _HALVINGS = 1e-4, 40


def riemannian_gradient(
    observed: Observed,
    rank: int,
    *,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by steepest descent on the manifold of matrices of rank r.

    Each iteration takes the exact step in the tangent space, and returns to the nearest matrix of
    rank r, which needs the SVD of a 2r × 2r matrix only. For m observed entries it costs 10mr
    flops. The start is the truncated SVD of A*(y). Unlike Wei's algorithm, ours halves a step that
    fails Armijo's test.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 22.
    """
    problem = RankProblem(observed, rank)
    points = _descend(problem, None, None)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def riemannian_cg(
    observed: Observed,
    rank: int,
    *,
    beta: Beta = "pr+",
    restart: float | None = 0.1,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by conjugate gradients on the manifold of matrices of rank r.

    This is LRGeomCG: ``riemannian_gradient`` along conjugate directions, at the same cost per
    iteration.

    Parameters
    ----------
    beta : {"pr+", "pr", "fr", "orthogonal"}, optional
        The weight of the last direction: Polak and Ribière's, kept at least 0 or as it is; Fletcher
        and Reeves's; or the one that makes the images under A of successive directions orthogonal,
        for which we correct the formula in Wei's section 5.4.1.
    restart : float or None, optional
        The last direction is dropped when successive gradients have |⟨g, g′⟩| ≥ restart·‖g‖². It is
        positive, or ``None`` to leave this test out, as Wei's algorithm does.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    The defaults are those of Vandereycken's code. A step that fails Armijo's test is halved, where
    that code interpolates and Wei's algorithm has no test. The start is that of Wei's algorithm,
    the truncated SVD of A*(y); he does not say which start his runs used. From it, the method can
    fail on a coherent matrix such as a photograph.

    References
    ----------
    Wei (2014), Algorithm 23.

    Vandereycken, "Low rank matrix completion by Riemannian optimization", 2013.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import riemannian_cg
    >>> riemannian_cg([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    rule = check.choice("beta", beta, get_args(Beta))
    overlap = None if restart is None else check.positive("restart", restart)
    problem = RankProblem(observed, rank)
    points = _descend(problem, rule, overlap)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


class _BasePoint(RankPoint):
    """The point U·diag(values)·Vᵀ, as the base point of a tangent space."""

    def __init__(self, problem: RankProblem, U: Array, values: Array, V: Array) -> None:
        super().__init__(problem, LowRank(U, V * values))
        self.U, self.values, self.V = U, values, V

    def tangent(self, Z: Implicit) -> _Tangent:
        """Z's projection, Wei's (5.17)."""
        return _Tangent(self, Z.T @ self.U, outside(self.U, Z @ self.V))


@dataclass(frozen=True, eq=False)
class _Tangent:
    """U·rightᵀ + left·Vᵀ, where left is orthogonal to U."""

    base: _BasePoint
    right: Array
    left: Array

    @cached_property
    def matrix(self) -> LowRank:
        return LowRank(self.base.U, self.right) + LowRank(self.left, self.base.V)

    @cached_property
    def image(self) -> Array:
        return self.base.problem.A.measure(self.matrix)

    def dot(self, other: _Tangent) -> float:
        return inner(self.right, other.right) + inner(self.left, other.left)

    def plus(self, weight: float, other: _Tangent) -> _Tangent:
        right, left = self.right + weight * other.right, self.left + weight * other.left
        return _Tangent(self.base, right, left)

    def retracted(self, step: float) -> _BasePoint:
        """The matrix of rank r that is nearest to the base point plus this multiple."""
        base, r = self.base, len(self.base.values)
        P = orthonormal(self.left, base.U)
        Q = np.hstack([base.V, orthonormal(self.right, base.V)])
        core = np.zeros((r + P.shape[1], Q.shape[1]))
        core[:r], core[r:, :r] = step * (self.right.T @ Q), step * (P.T @ self.left)
        core[:r, :r] += np.diag(base.values)
        F, values, Gt = np.linalg.svd(core, full_matrices=False)
        return _BasePoint(
            base.problem, base.U @ F[:r, :r] + P @ F[r:, :r], values[:r], Q @ Gt[:r].T
        )


def _descend(problem: RankProblem, rule: str | None, restart: float | None) -> Iterator[RankPoint]:
    point = _BasePoint(problem, *spectral_start(problem).svd())
    direction = slope = point.tangent(point.descent)
    while True:
        yield (point := _line_search(slope, direction))
        old_slope, slope = slope, point.tangent(point.descent)
        direction = _conjugate(rule, restart, slope, old_slope, direction) if rule else slope


def _conjugate(
    rule: str, restart: float | None, slope: _Tangent, old_slope: _Tangent, old_direction: _Tangent
) -> _Tangent:
    steepness, overlap = slope.dot(slope), slope.dot(slope.base.tangent(old_slope.matrix))
    if restart is not None and abs(overlap) >= restart * steepness:
        return slope
    carried = slope.base.tangent(old_direction.matrix)
    if rule == "orthogonal":
        beta = -quotient(inner(slope.image, carried.image), squared_norm(carried.image))
    else:
        beta = quotient(steepness - (0 if rule == "fr" else overlap), old_slope.dot(old_slope))
    direction = slope.plus(max(beta, 0) if rule == "pr+" else beta, carried)
    return direction if slope.dot(direction) > 0 else slope


def _line_search(slope: _Tangent, direction: _Tangent) -> _BasePoint:
    """The step that is exact in the tangent space, halved if the manifold curves too much."""
    misfit, rate = squared_norm(slope.base.residual), slope.dot(direction)
    ceiling = misfit + rounding(misfit, slope.base.problem.energy)
    step = quotient(rate, squared_norm(direction.image))
    for _ in range(_HALVINGS):
        point = direction.retracted(step)
        if squared_norm(point.residual) <= ceiling - 2 * _ARMIJO * step * rate:
            break
        step /= 2
    return point

"""The one loop of Matrix ALPS and ADMiRA, and the moves that it can make in a subspace."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit, MatrixMap
from repro.solvers._driver import quotient, squared_norm
from repro.solvers.lowrank._least_squares import least_squares
from repro.solvers.lowrank._problem import Measurements, RankPoint, RankProblem
from repro.solvers.lowrank._sketches import (
    within,
)
from repro.solvers.lowrank.thresholding import _spans as spans
from repro.solvers.lowrank.thresholding._spans import Subspace, Union

Move = Callable[[RankPoint, Subspace], RankPoint]
Truncation = Callable[[Any, int], LowRank]
Weight = Callable[[Any, Any], float]  # τ, from a point and the one before

_FIT_GAIN, _FIT_STEPS = 1e-6, 500


@dataclass(frozen=True)
class MatrixPursuit:
    kind: type[Subspace]
    move: Move
    debias: bool
    explore: Truncation  # of the gradient
    truncate: Truncation  # of a factored matrix
    weight: Weight | None = None
    union: Union = spans.extended

    def points(self, problem: RankProblem) -> Iterator[RankPoint]:
        if problem.shape[0] <= problem.shape[1]:
            return self._wide(problem)
        turned = RankProblem(Measurements(_Transposed(problem.A), problem.y), problem.rank)
        return (RankPoint(problem, point.X.T, point.residual) for point in self._wide(turned))

    def _wide(self, problem: RankProblem) -> Iterator[RankPoint]:
        rank, span = problem.rank, self.kind.of
        widen = spans.side_by_side if self.union is spans.side_by_side else spans.extended
        ahead = point = problem.origin()
        active = span(point.X)
        while True:
            previous = point
            active = active.joined(span(self.explore(active.outside(ahead.descent), rank)), widen)
            point = RankPoint(problem, self.truncate(self.move(ahead, active).X, rank))
            if self.debias:
                point = _debiased(point, span(point.X))
            yield point
            ahead, active = point, span(point.X)
            if self.weight:
                ahead = _beyond(point, previous, self.weight(point, previous))
                active = active.joined(span(previous.X), self.union)


def descend(point: RankPoint, subspace: Subspace, step: float | None = None) -> RankPoint:
    """Along the projected gradient, by default by the step (4.12)."""
    problem, direction = point.problem, subspace.matrix(subspace.coordinates(point.descent))
    if step is not None:
        return RankPoint(problem, _sum(point.X, step * direction))
    image, L, R = problem.A.measure(direction), direction.left, direction.right
    step = quotient(float(np.vdot(L.T @ L, R.T @ R)), squared_norm(image))
    return RankPoint(problem, _sum(point.X, step * direction), point.residual - step * image)


def _debiased(point: RankPoint, subspace: Subspace) -> RankPoint:
    moved, rank = descend(point, subspace), point.problem.rank
    return moved if moved.X.rank <= rank else RankPoint(point.problem, truncated(moved.X, rank))


def fit(point: RankPoint, subspace: Subspace) -> RankPoint:
    """Least squares on the subspace, by conjugate gradients from this point."""
    shift, residual = least_squares(
        point, subspace.matrix, subspace.coordinates, gain=_FIT_GAIN, max_steps=_FIT_STEPS
    )
    return RankPoint(point.problem, point.X + subspace.matrix(shift), residual)


def _beyond(point: RankPoint, previous: RankPoint, weight: float) -> RankPoint:
    X = (1 + weight) * point.X - weight * previous.X
    return RankPoint(
        point.problem, X, point.residual + weight * (point.residual - previous.residual)
    )


def _sum(X: LowRank, Y: LowRank) -> LowRank:
    """X + Y, no wider than Y if its left factor begins with X's."""
    if not np.array_equal(X.left, Y.left[:, : X.rank]):
        return X + Y
    right = Y.right.copy()
    right[:, : X.rank] += X.right
    return LowRank(Y.left, right)


def truncated(X: LowRank, rank: int) -> LowRank:
    return within(np.linalg.qr(X.left)[0], X, rank)


class _Transposed(MatrixMap):
    """X ↦ A(Xᵀ)."""

    def __init__(self, A: MatrixMap) -> None:
        super().__init__(A.shape[0], A.matrix_shape[::-1])
        self.A = A

    def forward(self, x: Array) -> Array:
        return self.A.forward(x.reshape(self.matrix_shape).T.ravel())

    def adjoint(self, y: Array) -> Array:
        return np.asarray(self.spread(y)).ravel()

    def measure(self, X: LowRank) -> Array:
        return self.A.measure(X.T)

    def spread(self, y: Array) -> Implicit:
        return self.A.spread(y).T

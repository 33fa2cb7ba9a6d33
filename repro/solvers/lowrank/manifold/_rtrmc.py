"""Riemannian trust regions for completion, on the Grassmannian of the column spaces."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Literal

import numpy as np

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro._threads import in_parts
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result, drive, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._stopping import judged
from repro.solvers.lowrank._subspaces import by_columns, outside, rounding, thin_qr
from repro.solvers.lowrank.manifold._columns import factor_all, solve_all

_WIDEST, _NARROWEST = 0.5, 1e-15  # radii
_INNER_STEPS = 40
_LEAST_REGULARIZATION = 1e-7  # its square must outweigh the rounding of a Gram matrix


def rtrmc(
    observed: Observed,
    rank: int,
    *,
    order: int = 2,
    regularization: float = 1e-6,
    start: Literal["spectral", "random"] = "spectral",
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result:
    """RTRMC (Boumal and Absil 2011): trust regions on f(U) = min over W of a fit of UWᵀ.

    The fit is ½‖P(y − UWᵀ)‖², plus ½λ² times the squares of the unseen entries, where λ is
    ``regularization``. ``order=2`` models f by its Hessian, and converges quadratically;
    ``order=1`` puts the identity in its place. An iteration is an accepted step. Each column
    keeps an r × r factor. A matrix that is taller than wide is read by rows. The first subspace
    is that of the entries' SVD, or is drawn from ``seed``, as in Kyrillidis's Figure 4.7.

    >>> rtrmc([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    if check.number("regularization", regularization, _LEAST_REGULARIZATION) >= 1:
        raise check.InputError(f"regularization must be below 1, but is {regularization}")
    rng = np.random.default_rng(check.count("seed", seed, 0))
    drawn = check.choice("start", start, ("spectral", "random")) == "random"
    order, weight = check.count("order", order, 1, 2), float(regularization) ** 2
    method = partial(_descend, order, weight, rng if drawn else None)
    points = by_columns(method, RankProblem(observed, rank))
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


class _Subspace(RankPoint):
    """f at U. The problem is the transposed one, so X = WUᵀ; ``weight`` is λ²."""

    def __init__(self, problem: RankProblem, weight: float, U: Array) -> None:
        A, r = problem.sampling, problem.rank
        self.U, self.weight, self.factors = U, weight, np.empty((problem.shape[0], r, r))
        basis = np.multiply(U.T, math.sqrt(1 - weight), order="C")
        loop = partial(factor_all, A.offsets, A.columns, basis, weight, self.factors)
        in_parts(loop, A.offsets, r * r // 2)
        self.W = self._solved(A.spread(problem.y) @ U)
        super().__init__(problem, LowRank(self.W, U))
        self.misfit, self.fitted = squared_norm(self.residual), problem.y - self.residual
        self.cost = (self.misfit + weight * (squared_norm(self.W) - squared_norm(self.fitted))) / 2

    @cached_property
    def excess(self) -> Array:
        """The fit's derivative in X at the entries seen, less the λ²X that it has everywhere."""
        return -self.residual - self.weight * self.fitted

    @cached_property
    def gradient(self) -> Array:
        return outside(self.U, self.problem.A.spread(self.excess).T @ self.W)

    def hessian(self, H: Array) -> Array:
        A, U, W, share = self.problem.A, self.U, self.W, 1 - self.weight
        R, moved = A.spread(self.excess), share * A.measure(LowRank(W, H))
        dW = -self._solved(R @ H + A.spread(moved) @ U)
        moved += A.measure(LowRank(share * dW, U))
        return outside(U, A.spread(moved).T @ W + R.T @ dW + self.weight * H @ (W.T @ W))

    def _solved(self, sides: Array) -> Array:
        solve_all(self.factors, sides)
        return sides


def _descend(
    order: int, weight: float, rng: np.random.Generator | None, problem: RankProblem
) -> Iterator[RankPoint]:
    if rng is None:
        first = problem.spectral().X.svd()[2]
    else:
        first = thin_qr(rng.standard_normal((problem.shape[1], problem.rank)))[0]
    point, radius = _Subspace(problem, weight, first), _WIDEST / 8
    unit = (problem.energy or 1) / problem.rank  # about the Hessian's mean eigenvalue
    while radius > _NARROWEST:
        hessian = point.hessian if order == 2 else partial(np.multiply, unit)
        step, promise, at_edge = _truncated_cg(point.gradient, hessian, radius, unit)
        trial = _Subspace(problem, weight, thin_qr(point.U + step)[0])
        slack = rounding(2 * abs(point.cost), problem.energy or 1)
        agreement = (point.cost - trial.cost + slack) / (promise + slack)
        if agreement > 0.1:
            yield (point := trial)
        if not agreement >= 0.25:
            radius /= 4
        elif agreement > 0.75 and at_edge:
            radius = min(2 * radius, _WIDEST)
    yield point


def _truncated_cg(
    gradient: Array, hessian: Callable[[Array], Array], radius: float, unit: float
) -> tuple[Array, float, bool]:
    """Steihaug and Toint's step, the fall that the model promises, and whether the edge cut it."""
    step, slope, direction = np.zeros_like(gradient), -gradient, -gradient
    steepness, promise = squared_norm(slope), 0.0
    enough = max(steepness * min(0.1**2, steepness / unit**2), rounding(0, unit**2))
    for _ in range(_INNER_STEPS):
        if not steepness > enough:
            break
        bend = hessian(direction)
        curvature, reach = inner(direction, bend), _to_edge(step, direction, radius)
        at_edge = curvature * reach <= steepness
        length = reach if at_edge else steepness / curvature
        step = step + length * direction
        promise += length * (steepness - length * curvature / 2)
        if at_edge:
            return step, promise, True
        slope = slope - length * bend
        previous, steepness = steepness, squared_norm(slope)
        direction = slope + steepness / previous * direction
    return step, promise, False


def _to_edge(step: Array, direction: Array, radius: float) -> float:
    along, size = inner(step, direction), squared_norm(direction)
    return (math.sqrt(along**2 + size * max(radius**2 - squared_norm(step), 0)) - along) / size

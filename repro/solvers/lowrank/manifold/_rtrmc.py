"""Riemannian trust regions for completion, on the Grassmannian of the column spaces."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro._threads import in_parts
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._starts import checked_start, shorter_side_basis
from repro.solvers.lowrank._stopping import drive_at_rank, judged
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
    start: Literal["spectral", "random"] | LowRank | ArrayLike = "spectral",
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a low-rank matrix by Riemannian trust regions on its column space (RTRMC).

    It descends on f(U), the minimum over W of ½‖y − A(UWᵀ)‖² plus ½λ² times the sum of the squares
    of the unobserved entries of UWᵀ. An iteration is an accepted step. Each column keeps an r × r
    Cholesky factor. A matrix that is taller than wide is read by rows.

    Parameters
    ----------
    order : {1, 2}, optional
        2 models f by its Hessian, and converges quadratically. 1 puts a multiple of the identity,
        ‖y‖²/rank, in its place. Kyrillidis (2014) does not say which he ran.
    regularization : float, optional
        The weight λ, at least 10⁻⁷ and below 1.
    start : {"spectral", "random"}, LowRank or array_like of shape (p, n), optional
        The first subspace: that of the truncated SVD of A*(y); a random one, which matches
        Kyrillidis's Figure 4.7; or that of a real matrix, such as the ``x`` of an earlier result. A
        matrix is cut to ``rank`` if it exceeds it, and a lower rank is filled up from the gradient.
        An array costs a full SVD.
    seed : int, optional
        Seeds ``start="random"``, and has no other effect.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The recorded objective is ½‖y − A(X)‖², without the
        term in λ. With ``stop="residual"``, the status is also ``"stalled"`` if the trust region
        shrinks to nothing.

    Notes
    -----
    The radii (first 1/16, at most 0.5), the 40 inner steps and the default λ are those of the
    authors' code of 2011, which has no preconditioner. All entries have equal confidence. Our inner
    iteration starts at zero, and not at random.

    References
    ----------
    Boumal and Absil, "RTRMC: A Riemannian trust-region method for low-rank matrix completion",
    2011. It is a rival in Kyrillidis (2014), section 4.6.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import rtrmc
    >>> rtrmc([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    regularization = check.number("regularization", regularization, _LEAST_REGULARIZATION)
    if regularization >= 1:
        raise check.InputError(f"regularization must be below 1, but is {regularization}")
    rng = np.random.default_rng(check.count("seed", seed, 0))
    order, weight = check.count("order", order, 1, 2), regularization**2
    problem = RankProblem(observed, rank)
    first = checked_start(problem, start, ("spectral", "random"))
    points = by_columns(partial(_descend, order, weight, first, rng), problem)
    iterates = judged(points, stop, slowest_rate, first)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


class _ReducedPoint(RankPoint):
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


def _first_basis(problem: RankProblem, start: str | RankPoint, rng: np.random.Generator) -> Array:
    if isinstance(start, RankPoint):
        return shorter_side_basis(start)
    if start == "spectral":
        return problem.spectral().X.svd()[2]
    return thin_qr(rng.standard_normal((problem.shape[1], problem.rank)))[0]


def _descend(
    order: int,
    weight: float,
    start: str | RankPoint,
    rng: np.random.Generator,
    problem: RankProblem,
) -> Iterator[RankPoint]:
    point, radius = _ReducedPoint(problem, weight, _first_basis(problem, start, rng)), _WIDEST / 8
    unit = (problem.energy or 1) / problem.rank  # about the Hessian's mean eigenvalue
    while radius > _NARROWEST:
        hessian = point.hessian if order == 2 else partial(np.multiply, unit)
        step, predicted, at_edge = _truncated_cg(point.gradient, hessian, radius, unit)
        trial = _ReducedPoint(problem, weight, thin_qr(point.U + step)[0])
        slack = rounding(2 * abs(point.cost), problem.energy or 1)
        agreement = (point.cost - trial.cost + slack) / (predicted + slack)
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
    """Steihaug and Toint's step, the model's predicted decrease, and whether the radius cut it."""
    step, slope, direction = np.zeros_like(gradient), -gradient, -gradient
    steepness, predicted = squared_norm(slope), 0.0
    enough = max(steepness * min(0.1**2, steepness / unit**2), rounding(0, unit**2))
    for _ in range(_INNER_STEPS):
        if not steepness > enough:
            break
        bend = hessian(direction)
        curvature, reach = inner(direction, bend), _to_edge(step, direction, radius)
        at_edge = curvature * reach <= steepness
        length = reach if at_edge else steepness / curvature
        step = step + length * direction
        predicted += length * (steepness - length * curvature / 2)
        if at_edge:
            return step, predicted, True
        slope = slope - length * bend
        previous, steepness = steepness, squared_norm(slope)
        direction = slope + steepness / previous * direction
    return step, predicted, False


def _to_edge(step: Array, direction: Array, radius: float) -> float:
    along, size = inner(step, direction), squared_norm(direction)
    return (math.sqrt(along**2 + size * max(radius**2 - squared_norm(step), 0)) - along) / size

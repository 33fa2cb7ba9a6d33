"""The Matrix ALPS family (Kyrillidis 2014, section 4.3), as compositions of one loop."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import Implicit, MatrixMap
from repro.solvers._driver import Monitor, Result, drive, quotient, squared_norm
from repro.solvers._momentum import exact_weight
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Measurements, Observed, RankPoint, RankProblem
from repro.solvers.lowrank._sketches import (
    column_sampling,
    power_iteration,
    truncated_lanczos,
    within,
)
from repro.solvers.lowrank._stopping import judged
from repro.solvers.lowrank._svd import project
from repro.solvers.lowrank.thresholding import _spans as spans
from repro.solvers.lowrank.thresholding._spans import Subspace, Union

Projection = Literal["one_sided", "two_sided"]
Move = Callable[[RankPoint, Subspace], RankPoint]
Truncation = Callable[[Any, int], LowRank]
Weight = Callable[[Any, Any], float]  # τ, from a point and the one before

_PROJECTIONS: dict[str, type[Subspace]] = {"one_sided": spans.OneSided, "two_sided": spans.TwoSided}
_UNIONS: dict[str, Union] = {"plain": spans.side_by_side, "svd": spans.by_svd, "qr": spans.by_qr}
# The gradient's spectrum is flat, so its vectors settle slowly, and their neighbours serve as well.
_GAIN = 1e-2
_FIT_GAIN, _FIT_STEPS = 1e-6, 500


def matrix_alps1(
    observed: Observed,
    rank: int,
    *,
    step: float | None = None,
    debias: bool = True,
    projection: Projection = "one_sided",
    power: int | None = None,
    epsilon: float = 0,
    lanczos: bool = False,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Matrix ALPS I (Kyrillidis 2014, Algorithm 8): ``matrix_alps2`` without its memory."""
    svds = _svds(power, epsilon, lanczos, seed)
    method = _Pursuit(_kind(projection), _descent(step), debias, *svds)
    points = method.points(RankProblem(observed, rank))
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


def matrix_alps2(
    observed: Observed,
    rank: int,
    *,
    step: float | None = None,
    debias: bool = True,
    projection: Projection = "one_sided",
    momentum: Literal["exact"] | float = "exact",
    union: Literal["plain", "svd", "qr"] = "plain",
    power: int | None = None,
    epsilon: float = 0,
    lanczos: bool = False,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Matrix ALPS II (Kyrillidis 2014, Algorithms 10 and 11), by default as in his tables.

    An iteration extrapolates, widens the subspace by the gradient's best directions outside it,
    descends there, truncates to the rank, and de-biases by one more step in what remains.

    - ``step`` is a constant, as for ``svp``, in place of the adaptive (4.12).
    - ``projection`` is onto the singular vectors of the shorter side, or of both as in (4.8).
    - ``momentum`` is the exact line search (4.19), or a constant.
    - ``union`` joins the last two subspaces as they are, or orthogonalises them by SVD or QR.
      Two-sided projections need that to be exact, and can diverge without it.
    - ``power`` replaces each SVD by that many randomised power iterations: the tables' "with QR"
      is 2. A positive ``epsilon`` replaces it by column sampling.
    - ``lanczos`` cuts the gradient's SVD short, as the authors' package does. The printed
      iteration counts need it. ``seed`` seeds these three.

    >>> matrix_alps2([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    method = _Pursuit(
        _kind(projection),
        _descent(step),
        debias,
        *_svds(power, epsilon, lanczos, seed),
        _weight(momentum),
        _UNIONS[check.choice("union", union, _UNIONS)],
    )
    points = method.points(RankProblem(observed, rank))
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


def admira(
    observed: Observed,
    rank: int,
    *,
    projection: Literal["atoms"] | Projection = "atoms",
    lanczos: bool = False,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """ADMiRA (Kyrillidis 2014, Algorithm 9): widen, fit by least squares, and truncate.

    As in Lee and Bresler (2010), the fit is over the 2·rank atoms uᵢvᵢᵀ. The projections of
    ``matrix_alps2`` fit over their far larger subspaces, in fewer and dearer iterations.
    ``lanczos`` and ``seed`` are as there.
    """
    kinds: dict[str, type[Subspace]] = {"atoms": spans.Atoms, **_PROJECTIONS}
    kind = kinds[check.choice("projection", projection, kinds)]
    method = _Pursuit(kind, _fit, False, *_svds(None, 0, lanczos, seed))
    points = method.points(RankProblem(observed, rank))
    return drive(judged(points, stop, slowest_rate), tol, max_iterations, monitor)


@dataclass(frozen=True)
class _Pursuit:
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


def _descend(point: RankPoint, subspace: Subspace, step: float | None = None) -> RankPoint:
    """Along the projected gradient, by default by the step (4.12)."""
    problem, direction = point.problem, subspace.matrix(subspace.coordinates(point.descent))
    if step is not None:
        return RankPoint(problem, _sum(point.X, step * direction))
    image, L, R = problem.A.measure(direction), direction.left, direction.right
    step = quotient(float(np.vdot(L.T @ L, R.T @ R)), squared_norm(image))
    return RankPoint(problem, _sum(point.X, step * direction), point.residual - step * image)


def _debiased(point: RankPoint, subspace: Subspace) -> RankPoint:
    moved, rank = _descend(point, subspace), point.problem.rank
    return moved if moved.X.rank <= rank else RankPoint(point.problem, _truncated(moved.X, rank))


def _fit(point: RankPoint, subspace: Subspace) -> RankPoint:
    """Least squares on the subspace, by conjugate gradients from this point."""
    A, residual = point.problem.A, point.residual
    direction = slope = subspace.coordinates(point.descent)
    shift, steepness = np.zeros_like(slope), float(np.vdot(slope, slope))
    enough = _FIT_GAIN**2 * steepness
    for _ in range(_FIT_STEPS):
        if not steepness > enough:
            break
        image = A.measure(subspace.matrix(direction))
        step = quotient(steepness, squared_norm(image))
        shift, residual = shift + step * direction, residual - step * image
        slope = subspace.coordinates(A.spread(residual))
        previous, steepness = steepness, float(np.vdot(slope, slope))
        direction = slope + steepness / previous * direction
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


def _truncated(X: LowRank, rank: int) -> LowRank:
    return within(np.linalg.qr(X.left)[0], X, rank)


def _kind(projection: str) -> type[Subspace]:
    return _PROJECTIONS[check.choice("projection", projection, _PROJECTIONS)]


def _descent(step: float | None) -> Move:
    return partial(_descend, step=None if step is None else check.positive("step", step))


def _weight(momentum: str | float) -> Weight:
    if isinstance(momentum, str):
        check.choice("momentum", momentum, ("exact",))
        return exact_weight
    weight = check.number("momentum", momentum)
    return lambda point, previous: weight


def _svds(
    power: int | None, epsilon: float, lanczos: bool, seed: int
) -> tuple[Truncation, Truncation]:
    rng = np.random.default_rng(check.count("seed", seed, 0))
    sampled = check.number("epsilon", epsilon, 0) > 0
    if sum([power is not None, sampled, bool(lanczos)]) > 1:
        raise check.InputError("give at most one of power, epsilon and lanczos")
    if lanczos:
        return partial(truncated_lanczos, rng=rng), _truncated
    if sampled:
        # The draws outnumber a factored matrix's rank, so they span it, and truncate it exactly.
        return partial(column_sampling, epsilon=epsilon, rng=rng), _truncated
    if power is None:
        return partial(project, gain=_GAIN), _truncated
    sketch = partial(power_iteration, power=check.count("power", power), rng=rng)
    return sketch, sketch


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

"""An interior-point method for ranking at the top. It is not in Kadkhodaie's thesis."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro._jit import compiled
from repro._threads import one_blas_thread
from repro.operators._design import Solve
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.ranking._point import Point, first_rows, working_size
from repro.solvers.ranking._problem import TopRanking, relative_gap
from repro.solvers.ranking._zero import marked

_TO_BOUNDARY, _LONG, _CORRECTORS = 0.99, 0.7, 2
_FAR, _REFINE, _ROUNDING = 1e-2, 1e-4, 1e-17  # of the complementarity, beside the objective
_PREMATURE = 1e-6  # and that below which it waits for the duality gap to follow
_WARM = 3e-2  # and its first value from a start
_BEATS_ZERO = 1 - 1e-6  # an objective that shows the optimum not to be w = 0
_THREADED, _THREADED_SPARSE = 200, 1000  # features; with fewer, BLAS's threads gain nothing


def rank_top(
    X: Any,
    labels: ArrayLike,
    ridge: float,
    *,
    start: ArrayLike | None = None,
    tol: float = 1e-8,
    max_iterations: int = 300,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Find the linear score that best ranks the positives above every negative.

    It minimises ridge/2·‖w‖² + meanᵢ [1 + maxⱼ w·xⱼ⁻ − w·xᵢ⁺]₊², where the xᵢ⁺ are the positive
    rows of X and the xⱼ⁻ are the negative ones. The method is an interior-point one, which usually
    takes 10 to 50 iterations. Neither the features' scales nor ties among the negatives slow it.
    An iteration forms and factors a matrix with a row per feature. With 3000 features or more, it
    uses conjugate gradients instead, which are slower. Once w beats zero, thousands of negatives
    give way to a working set of the highest, and the others are only scored, and join it if they
    rise. The objective and the duality gap are always those of the whole problem.

    Parameters
    ----------
    start : array_like of shape (features,), optional
        Weights to begin near, such as the ``x`` of an earlier result. They also choose the working
        set. They are ignored unless their objective is below that of w = 0. They bring no dual
        point, so even a start at the solution takes some iterations.
    tol : float, optional
        Stops when the duality gap is at most this times the objective. The status is "stalled" if
        the complementarity reaches the limit of rounding first.

    Returns
    -------
    Result
        ``x`` is w, an array of shape (features,), so the scores are ``X @ result.x``. The objective
        is the function above.

    Warns
    -----
    ZeroScoreWarning
        If the run converges with ``history["objective"][-1] >= 1 - tol``, the value of w = 0.

    Notes
    -----
    If the positives' mean lies in the convex hull of the negatives, the optimum is w = 0, of value
    1. ``x`` is then a tiny step of the central path to zero. It gives an order, but not one that
    the problem asks for. If the two classes have the same mean, it is exactly zero.

    References
    ----------
    Kadkhodaie (2017), equation (3.11), states the problem. The method is our own.

    Examples
    --------
    >>> from repro.solvers import rank_top
    >>> rank_top([[2.0], [3.0], [0.0], [1.0]], [1, 1, 0, 0], ridge=1).x.round(4)
    array([0.5])
    """
    problem = TopRanking(X, labels, ridge, distinct=True)
    if start is not None:
        names = _labels.columns("X", X)
        start = check.vector("start", start, problem.features, real=True, along=names)
    fewest = _THREADED_SPARSE if sparse.issparse(X) else _THREADED
    with one_blas_thread() if problem.Z.shape[1] < fewest else nullcontext():
        result = drive(_steps(problem, start), tol, max_iterations, monitor)
    return marked(result, problem, tol)


def _first_point(problem: TopRanking, start: Array | None) -> tuple[Point, float]:
    """And its objective."""
    if start is not None:
        margins = problem.Z.forward(v := problem.coordinates(start))
        if 0 < (value := problem.value(v, margins)) < _BEATS_ZERO:
            rows = first_rows(problem, margins)
            return Point.near(problem, v, margins, rows, _WARM * value), value
    return Point.centred(problem), 1.0


def _steps(problem: TopRanking, start: Array | None) -> Iterator[Iterate]:
    """All rows take part until w beats zero, as they define the path to zero, if it never does."""
    point, value = _first_point(problem, start)
    part, bound = problem.restricted(point.rows), 0.0
    margins, image = part.Z.forward(point.v), part.Z.adjoint(point.multipliers)
    while True:
        gap, unmet = point.complementarity, image - problem.ridges() * point.v
        is_premature = gap < _PREMATURE * value and bound < (1 - _FAR) * value
        point, step = _step(part, point, margins, image, gap < _REFINE * value, is_premature)
        v, multipliers, slacks, rows = point
        if part is problem and point.complementarity > _FAR * value:
            # The equations spare two products.
            margins = slacks + part.by_class(1.0, 0.0) - part.damping() * multipliers
            image = problem.ridges() * v + (1 - step) * unmet
        else:
            margins, image = problem.Z.forward(v), part.Z.adjoint(multipliers)
            bound = max(bound, _bound(part, multipliers, image))
        value = problem.value(v, margins)
        yield Iterate(problem.weights(v), value, relative_gap(value, bound))

        if part is not problem:
            point, margins = point.widened(problem, margins), margins[rows]
        elif value < _BEATS_ZERO and problem.m + working_size(problem) < len(rows):
            point = point.narrowed(problem, margins)
        if point.rows is not rows:
            part = problem.restricted(point.rows)
            margins, image = part.Z.forward(point.v), part.Z.adjoint(point.multipliers)
        elif gap < _ROUNDING * value:
            return


def _step(
    problem: TopRanking, point: Point, margins: Array, image: Array, refine: bool, recentre: bool
) -> tuple[Point, float]:
    """Towards Rv = Zᵀλ, s = Zv + damping·λ − targets and s·λ = 0, with s and λ at least zero.

    ``margins`` is Zv, and ``image`` is Zᵀλ. Returns the step's length too.
    """
    Z, ridges, shares = problem.Z, problem.ridges(), problem.shares()
    targets, damping = problem.by_class(1.0, 0.0), problem.damping()
    v, multipliers, slacks, rows = point

    def newton(solve: Solve, products: Array, passes: int) -> tuple[Array, Array, Array, float]:
        """The moves of v, λ and s after which s·λ has these values, and the longest step."""
        move = np.zeros_like(v)
        dual_move = weights * (products / multipliers + targets - margins - damping * multipliers)
        for _ in range(passes):  # a second one refines the first
            change = solve(image + Z.adjoint(dual_move) - ridges * (v + move))
            move, dual_move = move + change, dual_move - weights * Z.forward(change)
        return move, dual_move, *_slack_moves(dual_move, products, multipliers, slacks)

    weights = multipliers / (damping * multipliers + slacks)
    solve, gap = Z.normal_solver(weights, ridges), point.complementarity
    _, on_multipliers, on_slacks, longest = newton(solve, np.zeros_like(slacks), 1)
    step = min(longest, 1)
    reached = (multipliers + step * on_multipliers) @ (slacks + step * on_slacks)
    centre = gap * (reached / gap) ** 2 * shares
    passes = 2 if refine else 1
    products = centre - step * on_multipliers * on_slacks
    if recentre:
        # A huge feature value holds its weight near zero, and lets it go only step by step.
        products = (centre := gap * shares).copy()
    move, on_multipliers, on_slacks, longest = newton(solve, products, passes)
    for _ in range(_CORRECTORS):  # Gondzio's: recentre the pairs that would block a longer step
        if longest > _LONG:
            break
        step = min(2 * longest + 0.1, 1)
        ahead = (multipliers + step * on_multipliers) * (slacks + step * on_slacks)
        products += np.maximum(ahead.clip(centre / 10, 10 * centre) - ahead, -10 * centre) / step
        if (corrected := newton(solve, products, passes))[3] < 1.01 * longest:
            break
        move, on_multipliers, on_slacks, longest = corrected

    step = min(_TO_BOUNDARY * longest, 1)
    multipliers, slacks = multipliers + step * on_multipliers, slacks + step * on_slacks
    return Point(v + step * move, multipliers, slacks, rows), step


def _bound(problem: TopRanking, multipliers: Array, image: Array) -> float:
    """An inexact Newton step leaves the sums of λ on the two classes apart, so they are evened."""
    head, tail = np.split(multipliers, [problem.m])
    if math.isclose(head.sum(), tail.sum(), rel_tol=1e-13):
        return problem.bound(multipliers, image)
    evened = np.r_[head, tail * (head.sum() / tail.sum())]
    return problem.bound(evened, problem.Z.adjoint(evened))


@compiled
def _slack_moves(
    on_multipliers: Array, products: Array, multipliers: Array, slacks: Array
) -> tuple[Array, float]:
    """The move of s that goes with that of λ, and the step at which either reaches zero."""
    on_slacks, fall = np.empty_like(slacks), 0.0
    for i in range(slacks.size):
        rise = on_multipliers[i] / multipliers[i]
        on_slacks[i] = products[i] / multipliers[i] - slacks[i] * (1 + rise)
        fall = max(fall, -rise, -on_slacks[i] / slacks[i])
    return on_slacks, 1 / fall if fall else math.inf

"""Our recommended solver of sparse least squares, which is in none of the five documents."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._conditioning import dominant_direction, written_out_if_badly_scaled
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._matrices import Dense
from repro.operators._scaled import UnitColumns
from repro.operators._screened import screened
from repro.operators._wrap import wrapped
from repro.projections._models import SparsityModel
from repro.projections._selection import largest
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.regression._subproblem import on_gram
from repro.solvers.sparse._fits import least_squares, minimiser
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage
from repro.solvers.sparse._stages import admit_one, threshold, widen

_PROGRESS = 0.999  # a misfit must fall to this share of the best so far to count as a gain
_ROUGH_STEPS = 5  # of conjugate gradients, for a fit on a support that may yet change
_ROUGH_TOL = 1e-6  # of an iterative fit within the ball
_RANK_ONE = 1e-12  # the rest of a map is rounding if it is this share of its strongest direction
_LEVELLED_ITERATIONS = 100
_COHERENT, _SAMPLED_COLUMNS = 0.6, 3

# The schedule is tuned on Gaussian problems of 250 × 800.
_FIRST_RADIUS, _GROWTH, _TIGHTENING = 2.0, 1.15, 0.9
_STEPS_PER_RADIUS, _STEPS_WHEN_SLACK = 3, 10
_MOST_RADII = 30
_SPARE_ROWS = 0.75  # the share of them that new columns may use up
_ROUNDS, _IDLE_ROUNDS = 8, 3


def recover_sparse(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    tol: float = 1e-8,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution, by a method with nothing to tune.

    The problem is min ½‖y − Ax‖² with at most k non-zeros, or a support in a model. The columns are
    scaled to unit norm, so their units do not matter. Hard Thresholding Pursuit runs first, and
    settles an easy problem in a few passes over A. Subspace Pursuit takes over if a column still
    correlates with the residual more than it would with noise.

    A residual that remains is taken for noise if m ≥ 2k(1 + ln(n/k)) and the columns are far from
    parallel. Otherwise CLASH follows, in an ℓ1 ball that grows until it no longer binds. The ball
    is then tightened a little and grown again, for up to eight rounds, which removes wrong indices.
    These fits keep fewer columns than rows, so the method also serves when 2k > m. If a huge
    row or an offset outweighs the rest of a dense A, a search with that scaled down comes first.

    Parameters
    ----------
    tol : float, optional
        Stops when the relative residual, ‖y − Ax‖ / ‖y‖, is at most this. If it never is, as with
        noise, the search runs to its end, and "converged" means only that it has ended.

    Returns
    -------
    Result
        ``x`` is the best point found, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    Notes
    -----
    A real matrix of two million entries or more gets a 16-bit copy, which takes a quarter more
    memory. The copy only ranks columns; the fits and the residuals use A itself.

    References
    ----------
    The method is our own. It builds on ``htp`` and ``clash``.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import recover_sparse
    >>> rng = np.random.default_rng(0)
    >>> A = rng.standard_normal((30, 80)) * np.logspace(-3, 3, 80)
    >>> recover_sparse(A, 2 * A[:, 30] - A[:, 45], k=2).x[[30, 45]].round(9)
    array([ 2., -1.])
    """
    given = LeastSquares(wrapped(A, screened), y)
    unscaled = written_out_if_badly_scaled(given.A)
    unit = UnitColumns(unscaled)
    problem = SparseProblem(unit, given.y, k)
    in_units = None if monitor is None else lambda x: monitor(unit.scales * x)
    iterates = _best_so_far(problem, check.number("tol", tol, 0), unscaled)
    result = drive(iterates, tol, max_iterations, in_units)
    return replace(result, x=unit.scales * result.x)


def _best_so_far(
    problem: SparseProblem, tol: float, unscaled: LinearMap | None = None
) -> Iterator[Iterate]:
    best, exact = problem.origin(), least_squares(problem, tol)

    def keep_best(points: Iterator[SparsePoint]) -> Iterator[Iterate]:
        nonlocal best
        for point in points:
            best = min(best, point, key=_misfit)
            misfit = _misfit(best)
            yield Iterate(best.x, misfit / 2, math.sqrt(misfit / (problem.energy or 1)))

    rough = least_squares(problem, tol, _ROUGH_STEPS)
    yield from keep_best(_descent(best, exact if on_gram(problem, problem.model.k) else rough))
    if _hides_a_column(best):
        yield from keep_best(_exchanges(best, exact))
        if _has_dependent_columns(best):
            yield from keep_best(_one_by_one(problem, exact))
    if not _is_easy(best):
        if unscaled is not None and (level := _levelled(problem, unscaled)):
            x = drive(_best_so_far(level, tol), tol, _LEVELLED_ITERATIONS).x
            x = x * level.A.scales / problem.A.scales
            found = SparsePoint(problem, x, x != 0)
            yield from keep_best(iter([found, exact(found)]))
        yield from keep_best(_continuation(problem, exact))
    refitted = exact(best.widened(best.support))
    best = best if _misfit(best) < _PROGRESS * _misfit(refitted) else refitted
    yield Iterate(best.x, _misfit(best) / 2, 0)


def _descent(point: SparsePoint, fit: Stage) -> Iterator[SparsePoint]:
    """Hard Thresholding Pursuit with unit steps, while it gains."""
    correlation = point.correlation
    while True:
        previous, point = point, fit(point.thresholded(1.0, correlation))
        yield point
        if not _misfit(point) < _PROGRESS * _misfit(previous):
            return
        correlation = point.problem.A.rough_adjoint(point.residual)


def _hides_a_column(point: SparsePoint) -> bool:
    """Whether some column is closer to the residual than it would be to noise."""
    A = point.problem.A
    chance = 2 * math.log(A.shape[1]) / A.shape[0]  # the greatest squared cosine, for noise
    return np.abs(A.rough_adjoint(point.residual)).max() ** 2 > chance * _misfit(point)


def _exchanges(point: SparsePoint, fit: Stage) -> Iterator[SparsePoint]:
    """Subspace Pursuit while it gains. It leaves most of the wrong supports where HTP rests."""
    while True:
        previous, point = point, fit(threshold(fit(_widen_within_rows(point))))
        if not _misfit(point) < _PROGRESS * _misfit(previous):
            return
        yield point


def _has_dependent_columns(point: SparsePoint) -> bool:
    """As when both copies of a column were taken, so that one place in the support is wasted."""
    (columns,) = point.support.nonzero()
    entries = point.problem.A.restrict(columns).entries if columns.size else None
    if entries is None:
        return False
    gram = entries.conj().T @ entries
    gram = gram if isinstance(gram, np.ndarray) else gram.toarray()
    return bool(np.linalg.matrix_rank(gram, hermitian=True) < columns.size)


def _one_by_one(problem: SparseProblem, fit: Stage) -> Iterator[SparsePoint]:
    """The answer of OMP, which never takes a column that those it holds already span."""
    point = problem.origin()
    for _ in range(problem.model.k):
        point = fit(admit_one(point))
    yield fit(threshold(point))


def _levelled(problem: SparseProblem, A: LinearMap) -> SparseProblem | None:
    """The problem with a huge row or offset of the dense A scaled down, if it has one."""
    if not isinstance(A.entries, np.ndarray):
        return None
    if (dominant := dominant_direction(A)) is None or dominant[1] < _RANK_ONE:
        return None
    direction, share = dominant
    shrinkage = (1 - share / math.sqrt(A.shape[0])) * direction
    entries, y = (
        each - np.multiply.outer(shrinkage, direction.conj() @ each)
        for each in (A.entries, problem.y)
    )
    return SparseProblem(UnitColumns(Dense(entries)), y, problem.model)


def _is_easy(point: SparsePoint) -> bool:
    """Whether what is left of the residual is noise, which no further search would lessen.

    That needs as many rows as ℓ1 minimisation would, and columns far from parallel. Those of the
    largest entries stand for the rest.
    """
    A, k = point.problem.A, point.problem.model.k
    m, n = A.shape
    if m < 2 * k * (1 + math.log(n / k)):
        return False
    for column in np.argsort(-np.abs(point.x))[:_SAMPLED_COLUMNS]:
        alone = np.arange(n) == column
        cosines = np.abs(A.rough_adjoint(A.forward_on(alone, alone.astype(point.x.dtype))))
        if cosines[~alone].max(initial=0) > _COHERENT * cosines[column]:
            return False
    return True


def _continuation(problem: SparseProblem, exact: Stage) -> Iterator[SparsePoint]:
    """Rounds of CLASH in a growing ball, each closed by a free fit."""
    point, radius = problem.origin(), _FIRST_RADIUS * math.sqrt(problem.energy)
    fit = minimiser(problem, lambda part, start: part.in_ball(radius, start), _ROUGH_TOL)

    def clash(steps: int) -> Iterator[SparsePoint]:
        nonlocal point
        for _ in range(steps):
            previous, point = point, fit(threshold(fit(_widen_within_rows(point))))
            yield point
            if point.has_support(previous.support):
                return

    least, idle = math.inf, 0
    for _ in range(_ROUNDS):
        for _ in range(_MOST_RADII):
            yield from clash(_STEPS_PER_RADIUS)
            slack = np.abs(point.x).sum() < 0.999 * radius
            radius *= _GROWTH
            if slack:
                break
        yield from clash(_STEPS_WHEN_SLACK)
        point = exact(point.widened(point.support))
        yield point
        idle = 0 if _misfit(point) < _PROGRESS * least else idle + 1
        if idle == _IDLE_ROUNDS:
            return
        least, radius = min(least, _misfit(point)), _TIGHTENING * np.abs(point.x).sum()


def _widen_within_rows(point: SparsePoint) -> SparsePoint:
    """``widen``, but not to as many columns as rows: they would fit any y, and so tell nothing."""
    wide = widen(point)
    entering = np.flatnonzero(wide.support & ~point.support)
    spare = point.problem.A.shape[0] - np.count_nonzero(point.support)
    room = max(int(_SPARE_ROWS * spare), 1)
    if entering.size <= room:
        return wide
    chosen = np.zeros_like(point.support)
    chosen[entering[largest(np.abs(point.correlation[entering]), room)]] = True
    return point.widened(chosen)


def _misfit(point: SparsePoint) -> float:
    return squared_norm(point.residual)

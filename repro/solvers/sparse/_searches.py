"""The pursuits that ``recover_sparse`` is made of. Each yields the points that it reaches."""

import math
from collections.abc import Iterator

import numpy as np

from repro.projections._selection import largest
from repro.solvers._driver import squared_norm
from repro.solvers.regression._subproblem import on_gram
from repro.solvers.sparse._fits import minimiser
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage
from repro.solvers.sparse._stages import admit_one, threshold, widen

PROGRESS = 0.999  # a misfit must fall to this share of the best so far to count as a gain
_ROUGH_TOL = 1e-6  # of an iterative fit within the ball

# The schedule is tuned on Gaussian problems of 250 × 800.
_FIRST_RADIUS, _GROWTH, _TIGHTENING = 2.0, 1.15, 0.9
_STEPS_PER_RADIUS, _STEPS_WHEN_SLACK = 3, 10
_MOST_RADII = 30
_SPARE_ROWS = 0.75  # the share of them that new columns may use up
_ROUNDS, _IDLE_ROUNDS = 8, 3

_PRICE = 4  # of the ℓ1 norm, tuned on noisy problems with correlated columns of several kinds


def descent(point: SparsePoint, fit: Stage) -> Iterator[SparsePoint]:
    """Hard Thresholding Pursuit with unit steps, while it gains."""
    while True:
        correlation = point.problem.A.rough_adjoint(point.residual)
        previous, point = point, fit(point.thresholded(1.0, correlation))
        yield min(previous, point, key=misfit)
        if not misfit(point) < PROGRESS * misfit(previous):
            return


def repairs(point: SparsePoint, fit: Stage) -> Iterator[SparsePoint]:
    """Subspace Pursuit and OMP, where there is a sign that the point needs them."""
    if not _hides_a_column(point):
        return
    while True:  # it leaves most of the wrong supports where Hard Thresholding Pursuit rests
        exchanged = fit(threshold(fit(_widen_within_rows(_roughly(point)))))
        if not misfit(exchanged) < PROGRESS * misfit(point):
            break
        yield (point := exchanged)
    if _has_dependent_columns(point):
        yield _one_by_one(point.problem, fit)


def _roughly(point: SparsePoint) -> SparsePoint:
    """The same point, with a correlation that is good enough to rank the columns."""
    problem, residual = point.problem, point.residual
    if not on_gram(problem, 2 * problem.model.k):  # an iterative fit would start from it
        return point
    rough = problem.A.rough_adjoint(residual)
    return SparsePoint(problem, point.x, point.support, residual=residual, correlation=rough)


def _hides_a_column(point: SparsePoint) -> bool:
    """Whether some column is closer to the residual than it would be to noise."""
    A = point.problem.A
    chance = 2 * math.log(A.shape[1]) / A.shape[0]  # the greatest squared cosine, for noise
    return np.abs(A.rough_adjoint(point.residual)).max() ** 2 > chance * misfit(point)


def _has_dependent_columns(point: SparsePoint) -> bool:
    """As when both copies of a column were taken, so that one place in the support is wasted."""
    (columns,) = point.support.nonzero()
    entries = point.problem.A.restrict(columns).entries if columns.size else None
    if entries is None:
        return False
    gram = entries.conj().T @ entries
    gram = gram if isinstance(gram, np.ndarray) else gram.toarray()
    return bool(np.linalg.matrix_rank(gram, hermitian=True) < columns.size)


def _one_by_one(problem: SparseProblem, fit: Stage) -> SparsePoint:
    """The answer of OMP, which never takes a column that those it holds already span."""
    point = problem.origin()
    for _ in range(problem.model.k):
        point = fit(admit_one(point))
    return fit(threshold(point))


def continuation(problem: SparseProblem, exact: Stage) -> Iterator[SparsePoint]:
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
        idle = 0 if misfit(point) < PROGRESS * least else idle + 1
        if idle == _IDLE_ROUNDS:
            return
        least, radius = min(least, misfit(point)), _TIGHTENING * np.abs(point.x).sum()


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


def chance_gain(point: SparsePoint) -> float:
    """If the residual is noise, the best of all columns seldom lowers the misfit by more."""
    (m, n), k = point.problem.A.shape, point.problem.model.k
    return (2 * math.log(n) + 4) * misfit(point) / (m - k)


def overfits(point: SparsePoint, rival: SparsePoint) -> bool:
    """Whether a point fits too little better than its rival to justify its larger ℓ1 norm.

    At a price of 1 this compares posterior densities, for Laplace entries and Gaussian noise of
    unknown sizes. That is too lenient to a point that a search has picked from many.
    """
    m, k = point.residual.size, point.problem.model.k
    size, rival_size = (float(np.abs(each.x).sum()) for each in (point, rival))
    if not 0 < rival_size < size:
        return False
    return misfit(point) > misfit(rival) * (rival_size / size) ** (2 * _PRICE * k / (m - k))


def misfit(point: SparsePoint) -> float:
    return squared_norm(point.residual)

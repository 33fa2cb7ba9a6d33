"""Our recommended solver of sparse least squares, which is in none of the five documents."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._threads import one_blas_thread
from repro.operators._conditioning import dominant_direction, written_out_if_badly_scaled
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._matrices import Dense
from repro.operators._scaled import UnitColumns
from repro.operators._screened import screened
from repro.operators._wrap import wrapped
from repro.projections._models import Sparse, SparsityModel
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers._objectives import LeastSquares
from repro.solvers.regression._subproblem import on_gram
from repro.solvers.sparse._cosines import Cosines, sampled_cosines
from repro.solvers.sparse._dense_fit import DenseFit
from repro.solvers.sparse._fits import least_squares
from repro.solvers.sparse._messages import estimates
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage
from repro.solvers.sparse._searches import (
    PROGRESS,
    chance_gain,
    continuation,
    descent,
    misfit,
    overfits,
    repairs,
)
from repro.solvers.sparse._start import first_point
from repro.solvers.sparse._swaps import Swaps, can_swap

_ROUGH_STEPS = 5  # of conjugate gradients, for a fit on a support that may yet change
_RANK_ONE = 1e-12  # the rest of a map is rounding if it is this share of its strongest direction
_LEVELLED_ITERATIONS = 100
_THREADED_ENTRIES = 500_000  # a second thread does not speed up a smaller matrix
_FEWEST_RELIABLE_ROWS = 200  # with fewer, chance often defeats the theory of random matrices
_MANY = 10  # non-zeros; for fewer, the answer is the best subset, as enumeration would define it
_CLEAR = 0.005  # a variance at which message passing has seen the non-zeros, as a share of theirs

# Rows, in multiples of k(1 + ln(n/k)): pursuits fail with fewer than the first, a wrong support
# cannot pass for a right one with more than the second, and ℓ1 minimisation needs the third.
_SCARCE, _ENOUGH, _AMPLE = 0.9, 1.2, 2.0

Points = Iterator[SparsePoint]


def recover_sparse(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    start: ArrayLike | None = None,
    tol: float = 1e-8,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution, by a method with nothing to tune.

    The problem is min ½‖y − Ax‖² with at most k non-zeros, or a support in a model. The columns are
    scaled to unit norm, so their units do not matter. Several methods run in turn, until the fit is
    exact or its residual looks like noise.

    1. Hard Thresholding Pursuit settles an easy problem in a few passes over A. Subspace Pursuit
       follows if a column correlates with the residual more than it would with noise.
    2. Among correlated real columns, and without a model, a tabu search over exchanges of one
       column takes the place of Subspace Pursuit.
    3. Vector approximate message passing learns the distribution of the non-zeros, and recovers
       far more of them than ℓ1 minimisation can. It comes first if the rows are very few.
    4. If a huge row or an offset outweighs the rest of a dense A, the search is repeated with that
       scaled down.
    5. CLASH runs in an ℓ1 ball that grows until it no longer binds. The ball is then tightened a
       little and grown again, for up to eight rounds, which removes wrong indices.

    With few rows for ten or more non-zeros, exchanges and message passing can fit the noise, as by
    large entries of opposite signs on similar columns. If their better fit does not justify their
    ℓ1 norm, the last iteration returns to the best point of the other methods.

    Parameters
    ----------
    start : array_like of shape (n,), optional
        A guess, such as the ``x`` of an earlier result, which is projected onto the model. The
        search begins there. Unless that leads to an exact fit or to a residual that looks like
        noise, the search from zero follows.
    tol : float, optional
        Stops when the relative residual, ‖y − Ax‖ / ‖y‖, is at most this. If it never is, as with
        noise, the search runs to its end, and "converged" means only that it has ended.

    Returns
    -------
    Result
        ``x`` is the point chosen, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    Notes
    -----
    A real matrix of half a million entries or more gets a 16-bit copy, which takes a quarter more
    memory. Message passing takes a single-precision copy and an m × m factor. The copies only
    choose columns; the fits and the residuals use A itself.

    References
    ----------
    The combination is our own. It builds on ``htp`` and ``clash``, on Rangan, Schniter and Fletcher
    (2019) and Vila and Schniter (2013) for message passing, and on Glover (1989) for tabu search.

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
    search = _Search(written_out_if_badly_scaled(given.A), given.y, k, check.number("tol", tol, 0))
    scales = search.unit.scales
    if start is not None:
        start = (
            first_point(SparseProblem(given.A, given.y, k), start, method_widens=True).x / scales
        )
    in_units = None if monitor is None else lambda x: monitor(scales * x)
    is_small = given.A.has_columns and math.prod(given.A.shape) < _THREADED_ENTRIES
    with one_blas_thread() if is_small else nullcontext():
        result = drive(search.iterates(start), tol, max_iterations, in_units)
    return replace(result, x=scales * result.x)


class _Search:
    """Runs the methods in turn, on unit columns, and keeps the best point that any has found."""

    def __init__(
        self,
        unscaled: LinearMap,
        y: Array,
        k: int | SparsityModel,
        tol: float,
        *,
        may_level: bool = True,
    ) -> None:
        self._may_level = may_level
        self.unscaled, self.unit, self.tol = unscaled, UnitColumns(unscaled), tol
        self.problem = problem = SparseProblem(self.unit, y, k)
        self.exact: Stage
        if unscaled.has_columns and isinstance(unscaled.entries, np.ndarray):
            x = problem.zeros()  # with no product in double precision, which an easy A never needs
            self.origin = SparsePoint(problem, x, x != 0, residual=problem.y)
            self.exact = DenseFit(problem, tol)
        else:
            self.origin, self.exact = problem.origin(), least_squares(problem, tol)
        is_direct = on_gram(problem, problem.model.k)
        self.rough = self.exact if is_direct else least_squares(problem, tol, _ROUGH_STEPS)
        self.best = self.origin  # which `iterates` keeps up to date for the methods that follow
        self._rows = y.size / _needed_rows(problem.model.k, problem.size)

    def iterates(self, start: Array | None = None) -> Iterator[Iterate]:
        for point in self._points(start):
            self.best = best = min(self.best, point, key=misfit)
            relative = math.sqrt(misfit(best) / (self.problem.energy or 1))
            yield Iterate(best.x, misfit(best) / 2, relative)
        best = self.best
        refitted = self.exact(best.widened(best.support))
        best = best if misfit(best) < PROGRESS * misfit(refitted) else refitted
        yield Iterate(best.x, misfit(best) / 2, 0)

    def _points(self, start: Array | None) -> Points:
        """Each method runs only if those before it have left a residual that may not be noise."""
        problem, rows = self.problem, self._rows
        if start is not None:
            yield from self._polished(start)
            if self._leaves_noise():
                return
        is_plain = type(problem.model) is Sparse and self.unscaled.entries is not None
        messages_first = is_plain and rows < _SCARCE
        if messages_first and (yield from self._by_messages()):
            return
        greedy = yield from self._least(self._pursuit(self.origin), self.origin)
        if (rows >= _AMPLE and not self._cosines.are_coherent) or self._leaves_noise():
            return
        if rows < _AMPLE and not messages_first and (yield from self._by_messages()):
            return
        if level := self._levelled():
            x = drive(level.iterates(), self.tol, _LEVELLED_ITERATIONS).x
            x = x * level.unit.scales / self.unit.scales
            yield (found := SparsePoint(problem, x, x != 0))
            yield self.exact(found)
        record, rival = self.best, greedy if self._swaps is None else self.origin
        rival = yield from self._least(continuation(problem, self.exact), rival)
        if self._swaps is not None and self.best is not record:
            yield from self._swaps.search(self.exact(self.best))
        if rows < _AMPLE and problem.model.k >= _MANY and overfits(self.best, rival):
            self.best = rival

    @staticmethod
    def _least(points: Points, least: SparsePoint) -> Generator[SparsePoint, None, SparsePoint]:
        """Passes the points on, and returns the one of least misfit."""
        for point in points:
            least = min(least, point, key=misfit)
            yield point
        return least

    def _by_messages(self) -> Generator[SparsePoint, None, bool]:
        """Returns whether message passing, where it is known to do best, has settled the matter."""
        problem, k = self.problem, self.problem.model.k
        is_reliable = type(problem.model) is Sparse and problem.y.size >= _FEWEST_RELIABLE_ROWS
        for x, noise in estimates(self.unscaled, self.unit, problem.y, k):
            yield from self._polished(x)
            has_succeeded = noise < _CLEAR or self._rows >= _ENOUGH
            if is_reliable and has_succeeded and self._is_like_noise():
                return True
        return False

    def _polished(self, x: Array) -> Points:
        support = self.problem.model.mask(x)
        yield (point := self.exact(SparsePoint(self.problem, np.where(support, x, 0), support)))
        yield from self._pursuit(point)

    def _pursuit(self, start: SparsePoint) -> Points:
        for point in descent(start, self.rough):
            yield point
        yield from repairs(point, self.exact) if self._swaps is None else self._swaps.search(point)

    @cached_property
    def _swaps(self) -> Swaps | None:
        """Among columns like random ones, exchanges would only fit more of the noise."""
        if can_swap(self.problem) and self._cosines.are_correlated:
            return Swaps(self.unscaled, self.unit.scales, self.exact)
        return None

    @cached_property
    def _cosines(self) -> Cosines:
        """The columns of the largest entries stand for the rest."""
        return sampled_cosines(self.unit, np.abs(self.best.x))

    def _leaves_noise(self) -> bool:
        """Whether the residual of the best point is noise, which no other method would explain.

        No column outside may gain more than one would by chance. Those inside that gain much more
        are taken as right, and the rows that they leave must be ample for finding the others.
        Among correlated columns no number of rows is known to be ample, so none may be in doubt.
        """
        point, (m, n), k = self.best, self.problem.A.shape, self.problem.model.k
        if self._rows < _ENOUGH:
            return False
        if self._swaps is not None:
            return self._swaps.settled is point
        if m < _FEWEST_RELIABLE_ROWS:
            return False
        losses = (1 - k / m) * np.abs(point.x) ** 2
        sure = min(int(np.count_nonzero(losses > 2 * chance_gain(point))), k - 1)
        return m - sure >= _AMPLE * _needed_rows(k - sure, n) and self._is_like_noise()

    def _is_like_noise(self) -> bool:
        """Whether the columns are like random ones, and none gains more than it would by chance."""
        point = self.best
        spare = 1 - self.problem.model.k / point.residual.size  # of such a column, outside the fit
        top = np.abs(self.unit.rough_adjoint(point.residual)).max()
        return top**2 < spare * chance_gain(point) and self._cosines.are_random

    def _levelled(self) -> _Search | None:
        """The search with a huge row or offset of a dense A scaled down, if it has one."""
        A = self.unscaled
        if not isinstance(A.entries, np.ndarray) or not self._may_level:
            return None
        if (dominant := dominant_direction(A)) is None or dominant[1] < _RANK_ONE:
            return None
        direction, share = dominant
        shrinkage = (1 - share / math.sqrt(A.shape[0])) * direction
        entries, y = (
            each - np.multiply.outer(shrinkage, direction.conj() @ each)
            for each in (A.entries, self.problem.y)
        )
        return _Search(Dense(entries), y, self.problem.model, self.tol, may_level=False)


def _needed_rows(k: int, n: int) -> float:
    """About the logarithm of the number of supports, by which the need for rows grows."""
    return k * (1 + math.log(n / k))

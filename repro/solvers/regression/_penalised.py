"""The Lasso with a penalty: rounds on a working set, each judged on the whole problem."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy import sparse

from repro._checks import Array, Indices
from repro.operators._conditioning import written_out
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import LinearMap
from repro.operators._projected import Projected
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._certificate import polished, refined_gap
from repro.solvers.proximal._forward_backward import SmoothPoint
from repro.solvers.proximal._regression import Penalised
from repro.solvers.regression._on_dense import DenseRestricted
from repro.solvers.regression._on_sparse import SparseRestricted
from repro.solvers.regression._problem import is_too_full
from repro.solvers.regression._restricted import Fit, Restricted
from repro.solvers.regression._spectral import spectral_rounds
from repro.solvers.regression._subproblem import INNER_TOL, Subproblem
from repro.solvers.regression._working_sets import entering_limit, working_sets

_ROUNDS_ON_PRODUCTS = 20  # after these, writing out a small operator costs less than going on
_NEARLY = 0.9  # of the penalty: a column with such a correlation may soon enter
SHARE_OF_TOL = 0.5  # the accuracy on the last working set
_SHARE_OF_EXCESS, _ROUGH = 0.3, 0.05  # and on one that is not the last
_TIGHTER = 4  # each further round is this much more accurate
_FEW = 25  # columns that enter, after which others seldom follow
_AT_REST = 1e-9
_INNER_ROUNDS = 50


class LassoSolver:
    """Solves for one penalty after another, each from the last ``fit``."""

    def __init__(self, misfit: LeastSquares, start: Array) -> None:
        self.misfit, self.restricted = misfit, _restricted(misfit)
        is_rough = isinstance(self.restricted, DenseRestricted) and self.restricted.has_rough_copy
        if is_rough:  # which is enough to choose the first columns, and to size the rounding
            misfit.correlation = misfit.A.rough_adjoint(misfit.y)
        self._zero = self.fit = Fit(misfit.zeros(), misfit.y, misfit.correlation, is_rough)
        if start.any():
            self.fit = self._at(start)

    def solve(
        self, penalty: float, tol: float, max_iterations: int, monitor: Monitor | None = None
    ) -> Result[Array]:
        problem = Penalised(self.misfit.A, self.misfit.y, penalty)
        problem.misfit = self.misfit  # which knows Aᴴy already
        return problem.drive(self._rounds(problem, penalty, tol), tol, max_iterations, monitor)

    def _at(self, x: Array) -> Fit:
        with np.errstate(over="ignore", invalid="ignore"):
            residual = self.misfit.residual(x)
            return Fit(x, residual, self.misfit.A.adjoint(residual))

    def _report(self, problem: Penalised, tol: float) -> Iterate:
        """A gap within ``tol`` never rests on rough correlations."""
        x, residual, correlation, is_rough = self.fit
        iterate = problem.report(SmoothPoint(x, squared_norm(residual) / 2, -correlation))
        if is_rough and iterate.criterion <= tol:
            self.fit = Fit(x, residual, self.misfit.A.adjoint(residual))
            return self._report(problem, tol)
        return iterate

    def _rounds(self, problem: Penalised, penalty: float, tol: float) -> Iterator[Iterate]:
        first = self._report(problem, tol)
        if first.criterion <= tol:
            yield first
        is_worse = not first.objective <= squared_norm(self.misfit.y) / 2
        if is_worse or is_too_full(self.misfit, self.fit.x):
            self.fit = self._zero
        if self.restricted is None and not self.misfit.A.has_columns:
            yield from self._on_products(penalty, tol)
        if self.restricted is not None:  # as an operator's is, once it is written out
            yield from self._on_real_columns(self.restricted, problem, penalty, tol)
        elif self.misfit.A.has_columns:
            yield from self._on_complex_columns(problem, penalty, tol)

    def _on_real_columns(
        self, part: Restricted, problem: Penalised, penalty: float, tol: float
    ) -> Iterator[Iterate]:
        """It ends once a solve to full precision leaves x at rest."""
        accuracy = SHARE_OF_TOL * tol
        while True:
            before, (columns, doubt) = self.fit, _working_set(part, self.fit, penalty)
            new = part.solve(columns, before, penalty, max(accuracy, doubt))
            old, self.fit = before.x[part.columns], part.fit(new, penalty)
            yield self._report(problem, tol)
            if doubt or before.is_rough:
                continue
            if (np.abs(new - old) > _AT_REST * np.abs(old)).any():
                accuracy /= _TIGHTER
            elif accuracy:
                accuracy = 0
            else:
                break
        if tol:
            x = polished(self.misfit, penalty, self.fit.x)
            if (gap := refined_gap(self.misfit, penalty, x)) <= tol:
                self.fit = self._at(x)
                yield self._report(problem, tol)._replace(criterion=gap)

    def _on_complex_columns(
        self, problem: Penalised, penalty: float, tol: float
    ) -> Iterator[Iterate]:
        def fitted(part: Subproblem, start: Array) -> Array:
            rounds = spectral_rounds(self.misfit.restrict(part.columns), penalty, start, INNER_TOL)
            return drive(rounds, INNER_TOL, _INNER_ROUNDS).x

        for x, residual, correlation, _ in working_sets(self.misfit, fitted, self.fit.x):
            self.fit = Fit(x, residual, correlation)
            yield self._report(problem, tol)

    def _on_products(self, penalty: float, tol: float) -> Iterator[Iterate]:
        """SpaRSA's rounds. If they fall short, a small operator is written out in their place."""

        def remembered(iterate: Iterate) -> Iterate:
            self.fit = self._at(iterate.x)
            return iterate

        rounds = map(remembered, spectral_rounds(self.misfit, penalty, self.fit.x, tol))
        yield from islice(rounds, _ROUNDS_ON_PRODUCTS)
        matrix = self.misfit.A
        if tol and self.misfit.precision == DOUBLE:
            matrix = _written_out(matrix)
        if matrix.has_columns:
            self.misfit = LeastSquares(matrix, self.misfit.y)
            self.restricted, self.fit = _restricted(self.misfit), self._zero
        else:
            yield from rounds


def _restricted(problem: LeastSquares) -> Restricted | None:
    """None for an operator, or for complex data."""
    A = problem.A
    if np.iscomplexobj(problem.y):
        return None
    if sparse.issparse(A.entries) and A.has_columns:
        return SparseRestricted(Projected(A, np.empty((A.shape[0], 0))), problem.y)
    if isinstance(A, Projected) and A.is_sparse:
        return SparseRestricted(A, problem.y)
    return DenseRestricted(A, problem.y) if A.has_columns else None


def _written_out(A: LinearMap) -> LinearMap:
    if isinstance(A, Projected):
        return Projected(written_out(A.whole), A.basis, A.scales)
    return written_out(A)


def _working_set(part: Restricted, fit: Fit, penalty: float) -> tuple[Indices, float]:
    """The support, and the strongest of the columns that would enter it or nearly so.

    With them comes the accuracy that is enough because another round must follow, or else zero.
    """
    held, strength = fit.x != 0, np.abs(fit.correlation) / penalty
    (candidates,) = ((strength > _NEARLY) & ~held).nonzero()
    size, entering = int(np.count_nonzero(held)), np.count_nonzero(strength[candidates] > 1)
    doubt = _ROUGH if entering > size / 10 + _FEW else 0.0
    limit = entering_limit(size, *part.A.shape)
    if isinstance(part, SparseRestricted):  # whose new columns cost no inner products
        limit *= 2
    if candidates.size > limit:
        order = np.argpartition(-strength[candidates], limit)
        doubt = max(doubt, _SHARE_OF_EXCESS * (strength[candidates[order[limit]]] - 1))
        candidates = candidates[order[:limit]]
    held[candidates] = True
    return held.nonzero()[0], doubt

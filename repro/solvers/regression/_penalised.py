"""The Lasso with a penalty: rounds on a working set, each judged on the whole problem."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from repro._checks import Array, Indices
from repro.operators._conditioning import written_out
from repro.operators._dot_test import DOUBLE
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._certificate import polished, refined_gap
from repro.solvers.proximal._forward_backward import SmoothPoint
from repro.solvers.proximal._regression import Penalised
from repro.solvers.regression._problem import is_too_full
from repro.solvers.regression._restricted import Restricted, restricted
from repro.solvers.regression._spectral import spectral_rounds
from repro.solvers.regression._working_sets import entering_limit, working_sets

_ROUNDS_ON_PRODUCTS = 20  # after these, writing out a small operator costs less than going on
NEARLY = 0.9  # of the penalty: a column with such a correlation may soon enter
SHARE_OF_TOL, _SHARE_OF_EXCESS = 0.5, 0.02  # the accuracy on a working set
_AT_REST = 1e-9


class Fit(NamedTuple):
    x: Array
    residual: Array
    correlation: Array


class LassoSolver:
    """Solves for one penalty after another, each from the last ``fit``."""

    def __init__(self, misfit: LeastSquares, start: Array) -> None:
        self.misfit, self.restricted = misfit, restricted(misfit)
        self._zero = self.fit = Fit(misfit.zeros(), misfit.y, misfit.correlation)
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

    def _report(self, problem: Penalised) -> Iterate:
        x, residual, correlation = self.fit
        return problem.report(SmoothPoint(x, squared_norm(residual) / 2, -correlation))

    def _rounds(self, problem: Penalised, penalty: float, tol: float) -> Iterator[Iterate]:
        first = self._report(problem)
        if first.criterion <= tol:
            yield first
        if not first.objective <= squared_norm(self.misfit.y) / 2:
            self.fit = self._zero
        if self.restricted is None and not self.misfit.A.has_columns:
            yield from self._on_products(penalty, tol)
            if not self.misfit.A.has_columns:
                return
        if is_too_full(self.misfit, self.fit.x):
            self.fit = self._zero
        if self.restricted is None:
            fits = working_sets(
                self.misfit, lambda part, x: part.with_penalty(penalty, x), self.fit.x
            )
            for x, residual, correlation, _ in fits:
                self.fit = Fit(x, residual, correlation)
                yield self._report(problem)
            return
        for fit in _fits(self.restricted, self.fit, penalty, tol):
            self.fit = fit
            yield self._report(problem)
        if tol:
            x = polished(self.misfit, penalty, self.fit.x)
            if (gap := refined_gap(self.misfit, penalty, x)) <= tol:
                self.fit = self._at(x)
                yield self._report(problem)._replace(criterion=gap)

    def _on_products(self, penalty: float, tol: float) -> Iterator[Iterate]:
        """SpaRSA's rounds. If they are many, a small operator is written out in their place."""
        rounds = spectral_rounds(self.misfit, penalty, self.fit.x, tol)
        for count, iterate in enumerate(rounds, start=1):
            self.fit = self._at(iterate.x)
            yield iterate
            if count == _ROUNDS_ON_PRODUCTS:
                break
        if tol and self.misfit.precision == DOUBLE:
            matrix = written_out(self.misfit.A)
            if matrix.has_columns:
                self.misfit = LeastSquares(matrix, self.misfit.y)
                self.restricted, self.fit = restricted(self.misfit), self._zero
                return
        for iterate in rounds:
            self.fit = self._at(iterate.x)
            yield iterate


def _fits(part: Restricted, fit: Fit, penalty: float, tol: float) -> Iterator[Fit]:
    """It ends once x is at rest, with no column left that could enter."""
    while True:
        columns, excess = _working_set(fit, penalty)
        accuracy = max(SHARE_OF_TOL * tol, _SHARE_OF_EXCESS * excess)
        x, residual = part.solve(columns, *fit, penalty, accuracy)
        before, fit = fit.x, Fit(x, residual, part.A.adjoint(residual))
        yield fit
        if not excess and np.allclose(x[columns], before[columns], _AT_REST, 0):
            return


def _working_set(fit: Fit, penalty: float) -> tuple[Indices, float]:
    """The support, and the strongest of the columns that would enter it or nearly so.

    With them comes the share of the penalty by which a column that is left out exceeds it.
    """
    held, strength = fit.x != 0, np.abs(fit.correlation)
    (candidates,) = ((strength > NEARLY * penalty) & ~held).nonzero()
    limit, excess = entering_limit(np.count_nonzero(held), fit.residual.size, held.size), 0.0
    if candidates.size > limit:
        order = np.argpartition(-strength[candidates], limit)
        excess = max(strength[candidates[order[limit]]] / penalty - 1, 0)
        candidates = candidates[order[:limit]]
    held[candidates] = True
    return held.nonzero()[0], excess

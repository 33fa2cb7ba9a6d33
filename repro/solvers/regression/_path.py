"""The Lasso for falling penalties.

On a matrix, the check of a solution on all the columns can cost more than finding it, and is bound
by memory. So several penalties are solved on one working set, and checked in one product.
"""

from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro.projections._selection import largest
from repro.solvers._driver import Iterate, Status
from repro.solvers.regression._penalised import SHARE_OF_TOL, LassoSolver
from repro.solvers.regression._restricted import Fit, Restricted
from repro.solvers.regression._working_sets import entering_limit

_MOST_AT_ONCE = 12
_NEARLY = 0.9  # of the penalty: a column that is foretold such a correlation may enter
_SPARE = 25  # columns beyond those foretold


def along_path(
    solver: LassoSolver, penalties: Array, tol: float, max_iterations: int
) -> Iterator[tuple[Iterate, Status]]:
    """The solution for each penalty, which must not rise."""
    done, wanted, trend = 0, 0, solver.fit.correlation * 0
    while done < penalties.size:
        before, first = solver.fit.correlation, done
        if wanted > 1 and solver.restricted is not None:
            ahead = penalties[done - 1 : done + wanted]
            solved, missed = _together(solver, solver.restricted, ahead, trend, tol)
            for iterate in solved:
                yield iterate, Status.CONVERGED
            done += len(solved)
        else:
            missed = True
        if missed:
            result = solver.solve(penalties[done], tol, max_iterations)
            objective, criterion = (result.history[name][-1] for name in ("objective", "criterion"))
            yield Iterate(result.x, objective, criterion), result.status
            done += 1
        wanted = min(2 * (done - first), _MOST_AT_ONCE)
        if first and (fall := penalties[first - 1] - penalties[done - 1]):
            trend = (solver.fit.correlation - before) / fall


def _together(
    solver: LassoSolver, part: Restricted, penalties: Array, trend: Array, tol: float
) -> tuple[list[Iterate], bool]:
    """The solutions for the penalties after the first, as far as they pass; and if one has failed.

    The solver's fit is that of the first, and becomes the last that passed or the one that failed.
    ``trend`` is the rise of the correlations as the penalty falls, which foretells the working set.
    """
    x, correlation = solver.fit.x, solver.fit.correlation
    held, current, penalties = x != 0, penalties[0], penalties[1:]
    size = int(np.count_nonzero(held))
    limit = entering_limit(size, *part.A.shape)
    while True:
        foretold = np.abs(correlation + (current - penalties[-1]) * trend)
        rivals = foretold[~held] / penalties[-1]
        if np.count_nonzero(rivals > 1) <= limit:
            break
        if not (penalties := penalties[: penalties.size // 2]).size:
            return [], True
    size += min(int(np.count_nonzero(rivals > _NEARLY)) + _SPARE, 3 * limit, rivals.size)
    state = part.select(largest(np.where(held, np.inf, foretold), size), solver.fit)
    columns, X = part.columns, np.empty((penalties.size, part.columns.size))
    previous, falls = state, -np.diff(penalties, prepend=current)
    for row, penalty in enumerate(penalties):
        # The path is straight between changes of its support.
        share = min(falls[row] / falls[row - 1], 1) if row and falls[row - 1] else 0
        guess = state + share * (state - previous)
        previous, state = state, part.minimised(state, guess, penalty, SHARE_OF_TOL * tol)
        X[row] = state[: columns.size]
    residuals = part.residuals(X)
    correlations = part.correlations(residuals)

    misfits, costs = np.vecdot(residuals, residuals) / 2, penalties * np.abs(X).sum(axis=1)
    shrink = penalties / np.maximum(np.abs(correlations).max(axis=1), penalties)
    gaps = (1 - shrink) ** 2 * misfits + costs - shrink * np.vecdot(X, correlations[:, columns])
    objectives = misfits + costs
    criteria = np.maximum(gaps, 0) / np.where(objectives, objectives, 1)
    passed = int(np.logical_and.accumulate(criteria <= tol).sum())
    solved = [Iterate(part.padded(X[i]), objectives[i], criteria[i]) for i in range(passed)]
    last = min(passed, penalties.size - 1)
    solver.fit = Fit(part.padded(X[last]), residuals[last].copy(), correlations[last].copy())
    return solved, passed < penalties.size

"""The Lasso for falling penalties.

On a dense matrix, the check of a solution on all the columns costs more than finding it, and is
bound by memory. So several penalties are solved on one working set, and checked in one product.
"""

from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro.solvers._driver import Iterate, Status
from repro.solvers.regression._penalised import NEARLY, SHARE_OF_TOL, Fit, LassoSolver
from repro.solvers.regression._restricted import DenseRestricted
from repro.solvers.regression._working_sets import entering_limit

_MOST_AT_ONCE = 12


def along_path(
    solver: LassoSolver, penalties: Array, tol: float, max_iterations: int
) -> Iterator[tuple[Iterate, Status]]:
    """The solution for each penalty, which must not rise."""
    done, wanted, trend = 0, 0, solver.fit.correlation * 0
    while done < penalties.size:
        before, first = solver.fit.correlation, done
        if wanted > 1 and isinstance(solver.restricted, DenseRestricted):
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
    solver: LassoSolver, part: DenseRestricted, penalties: Array, trend: Array, tol: float
) -> tuple[list[Iterate], bool]:
    """The solutions for the penalties after the first, as far as they pass; and if one has failed.

    The solver's fit is that of the first, and becomes the last that passed or the one that failed.
    ``trend`` is the rise of the correlations as the penalty falls, which foretells the working set.
    """
    x, _, correlation = solver.fit
    held, current, penalties = x != 0, penalties[0], penalties[1:]
    limit = entering_limit(np.count_nonzero(held), *part.A.shape)
    while penalties.size:
        foretold = np.abs(correlation + (current - penalties[-1]) * trend)
        candidates = (foretold > NEARLY * penalties[-1]) & ~held
        if np.count_nonzero(candidates) <= 2 * limit:
            break
        penalties = penalties[: penalties.size // 2]
    else:
        return [], True
    part.load((held | candidates).nonzero()[0])

    loaded = part.loaded
    state, values = np.concatenate([x[loaded], correlation[loaded]]), []
    for penalty in penalties:
        state = part.minimised(state, penalty, SHARE_OF_TOL * tol)
        values.append(state[: loaded.size])
    X = np.array(values)
    residuals = part.residuals(X)
    correlations = part.correlations(residuals)

    misfits, costs = np.vecdot(residuals, residuals) / 2, penalties * np.abs(X).sum(axis=1)
    shrink = penalties / np.maximum(np.abs(correlations).max(axis=1), penalties)
    gaps = (1 - shrink) ** 2 * misfits + costs - shrink * np.vecdot(X, correlations[:, loaded])
    objectives = misfits + costs
    criteria = np.maximum(gaps, 0) / np.where(objectives, objectives, 1)
    passed = int(np.logical_and.accumulate(criteria <= tol).sum())
    solved = [Iterate(part.whole(loaded, X[i]), objectives[i], criteria[i]) for i in range(passed)]
    last = min(passed, penalties.size - 1)
    solver.fit = Fit(part.whole(loaded, X[last]), residuals[last], correlations[last])
    return solved, passed < penalties.size

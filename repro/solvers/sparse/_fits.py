"""Stages that minimise the residual on the support."""

from collections.abc import Callable

from repro import _checks as check
from repro._checks import Array
from repro.solvers._driver import exact_step, squared_norm
from repro.solvers.regression._subproblem import INNER_TOL, Subproblem, on_gram, subproblems
from repro.solvers.sparse._point import SparsePoint, SparseProblem, Stage

Fit = Callable[[Subproblem, Array], Array]

_INNER_STEPS = 5000
_INNER_SHARE = 1e-4  # of the outer tolerance
_FINEST = 1e-14


def least_squares(problem: SparseProblem, tol: float, steps: int | None = None) -> Stage:
    """Cholesky on a sliding Gram matrix where it applies, and else conjugate gradients.

    ``steps`` caps these, and so makes the fit inexact.
    """
    accuracy = max(_INNER_SHARE * check.number("tol", tol, 0), _FINEST, problem.precision)
    if steps is not None:
        limit = check.count("fit_steps", steps)
        return lambda point: conjugate_gradients(point, accuracy, limit)
    direct = minimiser(problem, lambda part, start: part.unconstrained(start))

    def fit(point: SparsePoint) -> SparsePoint:
        size = int(problem.xp.count_nonzero(point.support))
        if on_gram(problem, size):
            return direct(point)
        if size > problem.A.shape[0]:  # from zero, the fit is the one of least norm
            point = problem.origin().widened(point.support)
        return conjugate_gradients(point, accuracy, _INNER_STEPS)

    return fit


def minimiser(problem: SparseProblem, solve: Fit, tol: float = INNER_TOL) -> Stage:
    """The stage for any solver of the subproblem, such as one within a ball."""
    subproblem = subproblems(problem, tol)

    def fit(point: SparsePoint) -> SparsePoint:
        (columns,) = point.support.nonzero()
        if point.fitted or not columns.size:
            return point
        part, x = subproblem(columns), problem.zeros()
        x[columns] = values = solve(part, point.x[columns])
        return SparsePoint(
            problem, x, x != 0, residual=problem.y - part.forward(values), fitted=True
        )

    return fit


def conjugate_gradients(point: SparsePoint, accuracy: float, steps: int) -> SparsePoint:
    """CGLS from this point, until its slope is that share of the slope at zero."""
    if point.fitted:
        return point
    enough = accuracy**2 * squared_norm(point.restricted(point.problem.correlation))
    direction = slope = point.slope()
    steepness = squared_norm(slope)
    for remaining in reversed(range(steps)):
        if not steepness > enough:
            return SparsePoint(
                point.problem, point.x, point.support, residual=point.residual, fitted=True
            )
        image = point.image(direction)
        point = point.moved(exact_step(slope, direction, image), direction, image)
        if remaining:
            slope = point.slope()
            previous, steepness = steepness, squared_norm(slope)
            direction = slope + (steepness / previous) * direction
    return point

"""Rounds of exact fits on the support and the columns that might join it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from repro._backend import inner
from repro._checks import Array, Indices
from repro.projections._selection import largest
from repro.solvers._driver import Iterate, relative_size, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.regression._subproblem import Subproblem, subproblems

_FEWEST_ENTERING = 25
_NEARLY = 0.8
_LONG_COLUMN, _FIT_ERROR = 100, 1e-9  # times the shortest column in use, and times ‖y‖


def evened(problem: LeastSquares, x: Array, correlation: Array) -> Array:
    """The correlations at a fit in a ball, whose size is the same all over the support.

    A long column magnifies the error of the fit, so within that error it follows the short ones.
    """
    if not problem.A.has_columns or not x.any():
        return correlation
    lengths = problem.A.column_norms
    is_long = lengths > _LONG_COLUMN * lengths[x != 0].min()
    ideal = np.abs(correlation[~is_long]).max() * np.sign(x)
    error = _FIT_ERROR * math.sqrt(squared_norm(problem.y)) * lengths
    return np.where(is_long & (x != 0) & (np.abs(correlation - ideal) <= error), ideal, correlation)


def rounds_in_ball(problem: LeastSquares, radius: float, start: Array) -> Iterator[Iterate]:
    scale = squared_norm(problem.y) / 2 or 1
    for x, residual, correlation, at_rest in working_sets(
        problem, lambda part, guess: part.in_ball(radius, guess), start
    ):
        value = squared_norm(residual) / 2
        slope = _sure_slope(problem, correlation) if at_rest else np.abs(correlation).max()
        gap = min(radius * slope - inner(x, correlation), value)
        # While x moves, a gap that is small beside ‖y‖² may only mean that one entry is huge.
        strict = min(relative_size(gap, value), math.sqrt(value / scale))
        yield Iterate(x, value, gap / scale if at_rest else max(gap / scale, strict))


def _sure_slope(problem: LeastSquares, correlation: Array) -> float:
    """The greatest correlation, less the part that rounding explains for a column of its length."""
    if not problem.A.has_columns:
        return float(np.abs(correlation).max())
    rounding = 4 * problem.precision * math.sqrt(squared_norm(problem.y))
    return float((np.abs(correlation) - rounding * problem.A.column_norms).max(initial=0))


def working_sets(
    problem: LeastSquares, solve: Callable[[Subproblem, Array], Array], x: Array
) -> Iterator[tuple[Array, Array, Array, bool]]:
    """Solve on the support and the columns most correlated with the residual, and repeat.

    Yields x, its residual r, Aᴴr, and whether x is at rest with no column left that could enter.
    It then ends.
    """
    correlation = problem.A.adjoint(problem.residual(x)) if x.any() else problem.correlation
    subproblem = subproblems(problem)
    while True:
        columns = _working_set(x, np.abs(correlation), problem.A.shape[0])
        start, x = x[columns], problem.zeros()
        part = subproblem(columns)
        x[columns] = solve(part, start)
        residual = problem.y - part.forward(x[columns])
        correlation = problem.A.adjoint(residual)
        noise = 0 if problem.A.has_columns else 10 * problem.precision * np.abs(start).max()
        at_rest = np.abs(correlation).argmax() in columns and np.allclose(
            x[columns], start, 1e-9, noise
        )
        yield x, residual, correlation, at_rest
        if at_rest:
            return


def entering_limit(held: int, rows: int, columns: int) -> int:
    """How many columns may join a working set at once.

    The inner products of 2√n new columns cost about one pass over A, so that many may; or half as
    many as there are, so that the rounds are few.
    """
    return max(min(2 * math.isqrt(columns), rows // 4), held // 2, _FEWEST_ENTERING)


def _working_set(x: Array, strength: Array, rows: int) -> Indices:
    """The support, and the strongest of the columns that would enter it or nearly so."""
    held = x != 0
    size = int(held.sum())
    candidates = np.count_nonzero(strength[~held] > _NEARLY * strength[held].max(initial=0))
    entering = max(min(int(candidates), entering_limit(size, rows, x.size)), _FEWEST_ENTERING)
    return largest(np.where(held, np.inf, strength), min(size + entering, x.size))

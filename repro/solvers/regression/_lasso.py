"""The Lasso in its three forms: with a penalty, in a ball, and as basis pursuit denoising."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array, Indices
from repro.operators._linear_map import MapLike
from repro.projections._convex import onto_l1_ball
from repro.projections._selection import largest
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._forward_backward import SmoothPoint, projected_gradient
from repro.solvers.proximal._regression import Penalised
from repro.solvers.regression._spectral import spectral_rounds
from repro.solvers.regression._subproblem import Subproblem, subproblems

_FEWEST_ENTERING = 25
_NEARLY = 0.8
_PARETO_INNER_ROUNDS = 50
_ROUNDING = 1e-11


def lasso(
    A: MapLike,
    y: ArrayLike,
    penalty: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ½‖y − Ax‖² + penalty·‖x‖₁, the Lasso (Tibshirani 1996), by our fastest route.

    For a matrix, an iteration solves the problem on a working set of columns. For an operator,
    whose products cost the same on any support, it is up to 100 steps of SpaRSA with continuation.
    Stops when the duality gap is at most ``tol`` times the objective.

    >>> lasso(np.eye(3), [3.0, -2.0, 0.5], penalty=1).x.round(12)
    array([ 2., -1.,  0.])
    """
    problem = Penalised(A, y, check.positive("penalty", penalty))
    misfit, tol = problem.misfit, check.number("tol", tol, 0)
    if misfit.A.has_columns:
        rounds = _working_sets(misfit, lambda part, x: part.with_penalty(penalty, x), problem.start)
        iterates: Iterator[Iterate] = (
            problem.report(SmoothPoint(x, squared_norm(residual) / 2, -correlation))
            for x, residual, correlation in rounds
        )
    else:
        iterates = spectral_rounds(misfit, penalty, problem.start, tol)
    return drive(iterates, tol, max_iterations, monitor)


def constrained_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ½‖y − Ax‖² with ‖x‖₁ ≤ radius (Kyrillidis 2014, (2.25)) on growing working sets.

    Stops when the duality gap is at most ``tol`` times ½‖y‖².
    """
    problem = LeastSquares(A, y)
    iterates = _in_ball(problem, check.number("radius", radius, 0), problem.zeros())
    return drive(iterates, tol, max_iterations, monitor)


def nesterov_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """``constrained_lasso`` by accelerated projected gradient from zero, as Kyrillidis (2014) ran
    it.

    The method matters once the ball is wide enough to fit y exactly, for the minimisers are then
    many. Stops when the relative change of x is at most ``tol``.
    """
    problem = LeastSquares(A, y)
    return projected_gradient(
        problem,
        partial(onto_l1_ball, radius=check.number("radius", radius, 0)),
        problem.zeros(),
        accelerated=True,
        tol=tol,
        max_iterations=max_iterations,
        monitor=monitor,
    )


def bpdn(
    A: MapLike,
    y: ArrayLike,
    sigma: float = 0,
    *,
    tol: float = 1e-8,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ‖x‖₁ with ‖y − Ax‖ ≤ sigma: basis pursuit denoising, or basis pursuit at 0. By
    Newton's method on the Pareto curve (van den Berg and Friedlander 2008).

    Each point of the curve is a warm-started ``constrained_lasso``. Every radius is a dual bound,
    so ‖x‖₁ rises to the optimum. Stops when ‖y − Ax‖ ≤ sigma + tol·‖y‖, or as ``stalled`` if no x
    fits that well. An ill-conditioned A can stall near 1e-7·‖y‖, because the Gram matrix squares
    its condition.
    """
    problem = LeastSquares(A, y)
    sigma = check.number("sigma", sigma, 0)
    return drive(_pareto_steps(problem, sigma), tol, max_iterations, monitor)


def _pareto_steps(problem: LeastSquares, sigma: float) -> Iterator[Iterate]:
    x, radius = problem.zeros(), 0.0
    scale = math.sqrt(squared_norm(problem.y)) or 1
    while True:
        residual = problem.residual(x)
        misfit = math.sqrt(squared_norm(residual))
        yield Iterate(x, np.abs(x).sum(), (misfit - sigma) / scale)

        correlation = problem.A.adjoint(residual)
        slope = np.abs(correlation).max()
        # Newton's step, shortened by what is left of the inner duality gap beyond rounding.
        gap = max(radius * slope - inner(x, correlation) - _ROUNDING * scale**2, 0)
        gain = misfit * (misfit - sigma) - gap
        # A ball that did not bind has given the least residual there is.
        if gain <= 0 or slope == 0 or np.abs(x).sum() < 0.99 * radius:
            return
        radius += gain / slope
        x = drive(_in_ball(problem, radius, x), 0, _PARETO_INNER_ROUNDS).x


def _in_ball(problem: LeastSquares, radius: float, start: Array) -> Iterator[Iterate]:
    scale = squared_norm(problem.y) / 2 or 1
    for x, residual, correlation in _working_sets(
        problem, lambda part, guess: part.in_ball(radius, guess), start
    ):
        value = squared_norm(residual) / 2
        gap = radius * np.abs(correlation).max() - inner(x, correlation)
        yield Iterate(x, value, min(gap, value) / scale)


def _working_sets(
    problem: LeastSquares, solve: Callable[[Subproblem, Array], Array], x: Array
) -> Iterator[tuple[Array, Array, Array]]:
    """Solve on the support and the columns most correlated with the residual, and repeat.

    Yields x, its residual r, and Aᴴr. Ends when no column left out could enter.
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
        yield x, residual, correlation

        if np.abs(correlation).argmax() in columns and np.allclose(x[columns], start, 1e-9, 0):
            return


def _working_set(x: Array, strength: Array, rows: int) -> Indices:
    """The support, and the strongest of the columns that would enter it or nearly so.

    The inner products of 2√n new columns cost about one pass over A, so that many may enter
    at once; or half as many as there are, so that the rounds are few.
    """
    held = x != 0
    size = int(held.sum())
    eager = np.count_nonzero(strength[~held] > _NEARLY * strength[held].max(initial=0))
    allowed = max(min(2 * math.isqrt(x.size), rows // 4), size // 2)
    entering = max(min(int(eager), allowed), _FEWEST_ENTERING)
    return largest(np.where(held, np.inf, strength), min(size + entering, x.size))

"""The Lasso in its three forms: with a penalty, in a ball, and as basis pursuit denoising.

Parameters
----------
radius : float
    The bound on ‖x‖₁, which is finite and at least 0.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array, Indices
from repro.operators._conditioning import written_out, written_out_if_badly_scaled
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import MapLike
from repro.projections._convex import onto_l1_ball
from repro.projections._selection import largest
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_size, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._forward_backward import SmoothPoint, projected_gradient
from repro.solvers.proximal._regression import Penalised
from repro.solvers.regression._spectral import spectral_rounds
from repro.solvers.regression._subproblem import Subproblem, subproblems

_FEWEST_ENTERING = 25
_NEARLY = 0.8
_PARETO_INNER_ROUNDS = 50
_ROUNDING = 1e-11
_LONG_COLUMN, _FIT_ERROR = 100, 1e-9  # times the shortest column in use, and times ‖y‖
_ROUNDS_ON_PRODUCTS = 20  # after these, writing out a small operator costs less than going on
_BEYOND_SIGMA, _FINEST_UNIT = 1e4, 1e-4  # times sigma and ‖y‖: the unit of bpdn's tolerance


def lasso(
    A: MapLike,
    y: ArrayLike,
    penalty: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the Lasso: minimise ½‖y − Ax‖² + penalty·‖x‖₁.

    This is the library's first choice for that problem. If A is a dense or sparse matrix, an
    iteration solves the problem on a working set: the support of x and the columns that are most
    correlated with the residual. If A is an operator, whose products cost the same on any support,
    an iteration is up to 100 steps of SpaRSA with continuation. Both start from zero.

    Parameters
    ----------
    penalty : float
        The weight of ‖x‖₁, which must be positive. The solution is zero if it is at least ‖Aᴴy‖∞.
        The squared error is not divided by m, so this is m times scikit-learn's ``alpha``.
    tol : float, optional
        Stops when the duality gap is at most this times the objective. The status is "stalled" if
        x stops changing first.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), with exact zeros off its support. The objective is
        ½‖y − Ax‖² + penalty·‖x‖₁.

    See Also
    --------
    constrained_lasso : With a bound on ‖x‖₁ in place of the penalty.
    bpdn : With a bound on the residual.
    fista : For other penalties, and for a warm start.

    References
    ----------
    Tibshirani (1996) states the problem. The implementation on working sets is our own.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import lasso
    >>> lasso(np.eye(3), [3.0, -2.0, 0.5], penalty=1).x.round(12)
    array([ 2., -1.,  0.])
    """
    misfit, tol = _well_posed(A, y), check.number("tol", tol, 0)
    penalty = check.positive("penalty", penalty)
    problem = Penalised(misfit.A, misfit.y, penalty)
    return problem.drive(_with_penalty(problem, penalty, tol), tol, max_iterations, monitor)


def constrained_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the Lasso in its constrained form: minimise ½‖y − Ax‖² subject to ‖x‖₁ ≤ radius.

    It starts from zero. An iteration solves the problem on a working set: the support of x and the
    columns that are most correlated with the residual.

    Parameters
    ----------
    tol : float, optional
        Stops when the duality gap, or the objective if that is smaller, is at most this times
        ½‖y‖². The status is "stalled" if x stops changing first, and no other column could enter.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,) in the ball. The objective is ½‖y − Ax‖².

    References
    ----------
    Kyrillidis (2014), equation (2.25), states the problem.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import constrained_lasso
    >>> constrained_lasso(np.eye(3), [3.0, -2.0, 0.5], radius=3).x.round(12)
    array([ 2., -1.,  0.])
    """
    problem = _well_posed(A, y)
    iterates = _in_ball(problem, check.number("radius", radius, 0), problem.zeros())
    return drive(iterates, tol, max_iterations, monitor, precision=problem.precision)


def nesterov_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the problem of ``constrained_lasso`` by accelerated projected gradient descent.

    It minimises ½‖y − Ax‖² subject to ‖x‖₁ ≤ radius, from zero and with the step 1/‖A‖², as
    Kyrillidis (2014) ran the Lasso. The method matters once the ball is wide enough to fit y
    exactly, because the minimisers are then many.

    Parameters
    ----------
    tol : float, optional
        Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,) in the ball. The objective is ½‖y − Ax‖².

    References
    ----------
    Kyrillidis (2014), equation (2.25) and Figure 2.7.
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
) -> Result[Array]:
    """Solve basis pursuit denoising: minimise ‖x‖₁ subject to ‖y − Ax‖ ≤ sigma.

    The method is Newton's on the Pareto curve, which gives the least residual for each bound on
    ‖x‖₁. Each iteration after the first solves a warm-started ``constrained_lasso``. Its radius
    never exceeds the optimal ‖x‖₁, so the iterates meet the constraint only at the end.

    Parameters
    ----------
    sigma : float, optional
        The bound on the norm of the residual, which is at least 0. Zero gives basis pursuit.
    tol : float, optional
        Stops when ‖y − Ax‖ ≤ sigma + tol·‖y‖. The status is "stalled" if no x fits that well. An
        ill-conditioned A can also stall near 1e-7·‖y‖, because the Gram matrix squares its
        condition number.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is ‖x‖₁.

    See Also
    --------
    primal_dual : The same constraint with any penalty.

    References
    ----------
    Van den Berg and Friedlander (2008).

    Examples
    --------
    >>> from repro.solvers import bpdn
    >>> bpdn([[1.0, 2.0]], [4.0], sigma=1).x.round(6)
    array([0. , 1.5])
    """
    problem = _well_posed(A, y)
    sigma = check.number("sigma", sigma, 0)
    return drive(
        _pareto_steps(problem, sigma), tol, max_iterations, monitor, precision=problem.precision
    )


def _well_posed(A: MapLike, y: ArrayLike) -> LeastSquares:
    problem = LeastSquares(A, y)
    matrix = written_out_if_badly_scaled(problem.A)
    return problem if matrix is problem.A else LeastSquares(matrix, problem.y)


def _with_penalty(problem: Penalised, penalty: float, tol: float) -> Iterator[Iterate]:
    misfit = problem.misfit
    if not misfit.A.has_columns:
        rounds = spectral_rounds(misfit, penalty, problem.start, tol)
        yield from islice(rounds, _ROUNDS_ON_PRODUCTS)
        matrix = written_out(misfit.A) if tol and misfit.precision == DOUBLE else misfit.A
        if not matrix.has_columns:
            yield from rounds
            return
        misfit = LeastSquares(matrix, misfit.y)
    fits = _working_sets(misfit, lambda part, x: part.with_penalty(penalty, x), problem.start)
    for x, residual, correlation, _ in fits:
        yield problem.report(SmoothPoint(x, squared_norm(residual) / 2, -correlation))


def _pareto_steps(problem: LeastSquares, sigma: float) -> Iterator[Iterate]:
    x, radius = problem.zeros(), 0.0
    scale = math.sqrt(squared_norm(problem.y)) or 1
    unit = min(max(_BEYOND_SIGMA * sigma, _FINEST_UNIT * scale), scale) if sigma else scale
    rounding = max(_ROUNDING, problem.precision) * scale**2
    while True:
        residual = problem.residual(x)
        misfit = math.sqrt(squared_norm(residual))
        yield Iterate(x, np.abs(x).sum(), (misfit - sigma) / unit)
        if misfit - sigma <= problem.precision * scale:
            return

        correlation = _evened(problem, x, problem.A.adjoint(residual))
        slope = np.abs(correlation).max()
        # Newton's step, shortened by what is left of the inner duality gap beyond rounding.
        gap = max(radius * slope - inner(x, correlation) - rounding, 0)
        gain = misfit * (misfit - sigma) - gap
        # A ball that did not bind has given the least residual there is.
        if gain <= 0 or slope == 0 or np.abs(x).sum() < 0.99 * radius:
            return
        radius += gain / slope
        x = drive(_in_ball(problem, radius, x), 0, _PARETO_INNER_ROUNDS).x


def _evened(problem: LeastSquares, x: Array, correlation: Array) -> Array:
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


def _in_ball(problem: LeastSquares, radius: float, start: Array) -> Iterator[Iterate]:
    scale = squared_norm(problem.y) / 2 or 1
    for x, residual, correlation, at_rest in _working_sets(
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


def _working_sets(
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


def _working_set(x: Array, strength: Array, rows: int) -> Indices:
    """The support, and the strongest of the columns that would enter it or nearly so.

    The inner products of 2√n new columns cost about one pass over A, so that many may enter
    at once; or half as many as there are, so that the rounds are few.
    """
    held = x != 0
    size = int(held.sum())
    candidates = np.count_nonzero(strength[~held] > _NEARLY * strength[held].max(initial=0))
    allowed = max(min(2 * math.isqrt(x.size), rows // 4), size // 2)
    entering = max(min(int(candidates), allowed), _FEWEST_ENTERING)
    return largest(np.where(held, np.inf, strength), min(size + entering, x.size))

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
    candidates = np.count_nonzero(strength[~held] > _NEARLY * strength[held].max(initial=0))
    allowed = max(min(2 * math.isqrt(x.size), rows // 4), size // 2)
    entering = max(min(int(candidates), allowed), _FEWEST_ENTERING)
    return largest(np.where(held, np.inf, strength), min(size + entering, x.size))

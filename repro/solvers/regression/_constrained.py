"""The Lasso with a constraint: in a ball, and as basis pursuit denoising.

Parameters
----------
radius : float
    The bound on ‖x‖₁, which is finite and at least 0.
start : array_like of shape (n,), optional
    A guess of x, such as the ``x`` of an earlier result. It need not meet the constraint. The
    default is zero.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._convex import onto_l1_ball
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._forward_backward import projected_gradient
from repro.solvers.regression._problem import first_guess, is_too_full, least_squares
from repro.solvers.regression._working_sets import evened, rounds_in_ball

_PARETO_INNER_ROUNDS = 50
_ROUNDING = 1e-11
_BEYOND_SIGMA, _FINEST_UNIT = 1e4, 1e-4  # times sigma and ‖y‖: the unit of bpdn's tolerance


def constrained_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    start: ArrayLike | None = None,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the Lasso in its constrained form: minimise ½‖y − Ax‖² subject to ‖x‖₁ ≤ radius.

    An iteration solves the problem on a working set: the support of x and the columns that are most
    correlated with the residual.

    Parameters
    ----------
    tol : float, optional
        Stops when the duality gap is at most this times the objective, or ‖y − Ax‖ at most this
        times ‖y‖. Once x is at rest and no other column could enter, a gap of this times ½‖y‖²
        is enough, and otherwise the status is "stalled".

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
    problem = least_squares(A, y)
    radius = check.number("radius", radius, 0)
    iterates = rounds_in_ball(
        problem, radius, _inside(problem, first_guess(problem, start), radius)
    )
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
    start: ArrayLike | None = None,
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
        Stops when ‖y − Ax‖ ≤ sigma + tol·‖y‖, or up to 10⁴ times closer if sigma is positive but
        below ‖y‖/10⁴. The status is "stalled" if no x fits that well. An ill-conditioned A can
        also stall near 1e-7·‖y‖, because the Gram matrix squares its condition number.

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
    problem = least_squares(A, y)
    sigma = check.number("sigma", sigma, 0)
    steps = _pareto_steps(problem, sigma, first_guess(problem, start))
    return drive(steps, tol, max_iterations, monitor, precision=problem.precision)


def _inside(problem: LeastSquares, guess: Array, radius: float) -> Array:
    """The nearest point of the ball, or zero if that is a better start."""
    if not guess.any():
        return guess
    x = onto_l1_ball(guess, radius)
    is_closer = squared_norm(problem.residual(x)) <= squared_norm(problem.y)
    return x if is_closer and not is_too_full(problem, x) else problem.zeros()


def _safe_radius(problem: LeastSquares, sigma: float, guess: Array) -> float:
    """A radius no larger than the optimal ‖x‖₁, by duality from the guess's residual."""
    residual = problem.residual(guess)
    slope = np.abs(problem.A.adjoint(residual)).max()
    length, scale = (math.sqrt(squared_norm(each)) for each in (residual, problem.y))
    gain = inner(problem.y, residual) - (sigma + 16 * problem.precision * scale) * length
    return gain / slope if gain > 0 and slope > 0 else 0.0


def _pareto_steps(problem: LeastSquares, sigma: float, guess: Array) -> Iterator[Iterate]:
    x, radius = problem.zeros(), _safe_radius(problem, sigma, guess) if guess.any() else 0.0
    if radius:
        x = _fit_in_ball(problem, radius, _inside(problem, guess, radius))
    scale = math.sqrt(squared_norm(problem.y)) or 1
    unit = min(max(_BEYOND_SIGMA * sigma, _FINEST_UNIT * scale), scale) if sigma else scale
    rounding = max(_ROUNDING, problem.precision) * scale**2
    while True:
        residual = problem.residual(x)
        misfit = math.sqrt(squared_norm(residual))
        yield Iterate(x, np.abs(x).sum(), (misfit - sigma) / unit)
        if misfit - sigma <= problem.precision * scale:
            return

        correlation = evened(problem, x, problem.A.adjoint(residual))
        slope = np.abs(correlation).max()
        # Newton's step, shortened by what is left of the inner duality gap beyond rounding.
        gap = max(radius * slope - inner(x, correlation) - rounding, 0)
        gain = misfit * (misfit - sigma) - gap
        # A ball that did not bind has given the least residual there is.
        if gain <= 0 or slope == 0 or np.abs(x).sum() < 0.99 * radius:
            return
        radius += gain / slope
        x = _fit_in_ball(problem, radius, x)


def _fit_in_ball(problem: LeastSquares, radius: float, start: Array) -> Array:
    return drive(rounds_in_ball(problem, radius, start), 0, _PARETO_INNER_ROUNDS).x

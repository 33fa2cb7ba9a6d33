"""The Lasso in its three forms: with a penalty, in a ball, and as basis pursuit denoising.

Parameters
----------
radius : float
    The bound on ‖x‖₁, which is finite and at least 0.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro.operators._conditioning import written_out, written_out_if_badly_scaled
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import MapLike
from repro.projections._convex import onto_l1_ball
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._certificate import polished, refined_gap
from repro.solvers.proximal._forward_backward import SmoothPoint, projected_gradient
from repro.solvers.proximal._regression import Penalised
from repro.solvers.regression._spectral import spectral_rounds
from repro.solvers.regression._working_sets import evened, rounds_in_ball, working_sets

_PARETO_INNER_ROUNDS = 50
_ROUNDING = 1e-11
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
        x stops changing first, or if the rounding of a single-precision A keeps the gap above it.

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
    misfit, tol = _least_squares(A, y), check.number("tol", tol, 0)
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
    problem = _least_squares(A, y)
    iterates = rounds_in_ball(problem, check.number("radius", radius, 0), problem.zeros())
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
    problem = _least_squares(A, y)
    sigma = check.number("sigma", sigma, 0)
    return drive(
        _pareto_steps(problem, sigma), tol, max_iterations, monitor, precision=problem.precision
    )


def _least_squares(A: MapLike, y: ArrayLike) -> LeastSquares:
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
    fits = working_sets(misfit, lambda part, x: part.with_penalty(penalty, x), problem.start)
    for x, residual, correlation, _ in fits:
        yield problem.report(SmoothPoint(x, squared_norm(residual) / 2, -correlation))
    if tol and not np.iscomplexobj(x):
        x = polished(misfit, penalty, x)
        if (gap := refined_gap(misfit, penalty, x)) <= tol:
            yield problem.report(SmoothPoint.of(misfit, x))._replace(criterion=gap)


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

        correlation = evened(problem, x, problem.A.adjoint(residual))
        slope = np.abs(correlation).max()
        # Newton's step, shortened by what is left of the inner duality gap beyond rounding.
        gap = max(radius * slope - inner(x, correlation) - rounding, 0)
        gain = misfit * (misfit - sigma) - gap
        # A ball that did not bind has given the least residual there is.
        if gain <= 0 or slope == 0 or np.abs(x).sum() < 0.99 * radius:
            return
        radius += gain / slope
        x = drive(rounds_in_ball(problem, radius, x), 0, _PARETO_INNER_ROUNDS).x

"""Normed Pursuits: CLASH in the ball of any norm."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._ball_shapes import Ball, L1Ball, L2Ball, LInfBall, TVBall, as_ball
from repro.projections._models import SparsityModel
from repro.projections._variation import pinned_around
from repro.solvers._driver import Monitor, Result
from repro.solvers._objectives import LeastSquares
from repro.solvers.quadratic._balls import minimise_in_box, minimise_in_l2_ball
from repro.solvers.quadratic._variation_ball import minimise_in_variation_ball
from repro.solvers.regression._subproblem import Subproblem
from repro.solvers.sparse._point import SparseProblem
from repro.solvers.sparse._pursuit import lies_in, pursuit
from repro.solvers.sparse._verdict import drive_greedy


def normed_pursuit(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    radius: float,
    norm: str | Ball = "l1",
    *,
    tol: float = 1e-5,
    max_iterations: int = 100,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution within the ball of a norm, by Normed Pursuits.

    The problem is min ½‖y − Ax‖² with norm(x) ≤ radius and at most k non-zeros, or a support in a
    model. The iteration is that of ``clash``, with this ball in both of its fits.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Parameters
    ----------
    radius : float
        The bound on the norm, at least 0. With ``math.inf`` the method is Subspace Pursuit.
    norm : {"l1", "l2", "linf", "tv"} or Ball, optional
        The ℓ1, ℓ2 or ℓ∞ norm, the total variation, or a ``repro.projections.Ball`` such as a
        ``GroupBall``. The total variation takes real data only. It is Σ|x[i+1] − x[i]| over the
        whole vector, zeros included, so a scattered support has many jumps, and a tight radius can
        keep the search from the right support.
    tol : float, optional
        Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this. The status is
        "stalled" if the iterates cycle.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    Notes
    -----
    For a real matrix and at most 3000 active columns, the fits in the four named balls are exact up
    to rounding. The ℓ1 fit is that of ``clash``. The ℓ2 fit takes an eigendecomposition, and
    Newton's method on the multiplier. The ℓ∞ fit uses block pivoting, and the fit of total
    variation is an active-set Lasso in the constant pieces that add up to x.

    Restarted FISTA serves in all other cases, and for ℓ∞ with dependent columns. It stops at a
    relative change of 10⁻¹³ or after 5000 steps, and is much slower.

    References
    ----------
    Kyrillidis (2014), section 2.5.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import normed_pursuit
    >>> rng = np.random.default_rng(0)
    >>> A, x = rng.standard_normal((40, 80)), np.repeat([0, 1.0, 0], [20, 15, 45])
    >>> np.allclose(normed_pursuit(A, A @ x, k=15, radius=4, norm="tv").x, x)
    True
    """
    problem = LeastSquares(A, y)
    radius = check.number("radius", radius, 0, infinite=True)
    ball, sparse = as_ball(norm, problem.zeros()), SparseProblem(problem.A, problem.y, k)
    iterates = pursuit(sparse, partial(fit_in_ball, ball, radius, problem.size))
    is_inside = partial(lies_in, ball, radius)
    return drive_greedy(sparse, iterates, tol, max_iterations, monitor, is_inside)


def fit_in_ball(ball: Ball, radius: float, size: int, part: Subproblem, start: Array) -> Array:
    """The best fit by the part's columns, among the vectors of ``size`` entries in the ball."""
    if radius == math.inf:
        return part.unconstrained(start)
    if isinstance(ball, L1Ball):
        return part.in_ball(radius, start)
    project = ball.projection(radius, part.columns, size)
    if not radius or (equations := part.normal_equations()) is None:
        return part.descend(project, project(start))
    G, b = equations[0].copy(), equations[1]

    whole = np.zeros(size)
    whole[part.columns] = x = part.unconstrained(start)
    if ball.norm(whole) <= radius:
        return x
    exact = None
    match ball:
        case L2Ball():
            exact = minimise_in_l2_ball(G, b, radius)
        case LInfBall():
            exact = minimise_in_box(G, b, radius, start)
        case TVBall():
            pinned = pinned_around(part.columns, size)
            exact = minimise_in_variation_ball(G, b, radius, pinned, start)
    return part.descend(project, project(start)) if exact is None else exact

"""Least squares under a bound on the one-dimensional total variation.

Parameters
----------
A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
    The linear map, which must be real.
y : array_like of shape (m,)
    The measurements, which must be real.
tol : float, optional
    Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this.
"""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._ball_shapes import TVBall
from repro.projections._proximal import Indicator
from repro.projections._variation import VariationProjection, unpinned
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._forward_backward import gradient_steps, safe_step
from repro.solvers.proximal._long_steps import confirmed


def tv_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 50_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve least squares under a bound on the total variation of a vector.

    It minimises ½‖y − Ax‖² subject to Σ|x[i+1] − x[i]| ≤ radius. This is ``fused_lasso`` with no
    bound on ‖x‖₁, and it uses the same method.

    Parameters
    ----------
    radius : float
        The bound on the total variation. It is at least 0, and may be infinite.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,) that meets the bound. The objective is ½‖y − Ax‖².

    See Also
    --------
    tv_lasso_2d : The same problem for an image.

    References
    ----------
    Kyrillidis (2014), section 2.6.3, where it is compared with Normed Pursuit.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import tv_lasso
    >>> tv_lasso(np.eye(4), [0.0, 0.0, 4.0, 4.0], radius=2).x.round(6)
    array([1., 1., 3., 3.])
    """
    radius = check.number("radius", radius, 0, infinite=True)
    return fused_lasso(
        A, y, math.inf, radius, tol=tol, max_iterations=max_iterations, monitor=monitor
    )


def fused_lasso(
    A: MapLike,
    y: ArrayLike,
    l1_radius: float,
    tv_radius: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 50_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the fused Lasso: least squares under bounds on the ℓ1 norm and the total variation.

    It minimises ½‖y − Ax‖² subject to ‖x‖₁ ≤ l1_radius and Σ|x[i+1] − x[i]| ≤ tv_radius. The
    method is restarted FISTA from zero, with the exact projection onto both balls at once. If the
    balls are wide enough to fit y exactly, the minimisers are many, and another method may return
    another one.

    Parameters
    ----------
    l1_radius : float
        The bound on ‖x‖₁. It is at least 0, and may be infinite.
    tv_radius : float
        The bound on the total variation. It is at least 0, and may be infinite.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,) that meets both bounds. The objective is ½‖y − Ax‖².

    References
    ----------
    Tibshirani et al. (2005). Kyrillidis (2014), section 2.6.3.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import fused_lasso
    >>> fused_lasso(np.eye(4), [0.0, 0.0, 4.0, 4.0], l1_radius=6, tv_radius=2).x.round(6)
    array([0.5, 0.5, 2.5, 2.5])
    """
    problem = LeastSquares(A, y)
    start = problem.zeros()
    TVBall().check(start)
    project = VariationProjection(
        check.number("tv_radius", tv_radius, 0, infinite=True),
        unpinned(problem.size),
        check.number("l1_radius", l1_radius, 0, infinite=True),
    )
    step = safe_step(problem)
    iterates = gradient_steps(problem, project, start, step, accelerated=True, restart=True)
    result = drive(iterates, tol, max_iterations, monitor, precision=problem.precision)
    return confirmed(result, problem, [Indicator(project)], step, tol)

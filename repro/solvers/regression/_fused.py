"""Least squares under a bound on the one-dimensional total variation."""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from repro import _checks as check
from repro.operators._linear_map import MapLike
from repro.projections._ball_shapes import TVBall
from repro.projections._variation import VariationProjection, unpinned
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._forward_backward import gradient_steps, safe_step


def tv_lasso(
    A: MapLike,
    y: ArrayLike,
    radius: float,
    *,
    tol: float = 1e-10,
    max_iterations: int = 50_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ½‖y − Ax‖² with Σ|x[i+1] − x[i]| ≤ radius, for real data. A rival of Normed Pursuit
    (Kyrillidis 2014, section 2.6.3).

    It is ``fused_lasso`` with no bound on ‖x‖₁.

    >>> import numpy as np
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
) -> Result:
    """Minimise ½‖y − Ax‖² with ‖x‖₁ ≤ l1_radius and Σ|x[i+1] − x[i]| ≤ tv_radius, for real data.
    The fused Lasso (Tibshirani et al. 2005).

    It takes restarted accelerated gradient steps from zero, with the exact projection onto both
    balls at once. Stops when the relative change of x is at most ``tol``.

    >>> import numpy as np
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
    return drive(iterates, tol, max_iterations, monitor)

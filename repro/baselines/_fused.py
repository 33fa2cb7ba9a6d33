"""The problems with a bound on the total variation. Arguments match ``repro.solvers``."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.baselines._clarabel import ScaledRegression
from repro.solvers import LeastSquares, Result

_VISIBLE = 1e-3  # below this share of A, the image of a constant hardly determines its level


def tv_lasso(
    A: Any, y: ArrayLike, radius: float, *, tol: float = 1e-9, max_iterations: int = 200
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² subject to Σ|x[i+1] − x[i]| ≤ radius in cvxpy.

    Parameters
    ----------
    radius : float
        The bound on the total variation, finite and at least 0.

    Returns
    -------
    Result
        ``x`` is the minimiser, of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Kyrillidis (2014), section 2.6.3.
    """
    given, radius = LeastSquares(A, y), check.number("radius", radius, 0)
    # A constant costs no variation, and a large one would swamp the rest: it is fitted first.
    image = given.A @ np.ones(given.size)
    is_seen = np.linalg.norm(image) > _VISIBLE * np.linalg.norm(given.A.column_norms)
    level = np.vdot(image, given.y) / np.vdot(image, image) if is_seen else 0
    problem = ScaledRegression(given.A, given.y - level * image)
    result = problem.fit([problem.variation_ball(radius)], tol, max_iterations)
    return replace(result, x=result.x + level)


def fused_lasso(
    A: Any,
    y: ArrayLike,
    l1_radius: float,
    tv_radius: float,
    *,
    tol: float = 1e-9,
    max_iterations: int = 200,
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² with bounds on ‖x‖₁ and on the total variation, in cvxpy.

    Parameters
    ----------
    l1_radius : float
        The bound on ‖x‖₁, finite and at least 0.
    tv_radius : float
        The bound on Σ|x[i+1] − x[i]|, finite and at least 0.

    Returns
    -------
    Result
        ``x`` is the minimiser, of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Tibshirani et al. (2005).
    """
    l1_radius = check.number("l1_radius", l1_radius, 0)
    tv_radius = check.number("tv_radius", tv_radius, 0)
    problem = ScaledRegression(A, y, l1_radius)
    balls = [problem.l1_ball(l1_radius), problem.variation_ball(tv_radius)]
    return problem.fit(balls, tol, max_iterations)

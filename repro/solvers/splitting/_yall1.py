"""The alternating direction method on the Lasso's dual."""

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
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers.proximal._forward_backward import SmoothPoint
from repro.solvers.proximal._regression import Penalised, l1_weight

_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def yall1(
    A: MapLike,
    y: ArrayLike,
    penalty: float,
    *,
    beta: float | None = None,
    relaxation: float = 1.618,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the Lasso by YALL1, which is ADMM on the dual problem.

    It minimises ½‖y − Ax‖² + penalty·‖x‖₁. The dual maximises ⟨y, u⟩ − ½·penalty·‖u‖² subject to
    Aᴴu = z and ‖z‖∞ ≤ 1. Its multiplier is x, and its augmented Lagrangian is::

        ½·penalty·‖u‖² − ⟨y, u⟩ + ⟨x, Aᴴu − z⟩ + ½·beta·‖Aᴴu − z‖²

    An iteration takes one step of steepest descent in u, projects for z, and updates x. It costs
    two products with A or Aᴴ. The step in u is exact if the rows of A are orthonormal, and the
    authors prove convergence for that case only.

    Parameters
    ----------
    penalty : float
        The weight of ‖x‖₁ in the Lasso, which must be positive.
    beta : float, optional
        The positive weight in the Lagrangian above. None means mean|y|·‖y‖/‖Aᴴy‖.
    relaxation : float, optional
        An iteration adds relaxation·beta·(Aᴴu − z) to x. It lies strictly between 0 and (1 + √5)/2.
    tol : float, optional
        Stops when the duality gap between x and u is at most this times the objective.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). Being a multiplier, it is sparse only in the limit. The
        objective is ½‖y − Ax‖² + penalty·‖x‖₁.

    Notes
    -----
    The authors' ``beta`` is mean|y|, and their start is Aᴴy. Ours are the same once A is scaled so
    that ‖Aᴴy‖ = ‖y‖.

    References
    ----------
    Yang and Zhang (2011).
    """
    weight = l1_weight("yall1", penalty)
    problem = Penalised(A, y, weight)
    problem.precision = problem.misfit.precision  # its own gap does not magnify rounding
    beta = None if beta is None else check.positive("beta", beta)
    if (relaxation := check.positive("relaxation", relaxation)) >= _GOLDEN_RATIO:
        raise check.InputError(f"relaxation must be below (1 + √5)/2, but is {relaxation}")
    method = partial(_dual_steps, problem, weight, beta, relaxation)
    return problem.solve(method, tol, max_iterations, monitor)


def _dual_steps(
    problem: Penalised, weight: float, beta: float | None, relaxation: float, origin: SmoothPoint
) -> Iterator[Iterate]:
    A, y = problem.misfit.A, problem.misfit.y
    gain = squared_norm(origin.gradient) / squared_norm(y)
    beta = beta or float(np.abs(y).mean()) / math.sqrt(gain)
    x = -origin.gradient / gain
    residual = y - A.forward(x)
    # Recurrences for Aᴴu and y − Ax leave two products an iteration, and make the gap free.
    u, correlation, mismatch_image = np.zeros_like(y), np.zeros_like(x), np.zeros_like(y)
    while True:
        slope = mismatch_image + (weight * u - residual) / beta
        slope_image = A.adjoint(slope)
        if steepness := squared_norm(slope):
            length = steepness / (squared_norm(slope_image) + steepness * weight / beta)
            u, correlation = u - length * slope, correlation - length * slope_image
        z = correlation + x / beta
        mismatch = correlation - z / np.maximum(np.abs(z), 1)
        mismatch_image = A.forward(mismatch)
        x = x + relaxation * beta * mismatch
        residual = residual - relaxation * beta * mismatch_image

        cost, scale = problem.penalty.value(x), weight / max(np.abs(correlation).max(), 1)
        objective = squared_norm(residual) / 2 + cost
        gap = squared_norm(residual - scale * u) / 2 + cost - scale * inner(x, correlation)
        yield Iterate(x, objective, max(gap, 0) / objective)

"""The methods of graph selection in Kyrillidis (2014, section 5.4.2)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._aliases import with_aliases
from repro._backend import portable
from repro._checks import Array
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers.covariance._graph import DualGraph, GraphProblem
from repro.solvers.covariance._sparse_directions import CoordinateGraph, PivotingGraph, QuicGraph
from repro.solvers.newton._newton import INNER_TOL, Search, drive_counted, run_newton

_SUBSOLVERS = {"fista": GraphProblem, "active_set": PivotingGraph, "coordinate": CoordinateGraph}
_HALVINGS = 60


@portable
@with_aliases(rho="penalty")
def dpngs(
    S: Any,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    search: Search = "forward",
    inner_tol: float = INNER_TOL,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse precision matrix, by proximal Newton steps with directions from the dual.

    The problem is min −log det Θ + tr(SΘ) + penalty·Σ|Θᵢⱼ|, and the start is the best diagonal
    matrix. FISTA solves the dual of each Newton subproblem by matrix products alone, so the
    iterations invert nothing, and with ``search="analytic"`` they factorise nothing. Near the end,
    Θ is set to exactly zero wherever the bound on the dual variable is slack.

    Parameters
    ----------
    S : array_like of shape (p, p)
        The sample covariance or correlation matrix, which is real and symmetric. It may be
        singular. If it is on another device, such as a GPU, the solver computes there, and returns
        x there.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p), and the objective is the function above. The history is that of
        ``proximal_newton``: ``"factorisations"`` counts inversions too, and ``"products"`` counts
        products of two matrices.

    References
    ----------
    Kyrillidis (2014), Algorithm 17, which its tables call dFISTA.
    """
    problem = DualGraph(S, penalty, penalize_diagonal, inner_tol)
    return run_newton(problem, problem.start, search, tol, max_iterations, monitor)


@with_aliases(rho="penalty")
def graph_newton(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    subsolver: Literal["fista", "active_set", "coordinate"] = "fista",
    search: Search = "forward",
    inner_tol: float = INNER_TOL,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse precision matrix, by proximal Newton steps with directions from the primal.

    The problem is min −log det Θ + tr(SΘ) + penalty·Σ|Θᵢⱼ|, and the start is the best diagonal
    matrix. Each iteration inverts Θ, and solves a Lasso for the Newton direction.

    Parameters
    ----------
    subsolver : {"fista", "active_set", "coordinate"}, optional
        The solver of that Lasso. ``"fista"`` is accelerated proximal gradient descent.
        ``"active_set"`` is block principal pivoting, with conjugate gradients for its linear
        systems. ``"coordinate"`` is coordinate descent on the entries that are not held at zero.
        Kyrillidis (2014) calls the three methods pFISTA, FastAS and BCDC.
    inner_tol : float, optional
        The accuracy of each Newton direction, which is positive. FISTA and coordinate descent end
        when their relative change is at most this, or after 1000 steps or sweeps. Pivoting ends
        when the optimality conditions hold to this relative accuracy, or after 50 exchanges.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p), and the objective is the function above. The history is that of
        ``proximal_newton``: ``"factorisations"`` counts inversions too, and ``"products"`` counts
        products of two matrices.

    References
    ----------
    Kyrillidis (2014), section 5.4.2.

    Kim and Park (2010), for the pivoting.

    Hsieh, Sustik, Dhillon and Ravikumar (2011), for the coordinate descent.
    """
    kind = _SUBSOLVERS[check.choice("subsolver", subsolver, _SUBSOLVERS)]
    problem = kind(check.square("S", S), penalty, penalize_diagonal, inner_tol)
    return run_newton(problem, problem.start, search, tol, max_iterations, monitor)


@with_aliases(rho="penalty")
def quic(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse precision matrix, by QUIC.

    The problem is min −log det Θ + tr(SΘ) + penalty·Σ|Θᵢⱼ|, and the start is the best diagonal
    matrix. Iteration i approximates the Newton direction by 1 + ⌊i/3⌋ sweeps of coordinate descent,
    and halves a full step until Armijo's rule holds.

    Parameters
    ----------
    tol : float, optional
        Stops when the approximate Newton direction has at most this length in the Hessian's norm.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p), and the objective is the function above. The history is that of
        ``proximal_newton``: ``"factorisations"`` counts inversions too, and ``"products"`` counts
        products of two matrices.

    References
    ----------
    Hsieh, Sustik, Dhillon and Ravikumar (2011).

    Kyrillidis (2014), section 5.4.2, where it is called MatQUIC.
    """
    problem = QuicGraph(check.square("S", S), penalty, penalize_diagonal)
    return run_newton(problem, problem.start, "backtracking", tol, max_iterations, monitor)


@with_aliases(rho="penalty")
def proxgrad1(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-6,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse precision matrix, by proximal gradient moves with an analytic step.

    The problem is min −log det Θ + tr(SΘ) + penalty·Σ|Θᵢⱼ|, and the start is the best diagonal
    matrix. Each iteration computes the proximal gradient move Δ for the step size 1/L, and goes
    β²/(λ(λ + β²)) of the way along it. Here β² = L‖Δ‖², and λ is the length of Δ in the Hessian's
    norm. L starts at Barzilai and Borwein's value, and is halved until that share is at most 1.

    Parameters
    ----------
    tol : float, optional
        Stops when λ, which the history has as ``"decrement"``, is at most this.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p), and the objective is the function above. The history is that of
        ``proximal_newton``: ``"factorisations"`` counts inversions too, and ``"products"`` counts
        products of two matrices.

    References
    ----------
    Kyrillidis (2014), Algorithm 18, with β as in equation (5.18).
    """
    problem, last = (
        GraphProblem(check.square("S", S), penalty, penalize_diagonal),
        dict[str, float](),
    )
    return drive_counted(
        problem, _gradient_steps(problem, last), tol, max_iterations, monitor, last
    )


def _gradient_steps(problem: GraphProblem, last: dict[str, float]) -> Iterator[Iterate]:
    x, W = problem.start, problem.inverse(problem.start)
    curvature = W.max() ** 2 / 2
    while True:
        for _ in range(_HALVINGS):
            move = problem.penalty.prox(x - (problem.S - W) / curvature, 1 / curvature) - x
            scaled, gain = W @ move, curvature * squared_norm(move)
            problem.products += 1
            length = math.sqrt(abs(np.vdot(scaled, scaled.T)))
            if (step := gain / (length * (length + gain)) if length else 1) <= 1:
                break
            curvature /= 2
        x, step = x + min(step, 1) * move, min(step, 1)
        last.update(decrement=length, step=step)
        yield Iterate(x, length, length)
        before, W = W, problem.inverse(x)
        if (bend := np.vdot(before - W, step * move)) > 0:
            curvature = squared_norm(before - W) / bend

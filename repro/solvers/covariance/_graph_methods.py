"""The methods of graph selection in Kyrillidis (2014, section 5.4.2).

All have the problem and the arguments of ``graphical_lasso``, start from the best diagonal matrix,
and keep the history of ``proximal_newton``, whose products are of two matrices here.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers.covariance._graph import DualGraph, GraphProblem
from repro.solvers.covariance._sparse_directions import CoordinateGraph, PivotingGraph, QuicGraph
from repro.solvers.newton._newton import INNER_TOL, Search, drive_counted, run_newton

_SUBSOLVERS = {"fista": GraphProblem, "active_set": PivotingGraph, "coordinate": CoordinateGraph}
_HALVINGS = 60


@portable
def dpngs(
    S: Any,
    rho: float,
    penalize_diagonal: bool = True,
    *,
    search: Search = "forward",
    inner_tol: float = INNER_TOL,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """Proximal Newton with directions from the dual: dFISTA (Kyrillidis 2014, Algorithm 17).

    It inverts nothing, and with ``search="analytic"`` factors nothing. It runs on the device that
    holds S. Near the end, ``x`` is made exactly zero where the dual's bound is slack.
    """
    problem = DualGraph(S, rho, penalize_diagonal, inner_tol)
    return run_newton(problem, problem.start, search, tol, max_iterations, monitor)


def graph_newton(
    S: ArrayLike,
    rho: float,
    penalize_diagonal: bool = True,
    *,
    subsolver: Literal["fista", "active_set", "coordinate"] = "fista",
    search: Search = "forward",
    inner_tol: float = INNER_TOL,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """Proximal Newton with directions from the primal: pFISTA, FastAS and BCDC
    (Kyrillidis 2014, section 5.4.2).
    """
    kind = _SUBSOLVERS[check.choice("subsolver", subsolver, _SUBSOLVERS)]
    problem = kind(check.matrix("S", S), rho, penalize_diagonal, inner_tol)
    return run_newton(problem, problem.start, search, tol, max_iterations, monitor)


def quic(
    S: ArrayLike,
    rho: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """QUIC (Hsieh, Sustik, Dhillon and Ravikumar 2011): a few sweeps, and Armijo's rule."""
    problem = QuicGraph(check.matrix("S", S), rho, penalize_diagonal)
    return run_newton(problem, problem.start, "backtracking", tol, max_iterations, monitor)


def proxgrad1(
    S: ArrayLike,
    rho: float,
    penalize_diagonal: bool = True,
    *,
    tol: float = 1e-6,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """A proximal gradient move Δ, and the analytic step β²/(λ(λ + β²)) along it
    (Kyrillidis 2014, Algorithm 18).

    Here β² = L‖Δ‖², as (5.18) has it, and λ is Δ's length in the Hessian's norm, on which it stops.
    L starts at Barzilai and Borwein's value, and is halved until the step is at most 1.
    """
    problem, last = GraphProblem(check.matrix("S", S), rho, penalize_diagonal), dict[str, float]()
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

"""Subspace Pursuit and CLASH: expand the support, fit, select, and fit again."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel, as_model
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.convex._subproblem import Subproblem, subproblems

Fit = Callable[[Subproblem, Array], Array]


def clash(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    radius: float,
    *,
    tol: float = 1e-5,
    max_iterations: int = 100,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min ½‖y − Ax‖² with ‖x‖₁ ≤ radius and k non-zeros, or a support in a model.

    CLASH (Kyrillidis 2014, Algorithm 7). Both fits of an iteration are solved exactly. It stops
    when the relative change of x is at most ``tol``, or as ``stalled`` when a support recurs,
    since it would then cycle for ever.

    >>> rng = np.random.default_rng(0)
    >>> A, x = rng.standard_normal((30, 80)), np.r_[1.0, -2.0, 3.0, np.zeros(77)]
    >>> np.allclose(clash(A, A @ x, k=3, radius=6).x, x)
    True
    """
    problem = LeastSquares(A, y)
    radius = check.number("radius", radius, 0, infinite=True)

    def fit(part: Subproblem, start: Array) -> Array:
        return part.in_ball(radius, start) if radius < math.inf else part.unconstrained(start)

    return drive(_pursuit(problem, as_model(k, problem.size), fit), tol, max_iterations, monitor)


def subspace_pursuit(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    tol: float = 1e-5,
    max_iterations: int = 100,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min ½‖y − Ax‖² with k non-zeros, or a support in a model.

    Subspace Pursuit (Dai and Milenkovic 2009), stopped like ``clash``. The original halts at the
    first rise of the residual, which gives up on problems that a few more iterations solve.
    """
    problem = LeastSquares(A, y)
    model = as_model(k, problem.size)
    iterates = _pursuit(problem, model, lambda part, start: part.unconstrained(start))
    return drive(iterates, tol, max_iterations, monitor)


def _pursuit(problem: LeastSquares, model: SparsityModel, fit: Fit) -> Iterator[Iterate]:
    x = problem.zeros()
    correlation = check.finite("the output of A", problem.A.adjoint(problem.y))
    if not model.support(correlation).size:
        yield Iterate(x, squared_norm(problem.y) / 2, 0)
        return
    subproblem, visited = subproblems(problem), set()
    while True:
        active = x != 0
        active[model.support(np.where(active, 0, correlation))] = True
        (expanded,) = active.nonzero()
        part = subproblem(expanded)
        previous, x = x, problem.zeros()
        x[expanded] = values = fit(part, previous[expanded])

        selected = model.support(x)
        if 0 < selected.size < expanded.size:
            part = part.restrict(expanded.searchsorted(selected))
            values, x = fit(part, x[selected]), problem.zeros()
            x[selected] = values
        residual = problem.y - part.forward(values)
        yield Iterate(x, squared_norm(residual) / 2, relative_change(x, previous))

        if selected.tobytes() in visited:
            return
        visited.add(selected.tobytes())
        correlation = problem.A.adjoint(residual)

"""Projected gradient descent, plain and accelerated."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._objectives import Objective

Projection = Callable[[Array], Array]


def projected_gradient(
    objective: Objective,
    project: Projection,
    start: ArrayLike,
    *,
    step: float | None = None,
    accelerated: bool = False,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Iterate x ← project(x − step·∇f(x)) (Kyrillidis 2014, (1.22)).

    The set need not be convex: with the default step 1/L and no acceleration, the objective
    never rises, and the limit is a local solution that depends on ``start``. ``accelerated``
    adds Nesterov's momentum. Stops when the relative change of x is at most ``tol``.

    >>> from repro.projections import sparse_simplex
    >>> from repro.solvers import Quadratic
    >>> f = Quadratic(np.diag([1.0, 3.0, 9.0]), np.zeros(3))
    >>> projected_gradient(f, lambda y: sparse_simplex(y, 2), np.ones(3) / 3).x.round(4)
    array([0.75, 0.25, 0.  ])
    """
    start = check.vector("start", start, objective.size)
    step = safe_step(objective) if step is None else check.positive("step", step)
    iterates = gradient_steps(objective, project, start, step, accelerated=accelerated)
    return drive(iterates, tol, max_iterations, monitor)


def safe_step(objective: Objective) -> float:
    return 1 / (objective.lipschitz or 1)  # a linear objective allows any step


def gradient_steps(
    objective: Objective,
    prox: Projection,
    x: Array,
    step: float,
    *,
    accelerated: bool = False,
    restart: bool = False,
) -> Iterator[Iterate]:
    """Forward-backward steps. ``restart`` forgets the momentum whenever it points uphill."""
    _, gradient = objective.evaluate(x)
    ahead, gradient_ahead, t = x, gradient, 1.0
    while True:
        previous, previous_gradient = x, gradient
        x = prox(ahead - step * gradient_ahead)
        value, gradient = objective.evaluate(x)
        yield Iterate(x, value, relative_change(x, previous))

        if not accelerated or (restart and np.vdot(ahead - x, x - previous).real > 0):
            ahead, gradient_ahead, t = x, gradient, 1.0
            continue
        t, previous_t = (1 + (1 + 4 * t**2) ** 0.5) / 2, t
        momentum = (previous_t - 1) / t
        ahead = x + momentum * (x - previous)
        if objective.quadratic:
            gradient_ahead = gradient + momentum * (gradient - previous_gradient)
        else:
            _, gradient_ahead = objective.evaluate(ahead)

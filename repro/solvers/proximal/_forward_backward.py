"""The forward-backward loop, and projected gradient descent, plain and accelerated."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro._checks import Array
from repro.projections._proximal import Indicator
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._momentum import Momentum, nesterov_momentum, no_momentum
from repro.solvers._objectives import Objective, checked_start
from repro.solvers.proximal._long_steps import confirmed

Projection = Callable[[Array], Array]


class SmoothPoint(NamedTuple):
    """x, with the value and the gradient of the smooth objective there."""

    x: Array
    value: float
    gradient: Array

    @classmethod
    def of(cls, objective: Objective, x: Array) -> SmoothPoint:
        return cls(x, *objective.evaluate(x))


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
) -> Result[Array]:
    """Minimise a smooth function f over a set, by projected gradient descent.

    Each iteration is x ← project(x − step·∇f(x)). The set need not be convex: with the default
    step and no acceleration the objective never rises, and the limit is a local solution that
    depends on ``start``.

    Parameters
    ----------
    objective : Objective
        The function f, such as a ``LeastSquares`` or a ``Quadratic``.
    project : callable
        Returns the point of the set that is nearest to a vector.
    start : array_like of shape (n,)
        The first point, which need not lie in the set.
    step : float, optional
        The step size. The default is 1/L, where L is the Lipschitz constant of ∇f.
    accelerated : bool, optional
        Whether to add Nesterov's momentum.
    tol : float, optional
        Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this.

    Returns
    -------
    Result
        ``x`` is the last projected point, an array of shape (n,). The objective is f(x).

    References
    ----------
    Kyrillidis (2014), equation (1.22).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import sparse_simplex
    >>> from repro.solvers import Quadratic, projected_gradient
    >>> f = Quadratic(np.diag([1.0, 3.0, 9.0]), np.zeros(3))
    >>> projected_gradient(f, lambda y: sparse_simplex(y, 2), np.ones(3) / 3).x.round(4)
    array([0.75, 0.25, 0.  ])
    """
    start = checked_start(objective, start)
    step = safe_step(objective) if step is None else check.positive("step", step)
    iterates = gradient_steps(objective, project, start, step, accelerated=accelerated)
    result = drive(iterates, tol, max_iterations, monitor, precision=objective.precision)
    return confirmed(result, objective, [Indicator(project)], step, tol)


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
    """Forward-backward steps, judged by the relative change of x."""
    momentum = nesterov_momentum if accelerated else no_momentum
    for point in forward_backward(
        objective, prox, SmoothPoint.of(objective, x), step, momentum, restart
    ):
        yield Iterate(point.x, point.value, relative_change(point.x, x))
        x = point.x


def forward_backward(
    objective: Objective,
    prox: Projection,
    point: SmoothPoint,
    step: float,
    momentum: Momentum = no_momentum,
    restart: bool = False,
) -> Iterator[SmoothPoint]:
    """x ← prox(z − step·∇f(z)), where z lies ahead of x by a multiple of its last move.

    ``restart`` forgets the momentum whenever it points uphill.
    """
    ahead, gradient, weights = point.x, point.gradient, momentum()
    while True:
        previous, point = point, SmoothPoint.of(objective, prox(ahead - step * gradient))
        yield point

        weight = next(weights)
        if restart and inner(ahead - point.x, point.x - previous.x) > 0:
            weight, weights = 0, momentum()
        if not weight:
            ahead, gradient = point.x, point.gradient
            continue
        ahead = point.x + weight * (point.x - previous.x)
        if objective.quadratic:
            gradient = point.gradient + weight * (point.gradient - previous.gradient)
        else:
            _, gradient = objective.evaluate(ahead)

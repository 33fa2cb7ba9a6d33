"""Compositions of the forward-backward loop: IST, FISTA, V-FISTA and continuation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro.operators._linear_map import MapLike
from repro.projections._norms import Norm
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._momentum import Momentum, constant_momentum, nesterov_momentum, no_momentum
from repro.solvers._objectives import Objective
from repro.solvers._stopping import STAGE_EXCESS, STAGE_RATIO
from repro.solvers.proximal._forward_backward import (
    Projection,
    SmoothPoint,
    forward_backward,
    safe_step,
)
from repro.solvers.proximal._regression import Penalised

# Hale, Yin and Zhang's η, xtol and gtol.
_STAGE_CHANGE = 1e-4


@portable
def ist(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    start: ArrayLike | None = None,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ½‖y − Ax‖² + g(x) by iterative shrinkage (Combettes and Wajs 2005):
    x ← prox(x + step·Aᴴ(y − Ax)).

    ``penalty`` is g, or a number for that multiple of ‖x‖₁. The default step is 1/‖A‖², and any
    below twice that converges. For a norm it stops when the duality gap is at most ``tol`` times
    the objective; otherwise, when a step moves x by at most tol·‖x‖.

    >>> ist([[1.0, 0.0], [0.0, 2.0]], [3.0, 0.25], penalty=1).x.round(3)
    array([2., 0.])
    """
    problem = Penalised(A, y, penalty, start, portable=True)
    return problem.solve(_steps(problem, step, no_momentum), tol, max_iterations, monitor)


@portable
def fista(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    start: ArrayLike | None = None,
    step: float | None = None,
    restart: bool = False,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """``ist`` with Nesterov's momentum (Beck and Teboulle 2009), for steps up to 1/‖A‖².

    ``restart`` drops the momentum whenever it points uphill (O'Donoghue and Candès 2015), which
    is much faster at small ``tol``. An iteration costs one product with A and one with Aᴴ.
    """
    problem = Penalised(A, y, penalty, start, portable=True)
    method = _steps(problem, step, nesterov_momentum, restart)
    return problem.solve(method, tol, max_iterations, monitor)


def v_fista(
    objective: Objective,
    penalty: Penalty | Projection,
    start: ArrayLike,
    strong_convexity: float,
    *,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise f + g for a strongly convex f: step 1/L and constant momentum (Beck 2017).

    ``penalty`` is g, or the projection onto a convex set. With κ = L / strong_convexity the
    momentum is (√κ − 1)/(√κ + 1), and the error in f + g falls like (1 − 1/√κ)ᵏ. Stops when the
    relative change of x is at most ``tol`` twice running, for momentum can halt x once by chance.

    >>> import numpy as np
    >>> from repro.projections import simplex
    >>> from repro.solvers import Quadratic
    >>> f = Quadratic(np.diag([1.0, 3.0]), np.zeros(2))
    >>> v_fista(f, simplex, [0.0, 1.0], strong_convexity=2).x.round(4)
    array([0.75, 0.25])
    """
    x = check.vector("start", start, objective.size)
    step = safe_step(objective)
    root = math.sqrt(check.positive("strong_convexity", strong_convexity) * step)
    if root > 1 + 1e-9:
        raise check.InputError(
            f"strong_convexity is {strong_convexity}, above the Lipschitz constant {1 / step:g}"
        )
    if not isinstance(penalty, Penalty) and not callable(penalty):
        raise check.InputError(f"penalty must be a Penalty or a projection, but is {penalty}")
    prox = partial(penalty.prox, step=step) if isinstance(penalty, Penalty) else penalty
    momentum = constant_momentum((1 - root) / (1 + root))

    def iterates(previous: SmoothPoint) -> Iterator[Iterate]:
        change = 0.0
        for point in forward_backward(objective, prox, previous, step, momentum):
            change, earlier = relative_change(point.x, previous.x), change
            cost = penalty.value(point.x) if isinstance(penalty, Penalty) else 0
            yield Iterate(point.x, point.value + cost, max(change, earlier))
            previous = point

    return drive(iterates(SmoothPoint.of(objective, x)), tol, max_iterations, monitor)


def fpc(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Norm,
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Fixed-point continuation (Hale, Yin and Zhang 2008): ``ist`` under a falling weight.

    The first weight is a quarter of the least that makes x zero, and each stage divides it by
    four. The stages' stopping rule is the authors', and so is the default step, which goes from
    1/‖A‖² for a square A to almost twice that for a wide one. Their code starts from a multiple
    of Aᴴy and adds an absolute floor to the rule; ours starts from zero, and ends as ``ist`` does.
    """
    problem = Penalised(A, y, penalty)
    norm = problem.penalty
    if not isinstance(norm, Norm):
        raise check.InputError(f"fpc needs a norm as its penalty, not {type(penalty).__name__}")
    step = None if step is None else check.positive("step", step)
    rows, columns = problem.misfit.A.shape
    boldness = min(max(2.665 - 1.665 * rows / columns, 1), 1.999)

    def stages(point: SmoothPoint) -> Iterator[SmoothPoint]:
        length = step or boldness * safe_step(problem.misfit)
        multiple = norm.dual_norm(point.gradient) / norm.weight
        while (multiple := multiple / STAGE_RATIO) > 1:
            steps = forward_backward(problem.misfit, problem.prox(multiple * length), point, length)
            settled = False
            while not settled:
                previous, point = point, next(steps)
                yield point
                settled = (
                    relative_change(point.x, previous.x) < _STAGE_CHANGE * math.sqrt(multiple)
                    and norm.dual_norm(previous.gradient)
                    < (1 + STAGE_EXCESS) * multiple * norm.weight
                )
        yield from forward_backward(problem.misfit, problem.prox(length), point, length)

    return problem.solve(stages, tol, max_iterations, monitor)


def _steps(
    problem: Penalised, step: float | None, momentum: Momentum, restart: bool = False
) -> Callable[[SmoothPoint], Iterator[SmoothPoint]]:
    step = None if step is None else check.positive("step", step)

    def method(start: SmoothPoint) -> Iterator[SmoothPoint]:
        length = step or safe_step(problem.misfit)
        prox = problem.prox(length)
        return forward_backward(problem.misfit, prox, start, length, momentum, restart)

    return method

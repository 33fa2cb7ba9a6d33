"""Compositions of the forward-backward loop: IST, FISTA, V-FISTA and continuation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._norms import Norm
from repro.projections._proximal import Indicator, Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._momentum import Momentum, constant_momentum, nesterov_momentum, no_momentum
from repro.solvers._objectives import Objective, checked_start
from repro.solvers._stopping import STAGE_EXCESS, STAGE_RATIO
from repro.solvers.proximal._forward_backward import (
    Projection,
    SmoothPoint,
    forward_backward,
    safe_step,
)
from repro.solvers.proximal._long_steps import confirmed
from repro.solvers.proximal._regression import Penalised

_STAGE_CHANGE = 1e-4  # Hale, Yin and Zhang's xtol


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
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + g(x) by iterative shrinkage and thresholding.

    Each iteration is x ← prox(x + step·Aᴴ(y − Ax)), where prox is the proximal map of step·g. It
    costs one product with A and one with Aᴴ. With an ℓ1 penalty, the solver runs on the device
    that holds A or y, such as a GPU.

    Parameters
    ----------
    step : float, optional
        The step size. None means 1/‖A‖². Any positive step below 2/‖A‖² converges.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), on the data's device. The objective is ½‖y − Ax‖² + g(x).

    References
    ----------
    Combettes and Wajs (2005), "Signal recovery by proximal forward-backward splitting".

    Examples
    --------
    >>> from repro.solvers import ist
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
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + g(x) by FISTA, which is ``ist`` with Nesterov's momentum.

    Each step starts from a point extrapolated along the last move, so the objective can rise. An
    iteration costs one product with A and one with Aᴴ. With an ℓ1 penalty, the solver runs on the
    device that holds A or y, such as a GPU.

    Parameters
    ----------
    step : float, optional
        The step size. None means 1/‖A‖², the longest step for which convergence is guaranteed.
    restart : bool, optional
        Whether to drop the momentum whenever it points uphill. This is much faster at a small
        ``tol``.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), on the data's device. The objective is ½‖y − Ax‖² + g(x).

    References
    ----------
    Beck and Teboulle (2009), "A fast iterative shrinkage-thresholding algorithm for linear inverse
    problems". The restart is O'Donoghue and Candès's (2015).

    Examples
    --------
    >>> from repro.projections import L2Norm
    >>> from repro.solvers import fista
    >>> fista([[1.0, 0.0], [0.0, 1.0]], [3.0, 4.0], L2Norm(2.5), restart=True).x.round(3)
    array([1.5, 2. ])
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
) -> Result[Array]:
    """Minimise f + g for a strongly convex f, by FISTA with constant momentum (V-FISTA).

    The step is 1/L, where L is the Lipschitz constant of ∇f. With κ = L / strong_convexity, the
    momentum is (√κ − 1)/(√κ + 1), and the error in f + g after k iterations falls like (1 − 1/√κ)ᵏ.

    Parameters
    ----------
    penalty : Penalty or callable
        The function g, or the projection onto a convex set that constrains x. A bare number is not
        accepted: write ``L1Norm(weight)``.
    start : array_like of shape (n,)
        The first point, which need not meet the constraint.
    strong_convexity : float
        The constant of strong convexity of f, or a positive lower bound on it. It is at most L.
    tol : float, optional
        Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this in two successive
        iterations (or in the first), because momentum can halt x once by chance.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is f(x) + g(x), or f(x) under a projection.

    References
    ----------
    Beck (2017), "First-order methods in optimization". Garber (2025) compares with it in Figure 1.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import simplex
    >>> from repro.solvers import Quadratic, v_fista
    >>> f = Quadratic(np.diag([1.0, 3.0]), np.zeros(2))
    >>> v_fista(f, simplex, [0.0, 1.0], strong_convexity=2).x.round(4)
    array([0.75, 0.25])
    """
    x = checked_start(objective, start)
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

    steps = iterates(SmoothPoint.of(objective, x))
    result = drive(steps, tol, max_iterations, monitor, precision=objective.precision)
    term = penalty if isinstance(penalty, Penalty) else Indicator(penalty)
    return confirmed(result, objective, [term], step, tol)


def fpc(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Norm,
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + g(x) for a norm g, by fixed-point continuation.

    It runs ``ist`` from zero, in stages with a falling weight on the norm. The first weight is a
    quarter of the least one that makes x zero, and each stage divides it by four, down to the
    weight of g. An iteration is one step of ``ist``, and costs two products with A or Aᴴ.

    Parameters
    ----------
    penalty : float or Norm
        The function g. A positive number stands for that multiple of ‖x‖₁.
    step : float, optional
        The step size, which should be below 2/‖A‖². None means the authors' step: 1/‖A‖² times
        2.665 − 1.665·m/n, with that factor kept between 1 and 1.999.
    tol : float, optional
        Stops when the duality gap is at most this times the objective, both at the weight of g.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is ½‖y − Ax‖² + g(x) in every stage.

    Notes
    -----
    The rule that ends a stage is the authors', without the absolute floor that their code adds.
    Their code starts from a multiple of Aᴴy.

    References
    ----------
    Hale, Yin and Zhang (2008), "Fixed-point continuation for ℓ1-minimization: methodology and
    convergence".
    """
    problem = Penalised(A, y, penalty)
    norm = problem.penalty
    if not isinstance(norm, Norm):
        raise check.InputError(f"fpc needs a norm as its penalty, not {type(penalty).__name__}")
    step = None if step is None else check.positive("step", step)
    rows, columns = problem.misfit.A.shape
    step_factor = min(max(2.665 - 1.665 * rows / columns, 1), 1.999)

    def stages(point: SmoothPoint) -> Iterator[SmoothPoint]:
        length = step or step_factor * safe_step(problem.misfit)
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

"""FISTA on a quadratic model plus a penalty, on any device."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from repro._backend import inner
from repro.projections._proximal import Penalty
from repro.solvers._momentum import nesterov_momentum

_MOST_STEPS = 1000
_LONGER, _PROBES, _ROUNDING = 100, 20, 1e-13


class Minimum(NamedTuple):
    x: Any
    gradient: Any  # of the quadratic, at x
    curvature: float  # the inverse of the last step
    settled: bool


def minimise_model(
    hessian: Callable[[Any], Any],
    prox: Callable[[Any, float], Any],
    start: Any,
    gradient: Any,
    curvature: float,
    tol: float,
) -> Minimum:
    """The quadratic has this ``gradient`` at ``start``. It ends on a relative change of ``tol``.

    A step costs one product with the Hessian, which also shows whether ``curvature`` must grow.
    The momentum is dropped whenever it points uphill.
    """
    x = ahead = start
    slope = slope_ahead = gradient
    momenta = nesterov_momentum()
    for _ in range(_MOST_STEPS):
        new = prox(ahead - slope_ahead / curvature, 1 / curvature)
        new_slope, move = gradient + hessian(new - start), new - ahead
        length = inner(move, move)
        if not length > tol**2 * inner(new, new):
            return Minimum(new, new_slope, curvature, settled=True)
        if (bend := inner(move, new_slope - slope_ahead) / length) > curvature:
            curvature = 1.25 * bend
            continue
        change = new - x
        if inner(move, change) < 0:
            momenta = nesterov_momentum()
        momentum = next(momenta)
        ahead, slope_ahead = new + momentum * change, new_slope + momentum * (new_slope - slope)
        x, slope = new, new_slope
    return Minimum(x, slope, curvature, settled=False)


def unseen_decrement(
    x: Any, gradient: Any, hessian: Callable[[Any], Any], penalty: Penalty, step: float
) -> float:
    """A lower estimate of the Newton decrement, from proximal gradient moves of growing length.

    FISTA's step suits the stiffest variable, and leaves the softest ones where they are.
    """
    cost, gain = penalty.value(x), 0.0
    for _ in range(_PROBES):
        step *= _LONGER
        move = penalty.prox(x - step * gradient, step) - x
        fall = cost - penalty.value(x + move) - inner(gradient, move) - _ROUNDING * abs(cost)
        if fall > 0:
            gain = max(gain, fall**2 / max(inner(move, hessian(move)), fall))
        if not inner(move, move) < inner(x, x):
            break
    return math.sqrt(gain)

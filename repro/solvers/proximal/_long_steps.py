"""A second look at a run that ended because x hardly moved, which a short step also explains."""

import math
from collections.abc import Iterator, Sequence

from repro._backend import HOST, device_of, inner
from repro._checks import Array
from repro.operators._conditioning import has_unknown_scales, is_badly_scaled
from repro.projections._proximal import Indicator, Penalty
from repro.solvers._driver import Result, is_far, rejudged, relative_change, squared_norm
from repro.solvers._objectives import LeastSquares, Objective

_LONG = 1e3  # times the method's own step; only a longer one can show what the method missed
_SHORT = 1e-2  # times the safe step
_FIRST_TRIALS, _MOST_TRIALS = 10, 40  # before a long step has come up, and after
_REPAIRS, _WORTH_REPAIR = 12, 1e-3  # short steps, and the least relative move that gets them
_LONGEST = 1e24
_ROUNDING = 1e-14
_INSIDE = 1e-9  # a point that its projection moves less than this lies in the set


def confirmed(
    result: Result[Array], objective: Objective, terms: Sequence[Penalty], step: float, tol: float
) -> Result[Array]:
    """The result, but "stalled" if long steps lead from its x to a distant and better point.

    Such a point proves that x is no minimiser of f plus the terms, so this raises no false alarm.
    """
    x = result.x
    if not (result.converged and tol) or device_of(x) != HOST:
        return result
    is_known = isinstance(objective, LeastSquares)
    if isinstance(objective, LeastSquares) and not _is_doubtful(objective, step):
        return result
    least = None
    for point, value in _long_steps(objective, terms, x, step, is_flat=is_known):
        if not is_far(distance := relative_change(point, x), tol):
            continue
        least = _total(terms, x, objective.evaluate(x)[0]) if least is None else least
        rounding = max(_ROUNDING, 10 * objective.precision) * abs(least)
        if _total(terms, point, value) < least - rounding and _is_open(terms, x, point):
            return rejudged(result, distance, tol)
    return result


def _is_doubtful(misfit: LeastSquares, step: float) -> bool:
    is_short = step * misfit.lipschitz < _SHORT
    return is_short or (has_unknown_scales(misfit.A) and is_badly_scaled(misfit.A))


def _long_steps(
    objective: Objective, terms: Sequence[Penalty], start: Array, step: float, is_flat: bool
) -> Iterator[tuple[Array, float]]:
    """Points to try, with f at each. There are none unless f is flat in some direction of descent.

    Barzilai and Borwein's steps find such a direction. A projection can make them cycle, so steps
    of growing length follow, each with some short ones that repair what it overshoots.
    """

    def moved(x: Array, gradient: Array, length: float) -> Array:
        x = x - length * gradient
        for term in terms:
            x = term.prox(x, length)
        return x

    def repaired(x: Array) -> tuple[Array, float, Array]:
        value, gradient = objective.evaluate(x)
        for _ in range(_REPAIRS):
            value, gradient = objective.evaluate(x := moved(x, gradient, step))
        return x, value, gradient

    x, gradient, length = start, objective.evaluate(start)[1], step
    for trial in range(_MOST_TRIALS):
        if length > _LONGEST * step or (trial >= _FIRST_TRIALS and not is_flat):
            break
        point = moved(x, gradient, length)
        if relative_change(point, x) <= _ROUNDING:
            length *= _LONG
            continue
        value, slope = objective.evaluate(point)
        if not math.isfinite(value):
            break
        if is_flat := is_flat or length >= _LONG * step:
            yield point, value
        rise = inner(point - x, slope - gradient)
        length = squared_norm(point - x) / rise if rise > 0 else length * _LONG
        x, gradient = point, slope
    if not is_flat:
        return

    (x, _, gradient), length = repaired(start), _LONG * step
    while length <= _LONGEST * step:
        point = moved(x, gradient, length)
        if (distance := relative_change(point, x)) > _WORTH_REPAIR:
            yield repaired(point)[:2]
        if not distance < 1:
            return
        length *= 10


def _total(terms: Sequence[Penalty], x: Array, smooth: float) -> float:
    return smooth + sum(term.value(x) for term in terms if not isinstance(term, Indicator))


def _is_open(terms: Sequence[Penalty], x: Array, point: Array) -> bool:
    """Whether the way to the point lies in every set, which need not be convex."""
    return all(
        relative_change(term.prox(each, 1), each) <= _INSIDE
        for term in terms
        if isinstance(term, Indicator)
        for each in (point, (x + point) / 2)
    )

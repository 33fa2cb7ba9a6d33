"""Frank-Wolfe with a sparse proximal oracle and hard thresholding (Garber 2025, Algorithm 1)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._objectives import Objective
from repro.solvers.frank_wolfe._domains import Domain, L1Domain, TraceDomain

_AT_REST = 4 * float(np.finfo(float).eps)


class Steps(NamedTuple):
    gradient: float  # the coefficient of ∇f in the proximal step
    averaging: float  # the weight of that step's result in the next iterate


def sparse_updates(
    objective: Objective,
    k: int,
    radius: float,
    *,
    smoothness: float,
    growth: float,
    tuned: bool = True,
    tol: float = 1e-10,
    max_iterations: int = 100_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise a convex f with ‖x‖₁ ≤ radius, if the minimiser has at most k non-zeros
    (Garber 2025, Algorithm 1).

    It starts from zero. ``smoothness`` is a β with ‖∇f(x) − ∇f(y)‖∞ ≤ β‖x − y‖₁: for a quadratic,
    the largest entry of the Hessian. ``growth`` is an α with f(x) − f* ≥ α‖x − x*‖₂²/2 in the ball.
    ``tuned`` takes the long steps of the paper's experiment; else the step is Theorem 1's, with the
    paper's constants. It states that f − f* is then multiplied by at most 1 − α/(48βk) if
    ‖x*‖₁ = radius; docs/misprints.md has the gap in its proof. A quadratic is evaluated at k-sparse
    points only, so a ``Quadratic`` costs O(kn) an iteration. Stops when the Frank-Wolfe gap, a
    bound on f − f*, is at most ``tol`` times its value at zero, or as ``stalled`` if x comes to
    rest first, as when k is too small.

    >>> from repro.solvers import Quadratic
    >>> f = Quadratic(np.eye(4) / 2, [3.0, -2.0, 0.5, 0.0])
    >>> sparse_updates(f, k=2, radius=2, smoothness=1, growth=1).x.round(6)
    array([ 1.5, -0.5,  0. ,  0. ])
    """
    domain = L1Domain(check.number("radius", radius, 0), check.count("k", k, 1, objective.size))
    steps = _steps(domain.s, None if tuned else 2 * domain.s, smoothness, growth)
    iterates = _updates(objective, domain, steps, np.zeros(objective.size))
    return drive(iterates, tol, max_iterations, monitor)


def low_rank_updates(
    objective: Objective,
    rank: int,
    radius: float,
    *,
    smoothness: float,
    growth: float,
    tuned: bool = True,
    least_eigenvalue: float | None = None,
    tol: float = 1e-10,
    max_iterations: int = 100_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise a convex f with X ⪰ 0 and tr X ≤ radius, if the minimiser has at most this rank
    (Garber 2025, section 3.2).

    It is ``sparse_updates`` on the eigenvalues. The objective takes the n² entries of X row by row,
    and ``x`` is the n × n matrix. ``smoothness`` bounds the change of ∇f in the spectral norm by
    that of X in the trace norm. Theorem 1's step, with ``tuned=False``, needs ``least_eigenvalue``:
    a lower bound on the minimiser's non-zero eigenvalues.

    >>> from repro.solvers import LeastSquares
    >>> f = LeastSquares(np.eye(4), [1.0, 3.0, 3.0, 1.0])
    >>> low_rank_updates(f, rank=1, radius=2, smoothness=1, growth=1).x.round(6)
    array([[1., 1.],
           [1., 1.]])
    """
    order = math.isqrt(objective.size)
    if order**2 != objective.size:
        raise InputError(f"the objective's {objective.size} variables do not fill a square matrix")
    domain = TraceDomain(check.number("radius", radius, 0), check.count("rank", rank, 1, order))
    if tuned != (least_eigenvalue is None):
        raise InputError("least_eigenvalue and tuned=False go together: give both or neither")
    spread = None
    if not tuned:
        least = check.positive("least_eigenvalue", least_eigenvalue)
        spread = (2 * math.sqrt(domain.s) + 2 * domain.radius / least) ** 2
    steps = _steps(domain.s, spread, smoothness, growth)
    iterates = _updates(objective, domain, steps, np.zeros((order, order)))
    return drive(iterates, tol, max_iterations, monitor)


def _steps(s: int, spread: float | None, smoothness: float, growth: float) -> Steps:
    """Theorem 1's steps, where ``spread`` is its s*; without that, the tuned ones of section 4."""
    beta, alpha = check.positive("smoothness", smoothness), check.positive("growth", growth)
    eta = alpha / (beta * s) if spread is None else alpha / (4 * beta * (4 * s + spread))
    # As in the box of Algorithm 1. Section 3 prints 1/(4sβη²), which does not solve its prox step.
    return Steps(1 / (2 * s * beta * eta), min(2 * eta if spread is None else eta, 1))


def _updates(objective: Objective, domain: Domain, steps: Steps, x: Array) -> Iterator[Iterate]:
    def evaluate(point: Array) -> tuple[float, Array]:
        value, gradient = objective.evaluate(point.ravel())
        return value, gradient.reshape(point.shape)

    value, gradient = evaluate(x)
    first_gap = domain.support_function(-check.finite("the gradient", gradient))
    eta = steps.averaging
    while True:
        v = domain.project(domain.threshold(x) - steps.gradient * gradient)
        previous, direction = x, v - x
        x = x + eta * direction
        if objective.quadratic:  # along a segment, the two ends say all
            value_at_v, gradient_at_v = evaluate(v)
            change = gradient_at_v - gradient
            curvature = np.vdot(direction, change).real
            value += eta * (value_at_v - value - (1 - eta) * curvature / 2)
            gradient = gradient + eta * change
        else:
            value, gradient = evaluate(x)
        if not np.isfinite(gradient).all():
            yield Iterate(x, math.nan, math.nan)
            return
        gap = np.vdot(gradient, x).real + domain.support_function(-gradient)
        yield Iterate(x, value, gap / first_gap if first_gap else 0)

        if relative_change(x, previous) <= _AT_REST:
            return

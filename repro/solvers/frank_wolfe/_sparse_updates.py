"""Frank-Wolfe with a sparse proximal oracle and hard thresholding (Garber 2025, Algorithm 1)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.projections._convex import onto_l1_ball
from repro.projections._proximal import Indicator
from repro.solvers._driver import Iterate, Monitor, Result, RoundingLimit, drive, relative_change
from repro.solvers._objectives import Objective
from repro.solvers.frank_wolfe._domains import Domain, L1Domain, TraceDomain
from repro.solvers.proximal._long_steps import confirmed

_AT_REST = 4 * float(np.finfo(float).eps)


class StepSizes(NamedTuple):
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
) -> Result[Array]:
    """Minimise a smooth convex f subject to ‖x‖₁ ≤ radius, if the minimiser is k-sparse.

    It starts from zero. Each iteration averages x with the k-sparse point::

        v = Π[H(x) − ∇f(x)/(2kβη)]

    Here H keeps the k largest entries, and Π projects onto the k-sparse points of the ball. A
    quadratic f is evaluated at v alone, so with a ``Quadratic`` an iteration costs O(kn).

    Parameters
    ----------
    objective : Objective
        The function f, of real or complex variables.
    k : int
        An upper bound on the number of non-zeros of the minimiser, from 1 to n.
    radius : float
        The bound on ‖x‖₁, which is at least 0.
    smoothness : float
        A positive β with ‖∇f(x) − ∇f(y)‖∞ ≤ β‖x − y‖₁. For a quadratic, this is the largest entry
        of the Hessian.
    tuned : bool, optional
        True takes the long steps of Garber's experiment, which have no guarantee: η = α/(βk), and
        v has the weight min(2η, 1) in the average. False takes those of his Theorem 1:
        η = α/(24βk), and v has the weight η.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,) in the ball. Being an average, it can have more than k
        non-zeros. The objective is f(x).

    Notes
    -----
    Theorem 1 states that each iteration multiplies f − f* by at most 1 − η/2, if ‖x*‖₁ = radius.
    We keep the paper's constants, which its proof does not quite cover: see
    docs/reproduction/misprints.md.

    References
    ----------
    Garber (2025), Algorithm 1, Theorem 1 and section 4.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import Quadratic, sparse_updates
    >>> f = Quadratic(np.eye(4) / 2, [3.0, -2.0, 0.5, 0.0])
    >>> sparse_updates(f, k=2, radius=2, smoothness=1, growth=1).x.round(6)
    array([ 1.5, -0.5,  0. ,  0. ])
    """
    domain = L1Domain(check.number("radius", radius, 0), check.count("k", k, 1, objective.size))
    steps = _steps(domain.s, None if tuned else 2 * domain.s, smoothness, growth)
    iterates = _updates(objective, domain, steps, np.zeros(objective.size))
    result = drive(iterates, tol, max_iterations, monitor, precision=objective.precision)
    ball = Indicator(partial(onto_l1_ball, radius=domain.radius))
    return confirmed(result, objective, [ball], 1 / smoothness, tol)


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
) -> Result[Array]:
    """Minimise a smooth convex f subject to X ⪰ 0 and tr X ≤ radius, if the minimiser has low rank.

    It is ``sparse_updates`` on the eigenvalues, from X = 0. Beside the gradient, an iteration costs
    two eigendecompositions of this rank, and one of rank 1 for the stopping rule. They come from
    ARPACK if n exceeds 100 and the rank is at most n/10, and otherwise from a full decomposition.

    Parameters
    ----------
    objective : Objective
        The function f. It takes the n² entries of a real or complex X, row by row.
    rank : int
        An upper bound r on the rank of the minimiser, from 1 to n.
    radius : float
        The bound on the trace, which is at least 0.
    smoothness : float
        A positive β with ‖∇f(X) − ∇f(Y)‖ ≤ β‖X − Y‖, in the spectral norm on the left and the trace
        norm on the right.
    tuned : bool, optional
        True takes long steps as in Garber's experiment, which have no guarantee: η = α/(βr), and
        the new point has the weight min(2η, 1) in the average. False takes those of his Theorem 1:
        η = α/(4β(4r + s*)) with s* = (2√r + 2·radius/least_eigenvalue)², and the weight is η.
    least_eigenvalue : float, optional
        A positive lower bound on the non-zero eigenvalues of the minimiser. It is required with
        ``tuned=False``, and must be None otherwise.

    Returns
    -------
    Result
        ``x`` is X, a dense Hermitian array of shape (n, n). Being an average, it can have a greater
        rank than r. The objective is f(X).

    References
    ----------
    Garber (2025), Algorithm 1 and section 3.2.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import LeastSquares, low_rank_updates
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
    return drive(iterates, tol, max_iterations, monitor, precision=objective.precision)


def _steps(s: int, spread: float | None, smoothness: float, growth: float) -> StepSizes:
    """Theorem 1's steps, where ``spread`` is its s*; without that, the tuned ones of section 4."""
    beta, alpha = check.positive("smoothness", smoothness), check.positive("growth", growth)
    eta = alpha / (beta * s) if spread is None else alpha / (4 * beta * (4 * s + spread))
    # As in the box of Algorithm 1. Section 3 prints 1/(4sβη²), which does not solve its prox step.
    return StepSizes(1 / (2 * s * beta * eta), min(2 * eta if spread is None else eta, 1))


def _updates(objective: Objective, domain: Domain, steps: StepSizes, x: Array) -> Iterator[Iterate]:
    def evaluate(point: Array) -> tuple[float, Array]:
        value, gradient = objective.evaluate(point.ravel())
        return value, gradient.reshape(point.shape)

    value, gradient = evaluate(x)
    first_gap = domain.support_function(-check.finite("the gradient", gradient))
    eta, limit = steps.averaging, RoundingLimit(objective.precision)
    while True:
        v = domain.project(domain.threshold(x) - steps.gradient * gradient)
        previous, direction = x, v - x
        x = x + eta * direction
        if objective.quadratic:  # along a segment, the two ends say all
            value_at_v, gradient_at_v = evaluate(v)
            rise = gradient_at_v - gradient
            curvature = np.vdot(direction, rise).real
            value += eta * (value_at_v - value - (1 - eta) * curvature / 2)
            gradient = gradient + eta * rise
        else:
            value, gradient = evaluate(x)
        if not np.isfinite(gradient).all():
            yield Iterate(x, math.nan, math.nan)
            return
        gap = np.vdot(gradient, x).real + domain.support_function(-gradient)
        yield Iterate(x, value, gap / first_gap if first_gap else 0)

        change = relative_change(x, previous)
        if change <= _AT_REST or (objective.precision > _AT_REST and limit.reached(change)):
            return

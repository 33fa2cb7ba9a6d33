"""Forward-backward splitting with several penalties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._objectives import Objective
from repro.solvers.proximal._forward_backward import safe_step
from repro.solvers.proximal._terms import checked_terms


def generalised_forward_backward(
    objective: Objective,
    terms: Sequence[Penalty],
    start: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise a smooth f plus a sum of penalties gᵢ (Raguet, Fadili and Peyré 2013).

    Each term keeps a point zᵢ ← zᵢ + proxᵢ(2x − zᵢ − step·∇f(x)) − x, with the prox at
    step/weightᵢ, and x is their weighted mean. The weights sum to one, and are equal by default.
    The default step is 1/L, and any below twice that converges. With one term this is ``ist``.

    x meets constraints only in the limit, so each term is recorded at the output of its own prox.
    Stops when the relative change of the zᵢ is at most ``tol``.
    """
    terms, x = checked_terms(terms), check.vector("start", start, objective.size)
    if weights is None:
        weights = np.full(len(terms), 1 / len(terms))
    shares = check.vector("weights", weights, len(terms), real=True)
    if shares.min() <= 0 or abs(shares.sum() - 1) > 1e-12:
        raise check.InputError("weights must be positive and sum to one")
    step = safe_step(objective) if step is None else check.positive("step", step)
    return drive(_steps(objective, terms, shares, step, x), tol, max_iterations, monitor)


def _steps(
    objective: Objective, terms: list[Penalty], weights: Array, step: float, x: Array
) -> Iterator[Iterate]:
    z = np.tile(x, (len(terms), 1))
    _, gradient = objective.evaluate(x)
    while True:
        reflected = 2 * x - step * gradient - z
        points = [g.prox(v, step / w) for g, v, w in zip(terms, reflected, weights, strict=True)]
        previous, z = z, z + np.array(points) - x
        x = weights @ z
        value, gradient = objective.evaluate(x)
        cost = sum(g.value(point) for g, point in zip(terms, points, strict=True))
        yield Iterate(x, value + cost, relative_change(z, previous))

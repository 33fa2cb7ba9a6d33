"""The alternating direction method of multipliers, under three splittings."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._damped import damped_inverse
from repro.operators._linear_map import MapLike
from repro.projections._proximal import Penalty, SquaredL2
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_size, squared_norm
from repro.solvers.proximal._forward_backward import Projection, SmoothPoint
from repro.solvers.proximal._regression import Penalised, curvature
from repro.solvers.proximal._terms import (
    SquaredResidual,
    checked_terms,
    compromise,
    consensus_step,
    natural_step,
)


class _Split(NamedTuple):
    z: Array
    residual: float  # the larger of ‖Φx − z‖ and the move of z, relative to z and the multiplier


def _alternate(fit: Projection, prox: Projection, z: Array) -> Iterator[_Split]:
    """ADMM for f₁(z) + f₂(x) with z = Φx, in scaled form (Cevher 2013).

    ``fit(v)`` is Φx for the x that minimises f₂(x) + ½μ‖Φx − v‖², and ``prox`` is that of f₁/μ.
    """
    d = np.zeros_like(z)
    while True:
        image = fit(z + d)
        previous, z = z, prox(image - d)
        d = d - (image - z)
        error = max(squared_norm(image - z), squared_norm(z - previous))
        size = max(squared_norm(z), squared_norm(d))
        yield _Split(z, math.sqrt(relative_size(error, size)))


def salsa(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    mu: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """SALSA (Afonso, Bioucas-Dias and Figueiredo 2010): ADMM for the problem of ``ist``.

    It alternates the prox of g/μ with a solve in AᴴA + μI, so it pays where that solve is cheap:
    see ``SquaredResidual``. The authors' demonstrations set μ by hand. Our default is free of
    units: the geometric mean of the curvature along Aᴴy, and of the penalty over the mean
    magnitude of a first guess at x. It returns the output of the prox, and stops as ``ist`` does,
    which costs two more products an iteration.
    """
    problem = Penalised(A, y, penalty)
    given = None if mu is None else 1 / check.positive("mu", mu)

    def iterates(origin: SmoothPoint) -> Iterator[SmoothPoint]:
        data = SquaredResidual(problem.misfit.A, problem.misfit.y)
        step = given or consensus_step([data, problem.penalty], origin.x)
        for split in _alternate(lambda v: data.prox(v, step), problem.prox(step), origin.x):
            yield problem.at(split.z)

    return problem.solve(iterates, tol, max_iterations, monitor)


def admm(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    loss: Penalty | None = None,
    mu: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise loss(Ax − y) + g(x) by ADMM (Gabay and Mercier 1976). Neither need be smooth.

    The default loss ½‖·‖² gives the problem of ``ist``; ``L1Norm()`` gives robust regression, and
    the ``Indicator`` of a ball gives basis pursuit denoising. Splitting z = Ax alone, as Cevher
    (2013) writes it, leaves a whole Lasso in each step. We split z = (Ax, cx), with c the gain of
    A on Aᴴy, so that a step is one solve in AᴴA + c²I and the two proximal maps.

    It returns the output of g's prox, and records the loss at the output of its own. Under the
    default loss it stops as ``ist`` does; otherwise, when the primal and dual residuals are at
    most ``tol``, relative to z and the scaled multiplier.

    >>> from repro.projections import L1Norm
    >>> admm(np.ones((3, 1)), [1.0, 2.0, 90.0], 0.1, loss=L1Norm()).x.round(5)  # the median
    array([2.])
    """
    problem = Penalised(A, y, penalty)
    if loss is not None and not isinstance(loss, Penalty):
        raise check.InputError(f"loss must be a Penalty, not {type(loss).__name__}")
    step = None if mu is None else 1 / check.positive("mu", mu)
    if loss is not None:
        return drive(_graph_steps(problem, loss, step), tol, max_iterations, monitor)
    points = (problem.at(state.x) for state in _graph_steps(problem, SquaredL2(), step))
    return problem.solve(lambda _: points, tol, max_iterations, monitor)


def _graph_steps(problem: Penalised, loss: Penalty, step: float | None) -> Iterator[Iterate]:
    """z holds Ax − y, and then cx."""
    A, y, correlation = problem.misfit.A, problem.misfit.y, problem.misfit.correlation
    shift, rows = curvature(problem.misfit, correlation), y.size
    gain, inverse, penalty = math.sqrt(shift), damped_inverse(A), problem.penalty
    guess = correlation / shift
    step = step or compromise(
        natural_step(y, loss.value(-y)), natural_step(gain * guess, penalty.value(guess))
    )

    def fit(v: Array) -> Array:
        x = v[rows:] / gain
        x = x + inverse(y + v[:rows] - A.forward(x), shift)
        return np.concatenate([A.forward(x) - y, gain * x])

    def prox(v: Array) -> Array:
        x = penalty.prox(v[rows:] / gain, step / shift)
        return np.concatenate([loss.prox(v[:rows], step), gain * x])

    for z, residual in _alternate(fit, prox, np.concatenate([-y, problem.start])):
        x = z[rows:] / gain
        yield Iterate(x, loss.value(z[:rows]) + penalty.value(x), residual)


def consensus_admm(
    terms: Sequence[Penalty],
    start: ArrayLike,
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise a sum of penalties by ADMM on one copy of x each (Setzer, Steidl and Teuber 2010).

    Each copy takes its term's prox at ``step``, which is Cevher's γ. The slides misprint that
    line: it must be y ← prox(x + z), with the new x. The default step comes from the size of
    ``start`` and of any ``SquaredResidual`` or ``Indicator``. It returns the mean of the copies,
    which meets constraints only in the limit, and records the sum of each term at its own copy.
    Stops when the primal and dual residuals are at most ``tol``, relative to the copies and the
    scaled multipliers.

    >>> from repro.projections import L1Norm
    >>> terms = [SquaredResidual(np.eye(2), [3.0, 0.5]), L1Norm(1), SquaredL2(1)]
    >>> consensus_admm(terms, np.zeros(2)).x.round(5) + 0
    array([1., 0.])
    """
    terms, x = checked_terms(terms), check.vector("start", start)
    step = consensus_step(terms, x) if step is None else check.positive("step", step)

    def prox(copies: Array) -> Array:
        return np.array([term.prox(copy, step) for term, copy in zip(terms, copies, strict=True)])

    def iterates() -> Iterator[Iterate]:
        for z, residual in _alternate(lambda v: v.mean(axis=0), prox, np.tile(x, (len(terms), 1))):
            cost = sum(term.value(copy) for term, copy in zip(terms, z, strict=True))
            yield Iterate(z.mean(axis=0), cost, residual)

    return drive(iterates(), tol, max_iterations, monitor)

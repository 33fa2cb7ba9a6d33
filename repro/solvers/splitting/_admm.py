"""The alternating direction method of multipliers, under three splittings."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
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
    precision_of,
)


class _AdmmState(NamedTuple):
    z: Array
    residual: float  # the larger of ‖Φx − z‖ and the move of z, relative to z and the multiplier


def _alternate(fit: Projection, prox: Projection, z: Array) -> Iterator[_AdmmState]:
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
        yield _AdmmState(z, math.sqrt(relative_size(error, size)))


def salsa(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty,
    *,
    mu: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise ½‖y − Ax‖² + g(x) by SALSA, which is ADMM on the splitting x = z.

    The augmented Lagrangian is::

        ½‖y − Ax‖² + g(z) + ⟨λ, x − z⟩ + ½·mu·‖x − z‖²

    An iteration solves a system in AᴴA + mu·I for x, and takes the proximal map of g/mu for z. The
    method therefore pays where that solve is cheap, which ``SquaredResidual`` describes. Beside the
    solve, an iteration costs three products with A or Aᴴ, of which two are for the stopping rule.

    Parameters
    ----------
    mu : float, optional
        The positive weight in the Lagrangian above, which the authors set by hand. None means the
        geometric mean of two scales: ‖Ad‖²/‖d‖² at d = Aᴴy, and n·g(x)/‖x‖₁² at the x that one step
        of steepest descent reaches from zero.
    tol : float, optional
        If g is a number or a ``Norm``, stops when the duality gap at z is at most this times the
        objective. For any other penalty, stops when a step of ``ist`` would change z by at most
        this, relatively.

    Returns
    -------
    Result
        ``x`` is z, the output of the proximal map, of shape (n,). The objective is
        ½‖y − Az‖² + g(z).

    References
    ----------
    Afonso, Bioucas-Dias and Figueiredo (2010), "Fast image recovery using variable splitting and
    constrained optimization".
    """
    problem = Penalised(A, y, penalty)
    given = None if mu is None else 1 / check.positive("mu", mu)

    def iterates(origin: SmoothPoint) -> Iterator[SmoothPoint]:
        data = SquaredResidual(problem.misfit.A, problem.misfit.y)
        step = given or consensus_step([data, problem.penalty], origin.x)
        for state in _alternate(lambda v: data.prox(v, step), problem.prox(step), origin.x):
            yield problem.at(state.z)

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
) -> Result[Array]:
    """Minimise loss(Ax − y) + g(x) by ADMM, where neither function need be smooth.

    Splitting off Ax alone, as Cevher (2013) writes it, leaves a whole Lasso in each step. We split
    off both r = Ax − y and z = x. With c = ‖AAᴴy‖/‖Aᴴy‖, the augmented Lagrangian is::

        loss(r) + g(z) + ⟨λ, Ax − y − r⟩ + ⟨ν, x − z⟩ + ½·mu·(‖Ax − y − r‖² + c²‖x − z‖²)

    An iteration is one solve in AᴴA + c²I, which ``SquaredResidual`` describes, and the two
    proximal maps. It also costs two products with A or Aᴴ, or four with the default loss.

    Parameters
    ----------
    loss : Penalty, optional
        The function of the residual. None means ½‖·‖², which gives the problem of ``ist``.
        ``L1Norm()`` gives robust regression, and the ``Indicator`` of a ball gives basis pursuit
        denoising.
    mu : float, optional
        The positive weight in the Lagrangian above. None means a value that is free of units, from
        the sizes of the loss at x = 0 and of g at x = Aᴴy/c².
    tol : float, optional
        With no ``loss``, stops as ``ist`` does: when the duality gap is at most this times the
        objective, or, if g is not a norm, when a step of ``ist`` would change z by at most this,
        relatively. With a ``loss``, stops when the residual of the two constraints and the change
        of (r, cz) are both at most this times the greater norm of (r, cz) and of the scaled
        multipliers.

    Returns
    -------
    Result
        ``x`` is z, the output of g's proximal map, of shape (n,). The objective is loss(r) + g(z),
        or ½‖y − Az‖² + g(z) with no ``loss``.

    References
    ----------
    Gabay and Mercier (1976), "A dual algorithm for the solution of nonlinear variational problems
    via finite-element approximations". Cevher (2013).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import L1Norm
    >>> from repro.solvers import admm
    >>> admm(np.ones((3, 1)), [1.0, 2.0, 90.0], 0.1, loss=L1Norm()).x.round(5)  # the median
    array([2.])
    """
    problem = Penalised(A, y, penalty)
    if loss is not None and not isinstance(loss, Penalty):
        raise check.InputError(f"loss must be a Penalty, not {type(loss).__name__}")
    step = None if mu is None else 1 / check.positive("mu", mu)
    if loss is not None:
        return drive(
            _graph_steps(problem, loss, step),
            tol,
            max_iterations,
            monitor,
            precision=problem.misfit.precision,
        )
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
) -> Result[Array]:
    """Minimise a sum of penalties gᵢ by ADMM, with one copy zᵢ of x for each term.

    The augmented Lagrangian is::

        Σᵢ [gᵢ(zᵢ) + ⟨λᵢ, x − zᵢ⟩ + ‖x − zᵢ‖²/(2·step)]

    An iteration averages for x, and takes the proximal map of step·gᵢ for each zᵢ.

    Parameters
    ----------
    terms : sequence of Penalty
        The functions gᵢ, of which there is at least one. A ``SquaredResidual`` states a data term,
        and an ``Indicator`` states a constraint.
    start : array_like of shape (n,)
        The first value of every copy.
    step : float, optional
        The positive step of the proximal maps, which is Cevher's γ. It is the inverse of the weight
        that ``admm`` calls ``mu``. None means a value from the size of ``start``, of the penalties,
        and of any ``SquaredResidual`` or ``Indicator``.
    tol : float, optional
        Stops when the residuals x − zᵢ and the changes of the zᵢ are both at most this times the
        greater norm of the zᵢ and of the step·λᵢ. Each norm is over all terms together.

    Returns
    -------
    Result
        ``x`` is the mean of the copies, of shape (n,), which meets constraints only in the limit.
        The objective is therefore Σ gᵢ(zᵢ).

    Notes
    -----
    Cevher's slides misprint the step for a copy. In their notation it must be y ← prox(x + z),
    with the new x.

    References
    ----------
    Setzer, Steidl and Teuber (2010), "Deblurring Poissonian images by split Bregman techniques".
    Cevher (2013).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import L1Norm, SquaredL2
    >>> from repro.solvers import SquaredResidual, consensus_admm
    >>> terms = [SquaredResidual(np.eye(2), [3.0, 0.5]), L1Norm(1), SquaredL2(1)]
    >>> consensus_admm(terms, np.zeros(2)).x.round(5) + 0
    array([1., 0.])
    """
    terms, x = checked_terms(terms, _labels.entries("start", start)), check.vector("start", start)
    step = consensus_step(terms, x) if step is None else check.positive("step", step)

    def prox(copies: Array) -> Array:
        return np.array([term.prox(copy, step) for term, copy in zip(terms, copies, strict=True)])

    def iterates() -> Iterator[Iterate]:
        for z, residual in _alternate(lambda v: v.mean(axis=0), prox, np.tile(x, (len(terms), 1))):
            cost = sum(term.value(copy) for term, copy in zip(terms, z, strict=True))
            yield Iterate(z.mean(axis=0), cost, residual)

    return drive(iterates(), tol, max_iterations, monitor, precision=precision_of(terms))

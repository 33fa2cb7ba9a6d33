"""The method of multipliers."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._forward_backward import gradient_steps, safe_step
from repro.solvers.proximal._regression import as_penalty, curvature
from repro.solvers.proximal._terms import natural_step

_GROWTH = 4
_INNER_ITERATIONS = 5000
_INNER_SHARE = 1e-4  # the inner tolerance, as a share of the last outer criterion
_ROUNDING = 1e-14
_ORTHOGONAL = 1e-7  # a residual at this cosine to the range of A can fall no further


def augmented_lagrangian(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty = 1,
    *,
    mu: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise g(x) subject to Ax = y, by the method of multipliers.

    The default g gives basis pursuit. The augmented Lagrangian is::

        g(x) + ⟨λ, Ax − y⟩ + ½·mu·‖Ax − y‖²

    An iteration minimises it over x, and then adds mu·(Ax − y) to λ. For the ℓ1 norm this is the
    Bregman iteration. The minimisation takes up to 5000 steps of restarted FISTA, to a tolerance
    that tightens as the method converges. Both x and λ start at zero.

    Parameters
    ----------
    mu : float, optional
        The positive weight in the Lagrangian above, which then stays fixed. With None, it starts
        from the scale of the data. It then grows fourfold whenever the residual has not fallen
        fourfold and is the larger of the two quantities under ``tol``.
    tol : float, optional
        Stops when ‖y − Ax‖/‖y‖, and the relative change of x under a proximal step on
        g(x) + ⟨λ, Ax − y⟩, are both at most this. The status is "stalled" if the residual becomes
        orthogonal to the range of A, as when Ax = y has no solution.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,). The objective is g(x).

    References
    ----------
    Hestenes (1969), "Multiplier and gradient methods". Powell (1969), "A method for nonlinear
    constraints in minimization problems". Cevher (2013).

    Examples
    --------
    >>> from repro.solvers import augmented_lagrangian
    >>> augmented_lagrangian([[1.0, 2.0]], [4.0]).x.round(6)
    array([0., 2.])
    """
    mu = None if mu is None else check.positive("mu", mu)
    misfit = LeastSquares(A, y)
    iterates = _multiplier_steps(misfit, as_penalty(penalty), mu)
    return drive(iterates, tol, max_iterations, monitor, precision=misfit.precision)


def _multiplier_steps(
    misfit: LeastSquares, penalty: Penalty, mu: float | None
) -> Iterator[Iterate]:
    A, y, step = misfit.A, misfit.y, safe_step(misfit)
    gain = curvature(misfit, misfit.correlation)
    guess = misfit.correlation / gain
    reach = natural_step(guess, penalty.value(guess)) or 1
    growth = 1 if mu else _GROWTH
    mu = mu or 1 / (gain * reach)
    x, d = misfit.zeros(), np.zeros_like(y)
    inner_tol, previous_error = _INNER_SHARE, math.inf
    while True:
        shifted, prox = LeastSquares(A, y + d), partial(penalty.prox, step=step / mu)
        steps = gradient_steps(shifted, prox, x, step, accelerated=True, restart=True)
        x = drive(steps, inner_tol, _INNER_ITERATIONS, precision=misfit.precision).x
        residual = misfit.residual(x)
        d = d + residual
        error = math.sqrt(squared_norm(residual) / (squared_norm(y) or squared_norm(x) / step or 1))
        stationarity = relative_change(penalty.prox(x + reach * mu * A.adjoint(d), reach), x)
        criterion = max(error, stationarity)
        yield Iterate(x, penalty.value(x), criterion)

        if error <= misfit.precision and inner_tol <= misfit.precision:
            return
        if step * squared_norm(A.adjoint(residual)) < _ORTHOGONAL**2 * squared_norm(residual):
            return
        if error > max(previous_error / _GROWTH, stationarity):
            mu, d = growth * mu, d / growth  # the multiplier μd stays as it is
        previous_error = error
        inner_tol = max(min(inner_tol / 2, _INNER_SHARE * criterion), _ROUNDING, misfit.precision)

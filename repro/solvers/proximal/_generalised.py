"""Forward-backward splitting with several penalties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change
from repro.solvers._objectives import Objective, checked_start, labels_of
from repro.solvers.proximal._forward_backward import safe_step
from repro.solvers.proximal._long_steps import confirmed
from repro.solvers.proximal._terms import checked_terms, precision_of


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
) -> Result[Array]:
    """Minimise a smooth f plus a sum of penalties gᵢ, each of which has its own proximal map.

    Each term keeps a point zᵢ ← zᵢ + proxᵢ(2x − zᵢ − step·∇f(x)) − x, where proxᵢ is the proximal
    map of gᵢ at step/weightᵢ, and x is the weighted mean of the zᵢ. With one term this is ``ist``.

    Parameters
    ----------
    terms : sequence of Penalty
        The penalties gᵢ, of which there is at least one. An ``Indicator`` states a constraint.
    start : array_like of shape (n,)
        The first value of x and of every zᵢ.
    weights : array_like, optional
        One positive number per term, with a sum of 1. They change the iterates, but not the
        problem. None makes them equal.
    step : float, optional
        The step size. None means 1/L, where L is the Lipschitz constant of ∇f. Any positive step
        below 2/L converges.
    tol : float, optional
        Stops when the relative change ‖z − previous‖ / ‖z‖ is at most this, where z stacks the zᵢ.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), which meets constraints only in the limit. The objective
        is therefore f(x) plus each term at the output of its own proximal map.

    See Also
    --------
    consensus_admm : For a sum with no smooth term.

    References
    ----------
    Raguet, Fadili and Peyré (2013), "Generalized forward-backward splitting". Cevher (2013).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import Indicator, L1Norm
    >>> from repro.solvers import LeastSquares, generalised_forward_backward
    >>> f, terms = LeastSquares(np.eye(2), [3.0, -2.0]), [L1Norm(1), Indicator(lambda x: x.clip(0))]
    >>> generalised_forward_backward(f, terms, np.zeros(2)).x.round(5) + 0
    array([2., 0.])
    """
    terms, x = checked_terms(terms, labels_of(objective)), checked_start(objective, start)
    if weights is None:
        weights = np.full(len(terms), 1 / len(terms))
    shares = check.vector("weights", weights, len(terms), real=True)
    if shares.min() <= 0 or abs(shares.sum() - 1) > 1e-12:
        raise check.InputError("weights must be positive and sum to one")
    step = safe_step(objective) if step is None else check.positive("step", step)
    iterates = _steps(objective, terms, shares, step, x)
    precision = max(objective.precision, precision_of(terms))
    result = drive(iterates, tol, max_iterations, monitor, precision=precision)
    return confirmed(result, objective, terms, step, tol)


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

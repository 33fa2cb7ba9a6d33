"""TopPush (Li, Jin and Zhou 2014): accelerated projected gradient on the dual."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers._momentum import nesterov_momentum
from repro.solvers.ranking._problem import TopRanking, relative_gap
from repro.solvers.ranking._zero import marked

_FEWEST_ITERATIONS = 10  # under the authors' rule


def toppush(
    X: Any,
    labels: ArrayLike,
    ridge: float,
    *,
    stop: Literal["gap", "change"] = "gap",
    tol: float = 1e-4,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the problem of ``rank_top`` by TopPush, an accelerated gradient method on the dual.

    It minimises ridge/2·‖w‖² + meanᵢ [1 + maxⱼ w·xⱼ⁻ − w·xᵢ⁺]₊², from zero. An iteration costs one
    product with X and one with its transpose. The step size starts at 1, and is halved whenever it
    proves too long, at the cost of one more product.

    Parameters
    ----------
    stop : {"gap", "change"}, optional
        The criterion. "gap" is the duality gap over the objective. "change" is the rule of the
        authors' code: the relative change of the dual's value, from the tenth iteration on. That
        can be small long before the optimum.
    tol : float, optional
        Stops when the criterion that ``stop`` selects is at most this.

    Returns
    -------
    Result
        ``x`` is w, an array of shape (features,), so the scores are ``X @ result.x``. The objective
        is the function above.

    Warns
    -----
    ZeroScoreWarning
        If the run converges with ``history["objective"][-1] >= 1 - tol``, the value of w = 0.

    References
    ----------
    Li, Jin and Zhou (2014). Kadkhodaie (2017) compares with it in Table 3.1.

    Examples
    --------
    >>> from repro.solvers import toppush
    >>> toppush([[2.0], [3.0], [0.0], [1.0]], [1, 1, 0, 0], ridge=1, tol=1e-9).x.round(4)
    array([0.5])
    """
    by_gap = check.choice("stop", stop, ("gap", "change")) == "gap"
    problem = TopRanking(X, labels, ridge)
    return marked(drive(_steps(problem, by_gap), tol, max_iterations, monitor), problem, tol)


def _steps(problem: TopRanking, by_gap: bool) -> Iterator[Iterate]:
    """In the multipliers of ``TopRanking``, which are the authors' α and β over m."""
    Z, m, ridge = problem.Z, problem.m, problem.ridge
    multipliers, margins, v = np.zeros(Z.shape[0]), np.zeros(Z.shape[0]), np.zeros(Z.shape[1])
    before = multipliers, margins, v
    curvature, momenta, momentum, shift, bound = 1.0, nesterov_momentum(), 0.0, 0.0, 0.0
    for iteration in count(1):
        ahead, slope = _ahead(multipliers, margins, *before[:2], momentum, m)
        v_ahead, before = v + momentum * (v - before[2]), (multipliers, margins, v)
        while True:
            multipliers, shift = _balanced(ahead - slope / curvature, m, shift)
            image = Z.adjoint(multipliers)
            v, move = image / ridge, multipliers - ahead
            v[-1] = 0
            quadratic_term = ridge * ((v - v_ahead) @ (v - v_ahead)) + m / 2 * (move[:m] @ move[:m])
            if not quadratic_term > curvature * (move @ move) > 0:
                break
            curvature *= 2

        margins, earlier, bound = Z.forward(v), bound, problem.bound(multipliers, image)
        value = problem.value(v, margins)
        if by_gap:
            criterion = relative_gap(value, bound)
        else:
            criterion = abs(bound / earlier - 1) if iteration >= _FEWEST_ITERATIONS else math.inf
        yield Iterate(problem.weights(v), value, criterion)
        momentum = next(momenta)


@compiled
def _ahead(
    multipliers: Array, margins: Array, older: Array, older_margins: Array, momentum: float, m: int
) -> tuple[Array, Array]:
    """The extrapolated multipliers, and the gradient there of minus the dual."""
    ahead = multipliers + momentum * (multipliers - older)
    slope = margins + momentum * (margins - older_margins)
    for i in range(m):
        slope[i] += m / 2 * ahead[i] - 1
    return ahead, slope


@compiled
def _balanced(z: Array, m: int, shift: float) -> tuple[Array, float]:
    """The nearest λ ≥ 0 whose first m entries sum to the rest: those less a shift, these plus it.

    The excess of the first sum falls with the shift, piecewise linearly. Newton's method finds its
    root from the last one, within a bracket.
    """
    low, high, head, tail = -math.inf, math.inf, z[:m], z[m:]
    for _ in range(200):
        first, second, heads, tails = 0.0, 0.0, 0, 0
        for i in range(m):
            first += head[i] if head[i] > shift else 0.0
            heads += head[i] > shift
        for i in range(tail.size):
            second += tail[i] if tail[i] > -shift else 0.0
            tails += tail[i] > -shift
        root = (first - second) / (heads + tails) if heads + tails else shift
        if root == shift:
            break
        low, high = (shift, high) if root > shift else (low, shift)
        shift = root if low < root < high else (low + high) / 2
        if not low < shift < high:
            break
    for i in range(m):
        head[i] = max(head[i] - shift, 0.0)
    for i in range(tail.size):
        tail[i] = max(tail[i] + shift, 0.0)
    return z, shift

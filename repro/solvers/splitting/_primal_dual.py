"""The pursuit forms: the least penalty among the points that fit the data."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.operators._conditioning import dominant_direction, has_unknown_scales
from repro.operators._lifted import Levelled, OnCopies
from repro.operators._linear_map import LinearMap, MapLike
from repro.projections._latent_groups import LatentGroupNorm
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_size, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._regression import as_penalty, curvature
from repro.solvers.proximal._terms import natural_step

_SAFETY = 0.99  # the product of the two steps, times ‖A‖²
# An epoch ends once its moves have shrunk by the first share; or by the second, and grow again; or
# when it has taken the third share of all iterations (Applegate et al. 2021).
_SUFFICIENT, _NECESSARY, _LONGEST = 0.2, 0.8, 0.36
_MAX_CHANGE = 4  # the factor by which one restart may change the step
_RANGE = 1e6  # and all restarts together
_HIDDEN = 1e-2  # the weight of the relative residual once the strongest direction is levelled
_FLAT = 1e-3  # multipliers below this share of their natural size count as zero


def primal_dual(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty = 1,
    *,
    sigma: float = 0,
    tol: float = 1e-6,
    max_iterations: int = 20_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise g(x) subject to ‖Ax − y‖ ≤ sigma, by a restarted primal-dual method.

    The defaults give basis pursuit. The step is Chambolle and Pock's, reflected and anchored by
    Halpern's rule, and it starts from zero. Each restart balances the primal step size against the
    dual one, so there is none to choose. An iteration costs one proximal map, one product with A
    and one with Aᴴ.

    Parameters
    ----------
    sigma : float, optional
        The bound on the norm of the residual, which is at least 0. Zero means Ax = y.
    tol : float, optional
        Stops when both optimality conditions hold to this precision. First, Ax is within tol·‖y‖
        of a feasible point at which the multiplier u is normal to the constraint. Second, g has a
        subgradient at x within tol·‖Aᴴu‖ of −Aᴴu, where ‖Aᴴu‖ has a small floor. If no x is
        feasible, the run ends at ``max_iterations``.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), which meets the constraint only in the limit. The
        objective is g(x).

    Notes
    -----
    A ``LatentGroupNorm`` is solved with a copy of each variable for each of its groups, which
    avoids its slow proximal map. The objective is then the cost of the copies, which is at least
    g(x).

    With ``sigma=0``, a direction in which A is much stronger than in any other is scaled down. A
    non-negative matrix has such a direction. This changes the speed, and not the solution.

    References
    ----------
    Chambolle and Pock (2011). The anchor and the restarts follow Lu and Yang (2024), and
    Applegate et al. (2021).

    Examples
    --------
    >>> from repro.solvers import primal_dual
    >>> primal_dual([[1.0, 2.0]], [4.0]).x.round(4) + 0
    array([0., 2.])
    """
    misfit, sigma = LeastSquares(A, y), check.number("sigma", sigma, 0)
    if not isinstance(penalty, LatentGroupNorm):
        iterates = _anchored_steps(misfit, as_penalty(penalty), sigma)
        return drive(iterates, tol, max_iterations, monitor, precision=misfit.precision)
    owners, units, cost = penalty.duplicated(misfit.size)
    lifted = OnCopies(misfit.A, owners, units)
    on_sums = None if monitor is None else lambda copies: monitor(lifted.summed(copies))
    iterates = _anchored_steps(LeastSquares(lifted, misfit.y), cost, sigma)
    result = drive(iterates, tol, max_iterations, on_sums, precision=misfit.precision)
    return replace(result, x=lifted.summed(result.x))


def _anchored_steps(misfit: LeastSquares, penalty: Penalty, sigma: float) -> Iterator[Iterate]:
    """The state is w = x − step·Aᴴu and q = u/dual_step − Ax, whose moves are the two residuals."""
    scale, levelled = _length(misfit.y), None
    _ = misfit.correlation  # which checks A's output
    if not sigma and (levelled := _levelled(misfit.A)):
        misfit = LeastSquares(levelled, levelled.level(misfit.y))
    A, y, gain = misfit.A, misfit.y, misfit.A.squared_norm or 1
    natural, least_slope = _natural_scales(misfit, penalty)
    step, total = natural, 0
    x, u, Ax, Ahu = misfit.zeros(), np.zeros_like(y), np.zeros_like(y), misfit.zeros()
    while True:
        dual_step = _SAFETY / (step * gain)
        moves: list[float] = []
        first_x, first_u = x, u
        first_w, first_q = w, q = x - step * Ahu, u / dual_step - Ax
        while not _epoch_is_over(moves, total):
            x = penalty.prox(w, step)
            Ax = A.forward(x)
            excess = q + 2 * Ax - y
            inside = excess * (sigma / max(_length(excess), sigma) if sigma else 0)
            u = dual_step * (excess - inside)
            Ahu, residual, share = A.adjoint(u), Ax - y - inside, 1 / (len(moves) + 2)
            q = (1 - share) * (q + 2 * residual) + share * first_q
            w, squared_move, squared_slope = _reflected(w, x, Ahu, step, first_w, share)
            moves.append(math.sqrt(squared_move + _SAFETY / gain * squared_norm(residual)))
            total += 1

            error = _length(levelled.level(residual, -1) if levelled else residual)
            infeasibility = relative_size(error, scale or math.sqrt(gain) * _length(x))
            if levelled:  # or a huge row would hide the error in all the others
                hidden = relative_size(_length(residual), _length(y)) if scale else 0
                infeasibility = max(infeasibility, _HIDDEN * hidden)
            slope = max(math.sqrt(squared_slope), least_slope)
            imbalance = relative_size(math.sqrt(squared_move) / step, slope)
            yield Iterate(x, penalty.value(x), max(infeasibility, imbalance))
        step = _balanced(step, _length(x - first_x), _length(u - first_u) * math.sqrt(gain))
        step = min(max(step, natural / _RANGE), natural * _RANGE)


def _levelled(A: LinearMap) -> Levelled | None:
    if (levelled := Levelled.if_lopsided(A)) or not has_unknown_scales(A):
        return levelled
    # A gap too wide for the power method's squares is still no sign that the rank is one.
    dominant = dominant_direction(A)
    return Levelled(A, *dominant) if dominant and dominant[1] > 100 * A.precision else None


def _natural_scales(misfit: LeastSquares, penalty: Penalty) -> tuple[float, float]:
    """A first step, and a length below which a subgradient is as good as zero."""
    guess = misfit.correlation / curvature(misfit, misfit.correlation)
    step = natural_step(guess, penalty.value(guess)) or 1
    return step, _FLAT * _length(guess) / step


def _epoch_is_over(moves: list[float], total: int) -> bool:
    if len(moves) < 2:
        return False
    stuck = moves[-2] < moves[-1] <= _NECESSARY * moves[0]
    return stuck or moves[-1] <= _SUFFICIENT * moves[0] or len(moves) >= _LONGEST * total


@compiled
def _reflected(
    w: Array, x: Array, Ahu: Array, step: float, anchor: Array, share: float
) -> tuple[Array, float, float]:
    """w reflected in x − step·Aᴴu and mixed with the anchor; ‖that point − w‖²; and ‖Aᴴu‖²."""
    new, squared_move, squared_slope = np.empty_like(w), 0.0, 0.0
    for i in range(w.size):
        move = x[i] - step * Ahu[i] - w[i]
        new[i] = (1 - share) * (w[i] + 2 * move) + share * anchor[i]
        squared_move += (move * np.conj(move)).real
        squared_slope += (Ahu[i] * np.conj(Ahu[i])).real
    return new, squared_move, squared_slope


def _balanced(step: float, primal: float, dual: float) -> float:
    """Halfway, in logarithms, to the step at which x and u have come equally far in an epoch."""
    if not (primal and dual):
        return step
    return min(max(math.sqrt(step * primal / dual), step / _MAX_CHANGE), step * _MAX_CHANGE)


def _length(x: Array) -> float:
    return math.sqrt(squared_norm(x))

"""Ranking at the top as a problem of two blocks (Kadkhodaie 2017, section 3.2.3)."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.ranking._problem import TopRanking
from repro.solvers.ranking._zero import marked
from repro.solvers.splitting._two_blocks import ETA, Block, Stop, Variant, splitting_steps

_CONVEXITY = 0.01  # Kadkhodaie's τ₁ and τ₂


def ranking_admm(
    X: Any,
    labels: ArrayLike,
    ridge: float,
    step: float = 0.01,
    *,
    variant: Variant = "plain",
    convexity: float | None = None,
    eta: float = ETA,
    stop: Stop = "relative",
    tol: float = 1e-6,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the problem of ``rank_top``, or a strongly convex form of it, by ``two_block_admm``.

    The first block is w and a threshold a. The second is b = a − X⁺w for the positive rows X⁺, and
    s = X⁻w − a ≤ 0 for the negative rows X⁻. With r = (X⁺w − a + b, a − X⁻w + s) for the residual
    of these two constraints, the augmented Lagrangian is::

        ½·ridge·‖w‖² + meanᵢ [1 + bᵢ]₊² + ½·convexity·(a² + ‖b‖² + ‖s‖²) − ⟨λ, r⟩ + ½·step·‖r‖²

    All variables start at zero, except that the accelerated variants start b at the minimiser of
    its own terms. The system in (w, a) is factored once, or solved by conjugate gradients if there
    are 3000 features or more.

    Parameters
    ----------
    step : float, optional
        The positive weight of ADMM in the Lagrangian above, which is Kadkhodaie's ρ.
    variant : {"plain", "accelerated", "restarted"}, optional
        "plain" is ADMM. "accelerated" is A2DM2, which extrapolates λ with Nesterov's momentum and
        minimises over (b, s) again there; it can diverge if ``step`` is too large. "restarted" is
        A2DM2 that drops the momentum as ``eta`` says.
    convexity : float, optional
        The weight of the squares that make the problem strongly convex, which is at least 0. The
        accelerated variants need it positive. None means 0 for "plain", and 0.01 for the others.
        The squares are summed while the loss is averaged, so with many rows a positive value moves
        the optimum far from that of ``rank_top``, and near a least-squares classifier.
    eta : float, optional
        The "restarted" variant drops its momentum whenever ‖r‖² + ‖d‖² exceeds this positive factor
        times its previous value. Here d is the change of (b, s) in an iteration, from its
        extrapolated value if there is one. The other variants ignore it.
    stop : {"relative", "absolute"}, optional
        The criterion. "relative" is the greater of ‖r‖ over the largest joint norm that the two
        blocks' terms in r have had, and step·‖d‖ over the largest norm that λ has had. "absolute"
        is Kadkhodaie's ‖r‖ + step·‖Zᵀd‖, where Z is the matrix of (w, a) in r. It is infinite in
        the first ten iterations.
    tol : float, optional
        Stops when the criterion that ``stop`` selects is at most this.

    Returns
    -------
    Result
        ``x`` is w, an array of shape (features,). The objective is the first three terms of the
        Lagrangian, at a point that meets the constraints only in the limit.

    Warns
    -----
    ZeroScoreWarning
        If ``convexity`` is 0, and the run converges to a w that is no better than w = 0.

    References
    ----------
    Kadkhodaie (2017), equations (3.12) and (3.13), and Algorithm 4.

    Examples
    --------
    >>> from repro.solvers import ranking_admm
    >>> ranking_admm([[2.0], [3.0], [0.0], [1.0]], [1, 1, 0, 0], ridge=1, step=1).x.round(4)
    array([0.5])
    """
    if convexity is None:
        convexity = 0 if variant == "plain" else _CONVEXITY
    if not check.number("convexity", convexity, 0) and variant != "plain":
        raise check.InputError("an accelerated variant needs a positive convexity")
    problem = TopRanking(X, labels, ridge, centred=not convexity)
    first = _Scorer(problem, convexity, check.positive("step", step))
    second, zero = _Shortfalls(problem.m, convexity), np.zeros(problem.Z.shape[0])
    steps = splitting_steps(first, second, zero, step, variant, eta, stop)
    weights = (Iterate(problem.weights(split.x), *rest) for split, *rest in steps)
    result = drive(weights, tol, max_iterations, monitor)
    return result if convexity else marked(result, problem, tol, problem.value_of(result.x))


class _Scorer(Block):
    """(w, a), for one step."""

    def __init__(self, problem: TopRanking, convexity: float, step: float) -> None:
        self.A: Any = problem.Z
        self._ridges = problem.ridges(convexity)
        self._solve = problem.Z.normal_solver(np.ones(problem.Z.shape[0]), self._ridges / step)

    def value(self, x: Array) -> float:
        return float(self._ridges @ (x * x)) / 2

    def nearest(self, target: Array, step: float) -> Array:
        return self._solve(self.A.adjoint(target))


class _Shortfalls(Block):
    """(b, s), which are minus the margins: a loss on the first m, and s ≤ 0."""

    def __init__(self, m: int, convexity: float) -> None:
        self.m, self.convexity = m, float(convexity)

    def value(self, x: Array) -> float:
        return _loss(x, self.m) + self.convexity / 2 * float(x @ x)

    def nearest(self, target: Array, step: float) -> Array:
        return _minimiser(target, step, step + self.convexity, self.m)

    def response(self, multiplier: Array) -> Array:
        return _minimiser(multiplier, 1.0, self.convexity, self.m)


@compiled
def _loss(y: Array, m: int) -> float:
    total = 0.0
    for i in range(m):
        total += max(1 + y[i], 0.0) ** 2
    return total / m


@compiled
def _minimiser(linear: Array, scale: float, curvature: float, m: int) -> Array:
    """Of the loss plus curvature/2·‖y‖² − scale·⟨linear, y⟩."""
    y, without_loss, with_loss = np.empty_like(linear), scale / curvature, 1 / (curvature + 2 / m)
    for i in range(m):
        y[i] = min(without_loss * linear[i], with_loss * (scale * linear[i] - 2 / m))
    tail, negatives = linear[m:], y[m:]
    for i in range(tail.size):
        negatives[i] = min(without_loss * tail[i], 0.0)
    return y

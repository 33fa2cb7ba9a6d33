"""The efficient frontier, by Markowitz's critical line method.

While the same assets are free, the best portfolio is linear in τ, and so is each resting asset's
slack. Both therefore head straight for their values at τ = 0 on that face, and the next corner is
where the first of them meets a bound. Working with the share of that way, and not with slopes in τ,
stays accurate when means are nearly tied or assets nearly alike.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._clocks import perf_counter
from repro._jit import compiled
from repro._threads import one_blas_thread
from repro.solvers._driver import Result, Status
from repro.solvers.quadratic._simplex import filled, inward, minimise_on_simplex
from repro.solvers.quadratic._simplex_face import SimplexFace
from repro.solvers.simplex._market import Market
from repro.solvers.simplex._program import NEGLIGIBLE

_CHANGES = 100  # of face for each asset. One or two are usual, so more means that rounding cycles.
_ALIKE = 1e-10  # the difference in weights below which two corners are one
_CONDITION = 1e3  # by which a solve may magnify rounding


def efficient_frontier(
    covariance: ArrayLike, mean: ArrayLike, *, upper: ArrayLike | None = None, tol: float = 1e-9
) -> Result[Array]:
    """Find the whole long-only efficient frontier, exactly, as its corner portfolios.

    The frontier is the path of the minimiser of xᵀΣx − τμᵀx, over the weights x ≥ 0 that sum to 1,
    as τ grows from 0. It turns only at corners, where an asset reaches or leaves a bound, and every
    efficient portfolio is a mix of two neighbouring corners. Means may be tied, and Σ may be
    singular. Where several portfolios have the same return and variance, one of them is given.
    If rounding has left Σ with negative eigenvalues that matter, they are set to 0.

    Parameters
    ----------
    upper : float or array_like of shape (n,), optional
        The largest weight of every asset, or of each. The caps must sum to at least 1.
    tol : float, optional
        The method stops at τ = 0 whatever this is. It has converged if no corner's duality gap is
        above this share of (Σᵢσᵢxᵢ)² + τ|μ|ᵀx, where σ holds the standard deviations.

    Returns
    -------
    Result
        ``x`` has one row for each corner, from the least variance to the greatest return.
        ``history`` has each corner's ``"return"``, ``"variance"``, and ``"tau"``, the least τ at
        which ``sparse_portfolio`` with k = n gives it. A corner stays best up to its
        ``"last_tau"``, and the weights are linear in τ from there to the next corner. The
        ``"objective"`` is that at ``"tau"``.

    References
    ----------
    Markowitz (1956).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import efficient_frontier
    >>> frontier = efficient_frontier(np.diag([1.0, 2.0, 2.0]), [1.0, 2.0, 3.0])
    >>> frontier.x.round(3)
    array([[0.5  , 0.25 , 0.25 ],
           [0.   , 0.333, 0.667],
           [0.   , 0.   , 1.   ]])
    >>> frontier.history["tau"].round(3)
    array([0.   , 1.333, 4.   ])

    The portfolio of least variance for a return of 2 lies between two corners:

    >>> returns = frontier.history["return"]
    >>> np.array([np.interp(2, returns, weights) for weights in frontier.x.T]).round(3)
    array([0.364, 0.273, 0.364])
    """
    with one_blas_thread():
        market, tol = Market(covariance, mean), check.number("tol", tol, 0)
        Q, mean, caps = market.covariance, market.mean, market.caps(upper, market.mean.size)
        frontier = _frontier(Q, mean, caps, tol)
    return frontier if frontier.converged else _frontier(_semidefinite_part(Q), mean, caps, tol)


def _semidefinite_part(Q: Array) -> Array:
    """Without the negative eigenvalues that rounding gives a singular covariance."""
    deviations = np.sqrt(np.abs(Q.diagonal()))
    scales = np.outer(deviations, deviations)
    values, axes = np.linalg.eigh(np.divide(Q, scales, out=np.zeros_like(Q), where=scales > 0))
    root = axes * np.sqrt(np.maximum(values, 0))
    return root @ root.T * scales


def _frontier(Q: Array, mean: Array, upper: Array, tol: float) -> Result[Array]:
    started = perf_counter()
    corners: list[Array] = []
    spans: list[list[float]] = []
    for tau, x in _critical_line(Q, mean, upper):
        if corners and np.abs(x - corners[-1]).max() <= _ALIKE:
            corners[-1], spans[-1][0] = x, tau
        else:
            spans.append([tau, tau if corners else math.inf])
            corners.append(x)

    weights, (taus, last_taus) = np.array(corners[::-1]), np.array(spans[::-1]).T
    free = np.where(weights < upper, weights, 0)  # which take up the rounding of the sums
    weights += (
        free * ((1 - weights.sum(axis=1)) / np.maximum(free.sum(axis=1), NEGLIGIBLE))[:, None]
    )
    images = np.clip(weights, 0, upper, out=weights) @ Q
    returns, variances = weights @ mean, np.maximum(np.einsum("ij,ij->i", weights, images), 0)
    gaps = _gaps(Q, mean, upper, weights, images, taus)
    history = {
        "objective": variances - taus * returns,
        "criterion": gaps,
        "seconds": np.full(len(weights), perf_counter() - started),
        "tau": taus,
        "last_tau": last_taus,
        "return": returns,
        "variance": variances,
    }
    is_exact = taus[0] == 0 and gaps.max() <= tol
    return Result(weights, Status.CONVERGED if is_exact else Status.STALLED, len(weights), history)


def _critical_line(Q: Array, mean: Array, upper: Array) -> Iterator[tuple[float, Array]]:
    """τ and the portfolio at each change of face, from the greatest return down to τ = 0."""
    n, G = mean.size, Q + _least_variance(Q)
    x, free = _greatest_return(G, mean, upper)
    face = SimplexFace(G, np.zeros(n), free)
    _, final_slack, noise = face.minimiser(x)

    # The free assets have one mean, so x is best from the τ at which no slack has the wrong sign.
    excess = (mean - mean[free[0]]) / 2
    is_wrong = (inward(x, upper) * final_slack > noise) & (excess != 0)
    tau = float(np.max(-final_slack[is_wrong] / excess[is_wrong], initial=0))
    slack, changed = final_slack + tau * excess, -1
    yield tau, x.copy()
    for _ in range(_CHANGES * n):
        if tau == 0:
            return
        changed, share = _advance(G, upper, face.free, changed, x, slack, *face.minimiser(x))
        tau *= share
        yield tau, x.copy()
        if (is_changed := face.free == changed).any():
            face.remove(int(is_changed.argmax()))
        elif changed >= 0:
            face.add(changed)


def _least_variance(Q: Array) -> float:
    """That of the risky assets, or 1 if there are none."""
    variances = Q.diagonal()[Q.diagonal() > 0]
    return float(variances.min()) if variances.size else 1.0


def _greatest_return(G: Array, mean: Array, upper: Array) -> tuple[Array, Indices]:
    """The portfolio of least variance among those of greatest return, and its free assets."""
    x = filled(upper, np.argsort(-mean, kind="stable"))
    tied = np.flatnonzero((mean == mean[x > 0].min()) & (upper > 0))
    if tied.size > 1:
        guess, total = x[tied], x[tied].sum()
        x[tied] = 0
        caps = upper[tied] / total
        shares = minimise_on_simplex(G[np.ix_(tied, tied)], -(G[tied] @ x) / total, caps, guess)
        x[tied] = np.where(shares < caps, total * shares, upper[tied])
    held = tied[x[tied] > 0]
    free = held[x[held] < upper[held]]
    return x, free if free.size else held[[np.argmax(G[held] @ x)]]


@compiled
def _advance(
    G: Array,
    upper: Array,
    free: Indices,
    previous: int,
    x: Array,
    slack: Array,
    target: Array,
    final_slack: Array,
    noise: float,
) -> tuple[int, float]:
    """Move x and its slack to the next corner.

    Returns the asset that changes there, or −1 at the end, and the share of τ that is left. The
    asset that changed last cannot change back on this line, whatever rounding says.
    """
    changed, left, gone, bound = -1, 0.0, 1.0, 0.0
    for i in range(free.size if free.size > 1 else 0):
        j = free[i]
        edge = 0.0 if target[j] < upper[j] / 2 else upper[j]
        if abs(target[j] - edge) <= min(NEGLIGIBLE, _CONDITION * noise / G[j, j]):
            target[j] = edge  # as are all risky weights, where a riskless asset ends the frontier
        if (target[j] < 0 or target[j] > upper[j]) and not (j == previous and x[j] == edge):
            way = target[j] - x[j]
            ahead, behind = (target[j] - edge) / way, (edge - x[j]) / way
            if behind < gone if left > 0.5 else ahead > left:  # by the more accurate of the two
                changed, left, gone, bound = j, ahead, behind, edge
    for j in range(x.size):
        sign = -1.0 if x[j] > 0 else 1.0
        if sign * final_slack[j] > noise and upper[j] > 0 and j != previous:
            beyond, within = sign * final_slack[j], max(-sign * slack[j], 0.0)
            ahead, behind = beyond / (beyond + within), within / (beyond + within)
            if behind < gone if left > 0.5 else ahead > left:
                changed, left, gone, bound = j, ahead, behind, x[j]

    for j in range(x.size):
        if left > 0.5:
            moved = x[j] + gone * (target[j] - x[j])
            slack[j] += gone * (final_slack[j] - slack[j])
        else:
            moved = target[j] + left * (x[j] - target[j])
            slack[j] = final_slack[j] + left * (slack[j] - final_slack[j])
        x[j] = min(max(moved, 0.0), upper[j])
    if changed >= 0:
        x[changed], slack[changed] = bound, 0.0
    return changed, left


def _gaps(Q: Array, mean: Array, upper: Array, weights: Array, images: Array, taus: Array) -> Array:
    """Each corner's relative duality gap, at the least gradient of an asset below its cap."""
    deviations = np.sqrt(np.abs(Q.diagonal()))
    risks = weights @ deviations
    gradients = 2 * images - taus[:, None] * (mean - mean[weights.argmax(axis=1), None])
    rounding = NEGLIGIBLE * np.outer(risks, deviations)
    levels = np.where(weights < upper, gradients + rounding, np.inf).min(axis=1, keepdims=True)
    gaps = np.einsum("ij,ij->i", weights, np.maximum(gradients - levels, 0))
    return gaps / np.maximum(
        risks**2 + taus * (weights @ np.abs(mean)), NEGLIGIBLE * _least_variance(Q)
    )

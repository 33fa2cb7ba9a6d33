"""The optimum of a sparse portfolio by branch and bound, where SCIP's bound does not close.

Write the covariance as a semidefinite matrix plus a diagonal D. If at most r of a set of assets
are held, then Σdᵢxᵢ² ≥ (Σ√dᵢxᵢ)²/r on that set, by Cauchy and Schwarz. Putting the right side for
the left gives a convex quadratic program, whose value bounds every portfolio of a branch.
"""

import math

import numpy as np

from repro._checks import Array
from repro.solvers.quadratic._simplex import minimise_on_simplex

SLACK = 1e-6  # the relative accuracy of the optimum


def specific_variances(covariance: Array) -> Array:
    """A large diagonal that leaves the covariance definite, by Newton's method on a barrier.

    In correlations C, it maximises Σdᵢ + weight·(log det(C − D) + Σ log dᵢ) for falling weights.
    """
    variances = covariance.diagonal()
    C = covariance / np.sqrt(np.outer(variances, variances))
    d = np.full(len(C), np.linalg.eigvalsh(C)[0] / 2)
    for weight in (1, 0.1, 0.01):
        decrement = math.inf
        while decrement > 0.1:
            inverse = np.linalg.inv(C - np.diag(d))
            ascent = 1 / weight - inverse.diagonal() + 1 / d
            step = np.linalg.solve(inverse**2 + np.diag(d**-2.0), ascent)
            decrement = math.sqrt(step @ ascent)
            d += step / (1 + decrement)  # which stays feasible, as the barrier is self-concordant
    return d * variances


def optimum(Q: Array, c: Array, k: int, diagonal: Array, known: float = math.inf) -> float:
    """The least xᵀQx − cᵀx on the k-sparse simplex. ``known`` is the value of some portfolio.

    Q − diag(``diagonal``) must be semidefinite.
    """
    best, everything = known, np.arange(len(Q))
    # A branch: its assets, those of them that count as held, and a guess of the weights.
    branches = [(everything, np.zeros(len(Q), bool), np.where(everything == 0, 1.0, 0.0))]
    while branches:
        assets, held, x = branches.pop()
        if not (room := k - held.sum()):
            assets, held, x = assets[held], held[held], x[held]
        block, gains = Q[assets][:, assets], c[assets]
        roots = np.where(held, 0, np.sqrt(diagonal[assets]))
        pooled = block - np.diag(roots**2) + np.outer(roots, roots / max(room, 1))
        x, bound = _relaxed(pooled, gains, x)
        if np.count_nonzero(x) <= k:
            best = min(best, x @ (block @ x - gains))
        if held.all() or bound + SLACK * abs(bound) >= best:
            continue
        chosen = np.arange(x.size) == np.argmax(np.where(held, -1, x * roots))
        if x.size > 1:
            branches.append((assets[~chosen], held[~chosen], x[~chosen]))
        branches.append((assets, held | chosen, x))
    return float(best)


def _relaxed(Q: Array, c: Array, guess: Array) -> tuple[Array, float]:
    """The minimiser on the simplex, and its tangent's bound, which holds even if it is wrong."""
    start = guess if guess.any() else np.ones(guess.size)
    x = minimise_on_simplex(2 * Q + Q.diagonal().mean(), c, np.full(c.size, np.inf), start)
    image = Q @ x
    return x, float((2 * image - c).min() - x @ image)

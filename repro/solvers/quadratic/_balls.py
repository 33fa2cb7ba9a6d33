"""Exact minimisers of ½xᵀGx − bᵀx in an ℓ2 or an ℓ∞ ball, where Gx = b are normal equations."""

import numpy as np

from repro._checks import Array
from repro.solvers.quadratic._cholesky import factorise, solve

_EPSILON = float(np.finfo(float).eps)
_NEWTON_STEPS = 100
_PATIENCE = 3  # block exchanges that leave no fewer violations, before turning to single ones


def minimise_in_l2_ball(G: Array, b: Array, radius: float) -> Array:
    """x = (G + μI)⁻¹b, with μ by Newton's method on 1/‖x‖ (Moré and Sorensen 1983).

    That function of μ is concave, so the steps rise from zero to the root.
    """
    values, vectors = np.linalg.eigh(G)
    kept = values > len(G) * _EPSILON * values[-1]
    values, vectors = values[kept], vectors[:, kept]
    coordinates, multiplier = b @ vectors / radius, 0.0
    for _ in range(_NEWTON_STEPS):
        x = coordinates / (values + multiplier)
        length = np.linalg.norm(x)
        if length <= 1 + 8 * _EPSILON:
            break
        multiplier += (length - 1) / np.sum((x / length) ** 2 / (values + multiplier))
    return radius * (vectors @ x)


def minimise_in_box(G: Array, b: Array, radius: float, start: Array) -> Array | None:
    """By block pivoting (Júdice and Pires 1994); None on dependent columns, or if rounds run out.

    Each round guesses which variables are at a bound, solves for the rest, and corrects all wrong
    guesses. Where that does not help it corrects the last alone, which cannot cycle.
    """
    side = np.sign(start) * (np.abs(start) >= radius)
    rounding = len(G) * _EPSILON * np.abs(b)
    fewest, patience = b.size + 1, _PATIENCE
    for _ in range(10 * b.size):
        x, (free,) = radius * side, np.nonzero(side == 0)
        if free.size:
            rows = G[free]
            if (L := factorise(rows.take(free, axis=1))) is None:
                return None
            x[free] = solve(L, b[free] - rows @ x)
        (violations,) = np.nonzero((np.abs(x) > radius) | (side * (G @ x - b) > rounding))
        if not violations.size:
            return x
        patience = _PATIENCE if violations.size < fewest else patience - 1
        fewest = min(fewest, violations.size)
        if patience < 0:
            violations = violations[-1:]
        side[violations] = np.sign(x[violations]) - side[violations]
    return None

"""Principal component pursuit as an expert would write it in NumPy, and a bound on its optimum."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from repro._checks import Array

_PROJECTIONS = 5


def inexact_alm(
    Y: Array, first: float, growth: float, least: float
) -> Iterator[tuple[Array, Array]]:
    """Lin, Chen and Ma's (2010) L and scaled multiplier, in place and in the wide Y's precision.

    The singular values come from the Gram matrix. Their threshold starts at ``first`` times the
    largest, and is divided by ``growth`` in each iteration until it is ``least`` times that.
    """
    M, multiplier, W, L = (np.zeros_like(Y) for _ in range(4))  # the multiplier, by the threshold
    weight, threshold = Y.shape[1] ** -0.5, 0.0
    while True:
        multiplier += Y
        np.subtract(multiplier, M, out=W)
        squares, vectors = np.linalg.eigh(W @ W.T)
        values = np.sqrt(squares.clip(0))
        threshold = threshold or first * float(values[-1])
        vectors, values = vectors[:, values > threshold], values[values > threshold]
        np.matmul(vectors * (1 - threshold / values), vectors.T @ W, out=L)
        np.subtract(multiplier, L, out=M)
        np.clip(M, -weight * threshold, weight * threshold, out=multiplier)
        M -= multiplier
        yield L, multiplier
        if threshold > least * values[-1]:
            multiplier *= 1 / growth
            threshold /= growth


def objective(Y: Array, L: Array) -> float:
    """At the feasible pair of L and Y − L, in double precision."""
    L = np.asarray(L, float)
    nuclear = np.sqrt(np.linalg.eigvalsh(L @ L.T).clip(0)).sum()
    return float(nuclear + np.abs(Y - L).sum() * Y.shape[1] ** -0.5)


def lower_bound(Y: Array, iterations: int = 150) -> float:
    """The dual objective at a feasible point, which a long run and a few projections give."""
    weight = Y.shape[1] ** -0.5
    _, multiplier = next(islice(inexact_alm(Y, 0.1, 1.5, 2e-3), iterations, None))
    dual = multiplier * (weight / np.abs(multiplier).max())
    for _ in range(_PROJECTIONS):  # past the ball of the spectral norm, and back into the box
        squares, vectors = np.linalg.eigh(dual @ dual.T)
        dual = (vectors * (1.9 * squares.clip(1) ** -0.5 - 0.9) @ vectors.T) @ dual
        dual = dual.clip(-weight, weight)
    return float(np.vdot(Y, dual) / max(np.linalg.eigvalsh(dual @ dual.T)[-1] ** 0.5, 1))

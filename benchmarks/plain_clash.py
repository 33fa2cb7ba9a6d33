"""CLASH as one would write it in NumPy, with FISTA for the two fits: the benchmark's peer.

It shares no code with the library, so the tests also use it as a reference for the iterates.
It is tuned in its own favour: Gram matrices, warm starts and adaptive restart.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def plain_clash(A: Array, y: Array, k: int, radius: float, inner_tol: float) -> Iterator[Array]:
    """The iterates of Kyrillidis's Algorithm 7, until they change by less than 1e-5."""
    x = np.zeros(A.shape[1])
    for _ in range(100):
        previous = x
        correlation = np.where(x == 0, A.T @ (y - A @ x), 0)
        v = _fit(A, y, np.union1d(np.flatnonzero(x), _top(correlation, k)), radius, x, inner_tol)
        x = _fit(A, y, _top(v, k), radius, v, inner_tol)
        yield x
        if np.linalg.norm(x - previous) <= 1e-5 * np.linalg.norm(x):
            return


def _top(values: Array, k: int) -> Array:
    chosen = np.argpartition(-np.abs(values), k - 1)[:k]
    return chosen[values[chosen] != 0]


def _fit(A: Array, y: Array, support: Array, radius: float, start: Array, tol: float) -> Array:
    columns = A[:, support]
    gram, correlation = columns.T @ columns, columns.T @ y
    step = 1 / np.linalg.eigvalsh(gram)[-1]
    z = ahead = start[support]
    t = 1.0
    for _ in range(20_000):
        previous, z = z, _l1_ball(ahead - step * (gram @ ahead - correlation), radius)
        change = z - previous
        if change @ change <= tol**2 * (z @ z):
            break
        if (ahead - z) @ change > 0:
            t = 1.0
        t, previous_t = (1 + (1 + 4 * t * t) ** 0.5) / 2, t
        ahead = z + (previous_t - 1) / t * change
    x = np.zeros_like(start)
    x[support] = z
    return x


def _l1_ball(y: Array, radius: float) -> Array:
    magnitudes = np.abs(y)
    if magnitudes.sum() <= radius:
        return y
    thresholds = (np.cumsum(np.sort(magnitudes)[::-1]) - radius) / np.arange(1, y.size + 1)
    return np.sign(y) * np.maximum(magnitudes - thresholds.max(), 0)

"""A dense map in half the memory. Its products are bound by the speed of reading it."""

import numpy as np

from repro._checks import Array
from repro._jit import compiled
from repro.operators import MatrixMap


class RoundedMap(MatrixMap):
    """The entries are rounded to single precision once. Products with them are in double."""

    def __init__(self, entries: Array, matrix_shape: tuple[int, int]) -> None:
        super().__init__(len(entries), matrix_shape)
        self._rounded = np.ascontiguousarray(entries.reshape(self.shape), np.float32)

    def forward(self, x: Array) -> Array:
        return _forward(self._rounded, _vector(x, self.shape[1]), np.empty(self.shape[0]))

    def adjoint(self, y: Array) -> Array:
        return _adjoint(self._rounded, _vector(y, self.shape[0]), np.zeros(self.shape[1]))


def _vector(values: Array, size: int) -> Array:
    """The loops check no bounds, so ``reshape`` checks the size."""
    return np.ascontiguousarray(values, float).reshape(size)


@compiled
def _forward(A: Array, x: Array, out: Array) -> Array:
    last = len(A) - 1
    for i in range(0, len(A), 4):  # four rows at a time, to load x less often
        j, k, m = min(i + 1, last), min(i + 2, last), min(i + 3, last)
        s0 = s1 = s2 = s3 = 0.0
        for e in range(x.size):
            s0 += A[i, e] * x[e]
            s1 += A[j, e] * x[e]
            s2 += A[k, e] * x[e]
            s3 += A[m, e] * x[e]
        out[m], out[k], out[j], out[i] = s3, s2, s1, s0
    return out


@compiled
def _adjoint(A: Array, y: Array, out: Array) -> Array:
    rest = len(A) % 4
    for i in range(len(A) - 4, rest - 1, -4):  # upwards: the last rows are still in the cache
        y0, y1, y2, y3 = y[i], y[i + 1], y[i + 2], y[i + 3]
        for e in range(out.size):
            out[e] += y0 * A[i, e] + y1 * A[i + 1, e] + y2 * A[i + 2, e] + y3 * A[i + 3, e]
    for i in range(rest):
        for e in range(out.size):
            out[e] += y[i] * A[i, e]
    return out

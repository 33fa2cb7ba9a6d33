"""Sparse binary sensing matrices."""

from __future__ import annotations

import math

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.operators._linear_map import LinearMap
from repro.operators._matrices import _zeros


class Expander(LinearMap):
    """A random binary m × n matrix with ``degree`` ones in each column.

    With high probability it is the adjacency matrix of an expander graph. Only the rows of the ones
    are stored, as 16-bit integers if they fit, and a product takes O(n · degree) time.

    Parameters
    ----------
    m : int
        The number of measurements, at least 1.
    n : int
        The length of the signal, at least 1.
    degree : int, optional
        The number of ones per column, from 1 to m. Their rows are distinct, and drawn uniformly.
    seed : int or numpy.random.Generator, optional
        A seed of at least 0, or the generator to draw the rows from.

    References
    ----------
    Berinde et al. (2008). Kyrillidis (2014), section 3.5.1.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import Expander
    >>> Expander(5, 3, degree=2, seed=0).adjoint(np.ones(5))
    array([2., 2., 2.])
    """

    def __init__(
        self, m: int, n: int, degree: int = 8, *, seed: int | np.random.Generator = 0
    ) -> None:
        super().__init__((check.count("m", m), check.count("n", n)))
        self.degree = check.count("degree", degree, 1, m)
        if not isinstance(seed, np.random.Generator):
            seed = np.random.default_rng(check.count("seed", seed, 0))
        self._rows = np.empty((n, degree), np.min_scalar_type(max(m - 1, 256)))
        for place, last in enumerate(range(m - degree, m)):  # Floyd's sampling without replacement
            draws = seed.integers(last + 1, size=n, dtype=self._rows.dtype)
            repeated = (self._rows[:, :place] == draws[:, None]).any(axis=1)
            self._rows[:, place] = np.where(repeated, last, draws)
        self.column_norms = np.broadcast_to(math.sqrt(degree), n)

    def forward(self, x: Array) -> Array:
        return _scatter(self._rows, x, _zeros(self, 0, x))

    def adjoint(self, y: Array) -> Array:
        return _gather(self._rows, y, _zeros(self, 1, y))


@compiled
def _scatter(rows: Array, x: Array, out: Array) -> Array:
    for j in range(x.size):
        value = x[j]
        for place in range(rows.shape[1]):
            out[rows[j, place]] += value
    return out


@compiled
def _gather(rows: Array, y: Array, out: Array) -> Array:
    for j in range(out.size):
        for place in range(rows.shape[1]):
            out[j] += y[rows[j, place]]  # a local sum would be vectorised, and slower for it
    return out

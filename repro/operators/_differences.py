"""The discrete gradient of an image."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from repro._checks import Array
from repro._images import as_stack
from repro._jit import compiled
from repro.operators._linear_map import LinearMap


class Differences(LinearMap):
    """The discrete gradient of an image or cube, from which its total variation is computed.

    It takes the difference from each pixel to the one below it, and to the one on its right.
    Differences across the border are zero. The output, reshaped to ``(2, *shape)``, holds the
    vertical and then the horizontal differences.

    Parameters
    ----------
    shape : sequence of int
        (rows, columns) for an image, or (bands, rows, columns) for a cube. No differences are taken
        between bands.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import Differences
    >>> Differences((2, 2)).forward(np.array([0.0, 1, 3, 7])).reshape(2, 4)
    array([[3., 6., 0., 0.],
           [1., 0., 4., 0.]])
    """

    def __init__(self, shape: Sequence[int]) -> None:
        self._stack = as_stack(shape)
        size = math.prod(self._stack)
        super().__init__((2 * size, size))
        self.squared_norm = sum(2 - 2 * math.cos(math.pi * (n - 1) / n) for n in self._stack[1:])

    def forward(self, x: Array) -> Array:
        field = np.zeros((2, *self._stack), np.result_type(x, float))
        _gradient(x.reshape(self._stack), field[0], field[1])
        return field.ravel()

    def adjoint(self, y: Array) -> Array:
        x = np.zeros(self._stack, np.result_type(y, float))
        down, right = y.reshape(2, *self._stack)
        _gradient_adjoint(down, right, x)
        return x.ravel()


@compiled
def _gradient(x: Array, down: Array, right: Array) -> None:
    bands, rows, columns = x.shape
    for band in range(bands):
        for i in range(rows):
            if i + 1 < rows:
                for j in range(columns):
                    down[band, i, j] = x[band, i + 1, j] - x[band, i, j]
            for j in range(columns - 1):
                right[band, i, j] = x[band, i, j + 1] - x[band, i, j]


@compiled
def _gradient_adjoint(down: Array, right: Array, x: Array) -> None:
    bands, rows, columns = x.shape
    for band in range(bands):
        for i in range(rows):
            if i + 1 < rows:
                for j in range(columns):
                    x[band, i, j] -= down[band, i, j]
                    x[band, i + 1, j] += down[band, i, j]
            for j in range(columns - 1):
                x[band, i, j] -= right[band, i, j]
            for j in range(columns - 1):
                x[band, i, j + 1] += right[band, i, j]

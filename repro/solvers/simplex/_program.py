"""The problem min xᵀQx − cᵀx over the weights 0 ≤ x ≤ upper that sum to 1."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from repro._checks import Array, Indices
from repro.solvers.quadratic._simplex import filled, minimise_on_simplex
from repro.solvers.quadratic._simplex_face import ROUNDING

NEGLIGIBLE = 1e-12
_WIDE = 1e3  # a ratio of the largest variance to the objective's size


class Minimiser(NamedTuple):
    """The minimiser on a set of variables, of which ``support`` are the non-zero ones."""

    value: float
    support: Indices
    weights: Array


def is_enough(caps: Array) -> bool:
    return bool(caps.sum() >= 1 - ROUNDING)


def greedy(Q: Array, c: Array, upper: Array) -> Array:
    """The variables that do best alone, each filled to its cap."""
    return filled(upper, np.argsort(Q.diagonal() - c, kind="stable"))


def anchor(Q: Array, c: Array) -> tuple[int, float]:
    """The best vertex, and the size of the objective's changes near it."""
    vertex = int(np.argmin(Q.diagonal() - c))
    gradient = 2 * Q[vertex] - (c - c[vertex])
    gain = _shift_gains(Q, gradient, np.array([vertex]), np.ones(c.size)).max()
    return vertex, Q[vertex, vertex] + gain or np.ptp(c) or Q.max()


def value_at(Q: Array, c: Array, x: Array) -> float:
    return float(x @ (_image(Q, x) - c))


def _image(Q: Array, x: Array) -> Array:
    (held,) = x.nonzero()
    return x[held] @ Q[held] if 8 * held.size < x.size else Q @ x


def left_to_gain(Q: Array, c: Array, upper: Array, x: Array) -> float:
    """The best shift's gain as a share of the objective, and 0 if rounding explains it."""
    image = _image(Q, x)
    gradient = 2 * image - (c - c[x.argmax()])
    rounding = NEGLIGIBLE * ((x @ np.sqrt(np.abs(Q.diagonal()))) ** 2 + np.abs(c) @ x)
    (givers,) = np.nonzero(
        x * (gradient - gradient[x < upper].min(initial=gradient.max())) > rounding
    )
    if not givers.size:
        return 0.0
    gain = _shift_gains(Q, gradient, givers, np.minimum(x[givers, None], upper - x)).max()
    return 0.0 if gain <= rounding else float(gain / (abs(x @ image) + abs(c @ x) or gain))


def _shift_gains(Q: Array, gradient: Array, givers: Indices, most: Array) -> Array:
    """What the objective falls by when each giver shifts up to ``most`` to each variable."""
    slopes = np.maximum(gradient[givers, None] - gradient, 0)
    curvatures = np.maximum(Q.diagonal()[givers, None] - 2 * Q[givers] + Q.diagonal(), 0)
    steps = slopes / np.maximum(np.maximum(2 * curvatures, slopes), np.finfo(float).tiny)
    steps = np.minimum(steps, most)
    return steps * (slopes - steps * curvatures)


@dataclass(frozen=True, eq=False)
class SimplexProgram:
    """The problem as ½xᵀGx − bᵀx."""

    G: Array
    b: Array
    upper: Array

    @classmethod
    def scaled(cls, Q: Array, c: Array, upper: Array) -> SimplexProgram:
        """With G of the order of one where it matters.

        Adding a constant to G, or to b, does not move the minimiser. That on G makes it definite on
        every face that has a unique minimiser, even with a riskless asset.
        """
        vertex, size = anchor(Q, c)
        if upper.min() < 1:  # the caps may force weight on far riskier variables
            size = max(size, greedy(Q, c, upper) ** 2 @ Q.diagonal())
        if (largest := Q.diagonal().max()) <= _WIDE * size:
            lift, shift = 2 * Q.diagonal().mean() or np.abs(c).max() or 1.0, c.max()
            scale = 2 * largest + lift
        else:  # constants as large as the largest variable's would swamp those that are held
            lift, shift, scale = size, c[vertex], size
        G = Q / (scale / 2)
        G += lift / scale
        return cls(G, (c - shift) / scale, upper)

    def restricted(self, variables: Indices) -> SimplexProgram:
        G = self.G[variables[:, None], variables]
        return SimplexProgram(G, self.b[variables], self.upper[variables])

    def fit(self, variables: Indices, guess: Array | None = None) -> Minimiser:
        """The caps of these variables must be enough."""
        G, b = self.G[variables[:, None], variables], self.b[variables]
        if guess is None or not guess.any():
            guess = np.ones(variables.size)
        x = minimise_on_simplex(G, b, self.upper[variables], guess)
        (held,) = x.nonzero()
        return Minimiser(float(x @ (G @ x / 2 - b)), variables[held], x[held])

    def dense(self, point: Minimiser) -> Array:
        x = np.zeros(self.b.size)
        x[point.support] = point.weights
        return x

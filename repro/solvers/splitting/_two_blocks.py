"""ADMM, A2DM2 and A2DM2 with restart (Kadkhodaie 2017, section 3.1), as one loop."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.operators._linear_map import LinearMap
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers._momentum import nesterov_momentum

Variant = Literal["plain", "accelerated", "restarted"]
Stop = Literal["relative", "absolute"]

ETA = 0.999
_FEWEST_ITERATIONS = 10  # under the absolute rule


class Block(ABC):
    """A convex function f of real variables x, which enter a linear constraint as Ax.

    ``two_block_admm`` takes two of these. A subclass supplies ``value`` and ``nearest``. The second
    block of an accelerated variant must also supply ``response``.

    Attributes
    ----------
    A : LinearMap or None
        The block's map in the constraint, such as ``as_linear_map(matrix)``. None, which holds
        unless a subclass sets it, means the identity.
    """

    A: LinearMap | None = None  # None is the identity

    @abstractmethod
    def value(self, x: Array) -> float:
        """The value f(x)."""

    @abstractmethod
    def nearest(self, target: Array, step: float) -> Array:
        """The x that minimises f(x) + step/2·‖Ax − target‖²."""

    def response(self, multiplier: Array) -> Array:
        """The x that minimises f(x) − ⟨multiplier, Ax⟩. A2DM2 asks it of its second block."""
        raise check.InputError(f"{type(self).__name__} needs a response for an accelerated variant")

    def image(self, x: Array) -> Array:
        """The block's term Ax in the constraint."""
        return x if self.A is None else self.A.forward(x)


class Split(NamedTuple):
    """The solution of a problem in two blocks, with the constraint Ax + By = c.

    Attributes
    ----------
    x : ndarray
        The variables of the first block.
    y : ndarray
        The variables of the second block.
    multiplier : ndarray
        The multiplier λ of the constraint, which enters the Lagrangian as −⟨λ, Ax + By − c⟩.
    """

    x: Array
    y: Array
    multiplier: Array


def two_block_admm(
    first: Block,
    second: Block,
    c: ArrayLike,
    step: float,
    *,
    variant: Variant = "plain",
    eta: float = ETA,
    stop: Stop = "relative",
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Split]:
    """Minimise f(x) + g(y) subject to Ax + By = c, by ADMM or its accelerated form A2DM2.

    The augmented Lagrangian is::

        f(x) + g(y) − ⟨λ, Ax + By − c⟩ + ½·step·‖Ax + By − c‖²

    An iteration minimises it over x, then over y, and then subtracts step·(Ax + By − c) from λ.
    The multiplier starts at zero. Plain ADMM starts from By = 0, and the accelerated variants
    start from the y that minimises g.

    Parameters
    ----------
    first : Block
        The function f and the map A.
    second : Block
        The function g and the map B. The accelerated variants need its ``response``.
    c : array_like of shape (m,)
        The real right-hand side of the constraint.
    step : float
        The positive weight in the Lagrangian above, which is Kadkhodaie's τ. If f and g are σ₁- and
        σ₂-strongly convex and τ³ ≤ σ₁σ₂²/(‖A‖²‖B‖⁴), A2DM2's error in the dual objective is
        O(1/k²) after k iterations.
    tol : float, optional
        Stops when the criterion that ``stop`` selects is at most this. There, r is Ax + By − c, and
        d is the change of By.

    Returns
    -------
    Result
        ``x`` is a ``Split`` of x, y and λ, which meets the constraint only in the limit. The
        objective is f(x) + g(y).

    References
    ----------
    Kadkhodaie (2017), Algorithms 2 and 3, Theorem 1, and equation (3.9) for the restart.

    Examples
    --------
    >>> from repro.solvers import Block, two_block_admm
    >>> class Square(Block):
    ...     def value(self, x):
    ...         return x @ x / 2
    ...     def nearest(self, target, step):
    ...         return target * step / (1 + step)
    >>> two_block_admm(Square(), Square(), [2.0, 6.0], step=1).x.x.round(6)
    array([1., 3.])
    """
    c = check.vector("c", c, real=True)
    for block in (first, second):
        if block.A is not None and block.A.shape[0] != c.size:
            raise check.InputError(f"c has {c.size} entries, but a map has {block.A.shape[0]} rows")
    steps = splitting_steps(first, second, c, step, variant, eta, stop)
    return drive(steps, tol, max_iterations, monitor)


def splitting_steps(
    first: Block, second: Block, c: Array, step: float, variant: str, eta: float, stop: str
) -> Iterator[Iterate]:
    step, eta = check.positive("step", step), check.positive("eta", eta)
    check.choice("variant", variant, ("plain", "accelerated", "restarted"))
    absolute = check.choice("stop", stop, ("relative", "absolute")) == "absolute"

    # λ̂ and Bŷ are the point from which a step is taken.
    multiplier = ahead = np.zeros(c.size)
    By_ahead = ahead if variant == "plain" else second.image(second.response(ahead))
    momenta, combined, sizes, iteration = nesterov_momentum(), math.inf, np.zeros(2), 0
    while True:
        goal = c + ahead / step
        x = first.nearest(goal - By_ahead, step)
        Ax = first.image(x)
        y = second.nearest(goal - Ax, step)
        By = second.image(y)
        previous, iteration = multiplier, iteration + 1
        multiplier, shift, primal, dual = _ascent(ahead, Ax, By, By_ahead, c, step, sizes)

        if absolute:
            slope = shift if first.A is None else first.A.adjoint(shift)
            criterion = primal + step * math.sqrt(slope @ slope)
        else:
            criterion = max(primal and primal / sizes[0], dual and step * dual / sizes[1])
        early = absolute and iteration <= _FEWEST_ITERATIONS
        value = first.value(x) + second.value(y)
        yield Iterate(Split(x, y, multiplier), value, math.inf if early else criterion)

        before, combined = combined, primal * primal + dual * dual  # (3.9), over τ
        if variant == "plain" or (variant == "restarted" and combined > eta * before):
            momenta, ahead, By_ahead = nesterov_momentum(), multiplier, By
        else:
            ahead = multiplier + next(momenta) * (multiplier - previous)
            By_ahead = second.image(second.response(ahead))


@compiled
def _ascent(
    ahead: Array, Ax: Array, By: Array, By_ahead: Array, c: Array, step: float, sizes: Array
) -> tuple[Array, Array, float, float]:
    """λ, B(y − ŷ), and the lengths of both residuals. ``sizes`` keeps their largest terms."""
    if not Ax.size == By.size == By_ahead.size == c.size:
        raise ValueError("a block's image does not have the size of c")
    multiplier, shift = np.empty(c.size), np.empty(c.size)
    primal = dual = terms = multipliers = 0.0
    for i in range(c.size):
        residual, shift[i] = Ax[i] + By[i] - c[i], By[i] - By_ahead[i]
        multiplier[i] = ahead[i] - step * residual
        primal, dual = primal + residual**2, dual + shift[i] ** 2
        terms += Ax[i] ** 2 + By[i] ** 2 + c[i] ** 2
        multipliers += multiplier[i] ** 2
    sizes[0], sizes[1] = max(sizes[0], math.sqrt(terms)), max(sizes[1], math.sqrt(multipliers))
    return multiplier, shift, math.sqrt(primal), math.sqrt(dual)

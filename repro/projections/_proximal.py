"""Convex penalties, each known by its value and its proximal map (Cevher 2013)."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from repro import _checks as check
from repro._checks import Array

_IN_SET = 1e-9  # the distance, relative to ‖x‖, that rounding may leave after a projection


class Penalty(ABC):
    """The base class of penalties: closed convex functions g of a real or complex array.

    For a penalty of your own, write a subclass with the methods ``value`` and ``prox``. Solvers
    call both in their inner loops, so neither checks its array for NaN.

    See Also
    --------
    Norm : The base class for a norm, which also gives solvers a duality gap.

    References
    ----------
    Cevher (2013).
    """

    @abstractmethod
    def value(self, x: Array) -> float:
        """The value g(x), with any weight included."""

    @abstractmethod
    def prox(self, y: Array, step: float) -> Array:
        """The x that minimises ½‖x − y‖² + step·g(x) for a positive step, as a new array."""


class SquaredL2(Penalty):
    """The ridge penalty ½·weight·‖x‖₂², whose prox divides y by 1 + step·weight.

    See Also
    --------
    repro.solvers.SquaredResidual : The same penalty on Ax, or on y − Ax.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import SquaredL2
    >>> SquaredL2(3).prox(np.array([4.0, -2.0]), step=1)
    array([ 1. , -0.5])
    """

    def __init__(self, weight: float = 1) -> None:
        self.weight = check.positive("weight", weight)

    def value(self, x: Array) -> float:
        x = check.floating("x", x)
        return self.weight * float(np.vdot(x, x).real) / 2

    def prox(self, y: Array, step: float) -> Array:
        return np.divide(check.floating("y", y), 1 + check.positive("step", step) * self.weight)


class Indicator(Penalty):
    """The penalty that is zero on a convex set and infinite outside it: a constraint.

    Its prox is the projection, whatever the step. To allow for rounding, ``value`` counts x as in
    the set if it is within 10⁻⁹·‖x‖ of its projection.

    Parameters
    ----------
    project : callable
        Takes an array, and returns the nearest point of the set in the same shape. It receives a
        copy, so it may work in place.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import Indicator
    >>> positive = Indicator(lambda y: np.maximum(y, 0))
    >>> positive.value(np.array([1.0, -1.0])), positive.prox(np.array([1.0, -1.0]), step=1)
    (inf, array([1., 0.]))
    """

    def __init__(self, project: Callable[[Array], Array]) -> None:
        if not callable(project):
            raise check.InputError(f"project must be a function, but is {project}")
        self.project = project

    def value(self, x: Array) -> float:
        x = check.floating("x", x)
        distance = np.linalg.norm(self.prox(x, 1) - x)
        return 0.0 if distance <= _IN_SET * np.linalg.norm(x) else math.inf

    def prox(self, y: Array, step: float) -> Array:
        x = np.asarray(
            self.project(np.array(check.floating("y", y)))
        )  # a copy, for a projection may work in place
        if x.shape != np.shape(y):
            raise check.InputError(f"project turned shape {np.shape(y)} into {x.shape}")
        return x

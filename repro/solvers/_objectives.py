"""Smooth objectives for the gradient methods."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._backend import HOST, device_of, is_complex, to_device
from repro._checks import Array, Indices
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import MapLike
from repro.operators._wrap import as_linear_map
from repro.solvers._driver import squared_norm


class Objective(ABC):
    """A smooth function f, as the gradient methods take it.

    A subclass sets ``size``, and supplies ``evaluate`` and ``lipschitz``.

    Attributes
    ----------
    size : int
        The number of variables.
    quadratic : bool
        Whether f is quadratic. A solver then finds the gradient at a combination of two points
        from their gradients, which saves an evaluation. It is False unless a subclass sets it.
    precision : float
        The relative rounding error of the gradient, below which no solver pursues its ``tol``.
    """

    size: int
    quadratic = False  # if so, momentum extrapolates the gradient and saves an evaluation
    precision = DOUBLE

    @abstractmethod
    def evaluate(self, x: Array) -> tuple[float, Array]:
        """The value and the gradient at x."""

    @property
    @abstractmethod
    def lipschitz(self) -> float:
        """A Lipschitz constant of the gradient."""


def labels_of(objective: Objective) -> _labels.Labels:
    """Those of its variables. A user's objective may keep class labels under the same name."""
    labels = getattr(objective, "labels", None)
    return labels if isinstance(labels, _labels.Labels) else _labels.Labels()


def checked_start(objective: Objective, start: ArrayLike) -> Array:
    return check.vector("start", start, objective.size, along=labels_of(objective))


class LeastSquares(Objective):
    """The objective ½‖y − Ax‖², for real or complex data.

    Parameters
    ----------
    portable : bool, optional
        Whether A or y may be on another device than the CPU. The other then follows it there.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import LeastSquares
    >>> LeastSquares(np.eye(2), [3.0, 4.0]).evaluate(np.zeros(2))
    (12.5, array([-3., -4.]))
    """

    quadratic = True

    def __init__(self, A: MapLike, y: ArrayLike, *, portable: bool = False) -> None:
        A, device = as_linear_map(A), device_of(y)
        _labels.agree(_labels.rows("A", A), _labels.entries("y", y))
        self.labels = _labels.columns("A", A)
        y = check.on_device("y", y, 1) if portable and device != HOST else check.vector("y", y)
        if A.device != HOST:
            if not portable:
                raise check.off_host("A")
            device = A.device
        rows, self.size = A.shape
        if y.shape[0] != rows:
            raise check.InputError(f"y has {y.shape[0]} entries, but A has {rows} rows")
        self.A, self.y = A.to(device), to_device(y, device)
        self.precision = self.A.precision  # which tests a user's map
        if self.A.dtype.kind == "c" and not is_complex(y):
            self.y = self.y + 0j

    def zeros(self) -> Array:
        """The vector x = 0, with the data's type and on the data's device."""
        xp, name = self.A.device
        return xp.zeros(self.size, dtype=self.y.dtype, device=name)

    @cached_property
    def correlation(self) -> Array:
        """The vector Aᴴy."""
        correlation = self.A.adjoint(self.y)
        xp = self.A.device.xp
        if not xp.all(xp.isfinite(correlation)):
            raise check.not_finite("the output of A")
        return correlation

    def residual(self, x: Array) -> Array:
        """The vector y − Ax."""
        return self.y - self.A.forward(x)

    def evaluate(self, x: Array) -> tuple[float, Array]:
        residual = self.residual(x)
        return squared_norm(residual) / 2, -self.A.adjoint(residual)

    def restrict(self, columns: Indices) -> LeastSquares:
        """The same problem in these variables alone."""
        return LeastSquares(self.A.restrict(columns), self.y)

    @property
    def lipschitz(self) -> float:
        """The squared spectral norm ‖A‖², which is a Lipschitz constant of the gradient."""
        return self.A.squared_norm


class Quadratic(Objective):
    """The objective xᵀQx − cᵀx, for real data.

    There is no factor ½, so the Hessian is 2Q. An evaluation at a point with k < n/8 non-zeros
    costs O(kn).

    Parameters
    ----------
    Q : array_like of shape (n, n)
        A symmetric positive semidefinite matrix.
    c : array_like of shape (n,)
        The coefficients of the linear term.
    names : tuple of two str, optional
        What error messages call Q and c.

    References
    ----------
    Kyrillidis (2014), equations (1.23) and (1.26).
    """

    quadratic = True

    def __init__(self, Q: ArrayLike, c: ArrayLike, *, names: tuple[str, str] = ("Q", "c")) -> None:
        self.Q = check.semidefinite(names[0], Q)
        self.size = len(self.Q)
        self.labels = _labels.variables(names[0], Q)
        self.c = check.vector(names[1], c, self.size, real=True, along=self.labels)
        if self.labels.keys is None:
            self.labels = _labels.entries(names[1], c)

    def evaluate(self, x: Array) -> tuple[float, Array]:
        (support,) = x.nonzero()
        image = x[support] @ self.Q[support] if 8 * support.size < self.size else self.Q @ x
        return float(x @ (image - self.c)), 2 * image - self.c

    @cached_property
    def lipschitz(self) -> float:
        """Twice the largest eigenvalue of Q, which is a Lipschitz constant of the gradient."""
        return 2 * as_linear_map(self.Q).squared_norm ** 0.5

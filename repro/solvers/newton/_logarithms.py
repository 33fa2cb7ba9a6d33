"""Poisson imaging and barrier BPDN (Kyrillidis 2014, (5.3) and (5.5)), for real data.

Both are instances of ``proximal_newton``, whose products are with A or its transpose here. The
history's objective is scaled as the method needs: to be standard self-concordant.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator, lsqr

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import LinearMap, MapLike
from repro.projections._norms import L1Norm
from repro.projections._proximal import Penalty
from repro.solvers._driver import Monitor, Result, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.newton._newton import Search, SelfConcordant, run_newton

_INNER_TOL, _PUSHES = 1e-10, 200


def poisson_imaging(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty = 0,
    *,
    search: Search = "forward",
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise Σ(Ax) − Σy·log(Ax) + g(x) over x ≥ 0, for counts y and a map with entries ≥ 0
    (Kyrillidis 2014, (5.3)).

    g is a ``Penalty`` such as ``TotalVariation``, or that weight on ‖x‖₁. It starts from the best
    flat image. The objective is divided by the least count above zero.

    >>> poisson_imaging(np.eye(3), [4, 0, 2], penalty=1).x.round(4)
    array([2., 0., 1.])
    """
    A, y = _real(A, y)
    exposure = A.forward(np.ones(A.shape[1]))
    if y.min() < 0 or (A.entries is not None and A.entries.min() < 0):
        raise check.InputError("neither the counts nor A may have negative entries")
    if (exposure[y > 0] <= 0).any():
        raise check.InputError("a row of A is zero, but has counts")
    start = np.full(A.shape[1], y.sum() / (exposure.sum() or 1))
    return run_newton(_Poisson(A, y, penalty), start, search, tol, max_iterations, monitor)


def barrier_bpdn(
    A: MapLike,
    y: ArrayLike,
    sigma: float,
    t: float,
    penalty: Penalty | None = None,
    *,
    search: Search = "forward",
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise g(x)/t − log(sigma² − ‖Ax − y‖²), where g is ‖x‖₁ or the ``penalty``
    (Kyrillidis 2014, (5.5)).

    g(x) is then within t of its least in the ball, which ``bpdn`` finds. It starts from a
    least-squares solution, and a small t takes many iterations.
    """
    A, y = _real(A, y)
    problem = _Barrier(A, y, check.positive("sigma", sigma))
    problem.penalty = _Scaled(penalty or L1Norm(), 1 / check.positive("t", t))
    matrix = LinearOperator(A.shape, A.forward, A.adjoint, dtype=float)
    start = lsqr(matrix, y, atol=1e-12, btol=1e-12, iter_lim=10 * min(A.shape))[0]
    if problem.smooth(start) == math.inf:
        raise check.InputError(f"no x fits y within sigma = {sigma}")
    return run_newton(problem, start, search, tol, max_iterations, monitor)


def _real(A: MapLike, y: ArrayLike) -> tuple[LinearMap, Array]:
    data = LeastSquares(A, check.vector("y", y))
    if np.iscomplexobj(data.y):
        raise check.InputError("A and y must be real")
    return data.A, data.y


class _OfImage(SelfConcordant):
    """f is a function of Ax."""

    inner_tol = _INNER_TOL

    def __init__(self, A: LinearMap, y: Array) -> None:
        self.A, self.y = A, y

    def forward(self, x: Array) -> Array:
        self.products += 1
        return self.A.forward(x)

    def adjoint(self, y: Array) -> Array:
        self.products += 1
        return self.A.adjoint(y)


class _Poisson(_OfImage):
    def __init__(self, A: LinearMap, y: Array, penalty: float | Penalty) -> None:
        self.seen = y > 0
        self.scale = 1 / y[self.seen].min() if self.seen.any() else 1.0
        super().__init__(A, self.scale * y)
        if isinstance(penalty, Penalty):
            self.price, self.penalty = 0.0, _NonNegative(_Scaled(penalty, self.scale))
        else:  # on x ≥ 0 the norm is linear, and so a part of f
            self.price = self.scale * check.number("penalty", penalty, 0)
            self.penalty = _NonNegative(None)

    def smooth(self, x: Array) -> float:
        means = self.forward(x)
        if (means[self.seen] <= 0).any():
            return math.inf
        logs = self.y[self.seen] @ np.log(means[self.seen])
        return float(self.scale * means.sum() - logs + self.price * x.sum())

    def model(self, x: Array) -> tuple[Array, Callable[[Array], Array]]:
        means = np.where(self.seen, self.forward(x), 1)
        gradient, weights = self.adjoint(self.scale - self.y / means), self.y / means**2
        return gradient + self.price, lambda move: self.adjoint(weights * self.forward(move))


class _Barrier(_OfImage):
    def __init__(self, A: LinearMap, y: Array, sigma: float) -> None:
        super().__init__(A, y)
        self.sigma = sigma

    def smooth(self, x: Array) -> float:
        room = self.sigma**2 - squared_norm(self.forward(x) - self.y)
        return -math.log(room) if room > 0 else math.inf

    def model(self, x: Array) -> tuple[Array, Callable[[Array], Array]]:
        residual = self.forward(x) - self.y
        weight = 2 / (self.sigma**2 - squared_norm(residual))
        gradient = weight * self.adjoint(residual)

        def hessian(move: Array) -> Array:
            return weight * self.adjoint(self.forward(move)) + gradient * (gradient @ move)

        return gradient, hessian


class _Scaled(Penalty):
    def __init__(self, penalty: Penalty, factor: float) -> None:
        self.penalty, self.factor = penalty, factor

    def value(self, x: Array) -> float:
        return self.factor * self.penalty.value(x)

    def prox(self, y: Array, step: float) -> Array:
        return self.penalty.prox(y, step * self.factor)


class _NonNegative(Penalty):
    """A penalty on x ≥ 0. Its prox pushes y up by the constraint's multiplier, found by ascent."""

    def __init__(self, penalty: Penalty | None) -> None:
        self.penalty, self._multiplier = penalty, np.zeros(1)

    def value(self, x: Array) -> float:
        return self.penalty.value(x) if self.penalty else 0

    def prox(self, y: Array, step: float) -> Array:
        if self.penalty is None:
            return np.maximum(y, 0)
        push = step * self._multiplier
        for _ in range(_PUSHES):
            x = self.penalty.prox(y + push, step)
            earlier, push = push, np.maximum(push - x, 0)
            if squared_norm(push - earlier) <= _INNER_TOL**2 * squared_norm(y):
                break
        self._multiplier = push / step
        return np.maximum(x, 0)

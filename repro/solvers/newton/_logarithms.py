"""Poisson imaging and barrier BPDN (Kyrillidis 2014, (5.3) and (5.5)), for real data."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator, lsqr

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._linear_map import LinearMap, MapLike
from repro.projections._norms import L1Norm
from repro.projections._proximal import Penalty
from repro.solvers._driver import Monitor, Result, squared_norm
from repro.solvers._objectives import LeastSquares
from repro.solvers.newton._newton import Search, SelfConcordant, run_newton

_INNER_TOL, _ASCENT_STEPS = 1e-10, 200


def poisson_imaging(
    A: MapLike,
    y: ArrayLike,
    penalty: float | Penalty = 0,
    *,
    search: Search = "forward",
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a non-negative image from Poisson counts, by penalised maximum likelihood.

    The problem is min Σ(Ax)ᵢ − Σyᵢ·log(Ax)ᵢ + g(x) over x ≥ 0. The method is ``proximal_newton``,
    from the constant image that has the right total count.

    Parameters
    ----------
    A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
        The real map from the pixels to the expected counts, with no negative entries.
    y : array_like of shape (m,)
        The counts, which are at least 0, and are 0 wherever a row of A is zero.
    penalty : float or Penalty, optional
        The function g: a ``repro.projections.Penalty`` such as ``TotalVariation``, or a number of
        at least 0, which is the weight of ‖x‖₁.

    Returns
    -------
    Result
        ``x`` is the vector of pixels, of shape (n,). The objective is the function above divided by
        the least positive count, which makes it standard self-concordant. The history is that of
        ``proximal_newton``, and ``"products"`` counts those with A or its transpose.

    References
    ----------
    Kyrillidis (2014), equation (5.3).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import poisson_imaging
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
) -> Result[Array]:
    """Solve basis pursuit denoising approximately, with a logarithmic barrier for its constraint.

    The problem is min g(x)/t − log(sigma² − ‖Ax − y‖²). At its solution, g(x) is within t of the
    least value that ‖Ax − y‖ ≤ sigma allows, which ``bpdn`` finds for g = ‖x‖₁. The method is
    ``proximal_newton``, from a least-squares solution.

    Parameters
    ----------
    A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
        The linear map, which must be real.
    y : array_like of shape (m,)
        The measurements, which must be real.
    sigma : float
        The bound on ‖Ax − y‖. It must exceed the residual of the least-squares solution.
    t : float
        The weight of the barrier, which is positive. A smaller one is more accurate, and takes more
        iterations.
    penalty : Penalty, optional
        The function g, a ``repro.projections.Penalty``. None means ‖x‖₁.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), and the objective is the function above. The history is
        that of ``proximal_newton``, and ``"products"`` counts those with A or its transpose.

    References
    ----------
    Kyrillidis (2014), equation (5.5).
    """
    A, y = _real(A, y)
    problem = _Barrier(A, y, check.positive("sigma", sigma))
    problem.penalty = _Scaled(penalty or L1Norm(), 1 / check.positive("t", t))
    start = _least_squares(A, y, 1)
    if problem.smooth(start) == math.inf:  # a long column can hide the others from LSQR
        start = _least_squares(A, y, np.where(A.column_norms > 0, A.column_norms, 1))
    if problem.smooth(start) == math.inf:
        raise check.InputError(f"no x fits y within sigma = {sigma}")
    return run_newton(problem, start, search, tol, max_iterations, monitor)


def _least_squares(A: LinearMap, y: Array, lengths: Array | float) -> Array:
    """By LSQR on the columns over these lengths."""
    matrix = LinearOperator(
        A.shape, lambda x: A.forward(x / lengths), lambda r: A.adjoint(r) / lengths, dtype=float
    )
    accuracy = max(1e-12, A.precision)
    return lsqr(matrix, y, atol=accuracy, btol=accuracy, iter_lim=10 * min(A.shape))[0] / lengths


def _real(A: MapLike, y: ArrayLike) -> tuple[LinearMap, Array]:
    data = LeastSquares(A, check.vector("y", y, along=_labels.rows("A", A)))
    if np.iscomplexobj(data.y):
        raise check.InputError("A and y must be real")
    return data.A, data.y


class _OfImage(SelfConcordant):
    """f is a function of Ax."""

    def __init__(self, A: LinearMap, y: Array) -> None:
        self.A, self.y, self._precision = A, y, A.precision
        self.inner_tol = max(_INNER_TOL, A.precision)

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
        self.linear = not isinstance(penalty, Penalty)
        if isinstance(penalty, Penalty):
            self.l1_weight, self.penalty = 0.0, _NonNegative(_Scaled(penalty, self.scale))
        else:  # on x ≥ 0 the norm is linear, and so a part of f
            self.l1_weight = self.scale * check.number("penalty", penalty, 0)
            self.penalty = _NonNegative(None)

    def smooth(self, x: Array) -> float:
        means = self.forward(x)
        if (means[self.seen] <= 0).any():
            return math.inf
        logs = self.y[self.seen] @ np.log(means[self.seen])
        return float(self.scale * means.sum() - logs + self.l1_weight * x.sum())

    def model(self, x: Array) -> tuple[Array, Callable[[Array], Array]]:
        means = np.where(self.seen, self.forward(x), 1)
        gradient, weights = self.adjoint(self.scale - self.y / means), self.y / means**2
        return gradient + self.l1_weight, lambda move: self.adjoint(weights * self.forward(move))

    def _violation(self, x: Array) -> float:
        """Each pixel's slope over its cost must be 0, or positive if the pixel explains nothing."""
        if not self.linear:
            return 0
        costs = self.A.adjoint(np.full(self.y.size, self.scale)) + self.l1_weight
        means = np.where(self.seen, self.A.forward(x), 1)
        slopes = 1 - self.A.adjoint(self.y / means) / np.where(costs > 0, costs, np.inf)
        return float(np.abs(np.minimum(slopes, costs * x)).max())


class _Barrier(_OfImage):
    def __init__(self, A: LinearMap, y: Array, sigma: float) -> None:
        super().__init__(A, y)
        self.sigma = sigma

    def smooth(self, x: Array) -> float:
        slack = self.sigma**2 - squared_norm(self.forward(x) - self.y)
        return -math.log(slack) if slack > 0 else math.inf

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
    """A penalty on x ≥ 0. Its prox shifts y by the constraint's multiplier, found by ascent."""

    def __init__(self, penalty: Penalty | None) -> None:
        self.penalty, self._multiplier = penalty, np.zeros(1)

    def value(self, x: Array) -> float:
        return self.penalty.value(x) if self.penalty else 0

    def prox(self, y: Array, step: float) -> Array:
        if self.penalty is None:
            return np.maximum(y, 0)
        shift = step * self._multiplier
        for _ in range(_ASCENT_STEPS):
            x = self.penalty.prox(y + shift, step)
            earlier, shift = shift, np.maximum(shift - x, 0)
            if squared_norm(shift - earlier) <= _INNER_TOL**2 * squared_norm(y):
                break
        self._multiplier = shift / step
        return np.maximum(x, 0)

"""Normed Pursuit for images: few wavelet coefficients, and little total variation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._wavelet import Wavelet
from repro.projections._flows import Flows
from repro.projections._selection import largest
from repro.solvers._driver import Iterate, Monitor, Result, drive, relative_change, squared_norm
from repro.solvers.imaging._problem import ImageProblem, confirmed_image
from repro.solvers.imaging._saddle import LeastMisfit

_ROUNDING = 1e-9


def tv_pursuit(
    A: MapLike,
    y: ArrayLike,
    shape: Sequence[int],
    k: int,
    radius: float,
    *,
    wavelet: str = "db4",
    isotropic: bool = True,
    real: bool = True,
    fit_tol: float = 1e-3,
    fit_iterations: int = 1000,
    tol: float = 1e-3,
    max_iterations: int = 30,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek an image with few wavelet coefficients and little total variation, by Normed Pursuit.

    The problem is min ½‖y − Ax‖² with TV(x) ≤ radius and at most k non-zero wavelet coefficients.
    An iteration adds k coefficients to the support, fits within the ball, keeps the k largest, and
    fits again. The fits use the iteration of ``tv_lasso_2d``, with warm starts. Every iterate meets
    both constraints. With ``real=False`` the coefficients are complex too, as in the authors' code.

    Parameters
    ----------
    k : int
        The largest number of non-zero wavelet coefficients, from 1 to the number of pixels. For a
        cube it counts all bands together.
    wavelet : str, optional
        The name of an orthonormal wavelet of PyWavelets, such as ``"haar"``, ``"db2"`` or
        ``"sym8"``. Each band of a cube has its own ``repro.operators.Wavelet`` basis.
    fit_tol : float, optional
        The ``tol`` of ``tv_lasso_2d`` for each fit, which is positive.
    fit_iterations : int, optional
        The most iterations of each fit, at least 1.
    tol : float, optional
        Stops when the relative change of x, ‖x − previous‖ / ‖x‖, is at most this. If the objective
        fails to fall before then, the status is "stalled", and x is the best iterate.

    Returns
    -------
    Result
        ``x`` is the image, an array of the given ``shape``. The objective is ½‖y − Ax‖².

    References
    ----------
    Kyrillidis (2014), equation (2.34) and Algorithm 7.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import tv_pursuit
    >>> tv_pursuit(np.eye(4), [0, 3, 0, 5], (2, 2), k=2, radius=4, wavelet="haar").x.round(1)
    array([[1., 3.],
           [1., 3.]])
    """
    problem = ImageProblem(A, y, shape, isotropic, real)
    radius = check.number("radius", radius, 0)
    k, fit_tol = check.count("k", k, 1, problem.flows.size), check.positive("fit_tol", fit_tol)
    fit_iterations = check.count("fit_iterations", fit_iterations)
    basis = Wavelet(problem.shape, wavelet)
    steps = _pursuit(problem, basis, k, radius, fit_tol, fit_iterations, tol)
    result = drive(steps, tol, max_iterations, monitor, precision=problem.A.precision)

    def feasible(x: Array) -> Array:
        support = largest(np.abs(basis.adjoint(result.x.ravel())), k)
        coefficients = np.zeros_like(x)
        coefficients[support] = basis.adjoint(x)[support]
        return _into_ball(problem.flows, basis, support, basis.forward(coefficients), radius)

    return confirmed_image(result, problem, feasible, tol)


def _pursuit(
    problem: ImageProblem,
    basis: LinearMap,
    k: int,
    radius: float,
    fit_tol: float,
    fit_iterations: int,
    tol: float,
) -> Iterator[Iterate]:
    # The wide fits resemble one another more than they do the narrow ones between them.
    wide, narrow = LeastMisfit(problem, radius), LeastMisfit(problem, radius)

    def fit(saddle: LeastMisfit, support: Indices, start: Array) -> Array:
        coefficients = np.zeros_like(start)

        def synthesis(weights: Array) -> Array:
            coefficients[support] = weights
            return basis.forward(coefficients)

        steps = saddle.iterates(start[support], synthesis, lambda x: basis.adjoint(x)[support])
        fitted = drive(steps, fit_tol, fit_iterations, precision=problem.A.precision)
        coefficients[support] = fitted.x
        return coefficients

    support, least = np.empty(0, np.intp), math.inf
    x, residual = np.zeros(problem.flows.size, problem.flows.dtype), problem.y
    coefficients = basis.adjoint(problem.flat())  # only where the first fit starts
    while True:
        correlation = np.abs(basis.adjoint(problem.adjoint(residual)))
        correlation[support] = 0
        coefficients = fit(wide, np.union1d(support, largest(correlation, k)), coefficients)
        support = largest(np.abs(coefficients), k)
        coefficients = fit(narrow, support, coefficients)

        previous = x
        x = _into_ball(problem.flows, basis, support, basis.forward(coefficients), radius)
        residual = problem.y - problem.A.forward(x)
        misfit, change = squared_norm(residual) / 2, relative_change(x, previous)
        if least < math.inf and misfit >= least and change > tol:
            return
        least = misfit
        yield Iterate(x.reshape(problem.shape), misfit, change)


def _into_ball(flows: Flows, basis: LinearMap, support: Indices, x: Array, radius: float) -> Array:
    """Undo the slight excess of TV that a fit leaves, and keep the support."""
    flat = basis.adjoint(flows.means(x))
    if np.linalg.norm(np.delete(flat, support)) <= _ROUNDING * np.linalg.norm(flat):
        return flows.into_ball(x, radius)
    variation = flows.variation(x)
    return x * (radius / variation) if variation > radius else x

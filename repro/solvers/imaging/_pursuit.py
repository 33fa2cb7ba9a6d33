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
from repro.solvers.imaging._problem import ImageProblem
from repro.solvers.imaging._saddle import LeastMisfit

_FIT_ITERATIONS = 1000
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
    tol: float = 1e-3,
    max_iterations: int = 30,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min ½‖y − Ax‖² with TV(x) ≤ radius and k non-zero wavelet coefficients
    (Kyrillidis 2014, (2.34)).

    It is his Algorithm 7: widen the support by k, fit in the ball, keep k, and fit again. The
    arguments are those of ``tv_lasso_2d``; a cube has a ``Wavelet`` basis in each band, and k
    counts all bands. Fits start warm, and end at ``fit_tol``. Every iterate meets both constraints.
    It stops when the relative change of x is at most ``tol``, or as ``stalled``, with its best
    iterate, when the misfit no longer falls. With ``real=False`` the image and its coefficients are
    complex, as in the authors' code.

    >>> tv_pursuit(np.eye(4), [0, 3, 0, 5], (2, 2), k=2, radius=4, wavelet="haar").x.round(1)
    array([[1., 3.],
           [1., 3.]])
    """
    scene, radius = ImageProblem(A, y, shape, isotropic, real), check.number("radius", radius, 0)
    k, fit_tol = check.count("k", k, 1, scene.flows.size), check.positive("fit_tol", fit_tol)
    steps = _pursuit(scene, Wavelet(scene.shape, wavelet), k, radius, fit_tol, tol)
    return drive(steps, tol, max_iterations, monitor)


def _pursuit(
    scene: ImageProblem, basis: LinearMap, k: int, radius: float, fit_tol: float, tol: float
) -> Iterator[Iterate]:
    # The wide fits resemble one another more than they do the narrow ones between them.
    wide, narrow = LeastMisfit(scene, radius), LeastMisfit(scene, radius)

    def fit(problem: LeastMisfit, support: Indices, start: Array) -> Array:
        coefficients = np.zeros_like(start)

        def synthesis(weights: Array) -> Array:
            coefficients[support] = weights
            return basis.forward(coefficients)

        steps = problem.iterates(start[support], synthesis, lambda x: basis.adjoint(x)[support])
        coefficients[support] = drive(steps, fit_tol, _FIT_ITERATIONS).x
        return coefficients

    support, least = np.empty(0, np.intp), math.inf
    x, residual = np.zeros(scene.flows.size, scene.flows.dtype), scene.y
    coefficients = basis.adjoint(scene.flat())  # only where the first fit starts
    while True:
        correlation = np.abs(basis.adjoint(scene.adjoint(residual)))
        correlation[support] = 0
        coefficients = fit(wide, np.union1d(support, largest(correlation, k)), coefficients)
        support = largest(np.abs(coefficients), k)
        coefficients = fit(narrow, support, coefficients)

        previous, x = (
            x,
            _into_ball(scene.flows, basis, support, basis.forward(coefficients), radius),
        )
        residual = scene.y - scene.A.forward(x)
        misfit, change = squared_norm(residual) / 2, relative_change(x, previous)
        if least < math.inf and misfit >= least and change > tol:
            return
        least = misfit
        yield Iterate(x.reshape(scene.shape), misfit, change)


def _into_ball(flows: Flows, basis: LinearMap, support: Indices, x: Array, radius: float) -> Array:
    """Undo the slight excess of TV that a fit leaves, and keep the support."""
    flat = basis.adjoint(flows.means(x))
    if np.linalg.norm(np.delete(flat, support)) <= _ROUNDING * np.linalg.norm(flat):
        return flows.into_ball(x, radius)
    variation = flows.variation(x)
    return x * (radius / variation) if variation > radius else x

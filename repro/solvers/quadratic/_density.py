"""Kernel density estimates with few kernels (Kyrillidis 2014, section 1.5.2)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers._objectives import Quadratic
from repro.solvers.quadratic._swaps import swap_search

_BLOCK = 1 << 20  # kernel values held at once


@dataclass(frozen=True, eq=False)
class KernelDensity:
    """A mixture of Gaussians: one row of ``centres`` a kernel, one ``width`` a coordinate."""

    centres: Array
    weights: Array
    width: Array

    @classmethod
    def parzen(cls, samples: ArrayLike, width: ArrayLike) -> "KernelDensity":
        """The Parzen estimate: an equal kernel on every sample."""
        points = _as_points("samples", samples)
        return cls(points, np.full(len(points), 1 / len(points)), _as_width(width, points))

    def __call__(self, points: ArrayLike) -> Array:
        """The density at each row of ``points``, or at each entry of a vector."""
        points = _as_points("points", points)
        if points.shape[1] != self.width.size:
            raise InputError(f"points have {points.shape[1]} coordinates, not {self.width.size}")
        blocks = np.array_split(points, 1 + len(points) * len(self.centres) // _BLOCK)
        return np.concatenate([_kernel(b, self.centres, self.width) @ self.weights for b in blocks])

    def reweighted(self, weights: Array) -> "KernelDensity":
        """The mixture with these weights, less the kernels of weight zero."""
        return KernelDensity(self.centres[weights > 0], weights[weights > 0], self.width)

    def risk(self, samples: ArrayLike) -> float:
        """∫f̂² − 2·mean f̂(samples): on fresh samples, the integrated squared error less ∫f²."""
        widened = replace(self, width=math.sqrt(2) * self.width)
        return float(self.weights @ widened(self.centres) - 2 * self(samples).mean())


def density_objective(samples: ArrayLike, width: ArrayLike) -> Quadratic:
    """xᵀΣx − 2cᵀx, an unbiased estimate of the integrated squared error, less a constant.

    x weighs one kernel on each sample. This is (1.26), with the factor 2 that the thesis omits.
    """
    parzen = KernelDensity.parzen(samples, width)
    return _objective(parzen, parzen.centres)


def sparse_density(
    samples: ArrayLike,
    k: int,
    width: ArrayLike,
    *,
    candidates: int = 1000,
    starts: int = 4,
    seed: int = 0,
    tol: float = 1e-9,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result:
    """Fit at most k Gaussian kernels centred on samples; ``x`` is a ``KernelDensity``.

    Minimises ``density_objective`` by the search of ``sparse_portfolio``. All samples count, but
    at most ``candidates`` of them, drawn at random, are tried as centres.

    >>> rng = np.random.default_rng(0)
    >>> samples = np.r_[rng.normal(-5, 1, 400), rng.normal(5, 1, 100)]
    >>> np.sort(sparse_density(samples, k=2, width=1).x.weights).round(1)
    array([0.2, 0.8])
    """
    parzen = KernelDensity.parzen(samples, width)
    k = check.count("k", k, 1, len(parzen.centres))
    centres = np.unique(parzen.centres, axis=0)
    if len(centres) > check.count("candidates", candidates, k):
        rng = np.random.default_rng(check.count("seed", seed, 0))
        centres = np.unique(rng.choice(parzen.centres, candidates, replace=False), axis=0)
    pool = replace(parzen, centres=centres)
    search = swap_search(_objective(parzen, centres), min(k, len(centres)), starts, seed)
    iterates = (iterate._replace(x=pool.reweighted(iterate.x)) for iterate in search)
    return drive(iterates, tol, max_iterations, monitor)


def _objective(parzen: KernelDensity, centres: Array) -> Quadratic:
    count = len(parzen.centres)
    if count < 2:
        raise InputError("a density needs at least 2 samples")
    left_out = (count * parzen(centres) - _peak(parzen.width)) / (count - 1)
    return Quadratic(_kernel(centres, centres, math.sqrt(2) * parzen.width), 2 * left_out)


def _kernel(points: Array, centres: Array, width: Array) -> Array:
    exponent = np.zeros((len(points), len(centres)))
    for point, centre, scale in zip(points.T, centres.T, width, strict=True):
        exponent -= (np.subtract.outer(point, centre) / scale) ** 2
    # The floor keeps subnormal numbers, and their slow arithmetic, out of the factorisations.
    return _peak(width) * np.exp(np.maximum(exponent / 2, -150))


def _peak(width: Array) -> float:
    logarithm = -np.log(math.sqrt(2 * math.pi) * width).sum()
    if abs(logarithm) > 500:
        raise InputError("the density is beyond floating point: rescale, or use fewer coordinates")
    return math.exp(logarithm)


def _as_points(name: str, values: ArrayLike) -> Array:
    if np.ndim(values) == 1:
        return check.vector(name, values, real=True)[:, None]
    return check.matrix(name, values, real=True)


def _as_width(width: ArrayLike, points: Array) -> Array:
    size = points.shape[1]
    widths = np.full(size, width) if np.ndim(width) == 0 else width
    widths = check.vector("width", widths, size, real=True)
    if (widths <= 0).any():
        raise InputError("width must be positive")
    return widths

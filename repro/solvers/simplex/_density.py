"""Kernel density estimates with few kernels (Kyrillidis 2014, section 1.5.2).

Parameters
----------
samples : array_like of shape (n,) or (n, d)
    At least two real samples, one per entry of a vector or per row of a matrix.
width : float or array_like of shape (d,)
    The standard deviation of the Gaussian kernels, which is positive: one for all coordinates, or
    one per coordinate.
lower : float or array_like of shape (d,), optional
    A bound below which there are no samples, or -inf for a coordinate that has none. The part of
    a kernel below it is reflected above it (Silverman 1986).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro._errors import InputError
from repro._threads import one_blas_thread
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers._objectives import Quadratic
from repro.solvers.simplex._swaps import swap_search

_BLOCK = 1 << 20  # kernel values held at once


@dataclass(frozen=True, eq=False)
class KernelDensity:
    """A mixture of Gaussian kernels of one width. Calling it with points gives the density there.

    Attributes
    ----------
    centres : ndarray of shape (k, d)
        The centre of each kernel, one per row.
    weights : ndarray of shape (k,)
        The weight of each kernel. The weights sum to 1.
    width : ndarray of shape (d,)
        The standard deviation of the kernels in each coordinate.
    names : pandas.Index or None
        The coordinates' names, if the samples had any. Points in another order are refused.
    lower : ndarray of shape (d,) or None
        The bound at which the kernels are reflected in each coordinate. Below it the density is 0.

    Examples
    --------
    >>> from repro.solvers import KernelDensity
    >>> KernelDensity.parzen([-1.0, 1.0], width=1)([0.0, 1.0]).round(3)
    array([0.242, 0.226])
    """

    centres: Array
    weights: Array
    width: Array
    names: Any = field(default=None, kw_only=True)
    lower: Array | None = field(default=None, kw_only=True)

    @classmethod
    def parzen(
        cls, samples: ArrayLike, width: ArrayLike, *, lower: ArrayLike | None = None
    ) -> KernelDensity:
        """The Parzen estimate, which puts a kernel of equal weight on every sample."""
        coordinates = _labels.columns("samples", samples)
        _labels.agree(coordinates, _labels.entries("width", width))
        points = _as_points("samples", samples)
        weights = np.full(len(points), 1 / len(points))
        widths, bounds = _as_width(width, points), _as_lower(lower, points)
        return cls(points, weights, widths, names=coordinates.keys, lower=bounds)

    def __call__(self, points: ArrayLike) -> Array:
        """The density at each row of ``points``, or at each entry of a vector."""
        sums = [
            np.where(block.max(axis=1) > -np.inf, _decay(block) @ self.weights, 0)
            for block in self._exponents(points)
        ]
        return _within_range(_log_peak(self.width)) * np.concatenate(sums)

    def log(self, points: ArrayLike) -> Array:
        """The log of the density at each point, with no underflow in tails or high dimensions."""
        with np.errstate(divide="ignore"):
            log_weights = np.log(self.weights)
        sums = [_log_of_sums(block + log_weights) for block in self._exponents(points)]
        return _log_peak(self.width) + np.concatenate(sums)

    def _exponents(self, points: ArrayLike) -> Iterator[Array]:
        """The exponent of each kernel at each point, for a block of points at a time."""
        _labels.agree(_labels.Labels("the samples", self.names), _labels.columns("points", points))
        points = _as_points("points", points)
        if points.shape[1] != self.width.size:
            raise InputError(f"points have {points.shape[1]} coordinates, not {self.width.size}")
        blocks = min(1 + len(points) * len(self.centres) // _BLOCK, len(points))
        for block in np.array_split(points, blocks):
            yield _exponent(block, self.centres, self.width, self.lower)

    def reweighted(self, weights: Array) -> KernelDensity:
        """The mixture with these weights, less the kernels of weight zero."""
        return replace(self, centres=self.centres[weights > 0], weights=weights[weights > 0])

    def integral_of_square(self) -> float:
        """∫f̂², in closed form."""
        widened = replace(self, width=math.sqrt(2) * self.width)
        return float(self.weights @ widened(self.centres))

    def risk(self, samples: ArrayLike) -> float:
        """∫f̂² − 2·mean f̂(samples): on fresh samples, the integrated squared error less ∫f²."""
        return float(self.integral_of_square() - 2 * self(samples).mean())


def density_objective(samples: ArrayLike, width: ArrayLike) -> Quadratic:
    """The objective of ``sparse_density``, as a quadratic in the weights of one kernel per sample.

    It is xᵀΣx − 2cᵀx, where Σᵢⱼ is the integral of the product of kernels i and j, and cᵢ is the
    mean of kernel i over the other samples. Up to a constant, this estimates the integrated squared
    error of the mixture. Kyrillidis's thesis omits the factor 2.

    Returns
    -------
    Quadratic
        The objective in n variables. Its ``Q`` is Σ, and its ``c`` is 2c.

    References
    ----------
    Kyrillidis (2014), equation (1.26).
    """
    parzen = _parzen_of_several(samples, width)
    objective, log_unit = _objective(parzen, parzen.centres)
    unit = _within_range(log_unit)
    return Quadratic(unit * objective.Q, unit * objective.c)


def sparse_density(
    samples: ArrayLike,
    k: int,
    width: ArrayLike,
    *,
    lower: ArrayLike | None = None,
    candidates: int = 1000,
    starts: int = 4,
    seed: int = 0,
    tol: float = 1e-9,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[KernelDensity]:
    """Estimate a density by a mixture of at most k Gaussian kernels that are centred on samples.

    It minimises ``density_objective``, an estimate of the integrated squared error, over the
    non-negative weights that sum to 1, by the search of ``sparse_portfolio``.

    Parameters
    ----------
    k : int
        The largest number of kernels, from 1 to the number of samples.
    candidates : int, optional
        The largest number of samples to try as centres, at least k. If there are more distinct
        samples, the candidates are drawn at random. All samples count in the objective either way.
    monitor : callable, optional
        Called after each iteration with the best ``KernelDensity`` so far. It returns a dict of
        numbers, which join ``history``. Its time is not counted.

    Returns
    -------
    Result
        ``x`` is the best ``KernelDensity`` found. The objective is that of ``density_objective``.

    References
    ----------
    Kyrillidis (2014), section 1.5.2, states the problem. The search is our own.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import sparse_density
    >>> rng = np.random.default_rng(0)
    >>> samples = np.r_[rng.normal(-5, 1, 400), rng.normal(5, 1, 100)]
    >>> np.sort(sparse_density(samples, k=2, width=1).x.weights).round(1)
    array([0.2, 0.8])
    """
    parzen = _parzen_of_several(samples, width, lower)
    k = check.count("k", k, 1, len(parzen.centres))
    centres = np.unique(parzen.centres, axis=0)
    if len(centres) > (candidates := check.count("candidates", candidates, k)):
        rng = np.random.default_rng(check.count("seed", seed, 0))
        centres = np.unique(rng.choice(parzen.centres, candidates, replace=False), axis=0)
    pool = replace(parzen, centres=centres)
    objective, log_unit = _objective(parzen, centres)
    unit = _within_range(log_unit) if log_unit > 0 else math.exp(log_unit)  # 0 harms no search
    search = swap_search(objective.Q, objective.c, min(k, len(centres)), starts, seed)
    iterates = (
        Iterate(pool.reweighted(x), unit * value, criterion) for x, value, criterion in search
    )
    with one_blas_thread():
        return drive(iterates, tol, max_iterations, monitor)


def _parzen_of_several(
    samples: Any, width: ArrayLike, lower: ArrayLike | None = None
) -> KernelDensity:
    """One sample makes no density, so a single row is a vector of samples."""
    is_row = check.unmasked("samples", samples).shape[:-1] == (1,) and np.size(width) == 1
    points = check.vector("samples", samples) if is_row else samples
    return KernelDensity.parzen(points, width, lower=lower)


def _objective(parzen: KernelDensity, centres: Array) -> tuple[Quadratic, float]:
    """The objective in a unit that makes it of the order of one, and that unit's logarithm."""
    count = len(parzen.centres)
    if count < 2:
        raise InputError("a density needs at least 2 samples")
    sums = []
    unreflected = replace(parzen, lower=None)._exponents(centres)
    for block in parzen._exponents(centres):
        # A centre's own kernel is left out, not subtracted: its rounding could swamp the rest.
        own = (block if parzen.lower is None else next(unreflected)).argmax(axis=1)
        block[np.arange(len(block)), own] = -np.inf
        sums.append(scipy.special.logsumexp(block, axis=1))
    log_left_out = _log_peak(parzen.width) + np.concatenate(sums) - math.log(count - 1)
    widened = math.sqrt(2) * parzen.width
    log_overlap = _log_peak(widened) + _exponent(centres, centres, widened, parzen.lower)
    log_unit = max(_log_peak(widened), log_left_out.max())
    return Quadratic(_decay(log_overlap - log_unit), 2 * _decay(log_left_out - log_unit)), log_unit


def _exponent(points: Array, centres: Array, width: Array, lower: Array | None) -> Array:
    exponent = np.zeros((len(points), len(centres)))
    for point, centre, scale in zip(points.T, centres.T, width, strict=True):
        exponent -= (np.subtract.outer(point, centre) / scale) ** 2
    exponent /= 2
    if lower is not None:
        for j in np.flatnonzero(lower > -np.inf):
            point, centre = ((each[:, j] - lower[j]) / width[j] for each in (points, centres))
            # The mirror image of a kernel is exp(−2·point·centre) times the kernel.
            exponent += np.log1p(_decay(np.outer(-2 * np.abs(point), centre)))
            exponent[point < 0] = -np.inf
    return exponent


def _decay(exponent: Array) -> Array:
    # The floor keeps subnormal numbers, and their slow arithmetic, out of the factorisations.
    return np.exp(np.maximum(exponent, -150))


def _log_of_sums(exponent: Array) -> Array:
    """SciPy's ``logsumexp`` of each row, at several times its speed."""
    largest = exponent.max(axis=1)
    return largest + np.log(_decay(exponent - np.nan_to_num(largest)[:, None]).sum(axis=1))


def _log_peak(width: Array) -> float:
    return -np.log(math.sqrt(2 * math.pi) * width).sum()


def _within_range(logarithm: float) -> float:
    if abs(logarithm) > 500:
        raise InputError("the density is beyond floating point: rescale, or use fewer coordinates")
    return math.exp(logarithm)


def _as_points(name: str, values: ArrayLike) -> Array:
    array = check.unmasked(name, values, real=True)
    return check.matrix(name, array[:, None] if array.ndim == 1 else array)


def _as_width(width: ArrayLike, points: Array) -> Array:
    size = points.shape[1]
    widths = check.unmasked("width", width, real=True)
    is_shared = widths.size == 1 and widths.ndim != 1  # a number, or a 1 × 1 array
    widths = check.vector("width", np.full(size, widths.item()) if is_shared else widths, size)
    if (widths <= 0).any():
        raise InputError("width must be positive")
    return widths


def _as_lower(lower: ArrayLike | None, points: Array) -> Array | None:
    if lower is None:
        return None
    bounds = check.unmasked("lower", lower, real=True)
    if bounds.shape not in ((), points.shape[1:]):
        raise InputError(f"lower must be one number or {points.shape[1]}, not {bounds.size}")
    if not (bounds <= points).all():
        raise InputError("lower must be at most the smallest sample")
    return np.full(points.shape[1], bounds, float) if (bounds > -np.inf).any() else None

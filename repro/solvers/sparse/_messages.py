"""Vector approximate message passing, which learns the distribution of the non-zeros as it runs.

The iteration is that of Rangan, Schniter and Fletcher (2019) without noise, where its linear step
is a projection onto Ax = y and needs no SVD. The prior is a point mass at zero and a mixture of
Gaussians, fitted by expectation maximisation (Vila and Schniter 2013). The estimate only suggests a
support, so a dense matrix is used in single precision.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from repro._checks import Array
from repro._jit import compiled
from repro._threads import one_blas_thread
from repro.operators._conditioning import has_unknown_scales
from repro.operators._linear_map import LinearMap
from repro.operators._matrices import Dense
from repro.operators._scaled import UnitColumns
from repro.solvers._driver import squared_norm

# The means and variances to begin with, in units where the non-zeros have mean square 1.
# Learning cannot narrow the first quickly enough for entries of one size, so the second follows.
_PRIORS = (((-0.7, 0.7), (0.5, 0.5)), ((-1.0, 1.0), (0.01, 0.01)))
_DAMPING, _STEADY = 0.9, 0.01  # below that variance of the error, damping only delays the end
_RESOLVED = 1e-6  # a variance of the error at which the support is plain to see
_PROGRESS, _PATIENCE, _MOST_STEPS = 0.97, 25, 300
_RIDGE = 1e-5  # of AAᴴ, as a share of its mean eigenvalue
_MOST_PROBED_ROWS = 2048


def estimates(
    unscaled: LinearMap, A: UnitColumns, y: Array, k: int
) -> Iterator[tuple[Array, float]]:
    """An estimate of x from each first guess at the prior, if there are fewer rows than columns.

    With it comes the variance of the noise in which the non-zeros were seen, as a share of theirs.
    """
    m, n = A.shape
    if not k < m < n or not y.any():
        return
    projection = _Projection(unscaled, A, y.dtype)
    y = (y / (size := np.abs(y).max())).astype(projection.dtype)
    unit = math.sqrt(projection.step(y, np.zeros(n, y.dtype))[1] * n / k)
    for means, variances in _PRIORS:
        weights = np.array([n - k, *(k / len(means) for _ in means)]) / n
        prior = _Mixture(
            weights, np.array([0, *means], np.result_type(y, float)), np.array([0, *variances])
        )
        x, noise = _iterate(projection, y / unit, prior)
        yield size * unit * x.astype(prior.means.dtype), noise


class _Mixture(NamedTuple):
    """The prior of an entry, which changes in place. Its first component is the mass at zero."""

    weights: Array
    means: Array
    variances: Array


class _Projection:
    """The step from x towards Ax = y, made so long that its end has no error in common with x.

    A large operator, or one of ours, is taken to have nearly orthogonal rows.
    """

    def __init__(self, unscaled: LinearMap, A: UnitColumns, dtype: np.dtype) -> None:
        m, n = A.shape
        self.A: LinearMap = A
        self.dtype, self._whitener, self._gain, gram = dtype, None, 1.0, None
        if isinstance(unscaled.entries, np.ndarray):
            self.dtype = np.dtype(np.complex64 if dtype.kind == "c" else np.float32)
            entries = np.empty_like(unscaled.entries, self.dtype)
            np.multiply(unscaled.entries, A.scales, out=entries)
            self.A, gram = Dense(entries), entries @ entries.conj().T
        elif m <= _MOST_PROBED_ROWS and has_unknown_scales(unscaled):
            gram = np.array([A.forward(A.adjoint(row)) for row in np.eye(m, dtype=dtype)]).T
        ridge = _RIDGE * n / m
        if gram is not None:
            gram[np.diag_indices(m)] += ridge
            self._whitener = _inverse_factor(gram)
        if self._whitener is not None:
            self._gain = n / max(m - ridge * squared_norm(self._whitener.ravel("K")), 1)

    def step(self, y: Array, x: Array) -> tuple[Array, float]:
        """With it comes the mean squared error of x, as the residual shows it."""
        residual = y - self.A.forward(x)
        if self._whitener is None:
            return self.A.adjoint(residual), squared_norm(residual) / x.size
        white = self._whitener @ residual
        step = self.A.adjoint(self._gain * (white.conj() @ self._whitener).conj())
        return step, self._gain * squared_norm(white) / x.size


def _inverse_factor(gram: Array) -> Array | None:
    """L⁻¹, where LLᴴ is the matrix; None if it is not definite in its precision."""
    factorise, invert = get_lapack_funcs(("potrf", "trtri"), (gram,))
    with one_blas_thread():  # SciPy's threads would spin while NumPy's work
        factor, failed = factorise(gram, lower=True)
        return None if failed else invert(factor, lower=True, overwrite_c=True)[0]


def _iterate(projection: _Projection, y: Array, prior: _Mixture) -> tuple[Array, float]:
    """The posterior mean at the step whose input had the least noise, and its variance."""
    best = message = np.zeros(projection.A.shape[1], y.dtype)
    half = 1.0 if np.iscomplexobj(y) else 0.5  # of the real dimensions of an entry
    least, mark, idle = math.inf, math.inf, 0
    for count in range(_MOST_STEPS):
        step, error = projection.step(y, message)
        noise = squared_norm(step) / step.size - error
        if not 0 < noise < math.inf:
            break
        noisy = message + step
        x, work = np.empty_like(noisy), np.zeros((6, prior.means.size))
        slope = _denoise(noisy, noise, half, *prior, work, np.zeros_like(prior.means), x)
        if noise < least:
            best, least = x, noise
        mark, idle = (noise, 0) if noise < _PROGRESS * mark else (mark, idle + 1)
        if noise < _RESOLVED or idle == _PATIENCE:
            break
        slope = min(slope, 0.95)
        extrinsic = (x - slope * noisy) / (1 - slope)  # Onsager's correction
        is_damped = count and noise > _STEADY
        message = message + _DAMPING * (extrinsic - message) if is_damped else extrinsic
    return best, least


@compiled
def _denoise(
    noisy: Array,
    noise: float,
    half: float,
    weights: Array,
    means: Array,
    variances: Array,
    work: Array,
    sums: Array,
    x: Array,
) -> float:
    """x ← its posterior mean, given x plus Gaussian noise of this variance; returns the mean slope.

    The prior then takes a step of expectation maximisation. ``work`` and ``sums`` begin as zeros.
    """
    level, sharpness, trust, odds, counts, squares = 0, 1, 2, 3, 4, 5  # the rows of `work`
    size, posterior_variance = weights.size, 0.0
    for c in range(size):
        spread = variances[c] + noise
        work[level, c] = math.log(weights[c]) - half * math.log(spread)
        work[sharpness, c], work[trust, c] = half / spread, variances[c] / spread
    for j in range(x.size):
        top, total = -math.inf, 0.0
        for c in range(size):
            offset = noisy[j] - means[c]
            value = work[level, c] - work[sharpness, c] * (offset * offset.conjugate()).real
            work[odds, c], top = value, value if value > top else top
        for c in range(size):
            below = work[odds, c] - top
            work[odds, c] = value = 1.0 if below == 0 else math.exp(below) if below > -30 else 0.0
            total += value
        x[j] = 0
        for c in range(1, size):
            share, mean = work[odds, c] / total, means[c] + work[trust, c] * (noisy[j] - means[c])
            square = share * ((mean * mean.conjugate()).real + work[trust, c] * noise)
            x[j] += share * mean
            sums[c] += share * mean
            work[counts, c] += share
            work[squares, c] += square
            posterior_variance += square
        posterior_variance -= (x[j] * x[j].conjugate()).real

    total = 0.0
    for c in range(1, size):  # the present prior counts as one more sample, so that none vanishes
        count = work[counts, c] = work[counts, c] + 1
        square = work[squares, c] + variances[c] + (means[c] * means[c].conjugate()).real
        means[c] = (sums[c] + means[c]) * (1 / count)
        variances[c] = abs(square / count - (means[c] * means[c].conjugate()).real)
        total += count
    for c in range(1, size):
        weights[c] = (1 - weights[0]) * work[counts, c] / total
    return posterior_variance / (x.size * noise)

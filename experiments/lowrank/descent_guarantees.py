"""Kadkhodaie's Theorems 4.3.1 and 4.4.1, on instances whose constants are known exactly.

The loss is a weighted sum of squares, so its curvatures m and M are the extreme weights, at any
rank. The true factors have few rows, and the penalty is ℓ2,1, so Ψ is the root of their number.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator

from repro._checks import Array
from repro.harness import estimates
from repro.harness.claims import Claim, at_most
from repro.harness.trials import Row, Trial
from repro.operators import LowRank
from repro.problems import procrustes_distance, random_support
from repro.projections import RowSumNorm
from repro.solvers import bilinear_descent, psd_descent

_SIDE, _RANK, _ROWS, _ITERATIONS = 20, 2, 5, 200
_LEAST, _MOST = 1.0, 2.0  # m and M. The curvature of the balancing term g lies between them.
_SPECTRUM = np.array([1.0, 0.5])  # of X*

# The shares of the greatest allowed statistical error that are due to the noise and to the penalty,
# and the start's distance over the greatest allowed.
_CASES = ((0, 0, 1), (0.5, 0, 1), (0, 0.5, 1), (0.5, 0.5, 0))


class Constants(NamedTuple):
    """Those of a theorem, at its greatest ρ and μ."""

    radius: float
    step: float
    rate: float  # γ
    noise_gain: float  # η over ‖∇L(X*)‖₂
    compatibility: float  # Ψ, summed over the factors


def _constants(symmetric: bool) -> Constants:
    m, M, (largest, smallest) = _LEAST, _MOST, _SPECTRUM
    if symmetric:
        rho = math.sqrt(m / (32 * M))
        step = 1 / (4 * (1 + rho) ** 2 * (m + M) * largest)
        alpha, gain = m * M * smallest / (8 * (m + M)), _RANK / (m * (m + M) * largest)
    else:
        rho = math.sqrt(m / (68 * M))
        step = 1 / (32 * M * (1 + rho) ** 2 * largest)
        alpha, gain = m * smallest / 16, _RANK / (4 * m * M * largest)
    compatibility = math.sqrt(_ROWS) * (1 if symmetric else 2)
    rate = math.sqrt(1 - step * alpha)
    return Constants(rho * math.sqrt(smallest), step, rate, math.sqrt(gain), compatibility)


def _factor(rng: Generator) -> Array:
    factor = np.zeros((_SIDE, _RANK))
    basis, _ = np.linalg.qr(rng.standard_normal((_ROWS, _RANK)))
    factor[random_support(rng, _SIDE, _ROWS)] = basis * np.sqrt(_SPECTRUM)
    return factor


def descent(
    rng: Generator, symmetric: bool, repeat: int, noise: float, penalty: float, offset: float
) -> Iterator[Row]:
    """One run, with the arguments of ``_CASES``. The peak is of the distance over its bound."""
    radius, step, rate, noise_gain, compatibility = _constants(symmetric)
    allowed, U = (1 - rate) * radius, _factor(rng)
    V = U if symmetric else _factor(rng)
    weights = rng.uniform(_LEAST, _MOST, (_SIDE, _SIDE))
    slope = rng.standard_normal((_SIDE, _SIDE))  # ∇L(X*)
    if symmetric:
        weights, slope = (weights + weights.T) / 2, slope + slope.T
    slope *= noise * allowed / (noise_gain * np.linalg.norm(slope, 2))
    target, tau = U @ V.T - slope / weights, penalty * allowed / (2 * step * compatibility)

    def loss(X: LowRank) -> tuple[float, Array]:
        excess = X.to_dense() - target
        return float(np.vdot(excess, weights * excess)) / 2, weights * excess

    truth = U if symmetric else np.r_[U, V]
    move = rng.standard_normal(truth.shape)
    start = truth + offset * radius * move / np.linalg.norm(move)

    def monitor(X: LowRank) -> dict[str, float]:
        factors = X.left if symmetric else np.r_[X.left, X.right]
        return {"distance": procrustes_distance(factors, truth)}

    if symmetric:
        norm = RowSumNorm(2 * tau) if tau else None  # for the printed prox, at μτ
        result = psd_descent(
            loss, start, norm, step=step, tol=0, max_iterations=_ITERATIONS, monitor=monitor
        )
    else:
        norm, pair = RowSumNorm(tau) if tau else None, LowRank(start[:_SIDE], start[_SIDE:])
        result = bilinear_descent(
            loss, pair, (norm, norm), step=step, tol=0, max_iterations=_ITERATIONS, monitor=monitor
        )
    distances = result.history["distance"]
    decay = rate ** np.arange(1, len(distances) + 1)
    # With γᵀ, as the proof has it. The statements print γᵀ⁻¹ in the second term.
    bound = decay * procrustes_distance(start, truth) + (1 - decay) * (noise + penalty) * radius
    yield {"peak": (distances / bound).max(), "last": distances[-1] / bound[-1]}


def trials(symmetric: bool, repeats: int) -> Iterator[Trial]:
    for repeat, case in product(range(repeats), _CASES):
        arguments = dict(zip(("noise", "penalty", "offset"), case, strict=True))
        yield Trial(descent, {"symmetric": symmetric, "repeat": repeat}, arguments, arguments)


def claim(rows: pd.DataFrame) -> Claim:
    return Claim.test(
        "bound",
        "From a near start, the distance falls geometrically to within the statistical error.",
        "its greatest ratio to the bound, over all instances and iterations,",
        estimates.exact(rows.peak.max()),
        at_most(1),
        printed="a bound, read with the exponent of its proof",
        detail=f"{rows.peak.count()} instances; at most {rows['last'].max():.2g} at the end",
    ).unaffected_by("*")

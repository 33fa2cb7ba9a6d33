"""Seeded problems of low-rank recovery, and the errors of an answer."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import as_matrix_map, checked_shape
from repro.operators._noiselet import Noiselets, noiselet_size
from repro.operators._sampling import EntrySampling
from repro.solvers.lowrank._problem import Measurements


class MatrixProblem(NamedTuple):
    observed: Measurements
    X: LowRank


def random_low_rank(
    rng: np.random.Generator, shape: tuple[int, int], rank: int, *, unit_norm: bool = False
) -> LowRank:
    """The product of two standard normal factors; Kyrillidis scales it to unit norm."""
    p, n = checked_shape(shape)
    rank = check.count("rank", rank, 1, min(p, n))
    X = LowRank(rng.standard_normal((p, rank)), rng.standard_normal((n, rank)))
    return X * (1 / X.norm()) if unit_norm else X


def random_entries(rng: np.random.Generator, shape: tuple[int, int], m: int) -> EntrySampling:
    """m distinct places, all sets of them being equally likely. It takes O(m) memory."""
    p, n = checked_shape(shape)
    m = check.count("m", m, 1, p * n)
    # Thin out a slightly larger Bernoulli sample, whose gaps are geometric.
    share, places = min((m + 6 * math.sqrt(m) + 6) / (p * n), 1), np.zeros(0, np.int64)
    while places.size < m:
        places = rng.geometric(share, min(int(m + 14 * math.sqrt(m) + 40), p * n))
        np.cumsum(places, out=places)
        places = places[: np.searchsorted(places, p * n, side="right")]
    places = np.delete(places, rng.choice(places.size, places.size - m, replace=False))
    places -= 1
    offsets = np.searchsorted(places, n * np.arange(p + 1))
    places %= n
    index = np.int32 if m < 2**31 else np.int64
    stored = np.ones(m, bool), places.astype(index), offsets.astype(index)
    return EntrySampling(sparse.csr_array(stored, (p, n)))


def gaussian_sensing(rng: np.random.Generator, shape: tuple[int, int], m: int) -> Array:
    """Wei's dense map, with entries of variance 1 / (pn), so that rows have about unit norm."""
    size = math.prod(checked_shape(shape))
    A = rng.standard_normal((check.count("m", m), size))
    A /= math.sqrt(size)
    return A


def random_noiselets(rng: np.random.Generator, shape: tuple[int, int], m: int) -> Noiselets:
    """m random rows after a random permutation, as in Kyrillidis's Table 4.1."""
    size = noiselet_size(shape)
    rows = rng.choice(size, check.count("m", m, 1, size), replace=False)
    return Noiselets(shape, np.sort(rows), rng.permutation(size))


def measured(
    rng: np.random.Generator, A: Any, X: LowRank, *, noise: float = 0, relative: bool = False
) -> MatrixProblem:
    """X through A, plus noise of this norm in a random direction; or of that share of ‖A(X)‖."""
    A = as_matrix_map(A, X.shape)
    y = A.measure(X)
    if check.number("noise", noise, 0):
        direction = rng.standard_normal(y.size)
        size = noise * (np.linalg.norm(y) if relative else 1)
        y += size / np.linalg.norm(direction) * direction
    return MatrixProblem(Measurements(A, y), X)


def matrix_error(estimate: LowRank | Array, truth: LowRank) -> float:
    """‖estimate − truth‖ / ‖truth‖ in Frobenius's norm; infinite for a run that diverged."""
    with np.errstate(over="ignore", invalid="ignore"):
        if isinstance(estimate, LowRank):
            distance = (estimate - truth).norm()
        else:
            distance = float(np.linalg.norm(np.reshape(estimate, truth.shape) - truth.to_dense()))
    return distance / truth.norm() if math.isfinite(distance) else math.inf


def procrustes_distance(U: ArrayLike, truth: ArrayLike) -> float:
    """The least ‖U − truth·R‖ over orthogonal R."""
    U, truth = check.matrix("U", U), check.matrix("truth", truth)
    if U.shape != truth.shape:
        raise check.InputError(f"the factors have shapes {U.shape} and {truth.shape}")
    left, _, right = np.linalg.svd(truth.conj().T @ U)
    return float(np.linalg.norm(U - truth @ left @ right))

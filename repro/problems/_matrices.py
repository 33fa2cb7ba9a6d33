"""Seeded problems of low-rank recovery, and the errors of an answer."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import as_matrix_map, checked_shape
from repro.operators._noiselet import Noiselets, noiselet_size
from repro.operators._sampling import EntrySampling
from repro.problems._quality import paired
from repro.solvers.lowrank._problem import Measurements


class MatrixProblem(NamedTuple):
    """An instance of low-rank recovery, with its answer.

    Attributes
    ----------
    observed : Measurements
        The map and the measurements, as a low-rank solver takes them.
    X : LowRank
        The true matrix.
    """

    observed: Measurements
    X: LowRank


def random_low_rank(
    rng: np.random.Generator, shape: tuple[int, int], rank: int, *, unit_norm: bool = False
) -> LowRank:
    """Draw a matrix of low rank, as the product of two standard normal factors.

    Parameters
    ----------
    rank : int
        The rank, from 1 to the shorter side.
    unit_norm : bool, optional
        Whether to scale the matrix to a Frobenius norm of 1, as Kyrillidis (2014) does.

    Returns
    -------
    LowRank
        The matrix, held as its factors.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.problems import matrix_error, measured, random_entries, random_low_rank
    >>> from repro.solvers import complete_matrix
    >>> rng = np.random.default_rng(0)
    >>> X = random_low_rank(rng, (60, 50), rank=2)
    >>> problem = measured(rng, random_entries(rng, X.shape, 1200), X)
    >>> matrix_error(complete_matrix(problem.observed, rank=2).x, X) < 1e-6
    True
    """
    p, n = checked_shape(shape)
    rank = check.count("rank", rank, 1, min(p, n))
    X = LowRank(rng.standard_normal((p, rank)), rng.standard_normal((n, rank)))
    return X * (1 / X.norm()) if unit_norm else X


def random_entries(rng: np.random.Generator, shape: tuple[int, int], m: int) -> EntrySampling:
    """Draw the map that observes m random entries of a matrix.

    All sets of m distinct entries are equally likely. The draw takes O(m) memory.

    Parameters
    ----------
    m : int
        The number of entries, from 1 to pn.

    Returns
    -------
    EntrySampling
        The map, which ``measured`` applies.
    """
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
    """Draw the dense Gaussian map on matrices that Wei (2014) uses.

    Returns
    -------
    ndarray of shape (m, pn)
        Independent entries of variance 1/(pn), so that each row has a norm of about 1. It acts on
        the entries of a matrix, taken row after row.
    """
    size = math.prod(checked_shape(shape))
    A = rng.standard_normal((check.count("m", m), size))
    A /= math.sqrt(size)
    return A


def random_noiselets(rng: np.random.Generator, shape: tuple[int, int], m: int) -> Noiselets:
    """Draw the map that permutes a matrix's entries and takes m random noiselet coefficients.

    Parameters
    ----------
    shape : tuple of two ints
        The numbers of rows and columns of the matrix, (p, n). Both must be powers of two.
    m : int
        The number of coefficients, from 1 to pn.

    Returns
    -------
    Noiselets
        The map, which ``measured`` applies.

    References
    ----------
    Kyrillidis (2014), Table 4.1.
    """
    size = noiselet_size(shape)
    rows = rng.choice(size, check.count("m", m, 1, size), replace=False)
    return Noiselets(shape, np.sort(rows), rng.permutation(size))


def measured(
    rng: np.random.Generator, A: Any, X: LowRank, *, noise: float = 0, relative: bool = False
) -> MatrixProblem:
    """Apply a map to a matrix, and add noise in a uniformly random direction.

    Parameters
    ----------
    A : MatrixMap, array_like, sparse matrix or LinearOperator
        The map. One that is no ``MatrixMap`` must be real, and acts on the entries of X, taken row
        after row.
    X : LowRank
        The true matrix.
    noise : float, optional
        The Euclidean norm of the noise, at least 0.
    relative : bool, optional
        Whether ``noise`` is a share of ‖A(X)‖ instead.

    Returns
    -------
    MatrixProblem
        The measurements and X.
    """
    A = as_matrix_map(A, X.shape)
    y = A.measure(X)
    if check.number("noise", noise, 0):
        direction = rng.standard_normal(y.size)
        size = noise * (np.linalg.norm(y) if relative else 1)
        y += size / np.linalg.norm(direction) * direction
    return MatrixProblem(Measurements(A, y), X)


def matrix_error(estimate: LowRank | Array, truth: LowRank) -> float:
    """Compute the relative error of a matrix in the Frobenius norm.

    Parameters
    ----------
    estimate : LowRank or ndarray
        The estimate. A ``LowRank`` is compared by its factors, without forming either matrix. An
        array has the truth's shape, or is the vector of its entries, row after row.
    truth : LowRank
        The true matrix, which must not be zero.

    Returns
    -------
    float
        ‖estimate − truth‖ / ‖truth‖, or infinity if the estimate is not finite.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        if isinstance(estimate, LowRank):
            distance = (estimate - truth).norm()
        else:
            distance = float(np.linalg.norm(np.subtract(*paired(estimate, truth.to_dense()))))
    return distance / truth.norm() if math.isfinite(distance) else math.inf


def procrustes_distance(U: ArrayLike, truth: ArrayLike) -> float:
    """Compute the distance between two factors, up to a rotation of their columns.

    Parameters
    ----------
    U : array_like of shape (n, rank)
        The estimated factor, real or complex.
    truth : array_like of shape (n, rank)
        The true factor.

    Returns
    -------
    float
        The least Frobenius norm of U − truth·R over orthogonal, or unitary, matrices R.
    """
    _labels.agree(_labels.rows("U", U), _labels.rows("truth", truth))
    U, truth = check.matrix("U", U), check.matrix("truth", truth)
    if U.shape != truth.shape:
        raise check.InputError(f"the factors have shapes {U.shape} and {truth.shape}")
    left, _, right = np.linalg.svd(truth.conj().T @ U)
    return float(np.linalg.norm(U - truth @ left @ right))

"""Partial decompositions of a matrix that is known by its products (Kyrillidis 2014, section 4.4).

Parameters
----------
matrix : ndarray, sparse matrix, LinearOperator or LowRank of shape (p, n)
    The matrix W, real or complex. Any object with ``shape``, ``T`` and ``@`` serves.
rank : int
    How many values and vectors to find, from 1 to the length of the shorter side.
oversampling : int, optional
    How many columns the Gaussian sketch has beyond ``rank``, at least 0.
power : int, optional
    The number of power iterations, at least 0. More are needed if the spectrum decays slowly.
seed : int or numpy.random.Generator, optional
    Seeds the Gaussian sketch. A generator is drawn from, and so advances.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator, eigsh, svds

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._low_rank import LowRank

Seed = int | np.random.Generator

_LANCZOS_TOL = 1e-8


def factored_svd(U: ArrayLike, D: ArrayLike, V: ArrayLike) -> tuple[Array, Array, Array]:
    """Compute the SVD of U·diag(D)·Vᴴ without forming that matrix.

    Parameters
    ----------
    U : array_like of shape (p, k)
        The left factor, real or complex. Its columns need not be orthogonal.
    D : array_like of shape (k,)
        The weights of the columns, of any sign.
    V : array_like of shape (n, k)
        The right factor, likewise.

    Returns
    -------
    left : ndarray of shape (p, min(k, p, n))
        The left singular vectors.
    values : ndarray of shape (min(k, p, n),)
        The singular values, in falling order.
    right : ndarray of shape (n, min(k, p, n))
        The right singular vectors. The matrix is left·diag(values)·rightᴴ.

    References
    ----------
    Kyrillidis (2014), Algorithm 13.
    """
    for labels in (_labels.entries("D", D), _labels.columns("V", V)):
        _labels.agree(_labels.columns("U", U), labels)
    U, V = check.matrix("U", U), check.matrix("V", V)
    left, values, right = LowRank(U * check.vector("D", D, U.shape[1]), V.conj()).svd()
    return left, values, right.conj()


def randomized_svd(
    matrix: Any, rank: int, *, oversampling: int = 5, power: int = 3, seed: Seed = 0
) -> tuple[Array, Array, Array]:
    """Approximate the leading singular values and vectors of a matrix from a random sketch.

    It takes 2·power + 2 products of the matrix or its adjoint with a block of rank + oversampling
    columns.

    Returns
    -------
    U : ndarray of shape (p, rank)
        The left singular vectors.
    values : ndarray of shape (rank,)
        The singular values, in falling order.
    V : ndarray of shape (n, rank)
        The right singular vectors. The matrix is near U·diag(values)·Vᴴ.

    References
    ----------
    Kyrillidis (2014), Algorithm 12.

    Halko, Martinsson and Tropp, "Finding structure with randomness", 2011.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import randomized_svd
    >>> randomized_svd(np.diag([1.0, -5.0, 3.0]), 2)[1].round(9)
    array([5., 3.])
    """
    matrix = _in_double(matrix)
    rank = check.count("rank", rank, 1, min(matrix.shape))
    basis = _first_range(matrix, rank, oversampling, seed)
    for _ in range(check.count("power", power, 0)):
        basis = np.linalg.qr(matrix @ np.linalg.qr(_adjoint(matrix, basis))[0])[0]
    V, values, turn = np.linalg.svd(_adjoint(matrix, basis), full_matrices=False)
    return basis @ turn[:rank].conj().T, values[:rank], V[:, :rank]


def randomized_eig(
    matrix: Any,
    rank: int,
    *,
    oversampling: int = 5,
    power: int = 3,
    products_per_power: int = 2,
    refine: bool = False,
    seed: Seed = 0,
) -> tuple[Array, Array]:
    """Approximate the largest eigenvalues of a Hermitian matrix W, and their eigenvectors.

    They are sought in the span of a random sketch Q, an orthonormal basis. It follows the
    eigenvalues of largest magnitude, so many large negative ones can hide the positive ones.

    Parameters
    ----------
    matrix : ndarray, sparse matrix, LinearOperator or LowRank of shape (n, n)
        The matrix W, real or complex. Any object with ``shape`` and ``@`` serves. That it is
        Hermitian is not checked.
    products_per_power : int, optional
        The products with W in each power iteration, at least 1. Algorithm 12 of Kyrillidis (2014)
        has two, but one reproduces his Figure 4.13.
    refine : bool, optional
        Whether to take the answer from the SVD of WQ, as Algorithm 12 does, and not from the
        eigendecomposition of QᴴWQ. That gains the accuracy of one more product without making it.

    Returns
    -------
    U : ndarray of shape (n, rank)
        The eigenvectors.
    values : ndarray of shape (rank,)
        The eigenvalues, in falling order.

    References
    ----------
    Kyrillidis (2014), Algorithm 14, which names this RandomizedEIG but does not print it.
    """
    _labels.variables("the matrix", matrix)
    matrix = _in_double(matrix)
    rank = check.count("rank", rank, 1, min(matrix.shape))
    if matrix.shape[0] != matrix.shape[1]:
        raise check.InputError(f"the matrix must be square, but has shape {matrix.shape}")
    products = check.count("power", power, 0) * check.count(
        "products_per_power", products_per_power
    )
    basis = hermitian_range(matrix, rank, oversampling, products, seed)
    image = matrix @ basis
    core = basis.conj().T @ image
    values, turn = np.linalg.eigh(core)
    if not refine:
        return basis @ turn[:, ::-1][:, :rank], values[::-1][:rank]
    U, sizes, back = np.linalg.svd(image, full_matrices=False)
    values = np.copysign(sizes, np.abs(back @ turn) ** 2 @ values)  # Rayleigh quotients' signs
    order = np.argsort(-values)[:rank]
    return U[:, order], values[order]


def lanczos_svd(matrix: Any, rank: int, rng: np.random.Generator) -> tuple[Array, Array, Array]:
    operator, start = _for_arpack(matrix, rank, rng)
    if operator is None:
        return randomized_svd(matrix, rank, oversampling=min(matrix.shape), power=0, seed=rng)
    U, values, Vh = svds(operator, rank, tol=_LANCZOS_TOL**0.5, v0=start[: min(matrix.shape)])
    return U[:, ::-1], values[::-1], Vh[::-1].conj().T


def lanczos_eig(matrix: Any, rank: int, rng: np.random.Generator) -> tuple[Array, Array]:
    operator, start = _for_arpack(matrix, rank, rng)
    if operator is None:
        return randomized_eig(matrix, rank, oversampling=min(matrix.shape), power=0, seed=rng)
    values, U = eigsh(operator, rank, which="LA", tol=_LANCZOS_TOL, v0=start)
    order = np.argsort(-values)
    return U[:, order], values[order]


def _for_arpack(matrix: Any, rank: int, rng: np.random.Generator) -> tuple[Any, Array]:
    """No operator, where ARPACK would refuse it: a zero matrix, or almost the full rank."""
    start = rng.standard_normal(matrix.shape[1])
    image = matrix @ start[:, None]
    if rank + 1 >= min(matrix.shape) or not image.any():
        return None, start
    products = (lambda x: matrix @ x.reshape(-1, 1)), lambda y: _adjoint(matrix, y.reshape(-1, 1))
    return LinearOperator(matrix.shape, *products, dtype=image.dtype), start


def hermitian_range(matrix: Any, rank: int, oversampling: int, products: int, seed: Seed) -> Array:
    """RandomizedEIG's Q, after so many further products. Its first columns are a narrower one."""
    basis = _first_range(matrix, rank, oversampling, seed)
    for _ in range(products):
        basis = np.linalg.qr(matrix @ basis)[0]
    return basis


def _first_range(matrix: Any, rank: int, oversampling: int, seed: Seed) -> Array:
    rank = check.count("rank", rank, 1, min(matrix.shape))
    width = min(rank + check.count("oversampling", oversampling, 0), *matrix.shape)
    sketch = matrix @ np.random.default_rng(seed).standard_normal((matrix.shape[1], width))
    return np.linalg.qr(check.finite("the matrix", sketch))[0]


def _in_double(matrix: Any) -> Any:
    """A table or an array as a plain one. A matrix that is known by its products stays so."""
    is_written = isinstance(matrix, np.ndarray | list | tuple) or hasattr(matrix, "to_numpy")
    return check.numeric("the matrix", matrix, 2) if is_written else matrix


def _adjoint(matrix: Any, block: Array) -> Array:
    return (matrix.T @ block.conj()).conj()

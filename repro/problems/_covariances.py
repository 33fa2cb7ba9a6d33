"""Sparse covariance matrices (Kyrillidis 2014, section 5.4.3), and samples from them.

Parameters
----------
n : int
    The number of variables.
"""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array

_CORRELATION = 0.4


def banded_covariance(n: int) -> Array:
    """Build the covariance matrix with 1 on the diagonal and 0.4 beside it.

    Returns
    -------
    ndarray of shape (n, n)
        A tridiagonal, positive definite matrix.

    References
    ----------
    Kyrillidis (2014), section 5.4.3, the model Σ₁.
    """
    n = check.count("n", n)
    return np.eye(n) + _CORRELATION * (np.eye(n, k=1) + np.eye(n, k=-1))


def block_covariance(n: int, blocks: int) -> Array:
    """Build a covariance matrix of overlapping blocks, with 1 on the diagonal.

    The covariance is 0.4 within a block, and between a block's last variable and each variable of
    the next block. This is the model of Rothman (2012). Kyrillidis's thesis prints 0.8 between all
    the variables of two adjacent blocks, which is not positive definite.

    Parameters
    ----------
    blocks : int
        The number of blocks, from 1 to n. Their sizes differ by at most one.

    Returns
    -------
    ndarray of shape (n, n)
        The covariance matrix.

    References
    ----------
    Kyrillidis (2014), section 5.4.3, the model Σ₂.
    """
    n = check.count("n", n)
    block = np.arange(n) * check.count("blocks", blocks, 1, n) // n
    last = np.r_[np.diff(block) > 0, True]
    linked = (block[:, None] == block) | (last[:, None] & (block[:, None] + 1 == block))
    return _CORRELATION * (linked | linked.T) + (1 - _CORRELATION) * np.eye(n)


def random_definite(rng: Generator, n: int, share: float) -> Array:
    """Draw a sparse, symmetric, positive definite matrix.

    The non-zeros off the diagonal are standard normal, at random places. The diagonal is the
    constant that makes the least eigenvalue 1.

    Parameters
    ----------
    n : int
        The number of variables, at least 2.
    share : float
        The expected share of non-zero entries, the diagonal included. It is positive; up to 1/n it
        gives the identity, and from 1 on a full matrix.

    Returns
    -------
    ndarray of shape (n, n)
        The matrix.

    References
    ----------
    Kyrillidis (2014), section 5.4.3, the model Σ₃.
    """
    n = check.count("n", n, 2)
    chance = (check.positive("share", share) * n - 1) / (n - 1)
    upper = np.triu(rng.standard_normal((n, n)) * (rng.random((n, n)) < chance), 1)
    return upper + upper.T + (1 - np.linalg.eigvalsh(upper + upper.T)[0]) * np.eye(n)


def gaussian_samples(rng: Generator, covariance: ArrayLike, count: int) -> Array:
    """Draw independent Gaussian samples of mean zero.

    Parameters
    ----------
    covariance : array_like of shape (n, n)
        Their covariance, which must be symmetric and positive semidefinite.
    count : int
        The number of samples.

    Returns
    -------
    ndarray of shape (count, n)
        One sample per row.
    """
    matrix = check.semidefinite("covariance", covariance)
    draws = rng.standard_normal((check.count("count", count, 0), len(matrix)))
    return draws @ _root(matrix).T


def _root(covariance: Array) -> Array:
    """Cholesky's factor or, for a singular matrix, one from the eigenvectors of the correlation."""
    try:
        return np.linalg.cholesky(covariance)
    except np.linalg.LinAlgError:
        deviations = np.sqrt(covariance.diagonal().clip(0))
        divisors = np.where(deviations > 0, deviations, 1)
        values, axes = np.linalg.eigh(covariance / np.outer(divisors, divisors))
        values[values < len(values) * np.finfo(float).eps * values[-1]] = 0
        return deviations[:, None] * axes * np.sqrt(values)

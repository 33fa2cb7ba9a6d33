"""Sparse covariance matrices (Kyrillidis 2014, section 5.4.3), and samples from them."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array

_CORRELATION = 0.4


def banded_covariance(n: int) -> Array:
    """Σ₁: 1 on the diagonal, and 0.4 beside it."""
    return np.eye(check.count("n", n)) + _CORRELATION * (np.eye(n, k=1) + np.eye(n, k=-1))


def block_covariance(n: int, blocks: int) -> Array:
    """Σ₂ as Rothman (2012) has it: 0.4 in a block, and from its last variable to the next block.

    The thesis prints 0.8 between all of two adjacent blocks, which is not definite.
    """
    block = np.arange(check.count("n", n)) * check.count("blocks", blocks, 1, n) // n
    last = np.r_[np.diff(block) > 0, True]
    linked = (block[:, None] == block) | (last[:, None] & (block[:, None] + 1 == block))
    return _CORRELATION * (linked | linked.T) + (1 - _CORRELATION) * np.eye(n)


def random_definite(rng: Generator, n: int, share: float) -> Array:
    """Σ₃: about this share of non-zeros, which are standard normal off a constant diagonal.

    The diagonal makes the least eigenvalue 1.
    """
    chance = (check.positive("share", share) * check.count("n", n, 2) - 1) / (n - 1)
    upper = np.triu(rng.standard_normal((n, n)) * (rng.random((n, n)) < chance), 1)
    return upper + upper.T + (1 - np.linalg.eigvalsh(upper + upper.T)[0]) * np.eye(n)


def gaussian_samples(rng: Generator, covariance: ArrayLike, count: int) -> Array:
    """Rows of mean zero."""
    matrix = check.semidefinite("covariance", covariance)
    return rng.multivariate_normal(np.zeros(len(matrix)), matrix, count, method="cholesky")

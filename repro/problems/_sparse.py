"""Sparse linear regression."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from repro import _checks as check
from repro._checks import Array, Indices
from repro.problems._quality import paired
from repro.projections import BlockBudget


class Regression(NamedTuple):
    """An instance of sparse regression y = Ax + noise, with its answer.

    Attributes
    ----------
    A : ndarray, sparse matrix or LinearMap of shape (m, n)
        The map.
    x : ndarray of shape (n,)
        The true signal.
    y : ndarray of shape (m,)
        The measurements.
    """

    A: Array
    x: Array
    y: Array


def gaussian_regression(
    rng: Generator, m: int, n: int, support: Indices, noise: float = 0
) -> Regression:
    """Draw a problem y = Ax + ε with a Gaussian map, and a Gaussian signal on a given support.

    The entries of A are N(0, 1/m), x has norm 1, and the direction of ε is uniformly random.

    Parameters
    ----------
    support : ndarray of int
        The distinct indices of the non-zeros of x, as ``random_support`` draws them.
    noise : float, optional
        The norm ‖ε‖, at least 0.

    Returns
    -------
    Regression
        The matrix ``A``, the signal ``x`` and the measurements ``y``.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.problems import gaussian_regression, random_support, relative_error
    >>> from repro.solvers import recover_sparse
    >>> rng = np.random.default_rng(0)
    >>> A, x, y = gaussian_regression(rng, 40, 100, random_support(rng, 100, 5))
    >>> relative_error(recover_sparse(A, y, k=5).x, x) < 1e-6
    True
    """
    m, n = check.count("m", m), check.count("n", n)
    A = rng.standard_normal((m, n)) / np.sqrt(m)
    x = np.zeros(n)
    x[support] = _direction(rng, len(support))
    return Regression(A, x, A @ x + check.number("noise", noise, 0) * _direction(rng, m))


def random_support(rng: Generator, n: int, k: int) -> Indices:
    """Draw k distinct indices below n, with all such sets equally likely.

    Returns
    -------
    ndarray of shape (k,)
        The indices, in increasing order.
    """
    return np.sort(rng.choice(n, check.count("k", k, 1, n), replace=False))


def clustered_support(rng: Generator, n: int, k: int, clusters: int) -> Indices:
    """Draw k indices below n that form separate runs, with all such sets equally likely.

    Parameters
    ----------
    clusters : int
        The exact number of runs of consecutive indices, from 1 to min(k, n − k + 1).

    Returns
    -------
    ndarray of shape (k,)
        The indices, in increasing order.
    """
    k = check.count("k", k, 1, n)
    clusters = check.count("clusters", clusters, 1, min(k, n - k + 1))
    cuts = np.sort(rng.choice(k - 1, clusters - 1, replace=False)) + 1
    zeros_before = random_support(rng, n - k + 1, clusters)
    return np.arange(k) + np.repeat(zeros_before, np.diff([0, *cuts, k]))


def block_support(rng: Generator, model: BlockBudget) -> Indices:
    """Draw a random support that takes as many indices as a model's budgets allow.

    Parameters
    ----------
    model : BlockBudget
        The blocks and their budgets.

    Returns
    -------
    ndarray of int
        The indices, in increasing order.
    """
    return model.select(rng.random(model.blocks.size))


def relative_error(estimate: Array, truth: Array) -> float:
    """Compute the relative error of an estimate in the Euclidean norm.

    Parameters
    ----------
    estimate : ndarray
        The estimate, in the truth's shape or as the vector of its entries.
    truth : ndarray
        The true vector or matrix, which must not be zero.

    Returns
    -------
    float
        ‖estimate − truth‖ / ‖truth‖.
    """
    estimate, truth = paired(estimate, truth)
    return float(np.linalg.norm(estimate - truth) / np.linalg.norm(truth))


def _direction(rng: Generator, size: int) -> Array:
    vector = rng.standard_normal(size)
    return vector / np.linalg.norm(vector)

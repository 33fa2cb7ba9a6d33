"""Sparse linear regression."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from repro import _checks as check
from repro._checks import Array, Indices
from repro.projections import BlockBudget


class Regression(NamedTuple):
    A: Array
    x: Array
    y: Array


def gaussian_regression(
    rng: Generator, m: int, n: int, support: Indices, noise: float = 0
) -> Regression:
    """y = Ax + ε, for A of N(0, 1/m) entries, a Gaussian x of norm 1, and ‖ε‖ = noise."""
    A = rng.standard_normal((check.count("m", m), n)) / np.sqrt(m)
    x = np.zeros(n)
    x[support] = _direction(rng, len(support))
    return Regression(A, x, A @ x + check.number("noise", noise, 0) * _direction(rng, m))


def random_support(rng: Generator, n: int, k: int) -> Indices:
    return np.sort(rng.choice(n, check.count("k", k, 1, n), replace=False))


def clustered_support(rng: Generator, n: int, k: int, clusters: int) -> Indices:
    """Uniform among the supports of k indices in exactly this many separate runs."""
    k = check.count("k", k, 1, n)
    check.count("clusters", clusters, 1, min(k, n - k + 1))
    cuts = np.sort(rng.choice(k - 1, clusters - 1, replace=False)) + 1
    zeros_before = random_support(rng, n - k + 1, clusters)
    return np.arange(k) + np.repeat(zeros_before, np.diff([0, *cuts, k]))


def block_support(rng: Generator, model: BlockBudget) -> Indices:
    """A random support that uses all of the model's budget."""
    return model.select(rng.random(model.blocks.size))


def relative_error(estimate: Array, truth: Array) -> float:
    """‖estimate − truth‖ / ‖truth‖."""
    if np.shape(estimate) != truth.shape:
        raise check.InputError(f"the estimate has shape {np.shape(estimate)}, not {truth.shape}")
    return float(np.linalg.norm(estimate - truth) / np.linalg.norm(truth))


def _direction(rng: Generator, size: int) -> Array:
    vector = rng.standard_normal(size)
    return vector / np.linalg.norm(vector)

"""Regression problems whose columns are sparse or correlated, as those of real data are."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import signal, sparse

from repro._checks import Array


def text(rng: Generator, documents: int, vocabulary: int, words: int = 80) -> tuple[Any, Array]:
    """Tf-idf rows of unit length, of words drawn by Zipf's law, and a noisy score of each."""
    frequencies = 1 / np.arange(1, vocabulary + 1)
    drawn = rng.choice(vocabulary, documents * words, p=frequencies / frequencies.sum())
    places = np.repeat(np.arange(documents, dtype=np.int32), words), drawn.astype(np.int32)
    A = sparse.csc_array((np.ones(drawn.size), places), (documents, vocabulary))
    counts = np.diff(A.indptr)
    A.data *= np.repeat(np.log((1 + documents) / (1 + counts)), counts)
    A.data /= np.sqrt(A.power(2).sum(axis=1))[A.indices]
    x = np.zeros(vocabulary)
    telling = rng.choice(vocabulary // 10, vocabulary // 100, replace=False)
    x[telling] = rng.standard_normal(telling.size)
    y = _noisy(rng, A @ x)
    return A, y - y.mean()


def autoregressive(rng: Generator, m: int, n: int, k: int) -> tuple[Array, Array]:
    """Columns of unit variance, where i and j have the correlation 0.9^|i − j|."""
    shocks = rng.standard_normal((n, m))
    shocks[1:] *= np.sqrt(1 - 0.9**2)
    A = np.asfortranarray(signal.lfilter([1], [1, -0.9], shocks, axis=0).T)
    return A, _noisy(rng, A[:, rng.choice(n, k, replace=False)] @ rng.standard_normal(k))


def _noisy(rng: Generator, clean: Array) -> Array:
    """With a fifth of the signal's variance."""
    return clean + clean.std() / np.sqrt(5) * rng.standard_normal(clean.size)

"""OR-Library's portfolio files (Chang, Meade, Beasley and Sharaiha 2000)."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._text import decode


def read_or_portfolio(path: str | Path) -> tuple[Array, Array]:
    """Read a portfolio problem from one of OR-Library's ``port`` files.

    The file gives the number n of assets, each asset's mean return and standard deviation, and then
    ``i j correlation`` for each pair i ≤ j. The data set ``"or_library"`` has five of them.

    Returns
    -------
    covariance : ndarray of shape (n, n)
        The covariance of the returns.
    mean : ndarray of shape (n,)
        The mean returns.
    """
    refusal = InputError(f"{path} is not an OR-Library port file")
    numbers = _numbers(path, refusal)
    n, entries = int(numbers[0]), numbers[1:]
    if n < 1 or n != numbers[0] or entries.size != 2 * n + 3 * n * (n + 1) // 2:
        raise refusal
    mean, deviation = entries[: 2 * n].reshape(n, 2).T
    i, j, values = entries[2 * n :].reshape(-1, 3).T
    pairs = np.sort([i, j], axis=0)
    if not np.array_equal(np.unique(pairs, axis=1) - 1, np.triu_indices(n)):
        raise refusal  # each pair of assets must occur once
    if (deviation < 0).any() or (np.abs(values) > 1).any():
        raise InputError(f"{path} has a negative deviation, or a correlation beyond ±1")
    correlation, (i, j) = np.zeros((n, n)), pairs.astype(int) - 1
    correlation[i, j] = correlation[j, i] = values
    return correlation * np.outer(deviation, deviation), mean


def read_or_frontier(path: str | Path) -> tuple[Array, Array]:
    """Read an efficient frontier from one of OR-Library's ``portef`` files.

    Returns
    -------
    returns : ndarray of shape (points,)
        The mean return at each point, in the file's order. OR-Library puts the highest first.
    variances : ndarray of shape (points,)
        The variance at each point.
    """
    refusal = InputError(f"{path} is not an OR-Library portef file")
    numbers = _numbers(path, refusal)
    if numbers.size % 2:
        raise refusal
    returns, variances = numbers.reshape(-1, 2).T
    return returns, variances


def _numbers(path: str | Path, refusal: InputError) -> Array:
    """All the words of the file, which must be finite numbers."""
    words = decode(UserFile.read(path)).split()
    try:
        numbers = np.array(words, dtype=float)
    except ValueError:
        raise refusal from None
    if not np.isfinite(numbers).all():
        raise refusal
    return numbers

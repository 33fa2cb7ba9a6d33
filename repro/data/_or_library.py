"""OR-Library's portfolio files (Chang, Meade, Beasley and Sharaiha 2000)."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._text import decode


def read_or_portfolio(path: str | Path) -> tuple[Array, Array]:
    """The covariance and the mean returns in a ``port`` file."""
    words = decode(UserFile.read(path)).split()
    try:
        n, numbers = int(words[0]), _finite(words[1:])
        mean, deviation = numbers[: 2 * n].reshape(n, 2).T
        i, j, values = numbers[2 * n :].reshape(n * (n + 1) // 2, 3).T
        pairs = np.sort([i, j], axis=0)
        if n < 1 or not np.array_equal(np.unique(pairs, axis=1) - 1, np.triu_indices(n)):
            raise ValueError("each pair of assets must stand once")
        correlation, (i, j) = np.zeros((n, n)), pairs.astype(int) - 1
        correlation[i, j] = correlation[j, i] = values
    except (ValueError, IndexError):
        raise InputError(f"{path} is not an OR-Library port file") from None
    return correlation * np.outer(deviation, deviation), mean


def read_or_frontier(path: str | Path) -> tuple[Array, Array]:
    """The returns and the variances in a ``portef`` file, highest return first."""
    words = decode(UserFile.read(path)).split()
    try:
        returns, variances = _finite(words).reshape(-1, 2).T
    except ValueError:
        raise InputError(f"{path} is not an OR-Library portef file") from None
    return returns, variances


def _finite(words: list[str]) -> Array:
    if not np.isfinite(numbers := np.array(words, dtype=float)).all():
        raise ValueError("a number is not finite")
    return numbers

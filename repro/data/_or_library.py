"""OR-Library's portfolio files (Chang, Meade, Beasley and Sharaiha 2000)."""

from pathlib import Path

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data._text import read_text


def read_or_portfolio(path: str | Path) -> tuple[Array, Array]:
    """The covariance and the mean returns in a ``port`` file."""
    words = read_text(Path(path))[0].split()
    try:
        n, numbers = int(words[0]), np.array(words[1:], dtype=float)
        mean, deviation = numbers[: 2 * n].reshape(n, 2).T
        i, j, values = numbers[2 * n :].reshape(n * (n + 1) // 2, 3).T
        correlation, i, j = np.zeros((n, n)), i.astype(int) - 1, j.astype(int) - 1
        correlation[i, j] = correlation[j, i] = values
    except (ValueError, IndexError):
        raise InputError(f"{path} is not an OR-Library port file") from None
    return correlation * np.outer(deviation, deviation), mean


def read_or_frontier(path: str | Path) -> tuple[Array, Array]:
    """The returns and the variances in a ``portef`` file, highest return first."""
    words = read_text(Path(path))[0].split()
    try:
        returns, variances = np.array(words, dtype=float).reshape(-1, 2).T
    except ValueError:
        raise InputError(f"{path} is not an OR-Library portef file") from None
    return returns, variances

"""Random markets."""

from __future__ import annotations

from numpy.random import Generator

from repro import _checks as check
from repro._checks import Array


def random_market(rng: Generator, n: int) -> tuple[Array, Array]:
    """Draw the covariance and the mean returns of a random market.

    Parameters
    ----------
    n : int
        The number of assets.

    Returns
    -------
    covariance : ndarray of shape (n, n)
        The sample covariance, about zero, of 2n draws of independent standard normal returns.
    mean : ndarray of shape (n,)
        Mean returns that are uniform from 0 to 1.
    """
    n = check.count("n", n)
    draws = rng.standard_normal((2 * n, n))
    return draws.T @ draws / (2 * n), rng.random(n)

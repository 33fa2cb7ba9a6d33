"""Spike trains, and how well one is found."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Indices, Mask
from repro.problems._sparse import random_support


def dispersive_support(rng: Generator, n: int, k: int, gap: int) -> Indices:
    """Draw k indices below n that keep a least distance, with all such sets equally likely.

    Parameters
    ----------
    k : int
        The number of indices, from 1 to (n − 1) // gap + 1.
    gap : int
        The least difference between two indices, at least 1.

    Returns
    -------
    ndarray of shape (k,)
        The indices, in increasing order.
    """
    gap = check.count("gap", gap)
    k = check.count("k", k, 1, (n - 1) // gap + 1)
    return random_support(rng, n - (k - 1) * (gap - 1), k) + (gap - 1) * np.arange(k)


class SpikeMatch(NamedTuple):
    """The pairing of found spikes with recorded ones that ``match_spikes`` returns.

    Attributes
    ----------
    true : ndarray of bool
        For each found spike, whether it is paired with a recorded one.
    recalled : ndarray of bool
        For each recorded spike, whether it is paired with a found one.
    """

    true: Mask
    recalled: Mask

    @property
    def precision(self) -> float:
        """The share of the found spikes that are true, or NaN if none was found."""
        return float(self.true.mean()) if self.true.size else np.nan

    @property
    def recall(self) -> float:
        """The share of the recorded spikes that were found, or NaN if none was recorded."""
        return float(self.recalled.mean()) if self.recalled.size else np.nan


def match_spikes(found: ArrayLike, recorded: ArrayLike, tolerance: float) -> SpikeMatch:
    """Pair as many found spikes as possible with recorded ones, one to one.

    Parameters
    ----------
    found : array_like
        The times of the spikes that a method found, in any order. It may be empty.
    recorded : array_like
        The times of the true spikes, in the same unit. It may be empty.
    tolerance : float
        The largest difference between the times of a pair, at least 0.

    Returns
    -------
    SpikeMatch
        Which spikes are paired, with the ``precision`` and the ``recall``.

    Examples
    --------
    >>> from repro.problems import match_spikes
    >>> match = match_spikes(found=[10, 11, 50], recorded=[9, 30], tolerance=2)
    >>> round(match.precision, 2), match.recall
    (0.33, 0.5)
    """
    ours, theirs = (
        check.vector(name, times, real=True) if np.size(times) else np.zeros(0)
        for name, times in (("found", found), ("recorded", recorded))
    )
    tolerance = check.number("tolerance", tolerance, 0)
    match = SpikeMatch(np.zeros(ours.size, bool), np.zeros(theirs.size, bool))
    waiting = list(np.argsort(theirs)[::-1])
    for spike in np.argsort(ours):  # each takes the earliest partner that is left
        while waiting and theirs[waiting[-1]] < ours[spike] - tolerance:
            waiting.pop()
        if waiting and theirs[waiting[-1]] <= ours[spike] + tolerance:
            match.true[spike] = match.recalled[waiting.pop()] = True
    return match

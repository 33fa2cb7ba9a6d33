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
    """Uniform among the supports of k indices that differ by at least ``gap``."""
    k = check.count("k", k, 1, (n - 1) // check.count("gap", gap) + 1)
    return random_support(rng, n - (k - 1) * (gap - 1), k) + (gap - 1) * np.arange(k)


class SpikeMatch(NamedTuple):
    """Which found spikes are true, and which recorded ones were found. A share of none is NaN."""

    true: Mask
    recalled: Mask

    @property
    def precision(self) -> float:
        return float(self.true.mean()) if self.true.size else np.nan

    @property
    def recall(self) -> float:
        return float(self.recalled.mean()) if self.recalled.size else np.nan


def match_spikes(found: ArrayLike, recorded: ArrayLike, tolerance: float) -> SpikeMatch:
    """Pair as many spikes as possible, one to one, with times at most ``tolerance`` apart.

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

"""Runs of consecutive marks in a mask."""

import numpy as np

from repro._checks import Indices, Mask


def runs(marked: Mask) -> tuple[Indices, Indices]:
    """The start of each run of marks, and the place after its end."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]


def within(starts: Indices, stops: Indices, size: int) -> Mask:
    """The inverse of ``runs``."""
    changes = np.bincount(starts, minlength=size + 1) - np.bincount(stops, minlength=size + 1)
    return np.cumsum(changes[:size]) > 0

"""Tolerances for data whose norm says little about its typical value."""

import math

import numpy as np

from repro._checks import Array
from repro.operators._dot_test import DOUBLE

ROUNDING = 30 * DOUBLE  # a relative change that may be nothing else
_ORDINARY = 100  # the largest ratio of the values' root mean square to their spread that is usual
_SAMPLE = 4096
_COARSEST = 2e-7  # above this precision, the driver would take a slow phase for rounding


def centre_and_spread(values: Array) -> tuple[float, float]:
    """The median, and the median of the non-zero distances from it, or 0. Both are of a sample."""
    values = values.ravel()
    if values.size > _SAMPLE:
        values = values[np.random.default_rng(0).integers(values.size, size=_SAMPLE)]
    distances = np.abs(values - (centre := _median(values)))
    return centre, _median(distances[distances > 0]) if distances.any() else 0.0


def _median(values: Array) -> float:
    """The lower one, which two values of very different sizes do not average into."""
    middle = (values.size - 1) // 2
    return float(np.partition(values, middle)[middle])


def contrast(values: Array) -> float:
    """By how much an offset or a few huge values inflate the norm. It is 1 for ordinary data."""
    if not (spread := centre_and_spread(values)[1]):
        return 1.0
    ratio = float(np.linalg.norm(values)) / math.sqrt(values.size) / (_ORDINARY * spread)
    return min(max(ratio, 1.0), 1 / DOUBLE)


def coarsened(precision: float, factor: float) -> float:
    """The precision of a criterion that a contrast has magnified."""
    return max(precision, min(precision * factor, _COARSEST))


def magnified(change: float, factor: float) -> float:
    """A relative change, with its part beyond rounding multiplied by a contrast."""
    return max(change, factor * (change - ROUNDING))

"""Measured values with 95% confidence intervals."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from repro._checks import Array

__all__ = ["Estimate", "bootstrap", "exact", "mean", "median", "proportion"]

_FEWEST_RESAMPLED = 10  # below this the bootstrap's interval is too narrow to trust
_RESAMPLES = 2000


class Estimate(NamedTuple):
    value: float
    low: float
    high: float

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{self.value:.3g}"
        if math.isinf(self.low) and math.isinf(self.high):
            return f"{self.value:.3g} [too few trials for an interval]"
        return f"{self.value:.3g} [{self.low:.3g}, {self.high:.3g}]"


def exact(value: float) -> Estimate:
    """A value with no sampling error, such as a back-test on fixed data."""
    return Estimate(float(value), float(value), float(value))


def bootstrap(statistic: Callable[..., float], *samples: ArrayLike) -> Estimate:
    """The percentile interval of a statistic. Trials run along axis 0, and stay paired."""
    arrays = [np.asarray(sample) for sample in samples]
    value, size = float(statistic(*arrays)), len(arrays[0])
    if size < _FEWEST_RESAMPLED:
        return Estimate(value, -math.inf, math.inf)
    draws = np.random.default_rng(0).integers(size, size=(_RESAMPLES, size))
    replicas = [statistic(*(array[draw] for array in arrays)) for draw in draws]
    low, high = np.quantile(replicas, [0.025, 0.975])
    return Estimate(value, float(low), float(high))


def mean(sample: ArrayLike) -> Estimate:
    """The mean, in Student's interval: for a few values that are themselves averages."""
    values = np.asarray(sample, dtype=float)
    value, size = float(values.mean()), values.size
    if size < 2:
        return Estimate(value, -math.inf, math.inf)
    margin = float(special.stdtrit(size - 1, 0.975) * values.std(ddof=1)) / math.sqrt(size)
    return Estimate(value, value - margin, value + margin)


def median(sample: ArrayLike) -> Estimate:
    """The median, between the order statistics that hold it whatever the distribution."""
    ordered: Array = np.sort(np.asarray(sample, dtype=float))
    size = ordered.size
    rank = np.count_nonzero(special.bdtr(np.arange(size), size, 0.5) <= 0.025)
    low, high = (ordered[rank - 1], ordered[-rank]) if rank else (-math.inf, math.inf)
    return Estimate(float(np.median(ordered)), float(low), float(high))


def proportion(successes: ArrayLike) -> Estimate:
    """The share of true values, in its Clopper-Pearson interval."""
    outcomes = np.asarray(successes, dtype=bool)
    hits, misses = int(outcomes.sum()), int((~outcomes).sum())
    low = special.betaincinv(hits, misses + 1, 0.025) if hits else 0
    high = special.betaincinv(hits + 1, misses, 0.975) if misses else 1
    return Estimate(hits / outcomes.size, float(low), float(high))

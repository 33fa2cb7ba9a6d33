"""Measured values with 95% confidence intervals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from repro._checks import Array

__all__ = [
    "Estimate",
    "bootstrap",
    "exact",
    "geometric_mean",
    "mean",
    "median",
    "pooled",
    "proportion",
]

_FEWEST_RESAMPLED = 10  # below this the bootstrap's interval is too narrow to trust
_RESAMPLES = 2000


class Estimate(NamedTuple):
    """A measured value with its 95% confidence interval.

    Attributes
    ----------
    value : float
        The point estimate.
    low, high : float
        The ends of the interval. They are infinite if the trials are too few for one.
    """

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
    """A value with no sampling error, such as a back-test on fixed data.

    Parameters
    ----------
    value : float
        The measurement.

    Returns
    -------
    Estimate
        Its interval is that one value.
    """
    return Estimate(float(value), float(value), float(value))


def bootstrap(statistic: Callable[..., float], *samples: ArrayLike) -> Estimate:
    """A statistic of paired samples, with its percentile interval from 2000 resamples.

    A shorter sample holds the first trials of a longer one. The trials between two samples' lengths
    are resampled among themselves, so that each sample keeps its size.

    Parameters
    ----------
    statistic : callable
        Takes one array for each sample, and returns a number.
    *samples : array_like
        Trials run along axis 0. The same trials are drawn from every sample.

    Returns
    -------
    Estimate
        The interval is infinite if a sample has fewer than 10 trials.
    """
    arrays = [np.asarray(sample) for sample in samples]
    value, sizes = float(statistic(*arrays)), [len(array) for array in arrays]
    if min(sizes) < _FEWEST_RESAMPLED:
        return Estimate(value, -math.inf, math.inf)
    ends = np.unique([0, *sizes])
    lows, highs = (np.repeat(edge, np.diff(ends)) for edge in (ends[:-1], ends[1:]))
    draws = np.random.default_rng(0).integers(lows, highs, size=(_RESAMPLES, ends[-1]))
    replicas = [statistic(*(array[draw[: len(array)]] for array in arrays)) for draw in draws]
    low, high = np.quantile(replicas, [0.025, 0.975])
    return Estimate(value, float(low), float(high))


def mean(sample: ArrayLike) -> Estimate:
    """The mean, in Student's interval, which suits a few values that are themselves averages.

    Parameters
    ----------
    sample : array_like
        Independent values.

    Returns
    -------
    Estimate
        The interval is infinite for a single value.
    """
    values = np.asarray(sample, dtype=float)
    value, size = float(values.mean()), values.size
    if size < 2:
        return Estimate(value, -math.inf, math.inf)
    margin = float(scipy.special.stdtrit(size - 1, 0.975) * values.std(ddof=1)) / math.sqrt(size)
    return Estimate(value, value - margin, value + margin)


def geometric_mean(sample: ArrayLike) -> Estimate:
    """The geometric mean of ratios, from ``mean`` of their logarithms.

    Parameters
    ----------
    sample : array_like
        Independent positive values.

    Returns
    -------
    Estimate
        The interval runs from zero to infinity for a single value.
    """
    with np.errstate(over="ignore"):
        return Estimate(*np.exp(mean(np.log(sample))).tolist())


def pooled(statistic: Callable[..., Any], each: Iterable[Estimate]) -> Estimate:
    """Combine several estimates by a statistic that rises with each, such as the largest.

    Parameters
    ----------
    statistic : callable
        Takes a sequence of numbers, as ``max`` does.
    each : iterable of Estimate
        The estimates to combine.

    Returns
    -------
    Estimate
        The statistic of the values, of the intervals' lower ends, and of their upper ends.
    """
    return Estimate(*(float(statistic(ends)) for ends in zip(*each, strict=True)))


def median(sample: ArrayLike) -> Estimate:
    """The median, between the order statistics that enclose it whatever the distribution.

    Parameters
    ----------
    sample : array_like
        One value for each trial.

    Returns
    -------
    Estimate
        The interval is infinite for fewer than 6 values.
    """
    ordered: Array = np.sort(np.asarray(sample, dtype=float))
    size = ordered.size
    rank = np.count_nonzero(scipy.special.bdtr(np.arange(size), size, 0.5) <= 0.025)
    low, high = (ordered[rank - 1], ordered[-rank]) if rank else (-math.inf, math.inf)
    return Estimate(float(np.median(ordered)), float(low), float(high))


def proportion(successes: ArrayLike) -> Estimate:
    """The share of successes, in its Clopper-Pearson interval.

    Parameters
    ----------
    successes : array_like of bool
        The outcome of each trial.

    Returns
    -------
    Estimate
        A share between 0 and 1.
    """
    outcomes = np.asarray(successes, dtype=bool)
    hits, misses = int(outcomes.sum()), int((~outcomes).sum())
    low = scipy.special.betaincinv(hits, misses + 1, 0.025) if hits else 0
    high = scipy.special.betaincinv(hits + 1, misses, 0.975) if misses else 1
    return Estimate(hits / outcomes.size, float(low), float(high))

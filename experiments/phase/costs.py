"""The mean cost of a recovery in each cell of the (δ, ρ) plane, with bootstrap replicas."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import Self

import numpy as np
import pandas as pd

from repro._checks import Array
from repro.harness.estimates import _FEWEST_RESAMPLED, Estimate

from .statements import greatest

_REPLICAS = 1000


@dataclass(frozen=True)
class Costs:
    """``means`` is sample × method × δ × ρ: the data's own, then those of any replicas.

    A mean is over a method's recoveries. It is infinite outside the method's recovery region,
    which is where it recovers at least half of the instances.
    """

    methods: list[str]
    rhos: Array
    means: Array

    @classmethod
    def of(cls, rows: pd.DataFrame, cost: str, methods: list[str], step: float) -> Self:
        """From one scene's rows. A method that a trial had dropped counts as having failed."""
        rows = rows[rows.method.isin(methods)]
        repeats, (_, column) = rows.repeat.max() + 1, np.unique(rows.delta, return_inverse=True)
        where = rows.repeat, rows.method.map(methods.index), column, rows.level - 1
        spent, recovered = np.zeros((2, repeats, len(methods), column.max() + 1, rows.level.max()))
        spent[where], recovered[where] = rows[cost].where(rows.success, 0), rows.success

        # Whole repeats are resampled, which keeps the methods paired on their instances.
        replicas = _REPLICAS if repeats >= _FEWEST_RESAMPLED else 0
        drawn = np.random.default_rng(0).multinomial(repeats, [1 / repeats] * repeats, replicas)
        weights = np.vstack([np.ones(repeats), drawn])
        totals, counts = np.tensordot(weights, spent, 1), np.tensordot(weights, recovered, 1)
        means = totals / np.maximum(counts, 1)
        means = np.where(counts > 0, means, means[0])
        means[:, 2 * counts[0] < repeats] = np.inf
        return cls(methods, step * np.arange(1, rows.level.max() + 1), means)

    def each(self, methods: Sequence[str]) -> Array:
        """Sample × method × δ × ρ."""
        return self.means[:, [self.methods.index(name) for name in methods]]

    def best(self, methods: Sequence[str] | None = None) -> Array:
        """Sample × δ × ρ."""
        return self.each(self.methods if methods is None else methods).min(axis=1, initial=np.inf)


def ratio(cost: Array, other: Array) -> Array:
    """NaN where either side does not recover."""
    both = np.isfinite(cost) & np.isfinite(other)
    return np.divide(cost, other, out=np.full(both.shape, np.nan), where=both)


def worst_ratio(pairs: Iterable[tuple[Array, Array]]) -> Estimate | None:
    """The greatest geometric mean of a ratio, from pairs of arrays of sample × cell."""
    means = [
        np.exp(np.log(ratios[:, cells]).mean(axis=1))
        for ratios in starmap(ratio, pairs)
        if (cells := np.isfinite(ratios[0])).any()
    ]
    return greatest(np.array(means)[:, 0], np.array(means)[:, 1:]) if means else None


def interval(samples: Array) -> tuple[Array, Array]:
    """The 95% interval in each cell; NaN without a cost there, or without replicas."""
    if len(samples) == 1:
        return np.full_like(samples[0], np.nan), np.full_like(samples[0], np.nan)
    low, high = np.quantile(np.where(np.isfinite(samples), samples, np.nan)[1:], [0.025, 0.975], 0)
    return low, high

"""A point of the interior-point method, on all the positives and a working set of the negatives."""

import math
from typing import NamedTuple, Self

import numpy as np

from repro._checks import Array
from repro.solvers.ranking._problem import TopRanking

_START = 0.1
_FEWEST, _PER_FEATURE = 1000, 3  # negatives in a first working set
_SHARE, _LOWEST = 0.25, 0.3  # of the set: the most that may join it, and whose slacks they beat
_UPSET = 10  # a violation that costs this many times the complementarity calls for a new centre


class Point(NamedTuple):
    """v, λ and s. ``rows`` says to which rows of Z the last two belong, positives first."""

    v: Array
    multipliers: Array
    slacks: Array
    rows: Array

    @classmethod
    def centred(cls, problem: TopRanking) -> Self:
        """w = 0, and every slack is a."""
        rows, columns = problem.Z.shape
        multipliers = 4 * (1 + 2 * _START) * problem.shares()
        v = np.r_[np.zeros(columns - 1), _START]
        return cls(v, multipliers, np.full(rows, _START), np.arange(rows))

    @classmethod
    def near(cls, problem: TopRanking, v: Array, margins: Array, rows: Array, gap: float) -> Self:
        """A feasible point with this w, whose complementarity is about ``gap``."""
        m, top = problem.m, margins[problem.m :].min()
        shortfalls = 1 - top - margins[:m]
        # λ(mλ/2 − shortfall) = gap/2m, solved in a form that does not cancel.
        larger = np.hypot(shortfalls, math.sqrt(gap)) + np.abs(shortfalls)
        head = np.where(shortfalls > 0, larger, gap / larger) / m
        lift = gap / 2 / head.sum()
        behind = margins[rows[m:]] - top + lift
        multipliers = np.r_[head, head.sum() / np.sum(1 / behind) / behind]
        slacks = np.r_[gap / (2 * m) / head, behind]
        return cls(np.r_[v[:-1], v[-1] - top + lift], multipliers, slacks, rows)

    @property
    def complementarity(self) -> float:
        return float(self.multipliers @ self.slacks)

    def narrowed(self, problem: TopRanking, margins: Array) -> Self:
        """Only the highest negatives stay, and they take over the others' multipliers."""
        rows, m = first_rows(problem, margins), problem.m
        multipliers = self.multipliers[rows]
        multipliers[m:] *= self.multipliers[m:].sum() / multipliers[m:].sum()
        return type(self)(self.v, multipliers, self.slacks[rows], rows)

    def widened(self, problem: TopRanking, margins: Array) -> Self:
        """The negatives that have risen among the working set's highest join it."""
        m, size = problem.m, len(self.rows) - problem.m
        level = np.quantile(self.slacks[m:], _LOWEST)
        is_high = margins < level
        is_high[self.rows] = False
        new = np.flatnonzero(is_high)
        if not new.size:
            return self
        new = new[_lowest(margins[new], int(_SHARE * size))]
        rows, products = np.r_[self.rows, new], self.multipliers * self.slacks
        violation = -margins[new].min() * self.multipliers[:m].sum()
        if violation > _UPSET * products.sum():
            return self.near(problem, self.v, margins, rows, violation)
        slacks = np.maximum(np.abs(margins[new]), level)
        multipliers = np.r_[self.multipliers, products[m:].mean() / slacks]
        return type(self)(self.v, multipliers, np.r_[self.slacks, slacks], rows)


def working_size(problem: TopRanking) -> int:
    """The number of negatives to begin with: all, unless far fewer make the iterations cheaper."""
    rows, columns = problem.Z.shape
    size, negatives = max(_FEWEST, _PER_FEATURE * columns), rows - problem.m
    return size if negatives >= max(4 * size, rows / 3) else negatives


def first_rows(problem: TopRanking, margins: Array) -> Array:
    """The positives, and the highest negatives."""
    m = problem.m
    return np.r_[np.arange(m), m + _lowest(margins[m:], working_size(problem))]


def _lowest(values: Array, count: int) -> Array:
    if count >= len(values):
        return np.arange(len(values))
    return np.sort(np.argpartition(values, count)[:count])

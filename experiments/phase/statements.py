"""A document's statements about the (δ, ρ) plane, as YAML gives them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic import Field

from repro._checks import Array
from repro.harness.claims import IN_WORDS, Claim
from repro.harness.estimates import Estimate
from repro.harness.statements import Inequality, Statement, accepted_range

Interval = tuple[float, float]  # without its left end, with its right


class Criterion(Statement, ABC):
    """What a document says of some methods, and the values of a quantity that bear it out."""

    printed: str = IN_WORDS
    methods: list[str] = Field(min_length=1)
    rivals: list[str] = Field(default=[])  # by default, all the other methods
    ensembles: list[str] | None = None
    delta: Interval = (0, 1)
    accept: dict[Inequality, float] = Field(min_length=1, max_length=1)

    @property
    @abstractmethod
    def quantity(self) -> str:
        """What is measured, in words."""

    @abstractmethod
    def covers(self, scene: Any) -> bool:
        """Whether the statement is about this scene of its study."""

    def claim(self, id: str, scenes: Sequence[object], estimate: Estimate | None) -> Claim:
        """One claim, whatever the number of scenes that were measured."""
        text = self.says[:1].upper() + self.says[1:]
        if estimate is None:
            return self.not_run(id, text, self.printed)
        accepted, detail = accepted_range(self.accept), "; ".join(map(str, scenes))
        return Claim.test(
            id, text, self.quantity, estimate, accepted, printed=self.printed, detail=detail
        )


def inside(values: Array, interval: Interval) -> Array:
    return (interval[0] < values) & (values <= interval[1])


def qualified(quantity: str, worst_of: int, **intervals: Interval) -> str:
    """As in "mean lead (δ ≤ 0.5, worst of 4)"."""
    notes = []
    for symbol, (low, high) in intervals.items():
        if low > 0 or high < 1:
            left, right = f"{low:g} < " if low > 0 else "", f" ≤ {high:g}" if high < 1 else ""
            notes.append(left + symbol + right)
    if worst_of > 1:
        notes.append(f"worst of {worst_of}")
    return f"{quantity} ({', '.join(notes)})" if notes else quantity


def gap(measure: str, leads: Array) -> Estimate:
    """The worst pair's "lead", "lead everywhere" or "distance", from pair × δ × draw."""
    draws = np.concatenate(leads) if measure == "lead everywhere" else leads.mean(axis=1)
    if measure != "distance":
        return least(np.median(draws, axis=1), draws)
    both_ways = np.r_[draws, -draws]
    value, low, high = greatest(np.median(both_ways, axis=1), both_ways)
    return Estimate(value, max(low, 0), high)


def least(values: Array, draws: Array) -> Estimate:
    """The least of several quantities, each given by a value and a row of draws, if any.

    The least of noisy values is biased low, so its own quantiles would refute true claims. It is
    above a limit if each quantity is, and below only if one is after Bonferroni's correction.
    """
    if not draws.size:
        return Estimate(float(values.min()), -math.inf, math.inf)
    low, high = np.quantile(draws, [0.025, 1 - 0.025 / len(draws)], axis=1).min(axis=1)
    return Estimate(float(values.min()), float(low), float(high))


def greatest(values: Array, draws: Array) -> Estimate:
    value, low, high = least(-values, -draws)
    return Estimate(-value, -high, -low)


QUANTITIES = {
    "lead": "mean lead in ρ",
    "lead everywhere": "least lead in ρ at any δ",
    "distance": "size of the mean gap in ρ",
    "share": "ratio of the mean ρ",
    "growth": "rise of the mean lead in ρ",
}

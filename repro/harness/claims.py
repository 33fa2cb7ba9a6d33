"""Claims, and the one rule that gives them a verdict."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

from repro.harness.estimates import Estimate

__all__ = ["Claim", "Range", "Verdict", "above", "at_least", "at_most", "below", "near"]


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    DIFFERS = "differs"
    UNTESTED = "untested"


@dataclass(frozen=True)
class Range:
    """The values for which a claim holds."""

    low: float
    high: float
    text: str

    def judge(self, estimate: Estimate) -> Verdict:
        """Reproduced if the whole interval is inside, differs if it is all outside."""
        if self.low <= estimate.low and estimate.high <= self.high:
            return Verdict.REPRODUCED
        if estimate.high < self.low or self.high < estimate.low:
            return Verdict.DIFFERS
        return Verdict.UNTESTED


def at_most(limit: float) -> Range:
    return Range(-math.inf, limit, f"≤ {limit:g}")


def at_least(limit: float) -> Range:
    return Range(limit, math.inf, f"≥ {limit:g}")


def below(limit: float) -> Range:
    return Range(-math.inf, math.nextafter(limit, -math.inf), f"< {limit:g}")


def above(limit: float) -> Range:
    return Range(math.nextafter(limit, math.inf), math.inf, f"> {limit:g}")


def near(value: float, tolerance: float) -> Range:
    return Range(value - tolerance, value + tolerance, f"within {value:g} ± {tolerance:.3g}")


@dataclass(frozen=True)
class Claim:
    """A document's statement in our words, beside what we measured."""

    id: str
    claim: str
    printed: str
    measured: str
    criterion: str
    verdict: Verdict
    cause: str | None = None  # why it differs, or is untested

    @classmethod
    def test(
        cls,
        id: str,
        claim: str,
        quantity: str,
        estimate: Estimate,
        accepted: Range,
        *,
        printed: object = "in words only",
        detail: str = "",
    ) -> "Claim":
        """The claim that ``quantity``, measured as ``estimate``, lies in the accepted range."""
        verdict = accepted.judge(estimate)
        measured = f"{estimate} ({detail})" if detail else str(estimate)
        cause = "The interval lies on both sides." if verdict is Verdict.UNTESTED else None
        criterion = f"{quantity} {accepted.text}"
        return cls(id, claim, str(printed), measured, criterion, verdict, cause)

    def undecided(self, reason: str) -> "Claim":
        """The same measurement with no verdict, as on substitute data."""
        return replace(self, verdict=Verdict.UNTESTED, cause=reason)

"""Claims as a study measures them. ``verdicts`` decides which keep their verdict."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from repro.data import DataUse
from repro.harness.estimates import Estimate

__all__ = [
    "Claim",
    "Departure",
    "Indication",
    "Range",
    "Verdict",
    "above",
    "at_least",
    "at_most",
    "below",
    "near",
]


class Verdict(StrEnum):
    """Whether a claim holds.

    Attributes
    ----------
    REPRODUCED
        The test is the document's, and the whole interval meets the criterion.
    DIFFERS
        The test is the document's, and no part of the interval meets the criterion.
    UNTESTED
        The interval lies on both sides, the test departs from the document's, or it did not run.
    """

    REPRODUCED = "reproduced"
    DIFFERS = "differs"
    UNTESTED = "untested"


class Departure(StrEnum):
    """A way in which our test is not the document's.

    Attributes
    ----------
    SIZE
        The problem has another size.
    DATA
        A substitute, or a generator of ours, stands for the document's data.
    TIMING
        Our code and processor stand for the author's.
    SETTING
        The document omits a parameter that moves the outcome, or one was fitted to its result.
    """

    SIZE = "size"
    DATA = "data"
    TIMING = "timing"
    SETTING = "setting"


class Indication(StrEnum):
    """What a test with departures shows in our setting."""

    AGREES = "agrees"
    DISAGREES = "disagrees"


WORST_FIRST = Verdict.DIFFERS, Verdict.UNTESTED, Verdict.REPRODUCED
IN_WORDS, NOT_MEASURED = "in words only", "not measured"
_OUTCOMES = {Verdict.REPRODUCED: "passed", Verdict.DIFFERS: "failed", Verdict.UNTESTED: "undecided"}


@dataclass(frozen=True)
class Range:
    """The values for which a claim holds. ``at_most``, ``near`` and their like make one.

    Attributes
    ----------
    low, high : float
        The ends, which belong to the range and may be infinite.
    text : str
        The range as the criterion prints it, as in "≤ 1".
    """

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
    """Accept the values up to a limit, with the limit.

    Parameters
    ----------
    limit : float
        The largest value that is accepted.

    Returns
    -------
    Range
        The criterion for ``Claim.test``.
    """
    return Range(-math.inf, limit, f"≤ {limit:g}")


def at_least(limit: float) -> Range:
    """Accept the values from a limit upwards, with the limit.

    Parameters
    ----------
    limit : float
        The least value that is accepted.

    Returns
    -------
    Range
        The criterion for ``Claim.test``.
    """
    return Range(limit, math.inf, f"≥ {limit:g}")


def below(limit: float) -> Range:
    """Accept the values below a limit.

    Parameters
    ----------
    limit : float
        The least value that is not accepted.

    Returns
    -------
    Range
        The criterion for ``Claim.test``.
    """
    return Range(-math.inf, math.nextafter(limit, -math.inf), f"< {limit:g}")


def above(limit: float) -> Range:
    """Accept the values above a limit.

    Parameters
    ----------
    limit : float
        The largest value that is not accepted.

    Returns
    -------
    Range
        The criterion for ``Claim.test``.
    """
    return Range(math.nextafter(limit, math.inf), math.inf, f"> {limit:g}")


def near(value: float, tolerance: float) -> Range:
    """Accept the values within a distance of a target.

    Parameters
    ----------
    value : float
        The target, such as a printed number.
    tolerance : float
        The largest absolute difference that is accepted.

    Returns
    -------
    Range
        The criterion for ``Claim.test``.
    """
    return Range(value - tolerance, value + tolerance, f"within {value:g} ± {tolerance:.3g}")


@dataclass(frozen=True)
class Claim:
    """A document's statement in our words, beside what we measured. ``Claim.test`` makes one.

    Attributes
    ----------
    id : str
        A short name, which is unique within the experiment.
    claim : str
        The statement, as a sentence.
    printed, measured, criterion : str
        The document's value, our estimate with its interval, and the values that we accept.
    verdict : Verdict
        As measured. The harness withholds it if the test has departures.
    cause : str or None
        Why the claim differs or is untested.
    where : str
        The section, figure or table that makes it.
    departures : tuple of Departure
        How our test is not the document's.
    indication : Indication or None
        What a test with departures shows in our setting.
    reasons, data, exempt, is_on_print : optional
        What ``departing``, ``resting_on``, ``unaffected_by`` and ``on_printed_numbers`` have told
        the rule of verdicts. They are not stored.

    Examples
    --------
    >>> from repro.harness.claims import Claim, at_most
    >>> from repro.harness.estimates import mean
    >>> errors = mean([0.011, 0.012, 0.010, 0.013])
    >>> Claim.test("exact", "The error is small.", "mean error", errors, at_most(0.1)).verdict
    <Verdict.REPRODUCED: 'reproduced'>
    """

    id: str
    claim: str
    printed: str
    measured: str
    criterion: str
    verdict: Verdict
    cause: str | None = None
    where: str = ""
    departures: tuple[Departure, ...] = ()
    indication: Indication | None = None

    reasons: tuple[str, ...] = ()  # of the departures
    data: tuple[DataUse, ...] | None = None  # None for all of the run's
    exempt: tuple[str, ...] = ()
    is_on_print: bool = False

    @classmethod
    def test(
        cls,
        id: str,
        claim: str,
        quantity: str,
        estimate: Estimate,
        accepted: Range,
        *,
        printed: object = IN_WORDS,
        detail: str = "",
    ) -> "Claim":
        """The claim that ``quantity``, measured as ``estimate``, lies in the accepted range.

        ``printed`` is the document's own value, and ``detail`` follows the measurement in brackets.
        """
        verdict = accepted.judge(estimate)
        measured = f"{estimate} ({detail})" if detail else str(estimate)
        cause = "The interval lies on both sides." if verdict is Verdict.UNTESTED else None
        criterion = f"{quantity} {accepted.text}"
        return cls(id, claim, str(printed), measured, criterion, verdict, cause)

    @classmethod
    def not_run(cls, id: str, claim: str, reason: str, *, printed: object = IN_WORDS) -> "Claim":
        """A claim whose data set or rows this run lacks. It stays in the list."""
        return cls(id, claim, str(printed), NOT_MEASURED, "none", Verdict.UNTESTED, reason)

    def undecided(self, reason: str) -> "Claim":
        """The same measurement with no verdict, and no indication."""
        return replace(self, verdict=Verdict.UNTESTED, cause=reason)

    def departing(self, kind: Departure | str, reason: str) -> "Claim":
        """With one more departure, which will withhold the verdict."""
        kinds = {*self.departures, Departure(kind)}
        departures = tuple(each for each in Departure if each in kinds)
        reasons = tuple(dict.fromkeys((*self.reasons, reason)))
        return replace(self, departures=departures, reasons=reasons)

    def resting_on(self, *data: DataUse) -> "Claim":
        """The same claim, marked as using only these of the run's data sets."""
        return replace(self, data=data)

    def unaffected_by(self, *settings: str) -> "Claim":
        """The same claim, marked as independent of these dotted keys, or patterns with ``*``."""
        return replace(self, exempt=(*self.exempt, *settings))

    def on_printed_numbers(self) -> "Claim":
        """Mark a test of the document's own numbers, which can refute it in any setting."""
        return replace(self, is_on_print=True)

    def as_claim(self) -> dict[str, Any]:
        """An entry of claims.json."""
        stored = "id claim where printed measured criterion verdict departures indication cause"
        return {name: getattr(self, name) for name in stored.split()}

    def as_check(self) -> "Check":
        """The same test as an entry of checks.json."""
        outcome = _OUTCOMES[self.verdict]
        return Check(self.id, self.claim, self.measured, self.criterion, outcome, self.cause)


@dataclass(frozen=True)
class Check:
    """An entry of checks.json: a test of an identity, of our own solver, or of a user's result."""

    id: str
    check: str
    measured: str
    criterion: str
    outcome: str  # passed, failed or undecided
    cause: str | None = None

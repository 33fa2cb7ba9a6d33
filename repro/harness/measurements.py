"""What a study reports of a user's data, on which no document makes a claim."""

import math
from typing import NamedTuple

from repro.harness.estimates import Estimate

__all__ = ["Measurement"]

_DIGITS, _MOST_DIGITS = 3, 6


class Measurement(NamedTuple):
    """A number with its uncertainty, and with no verdict.

    Attributes
    ----------
    name : str
        What was measured, with its unit, as in "Held-out RMSE of Lasso".
    estimate : Estimate
        The value and its 95% interval.
    detail : str, optional
        A few words that follow the number in brackets.

    Examples
    --------
    >>> from repro.harness.estimates import mean
    >>> from repro.harness.measurements import Measurement
    >>> print(Measurement("Error", mean([0.11, 0.12, 0.10, 0.13]), "4 folds"))
    Error: 0.115 [0.0945, 0.136] (4 folds)
    """

    name: str
    estimate: Estimate
    detail: str = ""

    def __str__(self) -> str:
        text = f"{self.name}: {_in_digits(self.estimate)}"
        return f"{text} ({self.detail})" if self.detail else text

    def as_entry(self) -> dict[str, str | float | None]:
        """An entry of measurements.json, in which a number that is not finite is null."""
        numbers = self.estimate._asdict().items()
        finite = {key: float(value) if math.isfinite(value) else None for key, value in numbers}
        return {"name": self.name, **finite, "detail": self.detail, "text": str(self)}


def _in_digits(estimate: Estimate) -> str:
    """With as many digits as tell the value from its interval's ends."""
    value, low, high = estimate
    if math.isnan(value):
        return "undefined"
    if low == high:
        return _number(value, _DIGITS + 1)
    if not (math.isfinite(low) or math.isfinite(high)):
        return f"{_number(value, _DIGITS)} [too few values for an interval]"
    for digits in range(_DIGITS, _MOST_DIGITS + 1):
        texts = [_number(each, digits) for each in estimate]
        if len(set(texts)) == len(set(estimate)):
            break
    return "{} [{}, {}]".format(*texts)


def _number(value: float, digits: int) -> str:
    return f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e9 else f"{value:.{digits}g}"

"""What all kinds of statement share. A statement is a document's claim as YAML gives it."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal

from pydantic import model_validator

from repro._aliases import by_current_names
from repro.harness import claims
from repro.harness.claims import Claim, Range
from repro.harness.study import Settings

# The keys of ``accept``. The last two bound a ratio on both sides of 1.
Inequality = Literal["above", "at_least", "at_most", "below"]
Relation = Literal[Inequality, "within", "factor"]

# Reasons for a departure in timing.
AUTHOR_USED_MATLAB = "Our compiled code stands for the author's MATLAB."
AUTHORS_USED_MATLAB = "Our compiled code stands for the authors' MATLAB."


class Statement(Settings):
    """A subclass declares its ``rivals``, which YAML may also give as ``against``."""

    why_not_run: ClassVar[str] = "This run lacks the problems that the statement is about."

    says: str

    @model_validator(mode="before")
    @classmethod
    def _against_means_rivals(cls, settings: Any) -> Any:
        if not isinstance(settings, Mapping):
            return settings
        return by_current_names(settings, {"against": "rivals"})

    def not_run(self, id: str, text: str, printed: str) -> Claim:
        """The claim of a run that holds none of the statement's problems."""
        return Claim.not_run(id, text, self.why_not_run, printed=printed)


def accepted_range(accept: Mapping[Any, float]) -> Range:
    """The values that meet every relation, as in ``accept: {above: 1, at_most: 2}``."""
    ranges = [_range(relation, limit) for relation, limit in accept.items()]
    low, high = max(each.low for each in ranges), min(each.high for each in ranges)
    return Range(low, high, " and ".join(each.text for each in ranges))


def _range(relation: Relation, limit: float) -> Range:
    if relation == "within":
        return claims.near(1, limit)
    if relation == "factor":
        return Range(1 / limit, limit, f"between 1/{limit:g} and {limit:g}")
    return getattr(claims, relation)(limit)

"""The one exception that blames the input and not the code, and the lists in its messages."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The command line prints its message, without a traceback."""


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, offering the nearest one that does."""
    by_lower_case = {option.lower(): option for option in known}
    wanted = name.lower()
    # A dotted key is often typed without its prefix.
    nearest = [option for option in by_lower_case if option.endswith(f".{wanted}")]
    nearest += get_close_matches(wanted, by_lower_case, n=1, cutoff=0.5)
    if nearest:
        return InputError(f"unknown {kind} '{name}'; did you mean '{by_lower_case[nearest[0]]}'?")
    options = abridged(sorted(by_lower_case.values()), 20)
    return InputError(f"unknown {kind} '{name}'; choose from {options}")


def abridged(words: Sequence[str], most: int, between: str = ", ") -> str:
    """A list for a message, as in "a, b, ..."."""
    return between.join([*words[:most], "..."] if len(words) > most else words)


def abridged_with_count(words: Sequence[str], most: int) -> str:
    """A list for a message, as in "a, b and 3 more"."""
    shown = ", ".join(words[:most])
    return f"{shown} and {len(words) - most} more" if len(words) > most else shown

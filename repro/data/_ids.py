"""Columns that identify rows, and are no measurements: ids, row numbers and times."""

import re
from collections.abc import Iterable
from decimal import Decimal

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.data._dates import is_date
from repro.data._numbers import is_missing, is_numeric, parse_number

FEWEST_ROWS = 6  # from which a pattern in a column is no accident

_ID_NAME = re.compile(
    r"(.+ )?(id|uuid|guid|identifier)|id .+|unnamed( \d+)*|level 0|index|idx|no|nr|obs|rownames?"
    r"|(row|record|line|serial|sample code|case|patient|subject) ?(no|nr|num|number|id)|row|"
)
_TIME_NAME = re.compile(r"(.+ )?(date|datetime|timestamp|time stamp|datum|fecha)|.+ed at|ts")
_AS_FLOAT = re.compile(r"-?(0|[1-9]\d{0,30})([.,]0+|([.,]\d{1,30})?[eE]\+\d\d?)", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]000")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?", re.IGNORECASE)
_UNIX_YEARS = 6.3e8, 2.2e9  # 1990 to 2039, in seconds
_SAMPLED = 200
_FEW_ROUNDED = 0.02  # the share of the lines


def words(name: str) -> str:
    """A column's name in lower case, with blanks between its words: userID gives "user id"."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", parted)).lower()


def is_id_name(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(words(name))) and (bool(words(name)) or name in ("", "#"))


def is_time_name(name: str) -> bool:
    return bool(_TIME_NAME.fullmatch(words(name)))


def spread_sample(cells: Array) -> list[str]:
    """Some cells that hold anything, from all over a column."""
    return [cell for cell in cells[:: 1 + len(cells) // _SAMPLED] if not is_missing(cell)]


def as_numbers(cells: Iterable[str]) -> Array:
    """Under either decimal mark, with NaN for text: enough to tell what a column holds."""
    numbers = (parse_number(cell, "," if "," in cell else ".") for cell in cells)
    return np.array(list(numbers), float)


def holds_times(cells: Array) -> bool:
    """Whether a column holds dates, times of day, or Unix times in seconds or finer."""
    sample = spread_sample(cells)
    if 10 * sum(is_date(cell) or bool(_CLOCK.fullmatch(cell)) for cell in sample) > 9 * len(sample):
        return True
    numbers = as_numbers(sample)[:, None] / 1000.0 ** np.arange(4)
    within = (_UNIX_YEARS[0] < numbers) & (numbers < _UNIX_YEARS[1])
    return bool(10 * within.sum(axis=0).max() > 9 * len(sample))


def counts_rows(values: Array) -> bool:
    """Whether these are the numbers of the rows, from 0 or 1 in any order, or from any in order."""
    if len(values) < FEWEST_ROWS or values[0] % 1:
        return False
    shuffled = len(values) >= 20 and values.min() in (0, 1)
    return bool((np.diff(np.sort(values) if shuffled else values) == 1).all())


def plain_id(text: str) -> str:
    """A whole number that was written as a float, such as 1.0 or 1e+05, in plain digits."""
    if not _AS_FLOAT.fullmatch(text):
        return text
    number = Decimal(text.replace(",", "."))
    return str(int(number)) if number == int(number) else text


def loose_id(text: str) -> str:
    """What is left of an id that has lost its zeros, its separators, its case or its 16th digit."""
    bare = re.sub(r"[\s,.'’]", "", plain_id(text)).casefold().lstrip("0")
    return f"{bare[:15]}/{len(bare)}" if bare.isdecimal() else bare


def as_ids(
    cells: Array, lines: Indices, role: str, source: object, notes: list[str]
) -> pd.Categorical:
    """Ids as categories of text, in which 1.0 is 1. Among numbers, a word such as NA is no id."""
    codes, texts = pd.factorize(np.asarray(cells, object))
    ids = texts.copy()
    if is_numeric(texts):
        _check_digits(codes, texts, lines, role, source, notes)
        has_digits = any(map(str.isdecimal, texts))  # beside which 1.000 may be a thousand
        ids[:] = [t if has_digits and _GROUPED.fullmatch(t) else plain_id(t) for t in texts]
        for j in np.flatnonzero(ids != texts)[:1]:
            notes.append(f"Read {role} ids such as {texts[j]} as whole numbers: {ids[j]}.")
        ids[[bool(text) and is_missing(text) for text in texts]] = None
    found = pd.Categorical(pd.Series(ids, dtype="str"))
    bare = found.categories.str.lstrip("'0").str.lower()
    if bare.has_duplicates:
        first, second = found.categories[bare == bare[bare.duplicated()][0]][:2]
        notes.append(
            f"Kept {role} ids such as '{first}' and '{second}' apart, though they differ only in "
            f"case or in what leads them ({bare.duplicated().sum():,} such ids)."
        )
    return found[codes]


def _check_digits(
    codes: Array, texts: Array, lines: Indices, role: str, source: object, notes: list[str]
) -> None:
    rounded = np.array([_is_rounded(text) for text in texts])[codes]
    advice = "save the ids as text, from their source"
    if rounded.any():
        first = rounded.argmax()
        problem = (
            f"line {lines[first]}: the {role} id {texts[codes[first]]} has lost its last digits, "
            f"so it may stand for several {role}s ({rounded.sum():,} such ids); {advice}"
        )
        if rounded.mean() > _FEW_ROUNDED:
            raise InputError(f"{source}, {problem}")
        notes.append(f"On {problem}.")
    long = [text for text in texts if len(text) > 16 and text.isdecimal()]
    if len(long) > 2 and not any(text[15:].strip("0") for text in long):
        notes.append(
            f"The long {role} ids, such as {long[0]}, have only zeros after 15 digits, as if a "
            f"spreadsheet had rounded them, which may have merged some; {advice}."
        )


def _is_rounded(text: str) -> bool:
    """R writes 1e+05 exactly, but 1.23457E+11 and 1.2346e+05 are what a narrow format leaves."""
    if not _AS_FLOAT.fullmatch(text):
        return False
    number = Decimal(text.replace(",", "."))
    written, needed = len(number.as_tuple().digits), number.adjusted() + 1
    return abs(int(number)) > 2**53 or (written < needed and (written > 4 or needed > 11))

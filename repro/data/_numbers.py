"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import filterfalse, islice

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.data._files import UserFile

_MISSING = {"", "-", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "<na>"}
_DECORATION = str.maketrans(
    "−–－＋．，０１２３４５６７８９", "---+.,0123456789", "%％$€£¥₹'’\xa0\u2009\u202f "
)
_SAMPLED_CELLS = 200
_DECISIVE_VOTES = 100


def _grammar(point: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}})"
    return re.compile(rf"[-+]?({whole}([{point}]\d*)?|[{point}]\d+)([eE][-+]?\d+)?")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TWO_NUMBERS = re.compile(r"\d ++(?!\d{3}(?!\d))[\d.]|[.,]\d++ +\d")  # but not 1 234


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None


def is_numeric(column: Iterable[str]) -> bool:
    """Whether most of the first cells that hold anything are numbers."""
    sample = list(islice(filterfalse(is_missing, column), _SAMPLED_CELLS))
    return 2 * sum(map(is_number, sample)) > len(sample)


def parse_number(cell: str, decimal: str) -> float | None:
    """The value, ignoring percent and currency signs; None unless it is a finite number."""
    if decimal == "." and math.isfinite(value := _plain(cell)):
        return value
    text = cell.translate(_DECORATION)
    if text.startswith("(") and text.endswith(")"):  # an accountant's negative
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    if not _GRAMMARS[decimal].fullmatch(text) or _TWO_NUMBERS.search(cell):
        return None
    value = float(text.replace("," if decimal == "." else ".", "").replace(",", "."))
    return value if math.isfinite(value) else None


def parse_numbers(cells: Array, lines: Indices, names: Sequence[str], file: UserFile) -> Array:
    """The values of rows × columns of text, with NaN for a blank."""
    codes, texts = pd.factorize(cells.ravel())  # each distinct text is parsed once
    decimal = choose_decimal(texts, file)
    values = np.full(len(texts), np.nan)
    if decimal == ".":
        values = np.fromiter(map(_plain, texts), float, len(texts))
    for code in np.flatnonzero(~np.isfinite(values)):
        text = texts[code]
        if (value := np.nan if is_missing(text) else parse_number(text, decimal)) is None:
            row, column = divmod(int(np.argmax(codes == code)), cells.shape[1])
            place = f" in column '{names[column]}'" if names else ""
            raise InputError(f"{file}, line {lines[row]}: '{text[:60]}'{place} is not a number")
        values[code] = value
    return values[codes].reshape(cells.shape)


def choose_decimal(cells: Iterable[str], file: UserFile) -> str:
    """The mark that the user gave, or that more cells need. 1,234 alone decides nothing."""
    if file.decimal:
        return file.decimal
    votes, doubtful = 0, dict[str, str]()
    for cell in cells:
        if "," in cell or "." in cell:
            point, comma = (parse_number(cell, mark) is not None for mark in ".,")
            votes += point - comma
            if point and comma:
                doubtful.setdefault("," if "," in cell else ".", cell)
            if abs(votes) > _DECISIVE_VOTES:
                break
    if votes or not doubtful:
        return "," if votes < 0 else "."
    # Spreadsheets separate by semicolons where the comma is the decimal mark.
    is_continental = "," in doubtful or "€" in doubtful["."]  # no price has three decimals
    mark, other = (",", ".") if file.separator == ";" and is_continental else (".", ",")
    if "," in doubtful or file.separator == ";":
        cell = doubtful.get(",") or doubtful["."]
        file.notes.append(
            f"Read {cell} as {parse_number(cell, mark):g}; decimal='{other}' overrides."
        )
    return mark


def _plain(cell: str) -> float:
    """The quick way, for a number as programs write it; NaN for anything else."""
    try:
        return math.nan if "_" in cell else float(cell)
    except ValueError:
        return math.nan

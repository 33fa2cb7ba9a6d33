"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

_MISSING = {"", "-", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "<na>"}
_DECORATION = str.maketrans("−–－．", "---.", "%$€£¥'’ \xa0\u202f")


def _grammar(point: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}})"
    return re.compile(rf"[-+]?({whole}([{point}]\d*)?|[{point}]\d+)([eE][-+]?\d+)?")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None


def parse_number(cell: str, decimal: str) -> float | None:
    """The value, ignoring percent and currency signs; None unless it is a finite number."""
    text = cell.translate(_DECORATION)
    if text.startswith("(") and text.endswith(")"):  # an accountant's negative
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    if not _GRAMMARS[decimal].fullmatch(text):
        return None
    value = float(text.replace("," if decimal == "." else ".", "").replace(",", "."))
    return value if math.isfinite(value) else None


def decimal_mark(cells: Iterable[str]) -> tuple[str, str | None]:
    """The mark that more of the cells need, and a doubtful cell if none decides, such as 1,234."""
    votes, doubtful = 0, None
    for cell in cells:
        if "," in cell or "." in cell:
            point, comma = (parse_number(cell, mark) is not None for mark in ".,")
            votes += point - comma
            if point and comma and "," in cell:
                doubtful = cell
            if abs(votes) > 100:
                break
    return ("," if votes < 0 else "."), (doubtful if votes == 0 else None)

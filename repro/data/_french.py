"""Files of Kenneth French's data library: prose, then several titled blocks of percentages."""

import re
from collections import Counter
from itertools import groupby

from repro._errors import InputError
from repro.data._dates import is_date_name
from repro.data._files import UserFile
from repro.data._grid import Grid, Line
from repro.data._missing import declared_codes

_SIGNATURE = re.compile(r"This file was created (by|using)|Missing data are indicated by -99")
# A date starts a row even if a bad cell follows, so that the row is reported and ends no block.
_ROW = re.compile(r"\s*\d{4,8}(\s*[,;\t]|\s+-?\d)")


def is_french(text: str) -> bool:
    rows = (_ROW.match(line) for line in text[:20_000].replace('"', "").split("\n"))
    return bool(_SIGNATURE.search(text[:2000])) and any(rows)


def french_block(text: str, block: int, file: UserFile) -> Grid:
    """The lines, header first, of the block of this number, counted from 1."""
    numbered = enumerate(text.replace('"', "").split("\n"), 1)
    lines = [(number, line) for number, line in numbered if line.strip(", ;\t")]
    runs = [list(run) for _, run in groupby(lines, lambda line: bool(_ROW.match(line[1])))]
    if _ROW.match(lines[0][1]):
        raise InputError(f"{file}, line {lines[0][0]}: this row has no header above it")
    blocks = [(above, rows) for above, rows in zip(runs[::2], runs[1::2], strict=False)]
    if not 1 <= block <= len(blocks):
        raise InputError(f"block must be from 1 to {len(blocks)} for {file}, but is {block}")
    above, rows = blocks[block - 1]
    title = above[-2][1].strip(", ;\t") if len(above) > 1 else ""
    if len(title) > 70 or title.endswith("."):  # the prose above an untitled block
        title = ""
    if re.search(r"Number of Firms|Firm Size|Market Cap|BE ?/|Sum of|Average of", title):
        raise InputError(f"block {block} of {file} is '{title}', not returns")
    separator = next((mark for mark in ";\t," if mark in rows[0][1]), None)
    file.notes.append(f"French-library file: read block {block}, {title or 'untitled'}.")
    file.declared += declared_codes(line for _, line in runs[0])
    body = [Line(number, line.split(separator)) for number, line in rows]
    width = Counter(len(_trimmed(line.cells)) for line in body).most_common(1)[0][0] - 1
    number, header = above[-1]
    if (names := _asset_names(header, separator, width)) is None:
        raise InputError(f"{file}, line {number}: the names do not fit the {width} columns below")
    return Grid.of([Line(number, ["date", *names]), *body], file)


def _asset_names(header: str, separator: str | None, width: int) -> list[str] | None:
    """The dates may have a name, a blank cell, or no cell. Most rows have ``width`` values."""
    if separator is not None:
        first, *rest = _trimmed(header.split(separator)) or [""]
        has_no_cell = first and not is_date_name(first) and len(rest) < width
        names = [first, *rest] if has_no_cell else rest
        return names if len(names) >= width else None
    words = header.split()
    if is_date_name(words[0]):
        header, words = header.replace(words[0], "", 1), words[1:]
    spaced = re.split(r"\s{2,}", header.strip())  # for names such as "Lo 30"
    readings = [words, spaced]
    if header[:3].strip():  # the first name stands over the dates
        readings += [spaced[1:], words[1:]]
    return next((names for names in readings if len(names) == width), None)


def _trimmed(cells: list[str]) -> list[str]:
    """Without the blanks that a spreadsheet adds to a short line."""
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells

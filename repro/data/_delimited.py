"""Delimited text as a grid of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress

from repro.data import _limits as limits
from repro.data._files import UserFile
from repro.data._grid import Grid
from repro.data._missing import declared_codes
from repro.data._numbers import is_number

_SEPARATORS = ("\t", ";", "|", ",", " ")  # the less likely to stand inside a cell, the earlier
_SNIFFED_LINES, _SNIFFED_CHARACTERS = 200, 2**20
_HINT = re.compile(r'"?sep=(.)"?[,;]*$', re.IGNORECASE)  # a first line that is meant for Excel
_REMARK = re.compile(r"#+(\s+[^\s,;|]|\s*$)")


def split_text(text: str, file: UserFile) -> Grid:
    """The lines less comments, split at the separator that fits best."""
    for mark in _SEPARATORS[:-1]:
        limits.enforce(limits.MOST_CELLS, text.count(mark), "cells or more", file)
    lines = text.split("\n")
    if hint := _HINT.match(lines[0]):
        lines[0] = ""
    sample = _sample(lines, len(text))
    if 2 * sum("::" in line for line in sample) > len(sample):  # as MovieLens has it
        lines, separator = [line.replace("::", "\t") for line in lines], "\t"
    elif hint and hint[1] in _SEPARATORS:
        separator = hint[1]
    else:
        separator = _best_separator(sample, file.decimal == ",")
    if separator == " ":
        lines = [" ".join(line.split()) for line in lines]
        limits.enforce(limits.MOST_CELLS, sum(line.count(" ") for line in lines), "cells", file)
    file.separator = separator
    _blank_comments(lines, separator, file)
    try:
        return Grid.of(_records(lines, separator, file.notes), file)
    except csv.Error:  # a stray quote, which must not swallow the lines after it
        return Grid.of(enumerate((_split(line, separator) for line in lines), 1), file)


def _sample(lines: list[str], characters: int) -> list[str]:
    filled = list(compress(lines, map(str.strip, lines)))
    step = 1 + max(len(filled) // _SNIFFED_LINES, characters // _SNIFFED_CHARACTERS)
    sample = filled[:: min(step, 1 + len(filled) // 10)]
    return [line for line in sample if not line.lstrip().startswith("#")] or sample


def _best_separator(lines: list[str], decimal_comma: bool) -> str:
    rows = [line for line in lines if re.search(r"\d", line)] or lines
    for separator in _SEPARATORS:
        widths = Counter(len(_split(row.strip(" "), separator)) for row in rows)
        if widths[1] >= len(rows) / 2 or _within_cells(separator, lines, rows):
            continue
        # "1,5" is one number if the user says so, or if a header of one cell stands above it.
        single = decimal_comma or (lines[0] not in rows and "," not in lines[0])
        if single and all(re.fullmatch(r"\s*[-+]?\d+(,\d+)?\s*", row) for row in rows[1:] or rows):
            break
        return separator
    return "\t"


def _within_cells(mark: str, lines: list[str], rows: list[str]) -> bool:
    """Whether it is just part of names, as in 1,Comedy|Drama,4: only another finds numbers."""

    def finds_numbers(separator: str) -> bool:
        return any(is_number(cell) for row in rows for cell in _split(row, separator))

    def misses_header(separator: str) -> bool:
        return any(mark in line and separator not in line for line in lines if line not in rows)

    if mark not in ";|" or finds_numbers(mark):
        return False
    return any(finds_numbers(other) and not misses_header(other) for other in "|,")


def _blank_comments(lines: list[str], separator: str, file: UserFile) -> None:
    """A line that starts with # is data if it is as wide as the rest, like one for the id #12."""
    marked = [i for i, line in enumerate(lines) if "#" in line and line.lstrip()[0] == "#"]
    if not marked:
        return
    widths = Counter(len(_split(line, separator)) for line in _sample(lines, 0))
    comments = [
        i
        for i in marked
        if _REMARK.match(lines[i].lstrip())
        or len(_split(lines[i], separator)) != max(widths, key=widths.__getitem__)
        or (max(widths) == 1 and not re.match(r"#[A-Z/0]+[!?]|#N/A", lines[i]))
    ]
    file.declared += declared_codes(lines[i] for i in comments)
    for i in comments:
        lines[i] = ""
    if comments:
        file.notes.append(f"Skipped {len(comments)} comment lines, from line {comments[0] + 1} on.")


def _records(lines: list[str], separator: str, notes: list[str]) -> Iterator[tuple[int, list[str]]]:
    """A quoted cell may go on over several lines, which are joined by blanks."""
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
    number, joined = 1, []
    for cells in reader:
        if reader.line_num > number:
            cells = [cell.replace("\n", " ") for cell in cells]
            joined.append(number)
        yield number, cells
        number = reader.line_num + 1
    if joined:
        notes.append(f"{len(joined)} rows run on within quotes, from line {joined[0]} on.")


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # a cell of absurd length
        return line.split(separator)

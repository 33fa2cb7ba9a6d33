"""The names of a table's columns: from one line or several, and set over the right cells."""

import re
from collections.abc import Sequence
from itertools import accumulate, zip_longest

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data._dates import is_clock, is_date, is_date_name
from repro.data._files import UserFile
from repro.data._grid import Grid, Line
from repro.data._numbers import is_missing, is_number, is_numeric
from repro.data._roles import is_label_name, label_role

_MOST_LEVELS = 3
_MOST_LABELS = 3  # columns of row labels that have no header cell


def find_header(above: list[Line], width: int) -> tuple[Line | None, list[Line]]:
    """The names, and the lines that they come from.

    They are the first of the fullest lines above the data, since later ones give units or the
    index's name. If that line repeats or lacks a name, its neighbours are further levels.
    """
    counts = [line.filled for line in above]
    if not above or 2 * max(counts) < width - 1:
        return None, []
    at = len(above) - 1 if max(counts) == 1 else counts.index(max(counts))
    start, stop, names = at, at + 1, above[at].cells
    while stop - start < _MOST_LEVELS:
        if stop < len(above) and _completes(above[stop], names):
            stop += 1
        elif start > 0 and _completes(above[start - 1], names):
            start -= 1
        else:
            break
        names = join_levels([line.cells for line in above[start:stop]])
    levels = above[start:stop]
    used = [line for line in levels if line.cells[1:] == names[1:]][:1] or levels
    # pandas writes the name of the index on a line of its own.
    if stop < len(above) and (len(levels) > 1 or not names[0]):
        below = above[stop]
        labels = below.cells[: below.filled]
        if (
            all(labels)
            and len(labels) < len(below.cells) == len(names)
            and not any(names[1 : len(labels)])
        ):
            names, used = [*labels, *names[len(labels) :]], [*used, below]
    if start > 0 and not names[0] and is_date_name(above[start - 1].cells[0]):
        names = [above[start - 1].cells[0], *names[1:]]  # a cell that is merged over both rows
    return Line(used[0].number, names), used


def join_levels(levels: Sequence[Sequence[str]]) -> list[str]:
    """One name a column: from the one level that tells them apart, or else from all.

    A blank in an upper level continues the name to its left, as a merged cell does.
    """
    columns = list(zip_longest(*levels, fillvalue=""))
    rows = [list(row) for row in zip(*columns, strict=True)]
    for row in rows:
        if len(rows) == 1 or (all(row[1:]) and not repeats(row)):
            return [
                name or next(filter(None, cells), "")
                for name, cells in zip(row, columns, strict=True)
            ]
    spread: list[list[str]] = [
        list(accumulate(row, lambda left, cell: cell or left)) for row in rows[:-1]
    ]
    return [
        " ".join(filter(None, parts)) if any(cells) else ""
        for *parts, cells in zip(*spread, rows[-1], columns, strict=True)
    ]


def repeats(cells: Sequence[str]) -> bool:
    names = [cell for cell in cells if not is_missing(cell)]
    return len(set(names)) < len(names)


def named_columns(header: Line | None, body: Grid, file: UserFile) -> dict[str, Array]:
    """The cells by column name; a column without a name is called by its position."""
    names = _aligned(header, body, file) if header else []
    columns: dict[str, Array] = {}
    for j, (name, cells) in enumerate(zip_longest(names, body.cells.T, fillvalue="")):
        if name or any(cells):
            name = name or (f"column {j + 1}" if columns or not names else "")
            if name in columns:
                raise InputError(f"{file} has two columns named '{name}'")
            columns[name] = np.asarray(cells) if len(cells) else np.full(len(body), "", object)
    return columns


def _completes(line: Line, names: list[str]) -> bool:
    """Whether the line may tell apart names that repeat, or has one where they have none."""
    if repeats(names):
        return any(line.cells[1:])
    pairs = zip(names[1:], line.cells[1:], strict=False)
    return line.filled > 1 and any(cell and not name for name, cell in pairs)


def _aligned(header: Line, body: Grid, file: UserFile) -> list[str]:
    """The names, placed so that each stands over its own column."""
    names, width = list(header.cells), body.usual_width
    if file.separator == " " and len(names) > body.widths.max():
        names = re.findall(r"[^\s%#;!/]\S*(?: [(\[].*?[)\]])?", " ".join(names))  # with its unit
        if len(names) != width:
            problem = f"Line {header.number} has {len(header.cells)} words for {width} columns"
            file.notes.append(f"{problem}: called the columns by their positions.")
            return []
    if len(names) == width > 2 and all(names[:-1]) and not names[-1] and any(body.cells[:, -1]):
        # A spreadsheet pads the short header that R writes.
        shifted = label_role("column 1", body.cells[:, 0], leading=True) or is_date(
            body.cells[0, 0]
        )
        if shifted and not is_label_name(names[0]):
            file.notes.append(
                f"Line {header.number} ends a name short: took it that the row labels have none."
            )
            return ["", *names[:-1]]
    while width > len(names) and not any(body.cells[:, width - 1]):
        width -= 1  # the rows end in a separator
    if not 0 < (lacking := width - len(names)) <= _MOST_LABELS:
        return names
    first, second = body.cells[0, :2]
    problem = f"Line {header.number} has {len(names)} names for {width} columns"
    if is_date(first) and is_clock(second) and is_label_name(names[0]):
        return [names[0], "", *names[1:]]  # a blank parts the date from its time
    labels = list(map(_may_label, body.cells.T[: lacking + 1]))
    names_dates = is_date(first) and not is_date(second) and is_date_name(names[0])
    if not names_dates and (
        all(labels[:-1]) or (lacking == 1 and is_numeric(body.cells[:, width - 1]))
    ):
        if not labels[0] or (is_label_name(names[0]) and not labels[1]):
            file.notes.append(f"{problem}: took it that the first has none, as R writes it.")
        return [""] * lacking + names
    file.notes.append(f"{problem}: took it that the last have none.")
    return names


def _may_label(cells: Array) -> bool:
    return all(cell.isdecimal() or not is_number(cell) for cell in cells[:200])

"""The table reader: finds the numbers in a text file, and says what it left out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from repro._errors import InputError, unknown
from repro.data._dates import is_date, is_date_name, parse_dates
from repro.data._layout import find_body
from repro.data._numbers import decimal_mark, is_missing, is_number, parse_number
from repro.data._text import Line, read_text, split_cells

_SAMPLED_ROWS = 200
_COUNTER_NAMES = {"", "#", "id", "index", "no", "no.", "obs", "period", "row", "t", "unnamed: 0"}


@dataclass(frozen=True, eq=False)
class Loaded:
    """A file's numbers, and the assumptions made in reading them.

    ``frame`` has NaN for blanks, and dates as its index if the file has them. ``lines`` gives
    each row's line in the file, and ``percent`` the columns written with a percent sign.
    """

    frame: pd.DataFrame
    lines: Sequence[int]
    notes: list[str]
    percent: Sequence[str] = ()


def read_table(
    path: str | Path, *, columns: Sequence[str] | None = None, decimal: str | None = None
) -> Loaded:
    """Read the numeric columns of a delimited text file, or those named.

    The encoding, separator, header and decimal mark are detected. Title lines, footers, text
    columns and row counters are left out, each with a note.
    """
    text, notes = read_text(Path(path))
    lines = split_cells(text, notes, decimal_comma=decimal == ",")
    return parse_table(lines, str(path), notes, columns, decimal)


def parse_table(
    lines: list[Line],
    source: str,
    notes: list[str],
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
) -> Loaded:
    header, body = find_body(lines, source, notes)
    cells = _columns(header, body, source)
    numbers = [line.number for line in body]
    dates = _take_dates(cells, numbers, source, notes, columns or ())
    chosen = _choose(cells, columns, source, notes, named=header is not None)

    if decimal is None:
        decimal, doubtful = decimal_mark(cell for column in chosen.values() for cell in column)
        if doubtful:
            notes.append(f"Read the comma in {doubtful} as thousands; decimal=',' overrides.")
    values = {
        name: _values(name, column, numbers, decimal, source) for name, column in chosen.items()
    }
    percent = [name for name, column in chosen.items() if any("%" in cell for cell in column)]
    return Loaded(pd.DataFrame(values, index=dates), numbers, notes, percent)


def _columns(header: Line | None, body: list[Line], source: str) -> dict[str, list[str]]:
    """The cells by column name; a column without a name is called by its position."""
    width = Counter(len(line.cells) for line in body).most_common(1)[0][0]
    names = list(header.cells) if header else []
    if header and len(names) == width - 1 and any(line.cells[-1] for line in body):
        names.insert(0, "")  # R gives row labels no header cell
    longest = max(width, len(names))
    for line in body:
        if any(line.cells[longest:]):
            problem = f"has {len(line.cells)} cells where others have {width}"
            raise InputError(f"{source}, line {line.number} {problem}")
    names += [""] * (longest - len(names))

    columns: dict[str, list[str]] = {}
    for j, name in enumerate(names):
        cells = [line.cells[j] if j < len(line.cells) else "" for line in body]
        if name in columns:
            raise InputError(f"{source} has two columns named '{name}'")
        if name or any(cells):
            columns[name or (f"column {j + 1}" if j or not header else "")] = cells
    return columns


def _take_dates(
    columns: dict[str, list[str]],
    lines: list[int],
    source: str,
    notes: list[str],
    wanted: Sequence[str],
) -> pd.DatetimeIndex | None:
    """Remove the first column of dates, if there is one beside others, and return it."""
    _join_date_parts(columns, wanted, notes)
    for name, cells in columns.items() if len(columns) > 1 else ():
        sample = cells[:_SAMPLED_ROWS]
        looks_dated = sum(map(is_date, sample)) > 0.9 * len(sample) - 1 > 0
        if name in wanted or not (looks_dated or is_date_name(name)):
            continue
        dates, assumed = parse_dates(cells)
        if not looks_dated and dates.isna().mean() > 0.5:
            continue
        for row in np.flatnonzero(dates.isna()):
            raise InputError(f"{source}, line {lines[row]}: '{cells[row]}' is not a date")
        notes += assumed
        if is_number(cells[0]):
            notes.append(f"Took {name or 'the first column'} ({cells[0]}, ...) as dates.")
        del columns[name]
        return dates
    return None


def _join_date_parts(
    columns: dict[str, list[str]], wanted: Sequence[str], notes: list[str]
) -> None:
    """Turn columns Year, Month and perhaps Day into one of dates."""
    names = {name.lower(): name for name in columns if name not in wanted}
    if {"year", "month"} <= names.keys():
        notes.append("Took the year and month columns as dates.")
        parts = [columns.pop(names[part]) for part in ("year", "month", "day") if part in names]
        columns.setdefault(names.get("date", "date"), list(map("-".join, zip(*parts, strict=True))))


def _choose(
    columns: dict[str, list[str]],
    wanted: Sequence[str] | None,
    source: str,
    notes: list[str],
    *,
    named: bool,
) -> dict[str, list[str]]:
    if wanted is not None:
        by_lower_case = {name.lower(): name for name in columns}
        names = [name if name in columns else by_lower_case.get(name.lower()) for name in wanted]
        if None in names:
            raise unknown("column", wanted[names.index(None)], columns)
        return {name: columns[name] for name in names if name is not None}

    chosen = {}
    for position, (name, cells) in enumerate(columns.items()):
        sample = [cell for cell in cells if not is_missing(cell)][:_SAMPLED_ROWS]
        counts = position == 0 and len(columns) > 1 and _counts_rows(name, cells, named)
        if sample and 2 * sum(map(is_number, sample)) > len(sample) and not counts:
            chosen[name or "column 1"] = cells
        else:
            kind = "numbers the rows" if counts else "holds text" if sample else "is empty"
            notes.append(f"Left out column '{name}': it {kind}.")
    if not chosen:
        raise InputError(f"{source} has no column of numbers")
    return chosen


def _counts_rows(name: str, cells: list[str], named: bool) -> bool:
    if not all(cell.isdecimal() for cell in cells):
        return False
    if named and name.lower() in _COUNTER_NAMES:
        return len(set(cells)) == len(cells)
    return len(cells) > 5 and all(int(cell) == int(cells[0]) + i for i, cell in enumerate(cells))


def _values(
    name: str, cells: list[str], lines: list[int], decimal: str, source: str
) -> list[float]:
    values = []
    for cell, line in zip(cells, lines, strict=True):
        value = np.nan if is_missing(cell) else parse_number(cell, decimal)
        if value is None:
            raise InputError(f"{source}, line {line}: '{cell}' in column '{name}' is not a number")
        values.append(value)
    return values

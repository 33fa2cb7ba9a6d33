"""The table reader: finds the numbers in a text file, and says what it left out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from repro._errors import InputError, unknown
from repro.data._dates import is_date, is_date_name, parse_dates
from repro.data._numbers import decimal_mark, is_missing, is_number, parse_number
from repro.data._text import Line, read_text, split_cells

_SAMPLED_ROWS = 200
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average|median)\W*$", re.IGNORECASE)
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
    lines = split_cells(text, decimal_comma=decimal == ",")
    return parse_table(lines, str(path), notes, columns, decimal)


def parse_table(
    lines: list[Line],
    source: str,
    notes: list[str],
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
) -> Loaded:
    header, body = _find_body(lines, source, notes)
    cells = _columns(header, body, source)
    numbers = [line.number for line in body]
    dates = _take_dates(cells, numbers, source, notes)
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


def _find_body(lines: list[Line], source: str, notes: list[str]) -> tuple[Line | None, list[Line]]:
    """The header, if any, and the rows from the first of data to the last."""
    sample = lines[:: 1 + len(lines) // _SAMPLED_ROWS]
    filled = Counter(j for line in sample for j, c in enumerate(line.cells) if not is_missing(c))
    valued = Counter(j for line in sample for j, c in enumerate(line.cells) if _is_value(c))
    value_columns = [j for j in valued if 2 * valued[j] >= filled[j]]
    dated = 2 * sum(is_date(line.cells[0]) for line in sample) > len(sample)

    def is_data(line: Line) -> bool:
        if dated:
            return is_date(line.cells[0]) and len(line.cells) > 1 and len(line.cells[0]) < 36
        cells = [line.cells[j] for j in value_columns if j < len(line.cells)]
        values, texts = sum(map(_is_value, cells)), sum(not is_missing(c) for c in cells)
        return 2 * values > texts and not _SUMMARY.match(line.cells[0])

    first = next((i for i, line in enumerate(lines) if is_data(line)), None)
    if first is None:
        raise InputError(f"{source} holds no table of numbers")
    last = next(i for i in reversed(range(len(lines))) if is_data(lines[i]))
    cells = [cell for cell in lines[first].cells if cell]
    if first == 0 and len(cells) > 1 and cells == [str(j) for j in range(len(cells))]:
        notes.append("Took the first line, 0, 1, ..., as column names.")
        first = 1
    if first > last:
        raise InputError(f"{source} holds no table of numbers")

    above = lines[:first]
    widest = max((sum(map(bool, line.cells)) for line in above), default=0)
    named = [
        line for line in above if sum(map(bool, line.cells)) >= max(widest - 1, min(widest, 2))
    ]
    header = named[0] if named and widest > 1 else above[-1] if above else None
    if header and 2 * widest < len(cells) - dated:
        header = None  # a title alone
    for line in [*above, *lines[last + 1 :]][:20]:
        if line is not header:
            notes.append(f"Skipped line {line.number}: {' '.join(line.cells).strip()[:60]}")
    if len(above) + len(lines) - last - 1 > 20:
        notes.append(f"Read lines {lines[first].number} to {lines[last].number} only.")
    return header, lines[first : last + 1]


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def _columns(header: Line | None, body: list[Line], source: str) -> dict[str, list[str]]:
    """The cells by column name; a column without a name is called by its position."""
    width = Counter(len(line.cells) for line in body).most_common(1)[0][0]
    names = list(header.cells) if header else []
    if header and len(names) == width - 1 and any(line.cells[-1] for line in body):
        names.insert(0, "")  # R and the French library give row labels no header cell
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
    columns: dict[str, list[str]], lines: list[int], source: str, notes: list[str]
) -> pd.DatetimeIndex | None:
    """Remove the first column of dates, if there is one beside others, and return it."""
    for name, cells in columns.items() if len(columns) > 1 else ():
        sample = cells[:_SAMPLED_ROWS]
        looks_dated = sum(map(is_date, sample)) > 0.9 * len(sample) - 1 > 0
        if not (looks_dated or is_date_name(name)):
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

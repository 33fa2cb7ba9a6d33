"""The table reader: finds the numbers and the dates among the cells, and says what it left out."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError, unknown
from repro.data._cells import read_grid
from repro.data._dates import DateOrder, is_date, is_date_name, parse_dates
from repro.data._files import TableOptions, UserFile
from repro.data._grid import Grid, Line
from repro.data._layout import check_widths, find_body
from repro.data._missing import blank_codes
from repro.data._numbers import is_missing, is_number, is_numeric, parse_numbers

_SAMPLED_ROWS = 200
_COUNTER_NAMES = {"", "#", "id", "index", "no", "no.", "obs", "period", "row", "t", "unnamed: 0"}


@dataclass(frozen=True, eq=False)
class Loaded:
    """The numbers of a table, and the assumptions that were made in reading them.

    Attributes
    ----------
    frame : DataFrame
        The numbers, with NaN for blanks. Its index is the dates, if the file has them.
    lines : sequence of int
        The line of each row in the file, counted from 1.
    notes : list of str
        The guesses that were made, and what was left out.
    percent : sequence of str
        The columns that ``read_table`` found written with a percent sign. It reads 5% as 5.
    """

    frame: pd.DataFrame
    lines: Sequence[int]
    notes: list[str]
    percent: Sequence[str] = ()


def read_table(
    path: str | Path,
    *,
    columns: Sequence[str] | None = None,
    date_order: DateOrder | None = None,
    **options: Unpack[TableOptions],
) -> Loaded:
    """Read the numeric columns of delimited text or a spreadsheet.

    The separator, the header and a column of dates are detected. Title lines, footers, text columns
    and a row counter are left out, each with a note. A cell among the data that is neither a number
    nor a blank raises an error that gives its line.

    Returns
    -------
    Loaded
        The table as a ``frame`` of floats in the file's order, with the ``notes``.
    """
    file = UserFile.read(path, **options)
    return parse_table(read_grid(file), file, columns, date_order)


def parse_table(
    grid: Grid,
    file: UserFile,
    columns: Sequence[str] | None = None,
    date_order: DateOrder | None = None,
    *,
    is_data: Callable[[str], object] | None = None,
    one_quantity: bool = False,
) -> Loaded:
    """``is_data`` tells, by its name, a column to keep although it looks like a row counter.

    With ``one_quantity``, a code for a blank must stand apart from all columns and not just its own.
    """
    header, body = find_body(grid, file)
    cells = _columns(header, body, file)
    dates = _take_dates(cells, body.numbers, file, columns or (), date_order)
    if columns is None:
        names = _numeric(cells, file, named=header is not None, is_data=is_data)
    else:
        names = [find_column(name, list(cells)) for name in columns]
    chosen = {name or "column 1": cells[name] for name in names}
    values = parse_numbers(np.column_stack([*chosen.values()]), body.numbers, [*chosen], file)
    apart = None if one_quantity else [*chosen]
    values = blank_codes(values, file.notes, file.missing, declared=file.declared, names=apart)
    percent = [name for name, column in chosen.items() if re.search("[%％]", "".join(column))]
    return Loaded(
        pd.DataFrame(values, dates, [*chosen]), body.numbers.tolist(), file.notes, percent
    )


def parse_pixels(file: UserFile) -> pd.DataFrame:
    """A table that may have no blank, and whose unnamed columns are all data."""
    table = parse_table(
        read_grid(file), file, is_data=lambda name: name.startswith("column "), one_quantity=True
    )
    for row, column in np.argwhere(table.frame.isna().to_numpy())[:1]:
        name = table.frame.columns[column]
        raise InputError(f"{file}, line {table.lines[row]}: the pixel in '{name}' is blank")
    return table.frame


def find_column(wanted: str, names: Sequence[str]) -> str:
    """The column of this name, in any letter case, or else of this number from 1."""
    if wanted in names:
        return wanted
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if (name := (by_number | {name.lower(): name for name in names}).get(wanted.lower())) is None:
        raise unknown("column", wanted, names)
    return name


def _columns(header: Line | None, body: Grid, file: UserFile) -> dict[str, Array]:
    """The cells by column name; a column without a name is called by its position."""
    check_widths(body, header, file)
    names, width = list(header.cells) if header else [], body.usual_width
    if header and len(names) == width - 1 and any(body.cells[:, width - 1]):
        names.insert(0, "")  # R gives row labels no header cell
    columns: dict[str, Array] = {}
    for j, (name, cells) in enumerate(zip_longest(names, body.cells.T, fillvalue="")):
        if name or any(cells):
            name = name or (f"column {j + 1}" if columns or not header else "")
            if name in columns:
                raise InputError(f"{file} has two columns named '{name}'")
            columns[name] = np.asarray(cells)
    return columns


def _take_dates(
    columns: dict[str, Array],
    lines: Indices,
    file: UserFile,
    wanted: Sequence[str],
    order: DateOrder | None,
) -> pd.DatetimeIndex | None:
    """Remove the first column of dates, if there is one beside others, and return it."""
    _join_date_parts(columns, wanted, file.notes)
    for name, cells in columns.items() if len(columns) > 1 else ():
        sample = cells[:_SAMPLED_ROWS]
        looks_dated = any(map(is_date, sample[:3])) and (
            sum(map(is_date, sample)) > 0.9 * len(sample) - 1 > 0
        )
        if name in wanted or not (looks_dated or is_date_name(name)):
            continue
        dates, assumed = parse_dates(cells.tolist(), order)
        if not looks_dated and dates.isna().mean() > 0.5:
            continue
        for row in np.flatnonzero(dates.isna()):
            problem = f"'{cells[row]}' is not a date, or not in the order of the others"
            raise InputError(f"{file}, line {lines[row]}: {problem}")
        file.notes += assumed
        if is_number(cells[0]):
            file.notes.append(f"Took {name or 'the first column'} ({cells[0]}, ...) as dates.")
        del columns[name]
        return dates
    return None


def _join_date_parts(columns: dict[str, Array], wanted: Sequence[str], notes: list[str]) -> None:
    """Turn columns Year, Month and perhaps Day into one of dates."""
    names = {name.lower(): name for name in columns if name not in wanted}
    if {"year", "month"} <= names.keys():
        notes.append("Took the year and month columns as dates.")
        parts = [columns.pop(names[part]) for part in ("year", "month", "day") if part in names]
        joined = np.array(list(map("-".join, zip(*parts, strict=True))), object)
        columns.setdefault(names.get("date", "date"), joined)


def _numeric(
    columns: dict[str, Array],
    file: UserFile,
    *,
    named: bool,
    is_data: Callable[[str], object] | None,
) -> list[str]:
    chosen = []
    for position, (name, cells) in enumerate(columns.items()):
        may_count = position == 0 and len(columns) > 1 and not (is_data and is_data(name))
        if may_count and _counts_rows(name, cells, named):
            file.notes.append(f"Left out column '{name}': it numbers the rows.")
        elif is_numeric(cells):
            chosen.append(name)
        else:
            kind = "is empty" if all(map(is_missing, cells)) else "holds text"
            file.notes.append(f"Left out column '{name}': it {kind}.")
    if not chosen:
        raise InputError(f"{file} has no column of numbers")
    return chosen


def _counts_rows(name: str, cells: Array, named: bool) -> bool:
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    if named and name.lower() in _COUNTER_NAMES:
        return len(set(cells)) == len(cells)
    return len(cells) > 5 and all(int(cell) == int(cells[0]) + i for i, cell in enumerate(cells))

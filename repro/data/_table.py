"""The table reader: finds the numbers and the dates among the cells, and says what it left out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack, get_args

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data._cells import read_grid
from repro.data._dates import DateOrder
from repro.data._files import TableOptions, UserFile
from repro.data._grid import Grid, Line
from repro.data._headers import named_columns
from repro.data._layout import check_widths, find_body
from repro.data._missing import blank_codes
from repro.data._numbers import parse_numbers
from repro.data._roles import IsData, data_columns, take_dates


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
    columns: Sequence[str | int] | None = None,
    date_order: DateOrder | None = None,
    **options: Unpack[TableOptions],
) -> Loaded:
    """Read the numeric columns of delimited text, a spreadsheet or a stored data frame.

    A frame may be in Parquet, Feather, Stata or R format. The separator, the header and a column of
    dates are detected. Title lines, footers, and columns of text, row numbers, ids or times are
    left out, each with a note. A cell among the data that is neither a number nor a blank raises an
    error that gives its line.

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
    columns: Sequence[str | int] | None = None,
    date_order: DateOrder | None = None,
    *,
    is_data: IsData = None,
    one_quantity: bool = False,
) -> Loaded:
    """``is_data`` tells, by its name, a column to keep although it looks like a row counter.

    With ``one_quantity``, a code for a blank must stand apart from all columns, not just its own.
    """
    if date_order not in (None, *get_args(DateOrder)):
        raise unknown("date_order", str(date_order), get_args(DateOrder))
    wanted = [] if columns is None else _as_names(columns)
    header, body = find_body(grid, file)
    cells = _columns(header, body, file)
    dates = take_dates(cells, body.numbers, file, wanted, date_order, is_data)
    names = [find_column(name, list(cells)) for name in wanted] or data_columns(
        cells, file, dates, is_data, one_quantity=one_quantity
    )
    chosen = {name or "column 1": cells[name] for name in names}
    values = parse_numbers(np.column_stack([*chosen.values()]), body.numbers, [*chosen], file)
    apart = None if one_quantity else [*chosen]
    values = blank_codes(values, file.notes, file.missing, declared=file.declared, names=apart)
    percent = [name for name, column in chosen.items() if re.search("[%％]", "".join(column))]
    return Loaded(
        pd.DataFrame(values, dates, [*chosen]), body.numbers.tolist(), file.notes, percent
    )


def find_column(wanted: str | int, names: Sequence[str]) -> str:
    """The column of this name, in any letter case, or else of this number from 1."""
    if (wanted := str(wanted)) in names:
        return wanted
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if (name := (by_number | {name.lower(): name for name in names}).get(wanted.lower())) is None:
        raise unknown("column", wanted, names)
    return name


def _columns(header: Line | None, body: Grid, file: UserFile) -> dict[str, Array]:
    check_widths(body, header, file)
    return named_columns(header, body, file)


def _as_names(columns: Any) -> list[str]:
    """One name or number may stand for a list of it."""
    several = isinstance(columns, Iterable) and not isinstance(columns, str)
    if not (names := list(map(str, columns if several else [columns]))):
        raise InputError("columns must name at least one column, or be None for all")
    return names

"""Asset returns from a table of returns or prices."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import compress
from pathlib import Path
from typing import Literal, Unpack

import numpy as np
import pandas as pd

from repro._errors import InputError
from repro.data._cells import read_grid
from repro.data._dates import DateOrder
from repro.data._files import TableOptions, UserFile, is_spreadsheet
from repro.data._french import french_block, is_french
from repro.data._table import Loaded, parse_table
from repro.data._text import decode

Values = Literal["prices", "fractions", "percent", "gross"]

_MISSING_CODES = [-99.99, -999]
_LARGEST = 1e100  # whose square is still a number
_LONGEST_BRIDGED = 5  # periods
_MEANING = {
    "prices": "prices",
    "fractions": "returns as fractions",
    "percent": "returns in percent",
    "gross": "gross returns (1 + r)",
}


def read_returns(
    path: str | Path,
    *,
    values: Values | None = None,
    block: int = 1,
    columns: Sequence[str] | None = None,
    date_order: DateOrder | None = None,
    **options: Unpack[TableOptions],
) -> Loaded:
    """Read asset returns from a table of prices or returns, or from a French-library file.

    The table has one row per period and one column per asset. Rows are sorted by their dates, or
    taken as oldest first if there are none. The values −99.99 and −999 count as missing. Up to five
    blanks in a row between two values count as an unchanged price.

    Parameters
    ----------
    values : {"prices", "fractions", "percent", "gross"} or None, optional
        What the table holds: prices, or a return of 5% written as 0.05, as 5 or as 1.05. None
        guesses from the values, and takes percent for a French-library file. A column with percent
        signs is always in percent.
    block : int, optional
        The table to take from a file of Kenneth R. French's data library, counted from 1. Any other
        file needs 1.
    columns : sequence of str or None, optional
        The assets to read, by name or by number as for ``read_table``. None takes all numeric
        columns; but of quotes with columns such as Open, High and Close, it keeps only the adjusted
        closing prices, or else the closing prices.

    Returns
    -------
    Loaded
        ``frame`` holds simple returns as fractions, oldest first, with NaN where one is missing.
        Prices give one row fewer than the file has.
    """
    file = UserFile.read(path, **options)
    source, notes = file.name, file.notes
    text = "" if is_spreadsheet(file.content) else decode(file)
    if is_french(text):
        title, grid = french_block(text, block, source)
        notes.append(f"French-library file: read block {block}, {title or 'untitled'}, in percent.")
        values = values or "percent"
    elif block != 1:
        raise InputError(f"{source} is not a French-library file, so it has no block {block}")
    else:
        grid = read_grid(file, text)
    table = parse_table(grid, file, columns, date_order)
    frame, numbers = _oldest_first(table, source)
    if columns is None:
        frame = _closing_prices(frame, notes)
    if coded := int(frame.isin(_MISSING_CODES).sum().sum()):
        frame = frame.mask(frame.isin(_MISSING_CODES))
        notes.append(f"Took {coded} values of -99.99 or -999 as missing.")
    if not (filled := frame.notna().any(axis=1)).all():
        frame, numbers = frame[filled.to_numpy()], list(compress(numbers, filled))
        notes.append(f"Left out {(~filled).sum()} rows that have no values.")
    if frame.empty:
        raise InputError(f"{source} holds only missing values")

    for line in compress(numbers, (frame.abs() > _LARGEST).any(axis=1)):
        raise InputError(f"{source}, line {line} has a value beyond {_LARGEST:g}")

    unmarked = [name for name in frame if name not in table.percent]
    if values is None and unmarked:
        values = _guess(frame[unmarked])
        notes.append(
            f"Took the values as {_MEANING[values]}; values={'|'.join(_MEANING)} overrides."
        )
    returns, gaps = {}, frame.apply(_short_gaps)
    for name, column in frame.items():
        kind = values if values and name in unmarked else "percent"
        returns[name] = _as_returns(column, kind, gaps[name])
        if (problem := _implausible(column, kind, returns[name])) is not None:
            row, reason = problem
            cell = f"{column.iloc[row]:g} in column '{name}' {reason} for {_MEANING[kind]}"
            raise InputError(f"{source}, line {numbers[row]}: {cell}; see values= and columns=")
    if bridged := int(gaps.sum().sum()):
        notes.append(f"Took the price as unchanged in {bridged} blank cells within short gaps.")
    first = int(values == "prices")
    return Loaded(pd.DataFrame(returns).iloc[first:], numbers[first:], notes)


def _as_returns(column: pd.Series, kind: Values, gaps: pd.Series) -> pd.Series:
    if kind == "prices":
        prices = column.mask(gaps, column.ffill())
        return prices / prices.shift() - 1
    return {"percent": column / 100, "gross": column - 1}.get(kind, column).mask(gaps, 0.0)


def _short_gaps(column: pd.Series) -> pd.Series:
    """Blanks between two values, a few in a row: holidays, and not a time off the market."""
    blank = column.isna()
    length = blank.groupby((~blank).cumsum().to_numpy()).transform("sum")
    return blank & (length <= _LONGEST_BRIDGED) & column.ffill(limit_area="inside").notna()


def _implausible(column: pd.Series, kind: Values, returns: pd.Series) -> tuple[int, str] | None:
    """The row of a value that rules out this reading of the column, and why."""
    lowest = {"prices": np.finfo(float).tiny, "gross": 0, "fractions": -1, "percent": -100}[kind]
    for row in np.flatnonzero(column < lowest):
        return int(row), "is impossible"
    if kind != "prices" and column.notna().any() and returns.median() > 1:
        return column.argmax(), "is not credible"  # a year or a price among the returns
    return None


def _closing_prices(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Of quotes with Open, High, Low, Close and Volume, keep one column an asset."""

    def named(field: str) -> list[str]:
        return [name for name in frame if re.search(rf"(^|[ ._]){field}($|[ ._])", name, re.I)]

    if not (named("close") and named("(open|high|low|volume)")):
        return frame
    kept = named(r"adj(usted)?\.?[ _]?close") or named("close")
    notes.append(f"Of the quotes, kept {', '.join(kept)}; columns= overrides.")
    return frame[kept]


def _oldest_first(table: Loaded, source: str) -> tuple[pd.DataFrame, list[int]]:
    frame, lines = table.frame, list(table.lines)
    if not isinstance(frame.index, pd.DatetimeIndex):
        table.notes.append("Found no dates: took the rows as oldest first.")
        return frame, lines
    for row in np.flatnonzero(frame.index.duplicated()):
        problem = f"{frame.index[row]:%Y-%m-%d} stands twice; give one row a period"
        raise InputError(f"{source}, line {lines[row]}: {problem}")
    if not frame.index.is_monotonic_increasing:
        table.notes.append("Sorted the rows by date.")
    order = frame.index.argsort()
    return frame.iloc[order], [lines[row] for row in order]


def _guess(frame: pd.DataFrame) -> Values:
    observed = frame.stack().dropna()
    # Returns are negative about half the time; a few bad cells must not hide a price table.
    if (observed > 0).mean() > 0.95:
        wanders = frame.diff().std().median() < frame.std().median()
        if not wanders and abs(observed.median() - 1) < 0.1:
            return "gross"
        if wanders or observed.median() > 1:
            return "prices"
    dated = isinstance(frame.index, pd.DatetimeIndex) and len(frame) > 1
    daily = dated and frame.index.diff().median() < pd.Timedelta(days=4)
    # No market's typical asset moves by 12% per day, or by 35% per month.
    if (observed < -1).mean() > 0.01 or frame.std().median() > (0.12 if daily else 0.35):
        return "percent"
    return "fractions"

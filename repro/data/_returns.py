"""Asset returns from a table of returns or prices."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from repro._errors import InputError
from repro.data._french import french_block, is_french
from repro.data._table import Loaded, parse_table
from repro.data._text import read_text, split_cells

Values = Literal["prices", "fractions", "percent", "gross"]

_MISSING_CODES = [-99.99, -999]
_LARGEST_FRACTION_DEVIATION = 0.35  # a typical asset's, per period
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
    decimal: str | None = None,
) -> Loaded:
    """Simple returns as fractions: one row a period, oldest first, and one column an asset.

    ``values`` says what the file holds; if None it is guessed, with a note. ``block`` picks one
    table of a French-library file.
    """
    source = str(path)
    text, notes = read_text(Path(path))
    if is_french(text):
        title, lines = french_block(text, block, source)
        notes.append(f"French-library file: read block {block}, '{title}', in percent.")
        lines[0].cells[:] = ["date", *filter(None, lines[0].cells)]
        values = values or "percent"
    elif block != 1:
        raise InputError(f"{source} is not a French-library file, so it has no block {block}")
    else:
        lines = split_cells(text, notes, decimal_comma=decimal == ",")
    table = parse_table(lines, source, notes, columns, decimal)
    frame, numbers = _oldest_first(table, source)

    if coded := int(frame.isin(_MISSING_CODES).sum().sum()):
        frame = frame.mask(frame.isin(_MISSING_CODES))
        notes.append(f"Took {coded} values of -99.99 or -999 as missing.")
    if table.percent:
        frame[list(table.percent)] /= 100
        values = "fractions" if len(table.percent) == frame.shape[1] else values
    if values is None:
        values = _guess(frame)
        options = "|".join(_MEANING)
        notes.append(f"Took the values as {_MEANING[values]}; values={options} overrides.")

    lowest = {"prices": np.finfo(float).tiny, "gross": 0, "fractions": -1, "percent": -100}[values]
    for row, column in np.argwhere(frame.to_numpy() < lowest):
        cell = f"{frame.iat[row, column]:g} in column '{frame.columns[column]}'"
        problem = f"{cell} is impossible for {_MEANING[values]}"
        raise InputError(f"{source}, line {numbers[row]}: {problem}; see values= and columns=")
    if values == "prices":
        return Loaded((frame / frame.shift() - 1).iloc[1:], numbers[1:], notes)
    returns = {"percent": frame / 100, "gross": frame - 1}.get(values, frame)
    return Loaded(returns, numbers, notes)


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
    if (observed < -1).mean() > 0.01 or frame.std().median() > _LARGEST_FRACTION_DEVIATION:
        return "percent"
    return "fractions"

"""Asset returns from a table of returns or prices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Unpack, get_args

import numpy as np
import pandas as pd

from repro import _checks as check
from repro._errors import InputError
from repro.data._cells import read_grid
from repro.data._dates import DateOrder
from repro.data._files import TableOptions, UserFile, is_stored_table
from repro.data._french import french_block, is_french
from repro.data._market_layouts import read_panel, read_wide
from repro.data._panel import AssetPanel, listed, middle
from repro.data._periods import Period, days, line_up, oldest_first, one_row_a_stamp
from repro.data._quote_fields import choose_assets
from repro.data._return_faults import Repair, mend
from repro.data._return_units import Values, in_plain_units, kinds_of, refuse_huge
from repro.data._table import Loaded, _as_names, find_column
from repro.data._text import decode

_NO_RETURNS = [-99.99, -999]  # missing in any table of returns, however near its losses come
_LONGEST_BRIDGED = 5  # periods


@dataclass(frozen=True, eq=False)
class LoadedReturns(Loaded):
    doubts: Sequence[str] = ()


def read_returns(
    path: str | Path,
    *,
    values: Values | None = None,
    block: int = 1,
    columns: Sequence[str] | None = None,
    date_order: DateOrder | None = None,
    asset_column: str | None = None,
    period: Period | None = None,
    repair: Repair = None,
    **options: Unpack[TableOptions],
) -> LoadedReturns:
    """Read asset returns from a table of prices or returns, or from a French-library file.

    The table has one row per period and one column per asset, or is long, with one row per period
    and asset. Rows are sorted by their dates, or taken as oldest first if there are none. Up to
    five blanks in a row between two values count as an unchanged price.

    Parameters
    ----------
    values : {"prices", "fractions", "percent", "gross", "log"} or None, optional
        What the table holds: prices, or a return of 5% written as 0.05, as 5, as 1.05 or as
        log 1.05. None guesses from the values, and takes percent for a French-library file. A
        column with percent signs is always in percent.
    block : int, optional
        The table to take from a file of Kenneth R. French's data library, counted from 1. Any other
        file needs 1.
    columns : sequence of str or None, optional
        The assets to read, by name or by number as for ``read_table``. For a long table, it may
        name the column of values too. None takes one column for each asset, preferably its adjusted
        closing price, and leaves out volumes, dividends, ids and the like.
    asset_column : str or None, optional
        The column that names the asset in each row of a long table. None looks for one.
    period : {"row", "minute", "hour", "day", "week", "month", "quarter", "year"} or None, optional
        The period of the result. Each takes an asset's last price in it, or compounds its returns,
        and "row" keeps the file's stamps. None merges rows that stamp one period differently for
        different assets, and refuses mixed frequencies and repeated dates.
    repair : bool, sequence of str or None, optional
        Whether to undo what look like splits, changes of unit and mistyped prices, and to take
        impossible and stale values as missing; or the assets for which to do so. None repairs only
        a price that is off by a power of ten and comes back. It refuses a lasting hundredfold
        change and mixed units, and reports the rest. False takes all possible values as true.

    Returns
    -------
    Loaded
        ``frame`` holds simple returns as fractions, oldest first, with NaN where one is missing.
        Prices give one row fewer than the file has. Its further attribute ``doubts`` lists the
        suspect values that were neither repaired nor accepted, as the ``notes`` do.
    """
    for name, word, words in (("values", values, Values), ("period", period, Period)):
        if word is not None:
            check.choice(name, word, get_args(words))
    check.count("block", block)
    columns = None if columns is None else _as_names(columns)
    file = UserFile.read(path, **options)
    text = "" if is_stored_table(file.content) else decode(file)
    if from_library := is_french(text):
        panel = read_wide(french_block(text, block, file), file, columns, date_order)
        # Other programs begin their files with the same words, and may list prices.
        if from_library := len(panel.frame) < 10 or not (panel.frame > 5).all(axis=None):
            values = values or "percent"
            file.notes.append(f"Took the library's values as {values}.")
    elif block != 1:
        raise InputError(f"{file} is not a French-library file, so it has no block {block}")
    else:
        panel = read_panel(
            read_grid(file, text),
            file,
            columns=columns,
            asset_column=asset_column,
            values=values,
            date_order=date_order,
        )

    panel = oldest_first(_without_codes(panel))
    refuse_huge(panel)
    if columns is None and not panel.field:
        panel = panel.assets(choose_assets(panel.frame, values, file.notes))
    panel = one_row_a_stamp(_without_empty_rows(panel), period)
    repair = _checked(repair, list(panel.frame))
    kinds = kinds_of(panel, values, repair)
    prices = [name for name, kind in kinds.items() if kind == "prices"]
    panel = line_up(in_plain_units(panel, kinds, repair), period, prices)
    # The library's returns are adjusted already, and its wildest months are real.
    panel, doubts = mend(*_as_returns(panel, prices), False if from_library else repair)
    lines = panel.lines.max(axis=1).tolist()
    return LoadedReturns(panel.frame, lines, panel.file.notes, doubts=doubts)


def _checked(repair: Repair, assets: list[str]) -> Repair:
    if repair is None or isinstance(repair, bool | np.bool_):
        return None if repair is None else bool(repair)
    return [find_column(name, assets) for name in _as_names(repair)] if repair != [] else []


def _without_codes(panel: AssetPanel) -> AssetPanel:
    if panel.file.missing is not None or not (coded := panel.frame.isin(_NO_RETURNS)).any(
        axis=None
    ):
        return panel
    panel.file.notes.append(
        f"Took {coded.sum().sum()} values of -99.99 or -999 as missing; missing=[] keeps them."
    )
    return replace(panel, frame=panel.frame.mask(coded))


def _without_empty_rows(panel: AssetPanel) -> AssetPanel:
    if not (filled := panel.frame.notna().any(axis=1)).any():
        raise InputError(f"{panel.file} holds only missing values")
    if not filled.all():
        panel.file.notes.append(f"Left out {(~filled).sum()} rows that have no values.")
    return panel.rows(np.flatnonzero(filled))


def _as_returns(panel: AssetPanel, prices: list[str]) -> tuple[AssetPanel, check.Mask]:
    """Also which of the returns are zeros that stand for blanks."""
    gaps = panel.frame.apply(_short_gaps)
    returns = panel.frame.mask(gaps, 0.0)
    if bridged := int(gaps.sum().sum()):
        often = list(gaps.columns[gaps.sum() > panel.frame.count() / 4])
        warning = f" That is so often for {listed(often)} that period= should be longer."
        panel.file.notes.append(
            f"Took the price as unchanged in {bridged} blank cells within short gaps."
            + (warning if often else "")
        )
    if not prices:
        return replace(panel, frame=returns), gaps.to_numpy()
    _note_hole(panel)
    levels = panel.frame[prices].mask(gaps, panel.frame[prices].ffill())
    parts = [levels / levels.shift() - 1, returns.drop(columns=prices)]
    returns = pd.concat(parts, axis=1)[panel.frame.columns]
    return replace(panel, frame=returns).rows(slice(1, None)), gaps.to_numpy()[1:]


def _short_gaps(column: pd.Series) -> pd.Series:
    """Blanks between two values, a few in a row: holidays, and not a time off the market."""
    blank = column.isna()
    if not blank.any():
        return blank
    length = blank.groupby((~blank).cumsum().to_numpy()).transform("sum")
    return blank & (length <= _LONGEST_BRIDGED) & column.ffill(limit_area="inside").notna()


def _note_hole(panel: AssetPanel) -> None:
    """Where the file lacks many rows, the prices on either side give one return for them all."""
    steps = np.diff(days(panel.frame.index)) if panel.is_dated else np.zeros(0)
    if steps.max(initial=0) > max(20, _LONGEST_BRIDGED * middle(steps)):
        row = int(steps.argmax())
        span = f"from {panel.when(row)} to {panel.when(row + 1)}"
        panel.file.notes.append(f"There is no row {span}: one return spans that time.")

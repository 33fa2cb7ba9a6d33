"""Market data with one row for each asset and period, as CRSP and most databases give it."""

import re
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._dates import DateOrder, is_clock, is_date
from repro.data._files import UserFile
from repro.data._missing import blank_codes
from repro.data._numbers import is_numeric, parse_numbers
from repro.data._panel import AssetPanel, listed, written
from repro.data._quote_fields import best_field, fields, note_left_out
from repro.data._roles import data_columns, take_dates
from repro.data._table import find_column

Cells = dict[str, Array]  # of text, by the column's name

_KEYS = [  # a lasting id comes before a ticker, which may change
    re.compile(rf"<?({names})>?", re.IGNORECASE)
    for names in (
        "l?permno",
        r"isin|sedol|figi|n?cusip|gvkey|secid|(\w+[ _.]?)?id",
        r"(\w+[ _.])?(tickers?|symbols?|code)|tic|ric|sym",
        r"(asset|security|instrument|stock|fund|company|firm|series|portfolio|coin)([ _.]?name)?",
    )
]
_COUNTER = re.compile(r"(?i)period|t|time|step|day|week|month|quarter|year")
_CRSP_PRICE = re.compile(r"(?i)(alt|mth|dly)?prc")
_CRSP_RETURN = re.compile(r"(?i)(mth|dly)?retx?")
_CRSP_CODE = re.compile(r"\.?[A-Z]|-(44|55|66|77|88|99)([.,]0*)?")
_SPLIT_FACTOR = re.compile(r"(?i)cfacpr|ajexdi|ajexm")


def read_long(
    cells: Cells,
    lines: Indices,
    file: UserFile,
    *,
    columns: Sequence[str] | None,
    asset_column: str | None,
    values: str | None,
    date_order: DateOrder | None,
) -> AssetPanel | None:
    """None if the table is not long. ``columns`` may name the column of values, and assets."""
    named = [name for key in _KEYS for name in cells if key.fullmatch(name)]
    if asset_column is not None:
        named = [find_column(asset_column, list(cells))]
    else:
        named = [name for name in named if _is_key(cells[name])]
    if not (named or any(map(_holds_words, cells.values()))):
        return None
    _blank_crsp_codes(cells, file)
    dates = take_dates(cells, lines, file, named, date_order)
    texts = [name for name, column in cells.items() if name not in named and _holds_words(column)]
    splitting = [name for name in texts if _holds_fields(cells[name])]
    keys = named or [name for name in texts if name not in splitting and dates is not None]
    if not keys:
        return None
    periods = _counted_periods(cells, file) if dates is None else dates
    key = min(keys, key=lambda key: _repeats(periods, cells[key]))
    assets = np.array([re.sub(r"^(\d+)[.,]0+$", r"\1", cell) for cell in cells[key]], object)
    is_certain = asset_column is not None or bool(_KEYS[0].fullmatch(key))
    shares_periods = periods is not None and periods.has_duplicates
    if not is_certain and (len(set(assets)) == 1 or not (named or shares_periods)):
        return None

    by_lower_case = {name.lower(): name for name in cells}
    asked = [by_lower_case[name.lower()] for name in columns or () if name.lower() in by_lower_case]
    rest = {name: column for name, column in cells.items() if name not in keys}
    roles = {name: field.role for name, field in fields(data_columns(rest, file)).items()}
    if (field := _value_column(roles, asked, values)) is None:
        if not (is_certain or shares_periods):
            return None
        raise InputError(
            f"{file} has a row for each '{key}', and its prices or returns may be in any of"
            f" {', '.join(roles)}; columns= names one"
        )
    assets = _completed(assets, periods, lines, key, file)
    file.notes.append(
        f"Long table: took '{key}' as the assets and '{field}' as their values;"
        " asset_column= and columns= override."
    )
    note_left_out({name: role for name, role in roles.items() if name != field}, file.notes)
    if periods is None:
        periods = _by_position(assets, file)
    if is_split := bool(splitting and _repeats(periods, assets)):
        assets = assets + " " + cells[splitting[0]]
    numbers = _numbers(field, cells, lines, file)
    frame, places = _pivoted(periods, assets, numbers, lines, file)
    names = list(frame)
    if len(frame) > 2 and (single := list(frame.columns[frame.count() == 1])):
        file.notes.append(f"There is only one value for {listed(single)}, which may be mistyped.")
    frame[:] = blank_codes(
        frame.to_numpy(), file.notes, file.missing, declared=file.declared, names=names
    )
    percent = names if re.search("[%％]", "".join(cells[field])) else []
    panel = AssetPanel(frame, places, file, percent, "" if is_split else field)
    chosen = [find_column(n, names) for n in columns or () if n.lower() not in by_lower_case]
    return panel.assets(list(dict.fromkeys(chosen))) if chosen else panel


def _is_key(column: Array) -> bool:
    """Whether its values repeat, and are not those of a ticker such as COIN or BID."""
    distinct = pd.unique(column)
    is_label = not any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell) for cell in distinct[:200])
    return is_label and 2 * len(distinct) <= len(column) and any(distinct)


def _holds_words(column: Array) -> bool:
    if is_numeric(column[:20]) or is_date(column[0]) or is_clock(column[0]):
        return False
    return not is_numeric(column) and _is_key(column)


def _holds_fields(column: Array) -> bool:
    """Whether its values are such as open, close and volume."""
    return all(role and not asset for role, asset in fields(list(pd.unique(column))).values())


def _repeats(periods: pd.Index | None, assets: Array) -> int:
    if periods is None:
        return 0
    return int(pd.MultiIndex.from_arrays([periods, assets]).duplicated().sum())


def _completed(
    assets: Array, periods: pd.Index | None, lines: Indices, key: str, file: UserFile
) -> Array:
    """With a name in each row, where merged cells give it once, and in one spelling."""
    names, blank = pd.Series(assets, dtype=object), assets == ""
    if blank.any():
        if blank[0] or not names[~blank].is_unique:
            line = lines[blank.argmax()]
            raise InputError(f"{file}, line {line}: the asset in column '{key}' is blank")
        file.notes.append(f"Took each blank in '{key}' as the asset above it.")
        names = names.mask(blank).ffill()
    plain = {name: normalize("NFKC", name).lower().rstrip(".") for name in names.unique()}
    alike = names.groupby(names.map(plain)).transform("first").to_numpy()
    if (alike == names).all() or _repeats(periods, alike) > _repeats(periods, names.to_numpy()):
        return names.to_numpy()
    file.notes.append(f"Took names in '{key}' that differ only in how they are typed as one.")
    return alike


def _counted_periods(cells: Cells, file: UserFile) -> pd.Index | None:
    for name in filter(_COUNTER.fullmatch, cells):
        if not (counts := pd.Index(pd.to_numeric(cells[name], errors="coerce"))).hasnans:
            file.notes.append(f"Took '{name}' as the periods.")
            del cells[name]
            return counts
    return None


def _by_position(assets: Array, file: UserFile) -> pd.Index:
    groups = pd.Series(assets).groupby(assets)
    if groups.size().nunique() > 1:
        raise InputError(f"{file} has no dates, and its assets have different numbers of rows")
    return pd.Index(groups.cumcount())


def _value_column(roles: dict[str, str], asked: list[str], values: str | None) -> str | None:
    if asked := [name for name in asked if name in roles]:
        return asked[0] if len(asked) == 1 else None
    if best := best_field({name: role for name, role in roles.items() if role}, values):
        return best
    unnamed = [name for name, role in roles.items() if not role]
    return unnamed[0] if len(unnamed) == 1 else None


def _blank_crsp_codes(cells: Cells, file: UserFile) -> None:
    for name in filter(_CRSP_RETURN.fullmatch, cells):
        if codes := {*filter(_CRSP_CODE.fullmatch, cells[name])}:
            file.notes.append(f"Took CRSP's codes {listed(sorted(codes))} in '{name}' as missing.")
            cells[name] = np.array(["" if cell in codes else cell for cell in cells[name]], object)


def _numbers(field: str, cells: Cells, lines: Indices, file: UserFile) -> Array:
    """With the conventions of CRSP and Compustat, under their columns' names."""

    def parsed(name: str) -> Array:
        return parse_numbers(cells[name][:, None], lines, [name], file)[:, 0]

    numbers = parsed(field)
    if _CRSP_PRICE.fullmatch(field) and (numbers <= 0).any():
        file.notes.append("Took negative prices as CRSP's means of bid and ask, and 0 as missing.")
        numbers = np.where(numbers == 0, np.nan, np.abs(numbers))
    if fields([field])[field].role == "unadjusted price":
        for name in list(filter(_SPLIT_FACTOR.fullmatch, cells))[:1]:
            file.notes.append(f"Divided '{field}' by the split factor '{name}'.")
            factors = parsed(name)
            numbers = numbers / np.where(factors > 0, factors, np.nan)
    return numbers


def _pivoted(
    periods: pd.Index, assets: Array, numbers: Array, lines: Indices, file: UserFile
) -> tuple[pd.DataFrame, Array]:
    """The values by period and asset, and their lines."""
    (rows, index), (columns, names) = pd.factorize(periods, sort=True), pd.factorize(assets)
    limits.enforce(limits.MOST_CELLS, len(index) * len(names), "periods × assets", file)
    filled = np.flatnonzero(~np.isnan(numbers))
    places = rows[filled] * len(names) + columns[filled]
    _, first, same = np.unique(places, return_index=True, return_inverse=True)
    earlier = filled[first[same]]
    for i in np.flatnonzero(numbers[filled] != numbers[earlier])[:1]:
        now, before = filled[i], earlier[i]
        raise InputError(
            f"{file}, line {lines[now]}: '{assets[now]}' has {numbers[now]:g} for"
            f" {written(periods[now])}, but {numbers[before]:g} in line {lines[before]}; remove"
            " one, or name another column of assets with asset_column="
        )
    if repeated := len(filled) - len(first):
        file.notes.append(f"Left out {repeated} rows that repeat an asset's period and value.")
    table, origins = (
        np.full((len(index), len(names)), np.nan),
        np.zeros((len(index), len(names)), int),
    )
    table.flat[places[first]] = numbers[filled[first]]
    origins.flat[places[first]] = lines[filled[first]]
    return pd.DataFrame(table, index, list(names)), origins

"""A file of present holdings, by asset name: weights, percent or amounts of money."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data._cells import read_grid
from repro.data._dates import is_date_name
from repro.data._files import TableOptions, UserFile
from repro.data._grid import Grid
from repro.data._ids import is_id_name, words
from repro.data._numbers import is_missing, is_number, is_numeric, parse_numbers
from repro.data._panel import listed
from repro.data._table import find_column

CASH = "cash"

_VALUE = re.compile(r"((current|market|mkt|position|total) )*value( [a-z]{3})?")
_WEIGHT = re.compile(
    r"((current|portfolio) )*(weights?|allocation|percent(age)?|pct)( pct| of .+)?"
)
_NO_VALUE = re.compile(
    r"(.+ )?(shares|quantity|qty|units|contracts|lots|count|number|price|close|cost|stück|anzahl"
    r"|menge|kurs)( .+)?|position"
)
_CURRENCY = re.compile(r"currency|ccy|währung")
_TOTAL = re.compile(r"(.+ )?(totals?|summe|sum|gesamt)( .+)?|")
_UNIT = re.compile("[%％$€£¥₹]")
_ROUNDED = 0.011  # how far rounded weights may be from the whole
_MOST_LEVERAGE = 10


class Holdings(NamedTuple):
    """``weights`` has every asset's share of the ``total``, which includes the cash."""

    weights: pd.Series
    total: float
    notes: list[str]


def read_holdings(
    path: str | Path,
    assets: Sequence[str],
    column: str | None = None,
    cap: float = 1,
    **options: Unpack[TableOptions],
) -> Holdings:
    """The file has a line for each asset, or else a line of names above one of numbers."""
    file = UserFile.read(path, **options)
    grid, names = read_grid(file), _AssetNames(assets)
    is_name = np.vectorize(lambda cell: names.find(cell) is not None)(grid.cells)
    if not is_name.any():
        raise InputError(f"{file} names none of the assets, which are {listed(assets)}")
    across, down = is_name.sum(axis=1), is_name.sum(axis=0)
    has_number = any(map(is_number, grid.cells[across.argmax()][~is_name[across.argmax()]]))
    if across.max() > down.max() or (down.max() == 1 and not has_number):
        entries, title = _across(grid, int(across.argmax()), names, file), ""
    else:
        entries, title = _down(grid, is_name[:, down.argmax()], int(down.argmax()), column, file)

    amounts = _amounts(entries, names, file)
    total = float(amounts.sum())
    if not total * _MOST_LEVERAGE > amounts.abs().sum():
        raise InputError(f"{file}: the holdings sum to {total:g}, which leaves nothing to invest")
    shares, has_signs = amounts / total, "%" in "".join(entries.text)
    are_weights = has_signs or "%" in title or _WEIGHT.fullmatch(words(title)) or total < 1.5
    if are_weights:
        whole = 1 if total < 1.5 and not has_signs else 100
        if abs(total / whole - 1) > _ROUNDED:
            raise InputError(
                f"{file}: the weights sum to {total:g} and not to {whole}; give the rest in a line "
                f"named {CASH}, or give amounts of money"
            )
        shares = _within_cap(shares, amounts / whole, cap)
    count = np.count_nonzero(weights := shares.reindex(assets, fill_value=0.0))
    kind = "weights" if are_weights else "amounts of money"
    file.notes.append(
        f"Took the values of {count} assets as {kind}, with a total of {total:,.10g}."
    )
    return Holdings(weights, total, [f"Holdings: {note}" for note in file.notes])


def _within_cap(shares: pd.Series, written: pd.Series, cap: float) -> pd.Series:
    """Scaling rounded weights to the whole must not lift any over the cap, which costs a trade."""
    lifted = (written <= cap) & (shares > cap) & (shares.index != CASH)
    if not lifted.any() or not (rest := shares[~lifted].sum()) > 0:
        return shares
    return (shares * (1 - cap * lifted.sum()) / rest).mask(lifted, cap)


class _AssetNames:
    """A name may differ in letter case and blanks, unless two assets differ only so."""

    def __init__(self, assets: Sequence[str]) -> None:
        self.assets = set(assets)
        loose = pd.Series(list(assets), [self._loose(name) for name in assets])
        self._by_loose = {CASH: CASH, **loose[~loose.index.duplicated(keep=False)]}

    @staticmethod
    def _loose(name: str) -> str:
        return "".join(name.removeprefix("'").split()).casefold()  # our CSV files may add the '

    def find(self, cell: str) -> str | None:
        return cell if cell in self.assets else self._by_loose.get(self._loose(cell))


def _across(grid: Grid, row: int, names: _AssetNames, file: UserFile) -> pd.DataFrame:
    """The ``name``, ``text`` and ``line`` of each entry, where the names are in this row."""
    lines = [line for line in grid[row + 1 :] if any(map(is_number, line.cells))]
    if len(lines) != 1:
        raise InputError(
            f"{file} has {len(lines)} lines of numbers below the assets' names, but holdings have "
            "one, or else a line for each asset with its name and its value"
        )
    header, (line,) = grid.line(row), lines
    if len(line.cells) > len(header.cells):
        raise InputError(f"{file}, line {line.number} has more cells than there are names")
    texts = grid.cells[grid.numbers == line.number][0]
    entries = pd.DataFrame({"name": grid.cells[row], "text": texts, "line": line.number})
    is_label = [is_id_name(name) or is_date_name(name) for name in entries.name]
    return entries[entries.name.map(names.find).notna() | ~np.array(is_label)]


def _down(
    grid: Grid, is_asset: Array, named: int, column: str | None, file: UserFile
) -> tuple[pd.DataFrame, str]:
    """Likewise where the names are in one column. Also the title of the column of values."""
    first, width = int(is_asset.argmax()), grid.cells.shape[1]
    numeric = [j for j in range(width) if j != named and is_numeric(grid.cells[is_asset, j])]
    if not numeric:
        raise InputError(f"{file} has no column of numbers beside the assets' names")
    above = [i for i in range(first) if _is_header(grid.cells[i], named, numeric)]
    titled = {i for i in above if not any(map(_is_entry, grid.cells[i, numeric]))}
    top = max(reversed(above), key=lambda i: (grid.line(i).filled, i in titled), default=-1)
    header = grid.line(top).cells if above else []
    for number, cells in grid[: max(top, 0)]:
        file.notes.append(f"Not data, line {number}: {' '.join(cells).strip()[:60]}")
    for line in grid[top + 1 :]:
        if len(numeric) > 1 and header and any(line.cells[len(header) :]):
            raise InputError(f"{file}, line {line.number} has more cells than there are titles")
        if any(map(is_number, line.cells[max(numeric) + 1 :])):
            raise InputError(f"{file}, line {line.number} has more numbers than the other lines")
    if len(header) == grid.usual_width - 1 and named == 0 and len(numeric) == 1:
        header = ["", *header]  # as R writes row names
    titles = [header[j] if j < len(header) else "" for j in range(width)]
    titles = [title or f"column {j + 1}" for j, title in enumerate(titles)]

    if column is None:
        counts = ([*map(str, range(start, start + len(grid) - top - 1))] for start in (0, 1))
        numbering = [0] if named and [*grid.cells[top + 1 :, 0]] in counts else []
        column = _title_of_values([titles[j] for j in numeric if [j] != numbering], titles, file)
        for j in (j for j, title in enumerate(titles) if _CURRENCY.fullmatch(words(title))):
            currencies = sorted(set(grid.cells[is_asset, j]) - {""})
            if len(currencies) > 1 and not _WEIGHT.fullmatch(words(column)):
                raise InputError(
                    f"{file} has the currencies {listed(currencies)}: if '{column}' is in one of "
                    "them throughout, say so with holdings_column=NAME"
                )
    chosen, body = titles.index(find_column(column, titles)), grid[top + 1 :]
    entries = {"name": body.cells[:, named], "text": body.cells[:, chosen], "line": body.numbers}
    return pd.DataFrame(entries), titles[chosen]


def _is_entry(cell: str) -> bool:
    """Whether a cell that is no number stands for one all the same, as in "5000 USD" or "n/a"."""
    return bool(cell) and (is_missing(cell) or cell[0] in "-–0123456789")


def _is_header(cells: Array, named: int, numeric: list[int]) -> bool:
    is_untitled = not cells[named] and [*cells[numeric]] == ["0"]  # as pandas writes a Series
    return is_untitled or not any(map(is_number, cells[numeric]))


def _title_of_values(numeric: list[str], titles: list[str], file: UserFile) -> str:
    if len(numeric) == 1 and not _NO_VALUE.fullmatch(words(numeric[0])):
        return numeric[0]
    for pattern in (_VALUE, _WEIGHT):
        if len(named := [title for title in numeric if pattern.fullmatch(words(title))]) == 1:
            file.notes.append(f"Read the column '{named[0]}'; holdings_column=NAME overrides.")
            return named[0]
    raise InputError(
        f"{file} has numbers in {listed(numeric or titles)}: choose with holdings_column=NAME the "
        "column of weights or amounts of money, which are not prices or counts of shares"
    )


def _amounts(entries: pd.DataFrame, names: _AssetNames, file: UserFile) -> pd.Series:
    """By asset, and the cash. Nothing that has a value is left out, except a total."""
    entries = entries.assign(asset=entries.name.map(names.find))
    entries = _without(entries.asset.isna() & ~entries.text.map(is_number), entries, file)
    texts, lines = entries.text.to_numpy(object), entries.line.to_numpy()
    entries = entries.assign(value=parse_numbers(texts[:, None], lines, [], file)[:, 0])
    is_named_so = entries.name.map(lambda name: bool(_TOTAL.fullmatch(words(name))))
    is_sum = np.isclose(entries.value, entries.value.sum() - entries.value, rtol=_ROUNDED, atol=0)
    entries = _without(entries.asset.isna() & is_named_so & is_sum, entries, file)
    if blank := list(entries.name[entries.text.map(is_missing)]):
        raise InputError(f"{file} has no value for {listed(blank)}: write 0 if it is not held")
    entries = entries[entries.value != 0]

    for name, line in entries[entries.asset.isna()][["name", "line"]].to_numpy()[:1]:
        problem = unknown("asset", name, [*names.assets, CASH]) if name else "the value has no name"
        raise InputError(f"{file}, line {line}: {problem}")
    for asset in entries.asset[entries.asset.duplicated()][:1]:
        raise InputError(f"{file} lists '{asset}' more than once: add its holdings up in one entry")
    units = {"".join(_UNIT.findall(text)) for text in entries.text}
    if len(units - {""}) > 1 or {"", "%"} <= units:
        raise InputError(f"{file} mixes units: give all holdings in percent, or in one currency")
    return pd.Series(entries.value.to_numpy(float), entries.asset.to_numpy())


def _without(is_prose: pd.Series, entries: pd.DataFrame, file: UserFile) -> pd.DataFrame:
    for name, text, line in entries[is_prose][["name", "text", "line"]].to_numpy():
        if name or text:
            file.notes.append(f"Not data, line {line}: {f'{name} {text}'.strip()[:60]}")
    return entries[~is_prose]

"""The ratings reader: (user, item, rating) lines, or a wide table with blanks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple, Unpack

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data._cells import read_cells
from repro.data._files import TableOptions, UserFile
from repro.data._numbers import is_missing, is_number, parse_numbers

ROLES = {
    "user": r"(user|customer|member|reviewer|person|u).?(id|name)?",
    "item": r"(item|movie|film|product|book|joke|song|i).?(id|name)?|isbn|asin|title",
    "rating": r"(\w+.)?(rating|score|stars|value)",
}
_WIDEST_LIST = 8  # columns, of a file of triples whose header does not say so
_CODES_FOR_BLANK = (99, 999, 9999, -99, -999, -9999)


class Ratings(NamedTuple):
    """``frame`` has the columns user and item, as categories of text, and rating.

    ``duplicates`` lists all lines of the pairs that were rated more than once.
    """

    frame: pd.DataFrame
    duplicates: pd.DataFrame
    notes: list[str]


def read_ratings(
    path: str | Path,
    *,
    layout: Literal["long", "wide"] | None = None,
    columns: Sequence[str] | None = None,
    missing: float | None = None,
    **options: Unpack[TableOptions],
) -> Ratings:
    """Read users' ratings of items from delimited text or a spreadsheet.

    Ids are text, so ``007`` is not ``7``. If a user rated an item more than once, the last rating
    is kept.

    Parameters
    ----------
    layout : {"long", "wide"} or None, optional
        A ``"long"`` table has one line per rating, with its user, item and value. A ``"wide"``
        table has one row per user and one column per item, with blanks. None guesses, or takes
        ``"long"`` if ``columns`` is given.
    columns : sequence of three str or None, optional
        A long table's columns of the user, the item and the rating, by name or by number from 1 as
        text, such as ``["2", "1", "4"]``. None goes by usual names such as ``userId``, ``movie``
        and ``stars``, and otherwise by that order.
    missing : float or None, optional
        A number that stands for a blank. None takes ±99, ±999 or ±9999 for one if its magnitude is
        over four times that of every other rating. Zero is a rating unless it is given here.

    Returns
    -------
    frame : DataFrame
        One row per rating, with the columns ``user`` and ``item``, which are categories of text,
        and ``rating``.
    duplicates : DataFrame
        All the ratings of the pairs that were rated more than once, each with its ``line``.
    notes : list of str
        The guesses that were made, and what was left out. The three results form a named tuple.
    """
    file = UserFile.read(path, **options)
    cells, notes = read_cells(file), file.notes
    if layout is None:
        layout = "long" if columns or _looks_long(cells) else "wide"
        other = "wide" if layout == "long" else "long"
        notes.append(f"Read it as a {layout} table; layout={other} overrides.")
    if layout == "long":
        frame = _from_long(cells, columns, file)
        frame = frame.assign(rating=_blanked(frame.rating.to_numpy(), missing, notes)).dropna()
    else:
        frame = _from_wide(cells, missing, file)
    if frame.empty:
        raise InputError(f"{path} holds no rating")
    repeated = frame.duplicated(["user", "item"], keep=False)
    duplicates = frame[repeated].rename_axis("line").reset_index()
    if len(duplicates):
        frame = frame.drop_duplicates(["user", "item"], keep="last")
        lines = ", ".join(map(str, duplicates.line[:4]))
        more = ", ..." if len(duplicates) > 4 else ""
        notes.append(
            f"{len(duplicates)} duplicate ratings share a user and an item (lines {lines}{more}): "
            "kept the last of each pair."
        )
    return Ratings(frame.reset_index(drop=True), duplicates, notes)


def read_pairs(path: str | Path, *, encoding: str | None = None) -> tuple[pd.DataFrame, list[str]]:
    """The user and item columns of a file (those named so, or the first two), and notes."""
    cells = read_cells(file := UserFile.read(path, encoding=encoding))
    if cells.shape[1] < 2:
        raise InputError(f"{path} needs a user and an item on each line")
    named = _named_roles(cells.iloc[0])
    if {"user", "item"} <= named.keys():
        cells = cells.iloc[1:, [named["user"], named["item"]]]
    return cells.iloc[:, :2].set_axis(["user", "item"], axis=1).reset_index(drop=True), file.notes


def _named_roles(header: Sequence[str]) -> dict[str, int]:
    return {
        role: position
        for position, name in reversed(list(enumerate(header)))
        for role, pattern in ROLES.items()
        if re.fullmatch(pattern, name.partition(":")[0], re.IGNORECASE)
    }


def _looks_long(cells: pd.DataFrame) -> bool:
    if len(_named_roles(cells.iloc[0])) == len(ROLES):
        return True
    if not len(ROLES) <= cells.shape[1] <= _WIDEST_LIST:
        return False
    sample = cells.iloc[1:2000]
    blanks = sample.map(is_missing)
    if not (blanks.iloc[:, 1] | sample.iloc[:, 1].map(is_number)).mean() > 0.5:
        return True  # the items have names
    one_line_per_user = cells.iloc[1:, 0].is_unique and blanks.any(axis=None)
    return not (blanks.iloc[:, :3].mean().max() > 0.1 or one_line_per_user)


def _from_long(cells: pd.DataFrame, columns: Sequence[str] | None, file: UserFile) -> pd.DataFrame:
    header, notes = list(cells.iloc[0]), file.notes
    if len(header) < len(ROLES) or (columns and len(columns) != len(ROLES)):
        raise InputError(f"{file} needs three columns: the user, the item and the rating")
    if columns:
        positions = [_position(name, header) for name in columns]
    else:
        named = _named_roles(header)
        others = (position for position in range(len(header)) if position not in named.values())
        positions = [named[role] if role in named else next(others) for role in ROLES]
        if len(header) > len(ROLES) or positions != sorted(positions):
            taken = ", ".join(f"{j + 1} ({header[j]})" for j in positions)
            notes.append(
                f"Took columns {taken} as user, item and rating; columns=[U,I,R] overrides."
            )
    first = header[positions[2]]
    has_header = not (is_number(first) or is_missing(first)) if file.header is None else file.header
    if has_header and file.header is None and any(map(is_number, header)):
        notes.append(f"Took line {cells.index[0]} as column names; header=false overrides.")
    cells = cells.iloc[int(has_header) :, positions]
    ratings = parse_numbers(cells.iloc[:, 2:].to_numpy(), cells.index, (), file)[:, 0]
    if blanks := np.count_nonzero(np.isnan(ratings)):
        line = cells.index[np.isnan(ratings).argmax()]
        notes.append(f"Left out {blanks} lines with no rating, from line {line} on.")
    cells, ratings = cells[~np.isnan(ratings)], ratings[~np.isnan(ratings)]
    for line in cells.index[(cells.iloc[:, :2] == "").any(axis=1)]:
        raise InputError(f"{file}, line {line} lacks its user or its item")
    users, items = (pd.Categorical(cells.iloc[:, j].astype(str)) for j in (0, 1))
    return pd.DataFrame({"user": users, "item": items, "rating": ratings}, cells.index)


def _position(name: str, header: list[str]) -> int:
    lower = [cell.lower() for cell in header]
    if name.isdecimal() and 1 <= int(name) <= len(header):
        return int(name) - 1
    if name.lower() not in lower:
        raise unknown("column", name, header)
    return lower.index(name.lower())


def _from_wide(cells: pd.DataFrame, missing: float | None, file: UserFile) -> pd.DataFrame:
    cells, notes = _users_first(cells), file.notes
    top, side = cells.iloc[0], cells.iloc[1:, 0]
    has_header = _are_labels(top.iloc[1:]) if file.header is None else file.header
    has_ids = _are_labels(side) or (has_header and not top.iloc[0])
    has_ids |= has_header and "user" in _named_roles(top.iloc[:1])
    if has_header and top.iloc[0] and has_ids and not top.iloc[-1]:
        top = top.shift(1, fill_value="")  # R gives the ids no header cell
    body = cells.iloc[int(has_header) :, int(has_ids) :]
    for column in [j for j in body if has_header and _holds_text(body[j])]:
        notes.append(f"Left out column '{top[column]}': it holds text.")
        del body[column]
    values = parse_numbers(body.to_numpy(), body.index, (), file)
    counts = np.isfinite(_blanked(values[:, 1:], missing, [])).sum(axis=1)
    if len(values) > 5 and values.shape[1] > 1 and (values[:, 0] == counts).all():
        notes.append("Left out the first column: it counts each row's ratings.")
        body, values = body.iloc[:, 1:], values[:, 1:]
    values = _blanked(values, missing, notes)

    users = cells.iloc[int(has_header) :, 0] if has_ids else _numbered(len(body))
    items = top[body.columns] if has_header else _numbered(body.shape[1])
    notes.append(
        f"Took each row for a user, {'named by its first cell' if has_ids else 'numbered from 1'}, "
        f"and each column for an item, {'named by its top cell' if has_header else 'numbered too'}."
    )
    rows, places = np.nonzero(np.isfinite(values))
    for line in body.index[rows[(np.asarray(users) == "")[rows]]]:
        raise InputError(f"{file}, line {line} lacks its user")
    user, item = pd.Categorical(users)[rows], pd.Categorical(items)[places]
    return pd.DataFrame(
        {"user": user, "item": item, "rating": values[rows, places]}, body.index[rows]
    )


def _users_first(cells: pd.DataFrame) -> pd.DataFrame:
    """Move the column named user to the front, unless ids stand there already."""
    named = [
        j for j, name in cells.iloc[0].items() if re.fullmatch(r"user.?(id|name)?", name, re.I)
    ]
    if not named or not cells.iat[0, 0] or _are_labels(cells.iloc[1:, 0]):
        return cells
    return cells[[named[0], *cells.columns.drop(named[0])]]


def _are_labels(cells: pd.Series[str]) -> bool:
    """Text, or whole numbers that rise all the way, as ids do and ratings do not."""
    given = [cell for cell in cells if not is_missing(cell)]
    if 2 * sum(not is_number(cell) for cell in given) > len(given):
        return True
    whole = len(cells) > 5 and all(cell.isdecimal() and len(cell) < 20 for cell in cells)
    return whole and all(int(a) < int(b) for a, b in zip(cells, cells.iloc[1:], strict=False))


def _holds_text(column: pd.Series[str]) -> bool:
    return not any(map(is_number, column)) and not all(map(is_missing, column))


def _numbered(count: int) -> Array:
    return np.arange(1, count + 1).astype(str)


def _blanked(values: Array, missing: float | None, notes: list[str]) -> Array:
    """With NaN for the code of a blank: the one given, or a usual one far from all ratings."""
    if missing is not None:
        notes.append(f"Took {missing:g} for a blank, {np.count_nonzero(values == missing)} times.")
    else:
        given = values[np.isfinite(values)]
        for code in _CODES_FOR_BLANK:
            others = given[given != code]
            if 0 < others.size < given.size and np.abs(others).max() < abs(code) / 4:
                missing = code
                notes.append(
                    f"Took {code} for a blank, as the ratings run from {others.min():g} to "
                    f"{others.max():g}; another number as missing=N keeps it."
                )
    return np.where(values == missing, np.nan, values)

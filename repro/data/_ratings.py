"""The ratings reader: (user, item, rating) lines, a wide table with blanks, or a matrix."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple, Unpack

import numpy as np
import pandas as pd
from scipy import sparse

from repro import _checks as check
from repro._errors import InputError, unknown
from repro.data._cells import read_cells
from repro.data._files import TableOptions, UserFile
from repro.data._ids import FEWEST_ROWS, as_ids, as_numbers, is_id_name, words
from repro.data._missing import Codes
from repro.data._numbers import is_missing, is_number, parse_numbers
from repro.data._rating_columns import Column, find_roles, no_ratings, split_header
from repro.data._rating_matrices import as_cells, from_matrix, holds_matrix, read_matrix
from repro.data._rating_names import ROLES, named_roles
from repro.data._rating_tables import from_wide
from repro.data._rating_values import as_scale, true_ratings

_WIDEST_LIST = 8  # columns, of a file of triples whose header does not say so
_SAMPLED_LINES = 2000
_MOST_STARS = 10
_AMOUNT = re.compile(r"\b(click|play|view|visit|count|quantity|qty|amount|price|duration|hour)s?\b")


class Ratings(NamedTuple):
    """``frame`` has the columns user and item, as categories of text, and rating.

    ``duplicates`` lists all lines of the pairs that were rated more than once.
    ``frame.attrs["columns"]`` has the three columns of a long table, by their names or else by
    their positions from 0.
    """

    frame: pd.DataFrame
    duplicates: pd.DataFrame
    notes: list[str]


def read_ratings(  # type: ignore[misc]  # missing is a table option too
    path: str | Path,
    *,
    layout: Literal["long", "wide"] | None = None,
    columns: Sequence[str | int] | None = None,
    missing: Codes | None = None,
    scale: Sequence[float] | None = None,
    array: str | None = None,
    **options: Unpack[TableOptions],
) -> Ratings:
    """Read users' ratings of items from a table, a Matrix Market file, or a file of arrays.

    Ids are text, so ``007`` is not ``7``, but ``1.0`` and ``1e+05`` are whole numbers. The rows and
    columns of a matrix are numbered from 1. If a user rated an item more than once, the last rating
    is kept. Zero is a rating, unless ``missing`` has it or it evidently fills a table of stars.

    Parameters
    ----------
    layout : {"long", "wide"} or None, optional
        A ``"long"`` table has one line per rating, with its user, item and value. A ``"wide"``
        table has one row per user and one column per item, with blanks. None guesses, or takes
        ``"long"`` if ``columns`` is given.
    columns : sequence of three str or int, or None, optional
        A long table's columns of the user, the item and the rating, by name or by number from 1.
        None goes by usual names such as ``userId``, ``movie`` and ``stars``, and otherwise by the
        columns' content and order. It refuses to choose between two that fit.
    missing : float or sequence of float or None, optional
        The numbers that stand for a blank; an empty list means none. None takes those that the
        file declares, usual codes such as 99 if they are far from all ratings, and −1 below a scale
        of stars.
    scale : sequence of two float or None, optional
        The lowest rating and the highest. Numbers outside it are left out, and all within it are
        ratings. None leaves out the few that lie far beyond the others, such as 45 among 1 to 5.

    Returns
    -------
    frame : DataFrame
        One row per rating, with the columns ``user`` and ``item``, which are categories of text,
        and ``rating``.
    duplicates : DataFrame
        All the ratings of the pairs that were rated more than once, each with its ``line``, or its
        row in a matrix.
    notes : list of str
        The guesses that were made, and what was left out. The three results form a named tuple.
    """
    if layout is not None:
        check.choice("layout", layout, ("long", "wide"))
    options["missing"] = missing
    wanted, ends, file = _three(columns), as_scale(scale), UserFile.read(path, **options)
    frame = _entries(file, layout or ("long" if wanted else None), wanted, array, bool(ends))
    if (lacking := frame.user.isna() | frame["item"].isna()).any():
        file.notes.append(
            f"Left out {lacking.sum():,} ratings whose user or item is a word for a blank, from "
            f"line {lacking.idxmax()} on."
        )
    if (frame := true_ratings(frame[~lacking], ends, file)).empty:
        raise InputError(f"{path} holds no rating")
    repeated = frame.duplicated(["user", "item"], keep=False)
    duplicates = frame[repeated].rename_axis("line").reset_index()
    if len(duplicates):
        frame = frame.drop_duplicates(["user", "item"], keep="last")
        lines = ", ".join(map(str, duplicates.line[:4]))
        more = ", ..." if len(duplicates) > 4 else ""
        file.notes.append(
            f"{len(duplicates)} duplicate ratings share a user and an item (lines {lines}{more}): "
            "kept the last of each pair."
        )
    return Ratings(frame.reset_index(drop=True), duplicates, file.notes)


def _three(columns: Sequence[str | int] | None) -> list[str]:
    if columns is None:
        return []
    names = [str(name) for name in np.atleast_1d(np.array(columns, object))]
    if len(names) not in (0, len(ROLES)):
        raise InputError(f"columns needs three: the user, the item and the rating, not {columns}")
    return names


def _entries(
    file: UserFile, layout: str | None, wanted: list[str], array: str | None, has_scale: bool
) -> pd.DataFrame:
    """The user, the item and the number of each line or cell that has one."""
    if layout == "wide" and wanted:
        file.notes.append("Passed over columns=, which serves only a long table.")
    if not holds_matrix(file.content):
        cells = read_cells(file)
        if (layout or _guessed(_looks_long(cells), file)) == "long":
            return _from_long(cells, wanted, file)
        return from_wide(cells, file, has_scale=has_scale)
    matrix = read_matrix(file, array)
    if not sparse.issparse(matrix) and (layout or len(ROLES) <= matrix.shape[1] <= _WIDEST_LIST):
        start = as_cells(matrix[:_SAMPLED_LINES, :_WIDEST_LIST])
        if (layout or _guessed(_looks_long(start), file)) == "long":
            file.header = False
            return _from_long(as_cells(matrix), wanted, file)
    return from_matrix(matrix, file)


def _guessed(is_long: bool, file: UserFile) -> str:
    layout, other = ("long", "wide") if is_long else ("wide", "long")
    file.notes.append(f"Read it as a {layout} table; layout={other} overrides.")
    return layout


def _looks_long(cells: pd.DataFrame) -> bool:
    roles, width = named_roles(list(cells.iloc[0])), cells.shape[1]
    if width < len(ROLES):  # a list that lacks its ratings, if ids repeat or are named
        has_repeats = cells.iloc[:, 0].duplicated().mean() > 0.1
        return roles == {"user", "item"} or (has_repeats and not _on_one_scale(cells[1:]))
    sample = cells.iloc[1:_SAMPLED_LINES, : 2 * _WIDEST_LIST]
    blanks, has_rows = sample.map(is_missing), len(sample) >= FEWEST_ROWS
    is_named, has_blanks = len(roles) == len(ROLES), blanks.any(axis=None)
    has_ids = cells.iloc[1:, 0].is_unique  # as a wide table's first column may
    has_gaps = blanks.iloc[:, :3].mean().max() > 0.1  # too many for a user, an item and a rating
    rest = sample.iloc[:, int(has_ids) :]
    if has_rows and _on_one_scale(rest):  # so ratings all over, or very few users and items
        is_key = not rest.duplicated(list(rest.columns[:2])).any()
        if has_ids and has_blanks and not (is_named and is_key):
            return False
        if not is_named and (width > len(ROLES) or (has_ids and roles == {"user"})):
            is_chance = has_ids and (len(sample) < 20 or "user" in roles)
            return is_key and not is_chance and not has_gaps and width <= _WIDEST_LIST
    if is_named:
        return True
    texts = ~((blanks | sample.map(is_number)).mean() > 0.5).to_numpy()
    is_start_full = not blanks.iloc[:, :3].any(axis=None)
    if width > _WIDEST_LIST:
        names_two = len(roles) == 2 and (is_start_full or not has_ids) and not has_blanks
        return has_rows and (texts.mean() > 1 / 3 or names_two or _repeat_users(cells, roles))
    if {"user", "item"} <= roles or (texts[1] and not (has_ids and "user" in roles)):
        return True  # the items have names
    if has_blanks and has_ids:  # which may number the lines of a list
        return has_rows and width > len(ROLES) and is_start_full and is_id_name(cells.iat[0, 0])
    return not has_gaps


def _repeat_users(cells: pd.DataFrame, roles: set[str]) -> bool:
    """Whether a column is named as the users', and has many of them more than once."""
    users = [j for j, name in cells.iloc[0].items() if "user" in named_roles([name])]
    return len(roles) > 1 and bool(users) and cells[users[0]].duplicated().mean() > 0.1


def _on_one_scale(sample: pd.DataFrame) -> bool:
    """Whether every cell might be a number of stars, or a code for a blank."""
    texts = [cell for cell in pd.unique(sample.to_numpy().ravel()) if not is_missing(cell)]
    return bool((~(np.abs(as_numbers(texts)) <= _MOST_STARS)).sum() <= 1)


def _from_long(cells: pd.DataFrame, wanted: list[str], file: UserFile) -> pd.DataFrame:
    if cells.shape[1] < len(ROLES):
        raise InputError(f"{file} needs three columns: the user, the item and the rating")
    first, notes = list(cells.iloc[0]), file.notes
    columns, lines = split_header(cells, file)
    if not len(lines):
        raise InputError(f"{file} holds no rating")
    user, item, rating = chosen = _chosen(columns, wanted, first, file)
    if columns[0].name is None and file.header is None and _is_name(rating.cells[0]):
        file.header = True
        return _from_long(cells, wanted, file)
    if [column.name for column in columns] != list(ROLES) or chosen != columns:
        unused = [str(column) for column in columns if column not in chosen]
        listed = ", ".join(unused[:5]) + (", ..." if len(unused) > 5 else "")
        notes.append(
            f"Took {user} as the user, {item} as the item and {rating} as the rating"
            f"{f', and left out {listed}' if unused else ''}; columns=[USER,ITEM,RATING] overrides."
        )
    if problem := no_ratings(rating):
        notes.append(f"Took them as ratings, as asked, but {problem}.")
    elif _AMOUNT.search(words(rating.name or "")) or _is_long_tailed(rating):
        notes.append(
            f"The values of {rating} look like counts or amounts, and not ratings. They are "
            "fitted as they are, and a pair without a line is unknown, not zero."
        )

    values = parse_numbers(rating.cells[:, None], lines, (), file)[:, 0]
    rated = ~np.isnan(values)
    if blanks := np.count_nonzero(~rated):
        notes.append(f"Left out {blanks} lines with no rating, from line {lines[~rated][0]} on.")
    for line in lines[rated & ((user.cells == "") | (item.cells == ""))]:
        raise InputError(f"{file}, line {line} lacks its user or its item")
    ids = {
        role: as_ids(column.cells[rated], lines[rated], role, file, notes)
        for role, column in (("user", user), ("item", item))
    }
    frame = pd.DataFrame({**ids, "rating": values[rated]}, lines[rated])
    frame.attrs["columns"] = [c.position if c.name is None else c.name for c in chosen]
    return frame


def _chosen(
    columns: list[Column], wanted: list[str], first: list[str], file: UserFile
) -> list[Column]:
    if not wanted:
        return find_roles(columns, file)
    names = [first[c.position] if c.name is None else c.name for c in columns]
    chosen = [columns[_position(name, names)] for name in wanted]
    if len(set(chosen)) < len(ROLES):
        raise InputError(f"{file}: columns=[{','.join(wanted)}] names one column twice")
    return chosen


def _position(name: str, header: list[str]) -> int:
    lower = [cell.lower() for cell in header]
    if name.isdecimal() and 1 <= int(name) <= len(header):
        return int(name) - 1
    if name.lower() not in lower:
        raise unknown("column", name, header)
    return header.index(name) if name in header else lower.index(name.lower())


def _is_name(cell: str) -> bool:
    return not (is_number(cell) or is_missing(cell))


def _is_long_tailed(column: Column) -> bool:
    numbers = column.numbers
    if len(numbers) < 20 or column.is_scale or numbers.min() < 0:
        return False
    return bool(np.quantile(numbers, 0.9) > 4 * max(np.median(numbers), 1))

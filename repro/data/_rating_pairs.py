"""The pairs of a user and an item to predict, and their places among the ids that were rated."""

from collections.abc import Sequence
from itertools import permutations
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.data._cells import read_cells
from repro.data._files import TableOptions, UserFile
from repro.data._ids import as_ids, is_id_name, loose_id, plain_id
from repro.data._numbers import is_missing, is_number, parse_numbers
from repro.data._rating_columns import Column, named_column, split_header
from repro.data._rating_names import ROLES, name_rank, named_roles

_MOST_CANDIDATES = 8  # columns
_MOST_NOTED = 3


def read_pairs(
    path: str | Path,
    users: Sequence[str],
    items: Sequence[str],
    columns: Sequence[str | int] = (),
    *,
    strict: bool = False,
    **options: Unpack[TableOptions],
) -> tuple[pd.DataFrame, list[str]]:
    """Each line's ``user`` and ``item`` as written, its ``rating`` or NaN, and notes.

    ``row`` and ``column`` are their places among ``users`` and ``items``, or −1 if they have none.
    ``columns`` are the names or positions of the three in the file that was fitted. If ``strict``,
    only a usual name such as userId can stand in for one of those names.
    """
    cells = read_cells(file := UserFile.read(path, **options))
    ids = pd.Index(users), pd.Index(items)
    if file.header is None:
        file.header = _has_header(cells, *ids, columns)
    if cells.shape[1] < 2:
        raise InputError(f"{path} needs a user and an item on each line")
    table, lines = split_header(cells, file)
    if not len(lines):
        raise InputError(f"{path} holds no pair")
    user, item, rating = _roles(table, ids, columns, file, strict=strict)
    if rating:
        file.notes.append(
            f"Took {user} as the user, {item} as the item and {rating} as the rating."
        )
    elif [user.name, item.name, len(table)] != ["user", "item", 2]:
        file.notes.append(f"Took {user} as the user and {item} as the item.")
    for role, column in (("user", user), ("item", item)):
        as_ids(column.cells, lines, role, file, file.notes)  # for its tests and its notes
    rows, places = _places(user.cells, ids[0]), _places(item.cells, ids[1])
    known = (rows >= 0) & (places >= 0)
    file.notes.append(
        f"{len(known) - known.sum():,} of {len(known):,} have an unknown user or item, and get "
        "only the mean and any known bias."
        if not known.all()
        else f"All {len(known):,} have a known user and a known item."
    )
    file.notes += _unknown("user", user.cells[rows < 0], ids[0])
    file.notes += _unknown("item", item.cells[places < 0], ids[1])
    pairs = {"user": user.cells, "item": item.cells, "row": rows, "column": places}
    values = _ratings(rating, lines, file) if rating else np.nan
    return pd.DataFrame(pairs).assign(rating=values), file.notes


def _ratings(column: Column, lines: Indices, file: UserFile) -> Array:
    """A prediction needs no rating, so a word in place of one is no error."""
    words = [t for t in pd.unique(column.cells) if not (is_number(t) or is_missing(t))]
    is_word = pd.Index(column.cells).isin(words)
    if words:
        file.notes.append(f"{is_word.sum():,} ratings are no numbers, such as '{words[0][:60]}'.")
    return parse_numbers(np.where(is_word, "", column.cells)[:, None], lines, (), file)[:, 0]


def _places(cells: Array, ids: pd.Index) -> Indices:
    """As written, or else with whole numbers in plain digits on both sides."""
    codes, texts = pd.factorize(cells)
    places = ids.get_indexer(texts)
    if (lacking := places < 0).any():
        by_plain = {plain_id(text): place for place, text in enumerate(ids)}
        places[lacking] = [by_plain.get(plain_id(text), -1) for text in texts[lacking]]
    return places[codes]


def _has_header(
    cells: pd.DataFrame, users: pd.Index, items: pd.Index, fitted: Sequence[str | int]
) -> bool:
    """The fit's names, usual ones, or words that are no ids above numbers."""
    first = cells.iloc[0].to_numpy()
    if list(first) == ["", *map(str, range(len(first) - 1))]:
        return True
    words = {cell.lower() for cell in first if cell and not is_number(cell)}
    if {"user", "item"} <= named_roles(first) or words & {str(name).lower() for name in fitted}:
        return True
    if any(map(is_number, first)) or (_places(first, users.union(items)) >= 0).any():
        return False
    return bool(named_roles(first)) or (len(cells) > 1 and any(map(is_number, cells.iloc[1])))


def _roles(
    table: list[Column],
    ids: tuple[pd.Index, pd.Index],
    fitted: Sequence[str | int],
    file: UserFile,
    *,
    strict: bool,
) -> tuple[Column, Column, Column | None]:
    """The user, the item and any rating: as in the fit, by a usual name, or else by content."""
    names = [name for name in fitted if isinstance(name, str) and file.header]
    *named, rating = [_called(name, table, file, strict) for name in names] or [None] * len(ROLES)
    rest = [column for column in table if column not in (*named, rating)]
    scores = [c for c in rest if name_rank(c.name or "", "rating") is not None]
    for j, role in enumerate(ROLES[:2]):
        if not named[j]:
            named[j] = usual = named_column(rest, role, [], file)
            if strict and names and not (usual and _places(usual.cells, ids[j]).max() >= 0):
                found = ", ".join(map(str, table[:_MOST_CANDIDATES]))
                raise InputError(f"{file} lacks the {role} column '{names[j]}': it has {found}")
    positions = [j for j in fitted if isinstance(j, int) and j < len(table) and not file.header]
    alike = [table[j] for j in positions] if len(positions) == len(ROLES) else []
    free = alike[:2] + [column for column in rest if column not in (*scores, *alike[:2])]
    user, item = _user_and_item(free[:_MOST_CANDIDATES], named, *ids, file)
    if not file.header:
        later = table[max(user.position, item.position) + 1 :]
        scores = alike[2:] if alike[:2] == [user, item] else [c for c in later if c.is_scale]
    return user, item, rating or (scores[0] if len(scores) == 1 else None)


def _called(name: str, table: list[Column], file: UserFile, strict: bool) -> Column | None:
    found = [column for column in table if column.name == name]
    found = found or [column for column in table if str(column.name).lower() == name.lower()]
    if strict and len(found) > 1:
        raise InputError(f"{file} has {len(found)} columns named '{name}': keep one")
    return found[0] if len(found) == 1 else None


def _user_and_item(
    free: list[Column], named: list[Column | None], users: pd.Index, items: pd.Index, file: UserFile
) -> tuple[Column, Column]:
    """The named ones, or else the first two, unless two others hold clearly more known ids."""
    if len({*free, *filter(None, named)}) > 2 and free and _numbers_lines(free[0], users):
        free = free[1:]
    pool = list(dict.fromkeys([*free, *filter(None, named)]))
    shares = [{c: np.mean(_places(c.cells, ids) >= 0) for c in pool} for ids in (users, items)]
    pairs = [
        (user, item)
        for user, item in permutations(pool, 2)
        if named[0] in (None, user) and named[1] in (None, item)
    ]
    if not pairs:
        raise InputError(f"{file} needs a user and an item on each line, beside any rating")
    scores = [shares[0][user] + shares[1][item] for user, item in pairs]
    return next(
        pair for pair, score in zip(pairs, scores, strict=True) if score > max(scores) - 0.5
    )


def _numbers_lines(column: Column, users: pd.Index) -> bool:
    """Row numbers may pass for known ids. Users who have one line each may count up too."""
    if column.name is not None:
        return is_id_name(column.name)
    return column.is_serial and -1 in _places(column.cells, users)


def _unknown(role: str, cells: Array, ids: pd.Index) -> list[str]:
    if not len(texts := pd.unique(cells)):
        return []
    listed = ", ".join(f"'{text}'" for text in texts[:_MOST_NOTED])
    note = f"{len(texts):,} {role} ids are not in the ratings, such as {listed}."
    by_loose = {loose_id(text): text for text in ids}
    if near := [text for text in texts if text and loose_id(text) in by_loose]:
        note += (
            f" {len(near):,} of them differ from a known id only in how they are written, as "
            f"'{near[0]}' does from '{by_loose[loose_id(near[0])]}': write them alike."
        )
    return [note]

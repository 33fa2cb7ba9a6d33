"""The pairs of a user and an item to predict, and their places among the ids that were rated."""

from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.data._cells import read_cells
from repro.data._files import UserFile
from repro.data._ids import as_ids, is_id_name, loose_id, plain_id
from repro.data._numbers import is_number
from repro.data._rating_columns import Column, named_column, split_header
from repro.data._rating_names import named_roles

_MOST_CANDIDATES = 8  # columns
_MOST_NOTED = 3


def read_pairs(
    path: str | Path, users: pd.Index, items: pd.Index, *, encoding: str | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """Each line's ``user`` and ``item`` as written, and notes.

    ``row`` and ``column`` are their places among ``users`` and ``items``, or −1 if they have none.
    """
    cells = read_cells(file := UserFile.read(path, encoding=encoding))
    if cells.shape[1] < 2:
        raise InputError(f"{path} needs a user and an item on each line")
    file.header = _has_header(cells, users, items)
    columns, lines = split_header(cells, file)
    if not len(lines):
        raise InputError(f"{path} holds no pair")
    user, item = _user_and_item(columns, users, items, file)
    if [column.name for column in columns] != ["user", "item"]:
        file.notes.append(f"Took {user} as the user and {item} as the item.")
    for role, column in (("user", user), ("item", item)):
        as_ids(column.cells, lines, role, file, file.notes)  # for its tests and its notes
    rows, places = _places(user.cells, users), _places(item.cells, items)
    known = (rows >= 0) & (places >= 0)
    file.notes.append(
        f"{len(known) - known.sum():,} of {len(known):,} have an unknown user or item, and get "
        "only the mean and any known bias."
        if not known.all()
        else f"All {len(known):,} have a known user and a known item."
    )
    file.notes += _unknown("user", user.cells[rows < 0], users)
    file.notes += _unknown("item", item.cells[places < 0], items)
    pairs = {"user": user.cells, "item": item.cells, "row": rows, "column": places}
    return pd.DataFrame(pairs), file.notes


def _places(cells: Array, ids: pd.Index) -> Indices:
    """As written, or else with whole numbers in plain digits on both sides."""
    codes, texts = pd.factorize(cells)
    places = ids.get_indexer(texts)
    if (lacking := places < 0).any():
        by_plain = {plain_id(text): place for place, text in enumerate(ids)}
        places[lacking] = [by_plain.get(plain_id(text), -1) for text in texts[lacking]]
    return places[codes]


def _has_header(cells: pd.DataFrame, users: pd.Index, items: pd.Index) -> bool:
    """Usual names, or words that are no ids above numbers."""
    first = cells.iloc[0].to_numpy()
    if list(first) == ["", *map(str, range(len(first) - 1))]:
        return True
    if {"user", "item"} <= named_roles(first):
        return True
    if any(map(is_number, first)) or (_places(first, users.union(items)) >= 0).any():
        return False
    return bool(named_roles(first)) or (len(cells) > 1 and any(map(is_number, cells.iloc[1])))


def _user_and_item(
    columns: list[Column], users: pd.Index, items: pd.Index, file: UserFile
) -> tuple[Column, Column]:
    """By name, or else the first two columns, unless two others hold clearly more known ids."""
    free = columns[:_MOST_CANDIDATES]
    named = [named_column(columns, role, [], file) for role in ("user", "item")]
    if len(free) > 2 and _numbers_lines(free[0], users):
        free = free[1:]
    pool = list(dict.fromkeys([*free, *filter(None, named)]))
    shares = [{c: np.mean(_places(c.cells, ids) >= 0) for c in pool} for ids in (users, items)]
    pairs = [
        (user, item)
        for user, item in permutations(pool, 2)
        if named[0] in (None, user) and named[1] in (None, item)
    ]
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

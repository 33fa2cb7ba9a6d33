"""The columns of a table or a matrix as features, with the schema that repeats the reading."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from copy import deepcopy
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError, abridged
from repro.data import _limits as limits
from repro.data._cells import read_cells, read_grid
from repro.data._dates import DateOrder
from repro.data._false_features import TIME_ROLES, left_out, role_of
from repro.data._files import TableOptions, UserFile, is_stored_table
from repro.data._headers import named_columns
from repro.data._layout import find_body
from repro.data._libsvm import StoredRows, is_libsvm, parse_libsvm
from repro.data._matrix_features import matrix_features
from repro.data._missing import blank_codes
from repro.data._numbers import choose_decimal, is_missing, is_number, is_numeric, parse_numbers
from repro.data._schema import (
    FeatureSchema,
    FeatureTable,
    category_key,
    found_codes,
    indicators,
    stated_codes,
)
from repro.data._table import Loaded, find_column, parse_table
from repro.data._text import decode

_FEW_CATEGORIES, _MOST_CATEGORIES = 20, 200
_TARGET_NAMES = ("target", "y", "response", "outcome", "label")
_PERCENT = re.compile("[%％]")


class HeadedCells(NamedTuple):
    cells: pd.DataFrame  # the rows of data under their columns' names, indexed by line
    has_header: bool
    has_units: bool


def read_features(
    path: str | Path,
    *,
    target: str | int | None = None,
    columns: Sequence[str | int] | None = None,
    **options: Unpack[TableOptions],
) -> FeatureTable:
    """Of a table or a LIBSVM file: the features of ``read_examples``, and a numeric target.

    By default that is the column of a usual name, or the last of a table without a header.
    """
    file, wanted = UserFile.read(path, **options), as_names(columns)
    text = "" if is_stored_table(file.content) else decode(file)
    if is_libsvm(text):
        if target is not None:
            raise InputError(f"{path} is in the LIBSVM format, which has no use for target=")
        return _with_numeric_target(parse_libsvm(text, file), wanted, file)

    table = headed(read_cells(file, text), file)
    name = _target_column(table, target, file)
    if not is_numeric(column := table.cells[name]):
        found = abridged([f"'{cell[:20]}'" for cell in column.unique() if cell], 3) or "nothing"
        advice = "; experiment=ranking takes two classes" if column.nunique() == 2 else ""
        raise InputError(
            f"{path}: the target '{name}' must hold numbers, and holds {found}{advice}"
        )

    def role(other: pd.Series) -> str:
        return "is the target under another name" if other.equals(column) else ""

    return table_features(table, name, wanted, role, file, kind="target")


def read_numbers(
    path: str | Path,
    *,
    columns: Sequence[str | int] | None = None,
    date_order: DateOrder | None = None,
    **options: Unpack[TableOptions],
) -> tuple[Loaded, FeatureSchema]:
    """What ``read_table`` returns, and its schema."""
    file = UserFile.read(path, **options)
    grid, again = read_grid(file), deepcopy(file)  # the copy takes the repeated notes
    loaded = parse_table(grid, file, columns, date_order)
    header, body = find_body(grid, again)
    cells, names = named_columns(header, body, again), list(loaded.frame)
    if "" in cells and "column 1" in names:
        cells = {name or "column 1": column for name, column in cells.items()}
    written = np.column_stack([cells[name] for name in names])
    values = loaded.frame.to_numpy()
    coded = parse_numbers(written, body.numbers, names, again)
    fields = _formats(written, names, coded, values, file)
    fields |= {"layout": list(cells), "has_header": header is not None}
    fields["has_units"] = header is not None and bool(body.numbers[0] > header.number + 1)
    roles = {name: role_of(name, cells[name], leading=True) for name in cells if name not in names}
    return loaded, FeatureSchema.of(values, names, id=_id_column(cells, roles), **fields)


def as_names(columns: Sequence[str | int] | None) -> list[str]:
    return [] if columns is None else list(map(str, np.atleast_1d(np.array(columns, object))))


def _with_numeric_target(stored: StoredRows, wanted: list[str], file: UserFile) -> FeatureTable:
    X, schema = matrix_features(stored, wanted, {}, file)
    written, lines = np.array(stored.labels, object)[:, None], np.array(stored.lines)
    coded = parse_numbers(written, lines, [], file).ravel()
    y = blank_codes(coded, file.notes, file.missing, declared=file.declared)
    codes = schema.codes | found_codes(coded[:, None], y[:, None], ["target"])
    schema = schema.model_copy(update={"target": "target", "codes": codes})
    return FeatureTable(X, y, pd.DataFrame({"line": stored.lines}), schema, file.notes, {})


def _target_column(table: HeadedCells, wanted: str | int | None, file: UserFile) -> str:
    names = list(table.cells)
    if wanted is not None:
        return find_column(wanted, names)
    usual = [name for name in names if name.lower() in _TARGET_NAMES]
    if len(found := usual if table.has_header else names[-1:]) != 1:
        listed = abridged([f"'{name}'" for name in usual or names], 20)
        raise InputError(f"{file}: say with target=NAME which column to predict, of {listed}")
    file.notes.append(f"Took '{found[0]}' as the target; target=NAME overrides.")
    return found[0]


def headed(cells: pd.DataFrame, file: UserFile) -> HeadedCells:
    first, body = cells.iloc[0], cells[1:]
    texts = [j for j, cell in first.items() if not (is_number(cell) or is_missing(cell))]
    numbers = [cell for cell in first if is_number(cell)]
    counting = len(numbers) > 2 and numbers == [str(j) for j in range(len(numbers))]  # as pandas
    named = not numbers or counting or any(is_numeric(body[j]) for j in texts)
    named = named if file.header is None else file.header
    names = pd.Index(
        header_names(first, body, file) if named else [f"column {j + 1}" for j in range(len(first))]
    )
    for name in names[names.duplicated()]:
        raise InputError(f"{file} has two columns named '{name}'")
    if has_units := named and len(body) > 2 and _gives_units(body):
        body = without_first_row(body, file)
    return HeadedCells((body if named else cells).set_axis(names, axis=1), named, has_units)


def header_names(header: pd.Series, body: pd.DataFrame, file: UserFile) -> list[str]:
    names, side = list(header), body.iloc[:, 0]
    labels_rows = side.is_unique and all(cell.isdecimal() or not is_number(cell) for cell in side)
    if names[0] and not names[-1] and labels_rows:  # as R writes it
        file.notes.append("The header is one name short: took the first column for row labels.")
        names = ["", *names[:-1]]
    return [name or (f"column {j + 1}" if j else "") for j, name in enumerate(names)]


def without_first_row(body: pd.DataFrame, file: UserFile) -> pd.DataFrame:
    file.notes.append(f"Not data, line {body.index[0]}: {' '.join(body.iloc[0])[:60]}")
    return body[1:]


def _gives_units(body: pd.DataFrame) -> bool:
    """Whether the first row has no number, though the next two have several."""
    first, *others = (sum(map(is_number, body.iloc[row])) for row in range(3))
    return not first and min(others) > 1


def table_features(
    table: HeadedCells,
    target: str,
    wanted: list[str],
    other_role: Callable[[pd.Series], str],
    file: UserFile,
    *,
    kind: str,
) -> FeatureTable:
    """``other_role`` says why a column is no feature, if it repeats the target.

    The target is read as numbers, unless its ``kind`` is "label".
    """
    cells = table.cells
    if target in (chosen := [find_column(each, list(cells)) for each in wanted]):
        raise InputError(f"{file}: columns= lists '{target}', which is the {kind}")
    most = min(_FEW_CATEGORIES, len(cells) // 2)  # of a column's categories
    if chosen or kind != "label":
        most = max(most, min(_MOST_CATEGORIES, len(cells) // 5))
    numeric, categorical, roles = _sorted(
        cells.drop(columns=target), chosen, other_role, most, file
    )
    id_name = _id_column(cells, {name: roles[name] for name in roles if name not in chosen})
    if not numeric and not categorical:
        reasons = " ".join(note for note in file.notes if note.startswith("Left column"))[:500]
        raise InputError(f"{file} has no features beside the {kind}. {reasons}".strip(" ."))
    width = len(numeric) + sum(len(each.categories) for each in categorical.values())
    limits.enforce(limits.MOST_CELLS, len(cells) * width, "cells with its indicators", file)

    parsed = numeric if kind == "label" else [*numeric, target]
    written = cells[parsed].to_numpy()
    coded = parse_numbers(written, cells.index, parsed, file)
    values = blank_codes(coded, file.notes, file.missing, declared=file.declared, names=parsed)
    numbers, y = values[:, : len(numeric)], values[:, len(numeric) :].ravel()
    schema = FeatureSchema.of(
        numbers,
        numeric,
        target,
        layout=list(cells),
        categories={name: list(each.categories) for name, each in categorical.items()},
        id=id_name,
        has_header=table.has_header,
        has_units=table.has_units,
        **_formats(written, parsed, coded, values, file),
    )
    blocks = (indicators(each.codes, len(each.categories)) for each in categorical.values())
    X = np.hstack([numbers, *blocks])
    times = {name: cells[name].to_numpy() for name in roles if roles[name] in TIME_ROLES}
    return FeatureTable(X, y, lines_and_ids(cells, id_name), schema, file.notes, times)


def lines_and_ids(cells: pd.DataFrame, id_name: str | None) -> pd.DataFrame:
    ids = {} if id_name is None else {"id": cells[id_name].to_numpy()}
    return pd.DataFrame({"line": cells.index, **ids})


def _sorted(
    cells: pd.DataFrame,
    chosen: list[str],
    other_role: Callable[[pd.Series], str],
    most: int,
    file: UserFile,
) -> tuple[list[str], dict[str, pd.Categorical], dict[str, str]]:
    """The numeric columns, those of categories, and what each column does if it is neither."""
    numeric, categorical, roles = list[str](), dict[str, pd.Categorical](), dict[str, str]()
    for name, column in cells.items():
        roles[name] = role_of(name, column.to_numpy(), leading=not numeric)
        has_numbers = is_numeric(column)
        has_categories = not has_numbers and 1 < column.nunique() <= most
        if chosen:
            if name not in chosen:
                continue
            if not (has_numbers or has_categories):
                raise InputError(f"{file}: column '{name}' holds neither numbers nor categories")
        elif role := roles[name] or other_role(column):
            file.notes.append(left_out(f"column '{name}'", role))
            continue
        if has_numbers:
            numeric.append(name)
        elif has_categories:
            categorical[name] = found = pd.Categorical(_spelt_alike(column))
            file.notes.append(f"Made column '{name}' into {len(found.categories)} indicators.")
        else:
            reason = f"categories need 2 to {most} values, and it has {column.nunique():,}"
            file.notes.append(f"Left column '{name}' out of the features: {reason}.")
    return numeric, categorical, roles


def _id_column(cells: Any, roles: dict[str, str]) -> str | None:
    """The first that is named as ids, or else the first that tells the rows apart."""
    named = [name for name, role in roles.items() if name and "ids" in role]
    others = (
        name
        for name, role in roles.items()
        if not name or ((role or not is_numeric(cells[name])) and pd.Index(cells[name]).is_unique)
    )
    unique = (name for name in named if pd.Index(cells[name]).is_unique)
    return next(chain(unique, others, named), None)


def _spelt_alike(column: pd.Series) -> pd.Series:
    """The spellings of one category all get the commonest."""
    usual: dict[str, str] = {}
    for text in column.value_counts().index:
        usual.setdefault(category_key(text), text)
    return column.map({text: usual[category_key(text)] for text in column.unique()})


def _formats(
    written: Array, names: list[str], coded: Array, values: Array, file: UserFile
) -> dict[str, Any]:
    """How the numbers were written, as fields of the schema."""
    texts = pd.unique(written.ravel())
    has_mark = any(("," in text or "." in text) and is_number(text) for text in texts)
    mark = choose_decimal(texts, deepcopy(file)) if has_mark else None
    return stated_codes(file) | {
        "codes": found_codes(coded, values, names),
        "percent": percent_columns(written, names),
        "decimal": mark,
        "separator": file.separator,
        "code_page": file.encoding,
    }


def percent_columns(written: Array, names: list[str]) -> list[str]:
    return [n for n, cells in zip(names, written.T, strict=True) if _PERCENT.search("".join(cells))]

"""A new file as the features of an earlier fit, with none of that fit's guesses made again."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd
from scipy import sparse

from repro._checks import Array, Mask
from repro._errors import InputError, abridged_with_count
from repro.data._array_formats import stored_arrays
from repro.data._arrays import holds_arrays
from repro.data._features import lines_and_ids, percent_columns
from repro.data._files import TableOptions, UserFile, is_stored_table
from repro.data._libsvm import StoredRows, is_libsvm, parse_libsvm
from repro.data._matrix_features import array_rows, as_array
from repro.data._missing import as_codes, blank_codes
from repro.data._new_columns import matched_columns
from repro.data._numbers import choose_decimal, is_missing, parse_number, parse_numbers
from repro.data._schema import FeatureSchema, category_key, indicators
from repro.data._text import decode

_LISTED = 5
_HAS_PAIRS = re.compile(r"^\s*(\S+\s+)?\d+:[^\s:,;]+(\s|$)", re.MULTILINE)


class NewRows(NamedTuple):
    X: Any  # with NaN for a blank and for an unseen category; CSR if the fit's was and can be
    rows: pd.DataFrame  # the line of each, and its id if the file has them
    labels: pd.Series | None  # the target as written, if there is any
    y: Array | None  # and as numbers, with NaN for the rest
    far: Mask  # the rows with a value far outside the fit's range
    unseen: Mask  # and those with a category that the fit did not have
    notes: list[str]


def read_new_rows(
    path: str | Path,
    *,
    schema: FeatureSchema,
    needed: Collection[str] | None = None,
    **options: Unpack[TableOptions],
) -> NewRows:
    """A row for each of the file's. Features that are not ``needed`` are not read, and are 0."""
    file = UserFile.read(path, **options)
    used = set(schema.names if needed is None else needed)
    if holds_arrays(file.content):
        return _from_matrix(_array(file, schema), schema, used, file)
    text = "" if is_stored_table(file.content) else _decoded(file, schema)
    if is_libsvm(text) or (schema.source != "table" and _HAS_PAIRS.search(text)):
        if schema.source == "table":
            raise InputError(f"{file} is in the LIBSVM format, but the model is of a table")
        return _from_matrix(parse_libsvm(text, file, to_fit=False), schema, used, file)
    return _from_table(text, schema, used, file)


def _decoded(file: UserFile, schema: FeatureSchema) -> str:
    if not file.encoding and file.content.decode(errors="ignore").encode() != file.content:
        file.encoding = schema.code_page
    return decode(file)


def _from_table(text: str, schema: FeatureSchema, used: set[str], file: UserFile) -> NewRows:
    numeric = [name for name in schema.numbers if name in used]
    categorical = [
        name
        for name, values in schema.categories.items()
        if any(f"{name} = {value}" in used for value in values)
    ]
    cells, id_name = matched_columns(file, text, schema, numeric + categorical)
    labels = cells.get(schema.target)
    written = cells[numeric].to_numpy()
    texts = pd.unique(np.append(written, [] if labels is None else labels))
    file.decimal = file.decimal or _decimal(texts, schema, file)
    _note_percent(written, numeric, schema, file)
    numbers = np.zeros((len(cells), len(schema.numbers)))
    numbers[:, [name in used for name in schema.numbers]] = parse_numbers(
        written, cells.index, numeric, file
    )
    blocks, unseen = [], np.zeros(len(cells), bool)
    for name, values in schema.categories.items():
        if name in categorical:
            places = _places(cells[name], values, file)
            unseen |= places < 0
            blocks.append(indicators(places, len(values)))
        else:
            blocks.append(np.zeros((len(cells), len(values))))
    numbers, far = _judged(numbers, schema, used, file)
    X, rows = np.hstack([numbers, *blocks]), lines_and_ids(cells, id_name)
    return NewRows(X, rows, *_target(labels, schema, file), far, unseen, file.notes)


def _decimal(texts: Array, schema: FeatureSchema, file: UserFile) -> str:
    """The fit's mark, if the file is laid out alike and no number in it needs the other."""
    mark = schema.decimal
    if mark is None or file.separator != schema.separator:
        return choose_decimal(texts, file)
    other = "," if mark == "." else "."
    marked = (text for text in texts if other in text and parse_number(text, mark) is None)
    if any(parse_number(text, other) is not None for text in marked):
        return choose_decimal(texts, file)
    for text in (text for text in texts if other in text and mark not in text):
        if (value := parse_number(text, mark)) is not None:
            file.notes.append(
                f"Read {text} as {value:g}, as in the fit; decimal='{other}' overrides."
            )
            break
    return mark


def _note_percent(written: Array, names: list[str], schema: FeatureSchema, file: UserFile) -> None:
    filled = {
        n for n, cells in zip(names, written.T, strict=True) if not all(map(is_missing, cells))
    }
    if changed := (set(percent_columns(written, names)) ^ set(schema.percent)) & filled:
        file.notes.append(
            f"Only one of the new file and the model's data writes {_listed(sorted(changed))} with "
            "a percent sign. Check the units: 5% is read as 5."
        )


def _places(column: pd.Series, categories: list[str], file: UserFile) -> Array:
    """Each cell's number among the categories, or −1."""
    by_key = {category_key(value): j for j, value in enumerate(categories)}
    places = {}
    for text in column.unique():
        places[text] = by_key.get(category_key(text), -1)
        alike = [value for value in categories if _loosely(value) == _loosely(text)]
        if places[text] < 0 and len(alike) == 1:
            places[text] = categories.index(alike[0])
            file.notes.append(f"Took '{text}' in column '{column.name}' for '{alike[0]}'.")
    found = column.map(places).to_numpy(int)
    if unseen := [text for text, place in places.items() if place < 0]:
        file.notes.append(
            f"In {_rows(found < 0)}, '{column.name}' has a value that the fit did not see, which "
            f"counts as a blank: {_listed(unseen)}."
        )
    return found


def _loosely(text: str) -> float | str:
    """A spreadsheet turns 007 into 7, and NA into nothing. "None" may be a true category."""
    if is_missing(text) and text.lower() != "none":
        return ""
    number = parse_number(text, ".")
    return text if number is None else number


def _array(file: UserFile, schema: FeatureSchema) -> StoredRows:
    """The matrix that is as wide as the fit's, or else one such vector, and any labels."""
    if schema.has_header or schema.layout != [str(j + 1) for j in range(len(schema.layout))]:
        raise InputError(f"{file} holds arrays, whose columns have no names to match the model's")
    arrays = {name: each for name, each in stored_arrays(file).items() if not each.problem}
    shapes, width = {n: each.values.shape for n, each in arrays.items()}, len(schema.layout)
    matrices = [name for name, shape in shapes.items() if len(shape) == 2]
    fitting = [name for name in matrices or shapes if width in shapes[name]]
    if len(fitting) != 1 or len(shapes[fitting[0]]) > 2:
        found = ", ".join(f"'{n}' ({' × '.join(map(str, shape))})" for n, shape in shapes.items())
        raise InputError(f"{file} needs one matrix of the model's {width} columns. It has {found}")
    stored = arrays.pop(fitting[0])
    X = np.atleast_2d(stored.measured(file) if stored.declares else stored.values).astype(float)
    if X.shape[1] != width or (schema.transposed and len(X) == width):
        file.notes.append("Took each column of the matrix for an example.")
        X = X.T
    vectors = [name for name in arrays if shapes[name] == (len(X),)]
    if len(vectors) != 1:
        return array_rows(X, np.full(len(X), np.nan), file)
    file.notes.append(f"Took '{vectors[0]}' as the true values.")
    return array_rows(X, arrays[vectors[0]].values, file)


def _from_matrix(
    stored: StoredRows, schema: FeatureSchema, used: set[str], file: UserFile
) -> NewRows:
    known = set(schema.layout)
    if "0" in stored.indices and "0" not in known:
        raise InputError(
            f"{file} has the index 0, but the model's data counted its features from 1"
        )
    if extra := [index for index in stored.indices if index not in known]:
        file.notes.append(f"Passed over indices that the fit did not see: {_listed(extra)}.")
    places = {name: j for j, name in enumerate(schema.numbers) if name in used}
    kept = [j for j, index in enumerate(stored.indices) if index in places]
    entries = sparse.coo_array(stored.X[:, kept])
    columns = np.array([places[stored.indices[j]] for j in kept], int)[entries.col]
    shape = len(stored.lines), len(schema.numbers)
    X = sparse.csr_array((entries.data, (entries.row, columns)), shape)
    if not schema.is_sparse or np.isnan(blank_codes(X.data, [], _stated(schema, file))).any():
        X = as_array(X, file)
    X, far = _judged(X, schema, used, file)
    file.decimal = "."
    labels, y = _target(pd.Series(stored.labels), schema, file)
    rows = pd.DataFrame({"line": stored.lines})
    return NewRows(X, rows, labels, y, far, np.zeros(len(rows), bool), file.notes)


def _stated(schema: FeatureSchema, file: UserFile) -> list[float]:
    """The codes for every column: those of the user, or else those that either file declares."""
    if schema.missing is None and file.missing is None:
        return schema.declared + file.declared
    fitted = schema.declared if schema.missing is None else schema.missing
    return [*fitted, *(as_codes(file.missing) or ())]


def _judged(X: Any, schema: FeatureSchema, used: set[str], file: UserFile) -> tuple[Any, Mask]:
    """The numbers with NaN for each code, and the rows that lie far outside the fit's range."""
    names, lowest, highest = np.array(schema.numbers), *np.array([schema.lowest, schema.highest])
    is_used = np.array([name in used for name in schema.numbers], bool)
    if not sparse.issparse(X):
        X = np.where(is_used, blank_codes(X, [], _stated(schema, file)), 0)
        for j in np.flatnonzero(is_used & np.isin(names, list(schema.codes))):
            X[np.isin(X[:, j], schema.codes[names[j]]), j] = np.nan
        if (blank := np.isnan(X)).any():
            file.notes.append(
                f"In {_rows(blank.any(axis=1))}, the new file has a blank or a code for one, in "
                f"{_listed(names[blank.any(axis=0)])}."
            )
    least, most = 2 * lowest - highest, 2 * highest - lowest
    if sparse.issparse(X):
        entries = X.tocoo()
        outside = (entries.data < least[entries.col]) | (entries.data > most[entries.col])
        rows, columns = entries.row[outside], entries.col[outside]
    else:
        rows, columns = np.nonzero(is_used & ((least > X) | (most < X)))
    far = np.isin(np.arange(X.shape[0]), rows)
    if len(rows):
        j = columns[0]
        file.notes.append(
            f"In {_rows(far)}, the new file is far outside the fit's range, in "
            f"{_listed(names[np.unique(columns)])}. For example, '{names[j]}' is "
            f"{X[rows[0], j]:g}, where the fit saw {lowest[j]:g} to {highest[j]:g}."
        )
    return X, far


def _target(
    labels: pd.Series | None, schema: FeatureSchema, file: UserFile
) -> tuple[pd.Series | None, Array | None]:
    if labels is None or set(labels.str.lower()) <= {"", "?", "nan", "na"}:
        return None, None
    numbers = {text: parse_number(text, file.decimal or ".") for text in labels.unique()}
    codes = _stated(schema, file) + schema.codes.get(schema.target or "", [])
    y = blank_codes(np.array([numbers[text] for text in labels], float), [], codes)
    return labels.reset_index(drop=True), None if np.isnan(y).all() else y


def _rows(chosen: Mask) -> str:
    return f"{chosen.sum():,} of {len(chosen):,} rows" if len(chosen) > 1 else "its one row"


def _listed(names: Sequence[str] | Array) -> str:
    return abridged_with_count([f"'{name}'" for name in names], _LISTED)

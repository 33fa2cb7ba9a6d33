"""Examples of two classes, from a LIBSVM file or a table with a label column."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from repro._checks import Array, Mask
from repro._errors import InputError, unknown
from repro.data import _limits as limits
from repro.data._cells import read_cells
from repro.data._files import TableOptions, UserFile, is_spreadsheet
from repro.data._libsvm import is_libsvm, parse_libsvm
from repro.data._numbers import is_missing, is_number, is_numeric, parse_number, parse_numbers
from repro.data._table import find_column
from repro.data._text import decode

_LABEL_NAMES = ("label", "labels", "class", "target", "y", "outcome", "response", "diagnosis")
_ID_NAMES = {"", "#", "id", "index", "no", "no.", "row", "unnamed: 0"}
_POSITIVE_WORDS = {"yes", "y", "true", "t", "positive", "pos", "+", "spam", "malignant"}
_MOST_CATEGORIES = 20


@dataclass(frozen=True, eq=False)
class Examples:
    """Examples of two classes, as ``read_examples`` returns them.

    Attributes
    ----------
    X : ndarray or csr_array of shape (n_examples, n_features)
        The features. A table gives an array with NaN for blanks. A LIBSVM file gives a sparse
        matrix with one column for each index that occurs.
    positive : ndarray of bool, of shape (n_examples,)
        Whether each example is of the positive class.
    labelled : ndarray of bool, of shape (n_examples,)
        Whether each example has a label.
    features : list of str
        The name of each column of ``X``.
    rows : DataFrame
        Each example's ``line`` in the file, its ``label`` as written, and its ``id`` if it has one.
    notes : list of str
        The guesses that were made, and what was left out.
    """

    X: Any
    positive: Mask
    labelled: Mask
    features: list[str]
    rows: pd.DataFrame
    notes: list[str]


def read_examples(
    path: str | Path,
    *,
    label: str | None = None,
    positive: str | None = None,
    **options: Unpack[TableOptions],
) -> Examples:
    """Read examples of two classes from a LIBSVM file, or from a table with a column of labels.

    In a table, a text column of 2 to 20 values becomes one indicator per value, if it has at least
    twice as many rows as values. Other text columns, and those with a name such as ``id``, are not
    features. A row may lack its label.

    Parameters
    ----------
    label : str or None, optional
        A table's column of labels, by name or by number from 1. None looks for a usual name such as
        ``label``, ``class`` or ``target``, and then for a column of exactly two values. A LIBSVM
        file needs None.
    positive : str or None, optional
        The label of the class to put on top, which is set against all the others. None needs
        exactly two classes. It takes the greater of two numbers, or else a word such as "yes" or
        "true", or else the rarer class.

    Returns
    -------
    Examples
        The features, the classes and the notes.
    """
    file = UserFile.read(path, **options)
    text, notes = "" if is_spreadsheet(file.content) else decode(file), file.notes
    if is_libsvm(text):
        if label is not None:
            raise InputError(f"{path} is in the LIBSVM format, which has no use for label=")
        X, labels, features, lines = parse_libsvm(text, file.name, notes)
        classes = _classes(pd.Series(labels), positive, file.name, notes)
        return Examples(
            X, *classes, features, pd.DataFrame({"line": lines, "label": labels}), notes
        )

    cells, named = _headed(read_cells(file, text), file)
    labels = cells.pop(name := _label_column(cells, label, file.name, notes))
    classes = _classes(labels, positive, f"column '{name}' of {path}", notes)
    table, ids = _features(cells, named, file)
    rows = pd.DataFrame({"line": cells.index, **ids, "label": labels.to_numpy()})
    return Examples(table.to_numpy(float), *classes, list(table), rows, notes)


def _headed(cells: pd.DataFrame, file: UserFile) -> tuple[pd.DataFrame, bool]:
    """The rows of data under their columns' names, and whether the file gave those."""
    first, body = cells.iloc[0], cells[1:]
    texts = [j for j, cell in first.items() if not (is_number(cell) or is_missing(cell))]
    numbers = [cell for cell in first if is_number(cell)]
    counting = len(numbers) > 2 and numbers == [str(j) for j in range(len(numbers))]  # as pandas
    named = not numbers or counting or any(is_numeric(body[j]) for j in texts)
    named = named if file.header is None else file.header
    names = pd.Index(
        _names(first, body, file) if named else [f"column {j + 1}" for j in range(len(first))]
    )
    for name in names[names.duplicated()]:
        raise InputError(f"{file} has two columns named '{name}'")
    if named and len(body) > 2 and _gives_units(body):
        file.notes.append(f"Not data, line {body.index[0]}: {' '.join(body.iloc[0])[:60]}")
        body = body[1:]
    return (body if named else cells).set_axis(names, axis=1), named


def _names(header: pd.Series, body: pd.DataFrame, file: UserFile) -> list[str]:
    names, side = list(header), body.iloc[:, 0]
    labels_rows = side.is_unique and all(cell.isdecimal() or not is_number(cell) for cell in side)
    if names[0] and not names[-1] and labels_rows:  # as R writes it
        file.notes.append("The header is one name short: took the first column for row labels.")
        names = ["", *names[:-1]]
    return [name or (f"column {j + 1}" if j else "") for j, name in enumerate(names)]


def _gives_units(body: pd.DataFrame) -> bool:
    """Whether the first row has no number, though the next two have several."""
    first, *others = (sum(map(is_number, body.iloc[row])) for row in range(3))
    return not first and min(others) > 1


def _spelt_alike(column: pd.Series) -> pd.Series:
    """Values that differ in case, in a final stop or in their Unicode form get the commonest."""
    usual: dict[str, str] = {}
    for text in column.value_counts().index:
        usual.setdefault(_plain(text), text)
    return column.map({text: usual[_plain(text)] for text in column.unique()})


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def _label_column(cells: pd.DataFrame, wanted: str | None, source: str, notes: list[str]) -> str:
    names = list(cells)
    if wanted is not None:
        return find_column(str(wanted), names)
    by_lower_case = {name.lower(): name for name in names}
    usual = [by_lower_case[name] for name in _LABEL_NAMES if name in by_lower_case]
    binary = [name for name in names if _keys(cells[name]).nunique() == 2]
    ends = [name for name in (names[-1], names[0]) if name in binary]
    likely = [name for name in usual if name in binary] or usual or ends or binary
    if not likely or (likely is binary and len(binary) > 1):
        found = f"{len(binary)} columns" if binary else "no column"
        raise InputError(
            f"{source} has {found} of exactly two values: ranking needs two classes, and "
            "label=NAME says which column holds them"
        )
    notes.append(f"Took '{likely[0]}' as the label; label=NAME overrides.")
    return likely[0]


def _key(text: str) -> Any:
    """What makes two labels the same: 1, +1 and 1.0 are, and so are Yes and yes."""
    if is_missing(text) and text != "-":
        return None
    number = parse_number(text, ".")
    number = parse_number(text, ",") if number is None else number
    return _plain(text) if number is None else number


def _keys(labels: pd.Series) -> pd.Series:
    if len(texts := labels.unique()) > 1000:  # no label, so not worth parsing
        return labels
    return labels.astype(object).map({text: _key(text) for text in texts})


def _classes(
    labels: pd.Series, positive: str | None, source: str, notes: list[str]
) -> tuple[Mask, Mask]:
    keys = _keys(labels)
    counts, written = keys.value_counts(), dict(zip(keys[::-1], labels[::-1], strict=True))
    listed = ", ".join(f"'{written[key]}' ({count})" for key, count in counts[:6].items())
    if len(counts) < 2:
        raise InputError(f"{source} has {f'one class only, {listed}' if listed else 'no labels'}")
    if positive is not None:
        if (top := _key(str(positive))) not in counts:
            raise unknown("class", str(positive), [written[key] for key in counts.index])
    elif len(counts) > 2:
        more = ", ..." if len(counts) > 6 else ""
        raise InputError(
            f"{source} has {len(counts)} classes, and ranking needs two: {listed}{more}. "
            "To set one against the rest, give positive=CLASS"
        )
    else:
        words = [key for key in counts.index if key in _POSITIVE_WORDS]
        numbers = all(isinstance(key, float) for key in counts.index)
        top = (
            max(counts.index) if numbers else [*words, counts.sort_index(key=_as_text).idxmin()][0]
        )
        notes.append(f"Took '{written[top]}' as the positive class; positive=CLASS overrides.")
    if blank := int(keys.isna().sum()):
        notes.append(f"{blank} rows have no label: they are scored, and not learnt from.")
    return (keys == top).to_numpy(bool), keys.notna().to_numpy()


def _as_text(keys: pd.Index) -> pd.Index:
    return keys.map(str)


def _features(
    cells: pd.DataFrame, named: bool, file: UserFile
) -> tuple[pd.DataFrame, dict[str, Array]]:
    """The numbers and the indicators, and the first column that tells the rows apart."""
    numeric, categorical, ids = [], {}, dict[str, Array]()
    for name, column in cells.items():
        is_id = named and (name.lower() in _ID_NAMES or name.lower().endswith(("_id", " id")))
        if not is_id and is_numeric(column):
            numeric.append(name)
        elif not is_id and 1 < column.nunique() <= min(_MOST_CATEGORIES, len(column) / 2):
            categorical[name] = column = _spelt_alike(column)
            file.notes.append(f"Made column '{name}' into {column.nunique()} indicators.")
        else:
            file.notes.append(f"Left column '{name}' out of the features.")
            ids = ids or ({"id": column.to_numpy()} if is_id or column.is_unique else {})
    if not numeric and not categorical:
        raise InputError(f"{file} has no features beside the label")
    width = len(numeric) + sum(column.nunique() for column in categorical.values())
    limits.enforce(limits.MOST_CELLS, len(cells) * width, "cells with its indicators", file)
    values = parse_numbers(cells[numeric].to_numpy(), cells.index, numeric, file)
    indicators = (pd.get_dummies(column, name, " = ") for name, column in categorical.items())
    return pd.concat([pd.DataFrame(values, cells.index, numeric), *indicators], axis=1), ids

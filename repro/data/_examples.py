"""Examples of two classes, from a LIBSVM file, a table with a label column, or two arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

import numpy as np
import pandas as pd
from scipy import sparse

from repro._checks import Array, Mask
from repro._errors import InputError, unknown
from repro.data import _limits as limits
from repro.data._array_formats import stored_arrays
from repro.data._arrays import holds_arrays
from repro.data._cells import read_cells
from repro.data._classes import classes, label_column, plain_text
from repro.data._false_features import COPIES_LABEL, copies_label, false_columns, role_of
from repro.data._files import TableOptions, UserFile, is_stored_table
from repro.data._libsvm import is_libsvm, parse_libsvm
from repro.data._missing import blank_codes
from repro.data._numbers import is_missing, is_number, is_numeric, parse_numbers
from repro.data._table import find_column
from repro.data._text import decode

_MOST_CATEGORIES = 20
_LEAST_CODE = 99  # in magnitude, of the usual ones


@dataclass(frozen=True, eq=False)
class Examples:
    """Examples of two classes, as ``read_examples`` returns them.

    Attributes
    ----------
    X : ndarray or csr_array of shape (n_examples, n_features)
        The features. A table gives an array with NaN for blanks. A LIBSVM file gives a sparse
        matrix with one column for each index that occurs, or an array if it has codes for blanks.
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
    label: str | int | None = None,
    positive: str | float | None = None,
    columns: Sequence[str | int] | None = None,
    **options: Unpack[TableOptions],
) -> Examples:
    """Read examples of two classes from a LIBSVM file, a table with labels, or a file of arrays.

    In a table, a text column of 2 to 20 values becomes one indicator per value, if it has at least
    twice as many rows as values. Other text columns, ids, row numbers, dates, times and copies of
    the label are not features. A row may lack its label. A file of arrays holds one matrix, and a
    vector of labels.

    Parameters
    ----------
    label : str or int or None, optional
        A table's column of labels, by name or by number from 1, or the name of their array. None
        looks for a usual name such as ``label``, ``class`` or ``target``, and then for a column of
        exactly two values. A LIBSVM file needs None.
    positive : str or float or None, optional
        The label of the class to put on top, which is set against all the others. None needs
        exactly two classes. It takes the greater of two numbers, or else a word such as "yes" or
        "true", or the opposite of one such as "no" or "normal", or else the rarer class.
    columns : sequence of str or int, or None, optional
        The features, by name or by number from 1. None takes all columns that can be features.

    Returns
    -------
    Examples
        The features, the classes and the notes.
    """
    file = UserFile.read(path, **options)
    wanted = [] if columns is None else list(map(str, np.atleast_1d(np.array(columns, object))))
    if holds_arrays(file.content):
        return _from_matrix(*_arrays(file, label), positive, wanted, file)
    text = "" if is_stored_table(file.content) else decode(file)
    if is_libsvm(text):
        if label is not None:
            raise InputError(f"{path} is in the LIBSVM format, which has no use for label=")
        return _from_matrix(*parse_libsvm(text, file), positive, wanted, file)

    cells, named = _headed(read_cells(file, text), file)
    name = label_column(cells, label, named, file)
    if name in (chosen := [find_column(each, list(cells)) for each in wanted]):
        raise InputError(f"{path}: columns= lists '{name}', which is the label")
    labels = cells.pop(name)
    is_positive, labelled = classes(labels, positive, f"column '{name}' of {path}", file)
    table, ids = _features(cells, chosen, pd.Series(is_positive).where(labelled), file)
    rows = pd.DataFrame({"line": cells.index, **ids, "label": labels.to_numpy()})
    return Examples(table.to_numpy(float), is_positive, labelled, list(table), rows, file.notes)


def _arrays(file: UserFile, label: str | int | None) -> tuple[Array, list[str], list[str], range]:
    arrays = {name: each for name, each in stored_arrays(file).items() if not each.problem}
    matrices, vectors = ([n for n in arrays if arrays[n].values.ndim == axes] for axes in (2, 1))
    if label is not None and str(label) not in vectors:
        raise unknown("vector of labels", str(label), vectors)
    vectors = vectors if label is None else [str(label)]
    if len(matrices) != 1 or len(vectors) != 1:
        raise InputError(
            f"{file} needs one matrix of features and one vector of labels, which label=NAME may "
            f"choose. Its matrices are {matrices}, and its vectors {vectors}"
        )
    file.notes.append(f"Took '{matrices[0]}' as the features and '{vectors[0]}' as the labels.")
    stored, y = arrays[matrices[0]], arrays[vectors[0]].values
    X = (stored.measured(file) if stored.declares else stored.values).astype(float)
    if len(y) not in X.shape:
        raise InputError(f"{file} has {len(y)} labels for a matrix of {len(X)} × {X.shape[1]}")
    if len(y) != len(X):
        file.notes.append("Took each column of the matrix for an example.")
        X = X.T
    if np.isinf(X).any():
        raise InputError(f"{file}, example {np.isinf(X).any(axis=1).argmax() + 1} is infinite")
    labels = [str(value).removesuffix(".0") for value in y.tolist()]
    return X, labels, [str(j + 1) for j in range(X.shape[1])], range(1, len(X) + 1)


def _from_matrix(
    X: Any,
    labels: list[str],
    features: list[str],
    lines: Sequence[int],
    positive: object,
    wanted: list[str],
    file: UserFile,
) -> Examples:
    is_positive, labelled = classes(pd.Series(labels), positive, file.name, file)
    if wanted:
        places = {name: j for j, name in enumerate(features)}
        for name in set(wanted) - places.keys():
            raise unknown("feature", name, features[:1000])
        kept = [places[name] for name in dict.fromkeys(wanted)]
    else:
        roles = false_columns(X, pd.Series(is_positive).where(labelled))
        file.notes += [_left_out(f"feature {features[j]}", role) for j, role in roles.items()]
        kept = [j for j in range(len(features)) if j not in roles]
    if len(kept) < len(features) or wanted:
        X, features = X[:, kept], [features[j] for j in kept]
    if sparse.issparse(X) and _has_codes(X, file):
        limits.enforce(limits.MOST_CELLS, np.prod(X.shape), "cells with its blanks", file)
        X = X.toarray()
    if not sparse.issparse(X):
        X = blank_codes(X, file.notes, file.missing, declared=file.declared, names=features)
    rows = pd.DataFrame({"line": lines, "label": labels})
    return Examples(X, is_positive, labelled, features, rows, file.notes)


def _has_codes(X: Any, file: UserFile) -> bool:
    if file.missing is not None or np.isin(X.data, file.declared).any():
        return bool(np.isin(X.data, file.declared if file.missing is None else file.missing).any())
    suspect = X[:, np.unique(X.indices[np.abs(X.data) >= _LEAST_CODE])].tocsc()
    # In a column of mostly zeros, a large value stands apart whether or not it is a code.
    stored = (v for v in np.split(suspect.data, suspect.indptr[1:-1]) if 2 * len(v) > X.shape[0])
    return any(np.isnan(blank_codes(values, [])).any() for values in stored)


def _left_out(what: str, role: str) -> str:
    return f"Left {what} out of the features: it {role}; columns=[...] overrides."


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
        usual.setdefault(plain_text(text), text)
    return column.map({text: usual[plain_text(text)] for text in column.unique()})


def _features(
    cells: pd.DataFrame, chosen: list[str], truth: pd.Series, file: UserFile
) -> tuple[pd.DataFrame, dict[str, Array]]:
    """The numbers and the indicators, and the first column that tells the rows apart."""
    numeric, categorical, ids = list[str](), dict[str, pd.Series](), dict[str, Array]()
    for name, column in cells.items():
        role = role_of(name, column.to_numpy(), leading=not numeric)
        has_numbers = is_numeric(column)
        has_categories = not has_numbers and (
            1 < column.nunique() <= min(_MOST_CATEGORIES, len(column) / 2)
        )
        if name not in chosen and (role or (column.is_unique and not has_numbers)):
            ids = ids or ({"id": column.to_numpy()} if column.is_unique or "ids" in role else {})
        if chosen:
            if name not in chosen:
                continue
            if not (has_numbers or has_categories):
                raise InputError(f"{file}: column '{name}' holds neither numbers nor categories")
        elif role := role or (COPIES_LABEL if copies_label(column, truth) else ""):
            file.notes.append(_left_out(f"column '{name}'", role))
            continue
        if has_numbers:
            numeric.append(name)
        elif has_categories:
            categorical[name] = column = _spelt_alike(column)
            file.notes.append(f"Made column '{name}' into {column.nunique()} indicators.")
        else:
            file.notes.append(f"Left column '{name}' out of the features.")
    if not numeric and not categorical:
        reasons = " ".join(note for note in file.notes if note.startswith("Left column"))[:500]
        raise InputError(f"{file} has no features beside the label. {reasons}".strip(" ."))
    width = len(numeric) + sum(column.nunique() for column in categorical.values())
    limits.enforce(limits.MOST_CELLS, len(cells) * width, "cells with its indicators", file)
    values = parse_numbers(cells[numeric].to_numpy(), cells.index, numeric, file)
    values = blank_codes(values, file.notes, file.missing, declared=file.declared, names=numeric)
    indicators = (pd.get_dummies(column, name, " = ") for name, column in categorical.items())
    return pd.concat([pd.DataFrame(values, cells.index, numeric), *indicators], axis=1), ids

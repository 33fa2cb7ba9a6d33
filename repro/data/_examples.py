"""Examples of two classes, from a LIBSVM file, a table with a label column, or two arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from repro._checks import Mask
from repro._errors import InputError
from repro.data._arrays import holds_arrays
from repro.data._cells import read_cells
from repro.data._classes import classes, label_column
from repro.data._false_features import COPIES_LABEL, copies_label, false_columns
from repro.data._features import as_names, headed, table_features
from repro.data._files import TableOptions, UserFile, is_stored_table
from repro.data._libsvm import StoredRows, is_libsvm, parse_libsvm
from repro.data._matrix_features import matrix_and_vector, matrix_features
from repro.data._schema import FeatureSchema
from repro.data._text import decode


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
    return examples_and_schema(path, label=label, positive=positive, columns=columns, **options)[0]


def examples_and_schema(
    path: str | Path,
    *,
    label: str | int | None = None,
    positive: str | float | None = None,
    columns: Sequence[str | int] | None = None,
    **options: Unpack[TableOptions],
) -> tuple[Examples, FeatureSchema]:
    file, wanted = UserFile.read(path, **options), as_names(columns)
    if holds_arrays(file.content):
        return _from_matrix(matrix_and_vector(file, label), positive, wanted, file)
    text = "" if is_stored_table(file.content) else decode(file)
    if is_libsvm(text):
        if label is not None:
            raise InputError(f"{path} is in the LIBSVM format, which has no use for label=")
        return _from_matrix(parse_libsvm(text, file), positive, wanted, file)

    table = headed(read_cells(file, text), file)
    name = label_column(table.cells, label, table.has_header, file)
    labels = table.cells[name]
    is_positive, labelled = classes(labels, positive, f"column '{name}' of {path}", file)
    truth = pd.Series(is_positive).where(labelled)

    def role(column: pd.Series) -> str:
        return COPIES_LABEL if copies_label(column, truth) else ""

    found = table_features(table, name, wanted, role, file, kind="label")
    rows, schema = found.rows.assign(label=labels.to_numpy()), found.schema
    return Examples(found.X, is_positive, labelled, schema.names, rows, file.notes), schema


def _from_matrix(
    stored: StoredRows, positive: object, wanted: list[str], file: UserFile
) -> tuple[Examples, FeatureSchema]:
    is_positive, labelled = classes(pd.Series(stored.labels), positive, file.name, file)
    roles = {} if wanted else false_columns(stored.X, pd.Series(is_positive).where(labelled))
    X, schema = matrix_features(stored, wanted, roles, file)
    rows = pd.DataFrame({"line": stored.lines, "label": stored.labels})
    return Examples(X, is_positive, labelled, schema.names, rows, file.notes), schema

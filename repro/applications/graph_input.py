"""What the graph application's file holds: samples in rows or in columns, or a covariance."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError
from repro.data import Loaded
from repro.data._arrays import choose_array, holds_arrays
from repro.data._cells import read_grid
from repro.data._dates import DateOrder, is_date
from repro.data._files import UserFile, is_stored_table
from repro.data._french import french_block, is_french
from repro.data._limits import enforce
from repro.data._missing import blank_codes
from repro.data._numbers import is_number
from repro.data._table import find_column, parse_table
from repro.data._text import decode

Form = Literal["samples", "covariance"]
Axis = Literal["columns", "rows"]

MOST_VARIABLES = 10_000
_ROUNDING = 1e-4  # of a correlation
_MOSTLY = 0.75  # the share of equal pairs that shows a table to be meant as symmetric
_SAMPLE_NAME = re.compile(
    r"(sample|subject|patient|obs|observation|replicate|rep|trial|gsm|srr)[ _.-]?\d+|(19|20)\d\d",
    re.IGNORECASE,
)


def read_variables(
    file: UserFile,
    columns: list[str] | None,
    date_order: DateOrder | None,
    *,
    array: str | None,
    form: Form | None,
    axis: Axis | None,
) -> tuple[Loaded, Form]:
    """A column for each variable, and whether the rows are samples or those of a covariance."""
    if holds_arrays(file.content):
        table, labels = _array(file, array), None
    else:
        table, labels = _table(file, None if axis == "rows" else columns, date_order, form)
    frame, matrix = table.frame, None
    if form != "samples":
        matrix = _as_covariance(frame, labels, columns, file, stated=form == "covariance")
    if matrix is not None:
        return replace(table, frame=matrix, notes=file.notes), "covariance"
    if axis is None and labels and all(map(_names_a_sample, frame.columns)):
        axis = "rows"
        file.notes.append(
            f"Took each row for a variable, as '{frame.columns[0]}' and the other columns are "
            "named like samples; variables=columns overrides."
        )
    if axis == "rows":
        frame = frame.set_axis(labels or _numbered(len(frame))).T
    elif axis is None and not columns and frame.shape[1] > len(frame):
        file.notes.append(
            "Took each column for a variable, although there are more columns than rows; "
            "variables=rows overrides."
        )
    frame = _chosen(frame, columns)
    _check_size(frame.shape[1])
    return replace(table, frame=frame, notes=list(dict.fromkeys(file.notes))), "samples"


def _check_size(variables: int) -> None:
    enforce(MOST_VARIABLES, variables, "variables", "the table", "choose some with columns=")


def _numbered(count: int) -> list[str]:
    return [str(j + 1) for j in range(count)]


def _names_a_sample(name: str) -> bool:
    return bool(_SAMPLE_NAME.fullmatch(name) or (not name.isdecimal() and is_date(name)))


def _chosen(frame: pd.DataFrame, columns: list[str] | None) -> pd.DataFrame:
    names = list(frame)
    return frame[list(dict.fromkeys(find_column(c, names) for c in columns))] if columns else frame


def _array(file: UserFile, name: str | None) -> Loaded:
    values = choose_array(file, name, [2])
    if np.isinf(values).any():
        row, column = np.argwhere(np.isinf(values))[0] + 1
        raise InputError(f"{file} must be finite, and row {row} of column {column} is not")
    names = _numbered(values.shape[1])
    values = blank_codes(values, file.notes, file.missing, declared=file.declared, names=names)
    return Loaded(pd.DataFrame(values.astype(float), columns=names), range(len(values)), file.notes)


def _table(
    file: UserFile, columns: list[str] | None, date_order: DateOrder | None, form: Form | None
) -> tuple[Loaded, list[str] | None]:
    """The numbers, and the rows' labels if the first column holds a different one for each."""
    text = "" if is_stored_table(file.content) else decode(file)
    grid = french_block(text, 1, file) if is_french(text) else read_grid(file, text)
    top = grid.cells[0, 1:].tolist()
    if file.header is None and len(top) > 1:  # names that the reader would take for data
        repeats_labels = len(set(top)) == len(top) and set(top) == set(grid.cells[1:, 0])
        if not is_number(grid.cells[0, 0]) and (repeats_labels or all(map(_names_a_sample, top))):
            file.header = True
    table = parse_table(grid, file, columns, date_order)
    labels = grid.cells[np.isin(grid.numbers, table.lines), 0].tolist()
    if columns and form != "samples" and 0 <= grid.usual_width - len(labels) <= 1:
        table = parse_table(grid, file, None, date_order)  # a covariance is seen only as a whole
    frame = table.frame
    if sorted(labels) == sorted(frame.columns[1:]):  # labels that are numbers, such as 7203
        return replace(table, frame=frame.iloc[:, 1:]), labels
    are_values = pd.to_numeric(pd.Series(labels), errors="coerce").notna().any()
    are_labels = len(set(labels)) == len(frame) and (not are_values or set(labels) == set(frame))
    return table, labels if are_labels else None


def _as_covariance(
    frame: pd.DataFrame,
    labels: list[str] | None,
    columns: list[str] | None,
    file: UserFile,
    *,
    stated: bool,
) -> pd.DataFrame | None:
    """The matrix, if the table is one up to its rounding, or is one of its triangles."""
    names, table = list(frame), frame.to_numpy(float)
    keys, row_keys = list(map(_key, names)), list(map(_key, labels or ()))
    shared = set(keys) & set(row_keys)
    labelled = len(shared) == len(keys) == len(row_keys)
    if not (labelled or columns) and len(shared) > max(len(keys), len(row_keys), 2) / 2:
        pairs = zip([*names, *(labels or ())], keys + row_keys, strict=True)
        for name in (name for name, key in pairs if key not in shared):
            raise InputError(
                f"{file} is labelled as a covariance matrix, but '{name}' is not both a row and a "
                "column; input=samples takes the rows for samples"
            )
    if len(table) != len(names):
        if stated:
            raise InputError("a covariance matrix must be square and symmetric, or one triangle")
        return None
    if labelled:
        table = table[pd.Index(row_keys).get_indexer(pd.Index(keys))]
        if row_keys != keys:
            file.notes.append("Put the rows in the order of the columns, by their labels.")
    matrix = _mirrored(table)
    sizes = np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal())))
    unequal = np.abs(matrix - matrix.T) > _ROUNDING * np.nan_to_num(sizes)
    telling = np.triu(np.isfinite(matrix) & ((matrix != 0) | (matrix.T != 0)), 1)
    is_symmetric = unequal[telling].sum() <= (1 - _MOSTLY) * telling.sum()
    if not (stated or labelled or is_symmetric or _is_reordered(table)):
        return None
    _check_size(len(names))
    chosen = _chosen(pd.DataFrame(columns=names), columns).columns
    rows = pd.Index(names).get_indexer(chosen)
    part = np.ix_(rows, rows)
    matrix, sizes = matrix[part], sizes[part]
    for problem, places in {
        "has no value": np.isnan(matrix),
        "differs from its mirror image": unequal[part],
        "is a negative variance": np.diag(matrix.diagonal() < 0),
        "gives a correlation beyond ±1": np.abs(matrix) > 1.01 * sizes,
    }.items():
        for i, j in np.argwhere(places)[:1]:
            value = "" if np.isnan(matrix[i, j]) else f", {matrix[i, j]:g},"
            raise InputError(
                f"{file} is laid out as a covariance matrix, but the entry of '{chosen[i]}' and "
                f"'{chosen[j]}'{value} {problem}; input=samples takes the rows for samples"
            )
    file.notes[:] = dict.fromkeys(file.notes)
    file.notes.append("Took the table as a covariance matrix; input=samples overrides.")
    return pd.DataFrame((matrix + matrix.T) / 2, columns=chosen)


def _key(name: str) -> str:
    """The same for a label and for what R makes of it as a column's name, such as X10.y."""
    return re.sub(r"^x(?=\d)|[\W_]", "", name.casefold())


def _is_reordered(table: Array) -> bool:
    """Whether it is symmetric but for the order of its rows, which samples are not by chance."""
    by_row, by_column = (np.sort((table**2).sum(axis=axis)) for axis in (1, 0))
    return np.unique(by_row).size > 2 and np.allclose(by_row, by_column, rtol=1e-9, atol=0)


def _mirrored(table: Array) -> Array:
    """With blanks, or a triangle of zeros, filled from the other side of the diagonal."""
    below = np.tri(len(table), k=-1, dtype=bool)
    for side in (below, below.T) if len(table) > 2 else ():
        if not table[side].any():
            return np.where(side, table.T, table)
    return np.where(np.isnan(table), table.T, table)

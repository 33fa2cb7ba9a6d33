"""Columns that would rank the examples of a file, and no others: ids, times and the label."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from repro._checks import Array
from repro.data._classes import is_copy, plain_text
from repro.data._ids import (
    as_numbers,
    counts_rows,
    holds_times,
    is_id_name,
    is_time_name,
    spread_sample,
)
from repro.data._numbers import is_missing
from repro.data._roles import is_label_name, label_role

COPIES_LABEL = "is the label under another name"
_HOLDS_TIMES, _GIVES_ORDER = TIME_ROLES = "holds dates or times", "only gives the order of the rows"
_NUMBERS_ROWS = "numbers the rows"
_FEWEST_ROWS = 10  # in which whole numbers do not count up by accident
_FEWEST_LABELS = 20  # that a feature does not repeat by accident
_FIRST_CELLS, _FIRST_ROWS, _FIRST_GAPS = 50, 200, 5
_WIDEST_TIMES = 0.3  # of their value, which is about 15 years


def left_out(what: str, role: str) -> str:
    return f"Left {what} out of the features: it {role}; columns=[...] overrides."


def role_of(name: str, cells: Array, *, leading: bool) -> str:
    """What a table's column does, if it is no measurement. ``leading`` ones have none before."""
    sample = spread_sample(cells)
    are_whole = not (as_numbers(sample[:_FIRST_CELLS]) % 1 > 0).any()
    if not name or name.lower().endswith(("_id", " id")) or name.lower() == "id":
        return "holds ids"
    is_named = not re.fullmatch(r"column \d+", name)
    if is_time_name(name) or (is_label_name(name) and holds_times(cells)):
        return _HOLDS_TIMES
    if are_whole and holds_times(cells) and not (is_named and _are_quantities(as_numbers(sample))):
        return _HOLDS_TIMES
    if (
        are_whole
        and (name == "#" or is_id_name(name))
        and len(set(sample)) > min(2, len(cells) / 2)
    ):
        return "holds ids"
    if len(cells) < _FEWEST_ROWS:
        return ""
    if is_label_name(name) and len(set(sample)) >= _FEWEST_ROWS:
        steps = np.diff(as_numbers(cells))
        if (steps >= 0).all() or (steps <= 0).all():
            return _GIVES_ORDER
    if are_whole:
        first, may_number = as_numbers(cells[:_FIRST_ROWS]), not is_named or is_label_name(name)
        if _is_row_number(first, leading=leading and (may_number or _starts_like_rows(first))):
            return _NUMBERS_ROWS
    may_label = are_whole and (is_label_name(name) or len(set(sample)) == len(sample))
    return (label_role(name, cells, leading=leading) if may_label else None) or ""


def _are_quantities(values: Array) -> bool:
    """Unlike Unix times of their size, they are in no order and span many years."""
    steps = np.diff(values)
    is_ordered = (steps >= 0).all() or (steps <= 0).all()
    return bool(not is_ordered and np.ptp(values) > _WIDEST_TIMES * np.median(values))


def _starts_like_rows(values: Array) -> bool:
    """The numbers of rows that were kept begin within a few of their uneven gaps of zero."""
    steps = np.diff(values)
    return bool(np.ptp(steps) > 0 and values[0] <= _FIRST_GAPS * steps.mean())


def _is_row_number(values: Array, *, leading: bool) -> bool:
    """It may start again where files were joined, or have gaps in front where rows were dropped."""
    if len(values) < _FEWEST_LABELS or (values % 1).any():
        return False
    steps = np.diff(values)
    return bool(np.mean(steps == 1) > 0.9 or (leading and (steps > 0).all()))


def copies_label(column: pd.Series, truth: pd.Series) -> bool:
    """``truth`` says whether each row is positive, and is blank where it has no label."""
    if truth.count() < _FEWEST_LABELS or column.iloc[:_FIRST_CELLS].nunique() > 6:
        return False
    known = truth.where(~column.isin(list(filter(is_missing, column.unique()))).to_numpy())
    spelt = column.map({text: plain_text(text) for text in column.unique()})
    return known.count() > truth.count() / 2 and known.nunique() == 2 and is_copy(spelt, known)


def false_columns(X: Any, truth: pd.Series) -> dict[int, str]:
    """The columns of a matrix that number its rows or repeat its labels; none if all do."""
    count, roles = X.shape[0], {}
    if count < _FEWEST_LABELS:
        return {}
    X = X.tocsc() if sparse.issparse(X) else X
    filled = np.diff(X.indptr) if sparse.issparse(X) else np.count_nonzero(X, axis=0)
    sizes = truth.value_counts().to_numpy()
    # Only a full column, or one with a class's number of entries, can be either.
    for j in np.flatnonzero((filled >= count - 1) | np.isin(filled, sizes[sizes > 2])):
        values = X[:, [j]].toarray().ravel() if sparse.issparse(X) else X[:, j]
        if counts_rows(values) or _is_row_number(values, leading=j == 0):
            roles[int(j)] = _NUMBERS_ROWS
        elif len(pd.unique(values)) == 2 and is_copy(pd.Series(values), truth):
            roles[int(j)] = COPIES_LABEL
    return roles if len(roles) < X.shape[1] else {}

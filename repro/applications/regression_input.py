"""Which of a file's rows and columns a regression may use, and how its rows may be split."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from repro._checks import Array, Indices, Mask
from repro._errors import InputError, abridged_with_count
from repro.applications.regression_fits import RegressionSample, UnitProblem, dense, known_means
from repro.data._dates import parse_dates
from repro.data._ids import as_numbers
from repro.data._schema import FeatureTable

SplitRule = Literal["random", "time"]

FEWEST_ROWS = 6
_FEWEST_TIMES = 10
_MOST_MADE_DENSE = 2**21  # entries, below which an array is the faster form
_COPY = 1e-9  # the share of a column's variance that its copy, once rounded, does not explain
_LISTED = 5
_TIME_NAME = re.compile(r"(?i)time|year|month|day|hour|minute|second|period|^t$")


class RegressionData(NamedTuple):
    table: FeatureTable
    known: Mask  # the table's rows that have a target
    sample: RegressionSample  # those rows, with zeros in the columns that are left out
    groups: Indices  # rows that a split must keep together, numbered by time if ``in_time``
    in_time: bool


def prepared(
    table: FeatureTable, split: SplitRule | None, may_omit: bool, notes: list[str]
) -> RegressionData:
    """With ``may_omit``, a column that repeats the target or an earlier column is left out."""
    known, names, target = ~np.isnan(table.y), table.schema.names, table.schema.target
    X, y = table.X[known], table.y[known].astype(np.result_type(table.X.dtype, table.y))
    if y.size < FEWEST_ROWS:
        raise InputError(f"'{target}' needs at least {FEWEST_ROWS} values, and has {y.size}")
    if (y == y[0]).all():
        raise InputError(f"'{target}' is {y[0]:g} in every row, which leaves nothing to explain")
    if np.prod(X.shape) <= _MOST_MADE_DENSE:
        X = dense(X)
    notes.append(f"Predicting '{target}' from {len(names):,} features, in {y.size:,} rows.")
    if not known.all():
        notes.append(f"Rows with no '{target}', which are not learnt from: {(~known).sum():,}.")
    if np.unique(y).size == 2:
        notes.append(f"'{target}' has only two values, for which experiment=ranking is made.")
    if not sparse.issparse(X) and (blank := np.isnan(X)).any():
        notes.append(
            f"Filled blanks with their columns' means in training: {blank.sum():,}, in "
            f"{_listed(names, blank.any(axis=0))}."
        )
    if may_omit:
        X[:, _needless(RegressionSample(X, y), table, notes)] = 0
    times = {name: cells[known] for name, cells in table.times.items()}
    order = None if split == "random" else _time_order(times, y.size, split == "time", notes)
    groups = _equal_rows(X, y, notes) if order is None else order
    if groups.max() + 1 < FEWEST_ROWS:
        raise InputError(f"split=time needs at least {FEWEST_ROWS} different times")
    return RegressionData(table, known, RegressionSample(X, y), groups, order is not None)


def _needless(sample: RegressionSample, table: FeatureTable, notes: list[str]) -> Mask:
    """The columns that are the target, or an earlier column, in any units."""
    names, unit = table.schema.names, UnitProblem(sample, centre=True)
    if (constant := unit.scales == 0).all():
        raise InputError("no feature varies from row to row")
    if constant.any():
        notes.append(f"Constant, and so of no use: {_listed(names, constant)}.")
    copies = _copies_target(sample)
    if (copies | constant).all():
        copies[:] = False
    if copies.any():
        notes.append(
            f"Left out {_listed(names, copies)}, which is the target in other units; "
            "columns=[...] overrides."
        )
    # Only columns with nearly the same product with a random vector can be alike.
    keys = np.abs(np.random.default_rng(0).standard_normal(len(unit.y)) @ unit.A)
    order = np.argsort(keys)
    originals = np.arange(len(names))
    for place in np.flatnonzero(np.diff(keys[order]) < np.sqrt(_COPY)):
        first, second = originals[order[place : place + 2]]
        if 1 - (unit.A[:, first] @ unit.A[:, second]) ** 2 < _COPY:
            originals[np.isin(originals, (first, second))] = min(first, second)
    repeats = originals != np.arange(len(names))
    sources = [*table.schema.numbers]
    sources += [name for name, values in table.schema.categories.items() for _ in values]
    pairs = [
        f"'{names[j]}' repeats '{names[originals[j]]}'"
        for j in np.flatnonzero(repeats & ~copies)
        if sources[j] != sources[originals[j]]  # as one of two categories does
    ]
    if pairs:
        notes.append(f"Left out, as {abridged_with_count(pairs, _LISTED)}.")
    return copies | repeats


def _copies_target(sample: RegressionSample) -> Mask:
    """Each column is compared with the target where it is not blank."""
    blank = np.isnan(sample.X)
    pair = sample.X, np.where(blank, np.nan, sample.y[:, None])
    X, Y = (np.nan_to_num(each - known_means(each)) for each in pair)
    sizes = np.linalg.norm(X, axis=0) * np.linalg.norm(Y, axis=0)
    is_aligned = np.abs((X * Y).sum(axis=0)) > (1 - _COPY / 2) * sizes
    return is_aligned & ((~blank).sum(axis=0) >= max(FEWEST_ROWS, len(X) / 2))


def _time_order(
    times: Mapping[str, Array], rows: int, is_asked: bool, notes: list[str]
) -> Indices | None:
    """Each row's rank in time, if the user asks for it or the rows follow a column of dates."""
    for name, cells in times.items():
        dates: pd.Index = parse_dates(list(cells))[0]
        if dates.isna().any() and _TIME_NAME.search(name):
            dates = pd.Index(as_numbers(cells))
        if dates.isna().any() or dates.nunique() < _FEWEST_TIMES:
            continue
        ranks = pd.factorize(dates, sort=True)[0]
        rising = np.mean(np.sign(np.diff(ranks))[np.diff(ranks) != 0])
        if is_asked or abs(rising) > 0.8:  # several series may follow one another
            notes.append(
                f"Rows are held out in the order of '{name}', and predicted from earlier ones "
                "only; split=random overrides."
            )
            return ranks
        notes.append(f"The rows do not follow '{name}', so folds are random; split=time overrides.")
    if is_asked:
        notes.append("Took the file's order for that of time, with the oldest row first.")
    return np.arange(rows) if is_asked else None


def _equal_rows(X: Array, y: Array, notes: list[str]) -> Indices:
    """A repeated row would predict itself. Among few values of the target, it is no copy."""
    if not sparse.issparse(X) and (values := np.unique(y).size) < y.size:
        keys = [hash((row.tobytes(), value)) for row, value in zip(X, y, strict=True)]
        groups, distinct = pd.factorize(np.array(keys))
        if FEWEST_ROWS <= distinct.size < min(y.size, 2 * values):
            repeated = y.size - distinct.size
            notes.append(f"Rows that repeat another, and are held out with it: {repeated:,}.")
            return groups
    return np.arange(y.size)


def _listed(names: Sequence[str], chosen: Mask) -> str:
    return abridged_with_count([f"'{names[j]}'" for j in np.flatnonzero(chosen).tolist()], _LISTED)

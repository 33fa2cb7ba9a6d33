"""From a table to a covariance, without what makes false edges: times, trends, outliers, blanks."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.applications.graph_refit import correlations

_TIME = re.compile(
    r"(?i)(^|[\W_])(t|time|timestamp|epoch|date|year|month|week|day|frame|trial|step)($|[\W_])"
)
_FEWEST_ROWS = 10  # to judge a column by its values
_FEWEST_IN_SERIES = 20
_GROSS = 10  # times as far from the median as any ordinary value
_FEWEST_FOR_LONE_OUTLIER = 50  # among fewer samples, a skewed column leaves such a gap by chance
_RARE = 0.02  # the share of a column that may be outliers
_WHOLE_ROWS = 0.8  # rows with blanks are left out if this share remains
_SPARSE_COLUMN = 0.2  # of the values that the fullest column has
_EM_STEPS, _EM_TOLERANCE = 100, 1e-4
_SEMIDEFINITE = 1e-8  # the rounding of an eigenvalue of the correlations, for each variable


class Moments(NamedTuple):
    names: list[str]
    S: Array
    samples: Array | None
    size: int | None  # the number of samples
    repair: float = 0  # the most that a correlation was moved to make S semidefinite


def of_matrix(frame: pd.DataFrame, size: int | None, notes: list[str]) -> Moments:
    varies = _varying(frame.columns, frame.to_numpy().diagonal() > 0, notes)
    S, names = frame.to_numpy()[np.ix_(varies, varies)], list(frame.columns[varies])
    R = correlations(S)
    values, vectors = np.linalg.eigh(R)
    if values[0] >= -_SEMIDEFINITE * len(S):
        return Moments(names, S, None, size)
    # The negative eigenvalue shows how large the errors are, so no smaller one can be trusted.
    mended = correlations(vectors * np.maximum(values, -values[0]) @ vectors.T)
    mended, deviations = (mended + mended.T) / 2, np.sqrt(S.diagonal())
    repair = float(np.abs(mended - R).max())
    notes.append(
        f"The matrix is not positive semidefinite: its correlations have the eigenvalue "
        f"{values[0]:.2g}. Made it so, which moved none of them by more than {repair:.2g}."
    )
    return Moments(names, mended * np.outer(deviations, deviations), None, size, repair)


def of_samples(
    frame: pd.DataFrame, notes: list[str], *, chosen: bool, changes: bool | None, outliers: bool
) -> Moments:
    """Columns that the user has ``chosen`` are left out only if they are constant."""
    if len(frame) < 3:
        raise InputError(f"a graph needs three samples, and the table has {len(frame)}")
    if not chosen:
        frame = _without_labels(frame, notes)
    if not outliers:
        frame = _without_outliers(frame, notes)
    if changes or (changes is None and _mostly_wander(frame)):
        frame = _changes(frame, notes, asked=bool(changes))
    whole = frame.dropna()
    if len(frame) > len(whole) >= max(_WHOLE_ROWS * len(frame), 3):
        notes.append(f"Left out {len(frame) - len(whole):,} rows that have blanks.")
        frame = whole
    frame = frame.loc[:, _varying(frame.columns, (frame.max() > frame.min()).to_numpy(), notes)]
    values, size = frame.to_numpy(float), int(frame.count().min())
    if blanks := np.isnan(values).sum():
        values, S = _expected(values)
        notes.append(
            f"Estimated the covariance despite {blanks:,} blanks, by the EM algorithm. Edges are "
            f"judged as if by {size:,} samples, as many as '{frame.count().idxmin()}' has."
        )
    else:
        S = np.cov(values.T, bias=True)
    notes.append(f"{len(values):,} samples of {len(S):,} variables.")
    return Moments(list(map(str, frame.columns)), S, values, size)


def heaped(column: Array) -> Mask:
    """Where a column has one value far more often than any other, as if it filled blanks."""
    levels, counts = np.unique(column[np.isfinite(column)], return_counts=True)
    if levels.size < _FEWEST_ROWS or counts.max() < max(5 * np.sort(counts)[-2], column.size / 20):
        return np.zeros(column.size, bool)
    return column == levels[counts.argmax()]


def without_filled_means(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Blanks again where a column's mean was put in them."""
    filled = np.column_stack([_is_filled_mean(column) for column in frame.to_numpy(float).T])
    if filled.any():
        notes.append(
            f"Took {filled.sum():,} values that repeat their column's mean as blanks, the first in "
            f"'{frame.columns[filled.any(axis=0)][0]}'; missing=[] keeps them."
        )
    return frame.mask(filled)


def _is_filled_mean(column: Array) -> Mask:
    if not (heap := heaped(column)).any():
        return heap
    value, rest = column[heap][0], column[~heap]
    rounding = 0.005 if value else 1e-6  # a return of zero is common, and is near the mean
    return heap & (abs(value - np.nanmean(rest)) <= rounding * np.nanstd(rest))


def _persistence(values: Array) -> Array:
    """Each column's correlation with itself one row later."""
    known = np.isfinite(values)
    means = np.where(known, values, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
    centred = np.where(known, values - means, 0)
    squares = (centred**2).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
    pairs = np.maximum((known[1:] & known[:-1]).sum(axis=0), 1)
    products = (centred[1:] * centred[:-1]).sum(axis=0) / pairs
    return np.clip(products / np.where(squares > 0, squares, 1), -0.999, 0.999)


def _varying(names: pd.Index, varies: Array, notes: list[str]) -> Array:
    notes += [f"Left out '{name}': it is constant." for name in names[~varies]]
    if varies.sum() < 2:
        fixed = "".join(f"; '{name}' is constant" for name in names[~varies])
        raise InputError(f"a graph needs two columns that vary{fixed}")
    return varies


def _without_labels(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    fullest = frame.count().max()
    reasons = {name: _why_no_variable(str(name), frame[name], fullest) for name in frame}
    left_out = [name for name, reason in reasons.items() if reason]
    notes += [f"Left out '{name}': it {reasons[name]}; columns= keeps it." for name in left_out]
    if left_out and frame.shape[1] - len(left_out) < 2:
        problem = f"'{left_out[0]}' {reasons[left_out[0]]}"
        raise InputError(
            f"a graph needs two variables, and {problem}; experiment.columns= keeps it"
        )
    return frame.drop(columns=left_out)


def _why_no_variable(name: str, column: pd.Series, fullest: int) -> str | None:
    values = column.dropna().to_numpy()
    if values.size < _SPARSE_COLUMN * fullest:
        return f"has only {values.size} values"
    steps = np.diff(values)
    if not steps.any():
        return None
    if values.size < _FEWEST_ROWS:
        return None
    # The commonest step may be interrupted by gaps, or by a fresh start for each subject.
    usual = np.median(steps)
    if usual and np.mean(np.abs(steps - usual) <= 0.05 * abs(usual)) >= 0.85:
        return "counts rows or time"
    moves = np.sign(steps[steps != 0])
    if _TIME.search(name) and moves.size > 2 and abs(moves.mean()) >= 0.9:
        return "holds times"
    return None


def _without_outliers(frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Blanks for a column's few values beyond a wide gap, which heavy tails do not leave."""
    values = frame.to_numpy(float, copy=True)
    distances = np.nan_to_num(np.abs(values - frame.median().to_numpy()))
    largest = -np.sort(-distances, axis=0)[: 2 + int(_RARE * len(frame))]
    gaps = (largest[:-1] > _GROSS * largest[1:]) & (largest[1:] > 0)
    gaps &= (distances > 0).sum(axis=0) >= _FEWEST_ROWS
    gross = distances >= np.where(gaps, largest[:-1], np.inf).min(axis=0)
    if len(frame) < _FEWEST_FOR_LONE_OUTLIER:
        gross &= gross.sum(axis=1, keepdims=True) > 1
    if not gross.any():
        return frame
    row, column = np.argwhere(gross)[0]
    notes.append(
        f"Took {gross.sum()} gross outliers as blanks, such as {values[row, column]:g} in sample "
        f"{row + 1} of '{frame.columns[column]}'; outliers=true keeps them."
    )
    return frame.mask(gross)


def _mostly_wander(frame: pd.DataFrame) -> bool:
    """Like prices. Rows that are just sorted by group persist too, but their changes rebound."""
    if len(frame) < _FEWEST_IN_SERIES:
        return False
    values = frame.to_numpy(float)
    least = max(1 - 20 / len(values), 0.6)  # a random walk's persistence is seldom lower
    wander = (_persistence(values) > min(least, 0.9)) & (
        _persistence(np.diff(values, axis=0)) > -0.3
    )
    return bool(wander.sum() >= 2 and wander.mean() >= 0.5)


def _changes(frame: pd.DataFrame, notes: list[str], *, asked: bool) -> pd.DataFrame:
    positive = not (frame <= 0).any(axis=None)
    reason = "" if asked else ", as the columns wander like prices; changes=false keeps the levels"
    of = "of the logarithms " if positive else ""
    notes.append(f"Took the changes {of}from row to row as the samples{reason}.")
    return (frame.apply(np.log) if positive else frame).diff().iloc[1:]


def _expected(values: Array) -> tuple[Array, Array]:
    """The Gaussian EM algorithm: the values with each blank's expectation, and the covariance.

    Column means in the blanks would weaken a variable's edges, and link its neighbours instead.
    """
    (n, p), blank = values.shape, np.isnan(values)
    centre, scale = np.nanmean(values, axis=0), np.nanstd(values, axis=0)
    filled = np.where(blank, 0, (values - centre) / scale)
    patterns: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(blank.any(axis=1)):
        patterns.setdefault(blank[row].tobytes(), []).append(int(row))
    ridge = (p / (n + p)) ** 2  # negligible unless there are too few samples to invert S
    S = np.eye(p)
    for _ in range(_EM_STEPS):
        precision = np.linalg.inv((1 - ridge) * S + ridge * np.diag(S.diagonal()))
        pull, spread = (filled - filled.mean(axis=0)) @ precision, np.zeros((p, p))
        for rows in patterns.values():
            gaps = np.flatnonzero(blank[rows[0]])
            block, cells = np.ix_(gaps, gaps), np.ix_(np.array(rows), gaps)
            uncertainty = np.linalg.inv(precision[block])
            filled[cells] -= pull[cells] @ uncertainty
            spread[block] += len(rows) * uncertainty
        S, previous = np.cov(filled.T, bias=True) + (spread + spread.T) / (2 * n), S
        if np.abs(S - previous).max() < _EM_TOLERANCE:
            break
    return centre + scale * filled, S * np.outer(scale, scale)

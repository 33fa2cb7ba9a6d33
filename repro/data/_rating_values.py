"""Numbers among the ratings that are none: codes, the zeros of a filled table, and slips."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._missing import blank_codes

_ENOUGH_RATINGS = 20  # to tell their scale
_MOST_LEVELS = 21
_USUAL_TOPS = (5, 10, 100)
_UNRATED = (-1, -9)  # on a scale that has no other negative number


def as_scale(scale: Sequence[float] | None) -> tuple[float, float] | None:
    if scale is None:
        return None
    try:
        low, high = np.array(scale, float).tolist()
        if np.ndim(low) == 0 and low < high:
            return low, high
    except (TypeError, ValueError):
        pass
    raise InputError(f"scale must be the lowest rating and the highest, not {scale!r}")


def true_ratings(
    frame: pd.DataFrame, scale: tuple[float, float] | None, file: UserFile
) -> pd.DataFrame:
    """The rows whose number is a rating. A ``scale`` replaces every guess about that."""
    missing = () if scale and file.missing is None and not file.declared else file.missing
    values = blank_codes(frame.rating.to_numpy(), file.notes, missing, declared=file.declared)
    if not (scale or file.missing is not None) and np.isfinite(values).sum() >= _ENOUGH_RATINGS:
        is_full = len(frame) >= frame.user.nunique() * frame.item.nunique()
        values = _without_unrated(values, file.notes)
        values = _without_filling(values, is_full and not np.isnan(values).any(), file.notes)
        if is_full:
            _note_means(frame, file.notes)
    frame = frame[np.isfinite(values)]
    values = frame.rating.to_numpy()
    outside = (values < scale[0]) | (values > scale[1]) if scale else _impossible(values)
    if outside.any():
        low, high = scale or (values[~outside].min(), values[~outside].max())
        cases = "; ".join(
            f"{rating:g} on line {line}, by user {user} of item {item}"
            for line, user, item, rating in frame[outside][:3].itertuples()
        )
        file.notes.append(
            f"Left out {outside.sum():,} ratings outside the scale of {low:g} to {high:g} "
            f"({cases}); scale=[LOW,HIGH] sets it."
        )
    return frame[~outside]


def _without_unrated(values: Array, notes: list[str]) -> Array:
    levels = np.unique(values[np.isfinite(values)])
    if len(levels) < 4 or levels[0] not in _UNRATED or levels[1] < 0 or levels[-1] < 5:
        return values
    coded = values == levels[0]
    notes.append(
        f"Took {coded.sum():,} values of {levels[0]:g} as missing, as the other ratings run from "
        f"{levels[1]:g} to {levels[-1]:g}; missing=[] keeps them."
    )
    return np.where(coded, np.nan, values)


def _without_filling(values: Array, is_full: bool, notes: list[str]) -> Array:
    """Zeros are blanks where no other cell is, and they far outnumber each level of stars."""
    zeros = values == 0
    others = values[np.isfinite(values) & ~zeros]
    levels, counts = np.unique(others, return_counts=True)
    if not zeros.any() or not others.size:
        return values
    is_heap = zeros.sum() > 1.5 * counts.max() and zeros.mean() > 0.1
    are_stars = 2 < len(levels) <= _MOST_LEVELS and levels[0] >= 0.5 and levels[-1] <= 10
    are_stars = are_stars and np.mean(others > levels[-1] / 2) > 1 / 3  # counts are mostly low
    share = f"{zeros.sum():,} zeros, {zeros.mean():.0%} of the values,"
    if is_full and is_heap and are_stars:
        notes.append(
            f"Took {share} as missing, as no cell is blank and the other ratings run from "
            f"{levels[0]:g} to {levels[-1]:g}; missing=[] keeps them."
        )
        return np.where(zeros, np.nan, values)
    if (is_full and zeros.mean() > 0.05) or (is_heap and len(levels) > 2):
        notes.append(f"Took {share} as ratings; if they stand for blanks, give missing=0.")
    return values


def _note_means(frame: pd.DataFrame, notes: list[str]) -> None:
    """A table may have had its blanks filled with means, which then stand among whole stars."""
    between = frame[2 * frame.rating % 1 != 0]
    if not 0.1 < len(between) / len(frame) < 0.999 or frame.rating.nunique() > len(frame) / 3:
        return
    for role in ("user", "item"):
        by_role = between.groupby(role, observed=True).rating
        if by_role.nunique().max() == 1 and by_role.size().median() > 2:
            notes.append(
                f"No cell is blank, and {len(between):,} values are one fraction for each {role}, "
                "like a mean put in place of a blank. Took them as ratings; if they are none, save "
                "the table with its blanks."
            )
            return


def _impossible(values: Array) -> Mask:
    """The few values far beyond a scale whose top is well used, which that of counts is not."""
    none = np.zeros(len(values), bool)
    if len(values) < _ENOUGH_RATINGS:
        return none
    ordered, few = np.sort(values), max(len(values) // 10, 2)
    low, high = ordered[few], ordered[-few - 1]
    levels = np.unique(ordered)
    are_steps = np.mean(2 * values % 1 == 0) > 0.9
    widths = 1 if are_steps else 4  # of the scale, in a gap; measured values have tails
    for level in levels[levels > high]:
        drop = 5 if level > high + 1 else 20  # in number, from the top rating to all above it
        is_top = high in _USUAL_TOPS and np.mean(values == high) > max(
            drop * np.mean(values > high), 0.08
        )
        if level > _USUAL_TOPS[0] and (level - high > widths * (high - min(low, 1)) or is_top):
            break
        high = level
    for level in levels[levels < low][::-1]:
        if level < 0 and (low - level > widths * (high - low) or (low > 0 and are_steps)):
            break
        low = level
    outside = (values < low) | (values > high)
    return outside if np.mean(values[~outside] > high - (high - low) / 4) >= 0.05 else none

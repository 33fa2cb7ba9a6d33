"""Wide tables of ratings: a row for each user and a column for each item, as a pivot has them."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._ids import (
    FEWEST_ROWS,
    as_ids,
    as_numbers,
    counts_rows,
    holds_times,
    is_id_name,
)
from repro.data._missing import blank_codes
from repro.data._numbers import is_missing, is_number, parse_numbers
from repro.data._rating_names import named_roles

_MARGIN = re.compile(
    r"(grand |row |column )?(all|totals?|sum|mean|average|avg|count|median|sd|std)", re.I
)
_SAMPLED_CELLS = 20_000


def from_wide(cells: pd.DataFrame, file: UserFile, *, has_scale: bool) -> pd.DataFrame:
    """The user, item and rating of each cell that holds a number, indexed by line."""
    cells, notes = _ids_first(_one_header(cells, file), file), file.notes
    top, side, corner = cells.iloc[0].to_numpy(), cells.iloc[1:, 0].to_numpy(), cells.iat[0, 0]
    size, roles = _usual_size(cells), named_roles([corner]) - {"rating"}
    has_header = file.header
    if has_header is None:
        names_numbers = _is_word(corner) and any(map(is_number, side))
        has_header = bool(roles) or names_numbers or _are_labels(top[1:], size)
        has_header |= not corner and (_counts_from_zero(top[1:]) or _are_labels(side, size))
    has_ids = _are_labels(side, size) or (has_header and ("user" in roles or is_id_name(corner)))
    if has_header and corner and has_ids and not top[-1]:
        top, roles = np.roll(top, 1), set()  # R gives the ids no header cell
    body = cells.iloc[int(has_header) :, int(has_ids) :]
    names = top[int(has_ids) :] if has_header else numbered(body.shape[1])
    if has_header:
        texts = np.array([_holds_text(column) for column in body.to_numpy().T], bool)
        notes += [f"Left out column '{name}': it holds text." for name in names[texts]]
        body, names = body.loc[:, ~texts], names[~texts]
    if body.empty:
        raise InputError(f"{file} holds no rating")
    values = parse_numbers(body.to_numpy(), body.index, (), file)
    labels = cells.iloc[int(has_header) :, 0].to_numpy() if has_ids else numbered(len(body))

    # Each column shows its codes by itself, since one of counts or ages would hide them.
    blanked = blank_codes(values, [], file.missing, declared=file.declared, names=list(names))
    known = np.where(np.isin(values, np.unique(values[np.isnan(blanked)])), np.nan, values)
    rows = ~_margins(known, labels)
    columns = ~_margins(known[rows].T, names)
    margins = [
        *(f"line {n}" for n in body.index[~rows]),
        *(f"column '{n}'" for n in names[~columns]),
    ]
    notes += [f"Left out {place}: it sums up or counts the other ratings." for place in margins]
    for j in () if has_scale else np.flatnonzero(columns)[_off_scale(known[rows][:, columns])]:
        columns[j] = False
        notes.append(
            f"Left out column '{names[j]}': its values, such as {np.nanmedian(known[rows, j]):g}, "
            "are far beyond the other columns' ratings; scale=[LOW,HIGH] overrides."
        )
    values, lines = values[np.ix_(rows, columns)], body.index[rows]
    names = names[columns] if has_header else numbered(columns.sum())
    down, across = ("item", "user") if has_ids and roles == {"item"} else ("user", "item")
    notes.append(
        f"Took each row for {_a(down)}, "
        f"{'named by its first cell' if has_ids else 'numbered from 1'}, and each column for "
        f"{_a(across)}, {'named by its top cell' if has_header else 'numbered too'}."
    )
    i, j = np.nonzero(np.isfinite(values))
    row_ids = as_ids(labels[rows], lines, down, file, notes)[i]
    column_ids = as_ids(names, np.full(len(names), cells.index[0]), across, file, notes)[j]
    for line in lines[i[row_ids == ""]]:
        raise InputError(f"{file}, line {line} lacks its {down}")
    frame = pd.DataFrame({down: row_ids, across: column_ids, "rating": values[i, j]}, lines[i])
    return frame[["user", "item", "rating"]]


def numbered(count: int) -> Array:
    return np.arange(1, count + 1).astype(str).astype(object)


def _a(role: str) -> str:
    return "an item" if role == "item" else "a user"


def _one_header(cells: pd.DataFrame, file: UserFile) -> pd.DataFrame:
    """A pivot may name its values above the items, and its rows' ids on a line below them."""
    if len(cells) < 3 or cells.shape[1] < 3 or file.header is False:
        return cells
    above = set(cells.iloc[0, 1:]) - {""}
    if len(above) == 1 and _is_word(*above) and cells.iloc[1, 1:].is_unique:
        file.notes.append(
            f"Not data, line {cells.index[0]}: {' '.join(cells.iloc[0])[:60].strip()}"
        )
        cells = cells[1:]
    if named_roles([name := cells.iat[1, 0]]) and not any(cells.iloc[1, 1:]):
        cells = cells.drop(cells.index[1])
        cells.iat[0, 0] = name
    return cells


def _ids_first(cells: pd.DataFrame, file: UserFile) -> pd.DataFrame:
    """With the users' ids in front, in place of any row numbers or times that stood there."""
    if cells.shape[1] < 3 or len(cells) < 2:
        return cells
    corner, side, size = cells.iat[0, 0], cells.iloc[1:, 0].to_numpy(), _usual_size(cells)
    named = [j for j, name in cells.iloc[0].items() if re.fullmatch(r"(?i)user.?(id|name)?", name)]
    if cells.columns[0] in named:
        return cells
    next_has_ids = bool(named) or _are_labels(cells.iloc[1:, 1].to_numpy(), size, rising=True)
    counts = (is_id_name(corner) or is_number(corner)) and counts_rows(as_numbers(side))
    if next_has_ids and cells.iat[0, -1] and (counts or (named and not corner)):
        file.notes.append("Left out the first column: it numbers the rows.")
        cells = cells.iloc[:, 1:]
    elif _is_word(corner) and not named_roles([corner]) and named and holds_times(side):
        file.notes.append(f"Left out column '{corner}': it holds times.")
        cells = cells.iloc[:, 1:]
    elif not corner or _are_labels(side, size):
        return cells
    return cells[[named[0], *cells.columns.drop(named[0])]] if named else cells


def _usual_size(cells: pd.DataFrame) -> float:
    """A magnitude that few of the ratings exceed."""
    body = cells.iloc[1 :: 1 + cells.size // _SAMPLED_CELLS, 1:].to_numpy()
    sizes = np.abs(as_numbers(body.ravel()[:_SAMPLED_CELLS]))
    sizes = sizes[sizes > 0]
    return float(np.quantile(sizes, 0.7)) if sizes.size else np.inf


def _are_labels(cells: Array, size: float, *, rising: bool = False) -> bool:
    """Text, or whole numbers that differ, and that rise or are far above the ratings' ``size``."""
    given = [cell for cell in cells if not is_missing(cell)]
    if 2 * sum(not is_number(cell) for cell in given) > len(given):
        return not rising or len(set(given)) == len(cells)
    numbers = as_numbers(cells)
    if len(cells) > FEWEST_ROWS and _is_word(cells[-1]):
        numbers = numbers[:-1]  # the name of a margin
    if len(numbers) < FEWEST_ROWS or not ((numbers % 1 == 0) & (numbers >= 0)).all():
        return False
    differ = len(set(cells)) == len(cells)
    return differ and bool((np.diff(numbers) > 0).all() or numbers.max() > 3 * size)


def _counts_from_zero(cells: Array) -> bool:
    return len(cells) > 1 and list(cells) == list(map(str, range(len(cells))))


def _is_word(cell: str) -> bool:
    return not (is_number(cell) or is_missing(cell))


def _holds_text(column: Array) -> bool:
    return not any(map(is_number, column)) and not all(map(is_missing, column))


def _margins(values: Array, labels: Array) -> Mask:
    """The first or last rows that sum up the others, by their names or by their numbers."""
    found = np.zeros(len(values), bool)
    for end in range(len(values) - 1, 1, -1):
        if not (_MARGIN.fullmatch(labels[end]) or _sums_up(values[end], values[:end])):
            break
        found[end] = True
    found[0] = len(values) > 2 and _sums_up(values[0], values[1:][~found[1:]])
    return found


def _sums_up(margin: Array, others: Array) -> bool:
    """Whether each number of the margin is the count, the sum or the mean of the others there."""
    given = np.isfinite(margin)
    if given.sum() < max(FEWEST_ROWS, len(margin) / 2):
        return False
    margin, others = margin[given], others[:, given]
    counts, sums = np.isfinite(others).sum(axis=0), np.nansum(others, axis=0)
    if (counts > 1).sum() < FEWEST_ROWS or not (spread := np.nanstd(others[:, counts > 1][:, :50])):
        return False
    filled = counts - (others == 0).sum(axis=0)
    summaries = counts, filled, sums, sums / counts.clip(1), sums / filled.clip(1)
    slack = min(0.051, spread / 10)  # a mean may be rounded
    return any((np.abs(margin - summary) <= slack).all() for summary in summaries)


def _off_scale(values: Array) -> Mask:
    """The well-filled columns whose usual value lies far above the range of most columns."""
    counts, far = np.isfinite(values).sum(axis=0), np.zeros(values.shape[1], bool)
    used = values[:, counts > 0]
    if used.shape[1] < 4 or len(values) < FEWEST_ROWS:
        return far
    low = min(np.median(np.nanmin(used, axis=0)), 1)
    high = np.quantile(np.nanmax(used, axis=0), 0.7, method="lower")
    if high > low:
        far = (values > high + 2 * (high - low)).sum(axis=0) > 0.6 * len(values)
    return far

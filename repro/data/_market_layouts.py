"""The layouts of market data: wide, long, turned, or with dates of its own beside each asset."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from repro._errors import InputError
from repro.data._dates import DateOrder, is_date
from repro.data._files import UserFile
from repro.data._grid import Grid
from repro.data._layout import find_body
from repro.data._long_tables import read_long
from repro.data._numbers import is_missing, is_number
from repro.data._panel import AssetPanel
from repro.data._table import _columns, find_column, parse_table

_SAMPLED_ROWS, _MOST_TITLES = 50, 10


def read_panel(
    grid: Grid,
    file: UserFile,
    *,
    columns: Sequence[str] | None,
    asset_column: str | None,
    values: str | None,
    date_order: DateOrder | None,
) -> AssetPanel:
    grid = _upright(grid, file)
    attempt = copy(file)  # whose notes count only if the table is long
    attempt.notes, attempt.declared = [*file.notes], [*file.declared]
    header, body = find_body(grid, attempt)
    if len(starts := _own_dates(body)) > 1:
        panel = _side_by_side(grid, starts, file, date_order)
        chosen = [find_column(name, list(panel.frame)) for name in columns or panel.frame]
        return panel.assets(list(dict.fromkeys(chosen)))
    long = read_long(
        _columns(header, body, attempt),
        body.numbers,
        attempt,
        columns=columns,
        asset_column=asset_column,
        values=values,
        date_order=date_order,
    )
    return long or read_wide(grid, file, columns, date_order)


def read_wide(
    grid: Grid, file: UserFile, columns: Sequence[str] | None, date_order: DateOrder | None
) -> AssetPanel:
    table = parse_table(grid, file, columns, date_order)
    lines = np.broadcast_to(np.array(table.lines)[:, None], table.frame.shape)
    return AssetPanel(table.frame, lines, file, table.percent)


def _upright(grid: Grid, file: UserFile) -> Grid:
    """Turn a table that has its dates along a row."""
    if any(map(is_date, grid.cells[-_SAMPLED_ROWS:, 0][1:])):
        return grid
    for row, line in enumerate(grid[:_MOST_TITLES]):
        dated = [j for j, cell in enumerate(line.cells) if is_date(cell)]
        if len(dated) < 3 or 2 * len(dated) <= line.filled or dated[0] == 0:
            continue
        if any(map(is_date, grid.cells[row + 1 : row + 3, dated[0]])):
            break
        file.notes.append(
            f"Line {line.number} holds dates: took each line below as an asset. From here on,"
            " a line's number is that of a column."
        )
        table = grid.cells[row:][(grid.cells[row:, dated] != "").any(axis=1)]
        lines = [(j + 1, table[:, j].tolist()) for j in dated]
        return Grid.of([(1, ["date", *table[1:, 0]]), *lines], file)
    return grid


def _own_dates(body: Grid) -> list[int]:
    """The columns of dates that each have numbers to their right."""
    sample, starts = body.cells[:_SAMPLED_ROWS], list[int]()
    for j in range(sample.shape[1] - 1):
        if is_date(sample[0, j]) and not is_number(sample[0, j]) and is_number(sample[0, j + 1]):
            dates = [cell for cell in body.cells[:, j] if not is_missing(cell)]
            if len(set(dates)) == len(dates) > 2:
                starts.append(j)
    return starts


def _side_by_side(
    grid: Grid, starts: list[int], file: UserFile, date_order: DateOrder | None
) -> AssetPanel:
    """Join tables that stand side by side, as in Bloomberg's spreadsheets, by their dates."""
    parts, titles = list[AssetPanel](), list[str]()
    for start, stop in pairwise([*starts, grid.cells.shape[1]]):
        own = Grid.of(zip(grid.numbers, grid.cells[:, start:stop].tolist(), strict=True), file)
        parts.append(read_wide(own, file, None, date_order))
        titles.append(own.cells[0, 0] if own.line(0).filled == 1 else f"column {start + 1}")
    if not all(part.is_dated for part in parts):
        raise InputError(f"{file} has several columns of dates, and not all can be read")
    names = [name for part in parts for name in part.frame]
    repeats = len(set(names)) < len(names)
    frames, lines, percent = list[pd.DataFrame](), list[pd.DataFrame](), list[str]()
    for part, title in zip(parts, titles, strict=True):
        prefix = f"{title} " if repeats else ""
        frames.append(part.frame.add_prefix(prefix))
        lines.append(pd.DataFrame(part.lines, part.frame.index))
        percent += [prefix + name for name in part.percent]
    if not all(frame.index.is_unique for frame in frames):
        raise InputError(f"{file} has several columns of dates, and a date stands twice in one")
    frame, places = (pd.concat(each, axis=1, sort=True) for each in (frames, lines))
    if frame.columns.has_duplicates:
        raise InputError(
            f"{file} has two columns named '{frame.columns[frame.columns.duplicated()][0]}'"
        )
    file.notes[:] = dict.fromkeys(file.notes)
    file.notes.append(f"Joined {len(parts)} tables that stand side by side by their own dates.")
    return replace(parts[0], frame=frame, lines=places.fillna(0).to_numpy(int), percent=percent)

"""Scenes that are written as a table or a matrix: which columns are pixels, and which are not."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np
import pandas as pd

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.data._array_formats import runs_by_columns
from repro.data._cells import read_grid
from repro.data._files import UserFile
from repro.data._stored import spelt
from repro.data._table import parse_table

_ROW = re.compile(r"rows?|y|lat(itude)?|northing|lines?")
_COLUMN = re.compile(r"col(umn)?s?|x|lon(g|gitude)?|easting|samples?")
_UNIT = re.compile(
    r"\s*[(\[].*|^(pixel|pos(ition)?)[ _]?(?=.)|[ _](pos(ition)?|coord|[uµmn]?m|px)$"
)
_NO_PIXELS = re.compile(
    r"wave(length|number)s?|wl|wvl|lambda|band|frame|time(stamp)?|class|label|target|gt|mask"
    r"|alpha|pixel|f?id|index"
)
_UNNAMED = re.compile(r"(column )?\d+")
_FEWEST_STEPS = 6  # fewer values may rise evenly by chance


def table_picture(file: UserFile) -> Array:
    """One cell for each pixel, or one row for each with its coordinates."""
    table = pixel_table(file)
    if (planes := _placed(table, None, file)) is not None:
        return np.moveaxis(planes, 0, 2).squeeze()
    pixels = table.to_numpy()
    if file.header is False or min(pixels.shape) < _FEWEST_STEPS:
        return pixels
    top, left = (
        int(_is_even(side[0, 1:]) and not _is_even(side[1, 1:])) for side in (pixels, pixels.T)
    )
    if top or left:
        edges = " and ".join(["row"][:top] + ["column"][:left])
        file.notes.append(
            f"Left out the first {edges}, whose even steps are those of coordinates; "
            "header=false overrides."
        )
    return pixels[top:, left:]


def table_cube(shape: tuple[int, int] | None, file: UserFile) -> Array:
    table = pixel_table(file)
    if (planes := _placed(table, shape, file)) is not None:
        return planes
    if shape is None:
        raise InputError(
            f"{file} is a table, which needs a row for each pixel and a column for each band, and "
            "either the columns x and y or image_shape=[ROWS,COLUMNS]"
        )
    return unfolded(table.to_numpy(), shape, file)


def unfolded(matrix: Array, shape: tuple[int, int], file: UserFile) -> Array:
    """The pictures of this shape in a matrix that has one in each column, or else in each row."""
    pixels = math.prod(shape)
    if pixels not in matrix.shape and matrix.shape[1] == pixels + 1 and _is_sorted(matrix[:, 0]):
        file.notes.append("Left out the first column, which runs as wavelengths or times do.")
        matrix = matrix[:, 1:]
    if pixels not in matrix.shape:
        advice = "; header=true takes the first row for names" if len(matrix) == pixels + 1 else ""
        raise InputError(
            f"{file} is {spelt(matrix.shape)}, and neither side has {pixels:,} values, "
            f"as {spelt(shape)} pixels would{advice}"
        )
    row_per_pixel = len(matrix) == pixels
    by_columns = runs_by_columns(file.content)
    file.notes.append(
        f"Took each {'row' if row_per_pixel else 'column'} for a pixel, in the order of the "
        f"picture's {'columns' if by_columns else 'rows'}."
    )
    planes = matrix.T if row_per_pixel else matrix
    counts = len(planes) > 1 and planes[0, 0] in (0, 1) and _is_even(planes[0])
    if counts and planes[0, 1] == planes[0, 0] + 1 and not _is_even(planes[1]):
        line = "column" if row_per_pixel else "row"
        file.notes.append(f"Left out the first {line}: it numbers the pixels.")
        planes = planes[1:]
    if by_columns:
        return planes.reshape(-1, *shape[::-1]).swapaxes(1, 2)
    return planes.reshape(-1, *shape)


def checked_shape(name: str, shape: Any) -> tuple[int, int] | None:
    if shape is None:
        return None
    if np.shape(shape) != (2,):
        raise InputError(f"{name} must be the rows and the columns, but is {shape}")
    return check.count(name, shape[0]), check.count(name, shape[1])


def pixel_table(file: UserFile) -> pd.DataFrame:
    """It may have no blank. Codes stay, to be judged once the coordinates are left out."""
    missing, file.missing = file.missing, ()
    loaded = parse_table(read_grid(file), file, is_data=_UNNAMED.fullmatch, one_quantity=True)
    table, file.missing = loaded.frame, missing
    for row, column in np.argwhere(table.isna().to_numpy())[:1]:
        name = table.columns[column]
        raise InputError(f"{file}, line {loaded.lines[row]}: the pixel in '{name}' is blank")
    labels = [name for name in table if _NO_PIXELS.fullmatch(_plain(name))]
    if not labels or len(labels) == table.shape[1]:
        return table
    file.notes += [f"Left out column '{name}': by its name it holds no pixels." for name in labels]
    return table.drop(columns=labels)


def _placed(table: pd.DataFrame, shape: tuple[int, int] | None, file: UserFile) -> Array | None:
    """The planes of a table with a row for each pixel, if two of its columns are coordinates."""
    if table.shape[1] < 3:
        return None
    pairs = [
        [name for name in table if pattern.fullmatch(_plain(name))] for pattern in (_ROW, _COLUMN)
    ]
    places = [min(names, key=lambda name: _plain(name)[0] not in "rc") for names in pairs if names]
    if len(places) == 2 and (len(places) < len(pairs[0] + pairs[1]) or _repeats(table[places])):
        if not _is_grid(table[places]):
            rows, columns = table[places].nunique()
            raise InputError(f"{file} must have each of its {rows} × {columns} pixels once")
        others = [name for name in pairs[0] + pairs[1] if name not in places]
        file.notes += [f"Left out column '{name}': it holds coordinates." for name in others]
        table = table.drop(columns=others)
    elif len(table) > _FEWEST_STEPS and _is_grid(table.iloc[:, :2]):
        places = list(table.columns[:2])
        if tuple(table[places].nunique()) != shape:
            places.reverse()  # x comes before y
    else:
        return None
    file.notes.append("Took '{}' and '{}' for each pixel's row and column.".format(*places))
    rows, columns = table[places].nunique()
    return table.set_index(places).sort_index().to_numpy().T.reshape(-1, rows, columns)


def _plain(name: str) -> str:
    return _UNIT.sub("", name.lower())


def _repeats(places: pd.DataFrame) -> bool:
    """As the coordinates of a grid do, and the columns of a picture named x and y need not."""
    return bool((places.nunique() < len(places)).any())


def _is_grid(places: pd.DataFrame) -> bool:
    rows, columns = places.nunique()
    is_full = rows * columns == len(places) and not places.duplicated().any()
    return is_full and min(rows, columns) > 1


def _is_sorted(line: Array) -> bool:
    steps = np.diff(line.astype(float))
    return len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())


def _is_even(line: Array) -> bool:
    steps = np.diff(line.astype(float))
    is_long = len(line) >= _FEWEST_STEPS - 1
    return is_long and _is_sorted(line) and bool(np.ptp(steps) <= 0.02 * abs(steps[0]))

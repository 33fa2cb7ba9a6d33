"""The reader of a user's spectral cubes. Values keep the file's units."""

from __future__ import annotations

import io
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError
from repro.data._arrays import choose_array, holds_arrays, spelt, unfolded
from repro.data._cells import holds_table
from repro.data._files import TableOptions, UserFile
from repro.data._image_files import TIFF, check_size, checked_pixels, decoded
from repro.data._table import parse_pixels

_COORDINATES = (("row", "column"), ("row", "col"), ("y", "x"))


class Cube(NamedTuple):
    values: Array  # bands × rows × columns
    band_axis: int  # in the file
    notes: list[str]


def read_cube(
    path: str | Path,
    *,
    array: str | None = None,
    band_axis: int | None = None,
    image_shape: tuple[int, int] | None = None,
    **options: Unpack[TableOptions],
) -> Cube:
    """Read a spectral cube from a TIFF file, a file of arrays or a table.

    A table or a matrix has one row per pixel and one column per band, or the reverse. Its pixels
    run row after row, or in a .mat file column after column. A cube with a missing or infinite
    value, or with only one value, is refused.

    Parameters
    ----------
    band_axis : int or None, optional
        The axis of the bands in a TIFF file or an array of three axes: 0, 1 or 2. None takes the
        one that a TIFF file declares. Failing that, it takes the last or the first axis, if the
        other two are equal to each other but not to it, or are both at least twice as long.
    image_shape : tuple of two ints or None, optional
        The rows and columns of one band, for a table or a matrix. A table needs none if it has the
        columns ``x`` and ``y``, or ``row`` and ``column``, and one row per pixel.

    Returns
    -------
    values : ndarray of shape (bands, rows, columns)
        The cube, in the file's units.
    band_axis : int
        The axis of the bands in the file, or 2 for a table or a matrix.
    notes : list of str
        The guesses that were made. The three results form a named tuple.
    """
    file = UserFile.read(path, **options)
    content, notes, declared = file.content, file.notes, None
    if holds_arrays(content):
        cube = choose_array(file, array, (2, 3) if image_shape else (3,))
        if image_shape and cube.ndim == 2:
            return Cube(checked_pixels(unfolded(cube, image_shape, file), path), 2, notes)
    elif content.startswith(TIFF):
        cube, declared = decoded(path, lambda: _tiff_cube(content))
    elif holds_table(file.name, content):
        cube = _table_cube(parse_pixels(file), image_shape, file)
        return Cube(checked_pixels(cube, path), 2, notes)
    else:
        raise InputError(f"{path} is no table, and no NumPy, MATLAB, HDF5 or TIFF file")
    if band_axis is None:
        band_axis = _evident_band_axis(cube.shape, path) if declared is None else declared
        notes.append(
            f"Took axis {band_axis} of {spelt(cube.shape)} for the bands; band_axis=N overrides."
        )
    if band_axis not in range(-3, 3):
        raise InputError(f"a cube has three axes: give band_axis=0, 1 or 2, not {band_axis}")
    return Cube(checked_pixels(np.moveaxis(cube, band_axis, 0), path), band_axis, notes)


def _table_cube(table: pd.DataFrame, shape: tuple[int, int] | None, file: UserFile) -> Array:
    names = {name.lower(): name for name in table}
    places = next(([names[y], names[x]] for y, x in _COORDINATES if {y, x} <= names.keys()), None)
    if places and len(places) < table.shape[1]:
        rows, columns = table[places].nunique()
        if rows * columns != len(table) or table.duplicated(places).any():
            raise InputError(f"{file} must have each of its {rows} × {columns} pixels once")
        file.notes.append("Took '{}' and '{}' for each pixel's row and column.".format(*places))
        return table.set_index(places).sort_index().to_numpy().T.reshape(-1, rows, columns)
    if shape is None:
        raise InputError(
            f"{file} is a table, which needs a row for each pixel and a column for each band, and "
            "either the columns x and y or image_shape=[ROWS,COLUMNS]"
        )
    return unfolded(table.to_numpy(), shape, file)


def _evident_band_axis(shape: tuple[int, ...], path: str | Path) -> int:
    """The first or last axis, if the others are equal, or if both are twice as long or more."""
    for axis, (rows, columns) in ((2, shape[:2]), (0, shape[1:])):
        if rows == columns != shape[axis] or 2 * shape[axis] <= min(rows, columns):
            return axis
    raise InputError(
        f"{path} is {spelt(shape)}, and the bands could lie along any axis: "
        "give band_axis=0, 1 or 2"
    )


def _tiff_cube(content: bytes) -> tuple[Array, int | None]:
    """The cube, and its band axis unless the file is a bare array that tifffile wrote."""
    from tifffile import TiffFile

    with TiffFile(io.BytesIO(content)) as file:
        series = file.series[0]
        check_size((len(file.series), *series.shape))
        if len(file.series) > 1 and {part.shape for part in file.series} == {series.shape}:
            cube, axes = np.stack([part.asarray() for part in file.series]), "I" + series.axes
        else:
            cube, axes = series.asarray(), series.axes
    axes = "".join(axis for axis, length in zip(axes, cube.shape, strict=True) if length > 1)
    if len(axes) != 3:
        raise InputError(f"it is {spelt(cube.shape)}, but a cube has three axes")
    bands = next(position for position, axis in enumerate(axes) if axis not in "YX")
    return cube.squeeze(), None if "Q" in axes else bands

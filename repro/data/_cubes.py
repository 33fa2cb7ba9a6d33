"""The reader of a user's spectral cubes. Values keep the file's units."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data._array_formats import may_hold_arrays
from repro.data._arrays import choose, named_axis
from repro.data._cells import holds_table
from repro.data._files import TableOptions, UserFile
from repro.data._formats import refuse_known
from repro.data._gaps import checked_planes
from repro.data._image_files import decoding
from repro.data._pixel_tables import checked_shape, table_cube, unfolded
from repro.data._rasters import open_scene
from repro.data._runs import runs
from repro.data._stored import StoredArray, spelt
from repro.data._tiff import TIFF, tiff_cube

_BAND_NAMES = r"band|wave|lambda|spectr|channel|\b(wl|wvl)s?\b"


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
    """Read a spectral cube from an ENVI or TIFF file, a file of arrays or a table.

    An ENVI cube is given by its header, its data file, or a zip archive of both. A table or a
    matrix has one row per pixel and one column per band, or the reverse. Its pixels run row after
    row, or in a MATLAB or R file column after column. Bands that are marked as bad, or are wholly
    missing, are left out. A cube with an infinite value, or with only one value, is refused.

    Parameters
    ----------
    band_axis : int or None, optional
        The axis of the bands in a TIFF file or an array of three axes: 0, 1 or 2. None takes the
        one that the file declares or names. Failing that, it takes the last or the first axis, if
        the other two are equal to each other but not to it, or are both at least twice as long.
    image_shape : tuple of two ints or None, optional
        The rows and columns of one band, for a table or a matrix. A table needs none if it has the
        columns ``x`` and ``y``, or ``row`` and ``column``, and one row per pixel.

    Returns
    -------
    values : ndarray of shape (bands, rows, columns)
        The cube, in the file's units after any declared scale. With NaN or codes for "missing", it
        is a masked array, which holds the band's nearest known pixel under the mask.
    band_axis : int
        The axis of the bands in the file, or 2 for a table or a matrix.
    notes : list of str
        The guesses that were made. The three results form a named tuple.
    """
    image_shape = checked_shape("image_shape", image_shape)
    if band_axis not in (None, *range(-3, 3)):
        raise InputError(f"a cube has three axes: give band_axis=0, 1 or 2, not {band_axis}")
    file, envi = open_scene(path, **options)
    content, notes = file.content, file.notes
    if envi:
        if band_axis is not None and band_axis % 3 != envi.band_axis:
            raise InputError(
                f"{path} is an ENVI cube, whose header gives band_axis={envi.band_axis}"
            )
        bands = np.moveaxis(envi.cube.measured(file), envi.band_axis, 0)
        return Cube(_good_bands(bands, file, envi.bad_bands), envi.band_axis, notes)
    if may_hold_arrays(content):
        stored = choose(file, array, (2, 3) if image_shape else (3,))
        declared = named_axis(stored, _BAND_NAMES)
        if image_shape and stored.values.ndim == 2:
            bands = unfolded(stored.measured(file), image_shape, file)
            return Cube(_good_bands(bands, file), 2, notes)
    elif content.startswith(TIFF):
        with decoding(path), warnings.catch_warnings(action="ignore"):  # of odd metadata
            stored, declared = tiff_cube(file, array)
    elif holds_table(file.name, content):
        bands = StoredArray(table_cube(image_shape, file)).measured(file)
        return Cube(_good_bands(bands, file), 2, notes)
    else:
        refuse_known(file)
        raise InputError(
            f"{path} is no table, no NumPy, MATLAB, HDF5 or TIFF file, and has no ENVI header "
            f"{Path(path).name}.hdr beside it"
        )
    shape = stored.values.shape
    if band_axis is None:
        band_axis = _evident_band_axis(shape, path) if declared is None else declared
        notes.append(
            f"Took axis {band_axis} of {spelt(shape)} for the bands; band_axis=N overrides."
        )
    bands = np.moveaxis(stored.measured(file), int(band_axis), 0)
    return Cube(_good_bands(bands, file), int(band_axis), notes)


def _good_bands(bands: Array, file: UserFile, bad: Mask | None = None) -> Array:
    bad = np.zeros(len(bands), bool) if bad is None or file.missing == () else bad
    empty = np.isnan(bands).all(axis=(1, 2)) & ~bad
    if (bad | empty).all():
        raise InputError(f"{file} is blank: every band is missing, or marked as bad")
    for dropped, reason in ((bad, "that the file marks as bad"), (empty, "with no known value")):
        if dropped.any():
            file.notes.append(f"Left out the bands {reason}, counted from 1: {_runs(dropped)}.")
    kept = ~(bad | empty)
    return checked_planes(bands if kept.all() else bands[kept], file, file.notes)


def _runs(chosen: Mask) -> str:
    """As in "1 to 3, 7"."""
    ends = zip(*runs(chosen), strict=True)
    return ", ".join(f"{a + 1} to {b}" if b > a + 1 else str(b) for a, b in ends)


def _evident_band_axis(shape: tuple[int, ...], path: str | Path) -> int:
    """The first or last axis, if the others are equal, or if both are twice as long or more."""
    for axis, (rows, columns) in ((2, shape[:2]), (0, shape[1:])):
        if rows == columns != shape[axis] or 2 * shape[axis] <= min(rows, columns):
            return axis
    raise InputError(
        f"{path} is {spelt(shape)}, and the bands could lie along any axis: "
        "give band_axis=0, 1 or 2"
    )

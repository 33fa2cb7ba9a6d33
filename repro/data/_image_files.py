"""The readers of a user's pictures and spectral cubes. Values keep the file's units."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar, Unpack

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._arrays import choose_array, holds_arrays, spelt, unfolded
from repro.data._cells import holds_table
from repro.data._files import TableOptions, UserFile
from repro.data._table import parse_pixels

_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_PILLOW_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "WEBP", "PPM")
_ORIENTATION = 274  # the tag, in TIFF and EXIF alike
_COORDINATES = (("row", "column"), ("row", "col"), ("y", "x"))

T = TypeVar("T")


class Cube(NamedTuple):
    values: Array  # bands × rows × columns
    band_axis: int  # in the file
    notes: list[str]


def read_image(
    path: str | Path,
    *,
    page: int | None = None,
    array: str | None = None,
    **options: Unpack[TableOptions],
) -> tuple[Array, list[str]]:
    """A picture as rows × columns, or rows × columns × 3, in the file's own type; and notes.

    PNG, JPEG, TIFF, BMP, GIF, WebP, PNM, an array as for ``read_array``, or a table of grey levels
    with the options of ``read_table``. ``page`` counts from one in a file of several pictures. The
    picture is turned as a viewer would show it.
    """
    file = UserFile.read(path, **options)
    content, notes = file.content, file.notes
    if holds_arrays(content):
        pixels = choose_array(file, array, (2, 3))
        if pixels.ndim == 3 and pixels.shape[2] != 3 and len(pixels) == 3:
            notes.append("Took the first axis for red, green and blue.")
            pixels = np.moveaxis(pixels, 0, 2)
    elif holds_table(file.name, content):
        pixels = parse_pixels(file).to_numpy()
    else:
        decode = _tiff_picture if content.startswith(_TIFF) else _pillow_picture
        pixels = _decoded(path, lambda: decode(content, page, notes))
    if pixels.ndim == 3 and pixels.shape[2] != 3:
        raise InputError(f"{path} is {spelt(pixels.shape)}, and so neither grey nor RGB")
    if pixels.ndim == 3 and (pixels == pixels[..., :1]).all():
        pixels = pixels[..., 0]
    return _checked(pixels, path), notes


def read_cube(
    path: str | Path,
    *,
    array: str | None = None,
    band_axis: int | None = None,
    image_shape: tuple[int, int] | None = None,
    **options: Unpack[TableOptions],
) -> Cube:
    """A spectral cube from TIFF, from an array as for ``read_array``, or from a table.

    ``band_axis`` counts from zero. Without it, the file or the cube's shape must settle it. A table
    or a matrix has a row for each pixel and a column for each band, or the reverse. It needs
    ``image_shape``, unless two columns give each pixel's place.
    """
    file = UserFile.read(path, **options)
    content, notes, declared = file.content, file.notes, None
    if holds_arrays(content):
        cube = choose_array(file, array, (2, 3) if image_shape else (3,))
        if image_shape and cube.ndim == 2:
            return Cube(_checked(unfolded(cube, image_shape, file), path), 2, notes)
    elif content.startswith(_TIFF):
        cube, declared = _decoded(path, lambda: _tiff_cube(content))
    elif holds_table(file.name, content):
        return Cube(_checked(_table_cube(parse_pixels(file), image_shape, file), path), 2, notes)
    else:
        raise InputError(f"{path} is no table, and no NumPy, MATLAB, HDF5 or TIFF file")
    if band_axis is None:
        band_axis = _evident_band_axis(cube.shape, path) if declared is None else declared
        notes.append(
            f"Took axis {band_axis} of {spelt(cube.shape)} for the bands; band_axis=N overrides."
        )
    if band_axis not in range(-3, 3):
        raise InputError(f"a cube has three axes: give band_axis=0, 1 or 2, not {band_axis}")
    return Cube(_checked(np.moveaxis(cube, band_axis, 0), path), band_axis, notes)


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


def _decoded(path: str | Path, decode: Callable[[], T]) -> T:
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, and of large pictures
            return decode()
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"cannot read {path}: {error}") from None


def _checked(values: Array, path: str | Path) -> Array:
    check_size(values.shape)
    if bad := np.count_nonzero(~np.isfinite(values)):
        raise InputError(f"{path} has {bad} values that are NaN or infinite")
    if values.min() == values.max():
        raise InputError(f"{path} is blank: every value is {values.flat[0]}")
    return values.astype(np.uint8) * 255 if values.dtype == bool else values


def check_size(shape: tuple[int, ...]) -> None:
    scene = f"a scene of {spelt(shape)}"
    limits.enforce(limits.MOST_SCENE_VALUES, math.prod(shape), "values", scene, "crop it")


def _page_index(page: int | None, count: int) -> int:
    if (page is None and count > 1) or (page is not None and not 1 <= page <= count):
        raise InputError(f"it holds {count} picture{'s' * (count > 1)}: give page=1 to {count}")
    return (page or 1) - 1


def _pillow_picture(content: bytes, page: int | None, notes: list[str]) -> Array:
    import imagecodecs
    from PIL import Image, UnidentifiedImageError

    try:
        image = Image.open(io.BytesIO(content), formats=_PILLOW_FORMATS)
    except UnidentifiedImageError:
        raise InputError("it is no PNG, JPEG, TIFF or other known picture") from None
    check_size(image.size[::-1])
    pages = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)  # MPO: a JPEG's previews
    image.seek(_page_index(page, pages))
    if image.format == "PNG" and pages == 1:
        pixels = imagecodecs.png_decode(content)  # Pillow would cut 16-bit colour to 8 bits
    elif image.mode in ("L", "I", "I;16", "F"):
        pixels = np.asarray(image)
    else:
        pixels = np.asarray(image.convert("RGBA"))
    return _upright(_opaque(pixels, notes), image.getexif().get(_ORIENTATION, 1))


def _tiff_picture(content: bytes, page: int | None, notes: list[str]) -> Array:
    from tifffile import PHOTOMETRIC, TiffFile

    with TiffFile(io.BytesIO(content)) as file:
        pages = [sheet.aspage() for sheet in file.pages if not sheet.aspage().is_reduced]
        sheet = pages[_page_index(page, len(pages))]
        check_size(sheet.shape)
        pixels = sheet.asarray()
        if "S" in sheet.axes:
            pixels = np.moveaxis(pixels, sheet.axes.index("S"), -1)
        match sheet.photometric:
            case PHOTOMETRIC.PALETTE if sheet.colormap is not None:
                pixels = sheet.colormap.T[pixels.astype(int)]
            case PHOTOMETRIC.MINISWHITE if pixels.dtype.kind in "bu":
                pixels = ~pixels if pixels.dtype == bool else 2**sheet.bitspersample - 1 - pixels
            case PHOTOMETRIC.SEPARATED | PHOTOMETRIC.CIELAB | PHOTOMETRIC.ICCLAB:
                raise InputError("its colours are CMYK or Lab: save it as RGB")
        if any(sheet.extrasamples):  # 0 marks a further band, and not transparency
            pixels = _opaque(pixels, notes)
        return _upright(pixels, sheet.tags.valueof(_ORIENTATION, 1))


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


def _opaque(pixels: Array, notes: list[str]) -> Array:
    if pixels.ndim == 2 or pixels.shape[2] not in (2, 4):
        return pixels
    colours, white = pixels[..., :-1], np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else 1
    opacity = pixels[..., -1:] / white
    if opacity.min() < 1:
        notes.append("Laid the transparent parts over white.")
        blend = opacity * colours + (1 - opacity) * white
        colours = (blend if white == 1 else blend.round()).astype(pixels.dtype)
    return colours[..., 0] if colours.shape[2] == 1 else colours


def _upright(pixels: Array, orientation: int) -> Array:
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    return pixels[::-1] if orientation in (3, 4, 7, 8) else pixels

"""The reader of a user's pictures. Values keep the file's units."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Unpack

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.data._array_formats import may_hold_arrays
from repro.data._arrays import choose
from repro.data._cells import holds_table
from repro.data._files import TableOptions, UserFile
from repro.data._formats import refuse_known
from repro.data._gaps import check_size, checked_planes
from repro.data._pixel_tables import table_picture
from repro.data._rasters import esri_grid, is_esri_grid, open_scene
from repro.data._stored import StoredArray, spelt
from repro.data._tiff import (
    ORIENTATION,
    TIFF,
    open_tiff,
    page_values,
    pictures,
    unpaged,
    upright,
    without_alpha,
)

_PILLOW_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "WEBP", "PPM")


def read_image(
    path: str | Path,
    *,
    page: int | None = None,
    array: str | None = None,
    **options: Unpack[TableOptions],
) -> tuple[Array, list[str]]:
    """Read a grey or colour picture.

    The file is PNG, JPEG, TIFF, BMP, GIF, WebP or PNM, an ESRI grid, an ENVI file, a file of arrays
    as for ``read_array``, or a table. A photograph is turned upright, as a viewer would show it,
    and transparent parts are laid over white. A picture with an infinite value, or with only one
    value, is refused.

    Parameters
    ----------
    page : int or None, optional
        The picture to take from a TIFF file or an animation that holds several, counted from 1.
        None requires that there is only one.

    Returns
    -------
    pixels : ndarray of shape (rows, columns) or (rows, columns, 3)
        The picture, in the file's own type and units. It is grey if its three colours are equal.
        With NaN or codes for "missing", it is a masked array of floats, which holds the nearest
        known pixel under the mask.
    notes : list of str
        The guesses that were made.
    """
    page = None if page is None else check.count("page", page)
    file, envi = open_scene(path, **options)
    content, notes = file.content, file.notes
    if envi:
        pixels = np.moveaxis(envi.cube.measured(file), envi.band_axis, 2)
    elif may_hold_arrays(content):
        pixels = choose(file, array, (2, 3)).measured(file)
        if pixels.ndim == 3 and pixels.shape[2] != 3 and len(pixels) == 3:
            notes.append("Took the first axis for red, green and blue.")
            pixels = np.moveaxis(pixels, 0, 2)
    elif is_esri_grid(content):
        pixels = esri_grid(file).measured(file)
    elif holds_table(file.name, content):
        pixels = StoredArray(table_picture(file)).measured(file)
    else:
        with decoding(path), warnings.catch_warnings(action="ignore"):  # of odd metadata, or size
            pixels = (_tiff_picture if content.startswith(TIFF) else _pillow_picture)(file, page)
    planes = np.moveaxis(np.atleast_3d(pixels), 2, 0)
    if len(planes) not in (1, 3):
        raise InputError(f"{path} is {spelt(pixels.shape)}, and so neither grey nor RGB")
    if all(np.array_equal(plane, planes[0], equal_nan=True) for plane in planes[1:]):
        return checked_planes(planes[:1], path, notes)[0], notes
    return checked_planes(planes, path, notes).transpose(1, 2, 0), notes


@contextmanager
def decoding(name: object) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"cannot read {name}: {error}") from None


def _page_index(page: int | None, count: int) -> int:
    if (page is None and count > 1) or (page is not None and not 1 <= page <= count):
        pictures = "pictures" if count > 1 else "picture"
        raise InputError(f"it holds {count} {pictures}: give page=1 to {count}")
    return (page or 1) - 1


def _pillow_picture(file: UserFile, page: int | None) -> Array:
    import imagecodecs
    from PIL import Image, UnidentifiedImageError

    try:
        image = Image.open(io.BytesIO(file.content), formats=_PILLOW_FORMATS)
    except UnidentifiedImageError:
        refuse_known(UserFile("it", file.content))
        raise InputError("it is no PNG, JPEG, TIFF or other known picture") from None
    check_size(image.size[::-1])
    pages = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)  # MPO: a JPEG's previews
    image.seek(_page_index(page, pages))
    if image.format == "PNG" and pages == 1:
        pixels = imagecodecs.png_decode(file.content)  # Pillow would cut 16-bit colour to 8 bits
    elif image.mode in ("L", "I", "I;16", "F"):
        pixels = np.asarray(image)
    else:
        pixels = np.asarray(image.convert("RGBA"))
    pixels = StoredArray(_opaque(pixels, file.notes)).measured(file)
    return upright(pixels, image.getexif().get(ORIENTATION, 1))


def _tiff_picture(file: UserFile, page: int | None) -> Array:
    from tifffile import PHOTOMETRIC

    with open_tiff(io.BytesIO(file.content)) as tiff:
        pages, stack = pictures(tiff), unpaged(tiff)
        index = _page_index(page, len(pages if stack is None else stack))
        sheet = pages[index if stack is None else 0]
        stored = page_values(sheet, None if stack is None else stack[index])
        pixels = stored.values
        match sheet.photometric:
            case PHOTOMETRIC.PALETTE if sheet.colormap is not None:
                gaps = np.isnan(stored.measured(file))[..., None] if stored.declares else False
                colours = sheet.colormap.T[pixels.astype(int)]
                colours = np.where(gaps, np.nan, colours) if np.any(gaps) else colours
                return upright(colours, sheet.tags.valueof(ORIENTATION, 1))
            case PHOTOMETRIC.MINISWHITE if pixels.dtype.kind in "bu":
                white = 2**sheet.bitspersample - 1
                pixels = ~pixels if pixels.dtype == bool else white - pixels
                codes = tuple(white - code for code in stored.codes)
                stored = replace(stored, values=pixels, codes=codes)
            case PHOTOMETRIC.SEPARATED | PHOTOMETRIC.CIELAB | PHOTOMETRIC.ICCLAB:
                raise InputError("its colours are CMYK or Lab: save it as RGB")
        has_white = pixels.dtype.kind == "u" or pixels.max() <= 1
        if any(sheet.extrasamples) and has_white and not stored.declares:
            stored = StoredArray(_opaque(pixels, file.notes))
        else:
            stored = without_alpha(stored, sheet)
        return upright(stored.measured(file), sheet.tags.valueof(ORIENTATION, 1))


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

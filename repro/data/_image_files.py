"""The reader of a user's pictures. Values keep the file's units."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, Unpack

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._arrays import choose_array, holds_arrays, spelt
from repro.data._cells import holds_table
from repro.data._files import TableOptions, UserFile
from repro.data._table import parse_pixels

TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_PILLOW_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "WEBP", "PPM")
_ORIENTATION = 274  # the tag, in TIFF and EXIF alike

T = TypeVar("T")


def read_image(
    path: str | Path,
    *,
    page: int | None = None,
    array: str | None = None,
    **options: Unpack[TableOptions],
) -> tuple[Array, list[str]]:
    """Read a grey or colour picture.

    The file is PNG, JPEG, TIFF, BMP, GIF, WebP or PNM, a file of arrays as for ``read_array``, or a
    table of grey levels. A photograph is turned upright, as a viewer would show it, and transparent
    parts are laid over white. A picture with a missing or infinite value, or with only one value,
    is refused.

    Parameters
    ----------
    page : int or None, optional
        The picture to take from a TIFF file or an animation that holds several, counted from 1.
        None requires that there is only one.

    Returns
    -------
    pixels : ndarray of shape (rows, columns) or (rows, columns, 3)
        The picture, in the file's own type and units. It is grey if its three colours are equal.
    notes : list of str
        The guesses that were made.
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
        decode = _tiff_picture if content.startswith(TIFF) else _pillow_picture
        pixels = decoded(path, lambda: decode(content, page, notes))
    if pixels.ndim == 3 and pixels.shape[2] != 3:
        raise InputError(f"{path} is {spelt(pixels.shape)}, and so neither grey nor RGB")
    if pixels.ndim == 3 and (pixels == pixels[..., :1]).all():
        pixels = pixels[..., 0]
    return checked_pixels(pixels, path), notes


def decoded(path: str | Path, decode: Callable[[], T]) -> T:
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd metadata, and of large pictures
            return decode()
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"cannot read {path}: {error}") from None


def checked_pixels(values: Array, path: str | Path) -> Array:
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
        pictures = "pictures" if count > 1 else "picture"
        raise InputError(f"it holds {count} {pictures}: give page=1 to {count}")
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

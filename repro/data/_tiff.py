"""What a TIFF file declares about its pages: masks, alpha channels, a code for "missing", units."""

from __future__ import annotations

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, Any

import numpy as np

from repro._checks import Array, Mask
from repro._errors import InputError, unknown
from repro.data._files import UserFile
from repro.data._gaps import check_size
from repro.data._stored import StoredArray, numbers, spelt

TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
ORIENTATION = 274  # the tag, in TIFF and EXIF alike
_GDAL_METADATA, _GDAL_NODATA = 42112, 42113
_GDAL_ITEM = re.compile(r'<Item [^>]*sample="(\d+)"[^>]*role="(scale|offset)"[^>]*>([^<]+)<')


@contextmanager
def open_tiff(stream: IO[bytes]) -> Iterator[Any]:
    """tifffile only logs that pages are lost, so its errors are raised here."""
    from tifffile import TiffFile

    def refuse(record: logging.LogRecord) -> bool:
        if re.search("invalid page offset|corrupted (tag list|file)", record.getMessage()):
            raise InputError("it is damaged or cut short, so that pages are lost")
        return False

    (logger := logging.getLogger("tifffile")).addFilter(refuse)
    try:
        with TiffFile(stream) as tiff:
            yield tiff
    finally:
        logger.removeFilter(refuse)


def pictures(tiff: Any) -> list[Any]:
    """The pages that are neither previews nor masks."""
    pages = (page.aspage() for page in tiff.pages)
    return [page for page in pages if not (page.is_reduced or page.is_mask)]


def unpaged(tiff: Any) -> Array | None:
    """The pictures of a file that lists only its first page, as ImageJ's large stacks do."""
    if len(tiff.pages) > 1 or not (series := tiff.series[0]).is_truncated:
        return None
    check_size(series.shape)
    return series.asarray().reshape(-1, *series.keyframe.shape)


def page_values(page: Any, pixels: Array | None = None) -> StoredArray:
    """Rows × columns, and then the samples if there are several."""
    check_size(page.shape)
    pixels = page.asarray() if pixels is None else pixels
    if "S" in page.axes:
        pixels = np.moveaxis(pixels, page.axes.index("S"), -1)
    return _declared(pixels, page, "YXS"[: pixels.ndim])


def without_alpha(stored: StoredArray, page: Any, axis: int = -1) -> StoredArray:
    """What is wholly transparent is missing. An extra sample of kind 0 is a band, and stays."""
    if not any(page.extrasamples):
        return stored
    first = page.samplesperpixel - len(page.extrasamples)
    alphas = [i for i, kind in enumerate(page.extrasamples, first) if kind]
    clear = np.take(stored.values, alphas[:1], axis) == 0
    values, scale, offset = (
        np.delete(each, alphas, axis) if np.ndim(each) else each
        for each in (stored.values, stored.scale, stored.offset)
    )
    hidden = stored.hidden if clear.all() else clear | (stored.hidden is not None and stored.hidden)
    return replace(stored, values=values, hidden=hidden, scale=scale, offset=offset)


def upright(pixels: Array, orientation: int) -> Array:
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    return pixels[::-1] if orientation in (3, 4, 7, 8) else pixels


def tiff_cube(file: UserFile, name: str | None) -> tuple[StoredArray, int | None]:
    """The cube, and its band axis unless the file is a bare array that tifffile wrote."""
    with open_tiff(io.BytesIO(file.content)) as tiff:
        parts = _chosen_stack(tiff, name, file.notes)
        page, axes = parts[0].keyframe, "I" + parts[0].axes
        if page.photometric.name == "PALETTE":
            raise InputError("its values are the indices of a palette, and not measurements")
        check_size((len(parts), *parts[0].shape))
        cube = (
            np.stack([part.asarray() for part in parts]) if parts[1:] else parts[0].asarray()[None]
        )
        axes = "".join(axis for axis, length in zip(axes, cube.shape, strict=True) if length > 1)
        stored = _declared(cube.squeeze(), page, axes)
    bands = next(position for position, axis in enumerate(axes) if axis not in "YX")
    if "Q" in axes:
        return stored, None
    if "S" in axes and any(page.extrasamples):
        file.notes.append("Left out the alpha channel, which is no band.")
        stored = without_alpha(stored, page, bands)
    return stored, bands


def _chosen_stack(tiff: Any, name: str | None, notes: list[str]) -> list[Any]:
    """A series with three axes, or all the series of two axes that have one size."""
    stacks = dict[Any, list[Any]]()
    for number, series in enumerate(tiff.series):
        if not (series.keyframe.is_mask or series.keyframe.is_reduced):
            is_band = len(_shape([series])) == 2
            stacks.setdefault(series.shape if is_band else number, []).append(series)
    named = {str(number): parts for number, parts in enumerate(stacks.values(), 1)}
    sizes = {key: f"series {key} ({spelt(_shape(parts))})" for key, parts in named.items()}
    if name is not None and len(named) > 1:
        if str(name) not in named:
            raise unknown("series", str(name), named)
        named = {str(name): named[str(name)]}
    fitting = [key for key, parts in named.items() if len(_shape(parts)) == 3]
    if not fitting:
        check_size(tiff.series[0].shape)
        shapes = " and ".join(spelt(_shape(parts)) for parts in named.values())
        raise InputError(f"it is {shapes}, but a cube has three axes")
    largest = max(named, key=lambda key: np.prod(_shape(named[key]), dtype=float))
    if fitting != [largest]:
        raise InputError(f"it holds {', '.join(sizes.values())}: choose one with array=NUMBER")
    if others := [sizes[key] for key in named if key != largest]:
        notes.append(f"Took {sizes[largest]}, and not {', '.join(others)}.")
    return named[largest]


def _shape(parts: list[Any]) -> tuple[int, ...]:
    return tuple(side for side in (len(parts), *parts[0].shape) if side > 1)


def _declared(values: Array, page: Any, axes: str) -> StoredArray:
    if values.dtype.kind == "c":
        raise InputError("its values are complex: save the real scene or its magnitude")
    units = {"scale": np.ones(page.samplesperpixel), "offset": np.zeros(page.samplesperpixel)}
    for sample, role, number in _GDAL_ITEM.findall(page.tags.valueof(_GDAL_METADATA, "")):
        units[role][int(sample)] = float(number)
    along_samples = [-1 if axis == "S" else 1 for axis in axes]
    scale, offset = (
        each.reshape(along_samples) if np.ptp(each) else each[0] for each in units.values()
    )
    codes = tuple(numbers(page.tags.valueof(_GDAL_NODATA, "").replace(",", ".") or None))
    hidden = _masked(page)
    if hidden is not None:
        sides = zip(axes, values.shape, strict=True)
        hidden = hidden.reshape([side if axis in "YX" else 1 for axis, side in sides])
    return StoredArray(values, codes=codes, hidden=hidden, scale=scale, offset=offset)


def _masked(page: Any) -> Mask | None:
    """GDAL puts a picture's mask on the next page, with zero where data is missing."""
    pages, size = page.parent.pages, (page.imagelength, page.imagewidth)
    if isinstance(page.index, int) and page.index + 1 < len(pages):
        following = pages.get(page.index + 1, aspage=True)
        if following.is_mask and following.shape == size:
            return following.asarray() == 0
    return None

"""The frames of a video, an animation or a picture, one by one and with every bit."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import IO, Any

import numpy as np
from PIL import Image, ImageSequence, UnidentifiedImageError

from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._formats import refuse_known
from repro.data._gaps import check_size
from repro.data._image_files import decoding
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

_ANIMATIONS = ("GIF", "PNG", "TIFF", "WEBP")
_CONTAINERS = "avi,mov,matroska,mpeg,mpegts,mpegvideo,ogg,flv,asf,yuv4mpegpipe,h264,hevc,m4v"
_PNG_DEPTH = 24  # the place of the byte that gives the bits per sample


def single_frame(content: bytes, name: object) -> StoredArray:
    with decoding(name):
        formats = (*_ANIMATIONS, "JPEG", "BMP", "PPM")
        frames = _pictures(io.BytesIO(content), formats, None, [], [])
        frame, *others = frames
        if others:
            raise InputError(f"it holds {1 + len(others)} pictures, and not one frame")
    return frame


def decoded_frames(
    source: IO[bytes], stream: int | None, file: UserFile, rates: list[float]
) -> Iterator[StoredArray]:
    with decoding(f"{file} as a video"), source:
        try:
            yield from _pictures(source, _ANIMATIONS, stream, rates, file.notes)
        except UnidentifiedImageError:
            source.seek(0)
            yield from _video(source, stream, file, rates)


def _pictures(
    source: IO[bytes],
    formats: tuple[str, ...],
    stream: int | None,
    rates: list[float],
    notes: list[str],
) -> Iterator[StoredArray]:
    import imagecodecs

    start = source.read(_PNG_DEPTH + 1)
    source.seek(0)
    if start.startswith(TIFF):
        with open_tiff(source) as tiff:
            series = _chosen_series(tiff, stream, notes)
            page = tiff.pages.first if series is None else series.keyframe
            if page.photometric.name in ("MINISBLACK", "RGB") and page.bitspersample >= 8:
                yield from _tiff_frames(tiff, series)
                return
            if series is not None:
                raise InputError(
                    "a series can be chosen only if it is grey or RGB, of 8 bits or more"
                )
        source.seek(0)
    with warnings.catch_warnings(action="ignore"):  # of a large picture, which we refuse
        picture = Image.open(source, formats=formats)
    check_size(picture.size[::-1])
    rates += [1000 / pause for pause in [picture.info.get("duration")] if pause]
    orientation = 1 if picture.format == "TIFF" else picture.getexif().get(ORIENTATION, 1)
    is_still = picture.format == "MPO" or getattr(picture, "n_frames", 1) == 1
    if is_still and picture.format == "PNG" and start[_PNG_DEPTH] == 16:
        source.seek(0)  # Pillow would cut 16-bit colour to 8 bits
        yield _transparent_as_missing(upright(imagecodecs.png_decode(source.read()), orientation))
        return
    for each in [picture] if is_still else ImageSequence.Iterator(picture):
        check_size(each.size[::-1])  # the pages of a TIFF may differ
        is_grey = each.mode[0] in "IF" or each.mode == "L"
        colours = "RGBA" if each.has_transparency_data else "RGB"
        pixels = np.asarray(each if is_grey else each.convert(colours))
        yield _transparent_as_missing(upright(pixels, orientation))


def _transparent_as_missing(pixels: Any) -> StoredArray:
    """An alpha channel that is zero everywhere is an unused one."""
    if pixels.ndim == 2 or pixels.shape[2] == 3:
        return StoredArray(pixels)
    clear = pixels[..., -1:] == 0
    return StoredArray(pixels[..., :-1], hidden=None if clear.all() else clear)


def _chosen_series(tiff: Any, stream: int | None, notes: list[str]) -> Any:
    """None for all pages. Those of a hyperstack run through channels or depths as well as time."""
    if not (tiff.is_imagej or tiff.is_ome or tiff.is_shaped or tiff.is_lsm):
        return None
    stacks = [series for series in tiff.series if series.size > series.keyframe.size]
    sizes = [series.shape for series in stacks]
    chosen = None
    if len(stacks) > 1 and not stream and tiff.is_shaped and len({s[1:] for s in sizes}) == 1:
        notes.append(f"Joined the file's {len(stacks)} series; stream=N takes one.")
    elif len(stacks) > 1:
        stacks = [chosen := stacks[_stream_index(sizes, stream)]]
    for series in stacks:
        if sum(side > 1 for side in series.shape[: -series.keyframe.ndim]) > 1:
            raise InputError(
                f"it is a stack of {spelt(series.shape)}, with the axes {series.axes}: save one "
                "channel and depth of it"
            )
    return chosen


def _tiff_frames(tiff: Any, series: Any) -> Iterator[StoredArray]:
    pages = pictures(tiff) if series is None else [page.aspage() for page in series.pages]
    stack = unpaged(tiff)
    for number in range(len(pages if stack is None else stack)):
        page = pages[number if stack is None else 0]
        stored = without_alpha(page_values(page, None if stack is None else stack[number]), page)
        if page.photometric.name == "RGB":
            stored = replace(stored, values=stored.values[..., :3])
        if stored.values.shape[2:] not in ((), (1,), (3,)):
            raise InputError(f"a page is {spelt(stored.values.shape)}, and so neither grey nor RGB")
        orientation = page.tags.valueof(ORIENTATION, 1)
        hidden = None if stored.hidden is None else upright(stored.hidden, orientation)
        yield replace(stored, values=upright(stored.values, orientation), hidden=hidden)


def _video(
    source: IO[bytes], stream: int | None, file: UserFile, rates: list[float]
) -> Iterator[StoredArray]:
    import av  # its import takes a moment

    start = source.read(4096)
    source.seek(0)
    try:
        # Only plain containers, as a playlist could send the decoder to other files or hosts.
        container = av.open(source, "r", options={"format_whitelist": _CONTAINERS})
    except av.FFmpegError:
        refuse_known(UserFile("it", start))
        raise
    with container:
        cover = av.stream.Disposition.attached_pic
        tracks = [track for track in container.streams.video if not track.disposition & cover]
        track = tracks[_stream_index([(track.height, track.width) for track in tracks], stream)]
        check_size((track.height, track.width))
        rates += [float(rate) for rate in [track.average_rate] if rate]
        count = 0
        for frame in container.decode(track):
            is_deep = frame.format.name in ("gray16le", "gray16be")
            pixels = frame.to_ndarray(format="gray16le" if is_deep else "rgb24")
            yield StoredArray(np.rot90(pixels, round(frame.rotation / 90)))
            count += 1
        if count < 0.9 * track.frames:
            file.notes.append(
                f"Found only {count} of the {track.frames} frames that the file lists."
            )


def _stream_index(shapes: list[tuple[int, ...]], stream: int | None) -> int:
    if not shapes:
        raise InputError("it has no pictures")
    if (stream is None and len(shapes) > 1) or (stream or 1) > len(shapes):
        sizes = ", ".join(map(spelt, shapes[:10]))
        raise InputError(f"it has streams of {sizes}: give stream=1 to {len(shapes)}")
    return (stream or 1) - 1

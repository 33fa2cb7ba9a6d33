"""A user's clip: a video, its frames, an array or a table. Values keep the file's units."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path, PurePath
from typing import IO, Any, NamedTuple, Unpack

import numpy as np
from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError

from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._arrays import choose_array, holds_arrays, spelt, unfolded
from repro.data._cells import holds_table
from repro.data._files import TableOptions, UserFile, head, is_packed, member_names, members
from repro.data._image_files import check_size
from repro.data._table import parse_pixels

_PICTURES = {".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".gif", ".webp", ".pgm", ".ppm"}
_ANIMATIONS = ("GIF", "PNG", "TIFF", "WEBP")
_PILLOW_ERRORS = OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError
_CONTAINERS = "avi,mov,matroska,mpeg,mpegts,mpegvideo,ogg,flv,asf,yuv4mpegpipe,h264,hevc,m4v"


class Video(NamedTuple):
    """A clip, as ``read_video`` returns it.

    Attributes
    ----------
    frames : ndarray of shape (frames, rows, columns) or (frames, rows, columns, 3)
        The frames, in single precision and in the file's units. They are grey if their three
        colours are equal.
    rate : float or None
        The number of frames per second, or None if the file does not give it.
    notes : list of str
        The guesses that were made, and what was left out.
    """

    frames: Array
    rate: float | None
    notes: list[str]


def read_video(
    path: str | Path,
    *,
    frames: int | None = None,
    shrink: int | None = None,
    budget: int = limits.MOST_SCENE_VALUES,
    array: str | None = None,
    frame_axis: int | None = None,
    frame_shape: tuple[int, int] | None = None,
    **options: Unpack[TableOptions],
) -> Video:
    """Read a clip of at least three frames, and shrink it as it is read.

    Parameters
    ----------
    path : str or Path
        A video, an animated picture, a folder or zip archive of pictures, a file of arrays as for
        ``read_array``, or a table. A file may be compressed as for ``read_table``.
    frames : int or None, optional
        The number of frames to read from the start. None reads all.
    shrink : int or None, optional
        The side of the square blocks of pixels that are averaged; 1 keeps the full size. None takes
        the least power of two that meets ``budget``, but leaves at least 8 pixels per side.
    budget : int, optional
        The largest number of values that the clip should have, if ``shrink`` is None. A clip of
        more than 2²⁶ values is refused in any case.
    frame_axis : int or None, optional
        The axis of the frames, counted from 0, in an array of three axes, or of four with colour.
        None takes the first or the last axis (colour aside), whichever the values vary less along.
    frame_shape : tuple of two ints or None, optional
        The rows and columns of a frame, for a table or a matrix with one frame per row or per
        column. None takes the scalars ``m`` and ``n`` that the file holds beside its matrix.

    Returns
    -------
    Video
        The frames, their rate and the notes.
    """
    path, notes, rates = Path(path), list[str](), list[float]()
    if path.is_dir():
        source: Iterable[Array] = _folder(path, notes)
    elif _is_streamed(path):
        source = _decoded(path, path, rates)
    else:
        file = UserFile.read(path, **options)
        notes = file.notes
        if holds_arrays(file.content):
            source = _array(file, array, frame_axis, frame_shape)
        elif holds_table(file.name, file.content):
            source = _table(file, frame_shape)
        elif names := member_names(file.content):
            names = _pictures_in_order(names, notes)
            source = map(_frame, map(io.BytesIO, members(file, names)), names)
        else:
            source = _decoded(io.BytesIO(file.content), path, rates)
    with np.errstate(over="ignore", invalid="ignore"):  # refused below
        stack = _gathered(islice(source, frames), shrink, budget, path, notes)
    if len(stack) < 3:
        raise InputError(f"{path} has {len(stack)} frames, and a background needs three")
    if not np.isfinite(stack).all():
        raise InputError(f"{path} has values that are NaN, or infinite in single precision")
    if stack.ndim == 4 and (stack == stack[..., :1]).all():
        stack = stack[..., 0].copy()
    return Video(stack, rates[0] if rates else None, notes)


def _is_streamed(path: Path) -> bool:
    """A video file is decoded from disk, and so may be of any size."""
    start = head(path)
    return not (is_packed(start) or holds_arrays(start) or holds_table(path.name, start))


def _gathered(
    source: Iterator[Array], shrink: int | None, budget: int, path: Path, notes: list[str]
) -> Array:
    """Frames shrink as they come, so a long video is never held at its full size."""
    kept, factor, shape = list[Array](), shrink or 1, None
    for number, frame in enumerate(source, 1):
        if frame.shape[:2] != (shape := shape or frame.shape[:2]):
            raise InputError(
                f"{path}: frame {number} is {spelt(frame.shape[:2])}, not {spelt(shape)}"
            )
        if factor > min(shape):
            raise InputError(f"{path} has frames of {spelt(shape)}, too small for shrink={factor}")
        kept.append(_averaged(frame, factor))
        while shrink is None and len(kept) * kept[-1].size > budget and 16 * factor <= min(shape):
            kept, factor = [_averaged(each, 2) for each in kept], 2 * factor
        advice = "give frames=N or a larger shrink=N"
        limits.enforce(
            limits.MOST_SCENE_VALUES, len(kept) * kept[-1].size, "values or more", path, advice
        )
    if shape and factor > 1 and shrink is None:
        notes.append(f"Averaged blocks of {factor} × {factor} pixels; shrink=N overrides.")
    if len({frame.ndim for frame in kept}) > 1:
        kept = [frame if frame.ndim == 3 else np.dstack([frame] * 3) for frame in kept]
    return np.array(kept)


def _averaged(frame: Array, factor: int) -> Array:
    """Rows and columns that do not fill a block are left out."""
    rows, columns = (side // factor for side in frame.shape[:2])
    whole = frame[: rows * factor, : columns * factor].astype(np.float32)
    return (
        whole.reshape(rows, factor, -1)
        .mean(axis=1)
        .reshape(rows, columns, factor, *frame.shape[2:])
        .mean(axis=2)
    )


def _folder(path: Path, notes: list[str]) -> Iterator[Array]:
    names = _pictures_in_order([entry.name for entry in path.iterdir()], notes)
    return (_frame(path / name, path / name) for name in names)


def _pictures_in_order(names: list[str], notes: list[str]) -> list[str]:
    def natural(name: str) -> list[Any]:
        parts = re.split(r"(\d+)", name.lower())
        return [int(part) if i % 2 else part for i, part in enumerate(parts)]

    visible = [name for name in names if not PurePath(name).name.startswith(".")]
    pictures = [name for name in visible if PurePath(name).suffix.lower() in _PICTURES]
    if others := len(visible) - len(pictures):
        notes.append(f"Passed over {others} entries of the folder that are not pictures.")
    return sorted(pictures, key=natural)


def _frame(source: Path | IO[bytes], name: object) -> Array:
    try:
        with _opened(source, (*_ANIMATIONS, "JPEG", "BMP", "PPM")) as picture:
            return _pixels(ImageOps.exif_transpose(picture))
    except _PILLOW_ERRORS as error:
        raise InputError(f"cannot read {name}: {error}") from None


def _opened(source: Path | IO[bytes], formats: tuple[str, ...]) -> Image.Image:
    with warnings.catch_warnings(action="ignore"):  # of a large picture, which we refuse
        picture = Image.open(source, formats=formats)
    check_size(picture.size[::-1])
    return picture


def _pixels(picture: Image.Image) -> Array:
    check_size(picture.size[::-1])  # the pages of a TIFF may differ
    return np.asarray(
        picture if picture.mode[0] in "IF" or picture.mode == "L" else picture.convert("RGB")
    )


def _decoded(source: Path | IO[bytes], path: Path, rates: list[float]) -> Iterator[Array]:
    import av  # its import takes a moment

    try:
        with source.open("rb") if isinstance(source, Path) else source as stream:
            try:
                animation = _opened(stream, _ANIMATIONS)
            except UnidentifiedImageError:
                stream.seek(0)
            else:
                rates += [1000 / pause for pause in [animation.info.get("duration")] if pause]
                yield from map(_pixels, ImageSequence.Iterator(animation))
                return
            # Only plain containers, as a playlist could send the decoder to other files or hosts.
            with av.open(stream, "r", options={"format_whitelist": _CONTAINERS}) as video:
                if not video.streams.video:
                    raise ValueError("it has no pictures")
                track = video.streams.video[0]
                check_size((track.height, track.width))
                rates += [float(rate) for rate in [track.average_rate] if rate]
                for frame in video.decode(track):
                    yield np.rot90(frame.to_ndarray(format="rgb24"), round(frame.rotation / 90))
    except (av.FFmpegError, *_PILLOW_ERRORS) as error:
        raise InputError(f"cannot read {path} as a video: {error}") from None


def _table(file: UserFile, shape: tuple[int, int] | None) -> Array:
    if shape is None:
        raise InputError(
            f"{file} is no video. As a table, it needs a row for each frame, a column for each "
            "pixel, and frame_shape=[ROWS,COLUMNS]"
        )
    return unfolded(parse_pixels(file).to_numpy(), shape, file)


def _array(
    file: UserFile, name: str | None, axis: int | None, shape: tuple[int, int] | None
) -> Array:
    values = choose_array(file, name, (2, 3, 4))
    if values.ndim == 2:
        return unfolded(values, shape or _stored_shape(file), file)
    if values.ndim == 4:
        if not (
            colours := [each for each in (3, 2, 1) if values.shape[each] == 3 and each != axis]
        ):
            raise InputError(f"{file} is {spelt(values.shape)}, with no axis of three colours")
        values = np.moveaxis(values, colours[0], 3)
        axis = None if axis is None else axis % 4 - (axis % 4 > colours[0])
    if axis is None:
        axis = _least_varying_end(values)
        file.notes.append(
            f"Took the axis of {values.shape[axis]} for the frames; frame_axis=N overrides."
        )
    if axis not in range(-3, 3):
        raise InputError(f"frame_axis must be an axis of {spelt(values.shape)}")
    return np.moveaxis(values, axis % 3, 0)


def _least_varying_end(values: Array) -> int:
    """The first or the third axis: that along which the values vary less, as a fixed view's do."""
    sample = values[tuple(slice(None, None, 1 + side // 64) for side in values.shape[:3])].astype(
        float
    )
    return 0 if sample.var(axis=0).mean() <= sample.var(axis=2).mean() else 2


def _stored_shape(file: UserFile) -> tuple[int, int]:
    """The scalars m and n, as such files often have beside their matrix."""
    try:
        rows, columns = (int(choose_array(file, name, (0,))) for name in "mn")
    except InputError:
        raise InputError(
            f"{file} holds a matrix: give the size of a frame, as frame_shape=[ROWS,COLUMNS]"
        ) from None
    return rows, columns

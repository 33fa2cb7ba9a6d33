"""A user's clip: a video, its frames, an array or a table. Values keep the file's units."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._array_formats import may_hold_arrays
from repro.data._arrays import choose, named_axis
from repro.data._cells import holds_table
from repro.data._files import (
    TableOptions,
    UserFile,
    head,
    is_packed,
    is_stored_table,
    member_names,
    members,
)
from repro.data._formats import refuse_known
from repro.data._frame_decoders import decoded_frames, single_frame
from repro.data._frame_files import frames_in_order
from repro.data._gaps import filled_nearby, note_outliers
from repro.data._image_files import decoding
from repro.data._missing import as_codes
from repro.data._pixel_tables import checked_shape, pixel_table, unfolded
from repro.data._stored import StoredArray, spelt

_TIME_NAMES = r"time|frame|\bt\b"


class Video(NamedTuple):
    """A clip, as ``read_video`` returns it.

    Attributes
    ----------
    frames : ndarray of shape (frames, rows, columns) or (frames, rows, columns, 3)
        The frames, in single precision and in the file's units. They are grey if their three
        colours are equal. If values are missing, it is a masked array, which holds each pixel's
        median over time under the mask.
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
    pattern: str | None = None,
    stream: int | None = None,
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
        None takes the one that the file names, or else the first or the last axis (colour aside),
        whichever the values vary less along.
    frame_shape : tuple of two ints or None, optional
        The rows and columns of a frame, for a table or a matrix with one frame per row or per
        column. None takes the scalars ``m`` and ``n`` that the file holds beside its matrix.
    pattern : str or None, optional
        The names of the frames in a folder or an archive, such as ``"left_*.png"``. None takes the
        one numbered sequence, and refuses several.
    stream : int or None, optional
        The video stream, or the series of a TIFF file, to take if there are several, from 1.

    Returns
    -------
    Video
        The frames, their rate and the notes.
    """
    frames = None if frames is None else check.count("frames", frames, 0)
    shrink = None if shrink is None else check.count("shrink", shrink, 0)
    stream = None if stream is None else check.count("stream", stream)
    frame_axis = None if frame_axis is None else check.count("frame_axis", frame_axis, -4)
    frame_shape = checked_shape("frame_shape", frame_shape)
    pattern = None if pattern is None else str(pattern)
    path, rates = Path(path), list[float]()
    file = UserFile(str(path), b"", missing=as_codes(options.get("missing")))
    if path.is_dir():
        names = frames_in_order([entry.name for entry in path.iterdir()], pattern, file)
        source: Iterable[Array] = _measured((_frame_file(path / name) for name in names), file)
    elif _is_streamed(path):
        source = _measured(decoded_frames(path.open("rb"), stream, file, rates), file)
    elif may_hold_arrays((file := UserFile.read(path, **options)).content):
        source = _array(file, array, frame_axis, frame_shape)
    elif holds_table(file.name, file.content):
        source = _table(file, frame_shape)
    elif names := member_names(file.content):
        refuse_known(file)
        names = frames_in_order(names, pattern, file)
        source = _measured(map(single_frame, members(file, names), names), file)
    else:
        source = _measured(decoded_frames(io.BytesIO(file.content), stream, file, rates), file)
    with np.errstate(over="ignore", invalid="ignore"):  # refused below
        stack = _gathered(islice(source, frames), shrink, budget, path, file.notes)
    if len(stack) < 3:
        raise InputError(f"{path} has {len(stack)} frames, and a background needs three")
    if np.isinf(stack).any():
        raise InputError(f"{path} has values that are infinite in single precision")
    stack = _filled(stack, file)
    if stack.ndim == 4 and (stack == stack[..., :1]).all():
        stack = stack[..., 0].copy()
    note_outliers(as_planes(stack), file.notes)
    return Video(stack, rates[0] if rates else None, file.notes)


def as_planes(frames: Array) -> Array:
    """Planes × rows × columns, with the same range at each pixel as the frames have."""
    if frames.ndim == 3:
        return frames
    stack = np.ma.stack if np.ma.isMaskedArray(frames) else np.stack
    return stack([frames.min(axis=0).min(axis=2), frames.max(axis=0).max(axis=2)])


def _is_streamed(path: Path) -> bool:
    """A video file is decoded from disk, and so may be of any size."""
    start = head(path)
    return not (is_packed(start) or may_hold_arrays(start) or holds_table(path.name, start))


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
    """Rows and columns that do not fill a block are left out, and so are missing values."""
    rows, columns = (side // factor for side in frame.shape[:2])
    whole = frame[: rows * factor, : columns * factor].astype(np.float32)
    if frame.dtype.kind == "f" and (gaps := np.isnan(whole)).any():
        return _averaged(np.where(gaps, 0, whole), factor) / _averaged(~gaps, factor)
    return (
        whole.reshape(rows, factor, -1)
        .mean(axis=1)
        .reshape(rows, columns, factor, *frame.shape[2:])
        .mean(axis=2)
    )


def _filled(stack: Array, file: UserFile) -> Array:
    """A pixel's median over time is the likeliest background. One never seen takes a neighbour."""
    if not (gaps := np.isnan(stack)).any():
        return stack
    affected, still = gaps.any(axis=0), stack[0].copy()
    with warnings.catch_warnings(action="ignore"):  # of the pixels that are never seen
        still[affected] = np.nanmedian(stack[:, affected], axis=0)
    planes = np.moveaxis(np.atleast_3d(still), 2, 0)
    if np.isnan(planes).all(axis=(1, 2)).any():
        raise InputError(f"{file} is blank: every value, or all of one colour, is missing")
    still = np.moveaxis(filled_nearby(planes, np.isnan(planes)), 0, 2).reshape(still.shape)
    file.notes.append(f"Filled {gaps.sum()} missing values from other frames, or nearby pixels.")
    return np.ma.MaskedArray(np.where(gaps, still, stack), gaps)


def _frame_file(path: Path) -> StoredArray:
    with decoding(path):
        limits.enforce(limits.MOST_BYTES, path.stat().st_size, "bytes", "it")
        content = path.read_bytes()
    return single_frame(content, path)


def _measured(frames: Iterable[StoredArray], file: UserFile) -> Iterator[Array]:
    """Each frame is judged alone, and only the first with something to note is noted."""
    is_noted, first_type = False, None
    for number, frame in enumerate(frames, 1):
        alone = UserFile(file.name, b"", missing=file.missing)
        values = frame.measured(alone)
        if alone.notes and not is_noted:
            file.notes += [f"In frame {number}, and perhaps later ones: {n}" for n in alone.notes]
            is_noted = True
        first_type, this_type = first_type or frame.values.dtype, frame.values.dtype
        if first_type.itemsize != this_type.itemsize and {first_type.kind, this_type.kind} != {"f"}:
            raise InputError(
                f"{file}: frame {number} holds {this_type.name}, not {first_type.name}, "
                "so that its units differ"
            )
        yield values[..., 0] if values.shape[2:] == (1,) else values


def _table(file: UserFile, shape: tuple[int, int] | None) -> Array:
    if shape is None:
        if not is_stored_table(file.content):
            refuse_known(file)
        raise InputError(
            f"{file} is no video. As a table, it needs a row for each frame, a column for each "
            "pixel, and frame_shape=[ROWS,COLUMNS]"
        )
    return StoredArray(unfolded(pixel_table(file).to_numpy(), shape, file)).measured(file)


def _array(
    file: UserFile, name: str | None, axis: int | None, shape: tuple[int, int] | None
) -> Array:
    stored = choose(file, name, (2, 3, 4))
    values = stored.measured(file)
    if values.ndim == 2:
        return unfolded(values, shape or _stored_shape(file), file)
    if axis is None and (axis := named_axis(stored, _TIME_NAMES)) is not None:
        file.notes.append(
            f"Took the axis of {values.shape[axis]} for the frames, by its name; "
            "frame_axis=N overrides."
        )
    if axis is not None and axis not in range(-values.ndim, values.ndim):
        raise InputError(f"frame_axis must be an axis of {spelt(values.shape)}")
    if values.ndim == 4:
        axis = None if axis is None else axis % 4
        if not (
            colours := [each for each in (3, 2, 1) if values.shape[each] == 3 and each != axis]
        ):
            raise InputError(f"{file} is {spelt(values.shape)}, with no axis of three colours")
        values = np.moveaxis(values, colours[0], 3)
        axis = None if axis is None else axis - (axis > colours[0])
    if axis is None:
        axis = _least_varying_end(values)
        file.notes.append(
            f"Took the axis of {values.shape[axis]} for the frames; frame_axis=N overrides."
        )
    return np.moveaxis(values, axis % 3, 0)


def _least_varying_end(values: Array) -> int:
    """The first or the third axis: that along which the values vary less, as a fixed view's do."""
    sample = values[tuple(slice(None, None, 1 + side // 64) for side in values.shape[:3])].astype(
        float
    )
    if not (known := np.isfinite(sample)).any():
        return 0
    # Neither a gap nor a few wild values may decide.
    clipped = np.ma.masked_invalid(sample.clip(*np.quantile(sample[known], [0.005, 0.995])))
    return 0 if clipped.var(axis=0).mean() <= clipped.var(axis=2).mean() else 2


def _stored_shape(file: UserFile) -> tuple[int, int]:
    """The scalars m and n, as such files often have beside their matrix."""
    try:
        rows, columns = (int(choose(file, name, (0,)).values) for name in "mn")
    except InputError:
        raise InputError(
            f"{file} holds a matrix: give the size of a frame, as frame_shape=[ROWS,COLUMNS]"
        ) from None
    return rows, columns

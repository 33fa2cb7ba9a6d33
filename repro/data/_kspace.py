"""The reader of k-space: which array it is, what was measured, and how it is laid out."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import fft

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._array_formats import may_hold_arrays, stored_arrays
from repro.data._arrays import _is_binary, _listed, named
from repro.data._files import UserFile
from repro.data._image_files import read_image
from repro.data._kspace_layout import aligned_mask, needs_shift, zero_frequency
from repro.data._rasters import open_scene
from repro.data._stored import COMPLEX, StoredArray, spelt

MOST_PIXELS = 2**22  # a recovery holds 700 bytes or more for each
_SMALLEST_SIDE, _FEWEST_SAMPLES = 8, 64


class Scan(NamedTuple):
    """``spectrum`` is the orthonormal ``fft2`` of the upright picture where ``known``, else 0."""

    spectrum: Array
    known: Mask
    notes: list[str]


def holds_kspace(path: Path, array: str | None) -> bool:
    """Whether the named array, or else one of the file's largest, is complex."""
    file, envi = open_scene(path)
    if envi or not may_hold_arrays(file.content):
        return False
    arrays = named(stored_arrays(file), array)
    largest = max((each.values.size for each in arrays.values()), default=0)
    return any(each.problem == COMPLEX and each.values.size == largest for each in arrays.values())


def read_kspace(
    path: Path,
    *,
    array: str | None = None,
    page: int | None = None,
    mask: str | None = None,
    centred: bool | None = None,
    shift: bool | None = None,
) -> Scan:
    """``mask`` is the name of an array in the file, or another file. What is None is detected."""
    file = UserFile.read(path)
    arrays, notes = stored_arrays(file), file.notes
    values = _plane(_chosen(arrays, array, file), page, file)
    measured = _non_zero(values, file)
    if mask is None:
        known = measured
        notes.append(_on_default_mask(measured, arrays))
    else:
        given = _fitted(_mask_values(mask, arrays, file), measured, mask, notes)
        known = aligned_mask(given, values, notes)
    if (count := np.count_nonzero(known & measured)) < _FEWEST_SAMPLES:
        raise InputError(
            f"{file} has {count} non-zero measurements, but {_FEWEST_SAMPLES} are needed"
        )

    values = np.where(known, values, 0).astype(complex)
    row, column = zero_frequency(values, centred, notes)
    spectrum, known = (np.roll(each, (-row, -column), (0, 1)) for each in (values, known))
    if shift is None:
        if (shift := needs_shift(spectrum)) is None:
            shift = bool(row or column)  # as is usual for centred k-space
            notes.append("The picture shows no border: check that its quarters are not swapped.")
        action = "Shifted" if shift else "Did not shift"
        notes.append(
            f"{action} the inverse FFT by half the picture (fftshift); "
            f"shift={str(not shift).lower()} overrides."
        )
    if shift:
        spectrum = spectrum * fft.fft2(fft.fftshift(_impulse(known.shape)))
    return Scan(spectrum, known, notes)


def _impulse(shape: tuple[int, ...]) -> Array:
    return np.eye(1, math.prod(shape)).reshape(shape)


def _chosen(arrays: Mapping[str, StoredArray], name: str | None, file: UserFile) -> Array:
    complex_ = {key: each for key, each in named(arrays, name).items() if each.problem == COMPLEX}
    grids = {key: each for key, each in complex_.items() if each.values.ndim > 1}
    if not grids:
        raise InputError(
            f"{file} holds {_listed(complex_ or arrays)}, but k-space must be a complex grid of "
            "rows × columns, with zero or NaN where nothing was measured"
        )
    if len(grids) > 1:
        raise InputError(f"{file} holds {_listed(grids)}: choose one with array=NAME")
    [(key, chosen)] = grids.items()
    if others := {other: each for other, each in arrays.items() if other != key}:
        file.notes.append(f"Took the array '{key}' as k-space, and not {_listed(others)}.")
    return chosen.values


def _plane(values: Array, page: int | None, file: UserFile) -> Array:
    """The shortest of three axes counts the coils or slices."""
    size = spelt(values.shape)
    if values.ndim > 3:
        raise InputError(f"the k-space in {file} is {size}: save one slice of one coil")
    planes = values[None] if values.ndim == 2 else np.moveaxis(values, np.argmin(values.shape), 0)
    if page is None and len(planes) > 1:
        raise InputError(
            f"the k-space in {file} is {size}, but coils are not combined, and volumes are not "
            f"recovered: choose one coil or slice with page=1 to {len(planes)}"
        )
    if (page or 1) > len(planes):
        raise InputError(f"the k-space in {file} is {size}, and so has no page {page}")
    plane = planes[(page or 1) - 1]
    if min(plane.shape) < _SMALLEST_SIDE:
        raise InputError(f"the k-space in {file} is {size}, but each side needs {_SMALLEST_SIDE}")
    limits.enforce(MOST_PIXELS, plane.size, "values of k-space", file)
    return plane


def _non_zero(values: Array, file: UserFile) -> Mask:
    """The FFT of a zero-filled picture leaves rounding errors in place of the zeros."""
    if count := np.count_nonzero(np.isinf(values)):
        raise InputError(f"{file} has {count} values that are infinite")
    if count := np.count_nonzero(np.isnan(values)):
        file.notes.append(f"Took {count:,} values of NaN as not measured.")
    sizes = np.nan_to_num(np.abs(values))
    if not sizes.any():
        raise InputError(f"{file} is blank: every value is zero or NaN")
    return sizes > np.finfo(sizes.dtype).eps * sizes.max()


def _on_default_mask(measured: Mask, arrays: Mapping[str, StoredArray]) -> str:
    others = [
        name
        for name, each in arrays.items()
        if not each.problem and each.values.shape == measured.shape and _is_binary(each.values)
        if ((each.values != 0) != measured).any()
    ]
    taken = f"Took the non-zero values, {measured.mean():.1%} of k-space, as the measured ones"
    if others:
        return f"{taken}. The array '{others[0]}' marks others; mask={others[0]} uses it."
    return f"{taken}; mask=NAME or mask=FILE overrides."


def _mask_values(mask: str, arrays: Mapping[str, StoredArray], file: UserFile) -> Array:
    if (key := mask.strip("/").replace("/", ".")) in arrays and key:
        return _mask_among({key: arrays[key]}, file)
    if not (path := Path(mask).expanduser()).exists():
        raise InputError(f"the mask '{mask}' is no file, and {file} holds only {_listed(arrays)}")
    other = UserFile.read(path)
    if may_hold_arrays(other.content):
        return _mask_among(stored_arrays(other), other)
    pixels, notes = read_image(path)
    file.notes += [f"In the mask: {note}" for note in notes]
    return np.ma.filled(pixels, 0)


def _mask_among(arrays: Mapping[str, StoredArray], file: UserFile) -> Array:
    """The one array of zeros and ones, in which NaN counts as zero. It may be stored as complex."""
    usable = {key: each for key, each in arrays.items() if each.problem in ("", COMPLEX)}
    values = {key: np.nan_to_num(each.values) for key, each in usable.items() if each.values.ndim}
    masks = [key for key, each in values.items() if _is_binary(each)]
    if len(masks) > 1:
        masks = [key for key in masks if "mask" in key.lower()]
    if len(masks) != 1:
        raise InputError(
            f"a mask is one array of 1 where k-space was measured and 0 elsewhere, which is not "
            f"true of {_listed(arrays)} in {file}"
        )
    return values[masks[0]]


def _fitted(mask: Array, measured: Mask, name: str, notes: list[str]) -> Mask:
    """With the shape of the k-space. A vector marks whole columns, or else whole rows."""
    shape = measured.shape
    if mask.shape != shape and not (mask.ndim == 1 and len(mask) in shape):
        advice = ": transpose it" if mask.shape == shape[::-1] else ""
        raise InputError(
            f"the mask '{name}' is {spelt(mask.shape)}, but the k-space is {spelt(shape)}{advice}"
        )
    if not _is_binary(mask):
        raise InputError(f"the mask '{name}' must be 1 where k-space was measured, and 0 elsewhere")
    if not mask.any():
        raise InputError(f"the mask '{name}' marks no value as measured")
    if mask.ndim == 2:
        return mask != 0
    has_empty_rows = not measured.any(axis=1).all() and measured.any(axis=0).all()
    marks_rows = len(mask) != shape[1] or (len(mask) == shape[0] and has_empty_rows)
    notes.append(
        f"Took the mask, a vector, as marking whole {'rows' if marks_rows else 'columns'}."
    )
    return np.broadcast_to(mask[:, None] if marks_rows else mask, shape) != 0

"""The readers of a CASSI camera's snapshot and of its mask, which may share a file."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Unpack

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data._array_formats import may_hold_arrays, stored_arrays
from repro.data._arrays import _is_binary, _listed, named
from repro.data._cubes import read_cube
from repro.data._files import TableOptions, UserFile
from repro.data._image_files import read_image
from repro.data._rasters import open_scene
from repro.data._stored import spelt

_MASK = re.compile(r"mask(?!ed)|aperture|code(?!d)|^phi$")
_MOST_NEGATIVE = 0.1  # of the largest transmittance, as a dark frame's noise may leave


def holds_array(path: Path, name: str) -> bool:
    file, envi = open_scene(path)
    return not envi and may_hold_arrays(file.content) and name in stored_arrays(file)


def read_mask(path: Path, array: str | None, beside_data: bool) -> tuple[Array, list[str]]:
    """The transmittances. Beside a snapshot, a mask of no telling name is the smaller matrix."""
    file, envi = open_scene(path)
    if not envi and may_hold_arrays(file.content):
        array = _mask_name(file, array, beside_data)
    try:
        pixels, notes = read_image(path, array=array, missing=[])
    except InputError as error:
        raise InputError(f"the mask cannot be used: {error}") from None
    if pixels.ndim != 2:
        raise InputError(f"the mask {path} is a colour picture, but must be grey")
    if np.ma.is_masked(pixels):
        raise InputError(f"the mask {path} has {np.ma.count_masked(pixels)} values that are NaN")
    mask, notes = np.asarray(pixels, float), [f"In the mask: {note}" for note in notes]
    if array and beside_data:
        notes.append(f"Took the array '{array}' as the mask; mask_array=NAME overrides.")
    low, high = mask.min(), mask.max()
    if low < -_MOST_NEGATIVE * high:
        raise InputError(
            f"the mask {path} runs from {low:g} to {high:g}, but transmittances are not negative"
        )
    if low < 0:
        notes.append(f"Took the mask's {np.count_nonzero(mask < 0)} negative values as zero.")
    if high > 1 and (mask == mask.round()).all():
        if not _is_binary(mask):
            notes.append(f"Took the mask's largest grey level, {high:g}, as fully open.")
        mask = mask / high
    return mask.clip(0), notes


def _mask_name(file: UserFile, array: str | None, beside_data: bool) -> str:
    arrays = named(stored_arrays(file), array)
    sizes = {name: each.values.size for name, each in arrays.items() if each.values.ndim == 2}
    if not sizes:
        raise InputError(
            f"a mask is one matrix, the aperture before the shear, but {file} holds "
            f"{_listed(arrays) or 'no array'}"
        )
    names = [name for name in sizes if _MASK.search(name.lower())] or list(sizes)
    if beside_data and len(names) == len(set(sizes.values())) == 2:
        return min(names, key=sizes.__getitem__)
    if len(names) > 1:
        raise InputError(f"{file} holds {_listed(arrays)}: choose the mask with mask_array=NAME")
    return names[0]


def read_snapshot(
    path: Path, array: str | None, mask: Array, **options: Unpack[TableOptions]
) -> tuple[Array, list[str]] | None:
    """The snapshot, with NaN for its missing pixels, or None if the file holds a cube instead."""
    file, envi = open_scene(path, **options)
    notes = []
    if envi:
        if envi.cube.values.shape[envi.band_axis] > 1:
            return None
    elif may_hold_arrays(file.content):
        arrays = stored_arrays(file)
        candidates = {name: each.values for name, each in named(arrays, array).items()}
        planes = [
            name
            for name, values in candidates.items()
            if values.ndim == 2 and (array or not _is_mask(name, values, mask))
        ]
        sheared = [name for name in planes if _is_sheared(candidates[name], mask)]
        if not sheared and (not planes or any(each.ndim == 3 for each in candidates.values())):
            return None
        if array is None and len(sheared or planes) == 1 < len(arrays):
            (array,) = sheared or planes
            notes.append(f"Took the array '{array}' as the snapshot; array=NAME overrides.")
    elif _reads_as_cube(path, array, options):
        return None
    pixels, more = read_image(path, array=array, **options)
    if pixels.ndim != 2:
        raise InputError(f"{path} is a colour picture of {spelt(pixels.shape)}, and no snapshot")
    notes += [note for note in more if not note.startswith("Filled")]
    if gaps := np.ma.count_masked(pixels):
        notes.append(f"Left the {gaps} missing pixels out of the fit.")
    return np.ma.filled(pixels.astype(float), np.nan), notes


def holds_snapshot(path: Path, array: str | None) -> bool:
    """Whether the file has a matrix that could be one, if only its mask were known."""
    try:
        file, envi = open_scene(path)
        if not envi and may_hold_arrays(file.content):
            axes = {each.values.ndim for each in named(stored_arrays(file), array).values()}
            return 2 in axes and 3 not in axes
        return read_image(path)[0].ndim == 2
    except InputError:
        return False


def _is_mask(name: str, values: Array, mask: Array) -> bool:
    return bool(_MASK.search(name.lower())) and values.shape == mask.shape


def _is_sheared(values: Array, mask: Array) -> bool:
    shorter, longer = sorted(np.subtract(values.shape, mask.shape))
    return bool(shorter == 0 < longer)


def _reads_as_cube(path: Path, array: str | None, options: TableOptions) -> bool:
    """A table or a TIFF file may hold either. Only reading it tells which."""
    try:
        read_cube(path, array=array, band_axis=0, **options)
    except InputError:
        return False
    return True

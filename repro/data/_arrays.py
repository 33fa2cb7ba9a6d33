"""The array reader: which of a file's arrays is meant, and what those beside it say of it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from repro._checks import Array, Mask
from repro._errors import InputError, unknown
from repro.data._array_formats import holds_arrays as holds_arrays
from repro.data._array_formats import may_hold_arrays, stored_arrays
from repro.data._files import UserFile
from repro.data._formats import refuse_known
from repro.data._missing import Codes
from repro.data._stored import COMPLEX, StoredArray, codes_among, spelt

_LISTED = 12
_MASK = re.compile(r"mask(?!ed)|aperture|^(pdf|sampling)$")
_MARKS_GAPS = re.compile(r"(is_?)?(no_?data|missing|invalid|bad)(_?(pixels?|mask|map))*")
_MARKS_DATA = re.compile(r"(is_?)?(valid|good)(_?(data|pixels?|mask|map))*")
_PALETTES = {"map", "cmap", "colormap", "palette"}


def read_array(
    path: str | Path,
    array: str | None = None,
    *,
    dimensions: Collection[int] | None = None,
    missing: Codes | None = None,
) -> tuple[Array, list[str]]:
    """Read one array of real numbers from a .npy, .npz, .mat, HDF5, NetCDF or R file.

    MATLAB files of version 7.3 are read too, and a sparse matrix is made dense. A declared
    ``scale_factor`` and ``add_offset`` are applied. A code for "missing" becomes NaN, and so does a
    value that a mask beside the array hides.

    Parameters
    ----------
    dimensions : collection of int or None, optional
        The numbers of axes that the array may have, not counting those of length one. None accepts
        any array but a scalar.
    missing : float or sequence of float or None, optional
        The stored numbers that stand for a missing value, or ``[]`` for none. None takes those that
        the file declares, and usual ones such as −9999 if they are far from the other values.

    Returns
    -------
    values : ndarray
        The array without its axes of length one. It keeps the file's type, unless it was scaled or
        has missing values.
    notes : list of str
        The choice of the array if there were several, and each change to its values.
    """
    file = UserFile.read(path, missing=missing)
    if not may_hold_arrays(file.content):
        refuse_known(file)
        raise InputError(f"{path} is no NumPy or MATLAB file")
    return choose(file, array, dimensions).measured(file), file.notes


def choose_array(file: UserFile, name: str | None, dimensions: Collection[int] | None) -> Array:
    """With what the file declares applied. If that is nothing, usual codes are the caller's."""
    chosen = choose(file, name, dimensions)
    return chosen.measured(file) if chosen.declares else chosen.values


def choose(file: UserFile, name: str | None, dimensions: Collection[int] | None) -> StoredArray:
    arrays = stored_arrays(file)
    if not arrays:
        raise InputError(f"{file} holds no array of real numbers")
    candidates = named(arrays, name)
    fitting = {
        key: each
        for key, each in candidates.items()
        if (each.values.ndim in dimensions if dimensions else each.values.ndim)
    }
    if not fitting:
        wanted = " or ".join(map(str, dimensions or ())) or "one or more"
        raise InputError(f"{file} holds {_listed(candidates)}, but {wanted} axes are needed")
    if not (usable := {key: each for key, each in fitting.items() if not each.problem}):
        raise InputError(
            f"{file} holds no array of real numbers to take, only {_listed(fitting)}"
            + _on_complex(fitting)
        )
    key, chosen = next(iter(usable.items()))
    others = {other: each for other, each in candidates.items() if other != key}
    rivals = {
        other: each
        for other, each in others.items()
        if other in usable or _may_be_subject(each, key, chosen)
    }
    if rivals:
        listed = _listed(rivals | usable if len(usable) == 1 else usable | rivals)
        raise InputError(f"{file} holds {listed}: choose one with array=NAME{_on_complex(rivals)}")
    if others:
        file.notes.append(
            f"Took the array '{key}', and not {_listed(others)}; array=NAME overrides."
        )
    return _with_neighbours(key, arrays, file)


def named(arrays: Mapping[str, StoredArray], name: str | None) -> Mapping[str, StoredArray]:
    """The array of this name, or all if there is no name to choose by."""
    if name is None or "" in arrays:
        return arrays
    key = name if name in arrays else str(name).strip("/").replace("/", ".")
    if key not in arrays:
        raise unknown("array", key, arrays)
    return {key: arrays[key]}


def named_axis(chosen: StoredArray, pattern: str) -> int | None:
    """The one axis whose name, or that of a vector of its length, has the pattern."""
    found = [i for i, name in enumerate(chosen.axes) if re.search(pattern, name.lower())]
    return found[0] if len(found) == 1 else None


def _may_be_subject(other: StoredArray, name: str, chosen: StoredArray) -> bool:
    """Whether an array that cannot be taken is likelier what the user means than one that can."""
    is_larger = other.values.size >= chosen.values.size
    if not other.values.ndim:
        return False
    if other.problem and is_larger:
        return True
    may_be_measured = is_larger or other.problem == COMPLEX
    return bool(_MASK.search(_leaf(name))) or (may_be_measured and _is_binary(chosen.values))


def _on_complex(arrays: Mapping[str, StoredArray]) -> str:
    if not any(each.problem == COMPLEX for each in arrays.values()):
        return ""
    return ". Complex values are not read here; experiment=imaging recovers k-space"


def _listed(arrays: Mapping[str, StoredArray]) -> str:
    def described(name: str, each: StoredArray) -> str:
        size = [spelt(each.values.shape)] if each.values.ndim or not each.problem else []
        return f"{name or 'an array'} ({', '.join(filter(None, [*size, each.problem]))})"

    largest = set(sorted(arrays, key=lambda name: -arrays[name].values.size)[:_LISTED])
    listed = ", ".join(described(name, each) for name, each in arrays.items() if name in largest)
    return f"{listed} and {len(arrays) - _LISTED} more" if len(arrays) > _LISTED else listed


def _leaf(name: str) -> str:
    return name.rpartition(".")[2].lower()


def _is_binary(values: Array) -> bool:
    return bool(((values == 0) | (values == values.max())).all())


def _with_neighbours(name: str, arrays: Mapping[str, StoredArray], file: UserFile) -> StoredArray:
    """The array, with the code, the mask and the names of axes that its record holds."""
    chosen, record = arrays[name], name.rpartition(".")[0]
    beside = {
        _leaf(key): each.values
        for key, each in arrays.items()
        if key != name and key.rpartition(".")[0] == record and not each.problem
    }
    shape = chosen.values.shape
    axes, hidden = list(chosen.axes or [""] * len(shape)), None
    for key, values in beside.items():
        if values.ndim == 1 and shape.count(len(values)) == 1:
            axes[shape.index(len(values))] += f" {key}"
        if key in _PALETTES and values.shape[1:] == (3,):
            file.notes.append(
                f"Took '{name}' as values, and not as indices of the palette '{key}'."
            )
        if (gaps := _gaps_marked(key, values, chosen.values, file)) is not None:
            hidden = gaps if hidden is None else hidden | gaps
    codes = codes_among({key: values for key, values in beside.items() if not values.ndim})
    return replace(chosen, axes=tuple(axes), codes=chosen.codes + codes, hidden=hidden)


def _gaps_marked(name: str, mask: Array, values: Array, file: UserFile) -> Mask | None:
    """A mask may mark the gaps, the data or an object. Its name or the zeros under it must tell."""
    is_named = _MARKS_GAPS.fullmatch(name) or _MARKS_DATA.fullmatch(name)
    is_vector = mask.ndim < min(values.ndim, 2)  # beside a matrix, it may be a label of each row
    if not (is_named or "mask" in name) or is_vector or not mask.ndim or not _is_binary(mask):
        return None
    if mask.shape == values.shape[: mask.ndim]:
        mask = mask.reshape(mask.shape + (1,) * (values.ndim - mask.ndim))
    elif mask.shape != values.shape[-mask.ndim :]:
        return None
    marked = np.broadcast_to(mask != 0, values.shape)
    if is_named:
        return marked if _MARKS_GAPS.fullmatch(name) else ~marked
    if marked.all() or not marked.any():
        return None
    for side in (marked, ~marked):
        if not np.nan_to_num(values[side]).any() and not _is_binary(values[~side]):
            return side
    file.notes.append(
        f"Did not apply '{name}', which may mark either the missing values or the others. "
        "A mask that is named 'missing' or 'valid' is applied."
    )
    return None

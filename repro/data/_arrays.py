"""The array reader: one numeric array from a NumPy, MATLAB or HDF5 file. No pickle is loaded."""

from __future__ import annotations

import io
import math
import struct
import zlib
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat, whosmat

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data import _limits as limits
from repro.data._files import UserFile, is_npz, member_names, members

_NPY, _HDF5 = b"\x93NUMPY", b"\x89HDF\r\n"
_MATLAB_HEADER = 512  # before the HDF5 part of a file of version 7.3
_MATLAB_5_HEADER, _MATLAB_COMPRESSED = 128, 15


def read_array(
    path: str | Path, array: str | None = None, *, dimensions: Collection[int] | None = None
) -> tuple[Array, list[str]]:
    """Read one array of real numbers from a .npy, .npz, .mat or HDF5 file.

    MATLAB files of version 7.3 are read too, and a sparse matrix is made dense.

    Parameters
    ----------
    dimensions : collection of int or None, optional
        The numbers of axes that the array may have, not counting those of length one. None accepts
        any array but a scalar.

    Returns
    -------
    values : ndarray
        The array in the file's own type, without its axes of length one.
    notes : list of str
        The choice of the array, if it was a guess.
    """
    file = UserFile.read(path)
    if not holds_arrays(file.content):
        raise InputError(f"{path} is no NumPy or MATLAB file")
    return choose_array(file, array, dimensions), file.notes


def holds_arrays(content: bytes) -> bool:
    return content.startswith((_NPY, _HDF5, b"MATLAB")) or is_npz(content)


def choose_array(file: UserFile, name: str | None, dimensions: Collection[int] | None) -> Array:
    try:
        arrays = dict(_numeric(_parse(file)))
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"cannot read {file}: {error}") from None
    if not arrays:
        raise InputError(f"{file} holds no array of real numbers")
    if name is not None and "" not in arrays:
        if name not in arrays:
            raise unknown("array", name, arrays)
        arrays = {name: arrays[name]}
    fitting = {
        key: values
        for key, values in arrays.items()
        if (values.ndim in dimensions if dimensions else values.ndim)
    }
    if not fitting:
        wanted = " or ".join(map(str, dimensions or ())) or "one or more"
        raise InputError(f"{file} holds {_listed(arrays)}, but {wanted} axes are needed")
    if len(fitting) > 1:
        raise InputError(f"{file} holds {_listed(fitting)}: choose one with array=NAME")
    ((key, values),) = fitting.items()
    if len(arrays) > 1:
        file.notes.append(f"Took the array '{key}', of {len(arrays)} in the file.")
    return values


def unfolded(matrix: Array, shape: tuple[int, int], file: UserFile) -> Array:
    """The pictures of this shape in a matrix that has one in each column, or else in each row."""
    if math.prod(shape) not in matrix.shape:
        one_row_more = len(matrix) == math.prod(shape) + 1
        advice = "; header=true takes the first row for names" if one_row_more else ""
        raise InputError(
            f"{file} is {spelt(matrix.shape)}, and neither side has {math.prod(shape):,} values, "
            f"as {spelt(shape)} pixels would{advice}"
        )
    row_per_pixel = len(matrix) == math.prod(shape)
    by_columns = file.content.startswith(b"MATLAB")
    file.notes.append(
        f"Took each {'row' if row_per_pixel else 'column'} for a pixel, in the order of the "
        f"picture's {'columns' if by_columns else 'rows'}."
    )
    planes = matrix.T if row_per_pixel else matrix
    if by_columns:
        return planes.reshape(-1, *shape[::-1]).swapaxes(1, 2)
    return planes.reshape(-1, *shape)


def spelt(shape: tuple[int, ...]) -> str:
    return " × ".join(map(str, shape)) or "1"


def _listed(arrays: Mapping[str, Array]) -> str:
    return ", ".join(f"{name or 'an array'} ({spelt(a.shape)})" for name, a in arrays.items())


def _parse(file: UserFile) -> Any:
    """An array, or nested mappings of them. Sizes are checked before any value is read."""
    content = file.content
    if content.startswith(_NPY):
        return _npy(content)
    if names := member_names(content):
        arrays = zip(names, map(_npy, members(file, names)), strict=True)
        return {name.removesuffix(".npy"): values for name, values in arrays}
    if content.startswith(b"MATLAB") and not content.startswith(_HDF5, _MATLAB_HEADER):
        return _matlab(content)
    return _hdf5(content)


def _check_size(values: float) -> None:
    limits.enforce(limits.MOST_STORED_VALUES, values, "values", "it")


def _npy(content: bytes) -> Array:
    stream, npy = io.BytesIO(content), np.lib.format
    first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("it holds Python objects, and a pickle is never loaded")
    _check_size(math.prod(shape))
    if math.prod(shape) * dtype.itemsize > len(content):
        raise InputError("it ends earlier than its header says")
    return np.load(io.BytesIO(content), allow_pickle=False)


def _matlab(content: bytes) -> Any:
    limits.enforce(limits.MOST_BYTES, sum(_matlab_sizes(content)), "bytes unpacked", "it")
    _check_size(sum(math.prod(shape) for _, shape, _ in whosmat(io.BytesIO(content))))
    return loadmat(io.BytesIO(content), simplify_cells=True)


def _matlab_sizes(content: bytes) -> Iterator[int]:
    """The bytes of each variable as its tag gives them, which counts the fields of records."""
    tag = struct.Struct("<II" if content[126:128] == b"IM" else ">II")
    start = _MATLAB_5_HEADER
    while start + tag.size <= len(content):
        kind, size = tag.unpack_from(content, start)
        start += tag.size
        if kind == _MATLAB_COMPRESSED:
            inner = zlib.decompressobj().decompress(content[start : start + 4096], tag.size)
            yield tag.unpack(inner)[1]
        else:
            yield min(size, len(content))
        start += size


def _hdf5(content: bytes) -> dict[str, Array]:
    import h5py  # slow to import, and rarely needed

    found = {}

    def collect(name: str, node: Any) -> None:
        if not isinstance(node, h5py.Dataset) or node.external or node.is_virtual:
            return  # such data lies in other files
        if node.dtype.kind in "buif" and node.attrs.get("MATLAB_class") != b"char":
            found[name.replace("/", ".")] = node

    with h5py.File(io.BytesIO(content)) as tree:
        tree.visititems(collect)
        _check_size(sum(math.prod(node.shape or ()) for node in found.values()))
        # MATLAB stores by columns, which HDF5 shows as reversed axes.
        turned = np.transpose if content.startswith(b"MATLAB") else np.asarray
        return {name: turned(node[()]) for name, node in found.items()}


def _numeric(value: Any, name: str = "") -> Iterator[tuple[str, Array]]:
    if isinstance(value, Mapping):
        for key in value:
            if not key.startswith(("__", "#")):  # MATLAB's own entries
                yield from _numeric(value[key], f"{name}.{key}".lstrip("."))
    elif sparse.issparse(value):
        _check_size(math.prod(value.shape))
        yield from _numeric(value.toarray(), name)
    elif isinstance(value, int | float):
        yield name, np.array(value)
    elif isinstance(value, np.ndarray) and value.dtype.kind in "buif" and value.size:
        yield name, value.squeeze()

"""Every array in a NumPy, MATLAB, HDF5, NetCDF or R file, by name. No pickle is loaded."""

from __future__ import annotations

import io
import math
import re
import struct
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.io import loadmat, netcdf_file, whosmat
from scipy.io.matlab import MatlabFunction, MatlabOpaque, mat_struct

from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._files import UserFile, frame_format, is_npz, member_names, members
from repro.data._r_frames import r_objects
from repro.data._stored import COMPLEX, StoredArray

_NPY, _HDF5, _NETCDF = b"\x93NUMPY", b"\x89HDF\r\n", (b"CDF\x01", b"CDF\x02")
_MATLAB_HEADER = 512  # before the HDF5 part of a file of version 7.3
_MATLAB_5_HEADER, _MATLAB_COMPRESSED = 128, 15
_MATLAB_OBJECT, _ELSEWHERE = "a MATLAB object", "kept in another file"
_R_MATRIX = re.compile(rb"\x03dim\0|\n3\r?\ndim\r?\n")  # the name of that attribute


def holds_arrays(content: bytes) -> bool:
    return content.startswith((_NPY, _HDF5, b"MATLAB", *_NETCDF)) or is_npz(content)


def may_hold_arrays(content: bytes) -> bool:
    """With the R files that hold more than data frames, which the table reader takes."""
    if frame_format(content) == "R":
        return b"data.frame" not in content or bool(_R_MATRIX.search(content))
    return holds_arrays(content)


def runs_by_columns(content: bytes) -> bool:
    return content.startswith(b"MATLAB") or frame_format(content) == "R"


def stored_arrays(file: UserFile, *, keep_sparse: bool = False) -> dict[str, StoredArray]:
    """A nested name is ``record.field`` or ``cell.2``. Sizes are checked before values are read."""
    objects = r_objects(file) if frame_format(file.content) == "R" else None
    try:
        arrays = dict(_numeric(_parse(file) if objects is None else objects))
        return arrays if keep_sparse else _made_dense(arrays)
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(f"cannot read {file}: {error}") from None


def _made_dense(arrays: dict[str, StoredArray]) -> dict[str, StoredArray]:
    found: dict[str, Any] = {k: a.values for k, a in arrays.items() if sparse.issparse(a.values)}
    _check_size(sum(math.prod(matrix.shape) for matrix in found.values()))
    return {
        name: replace(each, values=found[name].toarray().squeeze()) if name in found else each
        for name, each in arrays.items()
    }


def _parse(file: UserFile) -> Any:
    content = file.content
    if content.startswith(_NPY):
        return _npy(content)
    if names := member_names(content):
        arrays = zip(names, map(_npy, members(file, names)), strict=True)
        return {name.removesuffix(".npy"): values for name, values in arrays}
    if content.startswith(_NETCDF):
        return _netcdf(content)
    if content.startswith(b"MATLAB") and not content.startswith(_HDF5, _MATLAB_HEADER):
        return _matlab(content)
    return _hdf5(content)


def _numeric(value: Any, name: str = "") -> Iterator[tuple[str, StoredArray]]:
    if isinstance(value, StoredArray):
        yield name, value
    elif isinstance(value, MatlabOpaque):
        yield name, StoredArray.unusable((), _MATLAB_OBJECT)
    elif sparse.issparse(value):
        if math.prod(value.shape):
            yield name, StoredArray(value, COMPLEX if value.dtype.kind == "c" else "")
    elif isinstance(value, pd.DataFrame):
        yield name, StoredArray.unusable(value.shape, "a data frame")
    elif hasattr(value, "coords"):  # an array of R with names on its axes
        yield from _numeric(value.data, name)
    elif np.ma.isMaskedArray(value) and value.dtype.kind in "buif":  # R's NA
        yield from _numeric(np.ma.filled(value.astype(float), np.nan), name)
    elif isinstance(value, int | float):
        yield name, StoredArray(np.array(value))
    elif isinstance(value, np.ndarray) and value.dtype.kind in "buifc" and value.size:
        yield name, StoredArray(value.squeeze(), COMPLEX if value.dtype.kind == "c" else "")
    else:
        for key, part in _parts(value).items():
            if not key.startswith(("__", "#")):  # MATLAB's own entries
                yield from _numeric(part, f"{name}.{key}".lstrip("."))


def _parts(value: Any) -> Mapping[str, Any]:
    """The fields of a record, or the cells of a list by number from 1."""
    if isinstance(value, Mapping):
        return {str(key): part for key, part in value.items()}
    if isinstance(value, mat_struct):
        return vars(value)
    if isinstance(value, np.ndarray) and not isinstance(value, MatlabFunction):
        if value.dtype.names:
            return {key: value[key] for key in value.dtype.names}
        value = value.tolist() if value.dtype.hasobject else None
    return {str(i): part for i, part in enumerate(value, 1)} if isinstance(value, list) else {}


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
    shapes = (shape for _, shape, kind in whosmat(io.BytesIO(content)) if kind != "sparse")
    _check_size(sum(map(math.prod, shapes)))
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


def _netcdf(content: bytes) -> dict[str, StoredArray]:
    """The classic format is not compressed, so its values take no more room than the file."""
    with netcdf_file(io.BytesIO(content)) as file:
        return {
            name: StoredArray.described(each.data, each._attributes, each.dimensions)
            for name, each in file.variables.items()
            if each.data.dtype.kind in "iuf" and each.data.size
        }


def _hdf5(content: bytes) -> dict[str, Any]:
    import h5py  # slow to import, and rarely needed

    nodes, found, seen = dict[str, Any](), dict[str, Any](), set[Any]()

    def collect(node: Any, name: str) -> None:
        if node.id in seen or "MATLAB_empty" in node.attrs:
            return
        seen.add(node.id)
        if "MATLAB_object_decode" in node.attrs:
            found[name] = StoredArray.unusable((), _MATLAB_OBJECT)
        elif isinstance(node, h5py.Group) and "MATLAB_sparse" not in node.attrs:
            for key in node:
                link, inner = node.get(key, getlink=True), f"{name}.{key}".lstrip(".")
                if isinstance(link, h5py.ExternalLink):
                    found[inner] = StoredArray.unusable((), _ELSEWHERE)
                elif isinstance(link, h5py.HardLink) and not key.startswith("#"):
                    collect(node[key], inner)
        elif isinstance(node, h5py.Group):
            nodes[name] = node
        elif not isinstance(node, h5py.Dataset) or not node.size:
            return
        elif node.external or node.is_virtual:
            found[name] = StoredArray.unusable(node.shape, _ELSEWHERE)
        elif h5py.check_ref_dtype(node.dtype) and is_turned(node):  # a cell array
            _check_size(node.size)
            for number, reference in enumerate(np.ravel(node[()]), 1):
                collect(node.file[reference], f"{name}.{number}" if node.size > 1 else name)
        elif (node.dtype.kind in "buifc" or node.dtype.names) and not _is_no_data(node.attrs):
            nodes[name] = node

    def is_turned(node: Any) -> bool:
        """MATLAB and Octave store by columns, which HDF5 shows as reversed axes."""
        marks = "MATLAB_class" in node.attrs or "OCTAVE_NEW_FORMAT" in node.parent.attrs
        return marks or content.startswith(b"MATLAB")

    with h5py.File(io.BytesIO(content)) as tree:
        collect(tree, "")
        _check_size(sum(map(_hdf5_size, nodes.values())))
        for name, node in nodes.items():
            is_sparse = isinstance(node, h5py.Group)
            found[name] = _matlab_sparse(node) if is_sparse else _dataset(node, is_turned(node))
    return found


def _is_no_data(attributes: Mapping[str, Any]) -> bool:
    """MATLAB's text, or NetCDF's placeholder for an axis."""
    is_placeholder = "not a netCDF variable" in str(attributes.get("NAME"))
    return is_placeholder or attributes.get("MATLAB_class") in (b"char", "char")


def _hdf5_size(node: Any) -> int:
    if "MATLAB_sparse" in node.attrs:
        return max(part.size for part in node.values())
    return node.size * math.ceil(node.dtype.itemsize / 8)  # a record holds several values


def _matlab_sparse(group: Any) -> Any:
    shape = int(group.attrs["MATLAB_sparse"]), group["jc"].size - 1
    if "data" not in group:
        return sparse.csc_array(shape)
    matrix = sparse.csc_array(tuple(_joined(group[key][()]) for key in ("data", "ir", "jc")), shape)
    matrix.check_format()
    return matrix


def _joined(values: Array) -> Array:
    """MATLAB and Octave store a complex number as a record of its two parts."""
    is_complex = values.dtype.names == ("real", "imag")
    return values["real"] + 1j * values["imag"] if is_complex else values


def _dataset(node: Any, is_turned: bool) -> Any:
    values = _joined(np.asarray(node[()]).T if is_turned else np.asarray(node[()]))
    if values.dtype.names or values.dtype.kind == "c":
        return values
    axes = [axis.label or (axis[0].name.rpartition("/")[2] if axis else "") for axis in node.dims]
    stored = StoredArray.described(values, node.attrs, axes[::-1] if is_turned else axes)
    if values.itemsize > 1 and node.fillvalue:  # of the parts that were never written
        return replace(stored, codes=(*stored.codes, float(node.fillvalue)))
    return stored

"""The formats of remote sensing that have a header of text: ENVI cubes and ESRI's ASCII grids."""

from __future__ import annotations

import math
import re
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, Unpack

import numpy as np

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._array_formats import holds_arrays
from repro.data._files import TableOptions, UserFile, member_names, members, unpack
from repro.data._gaps import check_size
from repro.data._stored import StoredArray, numbers, spelt
from repro.data._text import decode
from repro.data._tiff import TIFF

_ENVI = re.compile(rb"(\xef\xbb\xbf)?\s*ENVI\s")
_DATA_SUFFIXES = {"", ".img", ".dat", ".raw", ".bin", ".bsq", ".bil", ".bip", ".envi", ".hyspex"}
_DATA_SUFFIXES |= {".cube", ".cub", ".hsi", ".float", ".ref", ".rfl", ".sli"}
_BAND_AXES = {"bsq": 0, "bil": 1, "bip": 2}
_ESRI = re.compile(rb"(\xef\xbb\xbf)?\s*n(cols|rows)\s+\d+\s+n(rows|cols)\s", re.IGNORECASE)
_ESRI_ENTRY = re.compile(
    r"\s*(ncols|nrows|[xy]ll\w+|cellsize|d[xy]|nodata_value)\s+(\S+)", re.IGNORECASE
)


class Envi(NamedTuple):
    cube: StoredArray  # with its axes in the file's order
    band_axis: int
    bad_bands: Mask


def open_scene(path: str | Path, **options: Unpack[TableOptions]) -> tuple[UserFile, Envi | None]:
    """The file, and its cube if it is an ENVI header, the data beside one, or a zip of the two."""
    path = Path(path)
    header = _header_beside(path)
    file = UserFile.read(header or path, **options)
    if _ENVI.match(file.content):
        return file, _envi(file.content, path if header else None, file)
    names = member_names(file.content)
    if len(headers := [name for name in names if name.lower().endswith(".hdr")]) == 1:
        data = _data_of(Path(headers[0]), list(map(Path, names)))
        text, values = members(file, [headers[0], data.as_posix()])
        return file, _envi(text, values, file)
    return file, None


def _header_beside(path: Path) -> Path | None:
    """Raw data has no mark of its own, and may start like an archive or a pickle by chance."""
    for stem in (path.name, path.stem):
        for header in (path.parent / f"{stem}.hdr", path.parent / f"{stem}.HDR"):
            if _is_data_of(header, path) and _ENVI.match(_start(header)):
                start = _start(path)
                return (
                    None if not start or start.startswith(TIFF) or holds_arrays(start) else header
                )
    return None


def _start(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(64).removeprefix(b"PK")  # too short to be looked into as an archive
    except OSError:
        return b""


def _is_data_of(header: Path, path: Path) -> bool:
    has_usual_name = path.stem == header.stem and path.suffix.lower() in _DATA_SUFFIXES
    return path.parent == header.parent and (has_usual_name or path.name == header.stem)


def _data_of(header: Path, files: list[Path]) -> Path:
    found = sorted(path for path in files if _is_data_of(header, path) and path != header)
    if not found:
        raise InputError(
            f"{header} is an ENVI header, but its data, such as {header.stem}.img, is not beside it"
        )
    if len(found) > 1:
        names = " or ".join(path.name for path in found)
        raise InputError(f"the ENVI header {header} may describe {names}: give that file instead")
    return found[0]


def _envi(text: bytes, data: Path | bytes | None, file: UserFile) -> Envi:
    header, layout = _envi_header(text, file)
    interleave, dtype = str(header["interleave"]).lower(), np.dtype(layout.dtype)
    if "library" in str(header.get("file type")).lower():
        raise InputError(f"{file} is an ENVI spectral library, and not a cube")
    if dtype.kind == "c":
        raise InputError(f"{file} is an ENVI cube of complex values, which are not read")
    if interleave not in _BAND_AXES:
        raise InputError(f"{file}: an ENVI interleave is bsq, bil or bip, not '{interleave}'")
    band_axis, shape = _BAND_AXES[interleave], [layout.nrows, layout.ncols]
    shape.insert(band_axis, layout.nbands)
    if min(shape) < 1 or layout.offset < 0 or layout.byte_order not in (0, 1):
        raise InputError(f"{file}: the ENVI header has an impossible size, offset or byte order")
    check_size(tuple(shape))
    if data is None:
        data = _data_of(
            Path(file.name), list(filter(Path.is_file, Path(file.name).parent.iterdir()))
        )
    is_compressed = header.get("file compression") == "1"
    values = _envi_values(data, tuple(shape), dtype, layout.offset, is_compressed, file)

    def by_band(key: str, default: float) -> Any:
        if key not in header:
            return default
        if len(entries := numbers(header[key])) != layout.nbands:
            raise InputError(f"{file}: ENVI's '{key}' must have {layout.nbands} numbers")
        if len(set(entries)) == 1:
            return entries[0]
        return np.reshape(entries, [-1 if axis == band_axis else 1 for axis in range(3)])

    divisor = [*numbers(header.get("reflectance scale factor")), 1][0] or 1
    cube = StoredArray(
        values,
        codes=tuple(numbers(header.get("data ignore value"))),
        scale=by_band("data gain values", 1) / divisor,
        offset=by_band("data offset values", 0) / divisor,
    )
    return Envi(cube, band_axis, np.resize(by_band("bbl", 1), layout.nbands) == 0)


def _envi_header(text: bytes, file: UserFile) -> tuple[dict[str, Any], Any]:
    from spectral import SpyException
    from spectral.io import envi

    try:
        with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            # The library takes only a path, and fails on a unit such as µm in another code page.
            (plain := Path(folder, "cube.hdr")).write_text(text.decode("ascii", "ignore").strip())
            header = envi.read_envi_header(str(plain))
        if header.get("data type") == "1":
            header.setdefault("byte order", "0")
        envi.check_compatibility(header)
        return header, envi.gen_params(header)
    except KeyError as error:
        raise InputError(f"{file}: ENVI has no data type {error}") from None
    except (SpyException, TypeError, ValueError) as error:
        raise InputError(f"cannot read the ENVI header {file}: {error}") from None


def _envi_values(
    data: Path | bytes,
    shape: tuple[int, ...],
    dtype: np.dtype[Any],
    offset: int,
    is_compressed: bool,
    file: UserFile,
) -> Array:
    if isinstance(data, Path):
        try:
            limits.enforce(limits.MOST_BYTES, data.stat().st_size, "bytes", data)
            data = data.read_bytes()
        except OSError as error:
            raise InputError(f"{error.filename}: {error.strerror}") from None
    data = unpack(data, file) if is_compressed else data
    size = math.prod(shape) * dtype.itemsize
    spare = len(data) - offset - size
    if not 0 <= spare < size / max(shape):  # room for a further line, column or band
        raise InputError(
            f"{file}: the ENVI header describes {offset + size:,} bytes, for {spelt(shape)} values "
            f"of the type {dtype.name}, but the data has {len(data):,}"
        )
    if spare:
        file.notes.append(f"Left out {spare} bytes that follow the cube.")
    values = np.frombuffer(data, dtype, math.prod(shape), offset)
    return values.reshape(shape).astype(dtype.newbyteorder("="))


def is_esri_grid(content: bytes) -> bool:
    return bool(_ESRI.match(content))


def esri_grid(file: UserFile) -> StoredArray:
    """Its values run row after row, on lines of any length."""
    text, header, start = decode(file), dict[str, str](), 0
    while entry := _ESRI_ENTRY.match(text, start):
        header[entry[1].lower()], start = entry[2].replace(",", "."), entry.end()
    shape = int(header["nrows"]), int(header["ncols"])
    check_size(shape)
    try:
        values = np.fromstring(text[start:].replace(",", "."), sep=" ")
    except ValueError:
        raise InputError(f"{file} is an ESRI grid with a value that is not a number") from None
    if values.size != math.prod(shape) or not values.size:
        raise InputError(f"{file} is an ESRI grid of {spelt(shape)}, but has {values.size} values")
    return StoredArray(values.reshape(shape), codes=tuple(numbers(header.get("nodata_value"))))

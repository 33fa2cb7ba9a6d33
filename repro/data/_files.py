"""A user's file as bytes, out of its archive. Content tells the formats apart, and not names."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO, Literal, Self, TypedDict, Unpack
from zipfile import BadZipFile, ZipFile, ZipInfo

from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._missing import Codes, as_codes

ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_STREAMS = {rb"\x1f\x8b": gzip.open, rb"BZh\d1AY&SY": bz2.open, rb"\xfd7zXZ": lzma.open}
_FRAMES = {
    "Parquet": rb"PAR1[\x00-\x08\x15]",
    "Feather": rb"ARROW1\0|FEA1\0",
    "Arrow": rb"\xff{4}[\s\S]{2}\0\0\x10\0\0\0",
    "R": rb"RD[XA][23]\r?\n|X\n\0\0\0[\x02\x03]|A\n[23]\n\d{6}\n\d{6}\n",
    "Stata": rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0",
}
_DAMAGE = OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, BadZipFile
_PICKLE = re.compile(rb"\x80[\x02-\x05]")
_PICKLE_SUFFIXES = {".pkl", ".pickle", ".joblib", ".pt", ".pth"}
_MOST_LAYERS = 3  # of archives within archives
_HEAD, _CHUNK = 4096, 2**24


class TableOptions(TypedDict, total=False):
    """How a table was saved. What is None or absent is detected."""

    decimal: Literal[".", ","] | None
    encoding: str | None
    header: bool | None  # whether the first line of the table holds names
    missing: Codes | None  # the numbers that stand for a blank
    sheet: str | int | None  # by name, or by number from 1


@dataclass
class UserFile:
    """A file's content, the user's options for reading it, and the assumptions made so far."""

    name: str
    content: bytes = field(repr=False)
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    sheet: str | int | None = None
    missing: Codes | None = None
    declared: list[float] = field(default_factory=list, init=False)  # its own codes for a blank
    separator: str | None = field(default=None, init=False)  # once it is split into cells
    is_frame: bool = field(default=False, init=False)  # so that it has no titles or footers
    notes: list[str] = field(default_factory=list, init=False)

    @classmethod
    def read(cls, path: str | Path, **options: Unpack[TableOptions]) -> Self:
        if options.get("decimal") not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not '{options['decimal']}'")
        if options.get("header") not in (None, True, False):
            raise InputError(f"header must be True, False or None, not {options['header']!r}")
        if not isinstance(options.get("encoding") or "", str):
            raise InputError(f"encoding must be a name such as cp1251, not {options['encoding']}")
        options["missing"] = as_codes(options.get("missing"))
        with _opened(Path(path)) as stream:
            size = Path(path).stat().st_size
            limits.enforce(limits.MOST_BYTES, size, "bytes", path)
            content = _bounded(stream, path)
        for _ in range(_MOST_LAYERS):
            content = unpack(content, path)
        _check_start(content, path)
        return cls(str(path), content, **options)

    def __str__(self) -> str:
        return self.name


def head(path: Path) -> bytes:
    """The first bytes as stored, to tell the format of a file that may be too large to read."""
    with _opened(path) as stream:
        _check_start(start := stream.read(_HEAD), path)
    return start


def is_packed(content: bytes) -> bool:
    return content.startswith(ZIP) or any(re.match(magic, content) for magic in _STREAMS)


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith(_OLD_OFFICE) or any(
        name.startswith(("xl/workbook.", "content.xml")) for name in member_names(content)
    )


def is_stored_table(content: bytes) -> bool:
    """Whether it is a table that is not text."""
    return is_spreadsheet(content) or frame_format(content) is not None


def frame_format(content: bytes) -> str | None:
    """The name of the format, if it is one that stores a data frame with its types."""
    return next((name for name, magic in _FRAMES.items() if re.match(magic, content)), None)


def is_npz(content: bytes) -> bool:
    names = member_names(content)
    return bool(names) and all(name.endswith(".npy") for name in names)


def member_names(content: bytes) -> list[str]:
    """The files in a zip archive; none if it is something else."""
    if not content.startswith(ZIP):
        return []
    with _unpacking("the file"):
        return [member.filename for member in _members(content)]


def members(file: UserFile, names: list[str]) -> Iterator[bytes]:
    with _unpacking(file), ZipFile(io.BytesIO(file.content)) as archive:
        for name in names:
            yield _bounded(archive.open(name), file)


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    if path.suffix.lower() in _PICKLE_SUFFIXES:
        raise _pickle_refused(path)
    try:
        with path.open("rb") as stream:
            yield stream
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        problem = " is a folder, not a file" if path.is_dir() else f": {error.strerror}"
        raise InputError(f"{path}{problem}") from None


def _check_start(content: bytes, name: object) -> None:
    if not content:
        raise InputError(f"{name} is empty")
    if _PICKLE.match(content):
        raise _pickle_refused(name)


def _pickle_refused(name: object) -> InputError:
    return InputError(
        f"{name} is a pickle, which is never loaded as it can run code: save it as CSV or .npy"
    )


def _bounded(stream: IO[bytes] | io.BufferedIOBase, name: object) -> bytes:
    """All of a stream. A compressed one may not tell its size, or tell it falsely."""
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        if content.tell() + len(chunk) > limits.MOST_BYTES:
            raise InputError(f"{name} unpacks to over the limit of {limits.MOST_BYTES:,} bytes")
        content.write(chunk)
    return content.getvalue()


@contextmanager
def _unpacking(name: object) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{name} is a damaged or locked archive: {error}") from None


def unpack(content: bytes, name: object) -> bytes:
    """The file inside gzip, bzip2, xz or a zip of one file; anything else as it is."""
    with _unpacking(name):
        for magic, decompress in _STREAMS.items():
            if re.match(magic, content):
                return _bounded(decompress(io.BytesIO(content)), name)  # type: ignore[operator]
        if not content.startswith(ZIP):
            return content
        files = _members(content)
        limits.enforce(limits.MOST_BYTES, sum(f.file_size for f in files), "bytes unpacked", name)
        if len(files) != 1 or is_npz(content):
            return content
        return _bounded(ZipFile(io.BytesIO(content)).open(files[0]), name)


def _members(content: bytes) -> list[ZipInfo]:
    """Without folders, and without the hidden files that macOS adds."""
    return [
        member
        for member in ZipFile(io.BytesIO(content)).infolist()
        if not member.filename.endswith("/")
        and not PurePosixPath(member.filename).name.startswith(("._", ".DS_Store"))
    ]

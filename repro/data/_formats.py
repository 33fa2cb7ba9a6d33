"""Well-known formats by their first bytes, so that a refusal can say what a file is."""

import re

from repro._errors import InputError
from repro.data._files import ZIP, UserFile, frame_format, is_npz, is_spreadsheet, member_names

_AS_CSV = "export its table as CSV"
_AS_NPY = "save its values as .npy, for instance after reading them with {}"
_UNPACK = "unpack it first"
_AS_WAV = "convert it to uncompressed WAV"
_AS_PNG = "convert it to PNG or TIFF"
_ELSEWHERE = ""  # another reader takes it

# What the file is, how it starts, and what to do. The first that fits is taken.
_BINARY = [
    ("an SPSS file", rb"\$FL[23]@", _AS_CSV),
    ("a SAS data set", rb"\0{12}\xc2\xea\x81\x60", _AS_CSV),
    ("an SQLite database", rb"SQLite format 3\0", _AS_CSV),
    ("a DuckDB database", rb".{8}DUCK", _AS_CSV),
    ("an Access database", rb"\0\x01\0\0Standard (Jet|ACE) DB", _AS_CSV),
    ("a dBase table", rb"[\x03\x30\x83].[\x01-\x0c][\x01-\x1f].{8}\0\0.{29}[CNDFL]", _AS_CSV),
    ("an ORC file", rb"ORC[\x00-\x1f]", "save it as Parquet or CSV"),
    ("an Avro file", rb"Obj\x01", "save it as Parquet or CSV"),
    ("a NetCDF classic file", rb"CDF[\x01\x02\x05]", _ELSEWHERE),
    ("an HDF4 file", rb"\x0e\x03\x13\x01", "convert it to HDF5 with h4toh5"),
    ("a GRIB file", rb"GRIB.{3}[\x01\x02]", _AS_NPY.format("cfgrib")),
    ("a DICOM file", rb".{128}DICM", _AS_NPY.format("pydicom")),
    ("a NIfTI file", rb".{344}n[i+]1\0|.{4}n[i+]2\0", _AS_NPY.format("nibabel")),
    ("an MRC file", rb".{208}MAP ", _AS_NPY.format("mrcfile")),
    ("an Axon ABF file", rb"ABF[ 2]", "export it as Axon text (ATF) or CSV"),
    ("a LabVIEW TDMS file", rb"TDSm", _AS_NPY.format("npTDMS")),
    ("an Intan recording", rb"\x02\x27\x91\xc6|\xac\x27\x91\xd6", _AS_NPY.format("Neo")),
    ("a Blackrock recording", rb"NEURAL(CD|SG|EV)|BRSMPGRP", _AS_NPY.format("Neo")),
    ("a Plexon recording", rb"PLEX.\0", _AS_NPY.format("Neo")),
    ("a Spike2 recording", rb"..\(C\) CED", _AS_NPY.format("Neo")),
    ("a ROOT file", rb"root\0", _AS_NPY.format("uproot")),
    ("an MP3 file", rb"ID3[\x02-\x04]|\xff[\xfb\xfa\xf3\xf2\xe3]", _AS_WAV),
    ("a FLAC file", rb"fLaC", _AS_WAV),
    ("an Ogg file", rb"OggS\0", _AS_WAV),
    ("an AIFF file", rb"FORM.{4}AIF[FC]", _AS_WAV),
    ("an M4A file", rb".{4}ftypM4A", _AS_WAV),
    ("a HEIF or AVIF picture", rb".{4}ftyp(hei[cx]|mif1|avif)", _AS_PNG),
    ("a JPEG 2000 or JPEG XL picture", rb"\0\0\0\x0c(jP  |JXL )", _AS_PNG),
    ("a Photoshop picture", rb"8BPS\0", _AS_PNG),
    ("an OpenEXR picture", rb"v/1\x01", _AS_PNG),
    ("a Zeiss CZI picture", rb"ZISRAWFILE", _AS_PNG),
    ("a 7z archive", rb"7z\xbc\xaf\x27\x1c", _UNPACK),
    ("a RAR archive", rb"Rar!\x1a\x07", _UNPACK),
    ("a Zstandard (zstd) archive", rb"\x28\xb5\x2f\xfd", _UNPACK),
    ("an LZ4 archive", rb"\x04\x22\x4d\x18", _UNPACK),
    ("a Unix compress (.Z) archive", rb"\x1f\x9d", _UNPACK),
    ("a tar archive", rb".{257}ustar[\0 ]", _UNPACK),
    ("a PNG picture", rb"\x89PNG", _ELSEWHERE),
    ("a JPEG picture", rb"\xff\xd8\xff", _ELSEWHERE),
    ("a TIFF picture", rb"II[*+]\0|MM\0[*+]", _ELSEWHERE),
    ("a GIF picture", rb"GIF8[79]a", _ELSEWHERE),
    ("a BMP picture", rb"BM.{4}\0{4}", _ELSEWHERE),
    ("a WebP picture", rb"RIFF.{4}WEBP", _ELSEWHERE),
    ("a WAV recording", rb"(RIF[FX]|RF64).{4}WAVE", _ELSEWHERE),
    ("an MP4 or MOV video", rb".{4}ftyp", _ELSEWHERE),
    ("an AVI video", rb"RIFF.{4}AVI ", _ELSEWHERE),
    ("an MKV or WebM video", rb"\x1a\x45\xdf\xa3", _ELSEWHERE),
    ("a NumPy array (.npy)", rb"\x93NUMPY", _ELSEWHERE),
    ("a MATLAB file", rb"MATLAB \d\.\d MAT-file", _ELSEWHERE),
    ("an HDF5 or NetCDF-4 file", rb"\x89HDF\r\n", _ELSEWHERE),
]
# These start as text, and would pass for a table with a strange header.
_TEXT = [
    ("a PDF document", rb"%PDF-\d", _AS_CSV),
    ("an RTF document", rb"\{\\rtf", _AS_CSV),
    ("a SAS transport file", rb"HEADER RECORD\*{7}LIB", _AS_CSV),
    ("an SPSS portable file", rb".{0,60}SPSS PORT FILE", _AS_CSV),
    ("a FITS file", rb"SIMPLE  = +T", _AS_NPY.format("astropy")),
    ("an NRRD file", rb"NRRD000\d", _AS_NPY.format("pynrrd")),
    ("an EDF or BDF recording", rb"(0 {7}|\xffBIOSEMI)[^\n]{160}\d\d\.\d\d\.", _AS_CSV),
    ("the header of an ENVI cube", rb"ENVI\s*\n", _ELSEWHERE),
    ("a Matrix Market file", rb"%%MatrixMarket", "save the full matrix as CSV"),
    ("a Git LFS pointer", rb"version https://git-lfs", "fetch the data with git lfs pull"),
    ("an SVG drawing", rb"\s*(<\?xml.{0,400})?<svg[\s>]", _AS_PNG),
    ("an HTML page", rb"(?i)\s*(<!doctype html|<(html|head|body|table|meta|div)[\s>])", _AS_CSV),
    ("an XML file", rb"\s*(<\?xml|<(\w+)[^<>]*>\s*<\w.*</\w)", _AS_CSV),
    ("a JSON file", rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:|\s*\[\s*\[\s*[-\d"]', _AS_CSV),
    ("a JSON file", rb"\s*\[\s*-?\d[-+.\deE]*\s*,\s*-?\d[-+.,\deE\s]*(\]\s*)?\Z", _AS_CSV),
]
_ZIPPED = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
}
_HEAD = 4096  # bytes


def refuse_known(file: UserFile, advice: str = "this reader does not take that format") -> None:
    """For a file that the caller cannot read: raise the error that names its format, if known.

    ``advice`` is for the formats that another reader takes.
    """
    if known := _recognised(file.content):
        raise InputError(f"{file} is {known[0]}: {known[1] or advice}")


def refuse_old_document(file: UserFile) -> None:
    """Old Word files and locked workbooks come in the same container as old workbooks."""
    if "WordDocument".encode("utf-16-le") in file.content:
        raise InputError(f"{file} is a Word document: {_AS_CSV}")
    if "EncryptedPackage".encode("utf-16-le") in file.content:
        raise InputError(f"{file} is locked by a password: save it without one")


def _recognised(content: bytes) -> tuple[str, str] | None:
    if name := frame_format(content):
        return f"a table in {name} format", _ELSEWHERE
    if is_spreadsheet(content):
        return "a spreadsheet", _ELSEWHERE
    if is_npz(content):
        return "a NumPy archive (.npz)", _ELSEWHERE
    if content.startswith(ZIP):
        return next(((_ZIPPED[n], _AS_CSV) for n in member_names(content) if n in _ZIPPED), None)
    # Plain text may spell a signature by chance, but then has no control bytes.
    is_binary = re.search(rb"[\x00-\x08]", content[:_HEAD])
    return _first_fit([*_BINARY, *_TEXT] if is_binary else _TEXT, content)


def _first_fit(formats: list[tuple[str, bytes, str]], content: bytes) -> tuple[str, str] | None:
    start = content[:_HEAD].removeprefix(b"\xef\xbb\xbf")
    return next(((n, advice) for n, magic, advice in formats if re.match(magic, start, re.S)), None)

"""What all readers share: the forms of a table, the limits on size, and no pickles."""

import gzip
import io
import pickle
import struct
import zipfile
import zlib
from functools import partial
from pathlib import Path

import av
import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
import tifffile
from PIL import Image
from scipy import sparse
from scipy.io import savemat, wavfile

from repro import InputError, data

NUMBERS = pd.DataFrame(np.random.default_rng(0).normal(0, 2, (6, 4)).round(2), columns=[*"éxzw"])
RATINGS = pd.DataFrame({"user": ["é", "é", "007"], "item": [*"aba"], "rating": [1.5, 2, 4.5]})
TABLE_READERS = {
    "table": (NUMBERS, lambda path: data.read_table(path).frame.to_dict()),
    "returns": (NUMBERS, lambda path: data.read_returns(path).frame.to_dict()),
    "trace": (NUMBERS, lambda path: data.read_trace(path, channel="É").values),
    "examples": (NUMBERS.assign(label=[0, 1] * 3), lambda path: data.read_examples(path).X),
    "ratings": (RATINGS, lambda path: data.read_ratings(path).frame.to_dict()),
    "image": (NUMBERS, lambda path: data.read_image(path)[0]),
    "cube": (NUMBERS, lambda path: data.read_cube(path, image_shape=(2, 3)).values),
    "video": (NUMBERS, lambda path: data.read_video(path, frame_shape=(2, 2)).frames),
}
READERS = {name: read for name, (_, read) in TABLE_READERS.items()} | {"array": data.read_array}
every_reader = pytest.mark.parametrize("read", READERS.values(), ids=READERS)


def with_prose(table, path):
    text = table.to_csv(index=False, sep="\t").replace("\n", "\r\n\r\n")
    Path(path).write_text(f"Our survey\nMade in May, by us\n\n{text}Source: us\n", "utf-16")


FORMS = {
    "marked.csv": partial(pd.DataFrame.to_csv, index=False, encoding="utf-8-sig"),
    "EUROPE.CSV": partial(
        pd.DataFrame.to_csv, index=False, sep=";", decimal=",", encoding="cp1252"
    ),
    "prose.txt": with_prose,
    "a.csv.gz": partial(pd.DataFrame.to_csv, index=False),
    "a.parquet": pd.DataFrame.to_parquet,
    "a.feather": pd.DataFrame.to_feather,
    "a.rds": lambda table, path: rdata.write_rds(
        path, table.astype(dict.fromkeys(table.select_dtypes(exclude="number"), object))
    ),
    "a.dta": partial(pd.DataFrame.to_stata, write_index=False, version=118),
    "a.zip": partial(pd.DataFrame.to_csv, index=False),
    "a.xlsx": lambda table, path: table.to_excel(path, index=False, startrow=2, startcol=1),
}


# In a file of R, pixels run column after column.
PAIRS = [(r, f) for r in TABLE_READERS for f in FORMS if f != "a.rds" or r not in ("cube", "video")]


@pytest.mark.parametrize(("reader", "form"), PAIRS)
def test_every_reader_takes_every_form_of_a_table(reader, form):
    table, read = TABLE_READERS[reader]
    table.to_csv("clean.csv", index=False)
    FORMS[form](table, form)
    np.testing.assert_equal(read(form), read("clean.csv"))


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


PICKLES = {
    "a.PKL": lambda path: path.write_bytes(pickle.dumps(Trap(), protocol=0)),
    "disguised.csv": lambda path: path.write_bytes(pickle.dumps(Trap())),
    "disguised.npy": lambda path: path.write_bytes(pickle.dumps(Trap(), protocol=2)),
    "a.pkl.gz": lambda path: pd.to_pickle(Trap(), path),
    "a.pkl.zip": lambda path: pd.to_pickle(Trap(), path),
    "objects.npy": lambda path: np.save(path, np.array([Trap(), Trap()])),
    "objects.npz": lambda path: np.savez(path, fine=np.eye(4), bad=np.array([Trap()])),
    "records.npy": lambda path: np.save(path, np.array([(1, Trap())], "f8,O")),
}


@every_reader
def test_no_pickle_is_loaded(read):
    for name, save in PICKLES.items():
        save(Path(name))
        with pytest.raises(InputError, match=r"pickle|not a text file|holds 2 files"):
            read(name)
    assert not Path("unpickled").exists()
    np.load("objects.npy", allow_pickle=True)
    assert Path("unpickled").exists()  # so the trap works


@every_reader
def test_a_huge_file_is_refused_unread(read):
    with Path("a.csv").open("w") as file:
        file.write("1,2\n" * 2000)
        file.truncate(2**30 + 1)  # a hole, which takes no room on the disk
    with pytest.raises(InputError, match="over the limit of 1,073,741,824"):
        read("a.csv")


@every_reader
@pytest.mark.parametrize("name", ["a.gz", "a.bz2", "a.xz", "a.zip", "a.xlsx", "a.npz"])
def test_the_unpacked_size_counts(read, name, monkeypatch):
    zeros = pd.DataFrame(np.zeros((900, 4)))
    writers = {"a.xlsx": zeros[:90].to_excel, "a.npz": partial(np.savez_compressed, a=zeros)}
    writers.get(name, zeros.to_csv)(name)
    monkeypatch.setattr("repro.data._limits.MOST_BYTES", Path(name).stat().st_size + 1)
    with pytest.raises(InputError, match=r"unpack.* over the limit"):
        read(name)


def npy_header(path):
    with path.open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
        np.lib.format.write_array_header_1_0(file, header)


def npz_header(path):
    npy_header(path)
    header = path.read_bytes()
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("a.npy", header)


def unwritten_hdf5(path):
    with h5py.File(path, "w") as file:
        file.create_dataset("a", (10**6, 10**6), "f8", chunks=(10, 10))


def sparse_record(path):
    savemat(path, {"record": {"a": sparse.csc_array((10**9, 100))}})


def matlab_header(path):
    savemat(path, {"a": np.ones((3, 5))})
    path.write_bytes(path.read_bytes().replace(struct.pack("<2i", 3, 5), b"\0\0\0\1" * 2))


def matlab_packed(path):
    savemat(path, {})
    variable = zlib.compress(struct.pack("<II", 14, 2**31) + bytes(100))
    path.write_bytes(path.read_bytes() + struct.pack("<II", 15, len(variable)) + variable)


@pytest.mark.parametrize(
    "save", [npy_header, npz_header, unwritten_hdf5, sparse_record, matlab_header, matlab_packed]
)
def test_an_array_is_refused_by_its_header(save):
    save(Path("a.mat"))
    with pytest.raises(InputError, match="over the limit"):
        data.read_array("a.mat")


def test_a_picture_is_refused_by_its_header():
    Path("frames").mkdir()
    Path("frames/1.pgm").write_bytes(b"P5 9000 9000 255\n\0")
    tifffile.imwrite("a.tif", shape=(9000, 9000), dtype="u1")
    for read, path in [
        (data.read_image, "frames/1.pgm"),
        (data.read_image, "a.tif"),
        (data.read_cube, "a.tif"),
        (data.read_video, "a.tif"),
        (data.read_video, "frames"),
    ]:
        with pytest.raises(InputError, match="9000 × 9000 has 81,000,000 values, over the limit"):
            read(path)


@pytest.mark.parametrize("corner", ["CV400000", "XFD1048576"])
def test_a_sheet_with_a_far_cell(corner):
    book = openpyxl.Workbook()
    book.active[corner] = 1
    book.active["A1" if corner[0] == "X" else "CV1"] = 1
    book.save("a.xlsx")
    with pytest.raises(InputError, match="limit"):
        data.read_table("a.xlsx")


def video():
    content = io.BytesIO()
    with av.open(content, "w", "avi") as container:
        stream = container.add_stream("ffv1", rate=12, width=32, height=32)
        for frame in [av.VideoFrame.from_image(Image.new("RGB", (32, 32))), None]:
            container.mux(stream.encode(frame))
    return content.getvalue()


def wav():
    wavfile.write(content := io.BytesIO(), 100, np.zeros(101, "i2"))
    return content.getvalue()


@pytest.mark.parametrize(
    ("limit", "read", "content", "things"),
    [
        ("LINES", data.read_table, lambda: b"1\n" * 101, "lines"),
        ("COLUMNS", data.read_table, lambda: b"1," * 101, "columns"),
        ("CELLS", data.read_ratings, lambda: b"1;2;3\n" * 51, "cells or more"),
        ("CELLS", data.read_table, lambda: b"1,2\n" * 20 + b"3," * 20, "cells"),
        ("CELLS", data.read_examples, lambda: gzip.compress(b"1 2:3\n" * 101), "entries"),
        ("STORED_VALUES", data.read_trace, wav, "samples"),
        ("SCENE_VALUES", data.read_video, video, "values"),
    ],
)
def test_the_other_limits(monkeypatch, limit, read, content, things):
    Path("file").write_bytes(content())
    monkeypatch.setattr(f"repro.data._limits.MOST_{limit}", 100)
    with pytest.raises(InputError, match=f"{things}, over the limit of 100"):
        read("file")


def test_a_huge_libsvm_index_takes_no_room():
    Path("file").write_text(f"1 {10**15 - 1}:1\n0 3:1\n")
    assert data.read_examples("file").X.shape == (2, 2)
    Path("file").write_text(f"1 {10**15}:1\n0 3:1\n")
    with pytest.raises(InputError, match=r"line 1: .* up to 15 digits"):
        data.read_examples("file")

"""Stored data frames, and the formats that are only named."""

import gzip
import io
import sqlite3
import struct
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rdata
from PIL import Image

from repro import InputError, data
from repro.data import _limits

DAYS = pd.date_range("2024-01-01", periods=6)
DATA = pd.DataFrame(np.random.default_rng(0).normal(size=(6, 2)), columns=["a", "b"])
arrow_formats = pytest.mark.parametrize("save", [pd.DataFrame.to_parquet, pd.DataFrame.to_feather])


@arrow_formats
@pytest.mark.parametrize(
    "index", [DAYS, DAYS.tz_localize("Asia/Tokyo"), DAYS.to_period("D"), pd.Index(DAYS.date)]
)
def test_the_stored_index_and_every_digit_are_kept(save, index):
    save(DATA.set_axis(index), "frame")
    table = data.read_table("frame")
    assert list(table.frame.index) == list(DAYS)
    np.testing.assert_array_equal(table.frame, DATA)
    assert not table.notes


@arrow_formats
def test_nullable_and_single_precision_columns(save):
    frame = pd.DataFrame(
        {"count": pd.array([None, 4, 9], "Int64"), "size": np.float32([np.nan, 0.1, 1e-9])}
    )
    save(frame.assign(name=["x", "Total", "Mean"]).iloc[:, ::-1], "frame")
    table = data.read_table("frame")
    pd.testing.assert_frame_equal(table.frame, frame.astype(float).iloc[:, ::-1])
    assert table.lines == [1, 2, 3]


def test_ids_beyond_double_precision_stay_apart():
    users = pd.array([2**60 + 1, 2**60 + 2, None], "Int64")
    pd.DataFrame({"user": users, "item": 1, "rating": [4, 5, None]}).to_parquet("frame")
    assert list(data.read_ratings("frame").frame.user) == [str(2**60 + 1), str(2**60 + 2)]


def test_names_on_two_levels():
    columns = pd.MultiIndex.from_product([["Close", "Open"], ["X", "Y"]])
    pd.DataFrame(np.c_[DATA, DATA], DAYS, columns).to_parquet("frame")
    assert list(data.read_table("frame").frame) == ["Close X", "Close Y", "Open X", "Open Y"]


@arrow_formats
def test_a_frame_that_is_too_large_or_cut_short(save, monkeypatch):
    save(DATA, "frame")
    Path("cut").write_bytes(Path("frame").read_bytes()[:-30])
    with pytest.raises(InputError, match=r"cannot read the (Parquet|Feather) file"):
        data.read_table("cut")
    monkeypatch.setattr(_limits, "MOST_CELLS", 11)
    with pytest.raises(InputError, match="12 cells"):
        data.read_table("frame")


def r_vector(values, **attributes):
    """Doubles, integers, strings or other such objects, as R serialises them."""
    kind, spell = {
        float: (14, struct.Struct(">d").pack),
        int: (13, struct.Struct(">i").pack),
        str: (16, r_string),
        bytes: (19, bytes),
    }[type(values[0])]
    flags = (512 if attributes else 0) + (256 if "class" in attributes else 0)
    start = struct.pack(">ii", kind + flags, len(values))
    tagged = [struct.pack(">ii", 1026, 1) + r_string(n) + v for n, v in attributes.items()]
    end = [struct.pack(">i", 254)] if tagged else []
    return b"".join([start, *map(spell, values), *tagged, *end])


def r_string(text):
    return struct.pack(">ii", 0x40009, len(text)) + text.encode()


def r_class(*names):
    return {"class": r_vector(names)}


R_NA = -(2**31)
R_OBJECTS = {
    "tibble": r_vector(
        [
            r_vector([19723.0, 19724.0], **r_class("Date")),
            r_vector([1.5, 2.5]),
            r_vector([R_NA, 7]),
        ],
        names=r_vector(["day", "a", "b"]),
        **{"row.names": r_vector([R_NA, -2])},
        **r_class("tbl_df", "tbl", "data.frame"),
    ),
    "xts": r_vector(
        [1.5, 2.5, float("nan"), 7.0],
        dim=r_vector([2, 2]),
        dimnames=r_vector([struct.pack(">i", 254), r_vector(["a", "b"])]),
        index=r_vector([1704067200.0, 1704153600.0], tzone=r_vector(["UTC"])),
        **r_class("xts", "zoo"),
    ),
}


@pytest.mark.parametrize("stored", R_OBJECTS.values(), ids=R_OBJECTS)
def test_dates_and_blanks_of_r(stored):
    Path("a.rds").write_bytes(
        gzip.compress(b"X\n" + struct.pack(">3i", 2, 262144, 131840) + stored)
    )
    frame = data.read_table("a.rds").frame
    assert (list(frame.index), list(frame)) == (list(DAYS[:2]), ["a", "b"])
    np.testing.assert_array_equal(frame, [[1.5, np.nan], [2.5, 7]])


def test_one_of_several_r_tables_is_never_chosen_in_silence():
    rdata.write_rda("a.rda", {"first": DATA, "second": 2 * DATA.to_numpy()})
    with pytest.raises(InputError, match="sheet=, from first, second"):
        data.read_table("a.rda")
    np.testing.assert_array_equal(data.read_table("a.rda", sheet="second").frame, 2 * DATA)
    rdata.write_rda("a.rda", {"weights": np.ones(3), "first": DATA})
    assert "'first', of 2" in data.read_table("a.rda").notes[0]


def database(path):
    connection = sqlite3.connect(path)
    DATA.to_sql("data", connection)
    connection.close()


def tarred(path):
    with tarfile.open(path, "w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"), io.BytesIO())


def document(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
        archive.writestr("[Content_Types].xml", "<a/>")


def starting(content):
    return lambda path: Path(path).write_bytes(content + bytes(range(256)))


FORMATS = {
    "SQLite": database,
    "tar archive": tarred,
    "Word": document,
    "JSON": DATA.to_json,
    "HTML": DATA.to_html,
    "XML": lambda path: DATA.to_xml(path, parser="etree"),
    "PDF": lambda path: Image.new("L", (4, 4)).save(path, "PDF"),
    "SPSS": starting(b"$FL2@(#) SPSS DATA FILE"),
    "DICOM": starting(bytes(128) + b"DICM"),
    "FITS": starting(b"SIMPLE  =                    T"),
    "ABF": starting(b"ABF2"),
    "7z": starting(b"7z\xbc\xaf\x27\x1c"),
}
READERS = "table", "returns", "trace", "examples", "ratings", "image", "cube", "video", "array"


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("name", FORMATS)
def test_a_format_that_is_not_read_is_named(name, reader):
    FORMATS[name]("file")
    with pytest.raises(InputError, match=name):
        getattr(data, f"read_{reader}")("file")


@pytest.mark.parametrize("first", ["ABF2", "ID3", "fLaC", "PAR1", "<DATE>", "[mV]", "BM"])
def test_a_header_may_spell_a_signature(first):
    for separator in ",\t":
        DATA.set_axis([first, "b"], axis=1).to_csv("file", index=False, sep=separator)
        assert list(data.read_table("file").frame) == [first, "b"]

"""Numbers that stand for a blank."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.data import read_table
from repro.data._missing import blank_codes, declared_codes

CLEAN = pd.DataFrame(np.random.default_rng(0).normal(0, 4, (30, 3)).round(2), columns=[*"abc"])


def read(frame, above="", below="", **options):
    Path("table").write_text(above + frame.to_csv(index=False) + below)
    return read_table("table", **options)


def with_code(code):
    frame = CLEAN.copy()
    frame.loc[[3, 4], ["a", "c"]] = code
    return frame


@pytest.mark.parametrize(
    "code", [-99.99, -99, 999, -999, 9999, -9999.9, 1e20, -1e30, 9.97e36, 2**31 - 1, -32768]
)
def test_a_usual_code_far_from_the_rest_is_blank(code):
    table = read(with_code(code))
    pd.testing.assert_frame_equal(table.frame, with_code(np.nan))
    (note,) = table.notes
    assert all(words in note for words in ("4 values", "'a' and 'c'", "missing=[]"))
    pd.testing.assert_frame_equal(read(with_code(code), missing=[]).frame, with_code(code))


@pytest.mark.parametrize(
    "prose",
    [
        {"above": "Missing data are indicated by -7.5 or -999.\n\n"},
        {"above": "# _FillValue = -7.5f ;\n"},
        {"above": "Station 4\nNODATA_value,-7.5\n"},
        {"below": "Note: -7.5 means no data\n"},
    ],
)
def test_a_declared_code_is_blank_even_among_the_data(prose):
    table = read(with_code(-7.5), **prose)
    pd.testing.assert_frame_equal(table.frame, with_code(np.nan))
    assert "declares" in table.notes[-1]


@pytest.mark.parametrize(
    "line",
    [
        "Missing values: 12",
        "Missing data are replaced by the 5 year mean",
        "No data for 1999-2001",
        "5% missing",
    ],
)
def test_a_count_declares_nothing(line):
    assert declared_codes([line]) == []


@pytest.mark.parametrize(
    ("line", "code"),
    [("Missing value: -99,9", -99.9), ("fill value -9,999", -9999), ("NODATA_value 0, 12", 0)],
)
def test_a_comma_makes_no_second_code(line, code):
    assert declared_codes([line]) == [code]


def test_the_users_code_replaces_the_usual_ones():
    frame = read(with_code(-1).assign(b=-999.0), missing=-1).frame
    pd.testing.assert_frame_equal(frame, with_code(np.nan).assign(b=-999.0))
    with pytest.raises(InputError, match="missing must be a number"):
        read(CLEAN, missing="gone")


@pytest.mark.parametrize(
    "values",
    [
        [100.02, 99.99, 100.01, 100.3],
        [1013, 999, 1004, 1021],
        [18, 45, 71, 99],
        [-2500.5, -999, 12, 4000],
        [0, 65535, 0, 65535],
        [3, 8, 5, 1e6],
        [1e18, 3e19, 1e20],
    ],
)
def test_a_measurement_that_looks_like_a_code_is_kept(values):
    values, notes = np.array(values), []
    assert blank_codes(values, notes) is values
    assert not notes


@pytest.mark.parametrize(
    ("values", "blanks"),
    [
        (np.float32([1.5, -99.99, 2]), [1]),
        (np.int16([[5, 7], [-32768, 6]]), [2]),
        (np.array([1, 5, 98, 3, 99]), [2, 4]),
        (np.array([52000, -999, 0, 130000]), [1]),
        (np.array([-2500.5, 31.2, 4000, *[-999] * 5]), [3, 4, 5, 6, 7]),
    ],
)
def test_arrays(values, blanks):
    assert np.flatnonzero(np.isnan(blank_codes(values, []))).tolist() == blanks


def test_one_column_shows_the_code_for_another():
    values = np.array([[1, -700], [-999, 300], [2, -999]])
    blanked = blank_codes(values, [], names=["a", "b"])
    np.testing.assert_array_equal(np.isnan(blanked), values == -999)

"""Each column gets its own name and role."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.data import read_table

N = 12
DATA = pd.DataFrame(np.random.default_rng(0).normal(10, 2, (N, 3)).round(2), columns=[*"abc"])
SORTED = DATA.sort_values("a")
DAYS = pd.date_range("2024-01-01", periods=N)
HOURS = pd.date_range("2024-01-02 09:00", periods=N, freq="h")
SECONDS = HOURS.as_unit("s").asi8


def read(text, **options):
    Path("table").write_text(text)
    return read_table("table", **options)


def beside(**columns):
    return DATA.assign(**columns).to_csv(index=False)


def assert_holds(table, frame):
    assert list(table.frame) == list(frame)
    np.testing.assert_array_equal(table.frame, frame)


LABELLED = {
    "repeated index": SORTED.set_axis([0, 1, 2] * 4).to_csv(),
    "index saved twice": SORTED.reset_index(names="Unnamed: 0").to_csv(),
    "filtered index": SORTED.set_axis(3 * SORTED.index).reset_index().to_csv(),
    "read back by R": SORTED.set_axis(3 * SORTED.index).to_csv(index_label="X"),
    "resampled by R": SORTED.set_axis([*"123456789", "2.1", "2.2", "7.1"]).to_csv(),
    "two levels": SORTED.set_index([[0, 1] * 6, [5, 6, 7] * 4]).to_csv(),
    "last counter": SORTED.assign(n=range(1, N + 1)).to_csv(index=False),
    "counter as floats": SORTED.assign(n=SORTED.index * 1.0).to_csv(index=False),
    "ids": SORTED.assign(patientId=[1001, 1007] * 6).to_csv(index=False),
    "decimal years": SORTED.assign(year=2000 + np.arange(N) / 12).to_csv(index=False),
    "short header": SORTED.to_csv(index_label=False),
    "padded short header": "a,b,c,\n" + SORTED.to_csv(header=False),
    "rows that end in commas": "a,b,c\n" + SORTED.to_csv(header=False, lineterminator=",\n"),
    "unnamed remarks": "a,b,c\n" + SORTED.assign(r="ok").to_csv(header=False, index=False),
}


@pytest.mark.parametrize("text", LABELLED.values(), ids=LABELLED)
def test_labels_are_left_out_with_a_note(text):
    assert_holds(table := read(text), SORTED)
    assert "Left out column" in table.notes[-1]


def test_a_coordinate_is_no_row_name():
    frame = pd.DataFrame({"X": [1, 2, 4, 7, 8, 11], "Y": [5, 3, 8, 1, 1, 4]})
    assert_holds(read(frame.to_csv(index=False)), frame)


def test_measurements_that_look_like_labels_are_kept():
    frame = DATA.assign(
        price=range(100, 100 + N),
        people=1_300_000_000 + 7_123_451 * np.arange(N),
        acid=[3, 5] * 6,
        T=np.arange(N) * 3 + 270,
        time=[5, 1, 8, 2] * 3,
    )
    assert_holds(table := read(frame.to_csv(index=False)), frame)
    assert not table.notes


TIMED = {
    "Unix": beside(time=SECONDS),
    "two in milliseconds": beside(open_time=1000 * SECONDS, close_time=1000 * SECONDS + 59_999),
    "nanoseconds": beside(timestamp=10**9 * SECONDS),
    "any name": beside(when=SECONDS),
    "digits": beside(date=HOURS.strftime("%Y%m%d%H%M")),
    "clock": beside(Date="1/2/2024", Time=HOURS.strftime("%I:%M %p")),
    "clock in digits": beside(**{"<DATE>": 20240102, "<TIME>": HOURS.hour * 10_000}),
    "parts": beside(year=2024, month=1, day=2, hour=HOURS.hour),
    "short parts": beside(YEAR=2024, MO=1, DY=2, HR=HOURS.hour),
    "year before date": beside(year=2024, date=HOURS),
    "named zone": beside(date=HOURS.strftime("%Y-%m-%d %I:%M %p EST")),
    "printed": DATA.set_axis(HOURS).to_string(),
    "printed under a name": "Date a b c\n" + DATA.set_axis(HOURS).to_string(header=False),
}


@pytest.mark.parametrize("text", TIMED.values(), ids=TIMED)
def test_times_become_the_index(text):
    assert_holds(table := read(text, date_order="mdy"), DATA)
    assert list(table.frame.index) == list(HOURS)


def test_the_repeated_hour_of_autumn_keeps_its_order():
    times = pd.date_range("2024-11-03", periods=N, freq="30min", tz="America/New_York")
    table = read(DATA.set_axis(times).to_csv())
    assert list(table.frame.index) == list(pd.date_range("2024-11-03", periods=N, freq="30min"))
    assert "UTC-4" in table.notes[0]


def test_days_stay_local_when_the_clocks_change():
    days = pd.date_range("2024-11-01", periods=N, tz="America/New_York")
    assert list(read(DATA.set_axis(days).to_csv()).frame.index) == list(days.tz_localize(None))


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Date,X,,Y\n,Open,Close,Open", ["X Open", "X Close", "Y Open"]),
        ("Title\n,X,,Y\nDate,Open,Close,Open", ["X Open", "X Close", "Y Open"]),
        (",X,Y,Z\nDates,PX_LAST,PX_LAST,PX_LAST", ["X", "Y", "Z"]),
        ("Date,height,mass,\n,,before,after", ["height", "mass before", "mass after"]),
        ("Date,a,b,c\n,m,m,kg", ["a", "b", "c"]),
        ("Date,a,b", ["a", "b", "column 4"]),
    ],
)
def test_names_over_dated_rows(header, names):
    table = read(f"{header}\n{DATA.set_axis(DAYS).to_csv(header=False)}")
    assert_holds(table, DATA.set_axis(names, axis=1))


@pytest.mark.parametrize("lower", [["X", "Y", "X"], [2023, 2024, 2023]])
@pytest.mark.parametrize("index", [DAYS.rename("Date"), range(N)])
def test_merged_cells_in_a_workbook(lower, index):
    columns = pd.MultiIndex.from_arrays([["Close", "Close", "Open"], lower])
    pd.DataFrame(DATA.to_numpy(), index, columns).to_excel("book.xlsx")
    names = [f"{field} {name}" for field, name in columns]
    assert_holds(read_table("book.xlsx"), DATA.set_axis(names, axis=1))


def test_numbers_as_names():
    years = DATA.set_axis(["2019", "2020", "2021"], axis=1)
    assert_holds(read(years.set_axis([*"ABCDEFGHIJKL"]).to_csv(index_label="Country")), years)
    tickers = DATA.set_axis(["7203", "6758", "9984"], axis=1)
    assert_holds(read(tickers.to_csv()), tickers)


def test_names_with_blanks_over_columns_parted_by_blanks():
    rows = DATA.to_string(header=False, index=False)
    assert list(read(f"Mass (kg) Height (m) Age\n{rows}").frame) == [
        "Mass (kg)",
        "Height (m)",
        "Age",
    ]
    table = read(f"Body mass Height Age\n{rows}")
    assert list(table.frame) == ["column 1", "column 2", "column 3"]
    assert "4 words for 3 columns" in table.notes[0]


@pytest.mark.parametrize("columns", [[2], 2, "b", np.array([2]), ("B",), pd.Index(["b"])])
def test_a_column_by_number_or_name(columns):
    assert_holds(read(beside(), columns=columns), DATA[["b"]])


@pytest.mark.parametrize(
    "times",
    [
        {"Date": "2024-01-02", "Time": HOURS.strftime("%H:%M")},
        {"time": SECONDS},
        {"year": 2024, "month": 1, "day": 2, "hour": HOURS.hour},
    ],
)
def test_numbers_count_a_column_of_times(times):
    text = pd.DataFrame(times).join(DATA).to_csv(index=False)
    assert_holds(read(text, columns=["2"]), DATA[["a"]])


def test_a_label_can_be_asked_for():
    assert read(beside(id=range(N)), columns=["ID"]).frame["id"].tolist() == list(range(N))


@pytest.mark.parametrize(
    "options", [{"columns": []}, {"columns": [9]}, {"date_order": "us"}, {"header": "yes"}]
)
def test_bad_arguments(options):
    with pytest.raises(InputError, match=next(iter(options)).removesuffix("s")):
        read(beside(), **options)

"""What is written is read back, and no content gives any error but an InputError."""

import csv
import gzip
import io
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.io import wavfile

from repro import InputError, data
from repro.data._dates import parse_dates
from repro.data._numbers import parse_number

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),  # some of these checks read the clock
)
same = np.testing.assert_array_equal

FINITE = st.floats(allow_nan=False, allow_infinity=False)
CENTS = st.integers(-(10**9), 10**9).map(lambda cents: cents / 100)
NAMES = st.text("abzÉß019 ,;|\"'#=%-", max_size=6).map("K{}k".format)


def matrices(elements, rows=(2, 8), columns=(2, 4)):
    shapes = st.tuples(st.integers(*rows), st.integers(*columns))
    return arrays(float, shapes, elements=elements, fill=st.nothing())


def names(count):
    return st.lists(NAMES, min_size=count, max_size=count, unique=True)


@st.composite
def savers(draw):
    """A function that saves rows in one of the ways that people do."""
    separator, decimal = draw(st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|."]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    ending, pack = (
        draw(st.sampled_from(["\n", "\r\n"])),
        draw(st.sampled_from([bytes, gzip.compress])),
    )
    title, footer = draw(st.sampled_from([("", ""), ("Our data\n\n", "\nSource: us\n")]))

    def spelt(cell):
        if not isinstance(cell, float):
            return cell
        return "" if np.isnan(cell) else repr(float(cell)).replace(".", decimal)

    def save(rows):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=separator, lineterminator=ending)
        writer.writerows(map(spelt, row) for row in rows)
        Path("file").write_bytes(pack(f"{title}{text.getvalue()}{footer}".encode(encoding)))
        return "file"

    return save


@seeded
@given(FINITE, st.sampled_from(["{!r}", "{:+.17E}", "{!r}%", "$ {!r}"]), st.sampled_from(".,"))
def test_a_number_keeps_every_bit(value, form, decimal):
    assert parse_number(form.format(value).replace(".", decimal), decimal) == value


@seeded
@given(CENTS, st.sampled_from([",.", ".,", " ,", "'.", "\u202f,"]), st.booleans())
def test_thousands_and_an_accountants_brackets(value, marks, bracketed):
    text = f"({-value:,.2f})" if bracketed and value < 0 else f"{value:,.2f}"
    assert parse_number(text.translate(str.maketrans(",.", marks)), marks[1]) == value


DATE_FORMS = {
    **dict.fromkeys(["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%B %d, %Y", "%d%b%Y"]),
    **dict.fromkeys(["%Y-%m-%dT00:00:00Z", "%a, %d %b %Y"]),
    **dict.fromkeys(["%d.%m.%Y", "%d/%m/%Y", "%d-%m-%Y 00:00"], "dmy"),
    **dict.fromkeys(["%m/%d/%Y", "%m/%d/%Y 12:00 AM"], "mdy"),
}


@pytest.mark.parametrize("form", DATE_FORMS)
@settings(seeded, max_examples=15)
@given(
    st.lists(st.dates(date(1900, 1, 1), date(2099, 12, 31)), min_size=1, max_size=6),
    st.sampled_from([str, str.upper, str.lower]),
)
def test_dates_are_right_or_the_doubt_is_noted(form, days, case):
    cells = [case(day.strftime(form)) for day in days]
    assert list(parse_dates(cells, DATE_FORMS[form])[0].date) == days
    guessed, notes = parse_dates(cells)
    assert list(guessed.date) == days or "date_order=" in notes[0]


@seeded
@given(matrices(FINITE), savers(), st.data())
def test_a_table(values, save, more):
    header = more.draw(names(values.shape[1]))
    frame = data.read_table(save([header, *values]), missing=[]).frame
    assert list(frame) == header
    same(frame, values)


@seeded
@given(st.lists(st.sampled_from(["1,2", "3.5,", "NA,NA", "x,4", "x", "# y", "Total,9", ",7"])))
def test_no_line_is_dropped_silently(lines):
    Path("file").write_text("\n".join(["a,b", "5,6", *lines[:9]]))
    try:
        table = data.read_table("file")
    except InputError as error:
        assert "line" in str(error) or "no column" in str(error) or "no table" in str(error)
        return
    comments = lines[:9].count("# y")
    assert not comments or f"Skipped {comments} comment" in table.notes[0]
    noted = sum(note.startswith("Not data") for note in table.notes)
    assert len(table.frame) + noted + comments == 1 + len(lines[:9])


@seeded
@given(
    matrices(st.floats(-0.5, 0.5)),
    st.sampled_from(["fractions", "percent", "gross", "prices"]),
    savers(),
    st.data(),
)
def test_returns_in_any_form_and_order(returns, kind, save, more):
    prices = np.cumprod(np.r_[np.ones((1, returns.shape[1])), 1 + returns], axis=0)
    forms = {"fractions": returns, "percent": 100 * returns, "gross": 1 + returns, "prices": prices}
    rows = [[f"2020-{month:02}-28", *row] for month, row in enumerate(forms[kind], 1)]
    header = ["Date", *more.draw(names(returns.shape[1]))]
    found = data.read_returns(save([header, *more.draw(st.permutations(rows))]), values=kind)
    np.testing.assert_allclose(found.frame, returns, atol=1e-12)


IDS = NAMES | st.text("0123456789", min_size=1, max_size=4)


@seeded
@given(st.dictionaries(st.tuples(IDS, IDS), st.integers(-10, 10), min_size=1), savers())
def test_a_list_of_ratings(halves, save):
    rows = [(*pair, half / 2) for pair, half in halves.items()]
    frame = data.read_ratings(save([("user", "item", "rating"), *rows])).frame
    assert list(frame.itertuples(index=False, name=None)) == rows


@seeded
@given(matrices(st.sampled_from([np.nan, 0, 1.5, 5])), savers(), st.data())
def test_a_table_of_ratings(values, save, more):
    values[0, 0] = 2
    users, items = map(more.draw, map(names, values.shape))
    rows = [["", *items], *([user, *row] for user, row in zip(users, values, strict=True))]
    frame = data.read_ratings(save(rows), layout="wide").frame
    expected = [(users[i], items[j], values[i, j]) for i, j in np.argwhere(values >= 0)]
    assert list(frame.itertuples(index=False, name=None)) == expected


@seeded
@given(st.lists(st.dictionaries(st.integers(0, 10**15 - 1), FINITE, max_size=4), max_size=6))
def test_libsvm(rows):
    rows = [{1: 1.0}, *rows, {}]
    lines = (
        " ".join([f"{(-1) ** i:+}", *(f"{index}:{value!r}" for index, value in row.items())])
        for i, row in enumerate(rows)
    )
    Path("file").write_text("\n".join(lines))
    found = data.read_examples("file")
    assert found.features == list(map(str, sorted(set().union(*rows))))
    same(found.X.toarray(), [[row.get(int(j), 0) for j in found.features] for row in rows])
    same(found.positive, np.arange(len(rows)) % 2 == 0)


@seeded
@given(st.lists(CENTS | st.just(np.nan), max_size=12), st.sampled_from([0.25, 1.0, 8.0]), savers())
def test_a_trace_keeps_its_gaps_and_its_rate(samples, step, save):
    samples = [0.5] * 6 + samples
    trace = data.read_trace(
        save([("t (ms)", "Vm"), *((i * step, v) for i, v in enumerate(samples))]), missing=[]
    )
    same(trace.values, samples)
    assert trace.rate == 1000 / step


@seeded
@given(matrices(st.floats(0, 1), rows=(1, 5), columns=(7, 7)), st.randoms())
def test_an_or_library_file(values, random):
    values = np.column_stack([np.tanh(values[:, :-2]), values[:, -2], np.abs(values[:, -1])])
    n, (mean, deviation) = len(values), values.T[-2:]
    pairs = [f"{i + 1} {j + 1} {values[i, j]}" for i, j in np.transpose(np.triu_indices(n))]
    random.shuffle(pairs)
    assets = [f" {m} {s}" for m, s in values[:, -2:]]
    Path("file").write_text("\r\n".join([str(n), *assets, *pairs]))
    upper = np.triu(values[:, :n])
    expected = (upper + np.triu(upper, 1).T) * np.outer(deviation, deviation), mean
    np.testing.assert_equal(data.read_or_portfolio("file"), expected)
    Path("file").write_text("\n".join(assets))
    same(data.read_or_frontier("file"), [mean, deviation])


@pytest.mark.parametrize(("deviation", "correlation"), [(-0.1, 0.5), (0.1, 5.6)])
def test_an_impossible_or_library_file(deviation, correlation):
    Path("file").write_text(f"2\n0.01 {deviation}\n0.02 0.2\n1 1 1\n1 2 {correlation}\n2 2 1")
    with pytest.raises(ValueError, match="negative deviation, or a correlation"):
        data.read_or_portfolio("file")


@seeded
@given(st.lists(matrices(st.integers(-9000, 9000)), min_size=1, max_size=3), st.sampled_from(", "))
def test_each_block_of_a_french_file(blocks, separator):
    lines = ["This file was created by a test.", ""]
    for block in blocks:
        lines += ["  Returns", separator.join(["", *(f"  Lo {j}" for j in range(block.shape[1]))])]
        for month, row in enumerate(block, 199901):
            lines.append(separator.join([str(month), *(f"{value / 100:7.2f}" for value in row)]))
        lines.append("")
    Path("file").write_text("\n".join(lines))
    for number, block in enumerate(blocks, 1):
        np.testing.assert_allclose(data.read_returns("file", block=number).frame, block / 1e4)


def saved(save, *arguments):
    save(content := io.BytesIO(), *arguments)
    return content.getvalue()


TABLE = b"Date,a,b,y\n31/01/2020,1.5,2,0\n29/02/2020,2.5,1,1\n31/03/2020,4,3,1\n"
FRENCH = b"This file was created by us.\n\n Title\n,a,b\n200001, 1.5, 2\n200002, -1, 3\n"
SAMPLES = {
    "table": (data.read_table, TABLE),
    "returns": (data.read_returns, TABLE),
    "French": (data.read_returns, FRENCH),
    "examples": (data.read_examples, TABLE),
    "LIBSVM": (data.read_examples, b"+1 1:0.5 3:2\n-1 qid:2 2:1e3 # no\n"),
    "long ratings": (data.read_ratings, b"user,item,rating\n1,a,4\n2,b,3.5\n"),
    "wide ratings": (data.read_ratings, b",a,b,c\nx,1,,2\ny,,3,\n"),
    "trace": (data.read_trace, b"t (s),v\n1,0\n2,5\n3,1\n4,0\n5,2\n6,1\n"),
    "WAV": (data.read_trace, saved(wavfile.write, 100, np.int16([3, 1, 2]))),
    "picture": (data.read_image, b"1 2 3\n6 5 4\n"),
    "cube": (data.read_cube, b"x,y,a\n0,0,1\n0,1,2\n1,0,3\n1,1,5\n"),
    "clip": (partial(data.read_video, frame_shape=(1, 2)), b"1,2\n4,3\n5,7\n"),
    "npy": (data.read_array, saved(np.save, np.eye(2))),
    "port": (data.read_or_portfolio, b"2\n.1 .2\n.3 .4\n1 1 1\n1 2 .5\n2 2 1\n"),
    "portef": (data.read_or_frontier, b".1 .2\n.3 .4\n"),
}
SCRAPS = st.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([byte]) for byte in b'\n\r\t ,;|"#:-./%09e'),
        b"nan",
        b"1e308",
        b"-999",
        b"Total",
        b"::",
    ]
)


@st.composite
def damaged(draw, content):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(content)))
        stop = start + draw(st.sampled_from([0, 1, 3, 12, 1000]))
        content = content[:start] + draw(SCRAPS) + content[stop:]
    return content


@pytest.mark.parametrize(("read", "sample"), SAMPLES.values(), ids=SAMPLES)
@settings(seeded, max_examples=60)
@given(more=st.data())
def test_any_bytes_are_read_or_refused_by_name(read, sample, more):
    scraps = st.lists(SCRAPS).map(b"".join)
    Path("the file").write_bytes(more.draw(damaged(sample) | scraps | st.binary()))
    try:
        read("the file")
    except InputError as error:
        assert "the file" in str(error)


@seeded
@given(st.lists(st.text("0123456789-/.: TZqjanmr+e", max_size=12), min_size=1, max_size=4))
def test_any_text_is_a_date_or_none(cells):
    dates, _ = parse_dates(cells)
    assert isinstance(dates, pd.DatetimeIndex) and len(dates) == len(cells) and dates.tz is None

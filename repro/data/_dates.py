"""Columns of dates as people write them."""

import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_WRITTEN = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}(?![\d.,])|\d{{4}}[-/]\d\d?$|\d\d?[-/]\d{{4}}$|\d{{4}}-?q[1-4]$"
    rf"|.*\b{_MONTH}[a-z]*\b.*\d\d|\d\d?{_MONTH}\d\d",
    re.IGNORECASE,
)
_COMPACT = {
    "%Y%m%d": re.compile(r"(1[89]|20)\d\d(0[1-9]|1[012])[0-3]\d$"),
    "%Y%m": re.compile(r"(1[89]|20)\d\d(0[1-9]|1[012])$"),
}
_DATE_NAME = re.compile(
    r"(\w+[ _])?dates?|datum|fecha|datetime|timestamp|year|month", re.IGNORECASE
)
_DAY_AND_MONTH = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d")
_TIME_ZONE = re.compile(r"(:\d\d(?:\.\d+)?) ?(Z|UTC|[-+]\d\d:?\d\d)$")


def is_date(cell: str) -> bool:
    return bool(_WRITTEN.match(cell)) or any(form.match(cell) for form in _COMPACT.values())


def is_date_name(name: str) -> bool:
    return bool(_DATE_NAME.fullmatch(name))


def parse_dates(cells: Sequence[str]) -> tuple[pd.DatetimeIndex, list[str]]:
    """The dates, with NaT where a cell is none, and a note if their reading was a choice."""
    dates, notes = _read(cells)
    ahead = dates.year > pd.Timestamp.today().year + 1
    if ahead.any() and not any(re.search(r"\d{4}", cell) for cell in cells):
        dates = dates.where(~ahead, dates - pd.DateOffset(years=100))
        notes.append(f"Took two-digit years as past: {dates.min():%Y} to {dates.max():%Y}.")
    return dates, notes


def _read(cells: Sequence[str]) -> tuple[pd.DatetimeIndex, list[str]]:
    texts = pd.Index([_TIME_ZONE.sub(r"\1", cell) for cell in cells])  # local days are meant
    if not _mostly(texts, _WRITTEN):
        return _from_numbers(texts), []
    if _mostly(texts, re.compile(rf"{_MONTH}[- ]\d\d$", re.IGNORECASE)):  # Excel's Jan-99
        return _parse(texts.str.replace(" ", "-"), format="%b-%y"), []
    if not _mostly(texts, _DAY_AND_MONTH):
        return _parse(texts, format="mixed"), []

    readings = {
        order: _parse(texts, format="mixed", dayfirst=order == "day") for order in ("month", "day")
    }
    fields = np.array([re.split(r"\D", t)[:2] for t in texts if _DAY_AND_MONTH.match(t)], dtype=int)
    if fields.max() > 12:
        return readings["day" if fields[:, 0].max() > 12 else "month"], []
    order = min(readings, key=lambda order: _unevenness(readings[order]))
    return readings[order], [f"Read dates such as {cells[-1]} {order} first; ISO dates settle it."]


def _mostly(texts: pd.Index, form: re.Pattern[str]) -> bool:
    return 2 * sum(bool(form.match(text)) for text in texts) > len(texts)


def _from_numbers(texts: pd.Index) -> pd.DatetimeIndex:
    for layout, form in _COMPACT.items():
        if _mostly(texts, form):
            return _parse(texts, format=layout)
    numbers = pd.to_numeric(texts.to_series(), errors="coerce")
    middle = numbers.median() if numbers.notna().any() else 0
    if 1800 <= middle <= 2200 and not (numbers % 1).any():
        return _parse(texts, format="%Y")
    if 5e3 <= middle <= 8e4:  # a spreadsheet's day count
        return _parse(numbers, unit="D", origin="1899-12-30")
    if middle >= 1e8:
        return _parse(numbers, unit="s" if middle < 1e11 else "ms")
    return pd.DatetimeIndex([pd.NaT] * len(texts))


def _parse(values: object, **options: object) -> pd.DatetimeIndex:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pandas warns of each guess that the caller checks
        return pd.DatetimeIndex(pd.to_datetime(values, errors="coerce", **options))


def _unevenness(dates: pd.DatetimeIndex) -> float:
    steps = np.abs(np.diff(dates.dropna().to_numpy()) / np.timedelta64(1, "D"))
    return float(steps.std() / steps.mean()) if steps.any() else 0.0

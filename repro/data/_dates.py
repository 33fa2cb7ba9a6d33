"""Columns of dates as people write them."""

import re
import warnings
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

DateOrder = Literal["mdy", "dmy", "ymd"]

_MONTHS = {  # and their names in German, French, Spanish, Italian, Dutch and Portuguese
    "jan": "january januar jän jänner janv janvier ene enero gen gennaio januari janeiro",
    "feb": "february februar fév févr février febrero febbraio februari fev fevereiro",
    "mar": "march mär märz mrz mars marzo mrt maart março",
    "apr": "april avr avril abr abril aprile",
    "may": "mai mayo mag maggio mei maio",
    "jun": "june juni juin junio giu giugno junho",
    "jul": "july juli juil juillet julio lug luglio julho",
    "aug": "august août ago agosto augustus",
    "sep": "sept september septembre septiembre set settembre setembro",
    "oct": "october okt oktober octobre octubre ott ottobre out outubro",
    "nov": "november novembre noviembre novembro",
    "dec": "december dez dezember déc décembre dic diciembre dicembre dezembro",
}
_ENGLISH = {name: month for month, names in _MONTHS.items() for name in (month, *names.split())}
_MONTH = f"({'|'.join(_MONTHS)})"
_RESPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in {
        r"(:\d\d(?:\.\d+)?) ?(z|utc|gmt|[-+]\d\d(:?\d\d)?)$": r"\1",  # local days are meant
        r"^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]": r"\1-\2-\3",
        r"^(\d{4})(?:[年년] ?|m)(\d\d?)[月월]?$": r"\1-\2",
        r"^(\d{1,4})\. ?(\d\d?)\. ?(\d{1,4})\.?(?= |$)": r"\1.\2.\3",
        r"^q([1-4])[-/ ]?(\d{4})$": r"\2q\1",
        r"^(\d{4})[- ]q": r"\1q",
        r" de ": " ",
    }.items()
]
_WRITTEN = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?![\d.]|,\d)|\d{4}[-/]\d\d?$|\d\d?[-/]\d{4}$|\d{4}q[1-4]$"
    rf"|\d{{8}}t\d{{4}}|(\w+,? )?(\d+\w*\W*)?{_MONTH}\W*(\d+\w*\W+)?\d\d"
)
_COMPACT = {
    "%Y%m%d": re.compile(r"(1[89]|20)\d\d(0[1-9]|1[012])[0-3]\d$"),
    "%Y%m": re.compile(r"(1[89]|20)\d\d(0[1-9]|1[012])$"),
}
_DATE_NAME = re.compile(
    r"(\w+[ _])?dates?|datum|fecha|datetime|timestamp|year|month", re.IGNORECASE
)
_THREE_FIELDS = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)(?!\d)(.*)")
_PLAIN_NUMBER = re.compile(r"[-+]?\d*[.,]?\d*$")
_ORDERS: dict[DateOrder, str] = {"mdy": "month", "dmy": "day", "ymd": "year"}
_LONGEST = 60  # characters


def is_date(cell: str) -> bool:
    if _PLAIN_NUMBER.match(cell):
        return any(form.match(cell) for form in _COMPACT.values())
    return len(cell) <= _LONGEST and bool(_WRITTEN.match(_respelt(cell)))


def is_date_name(name: str) -> bool:
    return bool(_DATE_NAME.fullmatch(name))


def parse_dates(
    cells: Sequence[str], order: DateOrder | None = None
) -> tuple[pd.DatetimeIndex, list[str]]:
    """The dates, with NaT where a cell is none, and notes if their reading was a choice."""
    texts, notes = pd.Index([_respelt(cell[:_LONGEST]) for cell in cells]), list[str]()
    if not _mostly(texts, _WRITTEN):
        return _from_numbers(texts), []
    if _mostly(texts, re.compile(rf"{_MONTH}[- ]\d\d$")):  # Excel's Jan-99
        dates = _parse(texts.str.replace(" ", "-"), format="%b-%y")
    elif any(map(_THREE_FIELDS.match, texts)):
        dates, notes = _likeliest(texts, order)
    else:
        dates = _written(texts)
    if not (past := _in_the_past(dates, texts)).equals(dates):
        notes.append(f"Took two-digit years as past: {past.min():%Y} to {past.max():%Y}.")
    return past, notes


def _respelt(cell: str) -> str:
    text = re.sub(r"([^\W\d]{3,})\.?", lambda word: _ENGLISH.get(word[1], word[0]), cell.lower())
    for pattern, plain in _RESPELLINGS:
        text = pattern.sub(plain, text)
    return text


def _likeliest(texts: pd.Index, given: DateOrder | None) -> tuple[pd.DatetimeIndex, list[str]]:
    """One order of the fields serves the whole column: of those that fit, the most regular."""
    readings = {
        order: _written(pd.Index([_year_first(text, order) for text in texts]))
        for order in ([given] if given else _ORDERS)
    }
    most = max(dates.notna().sum() for dates in readings.values())
    fitting = [order for order, dates in readings.items() if dates.notna().sum() == most]

    def irregularity(order: DateOrder) -> tuple[bool, float]:
        dates = _in_the_past(readings[order], texts).dropna()
        shuffled = not (dates.is_monotonic_increasing or dates.is_monotonic_decreasing)
        unevenness = _unevenness(dates)
        return shuffled, 2 * unevenness + 0.1 if order == "ymd" else unevenness  # much the rarest

    if len(fitting) == 1:
        return readings[fitting[0]], []
    best, example = min(fitting, key=irregularity), next(filter(_THREE_FIELDS.match, texts[::-1]))
    note = f"Read dates such as {example} {_ORDERS[best]} first; date_order={'|'.join(fitting)}"
    return readings[best], [f"{note} settles it."]


def _year_first(text: str, order: DateOrder) -> str:
    if not (match := _THREE_FIELDS.match(text)):
        return text
    year, month, day = (int(match[1 + order.index(field)]) for field in "ymd")
    if not (1 <= month <= 12 and 1 <= day <= 31) or len(match[1 + order.index("y")]) == 1:
        return ""
    if year < 100:
        year += 2000
    return f"{year}-{month:02}-{day:02}{match[4]}"


def _in_the_past(dates: pd.DatetimeIndex, texts: pd.Index) -> pd.DatetimeIndex:
    ahead = dates.year > pd.Timestamp.today().year + 1
    if not ahead.any() or any(re.search(r"\d{4}", text) for text in texts):
        return dates
    return dates.where(~ahead, dates - pd.DateOffset(years=100))


def _mostly(texts: pd.Index, form: re.Pattern[str]) -> bool:
    return 2 * sum(bool(form.match(text)) for text in texts) > len(texts)


def _written(texts: pd.Index) -> pd.DatetimeIndex:
    """The parser would also take "now" or "12" for a date, and complete it from today's."""
    return _parse([text.upper() if is_date(text) else "" for text in texts], format="mixed")


def _from_numbers(texts: pd.Index) -> pd.DatetimeIndex:
    for layout, form in _COMPACT.items():
        if _mostly(texts, form):
            return _parse(texts, format=layout)
    numbers = pd.to_numeric(texts.to_series(), errors="coerce").astype(float)
    numbers = numbers.where(numbers.abs() < 1e14)
    middle = numbers.median() if numbers.notna().any() else 0
    if 1800 <= middle <= 2200 and not (numbers % 1).any():
        return _parse(texts, format="%Y")
    if 5e3 <= middle <= 8e4:  # a spreadsheet's day count
        return _parse(numbers.where(numbers.abs() < 1e5), unit="D", origin="1899-12-30")
    if middle >= 1e8:
        return _parse(numbers, unit="s" if middle < 1e11 else "ms")
    return pd.DatetimeIndex([pd.NaT] * len(texts))


def _parse(values: object, **options: object) -> pd.DatetimeIndex:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pandas warns of each guess that the caller checks
        dates = pd.to_datetime(values, errors="coerce", utc=True, **options)
    dates = pd.DatetimeIndex(dates).tz_localize(None)
    return dates.where((dates.year >= 1000) & (dates.year <= 9999))


def _unevenness(dates: pd.DatetimeIndex) -> float:
    steps = np.abs(np.diff(dates.to_numpy()) / np.timedelta64(1, "D"))
    return float(steps.std() / steps.mean()) if steps.any() else 0.0

"""Columns of dates as people write them."""

import re
import warnings
from collections.abc import Callable, Sequence
from functools import partial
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
_ZONES = {  # hours east of Greenwich, for the names that have one usual meaning
    **dict.fromkeys(["z", "utc", "gmt", "wet"], 0),
    **{"bst": 1, "west": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3},
    **{"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"msk": 3, "hkt": 8, "sgt": 8, "jst": 9, "kst": 9, "aest": 10, "aedt": 11},
}
_ZONED = re.compile(
    r"(?P<local>.*(?::\d\d|t\d{4}(?:\d\d)?)(?:\.\d+)?(?: ?[ap]m)?) ?(?=\S)"
    rf"(?P<name>{'|'.join(_ZONES)})?(?:(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?"
    r"(?: [a-z]{3,4}|\[[\w/]+\])??"
)
_CLOCK = re.compile(r"(?i)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?")
_RESPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in {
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
    rf"|\d{{8}}(t\d{{4}}| \d\d:?\d\d)|(\w+,? )?(\d+\w*\W*)?{_MONTH}\W*(\d+\w*\W+)?\d\d"
)
_COMPACT = {
    "%Y%m%d%H%M%S": re.compile(r"(19|20)\d\d(0[1-9]|1[012])[0-3]\d[0-2]\d([0-5]\d){2}$"),
    "%Y%m%d%H%M": re.compile(r"(19|20)\d\d(0[1-9]|1[012])[0-3]\d[0-2]\d[0-5]\d$"),
    "%Y%m%d": re.compile(r"(1[89]|20)\d\d(0[1-9]|1[012])[0-3]\d$"),
    "%Y%m": re.compile(r"(1[89]|20)\d\d(0[1-9]|1[012])$"),
}
_DATE_NAME = re.compile(
    r"<?((\w+[ _])?dates?|datum|fecha|date[ _]?time|timestamp|year|month)>?", re.IGNORECASE
)
_THREE_FIELDS = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)(?!\d)(.*)")
_PLAIN_NUMBER = re.compile(r"[-+]?\d*[.,]?\d*$")
_ORDERS: dict[DateOrder, str] = {"mdy": "month", "dmy": "day", "ymd": "year"}
_PER_SECOND: dict[Literal["s", "ms", "us", "ns"], float] = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}
_LONGEST = 60  # characters


def is_date(cell: str) -> bool:
    if _PLAIN_NUMBER.match(cell):
        return any(form.match(cell) for form in _COMPACT.values())
    return len(cell) <= _LONGEST and bool(_WRITTEN.match(_respelt(cell)))


def is_date_name(name: str) -> bool:
    return bool(_DATE_NAME.fullmatch(name))


def is_clock(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(cell))


def parse_clocks(cells: Sequence[str]) -> pd.TimedeltaIndex:
    """Times of day such as 9:30, 4:00 PM, 093000 or 930, with NaT where a cell is none."""
    digits = 6 if max(map(len, cells)) > 4 else 4

    def seconds(cell: str) -> float:
        if cell.isdecimal():
            cell = ":".join(re.findall("..?", cell.zfill(digits)))
        if not (match := _CLOCK.fullmatch(cell)):
            return np.nan
        hour, minute, second = (
            float((part or "0").replace(",", ".")) for part in match.groups()[:3]
        )
        if match[4]:
            hour = hour % 12 + (12 if match[4].lower() == "pm" else 0)
        return 3600 * hour + 60 * minute + second if hour <= 24 and minute < 60 else np.nan

    return pd.to_timedelta(list(map(seconds, cells)), unit="s").round("us")


def unix_unit(number: float) -> Literal["s", "ms", "us", "ns"] | None:
    """The unit in which a number is a time from 1980 to 2100, counted from 1970."""
    return next((u for u, scale in _PER_SECOND.items() if 3.15e8 < number / scale < 4.1e9), None)


def parse_dates(
    cells: Sequence[str], order: DateOrder | None = None
) -> tuple[pd.DatetimeIndex, list[str]]:
    """The dates, with NaT where a cell is none, and notes if their reading was a choice."""
    texts, notes = _each(lambda cell: _respelt(cell[:_LONGEST]), cells), list[str]()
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
    return _in_one_zone(past, cells, notes), notes


def _in_one_zone(
    local: pd.DatetimeIndex, cells: Sequence[str], notes: list[str]
) -> pd.DatetimeIndex:
    """Times within days move to the first row's zone. With a row a day, local days are meant."""
    if not local.normalize().has_duplicates:
        return local
    offsets = pd.Series(
        _each(lambda cell: _split_zone(cell[:_LONGEST].lower())[1], cells), dtype=float
    )
    stamps = pd.DataFrame({"time": local, "offset": offsets}).dropna().drop_duplicates()
    within_days = stamps.assign(time=stamps.time.dt.normalize()).duplicated().any()
    if offsets.nunique() < 2 or not within_days:
        return local
    first = stamps.offset.iloc[0]
    notes.append(f"The times are in several zones: gave them all in UTC{first / 60:+g}.")
    return local + pd.to_timedelta((first - offsets).fillna(0).to_numpy(), unit="min")


def _split_zone(text: str) -> tuple[str, int | None]:
    """The local time, and the minutes by which it is ahead of UTC if it says so."""
    if not (match := _ZONED.fullmatch(text)) or not (match["name"] or match["sign"]):
        return text, None
    if not match["sign"]:
        return match["local"], 60 * _ZONES[match["name"]]
    minutes = 60 * int(match["hours"]) + int(match["minutes"] or 0)
    return match["local"], minutes if match["sign"] == "+" else -minutes


def _each(function: Callable[[str], object], texts: Sequence[str]) -> pd.Index:
    """Once for each distinct text, since a long table repeats every date for every asset."""
    codes, distinct = pd.Index(texts, dtype=object).factorize()
    return pd.Index(list(map(function, distinct)))[codes]


def _respelt(cell: str) -> str:
    text = re.sub(r"([^\W\d]{3,})\.?", lambda word: _ENGLISH.get(word[1], word[0]), cell.lower())
    text = _split_zone(text)[0]
    for pattern, plain in _RESPELLINGS:
        text = pattern.sub(plain, text)
    return text


def _likeliest(texts: pd.Index, given: DateOrder | None) -> tuple[pd.DatetimeIndex, list[str]]:
    """One order of the fields serves the whole column: of those that fit, the most regular."""
    readings = {
        order: _written(_each(partial(_year_first, order=order), texts))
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
    codes, distinct = texts.factorize()
    return _parse([t.upper() if is_date(t) else "" for t in distinct], format="mixed")[codes]


def _from_numbers(texts: pd.Index) -> pd.DatetimeIndex:
    for layout, form in _COMPACT.items():
        if _mostly(texts, form):
            return _parse(texts, format=layout)
    numbers = pd.to_numeric(texts.to_series(), errors="coerce").astype(float)
    numbers = numbers.where(numbers.abs() < 9e18)
    middle = numbers.median() if numbers.notna().any() else 0
    if 1800 <= middle <= 2200 and not (numbers % 1).any():
        return _parse(texts, format="%Y")
    if 5e3 <= middle <= 8e4:  # a spreadsheet's day count
        return _parse(numbers.where(numbers.abs() < 1e5), unit="D", origin="1899-12-30")
    if middle >= 1e8:
        unit, scale = next(pair for pair in _PER_SECOND.items() if middle < 1e11 * pair[1])
        return _parse(numbers.where(numbers.abs() < 1e12 * scale), unit=unit)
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

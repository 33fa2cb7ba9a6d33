"""Which columns of a table are data, and which number, name or date its rows."""

import re
from collections.abc import Callable, Sequence
from itertools import takewhile

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError
from repro.data._dates import (
    DateOrder,
    is_clock,
    is_date,
    is_date_name,
    parse_clocks,
    parse_dates,
    unix_unit,
)
from repro.data._files import UserFile
from repro.data._numbers import is_missing, is_number, is_numeric, parse_number

IsData = Callable[[str], object] | None

_SAMPLED_ROWS = 200
# What pandas, Arrow and R call an index that was saved, perhaps more than once.
_INDEX_NAME = re.compile(
    r"(?i)|unnamed: ?\d+(\.\d+|_level_\d)?|level_\d|__index_level_\d__|\.\.\.\d+|row[ ._]?names?"
)
_ID_NAME = re.compile(
    r"(?i:(.*[ _.-])?(id|uid|identifier)|id[ _.-]\w+|permno|permco|gvkey|cusip|cik|seqn"
    r"|(user|item|row|subject|patient|sample|customer|record|object)id|zip[ _.]?code|postcode"
    r"|(subject|participant|patient|respondent|row|record|serial|case)[ _.]?(no\.?|nr|number))"
    r"|.*[a-z]I[dD]"
)
_PERSON_NAME = re.compile(r"(?i)subject|participant|patient|respondent")
# These may also name a quantity, such as a temperature, nitric oxide or a market index.
_COUNTER_NAME = re.compile(r"(?i)#|index|idx|no\.?|nr\.?|obs|period|row|t")
_TIME_NAME = re.compile(
    r"(?i)<?((\w+[ _.])?time(stamp)?|ts|epoch|unix\w*|zeit|uhrzeit|heure|hora|(cre|upd)ated.?at)>?"
    r"([ _](utc|[mun]?s|sec)| ?[(\[].*[)\]])?"
)
_PARTS = ("year", "month", "day", "hour", "minute", "second")
_SHORT_PARTS = {
    "yr": "year",
    "yyyy": "year",
    "mo": "month",
    "mon": "month",
    "dy": "day",
    "hr": "hour",
}


def take_dates(
    columns: dict[str, Array],
    lines: Indices,
    file: UserFile,
    wanted: Sequence[str],
    order: DateOrder | None,
    is_data: IsData = None,
) -> pd.DatetimeIndex | None:
    """Remove the first column of dates, if there is one beside others, and return it.

    A column of times of day is added to the dates. It goes too, unless ``wanted`` columns are
    given, whose numbers count it. So does a column that only its values show to be Unix times.
    """
    asked = {name.lower() for name in wanted}
    _join_date_parts(columns, asked, file.notes)
    free = [name for name in columns if name.lower() not in asked] if len(columns) > 1 else []
    dated = [name for name in free if _looks_dated(columns[name])]
    named = [name for name in free if is_date_name(name)]
    timed = [n for n in free if not (is_data and is_data(n)) and _is_unix_time(n, columns[n])]
    # A price near 200,001 looks like a month, so bare digits come after all other signs.
    written = [name for name in dated if name in named or not is_number(columns[name][0])]
    first = [name for name in free[:1] if name in dated]
    for name in dict.fromkeys([*first, *written, *named, *timed, *dated]):
        cells = columns[name]
        dates, assumed = parse_dates(cells.tolist(), order)
        if name not in dated and dates.isna().mean() > 0.5:
            continue
        for row in np.flatnonzero(dates.isna()):
            problem = f"'{cells[row]}' is not a date, or not in the order of the others"
            raise InputError(f"{file}, line {lines[row]}: {problem}")
        file.notes += assumed
        if is_number(cells[0]):
            file.notes.append(f"Took {name or 'the first column'} ({cells[0]}, ...) as dates.")
        place = list(columns).index(name)
        if asked and name not in (*dated, *named):
            return dates
        del columns[name]
        return _with_clock(dates, columns, place, asked, file.notes)
    return None


def data_columns(
    columns: dict[str, Array],
    file: UserFile,
    dates: pd.DatetimeIndex | None = None,
    is_data: IsData = None,
    *,
    one_quantity: bool = False,
) -> list[str]:
    """The names of the columns that hold measurements. A note says why each other one does not."""
    chosen, reasons = list[str](), list[str]()
    for name, cells in columns.items():
        role = None
        if not is_numeric(cells):
            role = "is empty" if all(map(is_missing, cells)) else "holds text"
        elif len(columns) > 1 and not (is_data and is_data(name)):
            if not (one_quantity and (chosen or reasons)):
                meant = name if chosen else _leading_name(name, columns)
                role = label_role(meant, cells, leading=not chosen)
            if not role and is_data is None and _tells_time(name, cells, dates):
                role = "tells the time"
            if role and is_data is None:
                role += "; columns= overrides"
        if role:
            reasons.append(f"Left out column '{name}': it {role}.")
        else:
            chosen.append(name)
    if not chosen:
        raise InputError(f"{file} has no column of numbers. {' '.join(reasons[:5])}".strip(" ."))
    file.notes += reasons
    if "" in chosen and is_data is None:
        file.notes.append("Took the first column, which has no name, as data; columns= overrides.")
    return chosen


def _leading_name(name: str, columns: dict[str, Array]) -> str:
    """What the name of a column before the data amounts to."""
    if "" in columns and name.startswith("column "):  # a further level of an index
        return ""
    if name in ("X", "X.1") and not {"Y", "y"} & columns.keys():  # row names that R read back
        return "obs"
    return name


def label_role(name: str, cells: Array, *, leading: bool) -> str | None:
    """What a column of whole numbers does, if it only labels the rows.

    A ``leading`` column has no data to its left, and so needs less evidence.
    """
    top = cells[:_SAMPLED_ROWS].tolist()
    if len(set(top)) < len(top) and not is_label_name(name):
        return None
    if not name and (copies := [cell for cell in cells if "." in cell]):
        originals = set(cells)  # R calls the copies of row 2 "2.1", "2.2" and so on
        if len(copies) < 0.7 * len(cells) and all(c.partition(".")[0] in originals for c in copies):
            return "numbers the rows"
    if (numbers := _whole_numbers(cells)) is None:
        return None
    if _INDEX_NAME.fullmatch(name):
        return "numbers the rows"
    count, distinct = len(cells), len(np.unique(numbers)) == len(cells)
    is_id = _ID_NAME.fullmatch(name) or (leading and _PERSON_NAME.fullmatch(name))
    if distinct:
        steps = np.diff(numbers)
        complete = numbers.max() - numbers.min() == count - 1
        from_start = complete and numbers.min() <= 1
        if (
            (leading and (_COUNTER_NAME.fullmatch(name) or name.lower() == "id"))
            or (count > 5 and (steps == 1).all() and (leading or from_start))
            or (from_start and (count >= 10 or _COUNTER_NAME.fullmatch(name)))
            or (name in ("index", "idx", "row") and numbers.max() < 5 * count)
        ):
            return "numbers the rows"
    return "holds ids" if is_id else None


def is_label_name(name: str) -> bool:
    """Whether it is a usual name of row numbers, ids, dates or times."""
    patterns = _INDEX_NAME, _ID_NAME, _PERSON_NAME, _COUNTER_NAME, _TIME_NAME
    return name.lower() in _PARTS or is_date_name(name) or any(p.fullmatch(name) for p in patterns)


def _whole_numbers(cells: Array) -> Array | None:
    """Those of a column that has no others, blanks aside. Some programs write 1 as 1.0."""
    numbers = list[float]()
    for cell in cells:
        if cell.isdecimal() and len(cell) < 20:
            numbers.append(float(cell))
        elif not is_missing(cell):
            number = parse_number(re.sub(r"(?<=\d),0{1,2}$", "", cell), ".")
            if number is None or number % 1 or number < 0 or not cell[-1].isdigit():
                return None
            numbers.append(number)
    return np.array(numbers) if numbers else None


def _numbers(cells: Array) -> Array:
    """NaN for all but plain numbers, under either decimal mark."""
    texts = pd.Series([cell.replace(",", ".") for cell in cells], dtype=object)
    return pd.to_numeric(texts, errors="coerce").to_numpy(float)


def _tells_time(name: str, cells: Array, dates: pd.DatetimeIndex | None) -> bool:
    """Whether it is a further column of dates, a part of the dates, or a steady clock."""
    if _is_unix_time(name, cells) or (is_date_name(name) and _looks_dated(cells)):
        return True
    if dates is not None and name.lower() in (*_PARTS, "quarter"):
        return bool((_numbers(cells) == getattr(dates, name.lower())).all())
    if len(cells) <= 5 or not (is_date_name(name) or _TIME_NAME.fullmatch(name) or name == "t"):
        return False
    steps = np.diff(_numbers(cells).clip(-1e300, 1e300))
    is_steady = np.isclose(steps, np.median(steps), rtol=0.2, atol=0).mean() > 0.6
    return bool(((steps > 0).all() or (steps < 0).all()) and is_steady)


def _is_unix_time(name: str, cells: Array) -> bool:
    """Under another name than a time's, it must step by whole minutes, as no amount does."""
    if not (cells[0][:9].isdecimal() and unix_unit(parse_number(cells[0], ".") or 0)):
        return False
    numbers = _numbers(cells[:_SAMPLED_ROWS])
    if not (unit := unix_unit(numbers.min())) or unit != unix_unit(numbers.max()):
        return False
    if _TIME_NAME.fullmatch(name) or is_date_name(name) or name in ("", "t"):
        return True
    steps = np.diff(numbers) * (pd.Timedelta(1, unit).value / 1e9)
    in_order = (steps > 0).all() or (steps < 0).all()
    return bool(len(steps) >= 5 and in_order and (np.round(steps, 3) % 60 == 0).all())


def _looks_dated(cells: Array) -> bool:
    sample = cells[:_SAMPLED_ROWS]
    return any(map(is_date, sample[:3])) and sum(map(is_date, sample)) > 0.9 * len(sample) - 1 > 0


def _with_clock(
    dates: pd.DatetimeIndex,
    columns: dict[str, Array],
    place: int,
    asked: set[str],
    notes: list[str],
) -> pd.DatetimeIndex:
    """Digits such as 093000 are a time only at the dates' ``place``, and under a time's name."""
    if len(columns) < 2 or (dates != dates.normalize()).any():
        return dates
    for position, (name, cells) in enumerate(columns.items()):
        is_named = re.fullmatch(r"(?i)<?(time|hhmm(ss)?)>?", name) and position == place
        in_digits = is_named and (dates.has_duplicates or len(set(cells)) == 1)
        may_be = position == place or is_label_name(name) or name.lower() in _SHORT_PARTS
        if name.lower() in asked or not (in_digits or (may_be and is_clock(cells[0]))):
            continue
        if not (clocks := parse_clocks(cells.tolist())).hasnans:
            notes.append(f"Took column '{name}' ({cells[0]}, ...) as the dates' times of day.")
            if not asked:
                del columns[name]
            return dates + clocks
    return dates


def _join_date_parts(columns: dict[str, Array], asked: set[str], notes: list[str]) -> None:
    """Turn columns Year, Month and perhaps Day, Hour, Minute and Second into dates and times."""
    by_number = any(map(str.isdecimal, asked))  # the numbers skip only Year, Month and Day
    short = {} if by_number else _SHORT_PARTS
    names = {
        short.get(name.lower(), name.lower()): name for name in columns if name.lower() not in asked
    }
    if not {"year", "month"} <= names.keys():
        return
    taken = list(takewhile(names.__contains__, _PARTS[:3] if by_number else _PARTS))
    parts = [[cell.removesuffix(".0") for cell in columns[names[part]]] for part in taken]
    clocks = [
        ":".join(cell.zfill(2) for cell in [*row, "0"][:3]) for row in zip(*parts[3:], strict=True)
    ]
    if clocks and parse_clocks(clocks).hasnans:
        taken, clocks = taken[:3], []
    notes.append(f"Took the {', '.join(taken[:-1])} and {taken[-1]} columns as dates.")
    for part in taken:
        del columns[names[part]]
    if "date" not in names:
        columns["date"] = np.array(list(map("-".join, zip(*parts[:3], strict=True))), object)
    if clocks:
        columns[names["hour"]] = np.array(clocks, object)

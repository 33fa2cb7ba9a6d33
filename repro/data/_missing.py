"""Numbers that stand for "missing": those that the user gives, the file declares, or custom has."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from repro._checks import Array, Mask
from repro._errors import InputError

Codes = float | Sequence[float]

_NINES = [
    float(f"{sign}{'9' * digits}{fraction}")
    for sign in "+-"
    for digits in range(2, 10)
    for fraction in ("", ".9", ".99", ".999")
]
_ENDS_OF_TYPES = [2**15 - 1, 1 - 2**15, -(2**15), 2**16 - 1, 2**31 - 1, 1 - 2**31, -(2**31)]
_USUAL = np.array([*_NINES, *_ENDS_OF_TYPES, 2**32 - 1, -999.25])
# Single precision rounds 999999.999 to a million, which is no code.
_USUAL_SINGLE = np.array([code for code in _USUAL.astype(np.float32).tolist() if code % 10])
# The fill values of NetCDF, GRIB, GIS programs and meters, which are written to varying precision.
_FILLS = np.array(
    [
        *(2.0**63, 1e20, 1e30, 1e31, 1e32, 1e33, 1e34, 1e35, 1e36, 1e37, 1e38, 1e99),
        *(9.999e20, 9.96921e36, 9.9e37, 9.91e37, 1.70141e38, 3.40282e38, 1.79769e308),
    ]
)
# Surveys put "refused" and "not asked" beside their nines.
_BESIDE_NINES = np.outer([1, -1], [77, 88, 97, 98, 777, 888, 997, 998, 7777, 8888, 9997, 9998])
_REPEATED = (-99.99, -999, -999.9, -999.25, -999.99, -9999, -9999.9, -99999)
_LISTED = 5

_NUMBER = r"(?<![\w.])[-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?(?![\d%/]|\.\d|-\d)"
_NUMBERS = rf"(?P<codes>{_NUMBER}(?:f?[\"']?(?:,? or |,? and |, ?)[\"']?{_NUMBER})*)"
_GAP = r"(?:missing|no[ _-]?data|not available|invalid|undefined)"
_DEFINITE = [
    re.compile(rf"{words}[\s:=,;\"'(]*{_NUMBERS}")
    for words in (
        rf"{_GAP}[a-z ]{{0,40}} (?:indicated|denoted|coded|marked|represented|flagged|shown|set"
        r"|given|recorded|reported|filled|replaced|encoded)(?: by| as| with| to)(?: a| the)?"
        r"(?: value| code)?(?: of)?",
        r"(?:no[ _-]?data|fill|missing|null|ignore)[ _-]?(?:value|code|flag|indicator)(?: is)?",
    )
]
_VAGUE = [  # "missing values: 12" may be a count
    re.compile(rf"(?:{_GAP}|\bnull\b|\bfill\b)[a-z _]{{0,30}}[\s:=,;.\"'(]*{_NUMBERS}"),
    re.compile(rf"{_NUMBERS}[\"')]*\s*(?:[=:]|(?:[a-z]+ ){{1,3}})\s*{_GAP}"),
]
_LONGEST_LINE = 500  # characters


def as_codes(missing: Any) -> tuple[float, ...] | None:
    """The ``missing`` option, which may be one number."""
    if missing is None:
        return None
    try:
        return tuple(np.array(missing, float).ravel().tolist())
    except (TypeError, ValueError):
        raise InputError(f"missing must be a number or a list of them, not {missing!r}") from None


def declared_codes(lines: Iterable[str]) -> list[float]:
    """The codes in lines such as "Missing data are indicated by -99.99" or "NODATA_value -1"."""
    codes = list[float]()
    for line in lines:
        text = line[:_LONGEST_LINE].lower().replace("−", "-")
        text = re.sub(r"(?<=\d),(?=\d\d?\b)", ".", re.sub(r"(?<=\d),(?=\d{3}\b)", "", text))
        for pattern in (*_DEFINITE, *_VAGUE):
            for match in pattern.finditer(text):
                numbers = list(map(float, re.findall(_NUMBER, match["codes"])))
                # "Replaced by the 5 year mean" declares nothing.
                if pattern in _DEFINITE and not re.match(r"[ -][a-z]", text[match.end() :]):
                    codes.append(numbers[0])
                codes += [number for number in numbers if number < 0 or _is_usual(number)]
    return list(dict.fromkeys(codes))


def blank_codes(
    values: Array,
    notes: list[str],
    missing: Codes | None = None,
    *,
    declared: Iterable[float] = (),
    names: Sequence[str] | None = None,
) -> Array:
    """The values with NaN for each code, as floats; the same array if it holds none.

    The user's ``missing`` replaces both the ``declared`` codes and the usual ones. With ``names``,
    each column of a matrix is judged by itself; without, an array of any shape is judged whole.
    """
    if not values.size or values.dtype.kind not in "iuf":
        return values
    columns = values.reshape(-1, 1) if names is None else values
    if (given := as_codes(missing)) is not None:
        reasons = {"as asked by missing=": _among(columns, given)}
    else:
        stated = _among(columns, declared)
        reasons = {
            "as the file declares; missing=[] overrides": stated,
            "a usual code far from the rest; missing=[] overrides": _usual(
                np.where(stated, np.nan, columns) if stated.any() else columns
            ),
        }
    for reason, coded in reasons.items():
        if coded.any():
            codes = _listed([f"{code:.10g}" for code in _shortest(np.unique(columns[coded]))], "or")
            hit = np.flatnonzero(coded.any(axis=0)).tolist()
            where = [] if names is None else [f"'{names[j]}'" for j in hit]
            place = f" in {_listed(where, 'and')}" if where else ""
            count = f"{coded.sum()} values" if coded.sum() > 1 else "1 value"
            notes.append(f"Took {count} of {codes}{place} as missing, {reason}.")
            values = np.where(coded.reshape(values.shape), np.nan, values)
    return values


def _among(values: Array, codes: Iterable[float]) -> Mask:
    """A code may have passed through single precision, before or after it was stored."""
    found = np.zeros(values.shape, bool)
    with np.errstate(over="ignore"):
        for code in codes:
            if abs(code) > 1e18:
                found |= np.abs(values / np.float64(code) - 1) < 1e-5
                continue
            found |= values == code
            if code % 1:
                found |= values == float(np.float32(code))
    return found


def _is_usual(values: Any) -> Any:
    with np.errstate(over="ignore"):
        values = np.asarray(values, float)
        fills = (np.abs(np.abs(values[..., None]) / _FILLS - 1) < 1e-4).any(axis=-1)
    return fills | np.isin(values, _USUAL) | np.isin(values, _USUAL_SINGLE)


def _usual(columns: Array) -> Mask:
    """Where usual codes stand apart. Only a column that has one is sorted."""
    coded = np.zeros(columns.shape, bool)
    lowest, highest = np.fmin.reduce(columns), np.fmax.reduce(columns)
    suspect = _is_usual(lowest) | _is_usual(highest)
    if (lowest < _REPEATED[0]).any():
        suspect |= _among(columns, _REPEATED).any(axis=0)
    for j in np.flatnonzero(suspect):
        distinct, counts = np.unique(columns[:, j], return_counts=True)
        known = np.isfinite(distinct)
        distinct, counts = distinct[known], counts[known]
        if (apart := _far(distinct.astype(float)) | _heaped(distinct, counts)).any():
            coded[:, j] = np.isin(columns[:, j], distinct[apart])
    # A negative code that one column has shown needs no gap in another.
    shown = (lowest < 0) & np.isin(lowest, columns[coded])
    return coded | (shown & (columns == lowest))


def _far(distinct: Array) -> Mask:
    """Of sorted values, the codes at either end that no measurement comes near."""
    far = np.zeros(len(distinct), bool)
    for side, order in ((-1, range(len(distinct))), (1, range(len(distinct))[::-1])):
        run = list[int]()
        for i, inner in zip(order, [*order[1:], None], strict=False):
            size = side * distinct[i]
            if size <= 0 or not (_is_usual(distinct[i]) or distinct[i] in _BESIDE_NINES):
                break
            run.append(i)
            # A positive code alone or beside one value may be a price, or the white of a drawing.
            if side > 0 and size < 1e9 and i < 2:
                break
            is_gap = inner is None or side * distinct[inner] < size * _reach(distinct[i])
            far[run] |= is_gap and _is_usual(distinct[run]).any()
    return far


def _reach(code: float) -> float:
    """The share of the way from zero to a code that the measurements may cover."""
    if abs(code) > 1e18:
        return 0.001
    if code < 0 and code % 1:  # which chance will hardly hit
        return 0.9
    return 0.25 if abs(code) < 100 else 0.5


def _heaped(distinct: Array, counts: Array) -> Mask:
    """Negative codes within the data's range, where no measurement comes back nearly so often."""
    codes = _among(distinct, _REPEATED)
    return codes & (counts >= 5 * counts[~codes & (distinct != 0)].max(initial=1))


def _shortest(codes: Array) -> list[float]:
    """Without the digits that single precision adds."""
    with np.errstate(over="ignore"):
        return [float(str(np.float32(c))) if c % 1 and np.float32(c) == c else c for c in codes]


def _listed(words: Sequence[str], last: str) -> str:
    if len(words) > _LISTED:
        words = [*words[:_LISTED], f"{len(words) - _LISTED} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]

"""What each column of market data holds, by its name and its values, and which are assets."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from repro._checks import Array
from repro.data._panel import changes_sign, known, listed, middle

_ADJUSTED = "adj|adjusted|ajustado|ajuste|ajusté|bereinigt"
_CLOSE = (
    "(close last|close|closing|last|settle|settlement|px last|px settle)( price)?|price( close)?"
    "|prices|px|nav|schluss(kurs)?|kurs|zuletzt|cierre|último|precio|dernier|clôture|cours"
    "|chiusura|fechamento|收盘价?|終値|종가"
)
_RETURN = "returns?|rets?|rtn|rendite"
_RATES = (
    r"risk ?free( rate| return)?|rf( rate| ret)?|rfr|t ?bills?|libor|sofr|euribor|fed ?funds"
    r"|interest rate|dff|dgs\d+(mo)?|dtb\d+|tb\dms|irx|tnx"
    r"|(\d+ ?(y|yr|year|m|mo|month)|treasury|bond) (yield|rate)"
)
_PATTERNS = {  # by role; where two fit at one place, the first counts
    "volume": rf"(({_ADJUSTED}|px|avg|total|trading|quote) )?(volumes?|volumen|vol|vlm)"
    r"|turnover|umsatz|open ?int(erest)?|oi|(cur )?(market|mkt) ?(cap|capitali[sz]ation|value)|mcap"
    r"|shares( outstanding)?|shrout|csho[cq]?|cshtrd|trades|transactions|成交[量额]|出来高",
    "quote": rf"(({_ADJUSTED}|px) ?)?(open|opening|high|low|bid|ask|mid|vwap)( price| adj)?"
    r"|prev(ious)? close|bidlo|askhi|openprc|prc[hlo]d|eröffnung|hoch|tief|apertura|máximo|mínimo"
    r"|ouverture|开盘价?|最[高低]价?|始値|[高安]値",
    "adjustment": rf"({_ADJUSTED}) ?factor|(stock )?splits?( coefficient| factor| ratio)?(?! adj)"
    r"|(ex )?(dividends?|div)( amount| cash| yield)?(?! adj)|divamt|capital gains|c?fac(pr|shr)"
    r"|ajexdi|ajexm|trfd|dlret",
    "adjusted price": rf"((split|div|dividend) )?({_ADJUSTED}) ?({_CLOSE})"
    rf"|({_CLOSE}) ?({_ADJUSTED})|{_ADJUSTED}|tot(al)? return index( (gross|net) dvds)?",
    "unadjusted price": rf"(unadj|unadjusted|raw) ?({_CLOSE})|({_CLOSE}) ?(unadj|unadjusted|raw)"
    r"|unadj|unadjusted|prc|altprc|prcc[dm]|(mth|dly) ?prc",
    "total return": r"tot(al)? ret(urns?)?|trt1m|(mth|dly) ?ret",
    "log return": rf"(log|ln) ?({_RETURN})",
    "return": rf"((daily|weekly|monthly|simple|pct) )?({_RETURN})|retx",
    "price": _CLOSE,
    "indicator": r"(sma|ema|rsi|atr) ?\d*|ma ?\d+|macd|volatility|(pct )?(change|chg)( pct)?|eps"
    r"|cap|mv|p ?e( ratio)?|earnings",
    "label": r"id|perm[nc]o|gvkey|cusip|siccd|shrcd|exchcd|weekday|day|week|month|quarter|year"
    r"|hour|time",
    "rate": rf"{_RATES}|yield|rate",
}
_ROLES = list(_PATTERNS)
_FIELD = re.compile(
    "|".join(rf"\b(?P<role{i}>{pattern})\b" for i, pattern in enumerate(_PATTERNS.values())),
    re.IGNORECASE,
)
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TICKER = re.compile(r"[A-Z]{1,4}")  # LOW, OPEN, NAV, OI and RF are companies too
_PREFERRED = ["adjusted price", "total return", "price", "", "return", "log return"]
_PREFERRED += ["unadjusted price"]
_PLURALS = {
    "volume": "volumes or sizes",
    "quote": "quotes other than the close",
    "adjustment": "dividends or split factors",
    "indicator": "indicators or statistics",
    "label": "ids or counters",
    "rate": "interest rates",
    "": "neither a closing price nor a return",
}
_LETTERS = {"o": "open", "h": "high", "l": "low", "c": "close", "v": "volume"}
_HIGHEST_RATE = 25  # percent


class Field(NamedTuple):
    role: str  # empty if the name tells none
    asset: str  # the rest of the name


def fields(names: Sequence[str]) -> dict[str, Field]:
    """In "Close LOW" or "close low", letter case or the other names tell which is the field."""
    unnumbered = {name: re.sub(r"^\d[a-z]?\. ", "", name) for name in names}  # "4. close"
    texts = {name: " ".join(_WORD_BREAK.sub(" ", unnumbered[name]).split()) for name in names}
    for end in (r"^([ohlcv])\b", r"\b([ohlcv])$"):
        letters = [m[1].lower() for text in texts.values() if (m := re.search(end, text, re.I))]
        if {*letters} >= {*"ohlc"} and 2 * len(letters) > len(texts):
            spelt = partial(re.compile(end, re.I).sub, lambda match: _LETTERS[match[1].lower()])
            texts = {name: spelt(text) for name, text in texts.items()}
    matches = {name: list(_FIELD.finditer(text)) for name, text in texts.items()}
    ends = [(m.start() == 0, m.end() == len(m.string)) for each in matches.values() for m in each]
    field_first = sum(first - last for first, last in ends) > 0
    found = {}
    for name, text in texts.items():
        ordered = matches[name] if field_first else matches[name][::-1]
        if match := min(ordered, key=lambda each: each[0].isupper(), default=None):
            rest = f"{text[: match.start()]} {text[match.end() :]}"
            role = _ROLES[int(str(match.lastgroup).removeprefix("role"))]
            found[name] = Field(role, " ".join(rest.lower().split()))
        else:
            found[name] = Field("", text.lower() or name)
    return found


def best_field(roles: dict[str, str], values: str | None) -> str | None:
    """Of one asset's columns, the one that best gives its growth in the form of ``values``."""

    def rank(name: str) -> tuple[bool, int, bool]:
        other_form = "return" if values == "prices" else "price"
        is_other = values is not None and other_form in roles[name]
        return is_other, _PREFERRED.index(roles[name]), not re.search(r"(?i)clos|ret\b", name)

    return min((name for name in roles if roles[name] in _PREFERRED), key=rank, default=None)


def choose_assets(frame: pd.DataFrame, values: str | None, notes: list[str]) -> list[str]:
    """One column for each asset, of a table whose rows are in the order of time."""
    named = fields(list(frame))
    series = {name: known(column) for name, column in frame.items()}
    left = _beside_a_price(named, series, values)
    rest = {name: each for name, each in series.items() if name not in left}
    usual = _Usual.of(list(rest.values()))
    for name, each in rest.items():
        if role := _role_alone(name, named[name], each, usual) or _role_by_values(each, usual):
            left[name] = role
        elif named[name].role == "rate" and _names_a_rate(name, each):
            notes.append(f"Took '{name}' as an asset; if it is a risk-free rate, set columns=.")
    kept = [name for name in frame if name not in left]
    if not (left and kept):
        return list(frame)
    notes.append(f"Took as the assets: {listed(kept)}; columns= overrides.")
    note_left_out(left, notes)
    return kept


def note_left_out(roles: dict[str, str], notes: list[str]) -> None:
    groups = defaultdict(list)
    for name, role in roles.items():
        groups[_PLURALS.get(role, "further prices or returns of the same assets")].append(name)
    notes += [f"Left out {listed(names)}, as {kind}." for kind, names in groups.items()]


def _beside_a_price(
    named: dict[str, Field], series: dict[str, Array], values: str | None
) -> dict[str, str]:
    """The roles of the columns that belong to an asset which has a better one."""
    groups = defaultdict[str, dict[str, str]](dict)
    for name, (role, asset) in named.items():
        groups[asset][name] = role
    left, kept, only_closes = dict[str, str](), set[str](), False
    for asset, roles in groups.items():
        best = best_field(roles, values) or _middle_quote(roles)
        if best is None or (not asset and all(map(_TICKER.fullmatch, roles))):
            continue
        others = {
            name: role
            for name, role in roles.items()
            if name != best and (role or roles[best])
            # Beside the portfolio "Small", the returns of "Small High" are another's.
            if roles[best] or role in _PREFERRED or not changes_sign(series[name])
        }
        left |= others
        if roles[best]:
            kept |= roles.keys() - others.keys()
            is_close = "price" in roles[best] and (not asset or "close" in " ".join(roles).lower())
            only_closes |= is_close and bool({"quote", "volume"} & {*others.values()})
    if only_closes:  # in a table of quotes, the other columns were derived from them
        return {name: field.role for name, field in named.items() if name not in kept}
    return left


def _middle_quote(roles: dict[str, str]) -> str | None:
    """Of an asset that has a bid and an ask but no close: the mid price, or else the bid."""
    sides = {word: name for name in roles for word in _WORD_BREAK.sub(" ", name).lower().split()}
    return sides.get("mid", sides["bid"]) if {"bid", "ask"} <= sides.keys() else None


class _Usual(NamedTuple):
    """What the assets of a table are like."""

    deviation: float  # of those that are returns; 0 in a table of prices
    level: float  # of the lower prices
    step: float  # of the calmer prices, in logarithms
    counters: int

    @classmethod
    def of(cls, columns: list[Array]) -> "_Usual":
        returns = [each.std() for each in columns if changes_sign(each)]
        prices = [each for each in columns if middle(each) > 0 and not changes_sign(each)]
        steps = [step for each in prices if (step := middle(np.abs(_log_steps(each))))]
        level, step = (
            np.quantile(each or [0], 0.25, method="lower")
            for each in ([middle(each) for each in prices], steps)
        )
        if 2 * len(returns) >= len(prices) > 0:
            return cls(middle(returns), 1, 0, sum(map(_counts, columns)))
        return cls(0, level, step, sum(map(_counts, columns)))


def _role_alone(name: str, field: Field, values: Array, usual: _Usual) -> str | None:
    """The role that a column's name gives it, if that is no asset's and its values agree."""
    if field.role in (*_PREFERRED, "quote") or changes_sign(values) or not len(values):
        return None
    is_word = not field.asset and not _TICKER.fullmatch(name)
    if field.role != "rate":
        is_count = _is_whole(values) or middle(values) > 1e6
        fits = is_count and (field.role == "volume" or not field.asset)
        return field.role if is_word or fits else None
    if not (is_word or _names_a_rate(name, values)):
        return None
    if usual.deviation:  # a return per period is an asset's too, unlike a rate per year
        return "rate" if middle(values) > usual.deviation else None
    steps = np.diff(values)
    is_wealth = values[0] >= 1 and (steps >= 0).all() and (steps > 0).sum() > len(steps) / 2
    may_be_share = name == "RF" and values.min() > 1 and middle(np.abs(steps)) > 0
    return None if is_wealth or may_be_share or usual.level < 1.1 > middle(values) > 0.9 else "rate"


def _names_a_rate(name: str, values: Array) -> bool:
    if not re.search(rf"\b({_RATES})\b", _WORD_BREAK.sub(" ", name), re.IGNORECASE):
        return False
    return not changes_sign(values) and values.max(initial=0) < _HIGHEST_RATE


def _role_by_values(values: Array, usual: _Usual) -> str | None:
    if len(values) < 6 or values.min() < 0:
        return None
    if usual.counters == 1 and _counts(values):
        return "label"
    paid, level = values > 0, middle(values)
    if not usual.deviation and usual.level > 1.1 and not level and not (paid[1:] & paid[:-1]).any():
        return "adjustment"
    if level > max(1e7, 1e4 * usual.level):
        return "volume"
    # A price wanders, while a volume jumps about and comes back. So does a gross return, near 1.
    steps = _log_steps(values)
    if level <= 2 or (step := middle(np.abs(steps))) <= max(0.1, 5 * usual.step):
        return None
    reversal = -(steps[1:] @ steps[:-1]) / (steps @ steps)
    if _is_whole(values) and level >= 1000:
        return "volume" if reversal > 0.15 or level >= 1e5 else None
    return (
        "volume"
        if not usual.deviation and usual.step and 0.2 < step < 2 and reversal > 0.3
        else None
    )


def _log_steps(values: Array) -> Array:
    return np.diff(np.log(values[values > 0]))


def _is_whole(values: Array) -> bool:
    return not (values % 1).any()


def _counts(values: Array) -> bool:
    steps = np.diff(values)
    return len(steps) > 0 and values.min() in (0, 1) and {*np.unique(steps)} in ({1}, {-1})

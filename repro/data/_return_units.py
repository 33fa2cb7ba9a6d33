"""Whether each column holds prices or returns, in which unit, and whether its values can be."""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from repro._checks import Array
from repro._errors import InputError
from repro.data._panel import AssetPanel, changes_sign, known, listed, middle
from repro.data._periods import days
from repro.data._quote_fields import fields
from repro.data._return_faults import Repair, wants_repair

Values = Literal["prices", "fractions", "percent", "gross", "log"]

_MEANING = {
    "prices": "prices",
    "fractions": "returns as fractions",
    "percent": "returns in percent",
    "gross": "gross returns (1 + r)",
    "log": "logarithmic returns",
}
_LOWEST = {
    "prices": np.finfo(float).tiny,
    "fractions": -1,
    "percent": -100,
    "gross": 0,
    "log": -np.inf,
}
_LARGEST = 1e100  # whose square is still a number
_FEWEST_JUDGED = 8  # values


def kinds_of(panel: AssetPanel, values: Values | None, repair: Repair) -> dict[str, Values]:
    """What each column holds."""
    kinds: dict[str, Values] = dict.fromkeys(panel.frame, "percent")
    if not (unmarked := [name for name in panel.frame if name not in panel.percent]):
        return kinds
    if values is not None:
        return kinds | dict.fromkeys(unmarked, values)
    guess = _guess(panel.assets(unmarked))
    named = fields([panel.field] if panel.field else unmarked).values()
    if guess == "fractions" and all(field.role == "log return" for field in named):
        guess = "log"
    if guess in ("fractions", "percent") and (mixed := _mixed_units(panel.assets(unmarked))):
        larger, smaller = mixed
        units = f"{listed(larger)} as returns in percent, and {listed(smaller)} as fractions"
        if repair is None:
            raise InputError(
                f"{panel.file} seems to have {units}; repair=true reads them so, and"
                " values=percent or values=fractions reads all alike"
            )
        if any(wants_repair(repair, name) for name in unmarked):
            panel.file.notes.append(f"Took {units}.")
            return kinds | dict.fromkeys(smaller, "fractions")
    panel.file.notes.append(
        f"Took the values as {_MEANING[guess]}; values={'|'.join(_MEANING)} overrides."
    )
    return kinds | dict.fromkeys(unmarked, guess)


def refuse_huge(panel: AssetPanel) -> None:
    for row, column in np.argwhere(panel.frame.abs().to_numpy() > _LARGEST)[:1]:
        line = panel.lines[row, column]
        raise InputError(f"{panel.file}, line {line} has a value beyond {_LARGEST:g}")


def in_plain_units(panel: AssetPanel, kinds: dict[str, Values], repair: Repair) -> AssetPanel:
    """Prices as they are, and returns as fractions."""
    converted = {}
    for name, kind in kinds.items():
        column = _possible(panel, name, kind, repair)
        if kind == "log":
            column = np.expm1(column.clip(upper=np.log(_LARGEST)))
        converted[name] = {"percent": column / 100, "gross": column - 1}.get(kind, column)
    returns = {name: known(converted[name]) for name in kinds if kinds[name] != "prices"}
    usual = middle([_deviation(each) for each in returns.values() if changes_sign(each)])
    for name, values in returns.items():
        is_level = repair is not False and _is_level(values, usual)
        if is_level or middle(values) > 1:  # a year or a price among the returns
            row = int(panel.frame[name].argmax())
            raise _refused(panel, row, name, f"is not credible for {_MEANING[kinds[name]]}")
    return replace(panel, frame=pd.DataFrame(converted))


def _possible(panel: AssetPanel, name: str, kind: Values, repair: Repair) -> pd.Series:
    column = panel.frame[name]
    if not (impossible := column < _LOWEST[kind]).any():
        return column
    row = int(impossible.argmax())
    if not wants_repair(repair, name):
        problem = f"is impossible for {_MEANING[kind]}"
        raise _refused(panel, row, name, problem, "repair=true takes it as missing, or ")
    panel.file.notes.append(
        f"Took {impossible.sum()} impossible values of '{name}' as missing,"
        f" from {column.iloc[row]:g} on {panel.when(row)}."
    )
    return column.mask(impossible)


def _refused(panel: AssetPanel, row: int, name: str, problem: str, advice: str = "") -> InputError:
    cell = f"{panel.frame[name].iloc[row]:g} in column '{name}' {problem}"
    date = f", on {panel.when(row)}" if panel.is_dated else ""
    return panel.refusal(row, name, f"{cell}{date}; {advice}see values= and columns=")


def _is_level(returns: Array, usual: float) -> bool:
    """Whether it gains, every period, many times what the other assets move."""
    return (
        len(returns) >= _FEWEST_JUDGED and returns.min() > 0.05 and middle(returns) > 4 * usual > 0
    )


def _deviation(values: Array) -> float:
    """The standard deviation, without the few values that are far beyond all others."""
    if len(values) < 2:
        return 0.0
    sizes = np.abs(values)
    usual = values[sizes <= 20 * (np.quantile(sizes, 0.75, method="higher") or np.inf)]
    return float(usual.std(ddof=1))


def _largest_deviation(panel: AssetPanel) -> float:
    """No market's typical asset moves by 12% per day, or by 35% per month."""
    if not panel.is_dated:
        return 0.35
    fullest = panel.frame.notna().to_numpy()[:, panel.frame.count().argmax()]
    return 0.12 if 0 < middle(np.diff(days(panel.frame.index)[fullest])) < 4 else 0.35


def _guess(panel: AssetPanel) -> Values:
    columns = [known(column) for _, column in panel.frame.items()]
    observed = np.concatenate(columns)
    deviation = middle([_deviation(each) for each in columns if len(each) > 1])
    # Returns are negative about half the time; a few bad cells must not hide a price table.
    positive, negative = (observed > 0).sum(), (observed < 0).sum()
    level = middle(observed[observed != 0])
    if positive > 0.95 * len(observed) or (positive > 19 * negative and level > 0.9):
        step = middle([_deviation(np.diff(each)) for each in columns if len(each) > 2])
        wanders = 0 < step < deviation
        if not wanders and abs(level - 1) < 0.1:
            return "gross"
        if wanders or level > 1 or (not negative and step < level / 10 > 0.005):
            return "prices"
    # A few losses beyond −1 among small values are faults, and no sign of percent.
    has_losses = negative and (observed < -1).mean() > 0.01
    if has_losses and np.quantile(np.abs(observed), 0.8, method="lower") > 0.15:
        return "percent"
    return "percent" if deviation > _largest_deviation(panel) else "fractions"


def _mixed_units(panel: AssetPanel) -> tuple[list[str], list[str]] | None:
    """Two groups of columns about a hundredfold apart, of which the larger cannot be fractions."""
    deviations = pd.Series(
        {
            name: _deviation(values)
            for name, column in panel.frame.items()
            if len(values := known(column)) >= _FEWEST_JUDGED and changes_sign(values)
        },
        dtype=float,
    )
    deviations = deviations[deviations > 0].sort_values()
    if len(deviations) < 2:
        return None
    gaps = deviations.to_numpy()[1:] / deviations.to_numpy()[:-1]
    smaller, larger = deviations.iloc[: gaps.argmax() + 1], deviations.iloc[gaps.argmax() + 1 :]
    apart = gaps.max() > 12 and larger.median() > 30 * smaller.median()
    if not (apart and smaller.median() < _largest_deviation(panel) < larger.median()):
        return None
    in_percent = [name for name in panel.frame if name in larger]
    return in_percent, [name for name in panel.frame if name not in larger]

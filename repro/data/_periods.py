"""Rows of several assets that belong to one period, although their stamps differ."""

from dataclasses import replace
from typing import Literal, get_args

import numpy as np
import pandas as pd

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data._panel import AssetPanel, listed, middle, written

Period = Literal["row", "minute", "hour", "day", "week", "month", "quarter", "year"]

_CODES = dict(zip(get_args(Period)[1:], ["min", "h", "D", "W", "M", "Q", "Y"], strict=True))
_INTRADAY = "part of a day"
_STEPS = {  # the least and most days from one value to the next
    _INTRADAY: (0, 0.8),
    "day": (0.8, 4.5),
    "week": (4.5, 10),
    "month": (25, 36),
    "quarter": (80, 100),
    "year": (350, 380),
}
_NEAR = {"week": 3, "month": 5, "quarter": 5, "year": 5}  # days between two ends of one period
_CLOCK_CHANGE = 2  # hours, between summer and winter
_REGULAR_RUN = 6  # steps


def days(dates: pd.Index) -> Array:
    return ((dates - dates[0]) / pd.Timedelta(days=1)).to_numpy()


def oldest_first(panel: AssetPanel) -> AssetPanel:
    if not panel.is_dated:
        panel.file.notes.append("Found no dates: took the rows as oldest first.")
    elif not panel.frame.index.is_monotonic_increasing:
        panel.file.notes.append("Sorted the rows by date.")
        return panel.rows(np.argsort(panel.frame.index.to_numpy(), kind="stable"))
    return panel


def one_row_a_stamp(panel: AssetPanel, period: Period | None) -> AssetPanel:
    """Rows of one stamp may hold different assets. Only with a period may they hold the same."""
    dates = panel.frame.index
    if not panel.is_dated or dates.is_unique:
        return panel
    present = panel.frame.notna()
    repeated = present & (present.groupby(dates).cumsum() > 1)
    for row, column in np.argwhere(repeated.to_numpy())[:1] if period is None else ():
        problem = (
            f"{written(dates[row])} stands twice; period=row keeps the later line, or"
            " asset_column= names the column of assets in a long table"
        )
        raise panel.refusal(row, panel.frame.columns[column], problem)
    panel.file.notes.append(
        f"Merged {dates.duplicated().sum()} rows into earlier ones of the same date,"
        " with the later value of each asset."
    )
    return panel.merged(dates.to_numpy())


def line_up(panel: AssetPanel, period: Period | None, prices: list[str]) -> AssetPanel:
    """One row a period. The columns that are not ``prices`` are returns as fractions."""
    if period == "row" or (period is None and not panel.is_dated):
        return panel
    if not panel.is_dated:
        raise InputError(f"{panel.file} has no dates, which period={period} needs")
    if period is not None:
        panel.file.notes.append(f"Took each {period}'s last price, or compounded its returns.")
        return _coarser(panel, panel.frame.index.to_period(_CODES[period]).asi8, prices)
    if (unit := _common_unit(panel)) is None:
        return panel
    if unit == _INTRADAY:
        _refuse_filled_days(panel, prices)
    lined = _by_day(panel) if unit == "day" else _by_nearness(panel, unit)
    if len(lined.frame) < len(panel.frame):
        each = "time" if unit == _INTRADAY else unit
        panel.file.notes.append(
            f"The assets' stamps differ: merged {len(panel.frame)} rows into {len(lined.frame)},"
            f" one for each {each}; period=row keeps them apart."
        )
        panel = lined
    return _without_weekends(panel, prices) if unit == "day" else panel


def _coarser(panel: AssetPanel, groups: Array, prices: list[str]) -> AssetPanel:
    merged = panel.merged(groups)
    grown = (1 + panel.frame.drop(columns=prices)).groupby(groups).prod(min_count=1) - 1
    parts = [merged.frame[prices], grown.set_axis(merged.frame.index)]
    return replace(merged, frame=pd.concat(parts, axis=1)[panel.frame.columns])


def _is_step(steps: Array, unit: str) -> Mask:
    return (_STEPS[unit][0] < steps) & (steps <= _STEPS[unit][1])


def _common_unit(panel: AssetPanel) -> str | None:
    """How often the assets have a value, if that is regular. It must not vary."""
    times, users = days(panel.frame.index), dict[str, list[str]]()
    for name, present in zip(panel.frame, panel.frame.notna().to_numpy().T, strict=True):
        if len(steps := np.diff(times[present])) < 2:
            continue
        for unit in _STEPS:
            if _is_step(steps, unit).mean() > (0.5 if unit in (_INTRADAY, "day") else 0.7):
                users.setdefault(unit, []).append(name)
    units = [unit for unit in _STEPS if unit in users]
    if len(units) > 1:
        fine, coarse = units[0], units[-1]
        raise InputError(
            f"{panel.file}: {listed(users[coarse])} have a value each {coarse}, but"
            f" {listed(users[fine])} each {fine}; period={coarse} reads all by the {coarse},"
            " and period=row keeps the rows"
        )
    starts = {unit: _first_run(_is_step(np.diff(times), unit)) for unit in _STEPS}
    runs = {unit: row for unit, row in starts.items() if row is not None}
    if len(runs) > 1 and (coarse := list(runs)[-1]) in (*units, *_NEAR):
        fine = next(iter(runs))
        # Staggered stamps make short steps too, but then no asset has a run of them.
        present = panel.frame.notna().to_numpy()[runs[fine] : runs[fine] + _REGULAR_RUN + 1]
        if present.all(axis=0).any():
            raise InputError(
                f"{panel.file} has a row each {coarse} from {panel.when(runs[coarse])}, but each"
                f" {fine} from {panel.when(runs[fine])}; period={coarse} reads all by the"
                f" {coarse}, and period=row keeps the rows"
            )
    return units[0] if units else None


def _first_run(flags: Mask) -> int | None:
    totals = np.r_[0, flags.cumsum()]
    starts = np.flatnonzero(totals[_REGULAR_RUN:] - totals[:-_REGULAR_RUN] == _REGULAR_RUN)
    return int(starts[0]) if len(starts) else None


def _refuse_filled_days(panel: AssetPanel, prices: list[str]) -> None:
    """Daily prices under several stamps look intraday once their blanks have been filled in."""
    moves = panel.frame[prices].ffill().diff().abs() > 0
    by_day = moves.groupby(panel.frame.index.normalize()).sum()
    if prices and len(by_day) > 2 and by_day.max(axis=None) == 1:
        raise InputError(
            f"{panel.file} has several rows a day, but no price changes twice in a day;"
            " period=day reads one row a day, and period=row keeps the rows"
        )


def _by_day(panel: AssetPanel) -> AssetPanel:
    """Monday's midnight in Tokyo is Sunday in UTC, so take the days that avoid weekends."""
    stamps, present = panel.frame.index, panel.frame.notna().to_numpy()
    eastern = stamps + pd.Timedelta(hours=13)
    readings, hours = [stamps.normalize(), eastern.normalize()], np.asarray(eastern.hour)
    if readings[0].equals(stamps) or (present.all() and readings[0].is_unique):
        return panel
    dates = readings[0].union(readings[1]).unique()
    places = [dates.get_indexer(reading) for reading in readings]
    weekend = np.asarray(dates.day_of_week >= 5)
    values = np.full((len(dates), present.shape[1]), np.nan)
    lines = np.zeros(values.shape, int)
    for j, (name, column) in enumerate(panel.frame.items()):
        rows = np.flatnonzero(present[:, j])
        own, later = (place[rows] for place in places)
        if len(rows) and np.ptp(hours[rows]) <= _CLOCK_CHANGE:
            own = min(own, later, key=lambda own: ((np.diff(own) == 0).any(), weekend[own].any()))
        for row in rows[1:][np.diff(own) == 0]:
            problem = f"'{name}' has a second value in a day, at {panel.when(row)}"
            raise panel.refusal(row, name, f"{problem}; period=day or period=row settles it")
        values[own, j], lines[own, j] = column.to_numpy()[rows], panel.lines[rows, j]
    by_day = replace(panel, frame=pd.DataFrame(values, dates, panel.frame.columns), lines=lines)
    return by_day.rows(np.flatnonzero(lines.any(axis=1)))


def _by_nearness(panel: AssetPanel, unit: str) -> AssetPanel:
    """By the calendar, or by nearness as for 31 January and 1 February: whichever is tighter."""
    times, present = days(panel.frame.index), panel.frame.notna()
    if present.all(axis=None):
        return panel
    if unit == _INTRADAY:
        fullest = present.to_numpy()[:, present.sum().argmax()]
        near, groupings = middle(np.diff(times[fullest])) / 3, []
    else:
        near, groupings = _NEAR[unit], [panel.frame.index.to_period(_CODES[unit]).asi8]
    groupings.append(np.r_[0, np.diff(times) > near].cumsum())
    fitting = [
        pd.factorize(groups)[0]
        for groups in groupings
        if present.groupby(groups).sum().max(axis=None) == 1
    ]
    if not fitting:
        if unit != _INTRADAY and len(times) > 1.1 * present.sum().max():
            raise InputError(
                f"{panel.file}: the assets' dates differ, and some have two values in one {unit};"
                f" period={unit} goes by the calendar, and period=row keeps the rows"
            )
        return panel
    best, *others = sorted(fitting, key=np.max)
    for other in others:
        if other.max() == best.max() and (other != best).any():
            row = int(np.argmax(other != best))
            raise InputError(
                f"{panel.file}: {panel.when(row)} may end one {unit} or begin the next;"
                f" period={unit} goes by the calendar"
            )
    return panel.merged(best)


def _without_weekends(panel: AssetPanel, prices: list[str]) -> AssetPanel:
    """Beside assets that trade every day, the others would stand still on two days of seven."""
    dates = panel.frame.index.normalize()
    weekend = np.asarray(dates.day_of_week >= 5)
    resting = list(panel.frame.columns[panel.frame[weekend].isna().all()])
    if weekend.mean() < 0.22 or not resting:
        return panel
    panel.file.notes.append(
        f"{listed(resting)} have no values at weekends: counted the others' weekends to Monday;"
        " period=row keeps them."
    )
    wait = pd.to_timedelta(np.where(weekend, 7 - dates.day_of_week, 0), unit="D")
    merged = _coarser(panel, (dates + wait).to_numpy(), prices)
    if weekend[-1]:
        panel.file.notes.append(f"Left out the last weekend, up to {written(dates[-1])}.")
        return merged.rows(slice(-1))
    return merged

"""The column that times a recording: its unit, its rate, and its gaps and restarts."""

import re
from typing import NamedTuple

import numpy as np

from repro._checks import Array, Indices
from repro.data import _limits as limits

_PER_SECOND = {
    word: count
    for count, words in {
        1 / 60: "min mins minutes",
        1: "s sec secs second seconds",
        1e3: "ms msec msecs millis millisecond milliseconds",
        1e6: "us µs μs usec µsec micros microsecond microseconds",
        1e9: "ns nsec nanoseconds",
    }.items()
    for word in words.split()
}
_TIME_WORDS = {"t", "time", "times", "timestamp", "timestamps", "elapsed", "zeit", "temps"}
_FEWEST_TIMES = 6  # fewer values may rise by chance
_JITTER = 0.6  # of a step, for times that were rounded
_REGULAR = 0.9  # the share of a clock's steps that are neither gaps nor restarts
_MOST_PADDING, _SMALL_TRACE = 10, 2**22  # gaps may make a trace this many times, or this, long


class Clock(NamedTuple):
    """Row i is sample ``places[i]``, and sample j is at the time ``start + j * step``."""

    places: Indices
    start: float
    step: float
    notes: list[str]


def per_second(name: str) -> float | None:
    """The unit of time in a name such as ``time (ms)``, as its count in a second."""
    words = ["", *_words(name)]
    is_time = not _TIME_WORDS.isdisjoint(words)
    earlier = (word for word in words if is_time and word in _PER_SECOND and word != "min")
    return _PER_SECOND.get(words[-1]) or _PER_SECOND.get(next(earlier, ""))


def names_time(name: str) -> bool:
    words = _words(name)
    return not _TIME_WORDS.isdisjoint(words) or (len(words) == 1 and words[0] in _PER_SECOND)


def rises(values: Array, fewest: int = _FEWEST_TIMES) -> bool:
    known = values[np.isfinite(values)]
    return known.size >= fewest and bool((known[1:] > known[:-1]).all())


def is_clock(name: str, values: Array) -> bool:
    """It only rises, or mostly takes one step. Under a time's name it may stall or be unsorted."""
    steps = np.diff(values[np.isfinite(values)])
    if steps.size < _FEWEST_TIMES - 1 or not steps.any():
        return False
    if rises(values) or _regular(steps).mean() >= _REGULAR:
        return True
    return names_time(name) and bool(np.mean(steps >= 0) >= _REGULAR or _is_shuffled(values))


def read_clock(name: str, times: Array) -> Clock | None:
    """None if the times fit no steady rate."""
    (rows,) = np.isfinite(times).nonzero()
    known, notes = times[rows], list[str]()
    steps = np.diff(known) / np.diff(rows)
    if np.mean(steps < 0) > 1 - _REGULAR and _is_shuffled(times):
        order = np.argsort(times)
        if not (clock := read_clock(name, times[order])):
            return None
        notes = [f"Sorted the rows by '{name}'.", *clock.notes]
        return clock._replace(places=clock.places[np.argsort(order)], notes=notes)

    regular, strides = _regular(steps), np.ones(times.size, np.intp)
    usual = steps[regular].mean() if regular.any() else np.maximum(steps, 0).mean()
    if (restarts := np.flatnonzero((steps < 0) & (known[1:] <= known[0] + usual / 2))).size:
        returns = np.where(np.isin(np.arange(steps.size), restarts), usual - steps, 0)
        known, steps = known + np.r_[0, np.cumsum(returns * np.diff(rows))], steps + returns
        notes.append(
            f"'{name}' starts again after row {rows[restarts[0]] + 1}: joined "
            f"{restarts.size + 1} sweeps end to end, so samples and seconds count on through them."
        )
    gaps = np.flatnonzero(steps > (1 + _JITTER) * usual)
    if gaps.size and regular.mean() >= _REGULAR:
        lost = np.rint((steps[gaps] / usual - 1) * np.diff(rows)[gaps])
        longest = min(max(_MOST_PADDING * times.size, _SMALL_TRACE), limits.MOST_STORED_VALUES)
        if times.size + lost.sum() > longest:
            return None
        strides[rows[gaps + 1]] += lost.astype(np.intp)
        notes.append(
            f"'{name}' has {gaps.size} gaps, the first after row {rows[gaps[0]] + 1}: put "
            f"{int(lost.sum())} missing samples in them, so a sample's number is not its row's."
        )
    places = np.cumsum(strides) - 1
    step = (known[-1] - known[0]) / (places[rows[-1]] - places[rows[0]])
    origins = known - step * places[rows]
    # Times with too few digits repeat, and are off by up to their last digit.
    allowed = np.median(steps[steps > 0]) if np.mean(steps == 0) > 1 - _REGULAR else _JITTER * step
    if step <= 0 or np.abs(origins - origins[0]).max() > allowed:
        return None
    return Clock(places, float(origins[0]), float(step), notes)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", name).lower())


def _regular(steps: Array) -> Array:
    usual = np.median(steps)
    return (steps > 0) & (np.abs(steps - usual) <= _JITTER * usual)


def _is_shuffled(values: Array) -> bool:
    steps = np.diff(np.sort(values))
    return bool((steps > 0).all() and _regular(steps).mean() >= _REGULAR)

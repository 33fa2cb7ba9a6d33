"""Which channel of a recording is the signal, and where it dropped out or was clipped."""

import re

import numpy as np

from repro._checks import Array
from repro.data._runs import runs, within

_ACCESSORY = re.compile(
    r"(?i)(?<![a-z])(stim[a-z]*|trig[a-z]*|ttl|sync|mark(er)?s?|events?|cmd|command|laser|opto"
    r"|i?inj[a-z]*|sweep|trial|episode|index|row|unnamed)(?![a-z])"
)
_SIGNAL = re.compile(r"(?i)spike|volt|^vm?\b|[mµu]v\b")
_FEWEST_SAMPLES, _FEWEST_LEVELS = 20, 20  # to judge a channel by its values
_HELD = 0.95  # the share of a marker's samples that equal the last one
_FAR = 10  # usual moves from one sample to the next
_CHANCE = 1e-3  # of a run of zeros in the whole trace
_FEWEST_CLIPPED = 5


def accessory_role(name: str, values: Array) -> str | None:
    """Why a channel is not the signal, if its name or its values tell."""
    known = values[np.isfinite(values)]
    if _ACCESSORY.search(name):
        return "is named as a stimulus, a marker or a count"
    if known.size < _FEWEST_SAMPLES:
        return None
    levels = np.unique(known).size
    if levels == 1:
        return "is constant"
    is_held = levels < _FEWEST_LEVELS and np.mean(np.diff(known) == 0) >= _HELD
    if (levels == 2 or is_held) and not _SIGNAL.search(name):
        return f"only switches between {levels} levels, like a stimulus or a marker"
    return None


def without_dropouts(values: Array, notes: list[str]) -> Array:
    """NaN for zeros that are far from all other values, or that run on where noise would not."""
    zeros = values == 0
    if not zeros.any():
        return values
    others = values[np.isfinite(values) & ~zeros]
    if 2 * others.size < values.size or others.size < _FEWEST_SAMPLES:
        return values
    moves = np.abs(np.diff(others))
    repeats = max(float(np.mean(moves == 0)), 1 / others.size)
    if not moves.any():
        return values
    if np.abs(others).min() <= max(abs(np.median(others)) / 2, _FAR * np.median(moves[moves > 0])):
        # Zero is the resting level of a rectified or a coarsely rounded trace.
        starts, stops = runs(zeros)
        if repeats > 0.2 or not others.min() < 0 < others.max():
            return values
        chance = max(repeats, min(np.sum(stops - starts == 1) * 2 / others.size, 0.9))
        long = stops - starts >= 1 + np.log(_CHANCE / values.size) / np.log(chance)
        zeros = within(starts[long], stops[long], values.size)
    if not zeros.any():
        return values
    notes.append(
        f"Took {zeros.sum()} zeros, from sample {zeros.argmax()} on, as dropouts that are missing; "
        "missing=[] keeps them."
    )
    return np.where(zeros, np.nan, values)


def note_clipping(values: Array, notes: list[str]) -> None:
    """A limit is held for several samples, and far more often than the level next to it."""
    known = values[np.isfinite(values)]
    for limit in (known.min(), known.max()) if known.size else ():
        at_limit = known == limit
        count = np.count_nonzero(at_limit)
        if (
            not _FEWEST_CLIPPED <= count < known.size / 4
            or not (at_limit[1:] & at_limit[:-1]).any()
        ):
            continue
        levels, counts = np.unique(known[~at_limit], return_counts=True)
        if levels.size >= _FEWEST_LEVELS and count > 4 * counts[np.abs(levels - limit).argmin()]:
            notes.append(
                f"The trace is clipped at {limit:g} in {count} samples, so the heights there are "
                "too low, and the times of the peaks are less sure."
            )

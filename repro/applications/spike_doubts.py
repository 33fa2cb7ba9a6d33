"""Signs that the peaks that were found are no spikes, or not all of them."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import ndimage

from repro._checks import Array, Indices, Mask
from repro.applications.spike_artefacts import MAINS, Classes, are_periodic
from repro.applications.spike_detection import CLEARLY_TALLER, Peaks, filled, spaced
from repro.harness.claims import Claim, at_least, at_most
from repro.harness.estimates import exact, proportion
from repro.harness.measurements import Measurement
from repro.problems import SpikeMatch

_BRIEF = 1 / 8  # of the baseline's span, on either side of a peak
_LONG_PLATEAU, _SECOND_PHASE = 10, 30  # samples
_LEAST_STEPS = 2
_MOST_EXAMINED = 2000
_LEAST_AGREEMENT = 0.9
_AGREEMENTS = {
    "precision": "The spikes found are among the {} ones.",
    "recall": "The {} spikes are found.",
}


def agreement(matches: Mapping[str, SpikeMatch]) -> Iterator[Measurement]:
    for name, score, hits in _scores(matches):
        title = f"{score.capitalize()} against the {name} spikes"
        yield Measurement(title, proportion(hits), f"{hits.sum()} of {hits.size}")


def disagreements(matches: Mapping[str, SpikeMatch]) -> Iterator[Claim]:
    """A failed check for each score whose whole interval is too low."""
    for name, score, hits in _scores(matches):
        if (share := proportion(hits)).high < _LEAST_AGREEMENT:
            says = _AGREEMENTS[score].format(name)
            yield Claim.test(f"{name} {score}", says, score, share, at_least(_LEAST_AGREEMENT))


def _scores(matches: Mapping[str, SpikeMatch]) -> Iterator[tuple[str, str, Mask]]:
    for name, match in matches.items():
        if match.true.size:
            yield name, "precision", match.true
        yield name, "recall", match.recalled


def doubts(
    values: Array,
    peaks: Peaks,
    spikes: Indices,
    *,
    gap: int,
    threshold: float,
    window: int,
    rate: float | None,
    classes: Classes | None,
) -> Iterator[Claim]:
    """Tests of the spikes, of which the application reports those that fail."""
    if threshold:
        yield _one_sided(peaks, spikes, gap, threshold)
    if not spikes.size:
        return
    levels = np.unique(values[np.isfinite(values)])
    yield Claim.test(
        "above the rounding",
        "The spikes are taller than the trace's rounding.",
        "their median height, in steps between its values",
        exact(np.median(peaks.heights[spikes]) / np.diff(levels).min() + 1e-9),
        at_least(_LEAST_STEPS),
    )
    yield _brief(values, peaks, spikes, window)
    if rate and spikes.size >= 10:
        yield _free_of_mains(spikes, rate)
    if classes:
        hidden = classes.hidden
        missed = hidden.sizes < threshold
        yield Claim.test(
            "none hidden",
            "No second class of spikes lies below the threshold.",
            "smaller spikes for each one found",
            exact(missed.sum() / spikes.size),
            at_most(0.25),
            detail=f"{missed.sum()} of about {np.median(hidden.sizes):.3g} high",
        )


def _one_sided(peaks: Peaks, spikes: Indices, gap: int, threshold: float) -> Claim:
    """Noise with heavy tails has as many peaks either way. A spike's second phase is not one."""
    other = peaks.flipped()
    opposite = spaced(other.above(threshold), None, gap)
    reach = max(2 * gap, _SECOND_PHASE)
    nearby = ndimage.maximum_filter1d(np.nan_to_num(peaks.heights), 2 * reach + 1)[opposite]
    count = np.count_nonzero(other.heights[opposite] > CLEARLY_TALLER * nearby)
    return Claim.test(
        "one-sided",
        "The trace's peaks point one way.",
        "peaks that point the other way, for each spike",
        exact(count / max(spikes.size, 1)),
        at_most(0.4),
        detail=f"{count} against {spikes.size}",
    )


def _brief(values: Array, peaks: Peaks, spikes: Indices, window: int) -> Claim:
    """Judged on the trace itself, since a running median makes peaks of steps and bends."""
    some = spikes[:: 1 + spikes.size // _MOST_EXAMINED]
    lags, trace = np.arange(1 + max(round(_BRIEF * window), 3)), peaks.sign * filled(values)
    sides = [np.clip(some[:, None] + way * lags, 0, trace.size - 1) for way in (-1, 1)]
    falls = (trace[some, None] - trace[np.array(sides)]) / peaks.heights[some, None]
    returns = (falls >= 0.5).any(axis=2).all(axis=0)
    top, foot = (
        (np.cumsum(falls >= depth, axis=2) == 0).sum(axis=(0, 2)) - 1 for depth in (0.3, 0.7)
    )
    square = (top >= 0.9 * foot) & (top >= (2 if are_periodic(spikes) else _LONG_PLATEAU))
    return Claim.test(
        "spike-shaped",
        "The spikes are brief peaks, and no steps, square pulses or slow waves.",
        "share that are",
        exact(np.mean(returns & ~square)),
        at_least(0.7),
    )


def _free_of_mains(spikes: Indices, rate: float) -> Claim:
    periods = rate / np.outer(MAINS, [1, 2]).reshape(-1, 1)
    locked = np.abs(np.diff(spikes) - periods) <= np.maximum(0.01 * periods, 1)
    return Claim.test(
        "not the mains",
        "The spikes do not come with each cycle of the mains.",
        "share of their intervals that are a whole or half cycle at 50 or 60 Hz",
        exact(locked.mean(axis=1).max()),
        at_most(0.7),
    )

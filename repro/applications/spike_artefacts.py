"""What hides the spikes of a trace: artefacts that tower over them, and the hum of the mains."""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from repro._checks import Array, Indices, Mask
from repro.applications.spike_detection import SHARE_OF_TALL, Peaks, filled, spaced
from repro.data._runs import runs, within

MAINS = (50, 60)  # Hz
FEWEST_HIDDEN = 5
_JOINED = 3  # samples on either side of a deflection
_EMPTY_BAND = 1.5  # the ratio of sizes that parts two classes of deflections
_CLEAR = 1.25  # times the noise's ceiling; the tail of noise that is not Gaussian stays lower
_ABRUPT = 0.85  # of a deflection's size, within one sample
_FAR_TALLER, _TOWERING = 5, 20
_WIDEST_SAMPLES, _WIDEST_SECONDS = 25, 0.0025  # of a spike, at half height
_HUM_SHARE, _HUM_PERIODS, _HARMONICS = 0.4, 20, 3


class Deflections(NamedTuple):
    """Stretches that leave the noise, in either direction, with the sample that is farthest out."""

    starts: Indices
    stops: Indices
    places: Indices
    sizes: Array

    @classmethod
    def of(cls, peaks: Peaks) -> "Deflections":
        sizes = np.nan_to_num(np.abs(peaks.heights))
        near = ndimage.maximum_filter1d(sizes, 2 * _JOINED + 1) > peaks.noise_ceiling / 2
        starts, stops = runs(near)
        tall = np.maximum.reduceat(sizes, starts) > peaks.noise_ceiling
        starts, stops = starts[tall], stops[tall]
        places = np.array(
            [a + sizes[a:b].argmax() for a, b in zip(starts, stops, strict=True)], int
        )
        return cls(starts, stops, places, sizes[places])

    def among(self, chosen: Mask) -> "Deflections":
        return Deflections(*(part[chosen] for part in self))

    def samples(self, size: int) -> Mask:
        return within(self.starts, self.stops, size)


class Classes(NamedTuple):
    """Tall deflections, and others like spikes that the tall ones would put below the threshold."""

    tall: Deflections
    hidden: Deflections
    are_artefacts: bool  # whether the tall ones are unlike spikes


def two_classes(peaks: Peaks, rate: float | None) -> Classes | None:
    """The lowest split that leaves artefacts above it, or else the lowest of any."""
    every, heights = Deflections.of(peaks), np.nan_to_num(peaks.heights)
    ordered, splits = np.sort(every.sizes), []
    for level in ordered[1:][ordered[1:] >= _EMPTY_BAND * ordered[:-1]]:
        tall = every.among(every.sizes >= level)
        reach = 5 * int(sum(_half_widths(heights, tall.places, _WIDEST_SAMPLES)))
        wake = within(
            tall.starts, np.maximum(tall.places + reach, tall.stops), heights.size + reach
        )
        hidden = every.among(~wake[every.places])
        if not _are_spikes(hidden, heights, peaks.noise_ceiling, rate):
            continue
        ratio = np.median(tall.sizes) / np.median(hidden.sizes)
        if ratio * SHARE_OF_TALL < 0.8:
            continue
        abrupt, periodic = _are_abrupt(tall, heights), are_periodic(tall.places)
        are_artefacts = (
            (abrupt and not _are_abrupt(hidden, heights))
            or ((abrupt or periodic) and ratio >= _FAR_TALLER)
            or (tall.places.size < hidden.places.size and ratio >= _TOWERING)
        )
        splits.append(Classes(tall, hidden, bool(are_artefacts)))
    return max(splits, key=lambda split: split.are_artefacts, default=None)


def are_periodic(places: Indices) -> bool:
    """To a sample or so, as a stimulator is and a neuron is not."""
    intervals = np.diff(places)
    return intervals.size >= 3 and bool(
        np.mean(np.abs(intervals - np.median(intervals)) <= 2) >= 0.8
    )


def _are_abrupt(deflections: Deflections, heights: Array) -> bool:
    jumps = np.abs(np.diff(heights, prepend=0))
    largest = [jumps[a:b].max() for a, b in zip(deflections.starts, deflections.stops, strict=True)]
    return bool(np.median(largest / deflections.sizes) >= _ABRUPT)


def _are_spikes(
    deflections: Deflections, heights: Array, ceiling: float, rate: float | None
) -> bool:
    """Several, clear of the noise and brief, without the slow decay of a synaptic potential."""
    if deflections.places.size < FEWEST_HIDDEN or np.median(deflections.sizes) < _CLEAR * ceiling:
        return False
    widest = max(_WIDEST_SAMPLES, round(_WIDEST_SECONDS * (rate or 0)))
    rise, fall = _half_widths(heights, deflections.places, widest)
    return rise + fall <= widest and fall <= 2 * rise


def _half_widths(heights: Array, places: Indices, most: int) -> tuple[int, int]:
    """The samples in which the mean shape rises from half its height, and falls back to it."""
    around = np.clip(places[:1000, None] + np.arange(-most, most + 1), 0, heights.size - 1)
    shape = np.mean(heights[around] / heights[places[:1000], None], axis=0)
    rise, fall = (
        int(np.argmax(np.r_[side < 0.5, True])) for side in (shape[most::-1], shape[most:])
    )
    return rise, fall


def hum(values: Array, peaks: Peaks, rate: float | None) -> tuple[Array, float] | None:
    """A steady wave that makes up much of the noise, and its period in samples.

    If the rate is known, it must have the mains' frequency, and if not, it must come near the
    spikes' height. A wave with a spike in most cycles is that of a regularly firing cell.
    """
    size, ceiling = values.size, peaks.noise_ceiling
    if not ceiling or (not rate and peaks.natural_threshold() > 1.5 * ceiling):
        return None
    part = np.clip(np.nan_to_num(peaks.heights[: 2**18]) / ceiling, -0.5, 0.5)
    length = fft.next_fast_len(4 * part.size)
    power = np.abs(fft.rfft((part - part.mean()) * np.hanning(part.size), length)) ** 2
    line = int(power.argmax())
    period, reach = length / max(line, 1), 10 + line // 200
    if (
        not 4 <= period <= part.size / 8
        or power[max(line - reach, 0) : line + reach + 1].sum() <= _HUM_SHARE * power.sum()
        or (rate and min(abs(rate / period - mains) for mains in MAINS) > 1.5)
    ):
        return None
    if (
        spaced(peaks.above(peaks.natural_threshold()), None, int(period / 2)).size
        > size / period / 2
    ):
        return None
    whole = filled(values)
    ripple = np.clip(whole - _local_mean(whole, round(period)), -ceiling / 2, ceiling / 2)
    span, wave = round(period * min(_HUM_PERIODS, size // period)), np.zeros(size)
    for harmonic in range(1, 1 + min(_HARMONICS, int(period / 3))):
        turn = np.exp(2j * np.pi * harmonic / period * np.arange(size))
        wave += 2 * (_local_mean(ripple / turn, span) * turn).real
    return wave, period


def _local_mean(values: Array, span: int) -> Array:
    """Near the ends, the span is moved inwards, so that it still covers whole periods."""
    sums = np.cumsum(np.r_[0, values])
    return np.pad((sums[span:] - sums[:-span]) / span, (span // 2, (span - 1) // 2), "edge")

"""From a raw trace to candidate spikes: the baseline, the polarity, the gap and the threshold."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage, signal, special

from repro._checks import Array, Indices
from repro.data._runs import runs, within
from repro.projections import dispersive

GAP_IN_WIDTHS = 3
SHARE_OF_TALL = 0.4  # keeps synaptic bumps out of a recording with little noise
TALLEST = 9  # the median of this many peaks is a tall spike, despite a few artefacts
LEAST_DEVIATIONS = 4
EMPTY_BAND = 1.3  # the ratio of two heights with no peak between them
CLEARLY_TALLER = 1.25
COARSE = 3  # steps of rounding, within which a median size says little about the noise
FLAT_RUN, LIVE_RUN = 20, 200  # samples


@dataclass(frozen=True, eq=False)
class Peaks:
    """A trace as ``baseline + sign * heights``, and the local maxima of those heights."""

    baseline: Array
    sign: int
    heights: Array
    places: Indices
    step: float  # the least difference of two values, which is that of their rounding

    @classmethod
    def of(cls, values: Array, window: int, sign: int | None, hum: Array | float = 0) -> "Peaks":
        """A missing sample has no height. The ``hum`` counts as part of the baseline.

        Unless given, the sign is that of the skewness, or the other if its peaks are much taller.
        """
        known = np.isfinite(values)
        quiet = filled(values - hum)
        if window < values.size:
            baseline = hum + ndimage.median_filter(quiet, window | 1, mode="reflect")
        else:
            baseline = hum + np.full(values.size, np.median(quiet[known]))
        deviations = np.where(known, values - baseline, np.nan)
        scaled = deviations / (np.nanmax(np.abs(deviations)) or 1)
        likely = sign or (1 if np.nansum(scaled**3) >= 0 else -1)
        heights = likely * deviations
        peaks = cls(baseline, likely, heights, _maxima(heights), _step(values[known]))
        if sign is None:
            other = peaks.flipped()
            if other._typical_tall_height() > max(
                CLEARLY_TALLER * peaks._typical_tall_height(), peaks.noise_ceiling
            ):
                return other
        return peaks

    def flipped(self) -> "Peaks":
        return Peaks(self.baseline, -self.sign, -self.heights, _maxima(-self.heights), self.step)

    @cached_property
    def _sizes(self) -> Array:
        """Of the deviations, without the stretches in which an otherwise noisy trace is stuck."""
        size, is_held = self.heights.size, np.diff(self.heights, prepend=np.nan) == 0
        starts, stops = runs(is_held)
        long = stops - starts >= FLAT_RUN
        stuck = within(starts[long], stops[long], size)
        starts, stops = runs(~stuck & np.isfinite(self.heights))
        long = stops - starts >= LIVE_RUN
        live = within(starts[long], stops[long], size)
        if stuck.mean() > 0.1 and live.any() and np.mean(self.heights[live] == 0) < 0.5:
            return np.abs(self.heights[live])
        return np.abs(self.heights[np.isfinite(self.heights)])

    @cached_property
    def is_coarse(self) -> bool:
        return bool(self.step) and bool(np.median(self._sizes) < (COARSE - 0.5) * self.step)

    @cached_property
    def noise(self) -> float:
        """The standard deviation, from the median size, which spikes barely move."""
        size, share = np.median(self._sizes), 0.5
        if self.is_coarse:  # the size that rounds up from the median's level, and the share below
            size += self.step / 2
            share = np.count_nonzero(self._sizes < size) / (self._sizes.size + 1)
        return float(size / special.ndtri((1 + share) / 2))

    @property
    def noise_ceiling(self) -> float:
        """A height that Gaussian noise of this length seldom reaches, once it is rounded."""
        deviations = max(-special.ndtri(0.01 / self.heights.size), LEAST_DEVIATIONS)
        return self.noise * deviations + (self.step / 2 if self.is_coarse else 0)

    def _typical_tall_height(self) -> float:
        return float(
            np.median(np.sort(np.r_[np.zeros(TALLEST), self.heights[self.places]])[-TALLEST:])
        )

    def _tallest(self) -> Indices:
        order = self.places[np.argsort(-self.heights[self.places], kind="stable")[:TALLEST]]
        return order[: max(np.count_nonzero(self.heights[order] > self.noise_ceiling), 1)]

    def natural_threshold(self) -> float:
        """Clear of the noise and of small bumps; then centred in an empty band, if one is near."""
        tall = np.median(self.heights[self._tallest()]) if self.places.size else 0
        guess = max(self.noise_ceiling, SHARE_OF_TALL * tall)
        ordered = np.sort(self.heights[self.places])[: 1 - TALLEST]
        low, high = ordered[:-1], ordered[1:]
        distances = np.abs(np.log(np.clip(guess, low, high) / (guess or 1)))
        bands = np.flatnonzero((high >= EMPTY_BAND * low) & (distances <= math.log(EMPTY_BAND)))
        if not bands.size:
            return float(guess)
        nearest = bands[distances[bands].argmin()]
        middle = float(low[nearest] / 2 + high[nearest] / 2)
        # Rounding leaves an empty band between any two levels.
        return max(middle, self.noise_ceiling) if self.is_coarse else middle

    def natural_gap(self) -> int:
        """A few widths at half height: enough to take a spike once, and to resolve a burst."""
        padded = np.pad(np.nan_to_num(self.heights), 1)
        tallest = self._tallest() + 1
        reach = padded[tallest], np.zeros_like(tallest), np.full_like(tallest, padded.size - 1)
        widths = signal.peak_widths(padded, tallest, 0.5, reach)[0]
        return math.ceil(GAP_IN_WIDTHS * (np.median(widths) if widths.size else 1))

    def above(self, threshold: float) -> Array:
        """The heights of the peaks that reach the threshold, and zero elsewhere."""
        places = self.places[self.heights[self.places] >= threshold]
        candidates = np.zeros(self.heights.size)
        candidates[places] = self.heights[places]
        return candidates


def filled(values: Array) -> Array:
    """With straight lines across the missing samples."""
    known = np.isfinite(values)
    return np.interp(np.arange(values.size), np.flatnonzero(known), values[known])


def _maxima(heights: Array) -> Indices:
    # The zeros at both ends let a spike stand on the first sample or the last.
    places = signal.find_peaks(np.pad(np.nan_to_num(heights), 1))[0] - 1
    return places[heights[places] > 0]


def _step(values: Array) -> float:
    """Zero for a train of marks: two levels that differ by more than a last digit would."""
    levels = np.unique(values)
    if levels.size < 2 or (levels.size == 2 and np.ptp(levels) > np.abs(levels).max() / 10):
        return 0
    return float(np.diff(levels).min())


def spaced(candidates: Array, k: int | None, gap: int) -> Indices:
    """The at most k candidates of most energy that keep the gap."""
    return np.flatnonzero(dispersive(candidates, min(k or candidates.size, candidates.size), gap))

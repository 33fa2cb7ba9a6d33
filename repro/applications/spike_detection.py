"""From a raw trace to candidate spikes: the baseline, the polarity, the gap and the threshold."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage, signal, special

from repro._checks import Array, Indices
from repro.projections import dispersive

GAP_IN_WIDTHS = 3
SHARE_OF_TALL = 0.4  # keeps synaptic bumps out of a recording with little noise
TALLEST = 9  # the median of this many peaks is a tall spike, despite a few artefacts
LEAST_DEVIATIONS = 4
EMPTY_BAND = 1.3  # the ratio of two heights with no peak between them


class Peaks(NamedTuple):
    """A trace as ``baseline + sign * heights``, and the local maxima of those heights."""

    baseline: Array
    sign: int
    heights: Array
    places: Indices

    @classmethod
    def of(cls, values: Array, window: int, sign: int | None) -> "Peaks":
        """Unless given, the sign is that of the skewness. A missing sample has no height."""
        known = np.isfinite(values)
        filled = np.interp(np.arange(values.size), np.flatnonzero(known), values[known])
        if window < values.size:
            baseline = ndimage.median_filter(filled, window | 1, mode="reflect")
        else:
            baseline = np.full(values.size, np.median(values[known]))
        deviations = filled - baseline
        scaled = deviations / (np.abs(deviations).max() or 1)
        sign = sign or (1 if np.sum(scaled**3) >= 0 else -1)
        heights = np.where(known, sign * deviations, np.nan)
        # The zeros at both ends let a spike stand on the first sample or the last.
        places = signal.find_peaks(np.pad(np.nan_to_num(heights), 1))[0] - 1
        return cls(baseline, sign, heights, places[heights[places] > 0])

    @property
    def noise(self) -> float:
        """The standard deviation, from the median size, which spikes barely move."""
        return float(np.nanmedian(np.abs(self.heights)) / special.ndtri(0.75))

    @property
    def noise_ceiling(self) -> float:
        """A height that Gaussian noise of this length seldom reaches."""
        return self.noise * max(-special.ndtri(0.01 / self.heights.size), LEAST_DEVIATIONS)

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
        return float(low[nearest] / 2 + high[nearest] / 2)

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


def spaced(candidates: Array, k: int | None, gap: int) -> Indices:
    """The at most k candidates of most energy that keep the gap."""
    return np.flatnonzero(dispersive(candidates, min(k or candidates.size, candidates.size), gap))

"""The spike application's figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro._checks import Array, Indices
from repro.applications.spike_artefacts import Deflections
from repro.applications.spike_detection import Peaks
from repro.data._traces import Trace
from repro.harness import style

COLUMNS_DRAWN, SHAPES_DRAWN, GAPS_IN_CLOSE_UP = 4000, 200, 60
GREY, ARTEFACT = "#777777", "#e69f00"


def draw(
    trace: Trace,
    peaks: Peaks,
    spikes: Indices,
    threshold: float,
    gap: int,
    recorded: Array | None,
    artefacts: Deflections | None,
) -> Figure:
    figure, _ = style.panel_grid(3, 3, height=2.5)
    figure.clear()
    axes = figure.subplot_mosaic([["whole"] * 3, ["close"] * 3, ["heights", "shapes", "intervals"]])
    n, colour = trace.values.size, style.colour("Sparse")
    width = min(GAPS_IN_CLOSE_UP * gap, n)
    counts = np.searchsorted(spikes, spikes + 0.9 * width) - np.arange(spikes.size)
    first = int(np.clip(spikes[counts.argmax()] - width // 20, 0, n - width)) if spikes.size else 0

    def time(samples: Array) -> Array:
        return trace.start + samples / trace.rate if trace.rate else samples

    for name, start, stop in (("whole", 0, n), ("close", first, first + width)):
        panel, shown = axes[name], _extremes(trace.values, start, stop)
        panel.plot(time(shown), trace.values[shown], color=GREY, linewidth=0.5)
        if threshold:
            level = peaks.baseline[shown] + peaks.sign * threshold
            panel.plot(time(shown), level, color="black", linewidth=0.7, label="Threshold")
        panel.plot(time(spikes), trace.values[spikes], ".", color=colour, label="Found")
        if recorded is not None:
            rug, frame = np.full(recorded.size, 0.03), panel.get_xaxis_transform()
            blue = style.colour("Parzen")
            panel.plot(time(recorded), rug, "|", c=blue, ms=7, transform=frame, label="Recorded")
        panel.set(xlim=time(np.array([start, stop - 1])), ylabel=trace.name)
        panel.set_xlabel("seconds" if trace.rate else "sample")
        panel.margins(y=0.1)
        if artefacts:
            _artefacts(panel, time(artefacts.starts), time(artefacts.stops - 1))
    if artefacts:  # they would dwarf the spikes
        kept = np.where(artefacts.samples(n), np.nan, trace.values)
        low, high = np.nanmin(kept), np.nanmax(kept)
        axes["close"].set_ylim(low - (high - low) / 10, high + (high - low) / 10)
    axes["whole"].set_title(f"{spikes.size} spikes in {n} samples", loc="left")
    axes["whole"].legend(ncols=4, loc="lower right", bbox_to_anchor=(1, 0.97))
    axes["close"].set_title("Where they are densest", loc="left")
    _heights(axes["heights"], peaks, spikes, threshold, colour)
    _shapes(axes["shapes"], peaks, spikes, gap, colour)
    _intervals(axes["intervals"], spikes, gap, colour)
    return figure


def _artefacts(axes: Axes, starts: Array, ends: Array) -> None:
    """A band behind each, whose edge keeps it visible however brief it is."""
    spans, frame = list(zip(starts, ends - starts, strict=True)), axes.get_xaxis_transform()
    look: dict[str, Any] = {"color": ARTEFACT, "alpha": 0.4, "linewidth": 2, "zorder": 1}
    axes.broken_barh(spans, (0, 1), transform=frame, label="Artefact, left out", **look)


def _extremes(values: Array, start: int, stop: int) -> Indices:
    """The least and the greatest sample of each column of pixels, which draw the same line."""
    size = (stop - start) // COLUMNS_DRAWN
    if size < 3:
        return np.arange(start, stop)
    part = np.pad(values[start:stop], (0, -(stop - start) % size), "edge").reshape(-1, size)
    blank = ~np.isfinite(part)
    ends = np.where(blank, np.inf, part).argmin(1), np.where(blank, -np.inf, part).argmax(1)
    return np.unique(start + size * np.arange(len(part)) + np.array(ends))


def _heights(axes: Axes, peaks: Peaks, spikes: Indices, threshold: float, colour: str) -> None:
    axes.set(title="Heights of peaks", xlabel="height above the baseline", ylabel="peaks")
    if not peaks.places.size:
        return
    heights = peaks.heights[peaks.places]
    edges = list(np.linspace(0, max(heights.max(), 1.05 * threshold), 50))
    axes.hist(heights, edges, color="#cccccc", log=True, label="All")
    axes.hist(peaks.heights[spikes], edges, color=colour, label="Found")
    if threshold:
        axes.axvline(threshold, color="black", linewidth=0.7)
    axes.legend()


def _shapes(axes: Axes, peaks: Peaks, spikes: Indices, gap: int, colour: str) -> None:
    axes.set(title="Shapes, and their median", xlabel="samples from the peak", ylabel="height")
    reach = min(2 * gap, peaks.heights.size // 4)
    whole = spikes[(spikes >= reach) & (spikes < peaks.heights.size - reach)]
    if whole.size:
        lags = np.arange(-reach, reach + 1, 1 + reach // COLUMNS_DRAWN)
        shapes = peaks.heights[whole[:: 1 + whole.size // SHAPES_DRAWN] + lags[:, None]]
        axes.plot(lags, shapes, color=GREY, linewidth=0.4, alpha=0.4)
        axes.plot(lags, np.median(shapes, axis=1), color=colour)


def _intervals(axes: Axes, spikes: Indices, gap: int, colour: str) -> None:
    axes.set(
        title=f"Intervals, and the gap of {gap}",
        xlabel="samples between spikes",
        ylabel="intervals",
    )
    if spikes.size > 1:
        intervals = np.diff(spikes)
        axes.hist(intervals, list(np.geomspace(gap / 1.5, 1.5 * intervals.max(), 40)), color=colour)
        axes.axvline(gap, color="black", linewidth=0.7)
        axes.set_xscale("log")
        axes.tick_params(axis="x", which="minor", labelbottom=False)

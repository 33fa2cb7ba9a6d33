"""Spike times of a user's recording, by the dispersive model."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from repro import InputError
from repro._checks import Array, Indices
from repro.applications.application import Application
from repro.applications.spike_artefacts import Classes, Deflections, hum, two_classes
from repro.applications.spike_detection import Peaks, spaced
from repro.applications.spike_doubts import agreement, disagreements, doubts
from repro.applications.spikes_figure import draw
from repro.data import read_trace
from repro.data._neurons import membrane
from repro.data._trace_clock import per_second
from repro.data._traces import Trace, read_times
from repro.harness.claims import Claim, Verdict, at_least, at_most
from repro.harness.estimates import exact
from repro.harness.measurements import Measurement
from repro.harness.trials import Row, Trial
from repro.problems import SpikeMatch, match_spikes
from repro.projections import Dispersive
from repro.solvers import recover_sparse

FEWEST_SAMPLES = 3
BASELINE_SAMPLES, BASELINE_SECONDS = 501, 0.025
BLOCK = 832  # samples measured together, as in Kyrillidis's Figure 3.11
RATIO = 1.2  # the count is checked at thresholds this many times lower and higher
SIGNS = {"positive": 1, "negative": -1}


def detect(rng: Generator, candidates: Array, k: int | None, gap: int) -> Iterator[Row]:
    spikes = spaced(candidates, k, gap)
    yield {"count": spikes.size, "spikes": spikes, "heights": candidates[spikes]}


def detect_compressed(
    rng: Generator, heights: Array, direct: Indices, gap: int, share: float
) -> Iterator[Row]:
    """Each block from Gaussian measurements, knowing only how many spikes it holds."""
    recovered, blocks = np.zeros(heights.size), np.arange(0, heights.size, BLOCK)
    for start, k in zip(blocks, np.bincount(direct // BLOCK, minlength=blocks.size), strict=True):
        block = heights[start : start + BLOCK]
        if k:
            A = rng.standard_normal((max(round(share * block.size), 1), block.size))
            recovered[start : start + BLOCK] = recover_sparse(A, A @ block, Dispersive(k, gap)).x
    yield from detect(rng, np.maximum(recovered, 0), None, gap)


class Cleaned(NamedTuple):
    peaks: Peaks  # with no heights during the artefacts
    artefacts: Deflections | None
    classes: Classes | None  # of what remains


class Spikes(Application):
    k: PositiveInt | None
    gap: PositiveInt | None
    threshold: PositiveFloat | None
    polarity: Literal["positive", "negative"] | None
    baseline: int | None = Field(ge=3)
    rate: PositiveFloat | None
    measurements: float | None = Field(gt=0, le=1)
    clean: bool = True

    channel: str | None
    array: str | None

    recorded: str | None
    recorded_column: str | None
    recorded_unit: Literal["samples", "s", "ms"] | None
    tolerance: NonNegativeFloat | None

    def _note(self, text: str, setting: str) -> None:
        if getattr(self, setting) is None:
            self.context.notes.append(f"{text} (experiment.{setting}=).")

    @cached_property
    def trace(self) -> Trace:
        if path := self.context.data_file:
            trace = self.read_data(read_trace, path, channel=self.channel, array=self.array)
            self.add_notes(trace.notes)
        else:
            values, use = membrane()
            trace = Trace(values, "membrane potential", [])
            self.context.data_used.append(use)
        known = np.count_nonzero(np.isfinite(trace.values))
        if known < FEWEST_SAMPLES:
            raise InputError(f"a trace needs {FEWEST_SAMPLES} samples, not {known}")
        if missing := trace.values.size - known:
            self.context.notes.append(f"{missing} samples are missing, and hold no spike.")
        if self.rate and trace.rate and abs(self.rate / trace.rate - 1) > 0.01:
            self.context.notes.append(
                f"experiment.rate={self.rate:g} overrides the file's rate, {trace.rate:g}."
            )
        return trace._replace(rate=self.rate or trace.rate)

    @property
    def _window(self) -> int:
        usual = max(BASELINE_SAMPLES, round(BASELINE_SECONDS * (self.trace.rate or 0)))
        return self.baseline or usual

    @cached_property
    def _cleaned(self) -> Cleaned:
        values, rate, notes = self.trace.values, self.trace.rate, self.context.notes
        sign, wave = SIGNS.get(self.polarity or ""), np.zeros(())
        peaks = Peaks.of(values, self._window, sign)
        if self.clean and (found := hum(values, peaks, rate)):
            wave, period = found
            peaks = Peaks.of(values, self._window, sign, wave)
            pitch = (
                f"of {rate / period:.3g} Hz" if rate else f"with a period of {period:.4g} samples"
            )
            notes.append(f"Took a hum {pitch} as part of the baseline (experiment.clean=false).")
        classes = two_classes(peaks, rate)
        if not (self.clean and classes and classes.are_artefacts):
            return Cleaned(peaks, None, classes)
        if (self.threshold or 0) > classes.hidden.sizes.max():  # the user is after the tall ones
            return Cleaned(peaks, None, None)
        tall, blanked = classes.tall, classes.tall.samples(values.size)
        notes.append(
            f"Set apart {tall.places.size} artefacts of about {np.median(tall.sizes):.3g}, which "
            f"would hide spikes of {np.median(classes.hidden.sizes):.3g}. artefacts.csv lists "
            f"them, and their {blanked.sum()} samples hold no spike (experiment.clean=false)."
        )
        peaks = Peaks.of(np.where(blanked, np.nan, values), self._window, sign, wave)
        return Cleaned(peaks, tall, two_classes(peaks, rate))

    @cached_property
    def peaks(self) -> Peaks:
        peaks, span = self._cleaned.peaks, min(self._window | 1, self.trace.values.size)
        self._note(f"Heights are measured from the median of {span} samples", "baseline")
        way = "up" if peaks.sign > 0 else "down"
        self._note(f"Spikes point {way}, as the larger peaks do", "polarity")
        if peaks.is_coarse and peaks.step > np.nanmax(peaks.heights) / 100:
            self.context.notes.append(
                f"The values come in steps of {peaks.step:.3g}, which hide the noise, so a peak of "
                f"less than {peaks.noise_ceiling:.3g} may be rounding."
            )
        return peaks

    @cached_property
    def _gap(self) -> int:
        gap = self.gap or self.peaks.natural_gap()
        self._note(f"Spikes are at least {gap} samples apart: three times their width", "gap")
        return gap

    @cached_property
    def _threshold(self) -> float:
        if self.threshold or self.k:
            return self.threshold or 0
        threshold, noise = self.peaks.natural_threshold(), self.peaks.noise
        self._note(
            f"Spikes are at least {threshold:.3g} high, in noise of {noise:.3g}", "threshold"
        )
        return threshold

    @cached_property
    def _reference(self) -> Array | None:
        """The recorded times, in samples."""
        if self.recorded is None:
            return None
        path, trace = Path(self.recorded).expanduser(), self.trace
        options = self.model_dump(include={"decimal", "encoding"})
        times = self.read(read_times, path, column=self.recorded_column, **options)
        self.add_notes(f"Recorded times: {note}" for note in times.notes)
        unit, samples = per_second(self.recorded_unit or times.name), times.values
        if unit and trace.rate:
            samples = (samples / unit - trace.start) * trace.rate
        elif unit:
            raise InputError(f"{path} is in units of time: give the trace's experiment.rate=")
        elif self.recorded_unit is None and (samples % 1).any():
            raise InputError(
                f"{path} holds fractions: give experiment.recorded_unit=s, ms or samples"
            )
        else:
            self._note("Recorded times are samples, counted from 0", "recorded_unit")
        inside = (samples >= -1) & (samples <= trace.values.size)
        if not inside.any():
            raise InputError(
                f"no time in {path} is within the trace: see experiment.recorded_unit="
            )
        if not inside.all():
            self.context.notes.append(
                f"Left out {np.sum(~inside)} recorded times beyond the trace."
            )
        return samples[inside]

    @cached_property
    def _tolerance(self) -> float:
        usual = max(self._gap // 2, 3)
        self._note(f"Two times match if at most {usual} samples apart", "tolerance")
        return usual if self.tolerance is None else self.tolerance

    def grid(self) -> Iterator[Trial]:
        peaks, gap = self.peaks, self._gap
        factors = {"direct": 1, "lower": 1 / RATIO, "higher": RATIO}
        _ = self._reference  # a bad file stops the run before any work
        for part, factor in factors.items():
            given = {"candidates": peaks.above(factor * self._threshold), "k": self.k, "gap": gap}
            if part == "direct" or not self.k:
                yield Trial(detect, {}, given, {"part": part})
        if self.measurements:
            direct = spaced(peaks.above(self._threshold), self.k, gap)
            heights, share = np.nan_to_num(peaks.heights), self.measurements
            sensed = {"heights": heights, "direct": direct, "gap": gap, "share": share}
            yield Trial(detect_compressed, {}, sensed, {"part": "compressed"})

    def _found(self, rows: pd.DataFrame) -> pd.Series:
        return rows.set_index("part").loc["compressed" if self.measurements else "direct"]

    def _matches(self, rows: pd.DataFrame) -> dict[str, SpikeMatch]:
        references = {"recorded": self._reference}
        if self.measurements:
            references["uncompressed"] = rows.set_index("part").spikes["direct"]
        return {
            name: match_spikes(self._found(rows).spikes, times, self._tolerance)
            for name, times in references.items()
            if times is not None and times.size
        }

    def present(self, rows: pd.DataFrame) -> Figure:
        spikes = self._found(rows).spikes
        marks = self._reference, self._cleaned.artefacts
        return draw(self.trace, self.peaks, spikes, self._threshold, self._gap, *marks)

    def _doubts(self, spikes: Indices) -> Iterator[Claim]:
        tests = doubts(
            self.trace.values,
            self.peaks,
            spikes,
            gap=self._gap,
            threshold=self._threshold,
            window=self._window,
            rate=self.trace.rate,
            classes=None if self.threshold else self._cleaned.classes,
        )
        return (test for test in tests if test.verdict is Verdict.DIFFERS)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        found, counts = self._found(rows), rows.set_index("part")["count"]
        short = f", as no more of the {self.k} fit" if counts.direct < (self.k or 0) else ""
        self.context.notes.append(f"Found {found['count']} spikes{short}.")
        if self.k:
            claim = Claim.test(
                "above the noise",
                "The spikes stand above the noise.",
                f"share of them higher than {self.peaks.noise_ceiling:.3g}",
                exact(np.sum(found.heights > self.peaks.noise_ceiling) / max(found["count"], 1)),
                at_least(0.9),
            )
        else:
            claim = Claim.test(
                "clear threshold",
                "The count of spikes does not hinge on the threshold.",
                f"its relative change, between thresholds {RATIO} times lower and higher",
                exact((counts.lower - counts.higher) / max(counts.direct, 1)),
                at_most(0.1),
                detail=f"{counts.lower} to {counts.higher}",
            )
        failed = list(self._doubts(rows.set_index("part").spikes["direct"]))
        if not counts.direct:
            claim = claim.undecided("No spike was found.")
        elif failed and claim.verdict is Verdict.REPRODUCED:
            claim = claim.undecided("Another check doubts that these are the spikes.")
        yield from (claim, *failed)
        yield from disagreements(self._matches(rows))

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        return agreement(self._matches(rows))

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        metrics = {"spikes": self._found(rows)["count"], "gap": self._gap}
        metrics |= {"threshold": self._threshold, "noise": self.peaks.noise}
        for name, match in self._matches(rows).items():
            metrics |= {f"{name}/precision": match.precision, f"{name}/recall": match.recall}
        return metrics

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        found = self._found(rows)
        reconstruction = self.peaks.baseline.copy()
        reconstruction[found.spikes] += self.peaks.sign * found.heights
        table = self._located(found.spikes) | {"height": found.heights}
        if match := self._matches(rows).get("recorded"):
            table["recorded"] = match.true
        files = {"spikes.csv": pd.DataFrame(table), "reconstruction.npy": reconstruction}
        if artefacts := self._cleaned.artefacts:
            extent = {"first": artefacts.starts, "last": artefacts.stops - 1}
            listed = self._located(artefacts.places) | extent
            files["artefacts.csv"] = pd.DataFrame(listed)
        return files

    def _located(self, samples: Indices) -> dict[str, Array]:
        trace = self.trace
        seconds = {"seconds": trace.start + samples / trace.rate} if trace.rate else {}
        return {"sample": samples, **seconds, "value": trace.values[samples]}

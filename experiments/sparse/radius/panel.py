"""One panel of a radius sweep: its settings, its errors, and its drawing."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import count
from textwrap import fill
from typing import Annotated, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox, TransformedBbox
from pydantic import Field, PositiveFloat, PositiveInt

from repro.harness import estimates, style
from repro.harness.study import Settings

from .trial import Signal

RECOVERED = 1e-4  # a relative error below this is exact recovery, at a tolerance of 1e-5
_WIDE = 10  # radii that span more than this factor get a logarithmic axis

Radii = Annotated[list[PositiveFloat], Field(min_length=1)]  # multiples of the signal's norm


class Panel(Settings):
    title: str
    signal: Signal
    trials: PositiveInt
    # By method, if greater: for a cheap one whose median takes many trials to place.
    more_trials: dict[str, PositiveInt] = Field(default={})
    # In place of the study's: a choice of its methods, and other radii.
    methods: Annotated[list[str], Field(min_length=1)] | None = None
    radii: Radii | None = None
    # By method: those that it should beat at its best λ, and the one it should equal as λ grows.
    beats: dict[str, list[str]] = Field(default={})
    tends_to: dict[str, str] = Field(default={})

    def trials_of(self, method: str) -> int:
        return max(self.trials, self.more_trials.get(method, 0))


@dataclass(frozen=True)
class PanelErrors:
    name: str
    panel: Panel
    errors: dict[str, pd.DataFrame]  # by method: one row per instance, one column per radius
    norms: dict[str, set[str]]  # by method: those in which it takes a radius

    @property
    def unit(self) -> str:
        """What λ is a multiple of."""
        return "‖x*‖₁" if set().union(*self.norms.values()) <= {"l1"} else "‖x*‖"

    @property
    def recovered(self) -> dict[str, float]:
        """By method, the share of exact recoveries at the right λ. Empty if there is noise."""
        tables = {} if self.panel.signal.noise else self.errors
        return {method: np.mean(table[1.0] < RECOVERED) for method, table in tables.items()}

    def draw(self, axes: Axes, additions: Collection[str]) -> None:
        """``additions`` are the methods that the original figure lacks."""
        radii = next(iter(self.errors.values())).columns
        margin = count(0.975, -0.015)  # where the level lines have their intervals
        for method, table in self.errors.items():
            medians, lows, highs = np.transpose([estimates.median(table[each]) for each in table])
            look = style.line_style(method)
            if method in additions:
                look |= {"label": f"{method.removesuffix(' (ours)')} (ours)", "linewidth": 1}
            bars = {"colors": look["color"], "linewidth": 0.7}  # a band would look printed
            if self.norms[method]:
                axes.plot(radii, medians, **look)
                axes.vlines(radii, lows, highs, **bars)
            else:
                look["marker"] = ""
                axes.plot(radii, medians, **look)
                across = axes.get_yaxis_transform()
                axes.vlines(next(margin), lows[0], highs[0], transform=across, **bars)

        signal = self.panel.signal
        if signal.noise:
            axes.axhline(signal.noise, color="grey", linewidth=0.8, label="noise ‖ε‖₂")
        sizes = f"n = {signal.n}, m = {signal.m}, k = {signal.k}, ‖ε‖ = {signal.noise:g}"
        counts = {len(table) for table in self.errors.values()}
        trials = f"{min(counts)} to {max(counts)}" if len(counts) > 1 else max(counts)
        axes.set_title(f"{self.panel.title}\n{sizes}; {trials} trials")
        own = ", in each method's norm" if self.unit == "‖x*‖" else ""
        axes.set(xlabel=f"λ / {self.unit}{own}", ylabel="median ‖x̂ − x*‖₂, with 95% interval")
        axes.set_ylim(bottom=0)
        axes.set_label(self.name)
        axes.spines.bottom.set_position(("outward", 4))  # or it would hide an exact recovery
        for line in axes.lines:
            line.set_clip_box(TransformedBbox(Bbox.from_extents(0, -0.02, 1, 1), axes.transAxes))
        if radii[-1] / radii[0] > _WIDE:
            axes.set_xscale("log")
        self._annotate(axes)

    def _annotate(self, axes: Axes) -> None:
        """The rates of exact recovery, and a legend if the panel chose its own methods."""
        if rates := [f"{method} {share:.0%}" for method, share in self.recovered.items() if share]:
            text = f"exact at λ = {self.unit}: {', '.join(rates)}"
            axes.text(0.02, 0.99, fill(text, 70), transform=axes.transAxes, va="top", fontsize=8)
        if self.panel.methods:  # those of different panels may share a colour
            below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2)}
            axes.legend(ncols=3, handlelength=3, columnspacing=1, **below)


def best_median(errors: Any) -> float:
    return float(np.median(errors, axis=0).min())

"""Recovery error against the radius λ of the ℓ1 ball."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from repro._errors import unknown
from repro.harness import estimates, style
from repro.harness.claims import Claim, above, at_most, below
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import (
    block_support,
    clustered_support,
    gaussian_regression,
    random_support,
    relative_error,
)
from repro.projections import BlockBudget, Clustered, Sparse, SparsityModel

RECOVERED = 1e-4  # a relative error below this is exact recovery, at a tolerance of 1e-5
SAME_ERROR = 0.01


class Signal(Settings):
    """k-sparse: anywhere, in ``clusters`` runs, or spread evenly over ``blocks`` equal blocks."""

    n: PositiveInt
    m: PositiveInt
    k: PositiveInt
    noise: NonNegativeFloat
    clusters: PositiveInt | None = None
    blocks: PositiveInt | None = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.k > self.n:
            raise ValueError(f"k must be from 1 to n = {self.n}, but is {self.k}")
        if self.blocks and (self.clusters or self.n % self.blocks or self.k % self.blocks):
            raise ValueError("blocks must divide both n and k, and excludes clusters")
        return self

    def draw(self, rng: Generator) -> tuple[Any, SparsityModel]:
        """A support, and the model that it obeys."""
        if self.blocks:
            blocks = np.arange(self.n) // (self.n // self.blocks)
            model = BlockBudget(blocks, self.k // self.blocks)
            return block_support(rng, model), model
        if self.clusters:
            support = clustered_support(rng, self.n, self.k, self.clusters)
            return support, Clustered(self.k, self.clusters)
        return random_support(rng, self.n, self.k), Sparse(self.k)


class Panel(Settings):
    title: str
    signal: Signal
    trials: PositiveInt
    # By method: those whose best median it should beat, and the one it should equal as λ grows.
    beats: dict[str, list[str]] = Field(default={})
    tends_to: dict[str, str] = Field(default={})


def trial(
    rng: Generator, signal: Signal, repeat: int, method: Method, radii: list[float]
) -> Iterator[Row]:
    support, model = signal.draw(rng)
    A, x, y = gaussian_regression(rng, signal.m, signal.n, support, signal.noise)
    offered = {"A": A, "y": y, "k": signal.k, "model": model, "sigma": signal.noise}
    estimate = None
    for multiple in radii:
        if estimate is None or method.takes("radius"):  # each λ from a cold start
            estimate = method(**offered, radius=multiple * np.abs(x).sum())
        yield {"radius": multiple, "error": relative_error(estimate, x)}


class RadiusSweep(Study):
    """Offers each method ``A``, ``y``, ``k``, ``model``, ``sigma`` and ``radius``."""

    radii: list[PositiveFloat] = Field(min_length=1)  # multiples of ‖x*‖₁
    methods: dict[str, Method] = Field(min_length=1)
    panels: dict[str, Panel] = Field(min_length=1)
    only: list[str] | None = None  # the panels to run

    @property
    def chosen(self) -> dict[str, Panel]:
        for name in set(self.only or ()) - self.panels.keys():
            raise unknown("panel", name, self.panels)
        return {name: self.panels[name] for name in self.only or self.panels}

    def grid(self) -> Iterator[Trial]:
        radii = sorted({*self.radii, 1.0})
        for name, panel in self.chosen.items():
            structured = panel.signal.clusters or panel.signal.blocks
            methods = {k: m for k, m in self.methods.items() if structured or not m.takes("model")}
            for repeat in range(panel.trials):
                for label, method in methods.items():
                    yield Trial(
                        trial,
                        problem={"signal": panel.signal, "repeat": repeat},
                        arguments={"method": method, "radii": radii},
                        labels={"panel": name, "repeat": repeat, "method": label},
                    )

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panels(len(self.chosen))
        for axes, (name, panel) in zip(grid, self.chosen.items(), strict=True):
            self._draw(axes, panel, _errors(rows, name))
        lines = {line.get_label(): line for axes in grid for line in axes.lines}
        figure.legend(lines.values(), lines, loc="outside right center", handlelength=3)
        return figure

    def _draw(self, axes: Axes, panel: Panel, errors: dict[str, pd.DataFrame]) -> None:
        margin = 1.0  # methods without a λ are level lines, with their interval to the right
        for label, table in errors.items():
            medians = [estimates.median(table[radius]) for radius in table]
            look = style.line_style(label)
            if self.methods[label].takes("radius"):
                style.draw_estimates(axes, table.columns, medians, **look)
                continue
            margin *= 1.05
            (level, low, high), end = medians[0], margin * table.columns[-1]
            axes.plot([table.columns[0], end], [level, level], **style.line_style(label, marker=""))
            axes.vlines(end, low, high, look["color"], linewidth=3, alpha=0.5)
        signal = panel.signal
        sizes = f"n = {signal.n}, m = {signal.m}, k = {signal.k}, ‖ε‖ = {signal.noise:g}"
        axes.set(title=f"{panel.title}\n{sizes}; {panel.trials} trials", xscale="log")
        axes.set(xlabel="λ / ‖x*‖₁", ylabel="median ‖x̂ − x*‖₂, with 95% interval")
        axes.set_ylim(bottom=-0.02)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" if x in (0.5, 0.7, 2, 3, 5) else "")
        if not signal.noise:
            rates = [
                f"{name} {np.mean(table[1.0] < RECOVERED):.0%}" for name, table in errors.items()
            ]
            text = "\n".join(["exact at λ = ‖x*‖₁", *rates])
            axes.text(0.97, 0.88, text, transform=axes.transAxes, ha="right", va="top", fontsize=8)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for name, panel in self.chosen.items():
            errors = _errors(rows, name)
            named = {*panel.beats, *chain(*panel.beats.values(), *panel.tends_to.items())}
            for absent in sorted(named - errors.keys()):
                self.context.notes.append(
                    f"{panel.title}: no claims on {absent}, which did not run."
                )
            for method, rivals in panel.beats.items():
                for rival in (rival for rival in rivals if {method, rival} <= errors.keys()):
                    yield _beats(name, panel, method, rival, errors)
            for method, limit in panel.tends_to.items():
                if {method, limit} <= errors.keys():
                    yield _tends_to(name, panel, method, limit, errors)
            if not panel.signal.noise and {"CLASH", "SP"} <= errors.keys():
                yield from _exact_recovery(name, panel, errors["CLASH"], errors["SP"])

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        found = {}
        for name, panel in self.chosen.items():
            for method, table in _errors(rows, name).items():
                found[f"{name}/{method}/best_median_error"] = _best_median(table)
                if not panel.signal.noise:
                    found[f"{name}/{method}/recovered"] = np.mean(table[1.0] < RECOVERED)
        return found

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {
            f"{name}/{method}": table.median()
            for name in self.chosen
            for method, table in _errors(rows, name).items()
        }


def _errors(rows: pd.DataFrame, panel: str) -> dict[str, pd.DataFrame]:
    """For each method, a table of errors: one row an instance, one column a radius."""
    return {
        method: part.pivot(index="repeat", columns="radius", values="error")
        for method, part in rows[rows.panel == panel].groupby("method", sort=False)
    }


def _best_median(errors: Any) -> float:
    return float(np.median(errors, axis=0).min())


def _beats(name: str, panel: Panel, method: str, rival: str, errors: dict[str, Any]) -> Claim:
    def lead(ours: Any, theirs: Any) -> float:  # two exact recoveries tie
        return max(_best_median(ours), RECOVERED) - max(_best_median(theirs), RECOVERED)

    best = (_best_median(errors[label]) for label in (method, rival))
    return Claim.test(
        f"{name}/{method} beats {rival}",
        f"{panel.title}: at its best λ, {method} has a lower median error than {rival}.",
        "difference of the best medians",
        estimates.bootstrap(lead, errors[method], errors[rival]),
        below(0),
        detail="{:.2g} against {:.2g}".format(*best),
    )


def _tends_to(name: str, panel: Panel, method: str, limit: str, errors: dict[str, Any]) -> Claim:
    widest = errors[method].columns[-1]
    distance = (errors[method][widest] - errors[limit][widest]).abs()
    return Claim.test(
        f"{name}/{method} tends to {limit}",
        f"{panel.title}: as λ grows, {method} gives the result of {limit}.",
        f"mean distance between their errors at λ = {widest:g}‖x*‖₁",
        estimates.bootstrap(np.mean, distance),
        at_most(SAME_ERROR),
    )


def _exact_recovery(name: str, panel: Panel, clash: Any, sp: Any) -> Iterator[Claim]:
    yield Claim.test(
        f"{name}/exact",
        f"{panel.title}: CLASH recovers the signal exactly when λ is right.",
        "median error at λ = ‖x*‖₁",
        estimates.median(clash[1.0]),
        at_most(RECOVERED),
        printed=0,
    )
    ours, theirs = clash[1.0] < RECOVERED, sp[1.0] < RECOVERED
    yield Claim.test(
        f"{name}/more often",
        f"{panel.title}: with that λ, CLASH recovers more signals than SP.",
        "difference of the success rates",
        estimates.bootstrap(np.mean, ours.astype(int) - theirs),
        above(0),
        detail=f"{estimates.proportion(ours)} against {estimates.proportion(theirs)}",
    )
    if (smallest := clash.columns[0]) < 1:
        yield Claim.test(
            f"{name}/small radius",
            f"{panel.title}: CLASH degrades when λ is far too small.",
            f"rise of the median error from λ = ‖x*‖₁ to {smallest:g}‖x*‖₁",
            estimates.bootstrap(
                lambda a, b: np.median(a) - np.median(b), clash[smallest], clash[1]
            ),
            above(0),
        )

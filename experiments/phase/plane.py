"""What all studies of the (δ, ρ) plane share: its problems, its methods and its axes."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field, field_validator

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.harness import style
from repro.harness.estimates import Estimate
from repro.harness.study import Study
from repro.harness.trials import Method

from .costs import interval
from .statements import Criterion

Kind = TypeVar("Kind", bound=Criterion)
Share = Annotated[float, Field(gt=0, le=1)]
DELTA, RHO = "δ = m/n", "ρ = k/m"


class MethodStudy(Study, ABC):
    """Named methods at several values of δ, whatever they recover."""

    sizes_key: ClassVar[str]  # the setting that holds each ensemble's sizes

    deltas: list[Share] = Field(min_length=1)
    methods: dict[str, Method] = Field(min_length=1)
    omit: list[str] = Field(default=[])  # methods of shared settings that this figure lacks

    @field_validator("deltas", "noises", check_fields=False)
    @classmethod
    def _in_order(cls, values: list[float]) -> list[float]:
        return sorted(set(values))

    @property
    @abstractmethod
    def scenes(self) -> Sequence[Any]:
        """The families of problems, each of one ``ensemble``, that have a plane of their own."""

    @property
    def shown(self) -> list[str]:
        return [name for name in self.methods if name not in self.omit]

    @property
    def featured(self) -> list[str]:
        """The methods that other settings name, as for panels of their own."""
        return []

    def check_names(self) -> None:
        for names, known in (self.omit, list(self.methods)), (self.featured, self.shown):
            for name in set(names) - set(known):
                raise unknown("method", name, known)
        if not self.shown:
            raise InputError("experiment.omit leaves no method")

    def cases(self, statements: Mapping[str, Kind]) -> Iterator[tuple[str, Kind, list[Any]]]:
        """The statements whose methods ran: each id, statement with rivals named, and scenes."""
        for name, statement in statements.items():
            others = [method for method in self.shown if method not in statement.methods]
            rivals = statement.rivals or others
            if absent := sorted({*statement.methods, *rivals} - {*self.shown}):
                self.context.notes.append(f"No claim '{name}': {', '.join(absent)} did not run.")
            else:
                scenes = list(filter(statement.covers, self.scenes))
                yield name, statement.model_copy(update={"rivals": rivals}), scenes

    def other_sizes(self, scenes: Sequence[Any]) -> list[str]:
        """The settings of size that do not touch these scenes."""
        used = {scene.ensemble for scene in scenes}
        ensembles = getattr(self, self.sizes_key)
        return [f"{self.sizes_key}.{ensemble}" for ensemble in ensembles if ensemble not in used]


def cell_edges(centres: Sequence[float] | Array) -> Array:
    """The borders of cells around these values of δ, within [0, 1]."""
    values = np.asarray(centres)
    if values.size == 1:
        return np.clip(values + np.array([-0.05, 0.05]), 0, 1)
    middles = (values[:-1] + values[1:]) / 2
    return np.clip(np.r_[2 * values[0] - middles[0], middles, 2 * values[-1] - middles[-1]], 0, 1)


def draw_cost_curve(axes: Axes, rhos: Array, samples: Array, method: str) -> None:
    """A method's mean cost and its band wherever it recovers, from an array of sample × ρ."""
    recovered, look = np.isfinite(samples[0]), style.line_style(method)
    if recovered.any():
        points = np.c_[samples[0], *interval(samples)][recovered]
        style.draw_estimates(axes, rhos[recovered], [Estimate(*point) for point in points], **look)
    else:  # it stays in the legend
        axes.plot([], [], **look)


def label_axes(grid: Array, xlabel: str = DELTA, ylabel: str = RHO) -> None:
    for axes in grid[-1]:
        axes.set_xlabel(xlabel)
    for axes in grid[:, 0]:
        axes.set_ylabel(ylabel)


def add_legend(figure: Figure, handles: Sequence[Artist] = (), title: str | None = None) -> None:
    """One entry for each label: of these handles, or of the lines in all panels."""
    found = handles or [line for axes in figure.axes for line in axes.lines]
    unique = {label: item for item in found if (label := str(item.get_label()))[0] != "_"}
    figure.legend(unique.values(), unique, loc="outside right center", handlelength=3, title=title)

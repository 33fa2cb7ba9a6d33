"""What all studies of the (δ, ρ) plane share: its problems, its methods and its axes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from pydantic import Field, field_validator

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.harness.study import Study
from repro.harness.trials import Method

from .statements import Criterion

Kind = TypeVar("Kind", bound=Criterion)
Share = Annotated[float, Field(gt=0, le=1)]
DELTA, RHO = "δ = m/n", "ρ = k/m"


class MethodStudy(Study):
    """Named methods at several values of δ, whatever they recover."""

    deltas: list[Share] = Field(min_length=1)
    methods: dict[str, Method] = Field(min_length=1)
    omit: list[str] = Field(default=[])  # methods of shared settings that this figure lacks

    @field_validator("deltas", "noises", check_fields=False)
    @classmethod
    def _in_order(cls, values: list[float]) -> list[float]:
        return sorted(set(values))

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

    def with_rivals(self, statements: Mapping[str, Kind]) -> Iterator[tuple[str, Kind]]:
        """Each statement whose methods ran, with its rivals named."""
        for name, statement in statements.items():
            others = [method for method in self.shown if method not in statement.methods]
            rivals = statement.rivals or others
            if absent := sorted({*statement.methods, *rivals} - {*self.shown}):
                self.context.notes.append(f"No claim '{name}': {', '.join(absent)} did not run.")
            else:
                yield name, statement.model_copy(update={"rivals": rivals})


def cell_edges(centres: Sequence[float] | Array) -> Array:
    """The borders of cells around these values of δ, within [0, 1]."""
    values = np.asarray(centres)
    if values.size == 1:
        return np.clip(values + np.array([-0.05, 0.05]), 0, 1)
    middles = (values[:-1] + values[1:]) / 2
    return np.clip(np.r_[2 * values[0] - middles[0], middles, 2 * values[-1] - middles[-1]], 0, 1)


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

"""An original plot as values: its axes from YAML, its series from conf/printed."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple

import pandas as pd
from numpy.typing import ArrayLike
from pydantic import BaseModel, ConfigDict, model_validator

from repro._checks import Array
from repro._errors import unknown
from repro.data import DataUse
from repro.harness import catalogue

__all__ = ["PrintedPanel", "PrintedPlot", "Series"]

FOLDER = catalogue.CONF / "printed"

Curve = tuple[Array, Array]


class Series(NamedTuple):
    """What we measured for a printed series, in the original plot's coordinates.

    Attributes
    ----------
    panel, name : str
        The panel and the series, as the printed plot's file names them.
    x, y : array_like
        Our curve.
    colour : optional
        The colour of the printed line, if it is not the method's usual one.
    data : collection of DataUse, optional
        The data sets on which the series rests, if they are not all of the run's.
    unaffected_by : collection of str, optional
        Dotted keys, or patterns with ``*``, of settings that do not touch its trials.
    """

    panel: str
    name: str
    x: ArrayLike
    y: ArrayLike
    colour: Any = None
    data: Collection[DataUse] | None = None
    unaffected_by: Collection[str] = ()


class PrintedPanel(BaseModel):
    """One panel of an original plot, and how its series are compared with ours.

    Attributes
    ----------
    x, y : tuple of float, optional
        The ranges of the original's axes.
    xscale, yscale : {"linear", "log"}, optional
        The scales of the original's axes.
    kind : {"curves", "stems", "contours", "values"}, optional
        What the series are. "values" are single numbers, such as the PSNR under a picture.
    measure : {"span", "iterations", "rho", "dB"}, optional
        How the gap is measured: as a share of the axis's span, by the iterations to an error, as
        a difference of phase transitions, or in decibels.
    start : float, optional
        The abscissa of iteration zero.
    floor : float, optional
        A value below which all errors mean "recovered", and count as equal.
    drawn_in : str, optional
        Another panel, whose axes this one shares.
    stems : list of str, optional
        The series that are stems, in a panel of curves.
    unscored : mapping of str to str, optional
        The reason why a series is not scored, by its name or a pattern with ``*``.
    causes : mapping of str to str, optional
        Likewise, the confirmed cause that is shown if a series does not agree.
    """

    model_config = ConfigDict(extra="forbid", frozen=True)

    x: tuple[float, float] | None = None
    y: tuple[float, float] | None = None
    xscale: Literal["linear", "log"] = "linear"
    yscale: Literal["linear", "log"] = "linear"
    kind: Literal["curves", "stems", "contours", "values"] = "curves"
    measure: Literal["span", "iterations", "rho", "dB"] = "span"
    start: float = 0
    floor: float | None = None
    drawn_in: str | None = None
    stems: list[str] = []
    unscored: Mapping[str, str] = {}
    causes: Mapping[str, str] = {}

    def has_stems(self, series: str) -> bool:
        """Whether this series is drawn as stems."""
        return self.kind == "stems" or series in self.stems


class PrintedPlot(BaseModel):
    """An original plot whose values were read from the publication: a study's ``printed_plot``.

    Attributes
    ----------
    file : str
        The name, without .csv, of a file in conf/printed with the columns panel, series, x and y.
    source : str
        The publication that the values were read from.
    panels : mapping of str to PrintedPanel
        Every panel of the file. ``present`` gives the same name to its axes with ``set_label``.
    fitted : mapping of str to str, optional
        What we chose so as to match a series, by "panel/series" or a pattern with ``*``. The
        agreement of such a series proves less, and is marked.
    """

    model_config = ConfigDict(extra="forbid", frozen=True)

    file: str
    source: str
    panels: Mapping[str, PrintedPanel]
    fitted: Mapping[str, str] = {}

    @model_validator(mode="after")
    def _describes_the_file(self) -> PrintedPlot:
        if self.file not in (files := [path.stem for path in FOLDER.glob("*.csv")]):
            raise unknown("printed plot", self.file, files)
        for panel in sorted({panel for panel, _ in self.series} - self.panels.keys()):
            raise ValueError(f"panels lacks '{panel}', which {self.file}.csv has")
        return self

    @property
    def series(self) -> dict[tuple[str, str], Curve]:
        """The abscissae and ordinates of each series, by panel and name."""
        return _read(self.file)

    def value(self, panel: str, series: str) -> float | None:
        """The one number of a series, if it is printed."""
        curve = self.series.get((panel, series))
        return None if curve is None else float(curve[1][0])


@cache
def _read(file: str) -> dict[tuple[str, str], Curve]:
    table = pd.read_csv(FOLDER / f"{file}.csv", dtype={"panel": str, "series": str})
    parts = table.groupby(["panel", "series"], sort=False)
    return {key: (part.x.to_numpy(float), part.y.to_numpy(float)) for key, part in parts}

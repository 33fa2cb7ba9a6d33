"""What an experiment supplies: trials, then a figure or table and claims from their rows."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import BaseModel, ConfigDict, model_validator

from repro.data import DataUse
from repro.harness.claims import Claim, Departure
from repro.harness.measurements import Measurement
from repro.harness.printed import PrintedPlot, Series
from repro.harness.tables import Table
from repro.harness.trials import Trial

__all__ = ["Context", "Settings", "Study"]

Attachment: TypeAlias = pd.DataFrame | np.ndarray | bytes


@dataclass
class Context:
    """What a run gives a study beside its settings, and what the study reports back.

    Attributes
    ----------
    data_file : Path or None
        The user's ``data=`` file, for a study that sets ``reads_user_data``.
    data_folders : list of Path
        Where data sets are looked for, in order.
    data_used : list of DataUse
        The study appends each data set that it loads. A substitute withholds the verdicts.
    notes : list of str
        The study appends assumptions that the user should see in the summary.
    """

    data_file: Path | None = None
    data_folders: list[Path] = field(default_factory=list)
    data_used: list[DataUse] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Settings(BaseModel):
    """A group of settings from YAML, which pydantic checks. An unknown key is an error.

    Attributes
    ----------
    retired_settings : tuple of str
        A class variable: keys that users' files may still hold, and that are ignored.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
    retired_settings: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _drop_retired(cls, settings: Any) -> Any:
        if not (cls.retired_settings and isinstance(settings, Mapping)):
            return settings
        return {key: each for key, each in settings.items() if key not in cls.retired_settings}


class Study(Settings, ABC):
    """An experiment. The fields of a subclass are the settings in its YAML file.

    A subclass supplies ``grid`` and ``present``, and may supply the other methods. Their argument
    ``rows`` is the tidy table: each row that a trial returned, after that trial's labels.

    Attributes
    ----------
    context : Context
        What the run supplies, and what the study reports back. It is not a key of the YAML.
    title : str
        The heading of the figure or table.
    source : str, optional
        The document and figure that it rebuilds, as in "Wei 2014, Figure 3.1".
    remark : str, optional
        A choice of ours that the caption should state.
    datasets : list of str, optional
        The data sets that the study looks for, which DVC then watches.
    causes : mapping of str to str, optional
        The confirmed cause that is shown if a claim fails. The key is a claim's id, or a pattern
        with ``*``, of which the longest match wins.
    claimed_in : mapping of str to str, optional
        Likewise, the section, figure or table that makes a claim.
    departures : mapping, optional
        Likewise, a claim's declared departures, each with its reason. All that match apply.
    printed_plot : PrintedPlot, optional
        The original's values, which are drawn under ours and scored.
    reads_user_data : bool
        A class variable: whether the study takes ``data=``.
    has_trials : bool
        A class variable: False for a study whose ``grid`` is meant to be empty.
    effort_settings : tuple of str
        A class variable: the dotted keys, or patterns, that choose only how many trials, grid
        points or rows run. ``trials`` and ``repeats`` always do. Any other setting that differs
        from the paper profile's withholds the verdicts.
    optional_labels : tuple of str
        A class variable: the labels along which ``present`` can do without trials in which a user's
        function failed. That function is shown only if it has a finished trial for every
        combination of the other labels. An empty tuple means that every trial is needed.
    """

    reads_user_data: ClassVar[bool] = False
    has_trials: ClassVar[bool] = True
    effort_settings: ClassVar[tuple[str, ...]] = ()
    optional_labels: ClassVar[tuple[str, ...]] = ("repeat", "trial")
    # Fields that stay out of the key of a trial that is a method of the study.
    _prose: ClassVar[tuple[str, ...]] = (
        "title", "source", "remark", "causes", "claimed_in", "departures", "printed_plot",
    )  # fmt: skip

    context: Context
    title: str
    source: str = "Own experiment"
    remark: str = ""
    datasets: list[str] = []
    causes: Mapping[str, str] = {}
    claimed_in: Mapping[str, str] = {}
    departures: Mapping[str, Mapping[Departure, str]] = {}
    printed_plot: PrintedPlot | None = None

    @abstractmethod
    def grid(self) -> Iterable[Trial]:
        """The trials to run. Bad settings or data should raise ``InputError`` here."""

    @abstractmethod
    def present(self, rows: pd.DataFrame) -> Figure | Table:
        """The figure or table. The harness adds its title, caption and printed series."""

    def claims(self, rows: pd.DataFrame) -> Iterable[Claim]:
        """The document's statements, as measured. The harness then applies the rule of verdicts."""
        return []

    def checks(self, rows: pd.DataFrame) -> Iterable[Claim]:
        """Tests that no document states: of an identity, of our solver, or of a user's result."""
        return []

    def measured_values(self, rows: pd.DataFrame) -> Iterable[Measurement]:
        """Numbers with their uncertainty and no verdict, for the summary and measurements.json."""
        return []

    def measured_series(self, rows: pd.DataFrame) -> Iterable[Series]:
        """Our counterparts of the series in ``printed_plot``."""
        return []

    def size_in_words(self) -> str:
        """For the caption of a run that is smaller than the document's, as in "n = 300"."""
        return ""

    def metrics(self, rows: pd.DataFrame) -> Mapping[str, float]:
        """Headline numbers, for metrics.json and MLflow."""
        return {}

    def curves(self, rows: pd.DataFrame) -> Mapping[str, "pd.Series[Any]"]:
        """Series for MLflow's charts, each indexed by its abscissa."""
        return {}

    def files(self, rows: pd.DataFrame) -> Mapping[str, Attachment]:
        """Further files for the run folder, by name: a table as CSV, an array as .npy, or bytes."""
        return {}

    def specialised(self) -> "Study":
        """The study that runs: this one, or another that its settings and data call for."""
        return self

    def adds_to(self) -> Path | None:
        """The folder of a run that this one uses. Written there, it only adds its ``files``."""
        return None

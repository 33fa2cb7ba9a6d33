"""Applications that save their model, and the study that applies one without fitting."""

from abc import abstractmethod
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd
from pydantic import PrivateAttr

from repro._errors import InputError
from repro.applications.application import Application
from repro.applications.saved_model import MODEL_FILE, Predictions, SavedModel
from repro.harness.claims import Claim
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment, Study
from repro.harness.tables import Table
from repro.harness.trials import Trial

PREDICTIONS_FILE = "predictions.csv"
_ROWS_SHOWN = 10


class ModelApplication(Application):
    """A subclass includes these ``checks``, ``measured_values`` and ``files`` among its own."""

    model_type: ClassVar[type[SavedModel]]

    model: str | None = None
    predict: str | None = None

    _predictions: Predictions | None = PrivateAttr(None)

    @abstractmethod
    def fitted(self, rows: pd.DataFrame) -> SavedModel:
        """The model that the trials have found."""

    def specialised(self) -> Study:
        if self.predict is not None and not Path(self.predict).expanduser().exists():
            raise InputError(f"experiment.predict={self.predict}: no such file")
        if self.model is None:
            return self
        if self.predict is None:
            raise InputError("experiment.model= needs experiment.predict=FILE, to apply it to")
        if self.context.data_file:
            raise InputError(
                "data= fits a new model, and experiment.model= applies a saved one: give only one"
            )
        return ModelInUse(
            context=self.context,
            title="Predictions of a saved model",
            source=self.source,
            causes=self.causes,
            application=self,
            file=_model_file(self.model),
        )

    def applied(self, model: SavedModel) -> Predictions:
        return model.apply(Path(str(self.predict)).expanduser(), self)

    def predictions(self, rows: pd.DataFrame) -> Predictions | None:
        if self.predict is not None and self._predictions is None:
            self._predictions = self.applied(self.fitted(rows))
        return self._predictions

    def checks(self, rows: pd.DataFrame) -> Iterable[Claim]:
        return found.checks if (found := self.predictions(rows)) else ()

    def measured_values(self, rows: pd.DataFrame) -> Iterable[Measurement]:
        return found.measurements if (found := self.predictions(rows)) else ()

    def files(self, rows: pd.DataFrame) -> dict[str, Attachment]:
        model: dict[str, Attachment] = {MODEL_FILE: self.fitted(rows).as_bytes()}
        found = self.predictions(rows)
        return model | {PREDICTIONS_FILE: found.frame} if found else model


class ModelInUse(Study):
    """A saved model on a new file."""

    reads_user_data: ClassVar[bool] = True
    has_trials: ClassVar[bool] = False

    application: ModelApplication
    file: Path

    @cached_property
    def saved(self) -> SavedModel:
        return self.application.read(self.application.model_type.load, self.file)

    @cached_property
    def predictions(self) -> Predictions:
        return self.application.applied(self.saved)

    def adds_to(self) -> Path:
        return self.file.parent

    def grid(self) -> list[Trial]:
        count = len(self.predictions.frame)
        self.context.notes.append(f"Applied {self.file}, with no fit. Rows predicted: {count:,}.")
        return []

    def present(self, rows: pd.DataFrame) -> Table:
        frame = self.predictions.frame
        cells = [list(map(_cell, row)) for row in frame[:_ROWS_SHOWN].itertuples(index=False)]
        legend = f"The first {len(cells)} of the {len(frame):,} rows of {PREDICTIONS_FILE}."
        return Table(list(map(str, frame.columns)), cells, legend)

    def checks(self, rows: pd.DataFrame) -> Iterable[Claim]:
        return self.predictions.checks

    def measured_values(self, rows: pd.DataFrame) -> Iterable[Measurement]:
        return self.predictions.measurements

    def files(self, rows: pd.DataFrame) -> dict[str, Attachment]:
        return {PREDICTIONS_FILE: self.predictions.frame}


def _model_file(given: str) -> Path:
    """That of a run's folder, or the file itself."""
    path = Path(given).expanduser()
    if not path.exists():
        raise InputError(f"experiment.model={given}: no such folder")
    if path.is_dir() and not (path / MODEL_FILE).is_file():
        below = sorted(path.glob(f"*/{MODEL_FILE}"))
        advice = f"did you mean {below[0].parent}?" if below else "a run that fits writes one"
        raise InputError(f"{given} holds no {MODEL_FILE}; {advice}")
    return path / MODEL_FILE if path.is_dir() else path


def _cell(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)

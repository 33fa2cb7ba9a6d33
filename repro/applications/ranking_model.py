"""A fitted ranking: a linear score, and how a file's columns become its features."""

from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from pydantic import model_validator
from scipy import sparse

from repro._checks import Array
from repro.applications.application import Application
from repro.applications.ranking_measures import auc_estimate, top_measurement
from repro.applications.saved_model import Predictions, SavedModel
from repro.data._classes import known_classes
from repro.data._new_rows import read_new_rows
from repro.data._schema import FeatureSchema
from repro.harness.claims import Claim, at_most
from repro.harness.estimates import exact
from repro.harness.measurements import Measurement


def linear_scores(X: Any, weights: Array, centre: Array) -> Array:
    """A blank counts as the centre. No digit depends on the other rows, or on the form of X."""
    if centre.any():
        X = np.ascontiguousarray(X.toarray() if sparse.issparse(X) else X)
        return (np.nan_to_num(X - centre) * weights).sum(axis=1)
    return (
        sparse.csr_array(X if sparse.issparse(X) else np.nan_to_num(X)).sorted_indices() @ weights
    )


def with_places(rows: pd.DataFrame, scores: Array) -> pd.DataFrame:
    """Tied rows all take the last of their places."""
    places = pd.Series(scores).rank(method="max", ascending=False).astype(int)
    return rows.assign(score=scores, place=places)


class RankingModel(SavedModel):
    kind: ClassVar[str] = "ranking"

    features: FeatureSchema
    weights: np.ndarray
    centre: np.ndarray
    method: str
    ridge: float
    positives: list[str]  # the labels, as the fit's file wrote them
    negatives: list[str]

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for values in (self.weights, self.centre):
            fits = values.shape == (len(self.features.names),) and values.dtype.kind == "f"
            if not (fits and np.isfinite(values).all()):
                raise ValueError("each feature needs one finite weight and centre")
        return self

    def scores(self, X: Any) -> Array:
        return linear_scores(X, self.weights, self.centre)

    def apply(self, path: Path, reader: Application) -> Predictions:
        new = reader.read_data(read_new_rows, path, schema=self.features)
        notes, scores = list(new.notes), self.scores(new.X)
        if not sparse.issparse(new.X) and np.isnan(new.X).any():
            notes.append("The fit's medians fill the blanks of the new file.")
        notes.append(
            f"The predictions are the scores of {self.method}, and no probabilities: a higher one "
            f"speaks for '{self.positives[0]}'."
        )
        measurements = []
        if new.labels is not None:
            positive, known = known_classes(new.labels, self.positives, self.negatives, notes)
            if 0 < positive.sum() < known.sum():
                sample, sizes = (scores[known], positive[known]), f"{known.sum():,} labelled rows"
                measurements = [
                    Measurement(f"AUC on {path.name}", auc_estimate(*sample), sizes),
                    top_measurement(f"Pos@Top on {path.name}", *sample),
                ]
        reader.add_notes(notes)
        check = Claim.test(
            "like the fit's data",
            "Most new rows lie near the ranges that the model was fitted on.",
            "the share of rows far outside them",
            exact(new.far.mean()),
            at_most(0.5),
        )
        cause = "The new file may have other units, or its columns in another order."
        check = replace(check, cause=cause) if new.far.mean() > 0.5 else check
        frame = with_places(new.rows.assign(prediction=scores), scores)
        return Predictions(frame, [check], measurements)

"""A sparse linear model as it is saved, and the errors of predictions."""

from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import model_validator

from repro._checks import Array, Indices
from repro.applications.application import Application
from repro.applications.regression_fits import LinearFit, dense
from repro.applications.saved_model import Predictions, SavedModel
from repro.data._linear_systems import read_new_system
from repro.data._schema import FeatureSchema
from repro.harness import estimates
from repro.harness.estimates import Estimate
from repro.harness.measurements import Measurement

_MOST_BATCHES = 1000


class RegressionModel(SavedModel):
    kind: ClassVar[str] = "regression"

    features: FeatureSchema
    matrix: str | None  # the name of A, if the fit's file held arrays
    coefficients: np.ndarray
    intercept: np.ndarray  # of one entry, since it may be complex
    fills: np.ndarray

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        count = len(self.features.names)
        for name, size in ("coefficients", count), ("fills", count), ("intercept", 1):
            values = getattr(self, name)
            is_numeric = values.dtype.kind in "fc" and np.isfinite(values).all()
            if values.shape != (size,) or not is_numeric:
                raise ValueError(f"{name} must be {size} finite numbers")
        return self

    @property
    def fit(self) -> LinearFit:
        return LinearFit(self.coefficients, self.intercept[0], self.fills)

    def apply(self, path: Path, reader: Application) -> Predictions:
        fit, names = self.fit, self.features.names
        options = {"schema": self.features, "needed": [names[j] for j in fit.support]}
        options |= {"matrix": getattr(reader, "matrix", None), "fitted_matrix": self.matrix}
        new = reader.read_data(read_new_system, path, **options)
        reader.add_notes(new.notes)
        if blanks := np.isnan(dense(new.X[:, fit.support])).any(axis=1).sum():
            reader.add_notes([f"Filled blanks with the fit's means. Rows affected: {blanks:,}."])
        predicted = fit.predict(new.X)
        frame = new.rows.assign(prediction=predicted)
        if new.y is None or not (known := ~np.isnan(new.y)).any():
            return Predictions(frame)
        error = ErrorBatches(np.arange(known.sum())).rmse((predicted - new.y)[known])
        measured = Measurement(f"RMSE on {path.name}", error, f"rows: {known.sum():,}")
        return Predictions(frame.assign(actual=new.y), measurements=[measured])


class ErrorBatches:
    """Bootstrap intervals of errors. The rows of one batch are resampled together."""

    def __init__(self, groups: Indices, most: int = _MOST_BATCHES) -> None:
        """Neighbouring groups share a batch if there are more than ``most``."""
        distinct, rank = np.unique(groups, return_inverse=True)
        self.batches = rank * min(most, distinct.size) // distinct.size

    def rmse(self, errors: Array) -> Estimate:
        return self._estimate(np.sqrt, errors)

    def excess(self, errors: Array, rivals: Array) -> Estimate:
        """The difference of two RMSEs on the same rows."""
        return self._estimate(lambda own, other: np.sqrt(own) - np.sqrt(other), errors, rivals)

    def explained(self, errors: Array, rivals: Array) -> Estimate:
        """R², as the share of a rival's squared error that is gone."""
        return self._estimate(lambda own, other: 1 - own / other if other else 0, errors, rivals)

    def _estimate(self, of_mean_squares: Any, *errors: Array) -> Estimate:
        sums = [np.bincount(self.batches, np.abs(each) ** 2) for each in errors]
        table = np.column_stack([*sums, np.bincount(self.batches)])

        def statistic(drawn: Array) -> float:
            *squares, count = drawn.sum(axis=0)
            return of_mean_squares(*(each / count for each in squares))

        return estimates.bootstrap(statistic, table)

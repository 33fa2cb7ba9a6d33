"""A sparse linear model of a table's target column, or of y = Ax, beside the Lasso."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveInt, PrivateAttr

from repro._errors import InputError, unknown
from repro.applications.application import Names, Sizes
from repro.applications.prediction import ModelApplication
from repro.applications.regression_figure import regression_figure
from repro.applications.regression_fits import has_constant_column, known_means
from repro.applications.regression_input import RegressionData, SplitRule, prepared
from repro.applications.regression_model import RegressionModel
from repro.applications.regression_report import LASSO, RegressionReport
from repro.applications.regression_selection import (
    ALL_ROWS,
    LassoChoice,
    SparseChoice,
    splits,
    trial,
)
from repro.data._linear_systems import read_system
from repro.data._packaged import diabetes
from repro.data._schema import FeatureSchema, FeatureTable
from repro.data._table import find_column
from repro.harness.claims import Claim
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment
from repro.harness.trials import Method, Trial

INTERCEPT = "(intercept)"
_ENOUGH_HELD_OUT = 1000  # rows
_LARGE = 200_000  # entries, from which there are fewer folds


class RegressionStudy(ModelApplication):
    model_type: ClassVar[type[RegressionModel]] = RegressionModel
    optional_labels: ClassVar[tuple[str, ...]] = ()

    methods: dict[str, Method] = Field(min_length=1)
    method: str | None = None
    target: str | None = None
    matrix: str | None = None
    columns: Names | None = None
    k: Sizes | None = None
    max_k: PositiveInt = 500
    intercept: bool | None = None
    split: SplitRule | None = None
    folds: int | None = Field(None, ge=2)
    test_folds: int = Field(5, ge=2)

    _report: RegressionReport | None = PrivateAttr(None)

    @cached_property
    def source_table(self) -> tuple[FeatureTable, str | None]:
        if path := self.context.data_file:
            options = self.model_dump(include={"matrix", "target", "columns"})
            table, matrix = self.read_data(read_system, path, **options)
            self.add_notes(table.notes)
            return table, matrix
        frame, use = diabetes()
        self.context.data_used.append(use)
        target = find_column(self.target or frame.columns[-1], list(frame))
        listed = [find_column(name, list(frame)) for name in self.columns or ()]
        if target in listed:
            raise InputError(f"experiment.columns lists '{target}', which is the target")
        names = list(dict.fromkeys(listed or frame.columns.drop(target)))
        X = frame[names].to_numpy()
        schema, rows = FeatureSchema.of(X, names, target), pd.DataFrame({"line": frame.index + 1})
        return FeatureTable(X, frame[target].to_numpy(), rows, schema, [], {}), None

    @cached_property
    def data(self) -> RegressionData:
        table, notes = self.source_table[0], list[str]()
        may_omit = table.schema.source == "table" and not self.columns
        data = prepared(table, self.split, may_omit and self.intercept is not False, notes)
        self.add_notes(notes)
        return data

    def _intercept(self) -> bool | None:
        """None leaves it to a test. A constant column of A is an intercept, and a part of x."""
        if self.intercept is not None or self.source_table[1] is None:
            return self.intercept is not False
        return False if has_constant_column(self.data.sample.X) else None

    def _test_folds(self) -> range:
        """Those that are run. In time all are, since the latest rows matter most."""
        data = self.data
        sizes = [rows.size for _, rows in splits(data.groups, self.test_folds, data.in_time)]
        earlier = np.cumsum(sizes) - sizes
        return range(len(sizes) if data.in_time else np.count_nonzero(earlier < _ENOUGH_HELD_OUT))

    def _sizes(self) -> list[int] | None:
        if self.k is None:
            return None
        rows, columns = self.data.sample.X.shape
        if max(self.k) > min(columns, rows - 1):
            raise InputError(
                f"experiment.k={max(self.k)} is too large for {columns} features in {rows} rows"
            )
        return sorted(set(self.k))

    def grid(self) -> Iterator[Trial]:
        if LASSO in self.methods:
            raise InputError(f"'{LASSO}' is the name of the rival: give your method another")
        if self.method not in (None, LASSO, *self.methods):
            raise unknown("method", str(self.method), [*self.methods, LASSO])
        data, sizes, tested = self.data, self._sizes(), self._test_folds()
        choices = [(name, SparseChoice(m, sizes, self.max_k)) for name, m in self.methods.items()]
        is_slow = np.prod(data.sample.X.shape) >= _LARGE or np.iscomplexobj(data.sample.y)
        problem = {"test_folds": self.test_folds, "folds": self.folds or (5 if is_slow else 10)}
        shared = {"sample": tuple(data.sample), "groups": data.groups, "in_time": data.in_time}
        shared["intercept"] = self._intercept()
        for name, choice in [*choices, (LASSO, LassoChoice())]:
            for fold in ALL_ROWS, *tested:
                arguments = shared | {"choice": choice, "test_fold": fold}
                yield Trial(trial, problem, arguments, {"method": name, "test_fold": fold})

    def report(self, rows: pd.DataFrame) -> RegressionReport:
        if self._report is None:
            method = self.method or next(iter(self.methods))
            if method not in set(rows.method):
                raise InputError(f"{method} failed, so experiment.method cannot name it")
            self._report = report = RegressionReport(self.data, rows, method)
            self.add_notes(report.notes())
            if self.k is None and method != LASSO and report.run.setting == self.max_k:
                self.add_notes([f"The search for k ended at its limit of max_k={self.max_k}."])
        return self._report

    def fitted(self, rows: pd.DataFrame) -> RegressionModel:
        (table, matrix), run = self.source_table, self.report(rows).run
        return RegressionModel(
            features=table.schema,
            matrix=matrix,
            coefficients=run.coefficients,
            intercept=run.intercept,
            fills=known_means(self.data.sample.X),
        )

    def present(self, rows: pd.DataFrame) -> Figure:
        return regression_figure(self.report(rows))

    def checks(self, rows: pd.DataFrame) -> list[Claim]:
        return [*self.report(rows).checks(), *super().checks(rows)]

    def measured_values(self, rows: pd.DataFrame) -> list[Measurement]:
        return [*self.report(rows).measurements(), *super().measured_values(rows)]

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        report = self.report(rows)
        errors = report.errors | {"mean": report.of_mean}
        each = {f"rmse/{name}": np.sqrt(np.mean(np.abs(e) ** 2)) for name, e in errors.items()}
        each |= {f"k/{name}": count for name, count in report.runs.nonzeros.items()}
        saved = {name: each[f"{name}/{report.method}"] for name in ("k", "rmse")}
        return saved | {"r2": report.explained.value} | each

    def files(self, rows: pd.DataFrame) -> dict[str, Attachment]:
        report, fit, table = self.report(rows), self.fitted(rows).fit, self.data.table
        names, values = table.schema.names, list[Any](fit.coefficients)
        if fit.intercept:
            names, values = [*names, INTERCEPT], [*values, fit.intercept]
        features = {"name": table.schema.names, "effect": report.effects[report.method].to_numpy()}
        features |= {"share_of_folds": report.run.fold_shares, **report.runs.coefficients}
        predicted = fit.predict(table.X)
        held_out = np.full_like(predicted, np.nan)
        held_out[np.flatnonzero(self.data.known)[report.tested]] = report.predicted[report.method]
        return {
            "coefficients.csv": pd.DataFrame({"name": names, "coefficient": values}),
            "features.csv": pd.DataFrame(features),
            "fitted.csv": table.rows.assign(actual=table.y, fitted=predicted, held_out=held_out),
        } | super().files(rows)

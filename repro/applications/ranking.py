"""Ranking a user's examples, with as many positives as possible above every negative."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, PositiveInt
from scipy import sparse, stats

from repro import InputError
from repro._checks import Array, Mask
from repro.applications.application import Names
from repro.applications.prediction import ModelApplication
from repro.applications.ranking_figure import draw
from repro.applications.ranking_measures import (
    auc_difference,
    auc_estimate,
    top_estimate,
    top_measurement,
)
from repro.applications.ranking_model import RankingModel, with_places
from repro.applications.ranking_selection import (
    NO_FALL,
    chosen_method,
    standardised_logistic,
    trial,
)
from repro.applications.ranking_selection import logistic as logistic  # users' YAML may name it
from repro.data import Examples
from repro.data._classified import compact, wisconsin_diagnostic
from repro.data._examples import examples_and_schema
from repro.data._limits import enforce
from repro.data._schema import FeatureSchema
from repro.harness import estimates
from repro.harness.claims import Claim, Verdict, above, below
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment
from repro.harness.trials import Method, Trial
from repro.problems import roc

MOST_FEATURES = 2_000_000
LOGISTIC = "Logistic regression"
_LEVEL = 0.01  # of the one-sided test that the ranking beats a random one
_HIGH_AUC = 0.85
_FEWEST_TO_SEPARATE = 30  # examples, which no feature separates by accident
_FEWEST_REPEATS, _MOST_REPEATS = 2, 5
_REPEATED_ROWS = 25_000  # over all repeats, beyond which there are fewer


class Ranking(ModelApplication):
    model_type: ClassVar[type[RankingModel]] = RankingModel

    ridges: list[PositiveFloat] = Field(min_length=1)
    logistic_ridges: list[PositiveFloat] = Field(
        [1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100], min_length=1
    )
    folds: int = Field(ge=2)
    repeats: PositiveInt | None = None
    methods: dict[str, Method] = Field(min_length=1)
    label: str | None
    positive: str | bool | None
    columns: Names | None = None
    fallback: bool = True

    @cached_property
    def _read(self) -> tuple[Examples, FeatureSchema]:
        if path := self.context.data_file:
            options = self.model_dump(include={"label", "positive", "columns"})
            examples, schema = self.read_data(examples_and_schema, path, **options)
            enforce(MOST_FEATURES, len(examples.features), "features", path)
            self.add_notes(examples.notes)
            return examples, schema
        X, positive, uses = wisconsin_diagnostic()
        self.context.data_used += [replace(use, kind="example") for use in uses]
        labels = np.where(positive, "malignant", "benign")
        rows = pd.DataFrame({"line": np.arange(len(X)) + 2, "label": labels})
        features = [str(j + 1) for j in range(X.shape[1])]
        examples = Examples(X, positive, np.ones(len(X), bool), features, rows, [])
        return examples, FeatureSchema.of(X, features, source="matrix", has_header=False)

    @cached_property
    def examples(self) -> Examples:
        (examples, _), path = self._read, self.context.data_file
        m, n = examples.positive.sum(), (examples.labelled & ~examples.positive).sum()
        if min(m, n) < (fewest := math.ceil(1.5 * self.folds)):  # one for each fold, and the test
            raise InputError(
                f"{path} has {m} positives and {n} negatives: {fewest} of each are needed"
            )
        notes = self.context.notes
        notes.append(
            f"{m:,} positives and {n:,} negatives, with {len(examples.features):,} features."
        )
        if not sparse.issparse(examples.X) and (blanks := np.isnan(examples.X).sum()):
            notes.append(f"Filled {blanks:,} blanks with their columns' medians in training.")
        if path and (name := _separating(examples)):
            self.add_notes(
                [
                    f"The feature '{name}' alone separates the classes. If it follows from the "
                    "label or from the order of the rows, list the others as columns=[...]."
                ]
            )
        return examples

    @property
    def _repeats(self) -> int:
        affordable = _REPEATED_ROWS // int(self.examples.labelled.sum())
        return self.repeats or min(max(affordable, _FEWEST_REPEATS), _MOST_REPEATS)

    def grid(self) -> Iterator[Trial]:
        data = self.examples
        shared = {"sample": (compact(data.X), data.positive), "labelled": data.labelled}
        shared["repeats"] = self._repeats
        for name, method in self.methods.items():
            arguments = shared | {"ridges": self.ridges, "method": method}
            yield Trial(trial, {"folds": self.folds}, arguments, {"method": name})
        if LOGISTIC not in self.methods:
            method = Method(solver=f"{standardised_logistic.__module__}.standardised_logistic")
            arguments = shared | {"ridges": self.logistic_ridges, "method": method}
            arguments["tests_zero"] = self.fallback
            yield Trial(trial, {"folds": self.folds}, arguments, {"method": LOGISTIC})

    def _chosen(self, rows: pd.DataFrame) -> Any:
        """Where the optimum is zero, the solvers' directions are what their last steps left."""
        if _fell_back(rows):
            own = [name for name, method in self.methods.items() if method.is_users]
            rows = rows[rows.method.isin([LOGISTIC, *own])]
        elif not self.fallback and rows.method.isin(self.methods).any():
            rows = rows[rows.method.isin(self.methods)]
        rows = rows.sort_values("method", key=lambda names: names != LOGISTIC, kind="stable")
        validated = np.stack(rows.fold_tops), np.stack(rows.fold_areas)
        return rows.iloc[chosen_method(*validated, self.folds)]

    def _test(self, run: Any) -> tuple[Any, Any]:
        return run.scores[run.tested], self.examples.positive[run.tested]

    def fitted(self, rows: pd.DataFrame) -> RankingModel:
        (data, schema), best = self._read, self._chosen(rows)
        labels = data.rows.label
        return RankingModel(
            features=schema,
            weights=best.weights,
            centre=best.centre,
            method=best.method,
            ridge=best.ridge,
            positives=list(labels[data.positive].unique()),
            negatives=list(labels[data.labelled & ~data.positive].unique()),
        )

    def present(self, rows: pd.DataFrame) -> Figure:
        best = self._chosen(rows)
        return draw(rows, best, self._test(best)[1])

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        best = self._chosen(rows)
        scores, positive = self._test(best)
        self.context.notes.append(
            f"Validation, in {self._repeats} × {self.folds} folds, chose {best.method} with ridge "
            f"{best.ridge:g}. Held out, its Pos@Top is {best.at_top} of {positive.sum()}, and its "
            f"AUC {best.auc:.3f}."
        )
        if _fell_back(rows):
            self.context.notes.append(
                "The classes overlap so much that the optimum of ranking at the top is w = 0, "
                "which ranks nothing. So those solvers' orders are accidents, and were not "
                "candidates; experiment.fallback=false overrides."
            )
        else:
            if best.method == LOGISTIC and LOGISTIC not in self.methods:
                self.context.notes.append(
                    f"No other method was clearly better than {LOGISTIC.lower()} in validation; "
                    "experiment.fallback=false chooses among the others."
                )
            # With the fallback, the optimum is known not to be zero at a small ridge.
            yield from _not_zero(rows[rows.method == best.method] if self.fallback else rows)
        yield _beats_chance(scores, positive, best.auc)
        yield from super().checks(rows)

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        best = self._chosen(rows)
        _, positive = self._test(best)
        scores = {run.method: self._test(run)[0] for run in rows.itertuples()}
        others = [name for name in scores if name != LOGISTIC and LOGISTIC in scores]
        for run in rows.itertuples():
            detail = f"ridge {run.ridge:g}" + (", chosen" if run.method == best.method else "")
            estimate = auc_estimate(scores[run.method], positive)
            yield Measurement(f"Held-out AUC of {run.method}", estimate, detail)
        for name in others:
            estimate = auc_difference(scores[name], scores[LOGISTIC], positive)
            yield Measurement(f"AUC of {name} minus that of {LOGISTIC}", estimate, "paired")
        for name in scores:
            yield top_measurement(f"Held-out Pos@Top of {name}", scores[name], positive)
        for name in others:
            estimate = top_estimate(scores[name], positive, scores[LOGISTIC])
            yield Measurement(f"Pos@Top of {name} minus that of {LOGISTIC}", estimate, "paired")
        yield from super().measured_values(rows)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        best, names = self._chosen(rows), {"pos_at_top": "at_top", "auc": "auc", "ridge": "ridge"}
        each = {
            f"{name}/{run.method}": run[column]
            for _, run in rows.iterrows()
            for name, column in names.items()
        }
        return {name: best[column] for name, column in names.items()} | each

    def files(self, rows: pd.DataFrame) -> dict[str, Attachment]:
        data, best, model = self.examples, self._chosen(rows), self.fitted(rows)
        part = np.select([best.tested, data.labelled], ["held out", "training"], "unlabelled")
        false, true, thresholds = roc(*self._test(best))
        rates = {"false_positive_rate": false, "true_positive_rate": true}
        weights = {"feature": data.features, "weight": model.weights, "centre": model.centre}
        return {
            "scores.csv": with_places(data.rows.assign(part=part), model.scores(data.X)),
            "roc.csv": pd.DataFrame({**rates, "threshold": thresholds}),
            "weights.csv": pd.DataFrame(weights),
        } | super().files(rows)


def _fell_back(rows: pd.DataFrame) -> bool:
    return bool(rows.zero_optimum.eq(True).any())


def _not_zero(runs: pd.DataFrame) -> Iterator[Claim]:
    """A failed check, if a solver has converged to weights that are no better than zero."""
    if (fall := 1 - runs.objective[runs.status == "converged"].max()) < NO_FALL:
        check = Claim.test(
            "not zero",
            "The weights are better than w = 0.",
            "the objective's fall from its value at zero",
            estimates.exact(fall),
            above(NO_FALL),
        )
        yield replace(
            check,
            cause="Their direction is an accident of the solver. The classes overlap, for which "
            "experiment.fallback=true gives a ranking, or experiment.ridges are too large.",
        )


def _beats_chance(scores: Array, positive: Mask, area: float) -> Claim:
    """By the test of Mann and Whitney. A good order of very few examples stays undecided."""
    chance = 1.0
    if np.ptp(scores):
        test = stats.mannwhitneyu(scores[positive], scores[~positive], alternative="greater")
        chance = float(test.pvalue)
    check = Claim.test(
        "better than chance",
        "Held-out positives tend to score above negatives.",
        "the chance of so high an AUC in a random order",
        estimates.exact(chance),
        below(_LEVEL),
        detail=f"AUC {area:.3f}",
    )
    if check.verdict is Verdict.REPRODUCED:
        return check
    if area >= _HIGH_AUC:
        return check.undecided("Too few examples are held out to tell.")
    return replace(
        check,
        cause="The ranking is not shown to be better than a random one. The features may say "
        "nothing linear about the label, or the examples may be too few.",
    )


def _separating(examples: Examples) -> str | None:
    """The first feature of a table on which one class lies wholly above the other."""
    if sparse.issparse(examples.X) or examples.labelled.sum() < _FEWEST_TO_SEPARATE:
        return None
    upper, lower = examples.X[examples.positive], examples.X[examples.labelled & ~examples.positive]
    apart = (upper.min(axis=0) > lower.max(axis=0)) | (upper.max(axis=0) < lower.min(axis=0))
    return examples.features[apart.argmax()] if apart.any() and len(apart) > 1 else None

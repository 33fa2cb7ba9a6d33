"""Ranking a user's examples, with as many positives as possible above every negative."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat
from scipy import sparse

from repro import InputError
from repro._checks import Mask
from repro.applications.application import Application
from repro.applications.ranking_protocol import (
    LabelledSample,
    inner_folds,
    largest,
    validated,
    weights,
)
from repro.data import Examples, read_examples
from repro.data._classified import compact, wisconsin_diagnostic
from repro.data._limits import enforce
from repro.harness import estimates, style
from repro.harness.claims import Claim, above
from repro.harness.trials import Method, Row, Trial
from repro.problems import auc, roc

MOST_FEATURES = 2_000_000


def trial(
    rng: Generator,
    folds: int,
    sample: Sequence[Any],
    labelled: Mask,
    ridges: Sequence[float],
    method: Method,
) -> Iterator[Row]:
    """Scores for all rows, and the weights that give them from the features as they were read."""
    X, positive = sample
    tested = labelled.copy()
    tested[labelled] = LabelledSample(None, positive[labelled]).folds(rng, 3) == 0
    learnt, centre = labelled & ~tested, np.zeros(X.shape[1])
    if not sparse.issparse(X):
        centre = np.ma.median(np.ma.masked_invalid(X[learnt]), axis=0).filled(0)
        X = np.nan_to_num(X - centre)
    training, _ = LabelledSample(X, positive).parted(~learnt)
    inner = inner_folds(rng, training, folds)
    ridge, validation = validated(inner, ridges, lambda rest, ridge: rest.fit(method, ridge=ridge))
    result = training.fit(method, ridge=ridge)
    w = weights(result) / largest(X[learnt])
    if not np.isfinite(w).all():
        raise InputError(f"{method.solver} diverged; remove it from experiment.methods")
    yield {
        "ridge": ridge,
        "validation": validation,
        "at_top": LabelledSample(X, positive).rows(tested).at_top(w),
        "auc": auc(X[tested] @ w, positive[tested]),
        "objective": getattr(result, "history", {}).get("objective", [np.nan])[-1],
        "status": str(getattr(result, "status", "")),
        "weights": w,
        "centre": centre,
        "scores": X @ w,
        "tested": tested,
    }


class Ranking(Application):
    ridges: list[PositiveFloat] = Field(min_length=1)
    folds: int = Field(ge=2)
    methods: dict[str, Method] = Field(min_length=1)
    label: str | None
    positive: str | bool | None

    @cached_property
    def examples(self) -> Examples:
        if path := self.context.data_file:
            options = self.model_dump(include={"label", "positive"})
            examples = self.read_data(read_examples, path, **options)
            enforce(MOST_FEATURES, len(examples.features), "features", path)
            self.add_notes(examples.notes)
        else:
            X, positive, uses = wisconsin_diagnostic()
            self.context.data_used += [replace(use, kind="example") for use in uses]
            labels = np.where(positive, "malignant", "benign")
            rows = pd.DataFrame({"line": np.arange(len(X)) + 2, "label": labels})
            features = [str(j + 1) for j in range(X.shape[1])]
            examples = Examples(X, positive, np.ones(len(X), bool), features, rows, [])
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
        return examples

    def grid(self) -> Iterator[Trial]:
        data = self.examples
        shared = {"sample": (compact(data.X), data.positive), "labelled": data.labelled}
        for name, method in self.methods.items():
            arguments = shared | {"ridges": self.ridges, "method": method}
            yield Trial(trial, {"folds": self.folds}, arguments, {"method": name})

    def _chosen(self, rows: pd.DataFrame) -> Any:
        return rows.loc[rows.validation.idxmax()]

    def _test(self, run: Any) -> tuple[Any, Any]:
        return run.scores[run.tested], self.examples.positive[run.tested]

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (curves, spread) = style.panels(2, height=3.8)
        best = self._chosen(rows)
        scores, positive = self._test(best)
        least = 1 / (~positive).sum()
        for run in rows.itertuples():
            label = f"{run.method}: {run.at_top} on top, AUC {run.auc:.3f}"
            look = style.line_style(run.method, marker="", label=label, clip_on=False)
            curves.plot(*roc(*self._test(run))[:2], **look)
        curves.set_xscale("symlog", linthresh=least, linscale=0.3)
        ticks = [0, *(10.0**power for power in range(-9, 1) if 10.0**power >= least)]
        curves.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        curves.set(
            xlim=(0, 1), ylim=(0, 1), xlabel="false positive rate", ylabel="true positive rate"
        )
        curves.set_title(f"Held out: {positive.sum():,} positives, {(~positive).sum():,} negatives")
        curves.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17))

        edges = np.histogram_bin_edges(scores, 40)
        for name, members in (("Negatives", ~positive), ("Positives", positive)):
            spread.hist(scores[members], edges, color=style.colour(name), alpha=0.6, label=name)
        spread.axvline(scores[~positive].max(), color="black", linewidth=1, label="Top negative")
        spread.set(xlabel="score", ylabel="rows", title=f"Held-out scores of {best.method}")
        spread.legend()
        return figure

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        best = self._chosen(rows)
        scores, positive = self._test(best)
        self.context.notes.append(
            f"Validation chose {best.method} with ridge {best.ridge:g}. Held out, its Pos@Top is "
            f"{best.at_top} of {positive.sum()}, and its AUC {best.auc:.3f}."
        )
        if (rows.objective[rows.status == "converged"] > 1 - 1e-4).any():
            self.context.notes.append(
                "The classes overlap so much that the optimum is about zero. Scores can be tiny: "
                "only their order counts, and Pos@Top can change much with the split."
            )
        yield Claim.test(
            "on top",
            "Some held-out positives score above every negative.",
            "their share of the positives",
            estimates.proportion(scores[positive] > scores[~positive].max()),
            above(1 / ((~positive).sum() + 1)),  # as in a random order
            detail=f"Pos@Top {best.at_top}",
        )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        best, names = self._chosen(rows), {"pos_at_top": "at_top", "auc": "auc", "ridge": "ridge"}
        each = {
            f"{name}/{run.method}": run[column]
            for _, run in rows.iterrows()
            for name, column in names.items()
        }
        return {name: best[column] for name, column in names.items()} | each

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        data, best = self.examples, self._chosen(rows)
        part = np.select([best.tested, data.labelled], ["held out", "training"], "unlabelled")
        places = pd.Series(best.scores).rank(method="max", ascending=False).astype(int)
        false, true, thresholds = roc(*self._test(best))
        rates = {"false_positive_rate": false, "true_positive_rate": true}
        model = {"feature": data.features, "weight": best.weights, "centre": best.centre}
        return {
            "scores.csv": data.rows.assign(part=part, score=best.scores, place=places),
            "roc.csv": pd.DataFrame({**rates, "threshold": thresholds}),
            "weights.csv": pd.DataFrame(model),
        }

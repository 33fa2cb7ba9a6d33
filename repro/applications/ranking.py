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
from scipy import sparse, stats

from repro import InputError
from repro._checks import Array, Mask
from repro.applications.application import Application, Names
from repro.applications.ranking_protocol import (
    LabelledSample,
    has_zero_optimum,
    inner_folds,
    largest,
    validated,
    weights,
)
from repro.data import Examples, read_examples
from repro.data._classified import compact, wisconsin_diagnostic
from repro.data._limits import enforce
from repro.harness import estimates, style
from repro.harness.claims import Claim, Verdict, above, below
from repro.harness.trials import Method, Row, Trial
from repro.problems import auc, roc

MOST_FEATURES = 2_000_000
LOGISTIC = "Logistic regression"
_NO_FALL = 1e-4  # of the objective from its value at w = 0, which is 1
_LEVEL = 0.01  # of the one-sided test that the ranking beats a random one
_HIGH_AUC = 0.85
_FEWEST_TO_SEPARATE = 30  # examples, which no feature separates by accident


def logistic(X: Any, labels: Mask, ridge: float) -> Array:
    """The w of ridge/2·‖w‖² + the mean logistic loss, zero only if the classes' means agree."""
    from sklearn.linear_model import LogisticRegression  # its import takes a second

    model = LogisticRegression(C=1 / (ridge * len(labels)), solver="newton-cg", tol=1e-7)
    return model.fit(X, labels).coef_[0]


def trial(
    rng: Generator,
    folds: int,
    sample: Sequence[Any],
    labelled: Mask,
    ridges: Sequence[float],
    method: Method,
    only_at_zero: bool = False,
) -> Iterator[Row]:
    """Scores for all rows, and the weights that give them from the features as they were read.

    With ``only_at_zero``, there is no row unless w = 0 is the optimum on the training rows.
    """
    X, positive = sample
    tested = labelled.copy()
    tested[labelled] = LabelledSample(None, positive[labelled]).folds(rng, 3) == 0
    learnt, centre = labelled & ~tested, np.zeros(X.shape[1])
    if not sparse.issparse(X):
        centre = np.ma.median(np.ma.masked_invalid(X[learnt]), axis=0).filled(0)
        X = np.nan_to_num(X - centre)
    training, _ = LabelledSample(X, positive).parted(~learnt)
    if only_at_zero and not has_zero_optimum(training, _NO_FALL):
        return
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
    columns: Names | None = None
    fallback: bool = True

    @cached_property
    def examples(self) -> Examples:
        if path := self.context.data_file:
            options = self.model_dump(include={"label", "positive", "columns"})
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
        if path and (name := _separating(examples)):
            self.add_notes(
                [
                    f"The feature '{name}' alone separates the classes. If it follows from the "
                    "label or from the order of the rows, list the others as columns=[...]."
                ]
            )
        return examples

    def grid(self) -> Iterator[Trial]:
        data = self.examples
        shared = {"sample": (compact(data.X), data.positive), "labelled": data.labelled}
        for name, method in self.methods.items():
            arguments = shared | {"ridges": self.ridges, "method": method}
            yield Trial(trial, {"folds": self.folds}, arguments, {"method": name})
        if self.fallback and LOGISTIC not in self.methods:
            method = Method(solver=f"{__name__}.logistic")
            arguments = shared | {"ridges": self.ridges, "method": method, "only_at_zero": True}
            yield Trial(trial, {"folds": self.folds}, arguments, {"method": LOGISTIC})

    def _fell_back(self, rows: pd.DataFrame) -> bool:
        return LOGISTIC not in self.methods and LOGISTIC in set(rows.method)

    def _chosen(self, rows: pd.DataFrame) -> Any:
        """Where the optimum is zero, the solvers' directions are what their last steps left."""
        if self._fell_back(rows):
            own = [name for name, method in self.methods.items() if method.is_users]
            rows = rows[rows.method.isin([LOGISTIC, *own])]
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
        if self._fell_back(rows):
            self.context.notes.append(
                "The classes overlap so much that the optimum of ranking at the top is w = 0, "
                f"which ranks nothing. So {LOGISTIC.lower()} stands in for those solvers, and "
                "Pos@Top can change much with the split; experiment.fallback=false overrides."
            )
        else:
            # With the fallback, the optimum is known not to be zero at a small ridge.
            yield from _not_zero(rows[rows.method == best.method] if self.fallback else rows)
        yield _beats_chance(scores, positive, best.auc)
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


def _not_zero(runs: pd.DataFrame) -> Iterator[Claim]:
    """A failed check, if a solver has converged to weights that are no better than zero."""
    if (fall := 1 - runs.objective[runs.status == "converged"].max()) < _NO_FALL:
        check = Claim.test(
            "not zero",
            "The weights are better than w = 0.",
            "the objective's fall from its value at zero",
            estimates.exact(fall),
            above(_NO_FALL),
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

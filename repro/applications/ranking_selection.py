"""The choice of a ranker and its ridge by repeated cross-validation."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import sparse

from repro import InputError
from repro._checks import Array, Indices, Mask
from repro.applications.ranking_measures import area_under_roc
from repro.applications.ranking_model import linear_scores
from repro.applications.ranking_protocol import (
    LabelledSample,
    has_zero_optimum,
    largest,
    weights,
)
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Method, Row
from repro.problems import pos_at_top

NO_FALL = 1e-4  # of the objective from its value at w = 0, which is 1
_CONSTANT = 1e-12  # a feature's variance over its mean square, which is then rounding


def trial(
    rng: Generator,
    folds: int,
    sample: Sequence[Any],
    labelled: Mask,
    ridges: Sequence[float],
    method: Method,
    repeats: int,
    tests_zero: bool = False,
) -> Iterator[Row]:
    """Scores for all rows, and the weights that give them from the features as they were read.

    All methods see the same held-out rows and the same folds, since they have the same seed.
    """
    given, positive = X, _ = sample
    tested = labelled.copy()
    tested[labelled] = LabelledSample(None, positive[labelled]).folds(rng, 3) == 0
    learnt, centre = labelled & ~tested, np.zeros(X.shape[1])
    if not sparse.issparse(X):
        centre = np.ma.median(np.ma.masked_invalid(X[learnt]), axis=0).filled(0)
        X = np.nan_to_num(X - centre)
    training, _ = LabelledSample(X, positive).parted(~learnt)

    ridges = sorted(ridges)
    tops, areas = _validated(rng, training, method, ridges, folds, repeats)
    best = chosen_ridge(tops, areas, folds)
    result = training.fit(method, ridge=ridges[best])
    w = weights(result) / largest(X[learnt])
    if not np.isfinite(w).all():
        raise InputError(f"{method.solver} diverged; remove it from experiment.methods")
    scores = linear_scores(given, w, centre)
    yield {
        "ridge": ridges[best],
        "validation": tops[best].mean(),
        "at_top": pos_at_top(scores[tested], positive[tested]),
        "auc": area_under_roc(scores[tested], positive[tested]),
        "objective": getattr(result, "history", {}).get("objective", [np.nan])[-1],
        "status": str(getattr(result, "status", "")),
        "validation_auc": areas[best].mean(),
        "zero_optimum": has_zero_optimum(training, NO_FALL) if tests_zero else None,
        "fold_tops": tops[best],
        "fold_areas": areas[best],
        "weights": w,
        "centre": centre,
        "scores": scores,
        "tested": tested,
    }


def _validated(
    rng: Generator,
    training: LabelledSample,
    method: Method,
    ridges: Sequence[float],
    folds: int,
    repeats: int,
) -> Array:
    """Pos@Top and the AUC, each as ridges × the folds of all repeats. A diverged fit gets 0."""
    splits = [training.folds(rng, folds) for _ in range(repeats)]
    found = np.zeros((2, len(ridges), repeats * folds))
    for count in range(repeats * folds):
        rest, test = training.parted(splits[count // folds] == count % folds)
        for j, ridge in enumerate(ridges):
            scores = test.X @ weights(rest.fit(method, ridge=ridge))
            if np.isfinite(scores).all():
                measures = pos_at_top, area_under_roc
                found[:, j, count] = [measure(scores, test.positive) for measure in measures]
        report_progress((count + 1) / (repeats * folds + 1))
    return found


def contenders(values: Array, folds: int) -> Indices:
    """Of candidates × folds, the candidates within one standard error of the best.

    The errors are paired by fold, and allow for the folds' overlap as in Nadeau and Bengio (2003).
    """
    shortfalls = values[values.mean(axis=1).argmax()] - values
    errors = shortfalls.std(axis=1, ddof=1) * np.sqrt(1 / values.shape[1] + 1 / (folds - 1))
    return np.flatnonzero(shortfalls.mean(axis=1) <= errors)


def chosen_ridge(tops: Array, areas: Array, folds: int) -> int:
    """The AUC settles what Pos@Top, which hangs on one negative, cannot. Of ties, the middle."""
    close = contenders(tops, folds)
    means = areas[close].mean(axis=1)
    tied = close[means == means.max()]
    return int(tied[len(tied) // 2])


def chosen_method(tops: Array, areas: Array, folds: int) -> int:
    """The first that neither Pos@Top, nor then the AUC, shows to be worse than another."""
    close = contenders(tops, folds)
    return int(close[contenders(areas[close], folds)[0]])


def logistic(X: Any, labels: Mask, ridge: float) -> Array:
    """The w of ridge/2·‖w‖² + the mean logistic loss, zero only if the classes' means agree."""
    from sklearn.linear_model import LogisticRegression  # its import takes a second

    model = LogisticRegression(C=1 / (ridge * len(labels)), solver="newton-cg", tol=1e-7)
    return model.fit(X, labels).coef_[0]


def standardised_logistic(X: Any, labels: Mask, ridge: float) -> Array:
    """With the ridge on features of unit variance. The free intercept stands for their means."""
    squares = (X * X).mean(axis=0)
    variances = squares - X.mean(axis=0) ** 2
    deviations = np.sqrt(np.where(variances > _CONSTANT * squares, variances, 1))
    return logistic(X @ sparse.diags_array(1 / deviations), labels, ridge) / deviations

"""Ranking at the top as a binary classifier, and its measure as a scorer."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.metrics import roc_curve
from sklearn.utils import Tags
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import column_or_1d, validate_data

from repro import _checks as check
from repro._checks import Array, Mask
from repro.estimators._fitting import flag, new_rows, stopping, warn_unless_converged
from repro.estimators._units import Units
from repro.solvers import rank_top


class TopRanker(ClassifierMixin, BaseEstimator):
    """Minimise alpha/2·‖w‖² + meanᵢ [1 + maxⱼ w·xⱼ⁻ − w·xᵢ⁺]₊², by ``rank_top``.

    The score puts as many positives as it can above every negative. The objective leaves the
    intercept free, so ``predict`` cuts where the balanced accuracy on the training set is best.
    If the positives' mean lies in the convex hull of the negatives, w is tiny, but still ranks.

    Parameters
    ----------
    alpha : float
        The positive weight of the ridge.
    pos_label : label or None
        The class to put on top; by default the greater. As everywhere in scikit-learn,
        ``decision_function`` is high for ``classes_[1]``, so the top of ``classes_[0]`` is its
        lowest values.
    standardize : bool
        Whether the ridge is on the weights of features of unit variance.
    tol, max_iter
        The solver's ``tol``, a relative duality gap, and ``max_iterations``.

    Attributes
    ----------
    classes_ : array of (2,)
    coef_ : array of (1, n_features)
    intercept_ : array of (1,)
    n_iter_ : int
    """

    def __init__(
        self,
        alpha: float = 0.01,
        *,
        pos_label: Any = None,
        standardize: bool = True,
        tol: float = 1e-8,
        max_iter: int = 300,
    ) -> None:
        self.alpha = alpha
        self.pos_label = pos_label
        self.standardize = standardize
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: Any, y: ArrayLike) -> Self:
        """Fit a dense or sparse X to labels of two values."""
        alpha = check.positive("alpha", self.alpha)
        X, labels = validate_data(self, X, y, accept_sparse="csr", dtype=np.float64)
        check_classification_targets(labels)
        classes = np.unique(labels)
        top, sign = _top_class(classes, self.pos_label)
        units = Units.of(X, standardize=flag("standardize", self.standardize))
        factors = units.varies / units.scale
        # A shift changes no ranking, so a sparse X need not be centred.
        Z = X @ sparse.diags_array(factors) if sparse.issparse(X) else units.removed(X)
        result = rank_top(Z, labels == top, alpha, **stopping(self))
        warn_unless_converged(self, result)

        weights = factors * result.x
        cut = _best_cut(X @ weights, labels == top)
        self.coef_, self.intercept_ = sign * weights[None], np.array([-sign * cut])
        self.classes_, self.n_iter_ = classes, result.iterations
        return self

    def decision_function(self, X: Any) -> Array:
        """The score of each row, which is positive where ``classes_[1]`` is predicted."""
        return new_rows(self, X, accept_sparse=("csr", "csc")) @ self.coef_[0] + self.intercept_[0]

    def predict(self, X: Any) -> Array:
        above = self.decision_function(X) > 0
        return self.classes_[above.astype(int)]

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.classifier_tags.multi_class = False
        return tags


def pos_at_top_scorer(estimator: Any, X: Any, y: ArrayLike) -> float:
    """The share of the positives that rank above every negative: pass it as ``scoring``.

    It takes any binary classifier with a ``decision_function``. The positives are the greater
    class, unless the estimator, or one within it, has a ``pos_label``. A tie is not above.
    """
    parameters = estimator.get_params().items()
    chosen = (value for name, value in parameters if name.rpartition("__")[2] == "pos_label")
    top, sign = _top_class(estimator.classes_, next(chosen, None))
    scores, positive = sign * estimator.decision_function(X), column_or_1d(y) == top
    if len(positive) != len(scores):
        raise check.InputError(f"y has {len(positive)} labels, but X has {len(scores)} rows")
    if positive.all() or not positive.any():
        raise check.InputError("Pos@Top needs both classes in y: use stratified folds")
    return float(np.mean(scores[positive] > scores[~positive].max()))


def _top_class(classes: Array, pos_label: Any) -> tuple[Any, int]:
    """The class on top, and the sign that it has in ``decision_function``."""
    labels = classes.tolist()
    if len(labels) != 2:
        found = "1 class" if len(labels) == 1 else f"{len(labels)} classes"
        raise check.InputError(f"Only binary classification is supported, but y has {found}")
    if pos_label is None or pos_label == labels[1]:
        return labels[1], 1
    if pos_label != labels[0]:
        raise check.InputError(f"pos_label must be one of {labels}, but is {pos_label!r}")
    return labels[0], -1


def _best_cut(scores: Array, positive: Mask) -> float:
    """Midway between the neighbouring scores that part the classes with most balanced accuracy."""
    false_rate, true_rate, levels = roc_curve(positive, scores, drop_intermediate=False)
    if len(levels) == 2:  # infinity, and the one score that all rows share
        return levels[1]
    best = 1 + np.argmax((true_rate - false_rate)[1:-1])
    return (levels[best] + levels[best + 1]) / 2

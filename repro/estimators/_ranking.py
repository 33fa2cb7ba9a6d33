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
from sklearn.utils.validation import column_or_1d

from repro import _checks as check
from repro._checks import Array, Mask
from repro._values import ordered_categories
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import classes, new_rows, targets, training_rows
from repro.estimators._units import Units
from repro.solvers import rank_top


class TopRanker(ClassifierMixin, BaseEstimator):
    """A binary classifier that ranks positives above every negative, fitted by ``rank_top``.

    It minimises alpha/2·‖w‖² + meanᵢ [1 + maxⱼ w·xⱼ⁻ − w·xᵢ⁺]₊², for the positives xᵢ⁺ and the
    negatives xⱼ⁻. The objective leaves the intercept free, so ``predict`` uses the threshold with
    the best balanced accuracy on the training set. If the positives' mean lies in the convex hull
    of the negatives, the optimum is w = 0. The fitted w is then tiny or zero, and ``fit`` issues a
    ``repro.solvers.ZeroScoreWarning``.

    Parameters
    ----------
    alpha : float, optional
        The positive weight of the ridge penalty.
    pos_label : label or None, optional
        The class to put on top. None takes the greater label. As everywhere in scikit-learn,
        ``decision_function`` is high for ``classes_[1]``, so if this is ``classes_[0]``, the top of
        the ranking has the lowest values.
    standardize : bool, optional
        Whether the ridge penalty applies to the weights of features scaled to unit variance.
    tol : float, optional
        The solver stops when the relative duality gap is at most this.

    Attributes
    ----------
    classes_ : ndarray of shape (2,)
        The two labels, sorted.
    coef_ : ndarray of shape (1, n_features)
        The weights of ``decision_function``, in the data's units.
    intercept_ : ndarray of shape (1,)
        Its constant, which puts the threshold at zero.
    n_iter_ : int
        The number of iterations that the solver ran.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.

    See Also
    --------
    pos_at_top_scorer : The measure that this estimator aims at. ``score`` is the accuracy.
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
        """Fit the weights, and then choose the threshold.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The examples.
        y : array_like of shape (n_samples,)
            Their labels, of exactly two distinct values.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        alpha = check.positive("alpha", self.alpha)
        X, labels = training_rows(self, X, y=classes(X, y), accept_sparse="csr")
        check_classification_targets(labels)
        found = np.unique(labels)
        top, sign = _top_class(found, self.pos_label)
        if self.pos_label is None:
            _check_order(y, found)
        units = Units.of(X, standardize=flag("standardize", self.standardize))
        factors = units.varies / units.scale
        # A shift changes no ranking, so a sparse X need not be centred.
        Z = units.nearly_removed(X) if sparse.issparse(X) else units.removed(X)
        result = rank_top(Z, labels == top, alpha, **stopping(self))
        warn_unless_converged(self, result)

        weights = factors * result.x
        cut = _best_cut(X @ weights, labels == top)
        self.coef_, self.intercept_ = sign * weights[None], np.array([-sign * cut])
        self.classes_, self.n_iter_ = found, result.iterations
        return self

    def decision_function(self, X: Any) -> Array:
        """Compute the score by which the rows are ranked.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The examples.

        Returns
        -------
        ndarray of shape (n_samples,)
            The scores, which are positive where ``classes_[1]`` is predicted.
        """
        return new_rows(self, X, accept_sparse=("csr", "csc")) @ self.coef_[0] + self.intercept_[0]

    def predict(self, X: Any) -> Array:
        """Predict the class of each row.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The examples.

        Returns
        -------
        ndarray of shape (n_samples,)
            ``classes_[1]`` where the score is positive, and ``classes_[0]`` elsewhere.
        """
        above = self.decision_function(X) > 0
        return self.classes_[above.astype(int)]

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Compute the accuracy of ``predict``.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The features.
        y : array_like
            The true labels, as for ``fit``.
        sample_weight : array_like of shape (n_samples,) or None, optional
            The weight of each row in the score.

        Returns
        -------
        float
            The score, which is 1 at best.
        """
        return super().score(X, classes(X, y), targets(X, sample_weight))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.classifier_tags.multi_class = False
        return tags


def pos_at_top_scorer(estimator: Any, X: Any, y: ArrayLike) -> float:
    """Score a classifier by Pos@Top, the share of the positives that rank above every negative.

    Pass this function as ``scoring`` to a search or a cross-validation.

    Parameters
    ----------
    estimator : object
        Any fitted binary classifier with a ``decision_function``, or a pipeline that ends in one.
        The positives are the greater class, unless it, or an estimator within it, has a
        ``pos_label``.
    X : array_like or sparse matrix of shape (n_samples, n_features)
        The examples.
    y : array_like of shape (n_samples,)
        Their labels. Both classes must occur, so use stratified folds.

    Returns
    -------
    float
        The share, from 0 to 1. A positive that ties with a negative is not above it.
    """
    parameters = estimator.get_params().items()
    chosen = (value for name, value in parameters if name.rpartition("__")[2] == "pos_label")
    top, sign = _top_class(estimator.classes_, next(chosen, None))
    scores, positive = sign * estimator.decision_function(X), column_or_1d(classes(X, y)) == top
    if len(positive) != len(scores):
        raise check.InputError(f"y has {len(positive)} labels, but X has {len(scores)} rows")
    if positive.all() or not positive.any():
        raise check.InputError("Pos@Top needs both classes in y: use stratified folds")
    return float(np.mean(scores[positive] > scores[~positive].max()))


def _check_order(y: Any, found: Array) -> None:
    """scikit-learn sorts the classes, though ordered categories may run the other way."""
    if (order := ordered_categories(y)) is not None:
        first, second = order.get_indexer(found)
        if first > second:
            raise check.InputError(
                f"the greater class is '{found[0]}' by the order of y's categories, but "
                f"'{found[1]}' when sorted: set pos_label to the one that belongs on top"
            )


def _top_class(found: Array, pos_label: Any) -> tuple[Any, int]:
    """The class on top, and the sign that it has in ``decision_function``."""
    labels = found.tolist()
    if len(labels) != 2:
        number = "1 class" if len(labels) == 1 else f"{len(labels)} classes"
        raise check.InputError(f"Only binary classification is supported, but y has {number}")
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

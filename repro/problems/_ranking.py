"""Measures of a ranking.

Parameters
----------
scores : array_like of shape (n,)
    The score of each example. A higher one ranks nearer the top.
labels : array_like of shape (n,)
    Labels of exactly two distinct values. The positives have the greater one.
"""

from __future__ import annotations

from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array, Mask
from repro.solvers.ranking._problem import positives


def pos_at_top(scores: ArrayLike, labels: ArrayLike) -> int:
    """Count the positives that score above every negative.

    Returns
    -------
    int
        The count. A positive that ties with a negative is not above it.

    See Also
    --------
    repro.estimators.pos_at_top_scorer : The same as a share of the positives, for scikit-learn.

    Examples
    --------
    >>> from repro.problems import pos_at_top
    >>> pos_at_top([5, 4, 4, 1], [1, 1, 0, 0])
    1
    """
    positive, scores = _checked(scores, labels)
    return int((scores[positive] > scores[~positive].max()).sum())


def auc(scores: ArrayLike, labels: ArrayLike) -> float:
    """Compute the area under the ROC curve.

    Returns
    -------
    float
        The probability that a random positive scores above a random negative, with a tie counted as
        one half.
    """
    from sklearn.metrics import roc_auc_score  # its import takes a second

    return float(roc_auc_score(*_checked(scores, labels)))


def roc(scores: ArrayLike, labels: ArrayLike) -> tuple[Array, Array, Array]:
    """Compute the corners of the ROC curve.

    Returns
    -------
    false_rate : ndarray
        The share of the negatives that score at least each threshold.
    true_rate : ndarray
        The share of the positives that do.
    thresholds : ndarray
        The thresholds, which fall from infinity.
    """
    from sklearn.metrics import roc_curve

    return roc_curve(*_checked(scores, labels))


def _checked(scores: ArrayLike, labels: ArrayLike) -> tuple[Mask, Array]:
    checked = check.vector("scores", scores, real=True)
    return positives(labels, checked.size, _labels.entries("scores", scores)), checked

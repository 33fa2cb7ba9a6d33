"""Measures of a ranking. The positives have the greater of the two labels."""

from __future__ import annotations

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Mask
from repro.solvers.ranking._problem import positives


def pos_at_top(scores: ArrayLike, labels: ArrayLike) -> int:
    """How many positives score above every negative. A tie is not above.

    >>> pos_at_top([5, 4, 4, 1], [1, 1, 0, 0])
    1
    """
    positive, scores = _checked(scores, labels)
    return int((scores[positive] > scores[~positive].max()).sum())


def auc(scores: ArrayLike, labels: ArrayLike) -> float:
    """The area under the ROC: the chance that a positive beats a negative, with ties as half."""
    from sklearn.metrics import roc_auc_score  # its import takes a second

    return float(roc_auc_score(*_checked(scores, labels)))


def roc(scores: ArrayLike, labels: ArrayLike) -> tuple[Array, Array, Array]:
    """The rates of false and of true positives at the curve's corners, and the thresholds there."""
    from sklearn.metrics import roc_curve

    return roc_curve(*_checked(scores, labels))


def _checked(scores: ArrayLike, labels: ArrayLike) -> tuple[Mask, Array]:
    scores = check.vector("scores", scores, real=True)
    return positives(labels, scores.size), scores

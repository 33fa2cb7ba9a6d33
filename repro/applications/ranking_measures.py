"""The AUC and Pos@Top of scores, with 95% intervals, alone or less those of a rival."""

import math

import numpy as np
from scipy import stats

from repro._checks import Array, Mask
from repro.harness.estimates import Estimate
from repro.harness.measurements import Measurement

_DRAWS = 2000
_TAIL = 10  # of the highest negatives, whose spacing shows how far another could lie above them
_PRIOR = 0.5  # Jeffreys', which leaves a count of none or all some doubt


def area_under_roc(scores: Array, positive: Mask) -> float:
    """As ``repro.problems.auc``, without the checks that would outlast a small fit."""
    m, n = int(positive.sum()), int((~positive).sum())
    return float((stats.rankdata(scores)[positive].sum() - m * (m + 1) / 2) / (m * n))


def auc_estimate(scores: Array, positive: Mask) -> Estimate:
    """With the variance of DeLong, DeLong and Clarke-Pearson (1988), in Wilson's interval.

    That stays within 0 and 1. An AUC of 1 shows no variance, and counts as that many successes as
    the smaller class has rows.
    """
    shares = _shares_in_order(scores, positive)
    area, variance = area_under_roc(scores, positive), _variance(*shares)
    if (fewer := min(map(len, shares))) < 2:
        return Estimate(area, -math.inf, math.inf)
    spread = _quantile(fewer) ** 2 * (variance / (area * (1 - area)) if variance else 1 / fewer)
    middle = (area + spread / 2) / (1 + spread)
    margin = math.sqrt(spread * area * (1 - area) + spread**2 / 4) / (1 + spread)
    return Estimate(area, max(min(middle - margin, area), 0), min(max(middle + margin, area), 1))


def auc_difference(scores: Array, rival: Array, positive: Mask) -> Estimate:
    """Paired by row, as those authors have it. Even equal orders are in doubt by one pair."""
    pairs = zip(_shares_in_order(scores, positive), _shares_in_order(rival, positive), strict=True)
    gains = [own - other for own, other in pairs]
    m, n = map(len, gains)
    value = area_under_roc(scores, positive) - area_under_roc(rival, positive)
    margin = _quantile(min(m, n)) * math.sqrt(_variance(*gains) + 1 / (m * n) ** 2)
    return Estimate(value, max(value - margin, -1), min(value + margin, 1))


def _quantile(count: int) -> float:
    """Student's, since the variance comes mostly from the smaller class."""
    return float(stats.t.ppf(0.975, count - 1))


def _shares_in_order(scores: Array, positive: Mask) -> tuple[Array, Array]:
    """For each positive, the share of the negatives below it, and likewise for each negative."""
    ranks, m, n = stats.rankdata(scores), positive.sum(), (~positive).sum()
    below = (ranks[positive] - stats.rankdata(scores[positive])) / n
    return below, 1 - (ranks[~positive] - stats.rankdata(scores[~positive])) / m


def _variance(*classes: Array) -> float:
    return float(sum(each.var(ddof=1) / len(each) if len(each) > 1 else np.inf for each in classes))


def top_measurement(name: str, scores: Array, positive: Mask) -> Measurement:
    detail = f"of {positive.sum():,}; the range is for another such sample"
    return Measurement(name, top_estimate(scores, positive), detail)


def top_estimate(scores: Array, positive: Mask, rival: Array | None = None) -> Estimate:
    """Pos@Top, less the rival's, and the range in which that of another such sample would lie.

    A bootstrap would never draw a negative above the highest, which is the main risk. So the top
    negative is drawn from an exponential tail that is fitted to the highest ones (Weissman, 1978).
    """
    compared = [scores] if rival is None else [scores, rival]
    signs, m = np.array([1, -1][: len(compared)]), int(positive.sum())
    value = float(signs @ [(s[positive] > s[~positive].max()).sum() for s in compared])
    if (~positive).sum() < 3:
        return Estimate(value, -math.inf, math.inf)
    rng = np.random.default_rng(0)
    tops = _top_negatives(np.array([each[~positive] for each in compared]), rng)
    highs = np.array([each[positive] for each in compared])
    outcomes = np.array([0, 1] if rival is None else [0, 1, -1, 0])  # by who has a row on top
    bits = np.array([1, 2][: len(compared)])
    counts = [np.bincount(bits @ (highs > top[:, None]), minlength=len(outcomes)) for top in tops]
    shares = rng.gamma(np.add(counts, _PRIOR))
    drawn = rng.multinomial(m, shares / shares.sum(axis=1, keepdims=True)) @ outcomes
    low, high = np.quantile(drawn, [0.025, 0.975], method="nearest")
    return Estimate(value, min(float(low), value), max(float(high), value))


def _top_negatives(negatives: Array, rng: np.random.Generator) -> Array:
    """Draws × methods. A row has the same luck under each method, which keeps them paired."""
    count = min(_TAIL, negatives.shape[1] - 1)
    highest = np.argsort(-negatives, axis=1, kind="stable")[:, : count + 1]
    _, rows = np.unique(highest, return_inverse=True)
    luck = rng.exponential(size=(3, _DRAWS, highest.size))[:, :, rows.reshape(highest.shape)]
    tail = np.take_along_axis(negatives, highest, axis=1)
    scale = (tail[:, :-1] - tail[:, -1:]).sum(axis=1) / luck[0, ..., :-1].sum(axis=-1)
    # Places in the tail, in expected numbers of negatives above them: of its foot, and of the new
    # top, which is the first arrival of a Poisson process that gives each row one unit.
    foot = luck[1].sum(axis=-1)
    top = np.where(luck[2] < 1, np.arange(count + 1) + luck[2], count + 1).min(axis=-1)
    return tail[:, -1] + scale * np.log(foot / top)

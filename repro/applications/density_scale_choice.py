"""The choice of a column's scale, by the held-out likelihood of its values in their own units."""

from typing import Literal, NamedTuple

import numpy as np

from repro._checks import Array
from repro.applications.density_model import mass_above
from repro.applications.density_scales import Scale, untied
from repro.harness.estimates import mean
from repro.solvers import sparse_density

Transform = Literal["auto", "none", "log", "power"]

FEWEST_LEVELS = 6  # of a column that is measured and not coded
NEGLIGIBLE_MASS = 0.001
_MOST_NEGATIVE = 0.05  # of a skewed column's values, such as losses among incomes
_CLEAR_GAIN = 0.05  # in mean log density
_SAMPLES, _FOLDS, _KERNELS, _CANDIDATES = 2000, 3, 10, 100  # of the fits that are compared
_POWERS = 0, 0.25, 0.5, 0.75, 1
_ALIKE = 1.92  # log-likelihoods that a ratio test at 5% does not tell apart


class ScaleChoice(NamedTuple):
    scale: Scale
    gain: float | None = None  # in mean log density over the data's own scale, if that chose it


def choose_scale(column: Array, transform: Transform, least: float) -> ScaleChoice:
    """``least`` is the smallest value that the scale must cover."""
    if transform in ("none", "log"):
        return ScaleChoice(Scale(kind=transform))
    if transform == "auto" and not _is_skewed(column):
        return ScaleChoice(Scale())
    x = np.random.default_rng(0).permutation(np.sort(untied(column)))
    edge, x = x.min(), x[:_SAMPLES]
    scales = _shortlist(x, edge, least, with_log=transform == "auto" and least > 0)
    scores = [_held_out(x, scale)[0] for scale in scales]
    best = max(scores, key=np.mean)
    # The shortlist's order is less noisy than these scores, so it settles what they leave open.
    scale, score = next(
        pair for pair in zip(scales, scores, strict=True) if mean(best - pair[1]).low <= 0
    )
    if transform == "power":
        return ScaleChoice(scale)
    plain, below_zero = _held_out(x, Scale())
    gain = mean(score - plain)
    # Chance gives small gains to mixtures that need no other scale. So a small gain counts only
    # if the plain kernels cross zero, or if a single bell near zero does as well as they.
    is_bell = np.quantile(x, 0.01) < x.std() and _as_bell(x, scale) >= plain.sum()
    is_suited = least >= 0 and (below_zero > NEGLIGIBLE_MASS or is_bell)
    if gain.low > _CLEAR_GAIN or (is_suited and gain.value > 0):
        return ScaleChoice(scale, gain.value)
    return ScaleChoice(Scale())


def _is_skewed(x: Array) -> bool:
    """Whether a column is positive, or nearly, and reaches farther above its median than below."""
    low, middle, high = np.quantile(x, [0.05, 0.5, 0.95])
    if len(np.unique(x)) < FEWEST_LEVELS or np.mean(x < 0) > _MOST_NEGATIVE:
        return False
    return high - middle > 1.25 * (middle - low)


def _shortlist(x: Array, edge: float, least: float, *, with_log: bool) -> list[Scale]:
    """A scale of each family, in the order of Akaike's criterion for a single bell."""
    parameters = {Scale(kind="log"): 0} if with_log else {}
    parameters[_power(x, 0, bounded=least >= 0)] = 2
    tenth, quartile, median = np.quantile(x, [0.1, 0.25, 0.5])
    # A Pareto sample starts at its peak, well away from zero.
    if least > 0 and tenth < 2 * edge and quartile - edge < 1.25 * (median - quartile):
        parameters[_power(x, edge, bounded=True)] = 4
    return sorted(parameters, key=lambda scale: parameters[scale] - _as_bell(x, scale))


def _power(x: Array, origin: float, *, bounded: bool) -> Scale:
    """Of the powers that make about the best bell, the one with the largest unit.

    A small unit magnifies the few values nearest the origin, and makes a peak there noisy.
    """
    units = np.quantile(np.abs(x[x != origin] - origin), [0.01, 0.03, 0.1, 0.25, 0.5, 0.7, 0.9])
    scales = [
        Scale(kind="power", power=power, unit=unit, origin=origin, bounded=bounded)
        for unit in units
        for power in _POWERS
    ]
    bells = {scale: _as_bell(x, scale) for scale in scales}
    alike = [scale for scale in scales if bells[scale] >= max(bells.values()) - _ALIKE]
    return max(alike, key=lambda scale: (scale.unit, bells[scale]))


def _as_bell(x: Array, scale: Scale) -> float:
    """The log-likelihood of one Gaussian on this scale, reflected if need be."""
    y, slope = scale(x), scale.log_slope(x).sum()
    if not scale.bounded:
        return slope - len(y) * (np.log(2 * np.pi * y.var()) + 1) / 2
    y = y - scale.lower
    centre, variance = y.mean(), y.var()
    for _ in range(25):  # expectation-maximisation, over which side each value came from
        mirrored = 1 - np.tanh(centre * y / variance)
        centre = np.mean(y - mirrored * y)
        variance = np.mean((y - centre) ** 2 + 2 * mirrored * centre * y)
    exponent = np.logaddexp(
        -((y - centre) ** 2) / variance / 2, -((y + centre) ** 2) / variance / 2
    )
    return slope + exponent.sum() - len(y) * np.log(2 * np.pi * variance) / 2


def _held_out(x: Array, scale: Scale) -> tuple[Array, float]:
    """At the best width: each value's held-out log density, and the mass below the scale's zero."""
    y, folds = scale(x), np.arange(len(x)) % _FOLDS
    best, below_zero = np.full(len(x), -np.inf), 0.0
    for width in y.std() * 2 ** np.arange(0.25, -24, -0.5):
        scores = np.empty(len(x))
        for fold in range(_FOLDS):
            training = y[folds != fold]
            k = min(_KERNELS, len(training))
            fit = sparse_density(
                training, k, width, lower=scale.lower, candidates=_CANDIDATES, starts=1
            ).x
            scores[folds == fold] = fit.log(y[folds == fold])
        if scores.mean() > best.mean():
            best, below_zero = scores, 1 - mass_above(fit, np.zeros(1))[0]
        elif scores.mean() < best.mean() - 3 * _CLEAR_GAIN:
            break
    return best + scale.log_slope(x), below_zero

"""Splits, scaling and cross-validation of rankers, as in Kadkhodaie (2017, section 3.4.1).

The ranking application shares them with the studies of Kadkhodaie's table and figures.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from repro._checks import Array, Mask
from repro._clocks import process_time
from repro.harness.trials import Method, Row
from repro.problems import auc, pos_at_top
from repro.solvers import ZeroScoreWarning, rank_top


class LabelledSample(NamedTuple):
    X: Any  # an array or CSR
    positive: Mask

    def folds(self, rng: Generator, count: int) -> Array:
        """Each row's fold, at random, with both classes spread evenly."""
        order = np.lexsort((rng.random(self.positive.size), self.positive))
        return np.argsort(order) % count

    def parted(self, held_out: Mask) -> tuple["LabelledSample", "LabelledSample"]:
        """The rest and the rows held out, both scaled by the rest alone."""
        scaled = LabelledSample(
            self.X @ sparse.diags_array(1 / largest(self.X[~held_out])), self.positive
        )
        return scaled.rows(~held_out), scaled.rows(held_out)

    def rows(self, chosen: Mask) -> "LabelledSample":
        return LabelledSample(self.X[chosen], self.positive[chosen])

    def fit(self, method: Method, **settings: Any) -> Any:
        """A zero optimum gives no warning here, since the studies report it."""
        with warnings.catch_warnings(action="ignore", category=ZeroScoreWarning):
            return method.run(X=self.X, labels=self.positive, **settings)

    def objective(self, w: Array, ridge: float) -> float:
        """Kadkhodaie's (3.11), with the threshold at the top negative."""
        scores = self.X @ w
        shortfalls = 1 + scores[~self.positive].max() - scores[self.positive]
        return float(ridge * (w @ w) / 2 + np.mean(shortfalls.clip(0) ** 2))

    def at_top(self, result: Any) -> int:
        """Pos@Top. A run that has diverged puts none there."""
        scores = self.X @ weights(result)
        return pos_at_top(scores, self.positive) if np.isfinite(scores).all() else 0


def weights(result: Any) -> Array:
    return np.asarray(getattr(result, "x", result))


def largest(X: Any) -> Array:
    """Each feature's largest magnitude, or 1. Dividing by it keeps zeros zero."""
    sizes = abs(X).max(axis=0)
    sizes = sizes.toarray().ravel() if sparse.issparse(sizes) else sizes
    return np.where(sizes > 0, sizes, 1)


def validated(
    folds: Sequence[tuple[LabelledSample, LabelledSample]],
    values: Sequence[float],
    fit: Callable[..., Any],
) -> tuple[float, float]:
    """The value at which ``fit(training, value)`` has the best mean Pos@Top, and that mean.

    A tie goes to the first value.
    """
    means = [np.mean([test.at_top(fit(rest, value)) for rest, test in folds]) for value in values]
    return values[int(np.argmax(means))], float(max(means))


def inner_folds(
    rng: Generator, training: LabelledSample, count: int
) -> list[tuple[LabelledSample, LabelledSample]]:
    folds = training.folds(rng, count)
    return [training.parted(folds == fold) for fold in range(count)]


def has_zero_optimum(sample: LabelledSample, within: float = 1e-7) -> bool:
    """Whether w = 0, of objective 1, solves Kadkhodaie's (3.11). It then does for every ridge."""
    with warnings.catch_warnings(action="ignore", category=ZeroScoreWarning):
        result = rank_top(*sample, ridge=1e-4, tol=within / 10)
    return bool(result.history["objective"][-1] > 1 - within)


def one_split(
    rng: Generator,
    split: int,
    sample: Sequence[Any],
    tuner: Method,
    ridges: Sequence[float],
    folds: int,
    methods: Mapping[str, Method],
    steps: Mapping[str, Sequence[float]],
) -> Iterator[Row]:
    """Hold a third out, tune the ridge on ``tuner`` and any step on its method, and test each."""
    whole = LabelledSample(*sample)
    training, test = whole.parted(whole.folds(rng, 3) == 0)
    inner, zero_optimum = inner_folds(rng, training, folds), has_zero_optimum(training)
    ridge, _ = validated(inner, ridges, lambda rest, ridge: rest.fit(tuner, ridge=ridge))

    def tuned(method: Method, steps: Sequence[float]) -> float:
        best, _ = validated(inner, steps, lambda rest, s: rest.fit(method, ridge=ridge, step=s))
        return best

    for name, method in methods.items():
        chosen = {"ridge": ridge}
        if steps[name]:
            chosen["step"] = tuned(method, steps[name])
        started = process_time()
        result = training.fit(method, **chosen)
        seconds, scores = process_time() - started, test.X @ weights(result)
        yield {
            "method": name,
            **chosen,
            "at_top": test.at_top(result),
            "auc": auc(scores, test.positive) if np.isfinite(scores).all() else np.nan,
            "seconds": seconds,
            "status": str(getattr(result, "status", "")),
            "iterations": getattr(result, "iterations", np.nan),
            "zero_optimum": zero_optimum,
        }

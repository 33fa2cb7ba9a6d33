"""Fitting models to ratings: the split, the choice of rank and penalty, and the held-out error."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from repro._checks import Array
from repro._clocks import perf_counter
from repro.harness.trials import Method, Row
from repro.operators import LowRank
from repro.solvers import bayesian_ratings, complete_ratings

_FIRST_BIAS_PENALTY, _BIAS_STEP, _PENALTY_STEP, _FARTHEST = 4.0, 2.0, 1.4, 30
_WORTHWHILE = 1e-4  # the share of the error that a further step must save
_TOL = 1e-4


class RatingSample(NamedTuple):
    """Ratings, with users and items by their numbers."""

    users: Array
    items: Array
    values: Array
    shape: tuple[int, int]

    def split(self, rng: Generator, share: float) -> tuple["RatingSample", "RatingSample"]:
        """The rest, and this share drawn at random."""
        drawn = rng.permutation(self.values.size) < max(round(share * self.values.size), 1)
        rest, part = (
            RatingSample(self[0][where], self[1][where], self.values[where], self.shape)
            for where in (~drawn, drawn)
        )
        return rest, part

    def matrix(self, less: float = 0) -> sparse.csr_array:
        return sparse.csr_array((self.values - less, (self.users, self.items)), self.shape)

    def squared_errors(self, X: LowRank, training: "RatingSample") -> Array:
        return (predict(X, self.users, self.items, training.values) - self.values) ** 2

    def rmse(self, X: LowRank, training: "RatingSample") -> float:
        return math.sqrt(self.squared_errors(X, training).mean())


class Choice(NamedTuple):
    """If ``inferred``, the fit is Bayesian, and does not use the penalties."""

    rank: int
    penalty: float
    bias_penalty: float
    inferred: bool = False

    def fit(self, observed: sparse.csr_array, start: LowRank | None = None) -> LowRank:
        if self.inferred:
            return bayesian_ratings(observed, self.rank, tol=_TOL).x
        return complete_ratings(
            observed, self.rank, self.penalty, bias_penalty=self.bias_penalty, start=start, tol=_TOL
        ).x


def predict(X: LowRank, users: Array, items: Array, seen: Array) -> Array:
    """Within the range of the ratings seen. A method that diverged predicts their mean."""
    with np.errstate(over="ignore", invalid="ignore"):
        return np.nan_to_num(X.at(users, items), nan=seen.mean()).clip(seen.min(), seen.max())


def tune(
    fitting: RatingSample, validation: RatingSample, ranks: Sequence[int], penalty: float | None
) -> dict[Choice, float]:
    """The validation errors of the choices tried: the biases first, then rank after rank.

    Each fit starts from the best so far. Unless the penalty is given, inferred ones come last.
    """
    observed, errors, start = fitting.matrix(), dict[Choice, float](), None
    ranks = sorted({min(rank, *fitting.shape) for rank in ranks})

    def error(choice: Choice) -> float:
        nonlocal start
        if choice not in errors:
            errors[choice] = validation.rmse(X := choice.fit(observed, start), fitting)
            if errors[choice] == min(errors.values()):
                start = X
        return errors[choice]

    def search(choice: Choice, setting: str, factor: float) -> Choice:
        """Lower the setting while the error falls. If the first step fails, raise it instead."""
        for step in (1 / factor, factor):
            first = choice
            for _ in range(_FARTHEST):
                neighbour = choice._replace(**{setting: getattr(choice, setting) * step})
                if not _better(error(neighbour), error(choice)):
                    break
                choice = neighbour
            if choice != first:
                break
        return choice

    biases = search(Choice(0, 1, _FIRST_BIAS_PENALTY), "bias_penalty", _BIAS_STEP)
    # About the spectral norm of pure noise on these places, which the best penalty is near.
    noise = error(biases) * math.sqrt(observed.nnz / min(fitting.shape))

    def climb(best: Choice, settle: Callable[[Choice], Choice]) -> Choice:
        """Raise the rank while the error falls."""
        least = math.inf
        for rank in ranks:
            choice = settle(best._replace(rank=rank))
            if not _better(error(choice), least):
                break
            best, least = choice, error(choice)
        return best

    best = climb(
        biases._replace(penalty=penalty or noise or 1),
        lambda choice: choice if penalty else search(choice, "penalty", _PENALTY_STEP),
    )
    best = search(best, "bias_penalty", _BIAS_STEP)
    if not penalty:
        climb(best._replace(inferred=True), lambda choice: choice)
    return errors


def _better(error: float, than: float) -> bool:
    return error < (1 - _WORTHWHILE) * than


def _parts(rng: Generator, ratings: Sequence[Array], shares: Sequence[float]) -> list[RatingSample]:
    """All ratings; the training and the held-out ones; and the training ones split again."""
    users, items, values, shape = ratings
    everything = RatingSample(users, items, values, (int(shape[0]), int(shape[1])))
    training, held_out = everything.split(rng, shares[0])
    return [everything, training, held_out, *training.split(rng, shares[1])]


def _scored(
    name: str, fit: Callable[[], LowRank], training: RatingSample, held_out: RatingSample
) -> Row:
    started = perf_counter()
    X = fit()
    seconds, squares = perf_counter() - started, held_out.squared_errors(X, training)
    row = {"part": "held out", "method": name, "rmse": math.sqrt(squares.mean())}
    return row | {"seconds": seconds, "squares": squares.astype(np.float32)}


def _constant(value: float, shape: tuple[int, int]) -> LowRank:
    return LowRank(np.full((shape[0], 1), value), np.ones((shape[1], 1)))


def regularised(
    rng: Generator,
    shares: Sequence[float],
    ratings: Sequence[Array],
    names: Sequence[str],
    ranks: Sequence[int],
    penalty: float | None,
) -> Iterator[Row]:
    """The mean, the biases and the full model on held-out ratings; then a fit to all ratings."""
    everything, training, held_out, fitting, validation = _parts(rng, ratings, shares)
    errors, observed = tune(fitting, validation, ranks, penalty), training.matrix()
    for choice, rmse in errors.items():
        yield {"part": "validation", "rmse": rmse, **choice._asdict()}
    biases = min((choice for choice in errors if not choice.rank), key=errors.__getitem__)
    best = min(errors, key=errors.__getitem__)

    mean = _constant(training.values.mean(), training.shape)
    yield _scored(names[0], lambda: mean, training, held_out)
    for name, choice in zip(names[1:], (biases, best), strict=True):
        yield {
            **_scored(name, partial(choice.fit, observed), training, held_out),
            **choice._asdict(),
        }
    X = best.fit(everything.matrix())
    yield {"part": "final", "left": X.left, "right": X.right, **best._asdict()}


def plain(
    rng: Generator,
    shares: Sequence[float],
    ratings: Sequence[Array],
    name: str,
    method: Method,
    ranks: Sequence[int],
) -> Iterator[Row]:
    """A method with neither biases nor penalty, on the ratings less their mean."""
    _, training, held_out, fitting, validation = _parts(rng, ratings, shares)

    def fit(sample: RatingSample, rank: int) -> LowRank:
        mean = sample.values.mean()
        X = method(observed=sample.matrix(less=mean), rank=rank)
        X = X if isinstance(X, LowRank) else LowRank(np.asarray(X), np.eye(sample.shape[1]))
        return X + _constant(mean, sample.shape)

    best, least = 1, math.inf
    for rank in sorted({min(rank, *fitting.shape) for rank in ranks}):
        if not _better(error := validation.rmse(fit(fitting, rank), fitting), least):
            break
        best, least = rank, error
    yield {**_scored(name, partial(fit, training, best), training, held_out), "rank": best}

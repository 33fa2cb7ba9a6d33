"""Held-out error and time on real ratings, beside LIBMF.

Both choose their settings by one search on one validation split, are fitted to all the training
ratings, and are scored on the same held-out fifth.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, Self

import numpy as np
from numpy.random import Generator

from benchmarks.libmf import Libmf
from benchmarks.rows import UNTUNED_SEED, Finding, Missing, TableRow, beside_peer, in_accuracy
from benchmarks.timing import OwnTime, best_times, threads
from benchmarks.worker import Worker
from repro.applications.rating_models import RatingSample
from repro.data import data_folders, locate, read_ratings
from repro.operators import LowRank
from repro.solvers import bayesian_ratings, complete_ratings

FILES = {"MovieTweetings": "ratings.dat", "Jester": "jester_dataset_1_1.zip"}
PART = 0.5  # of the users, in the second problem on each file
PRICE = 2e-4  # the share of the validation error that twice the work must save

Ladders = Mapping[str, Sequence[Any]]  # each setting's values, the search's first one first
OURS: Ladders = {"rank": (14, 0, 3, 6, 22, 30, 46, 62), "tol": (3e-3, 3e-2, 1e-2, 1e-3, 3e-4)}
THEIRS: Ladders = {
    "cost": (0.2, 0.05, 0.1, 0.14, 0.17, 0.24, 0.3, 0.4, 0.8),
    "lrate": (0.05, 0.025, 0.035, 0.07, 0.1, 0.14, 0.2),
    "niter": (15, 3, 5, 7, 10, 20, 30, 45),
    "biased": (True, False),
    "dim": (32, 8, 16, 64),
}


def measure() -> Iterator[Finding]:
    for name, file in FILES.items():
        if not (path := locate(name.lower(), file, data_folders())):
            yield Missing(f"{name.lower()}/{file} is not in the data folder")
            continue
        frame = read_ratings(path).frame
        users, items = (frame[role].cat.codes.to_numpy(int) for role in ("user", "item"))
        ratings, rng = (users, items, frame.rating.to_numpy()), np.random.default_rng(UNTUNED_SEED)
        chosen = (rng.random(users.max() + 1) < PART)[users]
        with threads(1):
            yield from _compare(name, np.random.default_rng(0), *ratings)
            yield from _compare(
                f"{name}, {PART:.0%} of the users", rng, *(part[chosen] for part in ratings)
            )


def _compare(name: str, rng: Generator, users: Any, items: Any, values: Any) -> Iterator[TableRow]:
    users, items = (np.unique(ids, return_inverse=True)[1] for ids in (users, items))
    everything = RatingSample(users, items, values, (users.max() + 1, items.max() + 1))
    training, held_out = everything.split(rng, 0.2)
    fitting, validation = training.split(rng, 0.1)
    score = partial(validation.rmse, training=fitting)
    fit = partial(bayesian_ratings, training.matrix(), **_our_settings(fitting, score))
    with Worker("recosystem") as worker:
        peer, settings = _their_settings(worker, fitting, score)
        train = partial(peer.load(training, settings.pop("biased")).train, **settings)
        ours, theirs = best_times([fit, train], rounds=3)
        our_error, their_error = (held_out.rmse(X, training) for X in (fit().x, peer.model()))
    problem, errors = f"Ratings, {name}", (f"{our_error:.4f}", f"{their_error:.4f}")
    yield beside_peer(problem, "LIBMF", ours, theirs, 1.5)
    yield in_accuracy(
        problem, "Held-out RMSE", "LIBMF", *errors, "No worse", met=our_error <= their_error
    )


def _our_settings(fitting: RatingSample, score: Callable[[LowRank], float]) -> dict[str, Any]:
    observed = fitting.matrix()

    def attempt(rank: int, tol: float) -> tuple[float, float]:
        result = bayesian_ratings(observed, rank, tol=tol)
        return score(result.x), (rank + 2) * result.iterations

    return _search(attempt, OURS)


def _their_settings(
    worker: Worker, fitting: RatingSample, score: Callable[[LowRank], float]
) -> tuple["_OnResiduals", dict[str, Any]]:
    observed = fitting.matrix()
    penalty = min(
        2 ** np.arange(-1, 5, 0.5),
        key=lambda each: score(complete_ratings(observed, 0, 1, bias_penalty=each).x),
    )
    peer = _OnResiduals(worker, penalty)

    def attempt(biased: bool, **settings: float) -> tuple[float, float]:
        peer.load(fitting, biased).train(**settings)
        return score(peer.model()), settings["dim"] * settings["niter"]

    return peer, _search(attempt, THEIRS)


class _OnResiduals:
    """LIBMF has no biases, so it fits what ours leave, or the mean does. That fit is not timed."""

    def __init__(self, worker: Worker, bias_penalty: float) -> None:
        self.worker, self.bias_penalty = worker, bias_penalty

    def load(self, sample: RatingSample, biased: bool) -> Self:
        penalty = self.bias_penalty if biased else 1e30
        self.baseline = complete_ratings(sample.matrix(), 0, 1, bias_penalty=penalty).x
        predicted = self.baseline.at(sample.users, sample.items)
        self.libmf = Libmf(self.worker, sample._replace(values=sample.values - predicted).matrix())
        return self

    def train(self, cost: float, **options: float) -> OwnTime:
        return self.libmf.train(costp_l2=cost, costq_l2=cost, **options)

    def model(self) -> LowRank:
        return self.libmf.model() + self.baseline


def _search(attempt: Callable[..., tuple[float, float]], ladders: Ladders) -> dict[str, Any]:
    """One setting after another moves to a better neighbour, until none does.

    An attempt returns the validation error, and its work: the rank times the passes.
    """

    @cache
    def merit(**settings: Any) -> float:
        error, work = attempt(**settings)
        return math.log(error) + PRICE * math.log2(work)

    best, previous = {name: values[0] for name, values in ladders.items()}, None
    while best != previous:
        previous = best
        for name, values in ladders.items():
            place = sorted(values).index(best[name])
            nearby = (best | {name: v} for v in sorted(values)[max(place - 1, 0) : place + 2])
            best = min(nearby, key=lambda settings: merit(**settings))
    return best

"""Held-out error and time on real ratings, beside a tuned Surprise SVD.

Both choose their settings on one validation split, are fitted to all the training ratings, and are
scored on the same held-out fifth.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from benchmarks.rows import Finding, Missing, TableRow, duration
from benchmarks.surprise_svd import fit_svd, trainset
from benchmarks.timing import timed
from repro.applications.rating_models import RatingSample, tune
from repro.data import data_folders, locate, read_ratings
from repro.operators import LowRank

FILES = {"MovieTweetings": "ratings.dat", "Jester": "jester_dataset_1_1.zip"}
RANKS = (1, 2, 3, 5, 10, 20, 40)
CHOICES: dict[str, tuple[float, ...]] = {  # the first of each is where the search starts
    "lr_all": (0.005, 0.0005, 0.001, 0.002, 0.01, 0.02),
    "reg_all": (0.1, 0.02, 0.05, 0.2, 0.4, 0.8, 1.6),
    "n_factors": (20, 1, 2, 5, 10, 50, 100),
    "n_epochs": (20, 10, 40, 80),
    "init_std_dev": (0.1, 0.01, 0.03),
}

Fit = Callable[[], LowRank]


def ours(fitting: RatingSample, validation: RatingSample, training: RatingSample) -> Fit:
    errors = tune(fitting, validation, RANKS, None)
    best = min(errors, key=errors.__getitem__)
    return partial(best.fit, training.matrix())


def theirs(fitting: RatingSample, validation: RatingSample, training: RatingSample) -> Fit:
    """One setting after another moves to a better neighbour, until none does."""
    data = trainset(fitting.matrix())

    @cache
    def error(**options: Any) -> float:
        return validation.rmse(fit_svd(data, **options), fitting)

    best, previous = {name: values[0] for name, values in CHOICES.items()}, None
    while best != previous:
        previous = best
        for name, values in CHOICES.items():
            place = sorted(values).index(best[name])
            nearby = (best | {name: v} for v in sorted(values)[max(place - 1, 0) : place + 2])
            best = min(nearby, key=lambda options: error(**options))
    return partial(fit_svd, trainset(training.matrix()), **best)


def measure() -> Iterator[Finding]:
    for name, file in FILES.items():
        if not (path := locate(name.lower(), file, data_folders())):
            yield Missing(f"{name.lower()}/{file} is not in the data folder")
            continue
        frame, rng = read_ratings(path).frame, np.random.default_rng(0)
        users, items = (frame[role].cat.codes.to_numpy(int) for role in ("user", "item"))
        everything = RatingSample(
            users, items, frame.rating.to_numpy(), (users.max() + 1, items.max() + 1)
        )
        training, held_out = everything.split(rng, 0.2)
        fitting, validation = training.split(rng, 0.1)
        for method, search in (("`complete_ratings`", ours), ("Surprise's SVD", theirs)):
            fit, searching = timed(partial(search, fitting, validation, training))
            X, final = timed(fit)
            error = f"{held_out.rmse(X, training):.4f}"
            yield TableRow("ratings", (name, method, error, duration(searching), duration(final)))

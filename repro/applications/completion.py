"""Completing a user's ratings, and recommending from them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, PositiveInt

from repro import InputError
from repro._checks import Array
from repro.applications.application import Application, Names, Sizes
from repro.applications.completion_figure import draw
from repro.applications.rating_models import Choice, RatingSample, plain, predict, regularised
from repro.data import read_ratings
from repro.data._limits import enforce
from repro.data._packaged import digit_pixels
from repro.data._rating_pairs import read_pairs
from repro.data._ratings import Ratings
from repro.harness.claims import Claim, Verdict, at_least, below
from repro.harness.estimates import Estimate, exact, mean
from repro.harness.trials import Method, Trial
from repro.operators import LowRank

FEWEST_RATINGS = 20
MOST_PAIRS = 10**11  # of a user and an item, since each is scored for the recommendations
MEAN, BIASES, OURS = "Mean", "Biases", "Biases + low rank"
_SCORES_AT_ONCE = 4_000_000
_NO_GAIN = {
    MEAN: "No gain over the mean rating is shown, so the recommendations may be arbitrary. The "
    "ratings may be too few, or the wrong columns may have been read.",
    BIASES: "No gain over the biases is shown: the ratings reveal no personal tastes, so the "
    "recommendations are little more than the items that most users like.",
}
_STRANGERS = "The others get only the mean and any known bias. Compare the ids in the two files."


class Completion(Application):
    ranks: Sizes
    penalty: PositiveFloat | None
    held_out: float = Field(gt=0, le=0.5)
    validation: float = Field(gt=0, le=0.5)
    top: PositiveInt
    predict: str | None
    methods: dict[str, Method]

    layout: Literal["long", "wide"] | None
    columns: Names | None
    scale: tuple[float, float] | None = None
    array: str | None = None

    @cached_property
    def ratings(self) -> Ratings:
        if not (path := self.context.data_file):
            frame, use = digit_pixels()
            self.context.data_used.append(use)
            return Ratings(frame, frame[:0], [])
        options = self.model_dump(include={"layout", "columns", "scale", "array"})
        ratings = self.read_data(read_ratings, path, **options)
        self.add_notes(ratings.notes)
        if len(ratings.frame) < FEWEST_RATINGS:
            raise InputError(
                f"{path} has {len(ratings.frame)} ratings: {FEWEST_RATINGS} are needed"
            )
        if ratings.frame.rating.nunique() == 1:
            raise InputError(
                f"every rating in {path} is {ratings.frame.rating[0]:g}: it says which pairs "
                "occur, as clicks do, but completion needs ratings that differ"
            )
        return ratings

    @cached_property
    def sample(self) -> RatingSample:
        frame = self.ratings.frame
        users, items = frame.user.cat, frame.item.cat
        shape = len(users.categories), len(items.categories)
        enforce(MOST_PAIRS, shape[0] * shape[1], "pairs of a user and an item", "the file")
        self.context.notes.append(
            f"{len(frame):,} ratings from {frame.rating.min():g} to {frame.rating.max():g}, "
            f"by {shape[0]:,} users of {shape[1]:,} items."
        )
        return RatingSample(
            users.codes.to_numpy(), items.codes.to_numpy(), frame.rating.to_numpy(), shape
        )

    @cached_property
    def asked(self) -> pd.DataFrame | None:
        if not self.predict:
            return None
        known = {"users": self._ids("user"), "items": self._ids("item")}
        path = Path(self.predict).expanduser()
        pairs, notes = self.read(read_pairs, path, **known, encoding=self.encoding)
        self.add_notes(f"Pairs to predict: {note}" for note in notes)
        return pairs

    def grid(self) -> Iterator[Trial]:
        problem = {"shares": [self.held_out, self.validation]}  # so all methods get one split
        shared = {"ratings": list(self.sample), "ranks": self.ranks}
        self.asked  # noqa: B018  (a bad file must stop the run before the fits)
        names = [MEAN, BIASES, OURS]
        yield Trial(regularised, problem, shared | {"names": names, "penalty": self.penalty})
        for name, method in self.methods.items():
            yield Trial(plain, problem, shared | {"name": name, "method": method}, {"method": name})

    def _scores(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows.part == "held out"].set_index("method")

    def present(self, rows: pd.DataFrame) -> Figure:
        scores = self._scores(rows)
        errors = {name: _root(mean(squares)) for name, squares in scores.squares.items()}
        return draw(errors, scores, rows[rows.part == "validation"], OURS)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        scores = self._scores(rows)
        ours = scores.loc[OURS]
        if ours.inferred:
            model = f"rank {ours['rank']:g}, with penalties inferred by variational Bayes"
        else:
            model = f"rank {ours['rank']:g}, penalty {ours.penalty:.3g}"
            model = f"{model if ours['rank'] else 'no factors'}, bias penalty {ours.bias_penalty:g}"
        self.context.notes.append(f"Validation chose {model}.")
        for name, rival in scores.drop(OURS).iterrows():
            check = Claim.test(
                f"beats {name}",
                f"{OURS} predicts held-out ratings better than {name}.",
                "difference of the mean squared errors",
                gain := mean(ours.squares - rival.squares),
                below(0),
                detail=f"RMSE {ours.rmse:.4f} against {rival.rmse:.4f}",
            )
            # To be level with another solver is no fault. To be level with a baseline is.
            if name in _NO_GAIN and not gain.high < 0:
                check = replace(check, verdict=Verdict.DIFFERS, cause=_NO_GAIN[name])
            yield check
        if self.asked is not None:
            known = (self.asked[["row", "column"]] >= 0).all(axis=1)
            check = Claim.test(
                "pairs known",
                "Most pairs to predict have a user and an item that the ratings know.",
                "their share",
                exact(known.mean()),
                at_least(0.5),
            )
            yield check if known.mean() >= 0.5 else replace(check, cause=_STRANGERS)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        scores = self._scores(rows)
        errors = {f"rmse/{name}": rmse for name, rmse in scores.rmse.items()}
        return errors | {name: float(scores[name][OURS]) for name in Choice._fields}

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        (final,) = rows[rows.part == "final"].itertuples()
        X = LowRank(final.left, final.right)
        files = {"recommendations.csv": self._recommendations(X)}
        if self.asked is not None:
            files["predictions.csv"] = self._predictions(X, self.asked)
        if len(self.ratings.duplicates):
            files["duplicates.csv"] = self.ratings.duplicates
        return files

    def _ids(self, role: str) -> pd.Index:
        return self.ratings.frame[role].cat.categories

    def _recommendations(self, X: LowRank) -> pd.DataFrame:
        users, places, items = best_unrated(X, self.sample, self.top)
        return pd.DataFrame(
            {
                "user": self._ids("user")[users],
                "place": places + 1,
                "item": self._ids("item")[items],
                "prediction": predict(X, users, items, self.sample.values),
            }
        )

    def _predictions(self, X: LowRank, pairs: pd.DataFrame) -> pd.DataFrame:
        """An unknown id has the number −1, and so the last row: no factor and no bias."""
        left, right = (np.vstack([factor, 0 * factor[:1]]) for factor in (X.left, X.right))
        left[-1, -2:], right[-1, -2] = (self.sample.values.mean(), 1), 1
        users, items = pairs["row"].to_numpy(), pairs["column"].to_numpy()
        predictions = predict(LowRank(left, right), users, items, self.sample.values)
        known = {"known_user": users >= 0, "known_item": items >= 0}
        return pairs[["user", "item"]].assign(prediction=predictions, **known)


def best_unrated(X: LowRank, rated: RatingSample, top: int) -> tuple[Array, Array, Array]:
    """Users, places from 0, and items: each user's best items among those not rated."""
    pattern, top = rated._replace(values=np.ones(rated.values.size)).matrix(), min(top, X.shape[1])
    step, found = max(_SCORES_AT_ONCE // X.shape[1], 1), []
    for start in range(0, X.shape[0], step):
        losses = -X.left[start : start + step] @ X.right.T
        losses[pattern[start : start + step].nonzero()] = np.inf
        items = np.argpartition(losses, top - 1)[:, :top]
        best = np.take_along_axis(losses, items, 1)
        items = np.take_along_axis(items, np.argsort(best, kind="stable"), 1)
        users, places = np.nonzero(np.sort(best) < np.inf)
        found.append((start + users, places, items[users, places]))
    users, places, items = map(np.concatenate, zip(*found, strict=True))
    return users, places, items


def _root(square: Estimate) -> Estimate:
    return Estimate(*(max(value, 0) ** 0.5 for value in square))

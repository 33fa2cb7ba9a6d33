"""A fitted model of ratings: its predictions for given pairs, and its recommendations."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import ClassVar, Self

import numpy as np
import pandas as pd
from pydantic import FiniteFloat, NonNegativeInt, model_validator

from repro._checks import Array
from repro.applications.application import Application
from repro.applications.prediction import ModelApplication
from repro.applications.saved_model import Predictions, SavedModel
from repro.data._rating_pairs import read_pairs
from repro.harness.claims import Claim, at_least
from repro.harness.estimates import Estimate, exact, mean
from repro.harness.measurements import Measurement
from repro.operators import LowRank

_SCORES_AT_ONCE = 4_000_000
_STRANGERS = "The others get only the mean and any known bias. Compare the ids in the two files."
_WORSE = "These ratings are unlike those of the fit. Compare the two files' columns and scales."


class SavedRatings(SavedModel):
    """``left`` and ``right`` are the factors that ``complete_ratings`` returns, biases included."""

    kind: ClassVar[str] = "completion"

    users: list[str]
    items: list[str]
    left: np.ndarray
    right: np.ndarray
    rated: np.ndarray  # the fit's pairs in ascending order, as user × len(items) + item
    average: FiniteFloat
    extremes: tuple[FiniteFloat, FiniteFloat]  # of the fit's ratings, and so of the predictions
    error: FiniteFloat  # the RMSE in validation

    # How the fit's file was read.
    columns: list[str] | list[NonNegativeInt]
    missing: list[float]
    scale: tuple[FiniteFloat, FiniteFloat]

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        width = max((*self.left.shape[-1:], 2))
        for ids, factor in ((self.users, self.left), (self.items, self.right)):
            if factor.shape != (len(ids), width) or len(set(ids)) < max(len(ids), 1):
                raise ValueError("the factors do not match the ids")
            if factor.dtype.kind != "f" or not np.isfinite(factor).all():
                raise ValueError("the factors are not finite numbers")
        if self.rated.ndim != 1 or self.rated.dtype.kind != "i" or len(self.columns) not in (0, 3):
            raise ValueError("the record of the fit's file is malformed")
        return self

    def predict(self, users: Array, items: Array) -> Array:
        """An unknown id has the number −1, and so the last row: no factor and no bias."""
        left, right = (np.vstack([factor, 0 * factor[:1]]) for factor in (self.left, self.right))
        left[-1, -2:], right[-1, -2] = (self.average, 1), 1
        return LowRank(left, right).at(users, items).clip(*self.extremes)

    def recommend(self, top: int, caution: float) -> pd.DataFrame:
        """Each user's unrated items with the highest lower bounds on their ratings.

        The best of many estimates is often a lucky one from few ratings. So each is lowered by
        ``caution`` standard errors of its item's mean, for which the prior counts as one rating.
        """
        counts = np.bincount(self.rated % len(self.items), minlength=len(self.items))
        margins = caution * self.error / np.sqrt(counts + 1)
        users, places, items, bounds = map(
            np.concatenate, zip(*self._best_unrated(top, margins), strict=True)
        )
        return pd.DataFrame(
            {
                "user": pd.Index(self.users)[users],
                "place": places + 1,
                "item": pd.Index(self.items)[items],
                "prediction": self.predict(users, items),
                "item_ratings": counts[items],
                "lower_bound": bounds.clip(*self.extremes),
            }
        )

    def _best_unrated(self, top: int, margins: Array) -> Iterator[tuple[Array, ...]]:
        """For one block of users after another: users, places from 0, items and bounds."""
        width = len(self.items)
        step, top = max(_SCORES_AT_ONCE // width, 1), min(top, width)
        for start in range(0, len(self.users), step):
            losses = -self.left[start : start + step] @ self.right.T
            losses += margins
            first, last = np.searchsorted(self.rated, [start * width, (start + step) * width])
            losses.flat[self.rated[first:last] - start * width] = np.inf
            items = np.argpartition(losses, top - 1)[:, :top]
            best = np.take_along_axis(losses, items, 1)
            items = np.take_along_axis(items, np.argsort(best, kind="stable"), 1)
            users, places = np.nonzero(np.sort(best) < np.inf)
            items = items[users, places]
            yield start + users, places, items, -losses[users, items]

    def apply(self, path: Path, reader: Application) -> Predictions:
        fit = {"users": self.users, "items": self.items, "columns": self.columns}
        if isinstance(reader, ModelApplication) and reader.model:
            pairs, notes = reader.read_data(read_pairs, path, **fit, strict=True)
        else:  # the other table options describe the file of data=
            pairs, notes = reader.read(read_pairs, path, **fit, encoding=reader.encoding)
        users, items = pairs["row"].to_numpy(), pairs["column"].to_numpy()
        pairs["prediction"] = self.predict(users, items)
        frame = pairs[["user", "item", "prediction"]].assign(
            known_user=users >= 0, known_item=items >= 0
        )
        known = frame.known_user & frame.known_item
        check = Claim.test(
            "pairs known",
            "Most pairs to predict have a user and an item that the ratings know.",
            "their share",
            exact(known.mean()),
            at_least(0.5),
        )
        checks = [check if known.mean() >= 0.5 else replace(check, cause=_STRANGERS)]
        pairs["fitted"] = known & np.isin(users * len(self.items) + items, self.rated)
        rated = self._with_ratings(pairs, [*self.missing, *(reader.missing or ())], notes)
        reader.add_notes(f"Pairs to predict: {note}" for note in notes)
        if rated.empty:
            return Predictions(frame, checks)
        ours, plain = (
            np.square(rated.rating - guess).to_numpy() for guess in (rated.prediction, self.average)
        )
        if (gain := rmse_difference(plain, ours)).high < 0:
            says = "The model predicts the ratings of these pairs no worse than the mean does."
            worse = Claim.test("no worse", says, "gain in RMSE", gain, at_least(0))
            checks.append(replace(worse, cause=_WORSE))
        squares = {"the model": ours, "the fit's mean": plain}
        errors = compared(f"RMSE on {path.name}", squares, "the model")
        return Predictions(frame, checks, list(errors))

    def _with_ratings(
        self, pairs: pd.DataFrame, missing: list[float], notes: list[str]
    ) -> pd.DataFrame:
        given = pairs[pairs.rating.notna() & ~pairs.rating.isin(missing)]
        rated = given[given.rating.between(*self.scale)]
        if outside := list(given.rating.drop(rated.index)):
            notes.append(
                f"The error leaves out {len(outside):,} values, such as {outside[0]:g}, as the "
                "fit's ratings run from {:g} to {:g}.".format(*self.extremes)
            )
        if rated.fitted.any():
            notes.append(
                f"{rated.fitted.sum():,} of the {len(rated):,} rated pairs were in the fit, so "
                "their error is lower than that of new ratings."
            )
        return rated


def rmse(squares: Array) -> Estimate:
    return Estimate(*(max(value, 0) ** 0.5 for value in mean(squares)))


def rmse_difference(squares: Array, rival: Array) -> Estimate:
    """Paired, since it is the difference of the mean squares over the sum of their roots."""
    return mean((squares - rival) / (rmse(squares).value + rmse(rival).value or 1))


def compared(name: str, squares: Mapping[str, Array], ours: str) -> Iterator[Measurement]:
    """Each method's error on the same ratings, and then ours less each rival's."""
    rivals = [method for method in squares if method != ours]
    count = f"{len(squares[ours]):,} ratings"
    yield Measurement(f"{name} of {ours}", rmse(squares[ours]), count)
    for rival in rivals:
        yield Measurement(f"{name} of {rival}", rmse(squares[rival]))
    for rival in rivals:
        difference = rmse_difference(squares[ours], squares[rival])
        yield Measurement(f"{name} of {ours} minus that of {rival}", difference, "paired")

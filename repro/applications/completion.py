"""Completing a user's ratings, and recommending from them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from repro import InputError
from repro._checks import Array
from repro.applications.application import Names, Sizes
from repro.applications.completion_figure import draw
from repro.applications.completion_model import SavedRatings, compared, rmse, rmse_difference
from repro.applications.prediction import ModelApplication
from repro.applications.rating_models import Choice, RatingSample, plain, regularised
from repro.data import read_ratings
from repro.data._limits import enforce
from repro.data._packaged import digit_pixels
from repro.data._rating_pairs import read_pairs
from repro.data._ratings import Ratings
from repro.harness.claims import Claim, Verdict, below
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment
from repro.harness.trials import Method, Trial

FEWEST_RATINGS = 20
MOST_PAIRS = 10**11  # of a user and an item, since each is scored for the recommendations
MEAN, BIASES, OURS = "Mean", "Biases", "Biases + low rank"
_MOST_LEVELS = 21  # of a scale of stars
_NO_GAIN = (
    "No gain over the mean rating is shown, so the recommendations may be arbitrary. The ratings "
    "may be too few, or the wrong columns may have been read."
)


class Completion(ModelApplication):
    model_type: ClassVar[type[SavedRatings]] = SavedRatings

    ranks: Sizes
    penalty: PositiveFloat | None
    held_out: float = Field(gt=0, le=0.5)
    validation: float = Field(gt=0, le=0.5)
    top: PositiveInt
    caution: NonNegativeFloat = 3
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

    def grid(self) -> Iterator[Trial]:
        problem = {"shares": [self.held_out, self.validation]}  # so all methods get one split
        shared = {"ratings": list(self.sample), "ranks": self.ranks}
        if self.predict:  # a bad file must stop the run before the fits
            read_pairs(Path(self.predict).expanduser(), **self._layout, encoding=self.encoding)
        names = [MEAN, BIASES, OURS]
        yield Trial(regularised, problem, shared | {"names": names, "penalty": self.penalty})
        for name, method in self.methods.items():
            yield Trial(plain, problem, shared | {"name": name, "method": method}, {"method": name})

    def _scores(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows.part == "held out"].set_index("method")

    def present(self, rows: pd.DataFrame) -> Figure:
        scores = self._scores(rows)
        errors = {name: rmse(squares) for name, squares in scores.squares.items()}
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
        self.context.notes.append(_tastes(ours.squares, scores.squares[BIASES]))
        check = Claim.test(
            f"beats {MEAN}",
            "The model predicts held-out ratings better than their mean does.",
            "difference of the RMSEs",
            difference := rmse_difference(ours.squares, scores.squares[MEAN]),
            below(0),
        )
        is_shown = difference.high < 0
        yield check if is_shown else replace(check, verdict=Verdict.DIFFERS, cause=_NO_GAIN)
        yield from super().checks(rows)

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        yield from compared("Held-out RMSE", dict(self._scores(rows).squares), OURS)
        yield from super().measured_values(rows)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        scores = self._scores(rows)
        errors = {f"rmse/{name}": error for name, error in scores.rmse.items()}
        return errors | {name: float(scores[name][OURS]) for name in Choice._fields}

    @cached_property
    def _layout(self) -> dict[str, Any]:
        frame = self.ratings.frame
        ids = {f"{role}s": list(frame[role].cat.categories) for role in ("user", "item")}
        return ids | {"columns": frame.attrs.get("columns", [])}

    def fitted(self, rows: pd.DataFrame) -> SavedRatings:
        (final,) = rows[rows.part == "final"].itertuples()
        users, items, values, shape = self.sample
        return SavedRatings(
            **self._layout,
            left=np.ascontiguousarray(final.left),
            right=np.ascontiguousarray(final.right),
            rated=np.sort(users.astype(np.int64) * shape[1] + items),
            average=values.mean(),
            extremes=(values.min(), values.max()),
            error=rows.rmse[rows.part == "validation"].min(),
            missing=self.missing or [],
            scale=self.scale or _scale(values),
        )

    def files(self, rows: pd.DataFrame) -> dict[str, Attachment]:
        best = self.fitted(rows).recommend(self.top, self.caution)
        if len(best):
            self.context.notes.append(
                f"Recommended {best['item'].nunique():,} different items, with a median of "
                f"{best.item_ratings.median():,.0f} ratings and at least "
                f"{best.item_ratings.min():,}. They are ranked by the prediction minus "
                f"{self.caution:g} standard errors (experiment.caution=)."
            )
        else:
            self.context.notes.append("Every user has rated every item, so none is recommended.")
        files = {"recommendations.csv": best, **super().files(rows)}
        if len(self.ratings.duplicates):
            files["duplicates.csv"] = self.ratings.duplicates
        return files


def _tastes(squares: Array, of_biases: Array) -> str:
    difference = rmse_difference(squares, of_biases)
    if not difference.high < 0:
        return (
            "No personal tastes are shown: the model predicts no better than the biases alone, so "
            "the recommendations are little more than the items that most users like."
        )
    gain = -100 * difference.value / rmse(of_biases).value
    return f"Personal tastes are shown: the RMSE is {gain:.2g}% below that of the biases alone."


def _scale(values: Array) -> tuple[float, float]:
    """Where a new rating may lie. Measured values can go beyond an extreme that occurs once."""
    levels, counts = np.unique(values, return_counts=True)
    is_open = (counts[[0, -1]] == 1) & (len(levels) > _MOST_LEVELS)
    margins = np.where(is_open, np.ptp(levels) / 2, 0)
    return levels[0] - margins[0], levels[-1] + margins[1]

"""The problems of a comparison: a table's rows, or a figure's panels."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import (
    Discriminator,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    Tag,
    model_validator,
)

from repro._checks import Array
from repro.data import DataUse, classic_picture, picture
from repro.harness.study import Settings
from repro.harness.trials import Method, Row, Trial

from . import trials

Share = Annotated[float, Field(gt=0, le=1)]

_CLASSICS = ("cameraman", "house", "boat", "barbara")


class PrintedRun(NamedTuple):
    iterations: PositiveFloat | None = None
    error: PositiveFloat | None = None
    seconds: PositiveFloat | None = None


class MatrixCase(Settings, ABC):
    rank: PositiveInt
    omit: list[str] = Field(default=[])  # methods that are not run here
    options: dict[str, dict[str, Any]] = Field(default={})  # by method: those that differ here
    printed: dict[str, PrintedRun] = Field(default={})

    @property
    @abstractmethod
    def sides(self) -> dict[str, int]:
        """The settings that give the matrix's size."""

    @abstractmethod
    def trial(self, repeat: int, method: Method, labels: Row) -> Trial: ...

    @property
    def data(self) -> list[DataUse]:
        return []

    def looking_in(self, folders: Sequence[Path]) -> Self:
        """For its data."""
        return self

    def within(self, longest_side: int | None) -> Self:
        """The sides and the rank divided alike, which keeps the unknowns per measurement."""
        longest = max(self.sides.values())
        if longest_side is None or longest <= longest_side:
            return self
        divisor = math.ceil(longest / longest_side)
        sizes = self.sides | {"rank": self.rank}
        return self.model_copy(update={k: max(round(v / divisor), 1) for k, v in sizes.items()})

    @model_validator(mode="after")
    def _rank_fits(self) -> Self:
        if self.rank > min(self.sides.values()):
            raise ValueError("the rank must not exceed a side")
        return self


class RandomCase(MatrixCase):
    p: PositiveInt
    n: PositiveInt
    sensing: Literal["entries", "noiselets"] = "entries"
    share: Share | None = None  # measurements per entry
    oversampling: PositiveFloat | None = None  # or per degree of freedom
    noise: NonNegativeFloat = 0.0  # its norm, beside a matrix of norm 1
    relative_noise: NonNegativeFloat = 0.0  # or its norm over that of the clean data

    @model_validator(mode="after")
    def _unambiguous(self) -> Self:
        if (self.share is None) == (self.oversampling is None):
            raise ValueError("give either share or oversampling")
        if self.noise and self.relative_noise:
            raise ValueError("give noise or relative_noise, but not both")
        return self

    @property
    def sides(self) -> dict[str, int]:
        return {"p": self.p, "n": self.n}

    @property
    def m(self) -> int:
        entries, freedom = self.p * self.n, self.rank * (self.p + self.n - self.rank)
        wanted = (self.share or 0) * entries + (self.oversampling or 0) * freedom
        return min(max(round(wanted), 1), entries)

    def trial(self, repeat: int, method: Method, labels: Row) -> Trial:
        problem = {
            "shape": (self.p, self.n),
            "rank": self.rank,
            "m": self.m,
            "sensing": self.sensing,
            "noise": self.noise or self.relative_noise,
            "relative": self.relative_noise > 0,
            "repeat": repeat,
        }
        return Trial(trials.random_matrix, problem, {"method": method}, labels)

    def __str__(self) -> str:
        amount = f"{100 * self.share:g}%" if self.share else f"{self.oversampling:g}d"
        parts = [f"{self.p} × {self.n}", f"r = {self.rank}", f"{amount} {self.sensing}"]
        if self.noise:
            parts.append(f"noise {self.noise:g}")
        elif self.relative_noise:
            parts.append(f"noise {100 * self.relative_noise:g}%")
        return ", ".join(parts)


class PictureCase(MatrixCase):
    picture: str
    side: PositiveInt
    mask: Literal["random", "cross"] = "random"
    share: Share  # of the pixels, which are seen
    truncated: bool = True  # whether the target is the picture's best approximation of this rank
    _folders: Sequence[Path] = ()

    @property
    def sides(self) -> dict[str, int]:
        return {"side": self.side}

    @cached_property
    def original(self) -> tuple[Array, DataUse]:
        if self.picture in _CLASSICS:
            return classic_picture(self.picture, self._folders, self.side)
        return picture(self.picture, self.side)

    @property
    def data(self) -> list[DataUse]:
        return [self.original[1]]

    def looking_in(self, folders: Sequence[Path]) -> Self:
        case = self.model_copy()
        case._folders = folders
        return case

    def trial(self, repeat: int, method: Method, labels: Row) -> Trial:
        problem = {"mask": self.mask, "share": self.share, "rank": self.rank, "repeat": repeat}
        arguments = {"picture": self.original[0], "truncated": self.truncated, "method": method}
        return Trial(trials.inpainting, problem, arguments, labels)

    def __str__(self) -> str:
        mask = f"{self.mask} mask, {100 * self.share:g}% seen"
        name = self.picture
        if name in _CLASSICS and self.original[1].kind != "original":
            name = f"in place of {name}"
        return f"{name}, {self.side} × {self.side}, r = {self.rank}, {mask}"


def _kind(case: object) -> str:
    return "picture" if isinstance(case, dict) and "picture" in case else "random"


AnyCase = Annotated[
    Annotated[RandomCase, Tag("random")] | Annotated[PictureCase, Tag("picture")],
    Discriminator(_kind),
]

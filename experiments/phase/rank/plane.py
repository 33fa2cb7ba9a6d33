"""What all studies of rank share: their problems, and the form of their statements."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Field, PositiveFloat, PositiveInt

from repro._errors import InputError
from repro.harness.statements import Inequality
from repro.harness.trials import Row

from ..plane import MethodStudy
from ..statements import Criterion
from .trials import Ensemble, RankColumn, Shape

DELTA, RHO = "δ = p/mn", "ρ = r(m + n − r)/p"
_ENSEMBLES = {"G": "Gaussian", "E": "Entries"}


class RankScene(NamedTuple):
    ensemble: Ensemble
    m: int
    n: int

    def __str__(self) -> str:
        return f"{self.kind}, {self.m} × {self.n}"

    @property
    def kind(self) -> str:
        return _ENSEMBLES[self.ensemble]

    @property
    def aspect(self) -> float:
        return self.m / self.n

    def column(self, delta: float) -> RankColumn:
        p = max(1, round(delta * self.m * self.n))
        return RankColumn(ensemble=self.ensemble, shape=(self.m, self.n), p=p)


class RankStatement(Criterion):
    """Judged by the worst of the shapes that it covers: by default, all of the study's."""

    retired_settings: ClassVar[tuple[str, ...]] = ("from_n",)

    ensembles: list[Ensemble] | None = None  # type: ignore[assignment]
    aspects: list[PositiveFloat] | None = None  # values of m/n
    n: list[PositiveInt] | None = None
    accept: dict[Inequality, float] = Field(min_length=1, max_length=2)

    def covers(self, scene: RankScene) -> bool:
        wanted = (self.ensembles, scene.ensemble), (self.aspects, scene.aspect), (self.n, scene.n)
        return all(values is None or value in values for values, value in wanted)


class RankStudy(MethodStudy):
    """Offers each method ``observed`` and ``rank``."""

    sizes_key: ClassVar[str] = "shapes"

    shapes: dict[Ensemble, Annotated[list[Shape], Field(min_length=1)]] = Field(min_length=1)
    tolerance: PositiveFloat  # the largest relative error of a recovery

    @property
    def scenes(self) -> list[RankScene]:
        listed = (
            RankScene(kind, *shape) for kind, shapes in self.shapes.items() for shape in shapes
        )
        return list(dict.fromkeys(listed))

    def scene_of(self, scene: RankScene, method: str) -> RankScene:
        """The problems on which this method stands for the scene."""
        return scene

    def columns(self) -> Iterator[tuple[RankColumn, str, Row]]:
        """Each method's columns, with the labels of their rows."""
        self.check_names()
        for scene, method in product(self.scenes, self.shown):
            columns = [self.scene_of(scene, method).column(delta) for delta in self.deltas]
            if len({column.p for column in columns}) < len(columns):
                raise InputError(f"two of experiment.deltas give the same p for {scene}")
            for column, delta in zip(columns, self.deltas, strict=True):
                sizes = {"m": column.shape[0], "n": column.shape[1], "p": column.p}
                labels = {"scene": str(scene), "method": method, "delta": delta, **sizes}
                yield column, method, labels

    def size_in_words(self) -> str:
        run: dict[str, set[tuple[int, int]]] = {}
        for scene, method in product(self.scenes, self.shown):
            run.setdefault(scene.kind, set()).add(self.scene_of(scene, method)[1:])
        parts = []
        for kind, shapes in run.items():
            m, n = max(shapes, key=math.prod)
            limit = "up to " if len(shapes) > 1 else ""
            parts.append(f"{limit}{m} × {n}" + (f" ({kind})" if len(run) > 1 else ""))
        return "matrices of " + " and ".join(parts)

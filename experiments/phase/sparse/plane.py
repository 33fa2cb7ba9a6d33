"""What all studies of sparsity share: their problems, and the form of their statements."""

from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar, NamedTuple

from pydantic import Field, NonNegativeFloat, PositiveInt

from repro._errors import InputError
from repro.harness.trials import Row

from ..plane import MethodStudy
from ..statements import Criterion
from .trials import SparseColumn, Success, whole


class SparseScene(NamedTuple):
    """What one panel shows."""

    ensemble: str
    noise: float

    def __str__(self) -> str:
        return f"{self.ensemble}, ε = {self.noise:g}" if self.noise else self.ensemble


class SparseStatement(Criterion):
    """Judged by the worst of its ensembles and noise levels: by default, all of the study's."""

    noises: list[float] | None = None

    def covers(self, scene: SparseScene) -> bool:
        ensembles, noises = self.ensembles or [scene.ensemble], self.noises or [scene.noise]
        return scene.ensemble in ensembles and scene.noise in noises


class SparseStudy(MethodStudy):
    """Offers each method ``A``, ``y`` and ``k``."""

    sizes_key: ClassVar[str] = "n"

    n: dict[str, PositiveInt] = Field(min_length=1)  # by ensemble
    signal: str
    noises: list[NonNegativeFloat] = Field(min_length=1)
    success: Success

    @property
    def scenes(self) -> list[SparseScene]:
        return [SparseScene(ensemble, noise) for noise, ensemble in product(self.noises, self.n)]

    def column(self, scene: SparseScene, delta: float) -> SparseColumn:
        n = self.n[scene.ensemble]
        return SparseColumn(**scene._asdict(), signal=self.signal, n=n, m=whole(delta * n))

    def columns(self, repeats: int) -> Iterator[tuple[dict[str, Any], Row]]:
        """The problem and the labels of each repeat of each column."""
        self._check()
        for scene, delta, repeat in product(self.scenes, self.deltas, range(repeats)):
            column = self.column(scene, delta)
            labels = {**scene._asdict(), "n": column.n, "m": column.m, "delta": delta}
            yield {"column": column, "repeat": repeat}, labels | {"repeat": repeat}

    def _check(self) -> None:
        """A bad name or size must stop the run before hours are spent."""
        self.check_names()
        for ensemble, n in self.n.items():
            self.column(SparseScene(ensemble, 0), self.deltas[0]).draw(seed=0, k=1)
            if len({whole(delta * n) for delta in self.deltas}) < len(self.deltas):
                raise InputError(f"two of experiment.deltas give the same m at n = {n}")

    def size_in_words(self) -> str:
        if len(self.n) == 1:
            return f"n = {max(self.n.values())}"
        return "n = " + ", ".join(f"{n} ({ensemble})" for ensemble, n in self.n.items())

    def heading(self, scene: SparseScene) -> str:
        return f"{scene}, n = {self.n[scene.ensemble]}"

"""What the three views of a comparison share: its runs and its claims."""

import math
from abc import ABC
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, Literal, Self

import pandas as pd
from pydantic import Field, PositiveInt, model_validator

from repro._errors import unknown
from repro.harness.claims import Claim
from repro.harness.study import Study
from repro.harness.trials import Method, Trial

from .cases import AnyCase, MatrixCase, PictureCase
from .guarantees import Guarantee, Theorem
from .statements import Average, CaseRuns, CaseStatement, typical

MEASURES = ("iterations", "error", "seconds")


class ComparisonStudy(Study, ABC):
    """Offers each method ``observed``, ``rank`` and ``monitor``."""

    effort_settings: ClassVar[tuple[str, ...]] = ("chosen",)

    cases: dict[str, AnyCase] = Field(min_length=1)
    chosen: list[str] | None = None  # the cases to run; by default, all
    longest_side: PositiveInt | None = None  # a larger case shrinks, with its rank
    methods: dict[str, Method] = Field(min_length=1)
    omit: list[str] = Field(default=[])
    caps: dict[str, PositiveInt] = Field(default={})  # on iterations, below the document's
    trials: PositiveInt
    average: Average
    traced: Literal["error", "residual"] = "error"
    statements: dict[str, CaseStatement] = Field(default={})
    guarantees: dict[Theorem, Guarantee] = Field(default={})

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        named = [name for each in self.statements.values() for name in each.cases or []]
        for name in sorted({*named, *(self.chosen or [])} - self.cases.keys()):
            raise unknown("case", name, self.cases)
        for name in sorted(self.caps.keys() - self.methods.keys()):
            raise unknown("method", name, self.methods)
        pictures = all(isinstance(case, PictureCase) for case in self.cases.values())
        if self.traced == "residual" and not pictures:
            raise ValueError("the residual is traced for pictures only")
        return self

    @cached_property
    def problems(self) -> dict[str, MatrixCase]:
        """The chosen cases, at the size that is run."""
        names = self.cases if self.chosen is None else self.chosen
        cases: dict[str, MatrixCase] = {
            name: self.cases[name].within(self.longest_side).looking_in(self.context.data_folders)
            for name in names
        }
        uses = [use for case in cases.values() for use in case.data]
        self.context.data_used.extend(dict.fromkeys(uses))
        return cases

    def size_in_words(self) -> str:
        largest = max(
            (tuple(case.sides.values()) for case in self.problems.values()), key=math.prod
        )
        words = f"matrices of up to {largest[0]} × {largest[-1]}"
        if not self.caps:
            return words
        caps = [f"{cap} iterations of {name}" for name, cap in self.caps.items()]
        return f"{words} and at most {', '.join(caps)}"

    def grid(self) -> Iterator[Trial]:
        for name, case in self.problems.items():
            methods = dict(self._methods(case))
            for repeat in range(self.trials):
                for label, method in methods.items():
                    labels = {"case": name, "method": label, "repeat": repeat}
                    yield case.trial(repeat, method, labels)
        for theorem, guarantee in self.guarantees.items():
            yield from guarantee.trials(theorem)

    def _methods(self, case: MatrixCase) -> Iterator[tuple[str, Method]]:
        for label, method in self.methods.items():
            cap = {"max_iterations": self.caps[label]} if label in self.caps else {}
            if label not in self.omit + case.omit:
                yield label, method.model_copy(update=case.options.get(label, {}) | cap)

    def results(self, rows: pd.DataFrame) -> CaseRuns:
        cut = (rows.status == "max_iterations") & rows.method.isin(list(self.caps))
        runs = dict(iter(rows.assign(cut=cut).groupby(["case", "method"], sort=False)))
        shrunk = {n for n, case in self.problems.items() if case.sides != self.cases[n].sides}
        return CaseRuns(runs, {**self.cases, **self.problems}, shrunk, self.average, self.traced)

    def runs_of(self, case: str, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """By method."""
        return {key[1]: runs for key, runs in self.results(rows).runs.items() if key[0] == case}

    def typical(self, runs: pd.DataFrame) -> dict[str, float]:
        return {measure: typical(runs[measure].to_numpy(), self.average) for measure in MEASURES}

    @property
    def sample(self) -> str:
        """As in "medians of 50 trials"."""
        average = "mean" if self.average == "mean" else "median"
        return f"{average}s of {self.trials} trials" if self.trials > 1 else "one trial"

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        results = self.results(rows)
        for name, statement in self.statements.items():
            yield from statement.claims(name, results)
        for theorem, guarantee in self.guarantees.items():
            yield guarantee.claim(theorem, rows)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return {
            f"{case}/{method}/{measure}": value
            for (case, method), runs in self.results(rows).runs.items()
            for measure, value in self.typical(runs).items()
        }

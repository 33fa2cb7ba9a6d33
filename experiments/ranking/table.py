"""Pos@Top and training time over random splits of several data sets (Kadkhodaie's Table 3.1)."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import ClassVar, Self

import pandas as pd
from pydantic import Field, PositiveFloat, model_validator

from repro._errors import unknown
from repro.applications.ranking_protocol import one_split
from repro.data._classified import SOURCES, Classified, classified, wisconsin_diagnostic
from repro.harness import estimates
from repro.harness.claims import Claim, Verdict
from repro.harness.study import Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Trial, method_groups

from . import table_claims
from .table_claims import PrintedRanking

SUBSTITUTE, _BLANK = "Wisconsin diagnostic (substitute)", "–"
_WITHIN = {Verdict.REPRODUCED: "yes", Verdict.DIFFERS: "no", Verdict.UNTESTED: "unclear"}


class RankingTable(Study):
    """Offers each method ``X``, ``labels`` and ``ridge``, and ``step`` if it has ``steps``."""

    retired_settings: ClassVar = ("keeps_up", "quicker")
    effort_settings: ClassVar = ("splits.*",)
    optional_labels: ClassVar = ("data", "split")

    splits: dict[str, int]  # by data set; 0 leaves it out
    folds: int = Field(ge=2)
    ridges: list[PositiveFloat] = Field(min_length=1)
    tuner: str
    methods: dict[str, Method]
    steps: dict[str, list[PositiveFloat]]
    printed: dict[str, PrintedRanking]

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        if self.tuner not in self.methods:
            raise unknown("method", self.tuner, self.methods)
        return self

    @cached_property
    def found(self) -> dict[str, Classified]:
        wanted = (name for name, count in self.splits.items() if count > 0)
        sets = {
            name: data for name in wanted if (data := classified(name, self.context.data_folders))
        }
        sets = sets or {SUBSTITUTE: wisconsin_diagnostic()}
        self.context.data_used += [use for data in sets.values() for use in data.uses]
        return sets

    def grid(self) -> Iterator[Trial]:
        shared = {"tuner": self.methods[self.tuner], "ridges": self.ridges, "folds": self.folds}
        for name, data in self.found.items():
            splits = range(self.splits.get(name, max([1, *self.splits.values()])))
            for split, (methods, labels) in product(splits, method_groups(self.methods)):
                steps = {label: self.steps.get(label, []) for label in methods}
                arguments = shared | {"sample": data[:2], "methods": methods, "steps": steps}
                place = {"data": name, "split": split, **labels}
                yield Trial(one_split, {"split": split}, arguments, place)

    def _sizes(self, name: str) -> tuple[int, int, int]:
        if name not in self.found:
            return self.printed[name].sizes
        X, positive, _ = self.found[name]
        return int(positive.sum()), int((~positive).sum()), X.shape[1]

    def _is_whole(self, name: str) -> bool:
        """Pos@Top is a count, so that of part of a set does not compare with the printed one."""
        return sum(self._sizes(name)[:2]) == sum(self.printed[name].sizes[:2])

    def _absence(self, name: str) -> str:
        if self.splits.get(name, 0) <= 0:
            return f"This profile leaves {name} out."
        return f"{name} is absent; python -m repro fetch {SOURCES[name][0]} gets it."

    def _title(self, name: str, runs: pd.DataFrame) -> str:
        title = "{}, {} / {}, d = {}".format(name, *self._sizes(name))
        return f"{title}, optimum w = 0" if len(runs) and runs.zero_optimum.all() else title

    def _within(self, name: str, method: str, runs: pd.DataFrame | None) -> str:
        printed = self.printed.get(name)
        if runs is None or not (printed and method in printed.runs and self._is_whole(name)):
            return _BLANK
        return _WITHIN[printed.window(method).judge(estimates.mean(runs.at_top))]

    def present(self, rows: pd.DataFrame) -> Table:
        lines, groups = [], dict(iter(rows.groupby(["data", "method"])))
        for name in self.printed | self.found:
            printed = self.printed[name].runs if name in self.printed else {}
            title = self._title(name, rows[rows.data == name])
            for method in self.methods if name in self.found else printed:
                top, spread, seconds = printed.get(method, (None,) * 3)
                theirs = [f"{top:g} ± {spread:g}", f"{seconds:g}"] if top else [_BLANK] * 2
                runs = groups.get((name, method))
                ours, within = _cells(runs), self._within(name, method, runs)
                lines.append(
                    [title, method, ours[0], theirs[0], within, ours[1], theirs[1], *ours[2:]]
                )
                title = ""
        header = ["Data", "Method", "Pos@Top", "printed", "Within", "CPU seconds", "printed", "AUC"]
        legend = (
            "Means over the splits, and the standard deviation of Pos@Top. The counts are of "
            "positives and negatives. Within says whether the 95% interval of our mean is within "
            "one printed deviation of the printed mean, and above chance. Where the optimum of "
            "(3.11) is w = 0, TopPush, ADMM and rank_top rank by what is left of their path to it. "
            "A capped run ended at the limit of iterations. Seconds on two machines do not compare."
        )
        return Table([*header, "Splits", "Capped"], lines, legend, text_columns=2)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        ran = {name: rows[rows.data == name] for name in self.printed if name in self.found}
        whole = {name: runs for name, runs in ran.items() if self._is_whole(name)}
        for method in self.methods:
            if any(method in printed.runs for printed in self.printed.values()):
                yield table_claims.as_printed(method, whole, self.printed)
        for comparison in table_claims.COMPARISONS:
            if {table_claims.ACCELERATED, comparison.rival} <= self.methods.keys():
                if comparison.data and comparison.data not in ran:
                    yield comparison.not_run(self._absence(comparison.data))
                else:
                    yield comparison.claim(ran)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        means = rows.groupby(["data", "method"]).at_top.mean()
        return {f"at_top/{name}/{method}": mean for (name, method), mean in means.items()}


def _cells(runs: pd.DataFrame | None) -> list[str]:
    if runs is None:
        return ["not run", *[_BLANK] * 4]
    spread = f" ± {runs.at_top.std():.1f}" if len(runs) > 1 else ""
    capped = (runs.status == "max_iterations").sum()
    top, seconds = f"{runs.at_top.mean():.1f}{spread}", f"{runs.seconds.mean():.2g}"
    return [top, seconds, f"{runs.auc.mean():.3f}", str(len(runs)), str(capped)]

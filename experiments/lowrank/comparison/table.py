"""Iterations, errors and times, each beside its printed value."""

from collections.abc import Iterator
from typing import ClassVar

import pandas as pd

from repro.harness.tables import Table

from .cases import PrintedRun
from .study import ComparisonStudy

_BLANK = "–"
_MEASURED = ("Iterations", "Error", "CPU seconds", "Relative time")


class MethodTable(ComparisonStudy):
    optional_labels: ClassVar = ("case", "repeat")

    def present(self, rows: pd.DataFrame) -> Table:
        header = ["Problem", "Method", *(text for name in _MEASURED for text in (name, "printed"))]
        lines = [line for name in self.problems for line in self._lines(name, rows)]
        filled = [i for i in range(len(header)) if any(line[i] != _BLANK for line in lines)]
        legend = [
            f"{self.sample.capitalize()}. The error is relative, in Frobenius's norm.",
            "Relative time is over that of the problem's first method; seconds on two machines"
            " do not compare.",
        ]
        if any(line[2].endswith("*") for line in lines):
            legend.append("A star marks runs that we stopped before the document's limit.")
        if self.results(rows).shrunk:
            legend.append("The printed values are for larger problems.")
        header, *lines = ([line[i] for i in filled] for line in [header, *lines])
        return Table(header, lines, " ".join(legend), text_columns=2)

    def _lines(self, name: str, rows: pd.DataFrame) -> Iterator[list[str]]:
        case, by_method = self.problems[name], self.runs_of(name, rows)
        first = next(iter(by_method), "")
        for method, runs in by_method.items():
            ours = _cells(*(PrintedRun(**self.typical(by_method[m])) for m in (method, first)))
            printed = _cells(*(case.printed.get(m, PrintedRun()) for m in (method, first)))
            if runs.cut.any():
                ours[0] += "*"
            pairs = [cell for pair in zip(ours, printed, strict=True) for cell in pair]
            yield [str(case) if method == first else "", method, *pairs]


def _cells(values: PrintedRun, first: PrintedRun) -> list[str]:
    iterations, error, seconds = values
    return [
        _BLANK if iterations is None else f"{round(iterations, 1):g}",
        _BLANK if error is None else f"{error:.1e}".replace("e-0", "e-"),
        _BLANK if seconds is None else f"{seconds:.{3 if seconds < 1000 else 4}g}",
        f"{seconds / first.seconds:.2f}" if seconds and first.seconds else _BLANK,
    ]

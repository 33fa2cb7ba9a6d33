"""Which of a user's variables depend on which: a sparse precision or covariance matrix."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat

from repro import InputError
from repro._checks import Array
from repro.applications.application import TableApplication
from repro.applications.graph_checks import graph_checks
from repro.applications.graph_figure import draw
from repro.applications.graph_input import Axis, Form, read_variables
from repro.applications.graph_samples import Moments, of_matrix, of_samples, without_filled_means
from repro.applications.graph_selection import REFITTED, Kind, Selection, trial
from repro.data import Loaded, french_portfolios
from repro.data._dates import DateOrder
from repro.data._files import UserFile
from repro.harness.claims import Claim
from repro.harness.trials import Trial


class Graph(TableApplication):
    kind: Kind
    rho: PositiveFloat | None
    select: Literal["refit", "cv", "ebic"] | None
    standardise: bool
    input: Form | None
    samples: int | None = Field(ge=2)
    array: str | None
    variables: Axis | None = None
    changes: bool | None = None
    outliers: bool = False

    @cached_property
    def moments(self) -> Moments:
        form, notes = "samples", list[str]()

        def read(
            path: Path, columns: list[str] | None, date_order: DateOrder | None, **options: Any
        ) -> Loaded:
            nonlocal form
            file, given = UserFile.read(path, **options), self.input
            table, form = read_variables(
                file, columns, date_order, array=self.array, form=given, axis=self.variables
            )
            return table

        frame = self.load(read, french_portfolios)
        if form == "covariance":
            moments = of_matrix(frame, self.samples, notes)
        elif self.input == "covariance":
            raise InputError("the example holds samples; give a covariance matrix with data=FILE")
        else:
            if self.missing is None:
                frame = without_filled_means(frame, notes)
            chosen = self.columns is not None
            moments = of_samples(
                frame, notes, chosen=chosen, changes=self.changes, outliers=self.outliers
            )
        self.add_notes(notes)
        return moments

    @cached_property
    def _scales(self) -> Array:
        variances = self.moments.S.diagonal()
        return np.sqrt(variances) if self.standardise else np.ones(variances.size)

    @cached_property
    def selection(self) -> Selection:
        data = self.moments
        if self.rho is not None:
            return "given"
        if self.select == "cv" and data.samples is None:
            raise InputError(
                "cross-validation needs samples; give experiment.rho, or experiment.samples"
            )
        if data.size is None:
            if self.select:
                raise InputError(
                    "the extended BIC needs the number of samples: experiment.samples=N"
                )
            self.context.notes.append(
                "The number of samples is unknown, so ρ gives about two edges per variable. "
                "experiment.samples=N chooses it by the extended BIC, and experiment.rho sets it."
            )
            return "edges"
        return self.select or "default"

    def grid(self) -> Iterator[Trial]:
        data, scales = self.moments, self._scales
        S = data.S / np.outer(scales, scales)
        samples = None if data.samples is None else data.samples / scales
        arguments = {"S": S, "samples": samples, "count": data.size, "kind": self.kind}
        yield Trial(trial, {}, arguments | {"selection": self.selection, "rho": self.rho})

    def _matrix(self, rows: pd.DataFrame) -> Array:
        """In the units of the file."""
        units = np.outer(self._scales, self._scales)
        return rows.x.iloc[-1] / units if self.kind == "precision" else rows.x.iloc[-1] * units

    @property
    def _strength(self) -> str:
        return "partial_correlation" if self.kind == "precision" else "correlation"

    def _edges(self, rows: pd.DataFrame) -> pd.DataFrame:
        x, names = self._matrix(rows), np.array(self.moments.names, object)
        i, j = np.nonzero(np.triu(x, 1))
        sign = -1 if self.kind == "precision" else 1
        strength = sign * x[i, j] / np.sqrt(x[i, i] * x[j, j])
        edges = {
            "first": names[i],
            "second": names[j],
            self._strength: strength,
            self.kind: x[i, j],
        }
        return pd.DataFrame(edges).sort_values(
            self._strength, key=abs, ascending=False, kind="stable"
        )

    def present(self, rows: pd.DataFrame) -> Figure:
        edges, rho = self._edges(rows), rows.rho.iloc[-1]
        return draw(edges, self._strength, rows[:-1], self._chosen_by(rows), rho)

    def _chosen_by(self, rows: pd.DataFrame) -> Selection:
        if self.selection != "default":
            return self.selection
        return "refit" if REFITTED in rows else "ebic"

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        answer = rows.iloc[-1]
        stopped = "" if answer.status == "converged" else f" The solver ended as {answer.status}."
        outcome = f"ρ = {answer.rho:.3g} gives {answer.edges:,} edges"
        if self.selection == "default" and REFITTED in rows:
            self.context.notes.append(
                "The extended BIC left correlated variables apart, so the edges were chosen as "
                "with experiment.select=refit; experiment.select=ebic overrides."
            )
        if REFITTED in rows:
            outcome = (
                f"Of the edges that ρ = {answer.rho:.3g} proposes, {answer.edges:,} stand out from "
                "chance, and were fitted without the penalty"
            )
        self.context.notes.append(f"{outcome}.{stopped}")
        if not answer.edges:
            self.context.notes.append(
                "A smaller experiment.rho, or experiment.select=cv, keeps more."
            )
        elif self._chosen_by(rows) == "ebic" and self.select is None:
            self.context.notes.append(
                "Some weak edges are likely to be false; experiment.select=refit keeps fewer."
            )
        by_evidence = self.selection not in ("given", "edges")
        yield from graph_checks(self.moments, answer.x, self.kind, by_evidence=by_evidence)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return {name: rows[name].iloc[-1] for name in ("rho", "edges", "criterion")}

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        names = self.moments.names
        matrix = pd.DataFrame(self._matrix(rows), columns=names)
        matrix.insert(0, "variable", names, allow_duplicates=True)
        return {f"{self.kind}.csv": matrix, "edges.csv": self._edges(rows)}

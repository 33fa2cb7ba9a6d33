"""Which of a user's variables depend on which: a sparse precision or covariance matrix."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat

from repro import InputError
from repro._checks import Array
from repro.applications.application import TableApplication
from repro.applications.graph_figure import draw
from repro.applications.graph_selection import Kind, Selection, trial
from repro.data import Loaded, french_portfolios
from repro.data._arrays import choose_array, holds_arrays
from repro.data._cells import read_grid
from repro.data._dates import DateOrder
from repro.data._files import UserFile
from repro.data._limits import enforce
from repro.data._table import parse_table
from repro.harness.claims import Claim, above
from repro.harness.estimates import exact
from repro.harness.trials import Trial

MOST_VARIABLES = 10_000


class Moments(NamedTuple):
    names: list[str]
    S: Array  # in the units of ``scales``
    scales: Array
    samples: Array | None
    size: int | None  # the number of samples


class Graph(TableApplication):
    kind: Kind
    rho: PositiveFloat | None
    select: Literal["cv", "ebic"] | None
    standardise: bool
    input: Literal["samples", "covariance"] | None
    samples: int | None = Field(ge=2)
    array: str | None

    def _read(
        self, path: Path, columns: list[str] | None, date_order: DateOrder | None, **options: Any
    ) -> Loaded:
        file = UserFile.read(path, **options)
        if not holds_arrays(file.content):
            return parse_table(read_grid(file), file, columns, date_order)
        values = choose_array(file, self.array, [2])
        _check_size(len(columns) if columns else values.shape[1])
        frame = pd.DataFrame(
            values.astype(float), columns=[str(j + 1) for j in range(values.shape[1])]
        )
        if np.isinf(values).any() or set(columns or ()) - set(frame):
            raise InputError(f"{path} must be finite, and its columns are named 1, 2, ...")
        return Loaded(frame[columns or list(frame)], range(len(frame)), file.notes)

    @cached_property
    def moments(self) -> Moments:
        frame, notes = self.load(self._read, french_portfolios), self.context.notes
        _check_size(frame.shape[1])
        matrix = _as_covariance(frame.to_numpy(float)) if self.input != "samples" else None
        if matrix is None and self.input == "covariance":
            raise InputError("a covariance matrix must be square and symmetric, or one triangle")
        if matrix is None:
            frame = self._complete(frame)
            constant = (frame.nunique() < 2).to_numpy()
        else:
            notes.append(
                "Took the table as a covariance matrix; experiment.input=samples overrides."
            )
            constant = matrix.diagonal() == 0
        notes += [f"Left out '{name}': it is constant." for name in frame.columns[constant]]
        if (~constant).sum() < 2:
            fixed = "".join(f"; '{name}' is constant" for name in frame.columns[constant])
            raise InputError(f"a graph needs two columns that vary{fixed}")

        samples = None if matrix is not None else frame.to_numpy(float)[:, ~constant]
        S = (
            np.cov(frame.loc[:, ~constant].T, bias=True)
            if matrix is None
            else matrix[np.ix_(~constant, ~constant)]
        )
        scales = np.sqrt(S.diagonal()) if self.standardise else np.ones(len(S))
        names = list(map(str, frame.columns[~constant]))
        if samples is None:
            return Moments(names, S / np.outer(scales, scales), scales, None, self.samples)
        notes.append(f"{len(samples):,} samples of {len(names):,} variables.")
        return Moments(names, S / np.outer(scales, scales), scales, samples / scales, len(samples))

    def _complete(self, frame: pd.DataFrame) -> pd.DataFrame:
        if len(frame) < 3:
            raise InputError(f"a graph needs three samples, and the table has {len(frame)}")
        whole, blanks = frame.dropna(), int(frame.isna().sum().sum())
        if blanks and len(whole) >= max(0.8 * len(frame), 3):
            self.context.notes.append(
                f"Left out {len(frame) - len(whole):,} rows that have blanks."
            )
            return whole
        if blanks:
            self.context.notes.append(f"Filled {blanks:,} blanks with their columns' means.")
        return frame.apply(
            lambda column: column.fillna(column.mean()) if column.nunique() > 1 else column
        )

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
        return self.select or "ebic"

    def grid(self) -> Iterator[Trial]:
        data = self.moments
        arguments = {"S": data.S, "samples": data.samples, "count": data.size, "kind": self.kind}
        yield Trial(trial, {}, arguments | {"selection": self.selection, "rho": self.rho})

    def _matrix(self, rows: pd.DataFrame) -> Array:
        """In the units of the file."""
        units = np.outer(self.moments.scales, self.moments.scales)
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
        return draw(self._edges(rows), self._strength, rows[:-1], self.selection, rows.rho.iloc[-1])

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        answer = rows.iloc[-1]
        stopped = "" if answer.status == "converged" else f" The solver ended as {answer.status}."
        self.context.notes.append(f"ρ = {answer.rho:.3g} gives {answer.edges:,} edges.{stopped}")
        if not answer.edges:
            self.context.notes.append(
                "A smaller experiment.rho, or experiment.select=cv, keeps more."
            )
        says, least = "The estimate is positive definite.", np.linalg.eigvalsh(answer.x)[0]
        yield Claim.test("definite", says, "least eigenvalue", exact(least), above(0))

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return {name: rows[name].iloc[-1] for name in ("rho", "edges", "criterion")}

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        names = self.moments.names
        matrix = pd.DataFrame(self._matrix(rows), columns=names)
        matrix.insert(0, "variable", names, allow_duplicates=True)
        return {f"{self.kind}.csv": matrix, "edges.csv": self._edges(rows)}


def _check_size(variables: int) -> None:
    advice = "choose some with experiment.columns="
    enforce(MOST_VARIABLES, variables, "variables", "the table", advice)


def _as_covariance(table: Array) -> Array | None:
    """The matrix, if the table is one up to its rounding, or is one of its triangles."""
    if table.shape[0] != table.shape[1] or not (table.diagonal() >= 0).all():
        return None
    matrix = np.where(np.isnan(table), table.T, table)
    sizes = np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
    return (matrix + matrix.T) / 2 if (np.abs(matrix - matrix.T) <= 1e-4 * sizes).all() else None

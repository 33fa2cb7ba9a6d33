"""The work that each method needs to select a graph (Kyrillidis's Tables 5.2 to 5.4)."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.data._r_files import GENES, gene_correlations
from repro.harness import estimates
from repro.harness.claims import Claim, at_most, near
from repro.harness.estimates import Estimate, exact
from repro.harness.statements import AUTHOR_USED_MATLAB, Statement
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial
from repro.solvers import graphical_lasso

from .capped import CAPPED, capped_run, seconds_cell
from .theorems import CASE, Theorems, sparse_graph_correlations

Measure = Literal["iterations", "factorisations", "products", "seconds"]
SIMULATED, _BLANK = "Simulated genes", "–"
ORIGINAL = "Estrogen"  # the only matrix that is Kyrillidis's own


def trial(
    rng: Generator,
    n: int,
    samples: int,
    repeat: int,
    S: Any,
    rho: float,
    method: Method,
    cap: float,
) -> Iterator[Row]:
    """Without S, it is the correlation of samples whose precision matrix is sparse."""
    if S is None:
        S = sparse_graph_correlations(rng, n, samples)
    # To a function that takes rho, a parameter named penalty means something else, as in ADMM.
    offer = {"rho": rho} if method.takes("rho") else {"penalty": rho}
    x, costs = capped_run(method, cap, S, **offer)
    value, optimum = _value(S, rho, x), _value(S, rho, graphical_lasso(S, rho).x)
    blank = dict.fromkeys(("factorisations", "products"), math.nan)
    yield {**blank, **costs, "objective": value, "excess": (value - optimum) / max(abs(optimum), 1)}


def _value(S: Array, rho: float, x: Array) -> float:
    return float(np.vdot(S, x) + rho * np.abs(x).sum() - np.linalg.slogdet(x)[1])


class GraphCase(Settings):
    n: PositiveInt
    rho: PositiveFloat
    samples: PositiveInt | None = None  # given for a simulation; else the case names a gene set
    trials: PositiveInt = 1
    optimum: float | None = None
    printed: dict[str, tuple[float, float | None, float]] = Field(default={})


class Least(Statement):
    """On every problem, ``method`` needs no more than any rival."""

    method: str
    measure: Measure
    rivals: list[str]


class GraphTable(Study):
    """Offers each method ``S``, ``monitor``, and the case's ρ as ``penalty`` or as ``rho``."""

    # The claims allow for a run that the cap on time has stopped.
    effort_settings: ClassVar[tuple[str, ...]] = ("chosen", "cap")
    optional_labels: ClassVar = ("case", "repeat")

    cases: dict[str, GraphCase]
    chosen: list[str]
    variables: PositiveInt | None  # the first so many of each matrix
    cap: PositiveFloat
    methods: dict[str, Method]
    third: Literal["products", "seconds"]  # what Kyrillidis prints after the two counts
    statements: dict[str, Least] = Field(default={})
    counted: dict[str, PositiveFloat]  # methods whose iterations must be within this of the printed
    theorems: Theorems | None = None

    def size_in_words(self) -> str:
        return f"the first {self.variables} genes" if self.variables else "all the genes"

    @cached_property
    def matrices(self) -> dict[str, tuple[GraphCase, Array | None]]:
        found: dict[str, tuple[GraphCase, Array | None]] = {}
        for name in filter(self.chosen.__contains__, self.cases):
            case = self.cases[name]
            if case.samples:
                found[name] = case, None
            elif name in GENES and (data := gene_correlations(name, self.context.data_folders)):
                n = min(case.n, self.variables or case.n)
                found[name] = case.model_copy(update={"n": n}), data[0][:n, :n]
                self.context.data_used.append(data[1])
        if not found:
            self.context.notes.append("Simulated data: python -m repro fetch gets the genes.")
            rho, n = next(iter(self.cases.values())).rho, min(self.variables or 200, 200)
            found[SIMULATED] = GraphCase(n=n, rho=rho, samples=max(n // 4, 5)), None
        return found

    def grid(self) -> Iterator[Trial]:
        for name, (case, S) in self.matrices.items():
            for repeat in range(case.trials):
                problem = {"n": case.n, "samples": case.samples, "repeat": repeat}
                for label, method in self.methods.items():
                    arguments = {"S": S, "rho": case.rho, "method": method, "cap": self.cap}
                    labels = {"case": name, "method": label, "device": method.device}
                    yield Trial(trial, problem, arguments, {**labels, "repeat": repeat})
        if self.theorems:
            yield from self.theorems.grid()

    def present(self, rows: pd.DataFrame) -> Table:
        lines, timed = [], self.third == "seconds"
        for name in self.cases | self.matrices:
            case = self.matrices[name][0] if name in self.matrices else self.cases[name]
            runs = rows[rows.case == name]
            shown = runs.method + np.where(runs.device == "gpu", " [gpu]", "") if len(runs) else []
            ours = dict(iter(runs.groupby(shown, sort=False))) if len(runs) else {}
            title = f"{name}, p = {case.n}, ρ = {case.rho:g}"
            for method in case.printed | ours:
                theirs = [_number(value) for value in case.printed.get(method, (None,) * 3)]
                *mine, last, excess = self._cells(ours.get(method))
                pairs = [cell for pair in zip(mine, theirs, strict=True) for cell in pair]
                seconds = [] if timed else [last]
                lines.append([title, method, *pairs, *seconds, excess])
                title = ""
        header = ["Problem", "Method", "Iterations", "printed", "Factorisations", "printed"]
        header += ["CPU seconds", "printed"] if timed else ["Products", "printed", "CPU seconds"]
        header += ["Excess"]
        legend = (
            f"A run is stopped after the iteration that passes {self.cap:g} CPU seconds, and a "
            "star marks one that did not converge. Factorisations include inversions. The excess "
            "is the objective's over the optimum, relative. An empty row had no data, or no GPU. "
            "The printed values are for the thesis's own matrices, at full size."
        )
        return Table(header, lines, legend, text_columns=2)

    def _cells(self, runs: pd.DataFrame | None) -> list[str]:
        if runs is None:
            return [_BLANK] * 5
        star = "*" if (runs.status != "converged").any() else ""
        iterations = _number(runs.iterations.mean()) + star
        third = seconds_cell(runs) if self.third == "seconds" else _number(runs.products.mean())
        excess = f"{max(runs.excess.max(), 0):.0e}".replace("0e+00", "0")
        return [iterations, _number(runs.factorisations.mean()), third, seconds_cell(runs), excess]

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for key, statement in self.statements.items():
            if {statement.method, *statement.rivals} <= self.methods.keys():
                yield self._least(key, statement, rows)
        for method, margin in self.counted.items():
            if method in self.methods:
                yield self._printed_iterations(method, margin, rows)
        if self.theorems:
            yield from self.theorems.claims(rows)

    def _least(self, key: str, statement: Least, rows: pd.DataFrame) -> Claim:
        found = {name: _excess(statement, rows[rows.case == name]) for name in self.matrices}
        claim = Claim.test(
            key,
            statement.says,
            f"largest excess of {statement.measure} over the best rival",
            estimates.pooled(np.max, (estimate for estimate, _ in found.values())),
            at_most(0),
            detail="; ".join(f"{name}: {detail}" for name, (_, detail) in found.items()),
        )
        if any(S is None for _, S in self.matrices.values()):
            claim = claim.departing("data", "The simulated problem is from a generator of ours.")
        if statement.measure == "seconds":
            claim = claim.departing("timing", AUTHOR_USED_MATLAB)
        return claim

    def _printed_iterations(self, method: str, margin: float, rows: pd.DataFrame) -> Claim:
        key, printed = f"iterations/{method}", self.cases[ORIGINAL].printed[method][0]
        says = f"On {ORIGINAL}, {method} takes the printed number of iterations."
        if ORIGINAL not in self.matrices:
            return Claim.not_run(key, says, f"{ORIGINAL} was not run.", printed=f"{printed:g}")
        runs = rows[(rows.case == ORIGINAL) & (rows.method == method)]
        claim = Claim.test(
            key,
            says,
            "iterations",
            _bounded(runs, "iterations"),
            near(printed, margin),
            printed=f"{printed:g}",
        )
        return claim.resting_on(*(use for use in self.context.data_used if use.kind == "original"))

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for name, converged in rows[rows.status == "converged"].groupby("case", sort=False):
            yield Claim.test(
                f"{name}/agree",
                f"{name}: the methods that converge reach one optimum.",
                "largest relative excess",
                exact(converged.excess.abs().max()),
                at_most(1e-6),
            )
            case = self.matrices[name][0]
            if case.optimum and case.n == self.cases[name].n:
                yield Claim.test(
                    f"{name}/optimum",
                    f"{name}: the optimum is that of QUIC's authors.",
                    "largest relative difference",
                    exact((converged.objective / case.optimum - 1).abs().max()),
                    at_most(1e-8),
                    printed=case.optimum,
                )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        means = rows[rows.case != CASE].groupby(["case", "method"]).iterations.mean()
        return {f"iterations/{name}/{method}": mean for (name, method), mean in means.items()}


def _excess(statement: Least, runs: pd.DataFrame) -> tuple[Estimate, str]:
    """Over the best rival, on one problem. A capped run's costs are at least what is known."""
    costs = runs.pivot(index="repeat", columns="method", values=statement.measure).fillna(0)
    capped = set(runs.method[runs.status == CAPPED])
    rival = costs[statement.rivals].mean().idxmin()
    excess = costs[statement.method] - costs[rival]
    sampled = len(excess) > 1 or statement.measure == "seconds"
    value, low, high = estimates.mean(excess) if sampled else exact(excess.mean())
    estimate = Estimate(
        value,
        -math.inf if rival in capped else low,
        math.inf if statement.method in capped else high,
    )
    detail = f"{costs[statement.method].mean():.3g} against {costs[rival].mean():.3g} for {rival}"
    return estimate, detail


def _bounded(runs: pd.DataFrame, measure: str) -> Estimate:
    value = runs[measure].mean()
    return Estimate(value, value, value if (runs.status == "converged").all() else math.inf)


def _number(value: float | None) -> str:
    return _BLANK if value is None or math.isnan(value) else f"{round(value, 2):g}"

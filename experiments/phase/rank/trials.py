"""The trials at one undersampling: a search for the largest rank, or timed runs up to it."""

import math
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from numpy.random import SFC64, Generator
from pydantic import PositiveInt

from repro._clocks import process_time
from repro.harness.study import Settings
from repro.harness.trials import Method, Row
from repro.problems import (
    MatrixProblem,
    gaussian_sensing,
    matrix_error,
    measured,
    random_entries,
    random_low_rank,
)
from repro.solvers import Result

from ..search import Attempts
from .dense import RoundedMap

Ensemble = Literal["G", "E"]  # Gaussian measurements, or entries
Shape = tuple[PositiveInt, PositiveInt]

_WINDOW = 15  # iterations in Wei's convergence factor, (2.11)


class RankColumn(Settings):
    """The problems with p measurements of a matrix of this shape, which differ in rank alone."""

    ensemble: Ensemble
    shape: Shape
    p: PositiveInt

    def rho(self, rank: Any) -> Any:
        """The degrees of freedom for each measurement."""
        return rank * (sum(self.shape) - rank) / self.p

    @property
    def largest(self) -> int:
        """The last rank worth trying: the first with ρ > 1, or else the full rank."""
        full = min(self.shape)
        return next((rank for rank in range(1, full) if self.rho(rank) > 1), full)

    def draw(self, seed: int, rank: int, instance: int = 0) -> MatrixProblem:
        """The same problem whichever method asks, and whatever it has asked before."""
        rng = Generator(SFC64([seed, rank, instance]))
        X = random_low_rank(rng, self.shape, rank)
        if self.ensemble == "E":
            return measured(rng, random_entries(rng, self.shape, self.p), X)
        return measured(rng, RoundedMap(gaussian_sensing(rng, self.shape, self.p), self.shape), X)


def locate(
    rng: Generator, column: RankColumn, method: Method, tolerance: float, trials: int
) -> Iterator[Row]:
    """One method's search for r_min and r_max: a row for each solve."""
    seed = int(rng.integers(2**63))
    rows: dict[tuple[int, int], Row] = {}

    def succeeds(rank: int, instance: int) -> bool:
        observed, X = column.draw(seed, rank, instance)
        result = method.attempt(observed=observed, rank=rank)
        rows[rank, instance] = row = _scored(result, X, tolerance)
        return row["success"]

    for rank, instance, _ in Attempts(succeeds).bracket(column.largest, trials):
        yield {"rank": rank, "instance": instance, **rows[rank, instance]}


def costs_by_rank(
    rng: Generator,
    column: RankColumn,
    repeat: int,
    method: Method,
    tolerance: float,
    stride: int,
    patience: int,
) -> Iterator[Row]:
    """One instance at each of rank = stride, 2·stride, ..., until ``patience`` failures in a row.

    The clock is the process's own, which others on the machine hardly disturb.
    """
    seed, failures = int(rng.integers(2**63)), 0
    for level, rank in enumerate(range(stride, column.largest + 1, stride), start=1):
        if level == 1:  # loads compiled code, on a problem too easy to take long
            easy = RankColumn(ensemble=column.ensemble, shape=(6, 6), p=36)
            method.attempt(observed=easy.draw(0, 1).observed, rank=1)
        observed, X = column.draw(seed, rank)
        started = process_time()
        result = method.attempt(observed=observed, rank=rank)
        costs = {"seconds": process_time() - started, "factor": _factor(result, observed.energy)}
        yield (row := {"level": level, "rank": rank, **_scored(result, X, tolerance), **costs})

        failures = 0 if row["success"] else failures + 1
        if failures == patience:
            return


def _scored(result: Any, truth: Any, tolerance: float) -> dict[str, Any]:
    error = math.inf if result is None else matrix_error(getattr(result, "x", result), truth)
    return {
        "success": error <= tolerance,
        "error": error,
        "status": str(getattr(result, "status", "")),
        "iterations": getattr(result, "iterations", math.nan),
    }


def _factor(result: Any, energy: float) -> float:
    """The mean fall of the residual in the last iterations, where the objective is ½‖y − A(X)‖²."""
    if not isinstance(result, Result):
        return math.nan
    misfits = np.r_[energy / 2, result.history["objective"]][-_WINDOW - 1 :]
    return float(misfits[-1] / misfits[0]) ** (0.5 / (len(misfits) - 1)) if misfits[0] else 0.0

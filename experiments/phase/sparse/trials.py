"""The trials at one undersampling: a search for the largest sparsity, or timed runs up to it."""

import math
import os
from collections.abc import Iterator
from itertools import islice
from typing import Any, Literal

import numpy as np
from numpy.random import SFC64, Generator
from pydantic import NonNegativeFloat, PositiveFloat, PositiveInt
from scipy import sparse

from repro import _clocks
from repro._checks import Array
from repro.harness.study import Settings
from repro.harness.trials import Method, Row
from repro.operators import Counted, as_linear_map
from repro.problems import Regression, compressed_sensing, relative_error

from ..search import search

# A solve takes milliseconds, so on a busy machine wall time would include other processes.
# On Windows the clock of CPU time is too coarse.
_clock = _clocks.process_time if os.name == "posix" else _clocks.perf_counter


class SparseColumn(Settings):
    """The problems on one vertical line of the (δ, ρ) plane, which differ in k alone."""

    ensemble: str
    signal: str
    n: PositiveInt
    m: PositiveInt
    noise: NonNegativeFloat

    def draw(self, seed: int, k: int, instance: int = 0) -> Regression:
        """The same problem whichever method asks, and whatever it has asked before."""
        rng = Generator(SFC64([seed, k, instance]))  # the quickest at filling a Gaussian matrix
        kind: dict[str, Any] = self.model_dump(exclude={"m", "n"})
        return compressed_sensing(rng, self.m, self.n, k, **kind)


class Success(Settings):
    """An error of at most ``tolerance``; with noise ε, a relative error below that plus 2ε."""

    norm: Literal["max", "l2"]
    tolerance: PositiveFloat

    def __call__(self, estimate: Array, truth: Array, noise: float) -> bool:
        error = _error(estimate, truth)
        if noise:
            return error < self.tolerance + 2 * noise
        if self.norm == "max":
            return bool(np.abs(estimate - truth).max() <= self.tolerance)
        return bool(error * np.linalg.norm(truth) <= self.tolerance)


def locate(
    rng: Generator,
    column: SparseColumn,
    repeat: int,
    method: Method,
    success: Success,
    solves: int,
    streak: int,
) -> Iterator[Row]:
    """One method's search for its transition: a row for each of ``solves`` instances."""
    seed = int(rng.integers(2**63))
    details: dict[tuple[int, int], Row] = {}

    def succeeds(k: int, instance: int) -> bool:
        A, x, y = column.draw(seed, k, instance)
        # A user's NumPy code cannot take the columns of a sparse matrix, but can those of a map.
        wrapped = method.is_users and sparse.issparse(A)
        result = method.attempt(A=as_linear_map(A) if wrapped else A, y=y, k=k)
        estimate, status = _estimate(result, x), getattr(result, "status", "")
        details[k, instance] = {"status": str(status), "error": _error(estimate, x)}
        return success(estimate, x, column.noise)

    for k, instance, recovered in islice(search(succeeds, column.m, streak), solves):
        yield {"k": k, "instance": instance, "success": recovered, **details[k, instance]}


def costs_by_sparsity(
    rng: Generator,
    column: SparseColumn,
    repeat: int,
    success: Success,
    step: float,
    patience: int,
    timings: int,
    **methods: Method,
) -> Iterator[Row]:
    """The methods take turns on one instance at each of ρ = step, 2·step, ...

    A method is dropped after ``patience`` failures in a row. A recovery is timed ``timings`` times,
    and the least time is kept.
    """
    seed = int(rng.integers(2**63))
    failures = dict.fromkeys(methods, 0)
    for level in range(1, math.floor(1 / step) + 1):
        running = [name for name in methods if failures[name] < patience]
        if not running:
            return
        k = whole(level * step * column.m)
        A, x, y = column.draw(seed, k, level)
        if level == 1:
            for method in methods.values():  # loads compiled code
                _counted_run(method, A, y, k)
        # In random order, so that no method always finds the processor's cache cold.
        for name in map(str, rng.permutation(running)):
            result, applications, seconds = _counted_run(methods[name], A, y, k)
            recovered = success(_estimate(result, x), x, column.noise)
            failures[name] = 0 if recovered else failures[name] + 1
            for _ in range(timings - 1 if recovered else 0):
                seconds = min(seconds, _counted_run(methods[name], A, y, k)[2])
            yield {
                "method": name,
                "level": level,
                "k": k,
                "success": recovered,
                "status": str(getattr(result, "status", "")),
                "iterations": getattr(result, "iterations", math.nan),
                "applications": applications,
                "seconds": seconds,
            }


def whole(size: float) -> int:
    """Round up, but not for the rounding error in a product such as 0.07 × 100."""
    return max(1, math.ceil(size - 1e-9))


def _estimate(result: Any, truth: Array) -> Array:
    """Infinitely far from the truth if a user's function failed."""
    return np.full(truth.shape, np.inf) if result is None else getattr(result, "x", result)


def _error(estimate: Array, truth: Array) -> float:
    with np.errstate(over="ignore", invalid="ignore"):  # the method may have diverged
        return relative_error(estimate, truth)


def _counted_run(method: Method, A: Any, y: Array, k: int) -> tuple[Any, int, float]:
    counted, started = Counted(A), _clock()
    result = method.attempt(A=counted, y=y, k=k)
    return result, counted.applications, _clock() - started

"""Wei's recovery guarantees, on maps whose restricted isometry constants are known exactly."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveInt

from repro._checks import Array
from repro._errors import InputError
from repro.harness.claims import Claim, at_most
from repro.harness.estimates import exact
from repro.harness.study import Settings
from repro.harness.trials import Row, Trial
from repro.problems._isometries import IsometryInstance
from repro.solvers import Measurements, cgiht, fiht, matrix_cgiht, matrix_fiht, matrix_niht

_ROUNDING = 1e-10  # no error, of a truth of unit norm, is asked to be smaller
_RUN: dict[str, Any] = {"start": "threshold", "stop": "residual", "tol": 1e-13}


class Bound(NamedTuple):
    """The error of this solver's l-th iterate is at most μ^l times the first, plus ξ‖e‖/(1 − μ)."""

    solver: Callable[..., Any]
    mu: float
    xi: float


# Each takes δ at one to four times the sparsity or rank.


def _niht(d1: float, d2: float, d3: float, d4: float) -> Bound:
    return Bound(matrix_niht, 4 * d3 / (1 - d1), 2 * math.sqrt(1 + d2) / (1 - d1))


def _restarted(d1: float, d2: float, d3: float, d4: float) -> Bound:
    tau1 = 4 * d3 / (1 - d1) + 2 * d1 * (1 + d1) / (1 - d1) ** 2
    tau2 = 4 * d1 * (1 - d3) * (1 + d1) / (1 - d1) ** 3
    admitted = 2 * d3 * (5 + d1) / (1 - d1) ** 2 < 1  # (3.12)
    mu = (tau1 + math.sqrt(tau1**2 + 4 * tau2)) / 2 if admitted else math.inf
    return Bound(partial(cgiht, variant="restarted"), mu, 2 * math.sqrt(1 + d2) / (1 - d1))


def _projected(solver: Callable[..., Any], d1: float, d2: float, d3: float, d4: float) -> Bound:
    """With c = 1, and θ just below the largest that is allowed."""
    theta = 2 * d3 / (1 + d2)
    xi = 2 * (1 + theta) * math.sqrt(1 + d2) / (1 - d1)
    return Bound(partial(solver, variant="projected", theta=0.99 * theta), 8 * d3 / (1 - d1), xi)


def _fiht(d1: float, d2: float, d3: float, d4: float) -> Bound:
    below = (1 - d2) ** 1.5 * math.sqrt(1 - d3)
    xi = 8 * d4 * math.sqrt(1 + d2) / below + 4 / (1 - d2) ** 1.5
    return Bound(fiht, 4 * d4 * (1 + d2) / below, xi)


def _matrix_fiht(d1: float, d2: float, d3: float, d4: float) -> Bound:
    """Wei's μ has δ_k in its numerator, where the proof that it refers to gives δ_4r."""
    below = (1 - d2) * math.sqrt(1 - d3)
    xi = 8 * d4 / below + 2 * math.sqrt(1 + d2) / (1 - d2)
    return Bound(matrix_fiht, 4 * d4 * math.sqrt(1 + d2) / below, xi)


Theorem = Literal["2.1", "3.3", "3.4", "3.5", "4.1", "4.2"]
THEOREMS: dict[Theorem, tuple[str, Callable[..., Bound]]] = {
    "2.1": ("NIHT for matrices", _niht),
    "3.3": ("CGIHT restarted", _restarted),
    "3.4": ("CGIHT projected", partial(_projected, cgiht)),
    "3.5": ("FIHT", _fiht),
    "4.1": ("CGIHT projected for matrices", partial(_projected, matrix_cgiht)),
    "4.2": ("FIHT for matrices", _matrix_fiht),
}


def bounded(
    rng: Generator, n: int, k: int, noise: float, repeat: int, theorem: Theorem
) -> Iterator[Row]:
    """One run, and how near its errors come to the theorem's bound."""
    matrix = not theorem.startswith("3.")
    instance = IsometryInstance.draw(rng, n, k, matrix)
    solver, mu, xi = THEOREMS[theorem][1](*instance.constants)
    if not (instance.constants[-1] < 0.5 and mu < 1):
        raise InputError(f"Theorem {theorem} does not apply at n = {n} and k = {k}: raise n")
    A, x = instance.map(), instance.x
    y = A @ x.ravel()
    y += noise * y / np.linalg.norm(y)  # noise that looks like signal cannot be thresholded away

    def monitor(estimate: Any) -> dict[str, float]:
        return {"error": float(np.linalg.norm((estimate.to_dense() if matrix else estimate) - x))}

    given = (Measurements(A, y, x.shape),) if matrix else (A, y)
    errors = solver(*given, k, monitor=monitor, **_RUN).history["error"]
    first = np.linalg.norm(_thresholded((A.T @ y).reshape(x.shape), k) - x)
    bounds = mu ** np.arange(1, errors.size + 1) * first + xi / (1 - mu) * noise
    yield {"mu": mu, "share_of_bound": (errors / np.maximum(bounds, _ROUNDING)).max()}


def _thresholded(x: Array, k: int) -> Array:
    if x.ndim == 1:
        return np.where(np.abs(x) >= np.sort(np.abs(x))[-k], x, 0)
    U, values, Vt = np.linalg.svd(x)
    return U[:, :k] * values[:k] @ Vt[:k]


class Guarantees(Settings):
    """Theorems that are tested beside a figure, on instances of their own."""

    theorems: list[Theorem] = Field(default=[])
    n: PositiveInt = 300  # the length of a vector, or the side of a matrix
    k: PositiveInt = 3  # the sparsity or rank
    noises: list[NonNegativeFloat] = Field(default=[0, 1e-3], min_length=1)  # ‖e‖, where ‖x‖ = 1
    repeats: PositiveInt = 10

    def grid(self) -> Iterator[Trial]:
        if 4 * self.k > self.n:
            raise InputError("experiment.guarantees.k must be at most a quarter of its n")
        for theorem, noise, repeat in product(self.theorems, self.noises, range(self.repeats)):
            problem = {"n": self.n, "k": self.k, "noise": noise, "repeat": repeat}
            labels = {"theorem": f"Theorem {theorem}", "noise_norm": noise}
            yield Trial(bounded, problem, {"theorem": theorem}, labels)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for theorem in self.theorems:
            runs = rows[rows.theorem == f"Theorem {theorem}"]
            yield Claim.test(
                f"Theorem {theorem}",
                f"Where the restricted isometry constants are small enough, the error of "
                f"{THEOREMS[theorem][0]} falls by a factor μ per iteration, down to a multiple "
                "of the noise.",
                "greatest ratio of an iterate's error to its bound",
                exact(runs.share_of_bound.max()),  # one run beyond it would refute the theorem
                at_most(1),
                printed="a bound",
                detail=f"{len(runs)} runs with exact constants, and μ up to {runs.mu.max():.2f}",
            ).unaffected_by("*")

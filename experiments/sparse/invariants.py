"""Kyrillidis's iteration invariants, on maps whose restricted isometry constants are known exactly.

Each says that an error is at most ρ times the one before, plus γ times the noise. The maps are
those of ``IsometryInstance``, scaled so that the constant of order 3k is as small as it can be.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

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
from repro.solvers import alps, clash

_ROUNDING = 1e-10  # a bound below this, for a truth of unit norm, is not compared

Theorem = Literal[3, 4, 5]


class Isometry(NamedTuple):
    """α‖x‖² ≤ ‖Ax‖² ≤ β‖x‖², for k, 2k and 3k non-zeros."""

    alpha: Array
    beta: Array

    @property
    def delta(self) -> Array:
        return np.maximum(1 - self.alpha, self.beta - 1)


def theorem_3(isometry: Isometry) -> tuple[float, float]:
    """ρ and γ."""
    (_, alpha2, alpha3), (_, beta2, beta3) = isometry
    return 2 * max(beta3 / alpha2 - 1, 1 - alpha3 / beta2), 2 * math.sqrt(beta2) / alpha2


def theorem_4(isometry: Isometry) -> tuple[float, float]:
    d1, d2, d3 = isometry.delta
    if (slack := 1 - (2 * d2 / (1 - d2)) ** 2) <= 0:
        return math.inf, math.inf
    c1 = math.sqrt(1 + d1) * (2 * d2 / (1 - d2) ** 2 + 1 / (1 - d2)) / slack
    return d3 * math.sqrt(2 / slack), math.sqrt(2 * (1 + d2) / slack) / (1 - d2) + c1


def theorem_5(isometry: Isometry) -> tuple[float, float]:
    """It leaves γ open, and so is tested without noise."""
    _, d2, d3 = isometry.delta
    return (d3 + d2) * math.sqrt((1 + 3 * d3**2) / ((1 - d2**2) * (1 - d3**2))), 0.0


THEOREMS: dict[Theorem, tuple[str, Callable[[Isometry], tuple[float, float]]]] = {
    3: ("0-ALPS(0)", theorem_3),
    4: ("0-ALPS(2)", theorem_4),
    5: ("CLASH", theorem_5),
}


def draw(rng: Generator, n: int, k: int) -> tuple[Array, Array, Isometry]:
    """A, x, and A's constants. They are exact for k > 1."""
    instance = IsometryInstance.draw(rng, n, k, matrix=False)
    lost = instance.constants[:3]
    gain = 2 / (2 - lost[-1])
    A = math.sqrt(gain) * (instance.map() @ np.eye(n))
    return A, instance.x, Isometry(gain * (1 - lost), np.full(3, gain))


def contracted(
    rng: Generator, n: int, k: int, noise: float, repeat: int, theorem: Theorem
) -> Iterator[Row]:
    """One run, and how near any of its steps comes to the theorem's bound."""
    A, x, isometry = draw(rng, n, k)
    rho, gamma = THEOREMS[theorem][1](isometry)
    if not rho < 1:
        raise InputError(f"Theorem {theorem} gives no contraction at n = {n} and k = {k}: raise n")
    e = rng.standard_normal(len(A))
    y = A @ x + noise * e / np.linalg.norm(e)
    solver = {
        3: partial(alps, memory=0, variant=0),
        4: partial(alps, memory=0, variant=2),
        5: partial(clash, radius=np.abs(x).sum()),
    }[theorem]
    result = solver(A, y, k, tol=1e-12, monitor=lambda z: {"error": np.linalg.norm(z - x)})
    errors = np.r_[np.linalg.norm(x), result.history["error"]]
    bounds = np.maximum(rho * errors[:-1] + gamma * noise, _ROUNDING)
    yield {"rho": rho, "share_of_bound": (errors[1:] / bounds).max()}


class Invariants(Settings):
    """Theorems that are tested beside a figure, on instances of their own."""

    theorems: list[Theorem] = Field(default=[])
    n: PositiveInt = 200
    k: PositiveInt = 10
    noises: list[NonNegativeFloat] = Field(default=[0, 0.01], min_length=1)  # ‖ε‖, where ‖x*‖ = 1
    repeats: PositiveInt = 50

    def grid(self) -> Iterator[Trial]:
        if 3 * self.k >= self.n:
            raise InputError("experiment.invariants.k must be less than a third of its n")
        for theorem, repeat in product(self.theorems, range(self.repeats)):
            for noise in [0.0] if theorem == 5 else self.noises:
                problem = {"n": self.n, "k": self.k, "noise": noise, "repeat": repeat}
                labels = {"theorem": theorem, "noise": noise, "repeat": repeat}
                yield Trial(contracted, problem, {"theorem": theorem}, labels)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for theorem in self.theorems:
            runs = rows[rows.theorem == theorem]
            noise = "without noise" if theorem == 5 else "plus γ times the noise"
            yield Claim.test(
                f"Theorem {theorem}",
                f"Under restricted isometry, each error of {THEOREMS[theorem][0]} is at most ρ"
                f" times the one before, {noise}.",
                "greatest ratio of an iterate's error to its bound",
                exact(runs.share_of_bound.max()),  # one run beyond it would refute the theorem
                at_most(1),
                printed="a bound",
                detail=f"{len(runs)} runs with exact constants, and ρ up to {runs.rho.max():.2f}",
            ).unaffected_by("*")

"""One instance of a radius sweep, and one method's errors on it."""

import math
from collections.abc import Iterator
from typing import Any, Literal, Self

import numpy as np
from numpy.random import Generator
from pydantic import NonNegativeFloat, PositiveInt, model_serializer, model_validator

from repro._checks import Array, Indices
from repro.harness.study import Settings
from repro.harness.trials import Method, Row
from repro.problems import (
    block_support,
    clustered_support,
    gaussian_regression,
    random_support,
    relative_error,
)
from repro.projections import BlockBudget, Clustered, Sparse, SparsityModel
from repro.projections._ball_shapes import BALLS

# By offer: the norm in which it is a multiple of the signal.
RADII = {"radius": "l1", "l2_radius": "l2", "linf_radius": "linf", "tv_radius": "tv"}


class Signal(Settings):
    """k-sparse: anywhere, in ``clusters`` runs, or spread evenly over ``blocks`` equal blocks.

    Its norm is 1. The values are Gaussian, or ``signs`` of one size, or ``flat``: one Gaussian
    level per run, to which each entry adds Gaussian ``ripple`` of that relative size.
    """

    n: PositiveInt
    m: PositiveInt
    k: PositiveInt
    noise: NonNegativeFloat
    clusters: PositiveInt | None = None
    blocks: PositiveInt | None = None
    values: Literal["signs", "flat"] | None = None
    ripple: NonNegativeFloat = 0

    @model_serializer
    def _seed(self) -> dict[str, Any]:
        """This seeds a trial. Unused settings of the values stay out, and change no instance."""
        return {name: value for name, value in self if value or name not in ("values", "ripple")}

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.k > self.n:
            raise ValueError(f"k must be from 1 to n = {self.n}, but is {self.k}")
        if self.blocks and (self.clusters or self.n % self.blocks or self.k % self.blocks):
            raise ValueError("blocks must divide both n and k, and excludes clusters")
        if self.ripple and self.values != "flat":
            raise ValueError("ripple needs values: flat")
        return self

    def draw(self, rng: Generator) -> tuple[Array, Array, Array, SparsityModel]:
        """A, x and y, and the model that x obeys."""
        support, model = self._support(rng)
        A, x, y = gaussian_regression(rng, self.m, self.n, support, self.noise)
        if self.values:
            noise, values = y - A @ x, self._values(rng, support)
            x[support] = values / np.linalg.norm(values)
            y = A @ x + noise
        return A, x, y, model

    def _support(self, rng: Generator) -> tuple[Indices, SparsityModel]:
        if self.blocks:
            blocks = np.arange(self.n) // (self.n // self.blocks)
            model = BlockBudget(blocks, self.k // self.blocks)
            return block_support(rng, model), model
        if self.clusters:
            support = clustered_support(rng, self.n, self.k, self.clusters)
            return support, Clustered(self.k, self.clusters)
        return random_support(rng, self.n, self.k), Sparse(self.k)

    def _values(self, rng: Generator, support: Indices) -> Array:
        if self.values == "signs":
            return rng.choice([-1.0, 1.0], self.k)
        run = np.cumsum(np.diff(support, prepend=support[0]) > 1)
        levels = rng.standard_normal(run[-1] + 1)
        return levels[run] * (1 + self.ripple * rng.standard_normal(self.k))


def swept_norms(method: Method) -> set[str]:
    """The norms whose radius the method takes; none if its error does not depend on λ."""
    return {norm for offer, norm in RADII.items() if method.takes(offer)}


def trial(
    rng: Generator, signal: Signal, repeat: int, method: Method, radii: list[float]
) -> Iterator[Row]:
    A, x, y, model = signal.draw(rng)
    offered = {"A": A, "y": y, "k": signal.k, "model": model, "sigma": signal.noise}
    offered |= {f"true_{name}": ball.norm(x) for name, ball in BALLS.items()}
    for multiple in radii:
        if multiple == radii[0] or swept_norms(method):  # each λ from a cold start
            swept = {offer: multiple * BALLS[norm].norm(x) for offer, norm in RADII.items()}
            result = method.attempt(**offered, **swept)
            error = math.inf if result is None else relative_error(getattr(result, "x", result), x)
        yield {"radius": multiple, "error": error}

"""The scales on which a skewed column can be fitted."""

from typing import Literal

import numpy as np
from pydantic import NonNegativeFloat, PositiveFloat

from repro._checks import Array
from repro.harness.study import Settings


class Scale(Settings):
    """The data's own scale, their logarithm, or a power.

    The power is John and Draper's (1980) modulus transformation of u = (x − origin) / unit, up to
    a factor: sign(u)·((1 + |u|)^power − 1), or sign(u)·log(1 + |u|) for power 0. Unlike the
    logarithm it is finite at x = 0, and if it is ``bounded`` the kernels are reflected there.
    """

    kind: Literal["none", "log", "power"] = "none"
    power: NonNegativeFloat = 0
    unit: PositiveFloat = 1
    origin: NonNegativeFloat = 0
    bounded: bool = False

    def __call__(self, x: Array) -> Array:
        if self.kind == "none":
            return x
        if self.kind == "log":
            return np.log(x)
        u = (x - self.origin) / self.unit
        logarithm = np.log1p(np.abs(u))
        return np.sign(u) * (np.expm1(self.power * logarithm) if self.power else logarithm)

    def inverse(self, y: Array) -> Array:
        if self.kind == "none":
            return y
        if self.kind == "log":
            return np.exp(y)
        logarithm = np.log1p(np.abs(y)) / self.power if self.power else np.abs(y)
        x = self.origin + self.unit * np.sign(y) * np.expm1(logarithm)
        return np.where(y > self.lower, x, 0)

    def log_slope(self, x: Array) -> Array:
        """What turns a log density on this scale into one in the data's units."""
        if self.kind == "none":
            return np.zeros_like(x)
        if self.kind == "log":
            return -np.log(x)
        logarithm = np.log1p(np.abs(x - self.origin) / self.unit)
        return np.log((self.power or 1) / self.unit) + (self.power - 1) * logarithm

    def excludes(self, x: Array) -> Array:
        """Whether each value lies where the density is zero."""
        return x <= 0 if self.kind == "log" else (x < 0) & self.bounded

    @property
    def lower(self) -> float:
        """Where, on this scale, the kernels are reflected."""
        return float(self(np.zeros(1))[0]) if self.bounded else -np.inf

    def formula(self, name: str, digits: int = 4) -> str:
        if self.kind != "power":
            return name if self.kind == "none" else f"log({name})"
        leading = len(str(int(self.origin / self.unit)))  # digits of the origin above the unit
        shifted = f"{name} - {self.origin:.{digits + leading - 1}g}" if self.origin else name
        is_signed = self.origin or not self.bounded
        base = f"1 + {f'abs({shifted})' if is_signed else name} / {self.unit:.{digits}g}"
        size = f"({base})^{self.power:g} - 1" if self.power else f"log({base})"
        if not is_signed:
            return size
        return f"sign({shifted}) * ({size})" if self.power else f"sign({shifted}) * {size}"


def bounds(scales: list[Scale]) -> Array:
    return np.array([scale.lower for scale in scales])


def untied(x: Array) -> Array:
    """The values with each set of ties spread evenly over its rounding step.

    A logarithm would pull the smallest rounded values apart into spikes. Exact zeros are spread
    as widely as the same number of the next values, up to a tenth of those, so they make no spike.
    """
    values, group, counts = np.unique(x, return_inverse=True, return_counts=True)
    place = np.empty(len(x))
    # The order among ties is random, lest it follow another column by which the file is sorted.
    place[np.lexsort((np.random.default_rng(0).random(len(x)), x))] = np.arange(len(x)) + 0.5
    share = (place - (counts.cumsum() - counts)[group]) / counts[group]
    step = np.diff(values).min()
    if values[0] < 0:
        return x + step * (share - 0.5)
    reach = np.quantile(x[x > 0], min(np.mean(x == 0), 0.1)) - step / 2
    return np.where(x > 0, x + np.minimum(step, 2 * x) * (share - 0.5), share * reach)


def rescaled(samples: Array, scales: list[Scale]) -> Array:
    """The samples as they are fitted."""
    pairs = zip(samples.T, scales, strict=True)
    return np.column_stack([x if each.kind == "none" else each(untied(x)) for x, each in pairs])

"""Total variation, of a signal and of an image."""

from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case
from repro import problems, projections, solvers
from repro._checks import Array


def tv_prox(rng: Generator, scale: float) -> Case:
    y, penalty = rng.standard_normal(round(scale * 10**6)).cumsum(), 30
    solve, error = partial(projections.tv_prox, y, penalty), partial(prox_violation, y, penalty)
    return Case(f"n = {y.size:,}, a random walk", solve, "violation", error, 1e-9)


def prox_violation(y: Array, penalty: float, x: Array) -> float:
    """How far the running sum of x − y is from a subgradient, over the penalty plus ‖y‖."""
    dual, jumps = np.cumsum(x - y), np.diff(x)
    clear = np.abs(jumps) > 1e-12 * np.abs(y).max()
    at_jumps = np.abs(dual[:-1] - penalty * np.sign(jumps))[clear].max(initial=0)
    worst = max(abs(dual[-1]), np.abs(dual).max() - penalty, at_jumps)
    return float(worst / (penalty + np.linalg.norm(y)))


def tvdn(rng: Generator, scale: float) -> Case:
    """Flat rectangles, which have so few edges that they are the solution."""
    side = 16 * round(16 * scale**0.5)
    image = np.zeros((side, side))
    for rows, columns in np.sort(rng.integers(side, size=(20, 2, 2))):
        image[slice(*rows), slice(*columns)] = rng.uniform(0, 255)
    A, y, _, _ = problems.spread_spectrum(rng, image)

    def error(x: Array) -> float:
        return float(np.linalg.norm(x - image) / np.linalg.norm(image))

    problem = f"{side} × {side} pixels"
    return Case(problem, lambda: solvers.tvdn(A, y, image.shape).x, "error", error, 1e-3)

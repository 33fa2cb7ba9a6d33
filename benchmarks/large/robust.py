"""Robust PCA."""

from numpy.random import Generator

from benchmarks.large.case import Case
from repro import solvers
from repro.operators import LowRank


def principal_component_pursuit(rng: Generator, scale: float) -> Case:
    """Rank 5, with outliers in a twentieth of the entries, so that the planted split is optimal."""
    pixels, frames = round(scale * 20_800), 200
    L = LowRank(rng.standard_normal((frames, 5)), rng.standard_normal((pixels, 5)))
    data = L.to_dense()
    for frame in data:
        frame += (rng.random(pixels) < 0.05) * rng.uniform(-20, 20, pixels)

    def solve() -> LowRank:
        return solvers.principal_component_pursuit(data, tol=1e-3).x.low_rank

    problem = f"{frames} × {pixels:,}, rank 5"
    return Case(problem, solve, "error", lambda found: (found - L).norm() / L.norm(), 1e-3)

"""The graphical Lasso."""

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case
from benchmarks.scores import graph_bound, graph_objective
from repro import solvers
from repro._checks import Array


def graphical_lasso(rng: Generator, scale: float) -> Case:
    """A chain, so that all variables form one component."""
    p, rho = round(scale * 500), 0.2
    series = rng.standard_normal((p, 1000))
    for i in range(1, p):
        series[i] += 0.6 * series[i - 1]
    S = np.asarray(np.corrcoef(series))

    def gap(x: Array) -> float:
        return abs(graph_objective(S, rho, x) - graph_bound(S, rho, x))

    problem = f"p = {p:,}, one component"
    return Case(problem, lambda: solvers.graphical_lasso(S, rho, tol=1e-6).x, "gap", gap, 1e-6)

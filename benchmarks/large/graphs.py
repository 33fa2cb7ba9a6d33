"""The graphical Lasso."""

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case
from repro import solvers
from repro._checks import Array


def graphical_lasso(rng: Generator, scale: float) -> Case:
    """A chain, so that all variables form one component."""
    p, rho = round(scale * 500), 0.2
    series = rng.standard_normal((p, 1000))
    for i in range(1, p):
        series[i] += 0.6 * series[i - 1]
    S = np.corrcoef(series)

    def log_det(matrix: Array) -> float:
        return 2 * np.log(np.linalg.cholesky(matrix).diagonal()).sum()

    def gap(x: Array) -> float:
        """A covariance within ρ of S bounds the objective from below."""
        W = np.where(x, S + rho * np.sign(x), np.clip(np.linalg.inv(x), S - rho, S + rho))
        return abs(np.vdot(S, x) + rho * np.abs(x).sum() - log_det(x) - log_det(W) - p)

    problem = f"p = {p:,}, one component"
    return Case(problem, lambda: solvers.graphical_lasso(S, rho, tol=1e-6).x, "gap", gap, 1e-6)

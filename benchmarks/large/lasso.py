"""The Lasso."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case, regression
from benchmarks.scores import lasso_gap
from repro import solvers


def lasso(rng: Generator, scale: float) -> Case:
    (A, _, y), k, problem = regression(rng, *math.sqrt(scale) * np.array([2000, 8000, 300]))
    y = math.sqrt(k) * y + 0.05 * rng.standard_normal(y.size)
    penalty = np.abs(y @ A).max() / 20
    gap = partial(lasso_gap, A, y, penalty)
    return Case(problem, lambda: solvers.lasso(A, y, penalty, tol=1e-8).x, "gap", gap, 1e-8)

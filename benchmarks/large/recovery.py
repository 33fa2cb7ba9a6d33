"""Sparse recovery."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case, regression
from repro import problems, solvers


def recover_sparse(rng: Generator, scale: float) -> Case:
    (A, x, y), k, problem = regression(rng, *math.sqrt(scale) * np.array([2000, 8000, 300]))
    error = partial(problems.relative_error, truth=x)
    return Case(problem, lambda: solvers.recover_sparse(A, y, k, tol=1e-6).x, "error", error, 1e-6)

"""Published hard-thresholding methods."""

from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case, regression
from repro import problems, solvers


def clash(rng: Generator, scale: float) -> Case:
    (A, x, y), k, problem = regression(rng, *scale * np.array([250, 800, 93]))
    error = partial(problems.relative_error, truth=x)
    return Case(problem, lambda: solvers.clash(A, y, k, np.abs(x).sum()).x, "error", error, 1e-5)

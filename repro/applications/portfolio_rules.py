"""The portfolio rules of Kyrillidis (2014, section 1.5.1), whose equation numbers are used here.

The portfolio application calls some, and the YAML of Figure 1.4 and Table 1.1 names others.
"""

from functools import partial

import numpy as np

from repro._checks import Array
from repro.projections import sparse_simplex
from repro.solvers import Quadratic, Result, projected_gradient, sparse_portfolio


def quadratic_program(covariance: Array, mean: Array, tau: float) -> Result:
    """(1.23): no limit on the number of assets."""
    return sparse_portfolio(covariance, mean, len(mean), tau)


def gssp_descent(covariance: Array, mean: Array, k: int, tau: float) -> Result:
    """(1.24) by projected gradient. Kyrillidis names no start: ours is the projected (1.23)."""
    project = partial(sparse_simplex, k=min(k, len(mean)))
    start = project(quadratic_program(covariance, mean, tau).x)
    return projected_gradient(Quadratic(covariance, tau * mean), project, start, tol=1e-7)


def swap_search(covariance: Array, mean: Array, k: int, tau: float) -> Result:
    """(1.24) by ``sparse_portfolio``, which holds all the assets if a window has fewer than k."""
    return sparse_portfolio(covariance, mean, min(k, len(mean)), tau)


def equal_weights(mean: Array) -> Array:
    return np.full(len(mean), 1 / len(mean))

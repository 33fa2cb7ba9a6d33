from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from repro import problems
from repro.solvers import KernelDensity


def test_a_regression_has_the_stated_norms(rng):
    A, x, y = problems.gaussian_regression(
        rng, 200, 500, problems.random_support(rng, 500, 9), 0.05
    )
    assert np.count_nonzero(x) == 9
    assert np.linalg.norm(x) == pytest.approx(1)
    assert np.linalg.norm(y - A @ x) == pytest.approx(0.05)
    assert A.var() == pytest.approx(1 / 200, rel=0.02)


def test_clustered_supports_are_uniform(rng):
    counts = Counter(tuple(problems.clustered_support(rng, 7, 4, 2)) for _ in range(3000))
    assert len(counts) == 3 * 6  # ways to cut the run, and to place its two parts
    assert all(np.count_nonzero(np.diff(s) > 1) == 1 and s[-1] < 7 for s in counts)
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_the_squared_error_equals_quadrature(rng):
    truth, grid = problems.five_gaussians(), np.linspace(-20, 8, 4001)
    estimate = KernelDensity.parzen(truth.sample(rng, 50), 0.8)
    expected = np.trapezoid((estimate(grid) - truth.density(grid)) ** 2, grid)
    assert truth.squared_error(estimate) == pytest.approx(expected)


def test_a_backtest_sees_the_past_only_and_skips_gaps():
    returns = np.array([[1, 0, np.nan], [1, 0, 9], [0, 5, 9], [0, 5, 9], [7, 8, np.nan]])
    result = problems.backtest(
        returns, lambda _, mean: 1.0 * (mean == mean.max()), window=2, hold=2
    )
    np.testing.assert_array_equal(result.weights, [[1, 0, 0], [0, 0, 1]])
    np.testing.assert_array_equal(result.returns, [0, 0, 0])
    assert result.unpriced == 1

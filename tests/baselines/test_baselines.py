"""The baselines' own interface. Their optima are compared in the tests of the solvers."""

import inspect

import numpy as np
import pytest
from scipy import sparse

from repro import InputError, baselines, solvers

S = np.diag([1.0, 3.0])


@pytest.mark.parametrize("name", ["penalty", "rho"])
def test_the_graphical_lasso_takes_its_penalty_by_either_name(name):
    x = baselines.graphical_lasso(S, **{name: 1.0}).x
    np.testing.assert_allclose(x, np.diag([1 / 2, 1 / 4]), atol=1e-4)
    np.testing.assert_array_equal(x, baselines.graphical_lasso(S, 1.0).x)


def test_both_names_at_once_are_refused():
    with pytest.raises(InputError, match="rho is another name for penalty"):
        baselines.graphical_lasso(S, penalty=1.0, rho=1.0)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize(
    ("options", "status"),
    [({}, "converged"), ({"max_iterations": 1}, "max_iterations"), ({"tol": 1e-30}, "stalled")],
)
def test_the_status_says_why_clarabel_stopped(rng, options, status):
    result = baselines.lasso(rng.standard_normal((10, 20)), rng.standard_normal(10), 0.1, **options)
    assert result.status == status
    assert {name: each.size for name, each in result.history.items()} == {
        "objective": 1,
        "seconds": 1,
    }


def problems(a=1, u=1):
    """The arguments of each baseline for A or S in the unit a and y in u, and the unit of x."""
    rng = np.random.default_rng(0)
    A, y = a * rng.standard_normal((12, 16)), u * rng.standard_normal(12)
    S, mean = a * np.cov(rng.standard_normal((4, 12)) + rng.standard_normal(12)), u * rng.random(4)
    labels = np.arange(12) % 2
    return {
        "lasso": ((A, y, a * u), u / a),
        "constrained_lasso": ((A, y, u / a), u / a),
        "bpdn": ((A, y, u), u / a),
        "tv_lasso": ((A, y, u / a), u / a),
        "fused_lasso": ((A, y, u / a, u / a), u / a),
        "rank_top": ((A, labels, a**2), 1 / a),
        "graphical_lasso": ((S, a / 10), 1 / a),
        "sparse_covariance": ((S, a / 10, a**2 / 10), a),
        "portfolio": ((S, mean, a / u), 1),
        "l1_portfolio": ((S, mean, a / u, a), 1),
        "nuclear_norm": ((np.where(np.eye(4), np.nan, S),), a),
    }


@pytest.mark.parametrize("name", baselines.__all__)
@pytest.mark.parametrize("units", [(1e-8, 1), (1e8, 1), (1, 1e-8), (1, 1e8)])
def test_units_do_not_matter(name, units):
    solve, (arguments, unit) = getattr(baselines, name), problems(*units)[name]
    result, expected = solve(*arguments), solve(*problems()[name][0])
    assert result.converged
    np.testing.assert_allclose(np.asarray(result.x) / unit, expected.x, atol=1e-4)


@pytest.mark.parametrize("name", baselines.__all__)
def test_bad_limits_and_masks(name):
    solve, (first, *rest) = getattr(baselines, name), problems()[name][0]
    for key, value in [("tol", -1), ("tol", np.nan), ("max_iterations", 0)]:
        with pytest.raises(InputError, match=key):
            solve(first, *rest, **{key: value})
    if "observed" not in inspect.signature(solve).parameters:
        with pytest.raises(InputError, match="masked"):
            solve(np.ma.masked_equal(first, first[0, 0]), *rest)


@pytest.mark.parametrize("name", ["lasso", "graphical_lasso"])
def test_variables_of_all_scales(name):
    first, *rest = problems()[name][0]
    scales = np.logspace(-8, 8, first.shape[1])
    first = first * scales if name == "lasso" else first * np.outer(scales, scales)
    result, ours = (getattr(each, name)(first, *rest) for each in (baselines, solvers))
    assert result.converged and ours.converged
    assert result.history["objective"][-1] == pytest.approx(ours.history["objective"][-1], 1e-7)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("limit", [2, 200])
@pytest.mark.parametrize("sigma", [0, 0.1])
def test_an_infeasible_bound_is_refused(rng, sigma, limit):
    with pytest.raises(InputError, match="infeasible"):
        baselines.bpdn(rng.standard_normal((30, 5)), rng.random(30), sigma, max_iterations=limit)


@pytest.mark.parametrize(
    "deviations", [np.logspace(-8, 8, 6), [1, 2, 3, 4, 5, 1e8], [1e-6, 2e-6, 1e-6, 0.01, 0.02, 0.1]]
)
def test_portfolios_of_assets_of_all_scales(deviations):
    """Independent assets have the least variance when their weights go as 1/variance."""
    variances = np.square(deviations)
    S, mean, precisions = np.diag(variances), np.zeros(6), np.sort(1 / variances)[::-1]
    for k, result in [
        (6, baselines.portfolio(S, mean, 0)),
        (6, solvers.sparse_portfolio(S, mean, 6, 0)),
        (2, solvers.sparse_portfolio(S, mean, 2, 0)),
    ]:
        assert result.converged
        assert result.x**2 @ variances * precisions[:k].sum() == pytest.approx(1, 1e-8)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_a_complex_matrix(form):
    A, y, penalty = problems()["lasso"][0]
    A = A + 1j * A[::-1]
    expected = solvers.lasso(A, y, penalty, tol=1e-12).x
    np.testing.assert_allclose(baselines.lasso(form(A), y, penalty).x, expected, atol=1e-4)


def test_a_large_level_hides_no_variation():
    result = baselines.tv_lasso(np.eye(4), 1e8 + np.array([0, 0, 4, 4]), 2)
    np.testing.assert_allclose(result.x - 1e8, [1, 1, 3, 3], atol=1e-4)

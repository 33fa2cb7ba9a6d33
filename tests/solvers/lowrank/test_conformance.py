"""What every solver of observed entries promises. New ones are found by their first parameter."""

import inspect
from typing import get_args, get_type_hints

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from repro import InputError, solvers
from repro.operators import LowRank, MatrixMap
from repro.problems import gaussian_sensing, matrix_error, measured, random_low_rank
from repro.solvers import Measurements

SHAPE, RANK = (24, 30), 2
NAMES = [
    name
    for name in solvers.__all__
    if inspect.isfunction(function := getattr(solvers, name))
    and next(iter(inspect.signature(function).parameters)) == "observed"
]
PENALTY = 0.02  # which shrinks singular values of about 25 by 0.1%
PENALISED = "nuclear_ist", "nuclear_apg", "nuclear_fpc", "trace_lasso"
ERRORS = dict.fromkeys(PENALISED, 3e-3) | {"complete_ratings": 0.01}
OPTIONS = {"nuclear_ist": {"max_iterations": 20_000}}
RATINGS = "complete_ratings", "bayesian_ratings"
ENTRIES_ONLY = {
    *("complete_matrix", *RATINGS, "inexact_alm", "lmafit", "scgrassmc"),
    *("optspace", "grouse", "grasta", "rtrmc"),
}
SEMIDEFINITE = {"burer_monteiro", "trace_lasso"}
pytestmark = [
    pytest.mark.parametrize("name", NAMES),
    pytest.mark.filterwarnings("ignore::repro.solvers.UndeterminedWarning"),
]


def solve(name, observed, unit=1, **options):
    solver = getattr(solvers, name)
    offers = {"rank": RANK, "penalty": PENALTY * unit}
    needed = {key: value for key, value in offers.items() if needs(name, key)}
    result = solver(observed, **needed | OPTIONS.get(name, {}) | options)
    assert isinstance(result.x, *get_args(get_type_hints(solver)["return"]))
    return result


def needs(name, key):
    parameter = inspect.signature(getattr(solvers, name)).parameters.get(key)
    return parameter is not None and parameter.default is parameter.empty


def truth(name, rng, shape):
    X = random_low_rank(rng, shape, RANK)
    return LowRank(X.right, X.right) if name in SEMIDEFINITE else X


def draw(name, rng):
    X = truth(name, rng, SHAPE)
    table = np.where(rng.random(X.shape) < 0.75, X.to_dense(), np.nan)
    table.flags.writeable = False  # a solver that modifies its input raises
    return table, X


def assert_recovers(name, result, X):
    assert result.converged
    assert matrix_error(result.x, X) < ERRORS.get(name, 1e-4)


def test_recovery_over_seeds(name):
    for seed in range(5):
        table, X = draw(name, np.random.default_rng(seed))
        assert_recovers(name, solve(name, table), X)


@pytest.mark.parametrize("unit", [1e-8, 1e8])
def test_neither_units_nor_storage_matter(name, rng, unit):
    table, _ = draw(name, rng)
    places = np.nonzero(~np.isnan(table))
    stored = sparse.coo_array((unit * table[places], places), table.shape)
    expected, result = (
        solve(name, table, max_iterations=3),
        solve(name, stored, unit, max_iterations=3),
    )
    np.testing.assert_allclose(result.x.to_dense() / unit, expected.x.to_dense(), atol=1e-6)


def test_any_other_map(name, rng):
    shape = (12, 12) if name in SEMIDEFINITE else (10, 12)
    observed, X = measured(rng, gaussian_sensing(rng, shape, 100), truth(name, rng, shape))
    if name in ENTRIES_ONLY:
        with pytest.raises(InputError, match="needs observed entries"):
            solve(name, observed)
    else:  # ADMiRA's few atoms need a map much nearer an isometry than this one
        options = {"projection": "two_sided"} if name == "admira" else {}
        assert_recovers(name, solve(name, observed, 0.1, **options), X)


def test_an_empty_row_and_column(name, rng):
    table, X = draw(name, rng)
    result = solve(name, np.pad(table, (0, 1), constant_values=np.nan))
    assert np.isfinite(result.x.to_dense()).all()
    assert matrix_error(result.x.to_dense()[:-1, :-1], X) < ERRORS.get(name, 1e-4)


def assert_right_or_not_converged(result, X, scales=1):
    assert not result.converged or np.abs((result.x.to_dense() - X) / scales).max() < 0.05


@pytest.mark.parametrize("offset", [1e6, 1e9])
def test_an_offset_does_not_hide_the_rest(name, rng, offset):
    table, X = draw(name, rng)
    options = {"rank": RANK + 1} if needs(name, "rank") else {}
    result = solve(name, table + offset, max_iterations=120, **options)
    assert_right_or_not_converged(result, X.to_dense() + offset)
    if name in ("complete_matrix", "complete_ratings"):
        assert result.converged


def test_rows_of_all_scales(name, rng):
    table, X = draw(name, rng)
    rows = np.logspace(-3, 3, len(table))[:, None]
    scales = rows * rows.T if name in SEMIDEFINITE else rows**2
    result = solve(name, table * scales, 1e-6, max_iterations=120)
    # A convex method's optimum is not the planted matrix here, but it fits what was observed.
    error = np.abs(result.x.to_dense() - X.to_dense() * scales)
    if name == "complete_ratings":  # each row's errors sum to bias_penalty times its bias
        biases = result.x.left[:, RANK] - np.nanmean(table * scales)
        sums = np.nansum(table * scales - result.x.to_dense(), axis=1)
        assert not result.converged or np.allclose(sums, 3 * biases, atol=1e-3 * abs(biases).max())
    elif name == "bayesian_ratings":  # which takes the noise to be equal in all rows
        assert not result.converged or error.max() < 1e-3 * np.abs(X.to_dense() * scales).max()
    elif needs(name, "penalty") or not needs(name, "rank"):
        assert not result.converged or error[~np.isnan(table)].max() < 1e-4
    else:
        assert_right_or_not_converged(result, X.to_dense() * scales, scales)
    assert result.converged or name != "complete_matrix"


def test_one_huge_entry_does_not_end_the_run_at_once(name, rng):
    """Least squares must fit the entry, and then has a rank left for the rest."""
    X = truth(name, rng, SHAPE)
    table = LowRank(X.left[:, :1], X.right[:, :1]).to_dense()
    table[0], table[:, 0] = 0, 0
    table[0, 0] = 2**31 - 1
    result = solve(name, table, 0.1, max_iterations=120)
    if name == "grasta":  # which may take the entry for an outlier
        table[0, 0] = result.x.at(0, 0)
    if name not in RATINGS:  # whose biases spread the entry over its row and column
        assert_right_or_not_converged(result, table)


def test_data_in_single_precision(name, rng):
    table, X = draw(name, rng)
    assert_recovers(name, solve(name, table.astype(np.float32)), X)


def test_a_tolerance_below_rounding_does_not_run_on(name, rng):
    if name == "bayesian_ratings":
        pytest.skip("a variance that fades to zero keeps its criterion far above rounding")
    table, X = draw(name, rng)
    result = solve(name, table, 10, tol=1e-30, max_iterations=10_000)
    assert result.status in ("converged", "stalled")
    assert matrix_error(result.x, X) < 10 * ERRORS.get(name, 1e-9)


def sensing(name, rng):
    if name in ENTRIES_ONLY:
        pytest.skip("it takes no map")
    X = truth(name, rng, (8, 8)).to_dense()
    return rng.standard_normal((120, 64)) / 11, X


@pytest.mark.parametrize("scales", [1e6, np.r_[1e6, np.ones(119)][:, None]], ids=["all", "one"])
def test_huge_measurements(name, rng, scales):
    A, X = sensing(name, rng)
    observed = Measurements(scales * A, scales * A @ X.ravel(), X.shape)
    result = solve(name, observed, 0.1 * np.min(scales) ** 2, max_iterations=300)
    assert_right_or_not_converged(result, X)
    assert result.status != "diverged" or np.ndim(scales)


def test_a_wrong_adjoint_is_refused(name, rng):
    A, X = sensing(name, rng)

    class ByColumns(MatrixMap):
        def forward(self, x):
            return A @ x

        def adjoint(self, y):
            return (y @ A).reshape(X.shape).T.ravel()

    foreign = LinearOperator(A.shape, A.__matmul__, lambda y: 2 * y @ A, dtype=float)
    for wrong, shape in (ByColumns(len(A), X.shape), None), (foreign, X.shape):
        with pytest.raises(InputError, match="adjoint"):
            solve(name, Measurements(wrong, A @ X.ravel(), shape))


def test_a_single_precision_operator_does_not_run_on(name, rng):
    A, X = sensing(name, rng)
    single = A.astype(np.float32)
    operator = LinearOperator(
        A.shape, lambda x: single @ np.float32(x), lambda y: np.float32(y) @ single, dtype="f4"
    )
    options = {"projection": "two_sided"} if name == "admira" else {}
    double, result = (
        solve(name, Measurements(each, A @ X.ravel(), X.shape), **options) for each in (A, operator)
    )
    assert result.status in ("converged", "stalled")
    assert result.iterations <= 3 * double.iterations + 20
    np.testing.assert_allclose(result.x.to_dense(), double.x.to_dense(), atol=1e-3)


def test_zero_data_gives_zero(name, rng):
    result = solve(name, 0 * draw(name, rng)[0])
    assert result.converged and not result.x.to_dense().any()


def test_the_cap_and_the_history(name, rng):
    seen = []
    result = solve(
        name, draw(name, rng)[0], max_iterations=2, monitor=lambda X: seen.append(X) or {}
    )
    assert (result.status, result.iterations) == ("max_iterations", 2)
    assert {len(values) for values in result.history.values()} == {2}
    np.testing.assert_array_equal(seen[-1].to_dense(), result.x.to_dense())


def test_bad_input(name, rng):
    table, _ = draw(name, rng)
    size = "rank" if "rank" in inspect.signature(getattr(solvers, name)).parameters else "penalty"
    for observed, options, message in [
        (np.where(table > 1, np.inf, table), {}, "infinity"),
        (np.nan * table, {}, "no entries"),
        (table, {size: -1}, size),
        (table, {"tol": -1}, "tol"),
    ]:
        with pytest.raises(InputError, match=message):
            solve(name, observed, **options)

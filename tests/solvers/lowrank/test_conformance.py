"""What every solver of observed entries promises. New ones are found by their first parameter."""

import inspect
from typing import get_args, get_type_hints

import numpy as np
import pytest
from scipy import sparse

from repro import InputError, solvers
from repro.operators import LowRank
from repro.problems import gaussian_sensing, matrix_error, measured, random_low_rank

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
ENTRIES_ONLY = {
    *("complete_matrix", "complete_ratings", "inexact_alm", "lmafit", "scgrassmc"),
    *("optspace", "grouse", "grasta", "rtrmc"),
}
SEMIDEFINITE = {"burer_monteiro", "trace_lasso"}
pytestmark = pytest.mark.parametrize("name", NAMES)


def solve(name, observed, unit=1, **options):
    solver = getattr(solvers, name)
    offers = {"rank": RANK, "penalty": PENALTY * unit}
    needed = {
        key: offers[key]
        for key, parameter in inspect.signature(solver).parameters.items()
        if key in offers and parameter.default is parameter.empty
    }
    result = solver(observed, **needed | OPTIONS.get(name, {}) | options)
    assert isinstance(result.x, *get_args(get_type_hints(solver)["return"]))
    return result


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

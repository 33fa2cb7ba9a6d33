"""A matrix as the start of a low-rank solver."""

from functools import partial

import numpy as np
import pytest

from repro import InputError, solvers
from repro.operators import LowRank
from repro.problems import gaussian_sensing, matrix_error, measured, random_entries, random_low_rank

RANK = 3
SOLVERS = {
    "svp": solvers.svp,
    "niht": solvers.matrix_niht,
    "niht_rows": partial(solvers.matrix_niht, subspace="rows"),
    "fiht": solvers.matrix_fiht,
    "cgiht": solvers.matrix_cgiht,
    "cgiht_projected": partial(solvers.matrix_cgiht, variant="projected"),
    "rtrmc": solvers.rtrmc,
}


@pytest.fixture(params=SOLVERS.values(), ids=SOLVERS)
def solver(request):
    return request.param


@pytest.fixture(params=[(24, 30), (30, 24), (26, 26)], ids=["wide", "tall", "square"])
def problem(request, rng):
    return instance(rng, request.param)


def instance(rng, shape=(24, 30), m=500, sensing=random_entries):
    return measured(rng, sensing(rng, shape, m), random_low_rank(rng, shape, RANK))


def frozen(array):
    array.flags.writeable = False  # a solver that modifies its input raises
    return array


@pytest.mark.parametrize("stop", ["change", "residual"])
def test_a_start_at_the_solution_stops_at_once(solver, problem, stop):
    observed, X = problem
    for start in (LowRank(frozen(X.left), frozen(X.right)), frozen(X.to_dense())):
        result = solver(observed, RANK, start=start, stop=stop)
        assert result.converged and result.iterations == 1
        assert matrix_error(result.x, X) < 1e-9


def test_an_earlier_result_converges_sooner(solver, problem):
    observed, X = problem
    near = solver(observed, RANK, tol=1e-2).x
    cold, warm = solver(observed, RANK), solver(observed, RANK, start=near)
    assert warm.converged and 1 < warm.iterations < cold.iterations
    assert matrix_error(warm.x, X) < 1e-6


def test_a_higher_rank_is_cut(solver, problem, rng):
    observed, X = problem
    start = X.to_dense() + 0.1 * rng.standard_normal(X.shape)
    U, values, Vt = np.linalg.svd(start)
    whole, cut = (
        solver(observed, RANK, start=each, max_iterations=1).x
        for each in (start, U[:, :RANK] * values[:RANK] @ Vt[:RANK])
    )
    assert whole.rank == RANK and matrix_error(whole, cut) < 1e-10


def test_a_lower_rank_grows(solver, problem):
    observed, X = problem
    repeated = X.truncated(1) + X.truncated(1) - X.truncated(1)  # three columns, but rank 1
    for start in (X.truncated(2), repeated, np.zeros(X.shape), LowRank.zeros(X.shape)):
        result = solver(observed, RANK, start=start)
        assert result.converged and matrix_error(result.x, X) < 1e-6


@pytest.mark.parametrize("rows", [3, 5])
def test_a_lower_rank_that_is_the_best_in_its_subspace_grows(solver, rows):
    data = np.eye(rows, 4) * [3, 2, 0, 0]
    result = solver(data, 2, start=data * [1, 0, 0, 0])
    np.testing.assert_allclose(result.x.to_dense(), data, atol=1e-9)


def test_a_start_for_a_matrix_too_large_to_be_formed(solver, rng):
    observed, X = instance(rng, (140, 150), 12_000)
    assert solver(observed, RANK, start=X).iterations == 1
    assert matrix_error(solver(observed, RANK, start=X.truncated(1)).x, X) < 1e-6


@pytest.mark.parametrize("name", [name for name in SOLVERS if name != "rtrmc"])
def test_a_start_under_another_map(name, rng):
    observed, X = instance(rng, (10, 12), 100, gaussian_sensing)
    assert SOLVERS[name](observed, RANK, start=X).iterations == 1


def test_a_start_far_larger_than_the_data_is_no_divergence(rng):
    observed, X = instance(rng)
    result = solvers.svp(observed, RANK, start=1e9 * X, max_iterations=3)
    assert result.status == "max_iterations"


@pytest.mark.parametrize(
    "solver", [*SOLVERS.values(), solvers.factored_sensing, solvers.complete_matrix]
)
@pytest.mark.parametrize(
    ("start", "message"),
    [
        (np.ones((4, 3)), r"shape \(3, 4\)"),
        (LowRank(np.ones((4, 1)), np.ones((3, 1))), r"shape \(3, 4\)"),
        (LowRank.zeros((4, 3)), r"shape \(3, 4\)"),
        (np.ones(12), "matrix"),
        (np.full((3, 4), np.nan), "NaN"),
        (LowRank(np.ones((3, 1)), np.full((4, 1), np.inf)), "infinity"),
        (np.full((3, 4), 1j), "real"),
        (LowRank(np.full((3, 1), 1j), np.ones((4, 1))), "real"),
        (np.full((3, 4), 1e200), "too large"),
    ],
)
def test_a_bad_start_is_refused(solver, start, message):
    with pytest.raises(InputError, match=f"start .*{message}"):
        solver(np.ones((3, 4)), 1, start=start)


def test_a_wrong_word_is_told_of_matrices(solver):
    with pytest.raises(InputError, match=r"unknown start 'warm'.* or a matrix"):
        solver(np.ones((3, 4)), 1, start="warm")


def test_factored_sensing_takes_its_result_or_any_matrix_of_enough_rank(rng):
    observed, X = instance(rng)
    solve = partial(solvers.factored_sensing, observed, RANK)
    own = solve(tol=1e-10).x
    for start in (own, X.to_dense(), X + 1e-12 * random_low_rank(rng, X.shape, 2)):
        result = solve(start=start)
        assert result.iterations == 1 and result.x.rank == RANK
        assert matrix_error(result.x, X) < 1e-7
    with pytest.raises(InputError, match="rank 3 or more, but has 2"):
        solve(start=X.truncated(2))


@pytest.mark.parametrize("name", ["psd_descent", "sparse_pca", "bilinear_descent"])
def test_a_descent_resumes_from_its_result(name, rng):
    S, U = np.cov(rng.standard_normal((6, 9))), rng.random((6, 2))

    def loss(X):
        return np.sum((X.to_dense() - S) ** 2) / 2, X.to_dense() - S

    arguments = (S, 2, 0.1) if name == "sparse_pca" else (loss,)
    solve = partial(getattr(solvers, name), *arguments, step=0.05)
    halfway = solve(start=LowRank(U, U), max_iterations=5).x
    resumed = solve(start=halfway, max_iterations=5).x
    straight = solve(start=LowRank(U, U), max_iterations=10).x
    assert resumed.rank == 2
    np.testing.assert_array_equal(resumed.to_dense(), straight.to_dense())


def test_a_symmetric_descent_refuses_other_factors(rng):
    U = rng.random((6, 2))
    with pytest.raises(InputError, match="factors are both U"):
        solvers.sparse_pca(np.eye(6), 2, 0.1, start=LowRank(U, 2 * U))
    with pytest.raises(InputError, match=r"shape \(6, 3\), but has \(6, 2\)"):
        solvers.sparse_pca(np.eye(6), 3, 0.1, start=LowRank(U, U))

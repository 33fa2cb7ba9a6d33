import warnings

import cvxpy as cp
import numpy as np
import pytest

from repro.operators import EntrySampling, LowRank
from repro.problems import matrix_error, measured, random_entries, random_low_rank
from repro.solvers import complete_matrix, complete_ratings

N = 150


def graded(rng, rank, condition):
    U, _, V = random_low_rank(rng, (N, N), rank).svd()
    return LowRank(U, V * np.geomspace(1, 1 / condition, rank))


@pytest.mark.parametrize(
    ("rank", "asked", "oversampling", "condition"),
    [(10, 10, 1.5, 1), (8, 8, 2.5, 1e3), (5, 5, 4, 1e6), (1, 1, 8, 1), (5, 8, 6, 1)],
)
def test_hard_problems_are_completed(rng, rank, asked, oversampling, condition):
    for _ in range(5):
        A = random_entries(rng, (N, N), int(oversampling * rank * (2 * N - rank)))
        observed, X = measured(rng, A, graded(rng, rank, condition))
        result = complete_matrix(observed, asked, tol=1e-11)
        assert result.converged and matrix_error(result.x, X) < 1e-9


def test_uneven_sampling_with_an_empty_row_and_column(rng):
    popularity = np.linspace(1, 0.3, N) ** 2
    mask = rng.random((N, N)) < np.outer(popularity, popularity) + 0.1
    mask[7] = mask[:, 9] = False
    observed, X = measured(rng, EntrySampling(mask), graded(rng, 4, 10))
    expected = X.to_dense() * np.outer(mask.any(axis=1), mask.any(axis=0))
    np.testing.assert_allclose(complete_matrix(observed, 4).x.to_dense(), expected, atol=1e-8)


def test_noise_is_not_amplified_beyond_least_squares(rng):
    A = random_entries(rng, (N, N), 4 * 8 * (2 * N - 8))
    observed, X = measured(rng, A, graded(rng, 8, 1), noise=0.1, relative=True)
    result = complete_matrix(observed, 8)
    assert result.converged and matrix_error(result.x, X) < 1.1 * 0.1 / np.sqrt(4 - 1)


@pytest.mark.parametrize("shape", [(300, 40), (40, 300), (100, 10)])
def test_a_noisy_matrix_that_is_not_square_comes_to_rest(rng, shape):
    A = random_entries(rng, shape, int(0.8 * shape[0] * shape[1]))
    observed, X = measured(rng, A, random_low_rank(rng, shape, 2), noise=0.3, relative=True)
    result, oversampling = complete_matrix(observed, 2), A.shape[0] / (2 * (sum(shape) - 2))
    assert result.converged and matrix_error(result.x, X) < 1.1 * 0.3 / np.sqrt(oversampling - 1)


@pytest.mark.parametrize("noise", [0, 0.3])
def test_a_start_at_the_solution_stops_at_once(rng, noise):
    A = random_entries(rng, (N, N), 6000)
    observed, _ = measured(rng, A, graded(rng, 4, 3), noise=noise, relative=True)
    solved = complete_matrix(observed, 4, tol=1e-12).x
    for start in (solved, solved.to_dense()):
        result = complete_matrix(observed, 4, start=start)
        assert result.converged and result.iterations == 1
        assert matrix_error(result.x, solved) < 1e-9


def test_any_start_leads_to_the_matrix_and_a_good_one_sooner(rng):
    observed, X = measured(rng, random_entries(rng, (N, N), 4000), graded(rng, 5, 100))
    other, near = graded(rng, 9, 1), complete_matrix(observed, 5, tol=1e-3).x
    starts = near, None, X.truncated(1), X + 0.2 * other, 1e9 * other, LowRank.zeros(X.shape)
    results = [complete_matrix(observed, 5, start=start) for start in starts]
    assert all(each.converged and matrix_error(each.x, X) < 1e-6 for each in results)
    assert results[0].iterations < results[1].iterations


def test_the_number_of_threads_changes_no_digit(rng, monkeypatch):
    observed, _ = measured(rng, random_entries(rng, (N, N), 6000), graded(rng, 4, 3))
    monkeypatch.setattr("repro._threads._WORK_A_THREAD", 1)
    answers = []
    for threads in (1, 3):
        monkeypatch.setattr("numba.config.NUMBA_NUM_THREADS", threads)
        answers.append(complete_matrix(observed, 4).x.to_dense())
    np.testing.assert_array_equal(*answers)


def test_a_long_band_is_one_block(rng):
    near = np.abs(np.subtract.outer(np.arange(40), np.arange(40))) <= 2
    with warnings.catch_warnings(action="error"):
        complete_matrix(np.where(near, 1.0, np.nan), 1, max_iterations=3)


@pytest.mark.parametrize(("rank", "unit"), [(0, 1), (8, 1), (8, 1e-8), (8, 1e8)])
def test_ratings_reach_the_optimum_of_the_nuclear_norm_form(rng, rank, unit):
    table, seen = rng.integers(1, 6, (12, 9)), rng.random((12, 9)) < 0.6
    seen[3] = False
    Z, b, c = cp.Variable((12, 9)), cp.Variable((12, 1)), cp.Variable((1, 9))
    X = table[seen].mean() + b @ np.ones((1, 9)) + np.ones((12, 1)) @ c + Z
    squares = cp.sum_squares(cp.multiply(seen, X - table)) + 2 * cp.sum_squares(cp.hstack([b.T, c]))
    problem = cp.Problem(cp.Minimize(squares / 2 + 3 * cp.normNuc(Z)), [Z == 0] * (not rank))
    problem.solve("CLARABEL")

    observed = np.where(seen, unit * table, np.nan)
    result = complete_ratings(observed, rank, 3 * unit, bias_penalty=2, tol=1e-12)
    assert result.converged
    assert result.history["objective"][-1] == pytest.approx(unit**2 * problem.value, rel=1e-6)
    np.testing.assert_allclose(result.x.to_dense() / unit, X.value, atol=2e-3)

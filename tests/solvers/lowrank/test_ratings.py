"""Starts of ``complete_ratings``, and ``bayesian_ratings``."""

import numpy as np
import pytest
from scipy.optimize import minimize

from repro import InputError
from repro.operators import LowRank
from repro.solvers import bayesian_ratings, complete_ratings

SHAPE = (120, 60)


@pytest.fixture
def truth(rng):
    left, right = (rng.standard_normal((size, 4)) for size in SHAPE)
    return 3 + left[:, :3] @ right[:, :3].T + left[:, 3:] + right[:, 3]


@pytest.fixture
def ratings(rng, truth):
    return np.where(rng.random(SHAPE) < 0.4, truth + rng.standard_normal(SHAPE), np.nan)


def objective(result):
    return result.history["objective"][-1]


@pytest.mark.parametrize("rank", [0, 3])
def test_a_start_at_the_solution_stops_at_once(ratings, rank):
    solved = complete_ratings(ratings, rank, 5, tol=1e-9)
    again = complete_ratings(ratings, rank, 5, start=solved.x)
    assert again.converged and again.iterations == 1
    assert objective(again) == pytest.approx(objective(solved), rel=1e-8)


def test_a_start_from_a_near_penalty_saves_iterations(ratings):
    start = complete_ratings(ratings, 3, 6).x
    cold, warm = (complete_ratings(ratings, 3, 5, start=each) for each in (None, start))
    assert warm.converged and warm.iterations < cold.iterations


def test_any_start_leads_to_the_optimum(rng, ratings, truth):
    best = objective(complete_ratings(ratings, 3, 5, tol=1e-9))
    earlier = [complete_ratings(ratings, *each).x for each in [(0, 5), (1, 5), (6, 1), (3, 1e4)]]
    for start in (*earlier, truth, 1e3 * rng.standard_normal(SHAPE), LowRank.zeros(SHAPE)):
        result = complete_ratings(ratings, 3, 5, start=start)
        assert result.converged and objective(result) == pytest.approx(best, rel=1e-3)


def test_a_bad_start_is_refused(ratings):
    for start, message in [(ratings, "NaN"), (np.ones((3, 3)), "shape")]:
        with pytest.raises(InputError, match=f"start .*{message}"):
            complete_ratings(ratings, 3, 5, start=start)


@pytest.mark.parametrize("rank", [3, 12])
def test_inferred_penalties_predict_as_well_as_the_best_one(ratings, truth, rank):
    def error(result):
        return np.linalg.norm(result.x.to_dense() - truth)

    least = min(error(complete_ratings(ratings, rank, p)) for p in (0.5, 1, 2, 3, 4, 6, 8, 12))
    result = bayesian_ratings(ratings, rank)
    assert result.converged and error(result) < 1.01 * least


def test_components_that_the_ratings_do_not_support_fade(ratings):
    result = bayesian_ratings(ratings, 12)
    values = LowRank(result.x.left[:, :-2], result.x.right[:, :-2]).svd()[1]
    assert values[3] < 1e-2 * values[2]
    assert (np.diff(result.history["objective"]) < 0).all()


def test_the_free_energy_bounds_the_evidence_closely(rng):
    """With biases alone the ratings are Gaussian, so the evidence has a closed form."""
    p, n = 20, 12
    table = 2 * rng.standard_normal((p, 1)) + rng.standard_normal(n) + rng.standard_normal((p, n))
    result, centred = bayesian_ratings(table, 0, tol=1e-12), (table - table.mean()).ravel()
    parts = np.kron(np.eye(p), np.ones((n, n))), np.kron(np.ones((p, p)), np.eye(n)), np.eye(p * n)

    def cost(logarithms):
        covariance = np.tensordot(np.exp(logarithms), parts, 1)
        log_det = np.linalg.slogdet(covariance / table.var())[1]
        return (log_det + centred @ np.linalg.solve(covariance, centred)) / (2 * p * n)

    least = minimize(cost, np.zeros(3)).fun
    assert result.converged and least < objective(result) < least + 0.02


def test_equal_ratings_are_predicted_everywhere():
    result = bayesian_ratings([[4, np.nan], [4, 4]], 2)
    assert result.converged and (result.x.to_dense() == 4).all()

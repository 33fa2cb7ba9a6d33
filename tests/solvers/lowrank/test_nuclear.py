from functools import partial

import numpy as np
import pytest

from repro import InputError
from repro.baselines import nuclear_norm
from repro.problems import (
    gaussian_sensing,
    matrix_error,
    measured,
    random_entries,
    random_low_rank,
    random_noiselets,
)
from repro.solvers import (
    Measurements,
    inexact_alm,
    nuclear_apg,
    nuclear_fpc,
    nuclear_ist,
    smoothed_conic,
)
from repro.solvers.lowrank.nuclear._shrinkage import Shrinkage

PENALISED = {
    "IST": nuclear_ist,
    "APG": nuclear_apg,
    "APG, continuation": partial(nuclear_apg, continuation=True),
    "APG, line search": partial(nuclear_apg, continuation=True, line_search=True),
    "FPC": nuclear_fpc,
}
CONSTRAINED = [inexact_alm, smoothed_conic, nuclear_norm]


def instance(rng, sensing, shape, rank, m, **noise):
    X = random_low_rank(rng, shape, rank, unit_norm=True)
    return measured(rng, sensing(rng, shape, m), X, **noise)


def shrunk(W, threshold):
    U, values, Vt = np.linalg.svd(W, full_matrices=False)
    return U * np.maximum(values - threshold, 0) @ Vt


def descent(observed, X):
    return observed.A.adjoint(observed.y - observed.A.forward(X.ravel())).reshape(X.shape)


def test_shrinkage_finds_more_values_than_it_predicted(rng):
    W = random_low_rank(rng, (150, 200), 12).to_dense() + rng.standard_normal((150, 200))
    np.testing.assert_allclose(Shrinkage(W.shape)(W, 40).X.to_dense(), shrunk(W, 40), atol=1e-2)
    assert Shrinkage(W.shape, rank=7)(W, 40).X.rank == 7


@pytest.mark.parametrize("accelerated", [False, True])
@pytest.mark.parametrize(("shape", "accuracy"), [((20, 15), 1e-10), ((130, 150), 1e-3)])
def test_the_iterates_of_the_slides(rng, accelerated, shape, accuracy):
    observed, _ = instance(rng, random_entries, shape, 2, shape[0] * shape[1] // 2)
    seen, solver = [], nuclear_apg if accelerated else nuclear_ist
    solver(observed, 0.06, tol=0, max_iterations=12, monitor=lambda x: seen.append(x) or {})
    X = Y = np.zeros(shape)
    t = 1
    for ours in seen:
        old, X = X, shrunk(Y + descent(observed, Y), 0.06)
        before, t = t, (1 + np.sqrt(1 + 4 * t**2)) / 2
        Y = X + accelerated * (before - 1) / t * (X - old)
        assert np.linalg.norm(ours.to_dense() - X) < accuracy
    assert len(seen) == 12


@pytest.mark.parametrize("solver", PENALISED.values(), ids=PENALISED)
class TestPenalised:
    @pytest.mark.parametrize(
        ("sensing", "unit"), [(random_entries, 1e-30), (gaussian_sensing, 1e30)]
    )
    def test_optimality_in_any_units(self, rng, solver, sensing, unit):
        observed, _ = instance(rng, sensing, (14, 12), 2, 120, noise=0.1)
        result = solver(Measurements(observed.A, unit * observed.y), unit * 0.02)
        X = result.x.to_dense() / unit
        assert result.converged
        np.testing.assert_allclose(X, shrunk(X + descent(observed, X), 0.02), atol=1e-7)
        misfit = observed.y - observed.A.forward(X.ravel())
        objective = misfit @ misfit / 2 + 0.02 * np.linalg.norm(X, "nuc")
        assert result.history["objective"][-1] / unit**2 == pytest.approx(objective)

    @pytest.mark.parametrize("value", [0, 0.5])
    def test_a_penalty_that_leaves_nothing(self, solver, value):
        result = solver([[value, np.nan], [np.nan, np.nan]], 1)
        assert (result.converged, result.x.rank) == (True, 0)

    def test_a_long_step_diverges(self, solver):
        assert solver([[1, 2], [3, np.nan]], 0.01, step=5).status == "diverged"


def test_apg_in_the_table_of_the_slides(rng):
    observed, X = instance(rng, random_entries, (100, 100), 10, 5666)
    penalty = 1e-4 * np.linalg.norm(np.asarray(observed.A.spread(observed.y)), 2)
    estimate = nuclear_apg(observed, penalty, tol=0, max_iterations=655).x
    assert 1.06e-3 / 2 < matrix_error(estimate, X) < 1.06e-3 * 2
    assert abs(estimate.rank - 13) <= 4


@pytest.mark.parametrize(
    ("solver", "sensing"),
    [
        (inexact_alm, random_entries),
        (smoothed_conic, random_entries),
        (smoothed_conic, gaussian_sensing),
        (smoothed_conic, random_noiselets),
    ],
)
def test_the_minimiser_is_cvxpys_where_it_is_not_the_truth(rng, solver, sensing):
    observed, X = instance(rng, sensing, (8, 16), 4, 70)
    oracle, result = nuclear_norm(observed, tol=1e-9), solver(observed)
    assert (oracle.converged, result.converged) == (True, True)
    assert matrix_error(result.x, oracle.x) < 2e-3 < 0.1 < matrix_error(oracle.x, X)
    assert result.history["objective"][-1] == pytest.approx(oracle.history["objective"][-1], 1e-6)


@pytest.mark.parametrize("solver", CONSTRAINED)
class TestConstrained:
    @pytest.mark.parametrize("unit", [1e-30, 1e30])
    def test_recovery_in_any_units(self, rng, solver, unit):
        observed, X = instance(rng, random_entries, (20, 16), 2, 250)
        assert matrix_error(solver(Measurements(observed.A, unit * observed.y)).x, unit * X) < 1e-5

    @pytest.mark.parametrize("value", [0, 2])
    def test_an_empty_row_and_column(self, solver, value):
        result = solver([[value, np.nan], [np.nan, np.nan]])
        assert result.converged
        np.testing.assert_allclose(result.x.to_dense(), [[value, 0], [0, 0]], atol=1e-5)


def test_the_conic_solver_takes_dependent_rows(rng):
    A = gaussian_sensing(rng, (8, 8), 45)
    observed, X = measured(rng, np.vstack([A, A[:5]]), random_low_rank(rng, (8, 8), 1))
    assert matrix_error(smoothed_conic(observed).x, X) < 1e-6


@pytest.mark.parametrize(("rank", "iterations", "error"), [(5, 24, 6.7e-5), (20, 44, 3e-4)])
def test_alm_in_table_4_2_of_kyrillidis(rng, rank, iterations, error):
    observed, X = instance(rng, random_entries, (300, 600), rank, 54_000)
    result = inexact_alm(observed, rank, tol=5e-5)
    assert result.iterations == pytest.approx(iterations, rel=0.1)
    assert matrix_error(result.x, X) == pytest.approx(error, rel=0.3)


@pytest.mark.parametrize("solver", [inexact_alm, smoothed_conic])
def test_with_a_rank_they_stop_at_the_noise(rng, solver):
    observed, X = instance(rng, random_entries, (60, 80), 3, 2400, noise=1e-3)
    result = solver(observed, 3, tol=5e-5)
    assert (result.converged, result.x.rank) == (True, 3)
    assert matrix_error(result.x, X) < 2e-3


def test_bad_input():
    with pytest.raises(InputError, match="observed entries"):
        inexact_alm(Measurements(np.eye(4), np.ones(4), (2, 2)))
    with pytest.raises(InputError, match="infeasible"):
        nuclear_norm(Measurements(np.ones((2, 4)), [1, 2], (2, 2)))
    with pytest.raises(InputError, match="rank"):
        smoothed_conic([[1.0, 2.0]], 2)
    with pytest.raises(InputError, match="penalty"):
        nuclear_apg([[1.0, 2.0]], 0)

"""The status is true in both directions, whatever the scales."""

import warnings
from functools import partial
from itertools import repeat

import numpy as np
import pytest
from scipy.sparse.linalg import aslinearoperator

from repro import solvers
from repro.projections import SquaredL2, l1_ball, sparse_simplex
from repro.solvers._driver import Iterate, drive

M, N, K = 30, 48, 3
FORMS = pytest.mark.parametrize("form", [np.asarray, aslinearoperator])


@pytest.fixture
def planted(rng):
    return rng.standard_normal((M, N)) / np.sqrt(M), np.r_[1.5, -2.0, 1.0, np.zeros(N - K)]


def unequal(A, x):
    scales = np.random.default_rng(0).permutation(np.logspace(-6, 6, N))
    return A * scales, x / scales


def huge_column(A, x):
    return A * np.r_[1e6, np.ones(N - 1)], x


def huge_entry(A, x):
    return A + 1e6 * np.outer(np.eye(M)[0], np.eye(N)[0]), x


def huge_unknown(A, x):
    return A, x * np.r_[1e6, np.ones(N - 1)]


def large_row(A, x):
    return A * np.r_[1e3, np.ones(M - 1)][:, None], x


@FORMS
@pytest.mark.parametrize("scaled", [unequal, huge_column, huge_entry, huge_unknown, large_row])
def test_our_own_solvers_are_right_and_say_so(planted, form, scaled):
    A, x = scaled(*planted)
    result = solvers.recover_sparse(form(A), A @ x, K)
    assert result.converged
    np.testing.assert_allclose(result.x[:K], x[:K], rtol=1e-6)

    result = solvers.lasso(form(A), A @ x, 0.02)
    slope, held = (A @ x - A @ result.x) @ A / 0.02, result.x != 0
    rounding = 1e-6 + 1e-13 * np.linalg.norm(A, axis=0) * np.linalg.norm(A @ x) / 0.02
    assert result.converged and (np.abs(slope) <= 1 + rounding).all()
    assert (np.abs(slope - np.sign(result.x)) <= rounding)[held].all()


@FORMS
@pytest.mark.parametrize("scaled", [huge_column, huge_entry, huge_unknown])
def test_a_huge_entry_does_not_hide_the_others_from_a_ball(planted, form, scaled):
    A, x = scaled(*planted)
    result = solvers.constrained_lasso(form(A), A @ x, np.abs(x).sum())
    assert result.converged
    np.testing.assert_allclose(result.x, x, atol=1e-3)
    result = solvers.bpdn(form(A), A @ x, 0.1)
    assert result.converged
    assert np.linalg.norm(A @ (result.x - x)) == pytest.approx(0.1, rel=1e-3)


def huge_row(A, x):
    return A * np.r_[1e6, np.ones(M - 1)][:, None], x


def offset(A, x):
    return A + 1e4, x


def duplicates(A, x):
    return np.c_[A[:, :-2], A[:, :2]], x


@pytest.mark.parametrize("scaled", [huge_row, offset, duplicates])
def test_a_planted_answer_is_found_over_many_seeds(scaled):
    for seed in range(20):
        A = np.random.default_rng(seed).standard_normal((M, N)) / np.sqrt(M)
        A, x = scaled(A, np.r_[1.5, -2.0, 1.0, np.zeros(N - K)])
        y = A @ x
        assert np.linalg.norm(y - A @ solvers.recover_sparse(A, y, K).x) < 0.05
        result = solvers.lasso(A, y, 0.02)
        assert result.converged
        assert np.sum((y - A @ result.x) ** 2) / 2 + 0.02 * np.abs(result.x).sum() < 0.02 * 4.5


@pytest.mark.parametrize("solver", [solvers.lasso, solvers.fista, solvers.sparsa])
def test_an_exact_answer_under_a_tiny_penalty_has_converged(solver):
    y = np.array([3.1, -2.7, 0.9, 1e-12])
    result = solver(np.eye(4), y, 1e-10)
    assert result.converged and result.iterations < 30
    np.testing.assert_allclose(result.x, np.r_[y[:3] - 1e-10 * np.sign(y[:3]), 0], rtol=1e-14)


@FORMS
def test_omp_selects_by_angle(planted, form):
    A, x = unequal(*planted)
    np.testing.assert_allclose(solvers.omp(form(A), A @ x, K).x[:K], x[:K], rtol=1e-8)
    A = np.array([[2.0, 5, 0], [0, 4, 0], [0, 0, 1]])
    np.testing.assert_allclose(solvers.omp(form(A), A[:, 0], 1).x, [1, 0, 0], atol=1e-12)


@pytest.mark.parametrize("solver", [solvers.aiht, solvers.htp, solvers.subspace_pursuit])
def test_a_greedy_method_owns_up_to_unequal_columns(planted, solver):
    A, x = unequal(*planted)
    with pytest.warns(UserWarning, match="recover_sparse") as caught:
        result = solver(A, A @ x, K)
    assert caught[0].filename == __file__
    assert result.status == "stalled" and result.history["criterion"][-1] > 0.1


def test_noise_on_a_fair_scale_raises_no_alarm(planted, rng):
    A, x = planted
    with warnings.catch_warnings(action="error"):
        for scales in (1, np.linspace(4, 1, N)):
            y = (A * scales) @ x + 0.01 * rng.standard_normal(M)
            assert solvers.subspace_pursuit(A * scales, y, K).converged


def test_a_tiny_step_is_no_convergence(planted):
    A, x = planted
    f, ball = solvers.LeastSquares(A, A @ x), partial(l1_ball, radius=np.abs(x).sum())
    start = ball(np.ones(N))
    assert solvers.projected_gradient(f, ball, start).converged
    for step in (1e-10, 1e-20):
        assert solvers.projected_gradient(f, ball, start, step=step).status == "stalled"
        result = solvers.generalised_forward_backward(f, [SquaredL2(0.1)], start, step=step)
        assert result.status == "stalled"


def test_a_local_minimum_on_a_set_that_is_not_convex_has_converged():
    f = solvers.Quadratic(np.diag([1e6, 1.0, 2.0]), [0, 1.0, 3.0])
    result = solvers.projected_gradient(f, lambda y: sparse_simplex(y, 1), [0, 1.0, 0])
    assert result.converged and result.x[1] == 1


@pytest.mark.parametrize("solver", [solvers.fista, solvers.twist, solvers.salsa])
def test_a_tolerance_below_rounding_does_not_run_on(planted, solver):
    A, x = planted
    usual, result = (solver(A, A @ x, 0.02, tol=tol) for tol in (1e-8, 1e-30))
    assert result.iterations < 4 * usual.iterations < 10_000
    np.testing.assert_allclose(result.x, solvers.lasso(A, A @ x, 0.02).x, atol=1e-11)


def test_only_rounding_ends_a_run_early_and_never_at_a_tolerance_of_zero():
    def status(criterion, tol):
        return drive(repeat(Iterate(0, 1.0, criterion)), tol, 100).status

    assert status(1e-16, 1e-20) == "stalled"
    assert status(1e-16, 0) == status(1e-6, 1e-20) == "max_iterations"

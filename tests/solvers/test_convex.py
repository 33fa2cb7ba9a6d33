"""Each convex solver against cvxpy, over forms of A and kinds of degeneracy."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from repro import baselines, solvers
from repro.projections import simplex
from repro.solvers.quadratic._active_set import minimise_in_ball
from repro.solvers.quadratic._cholesky import factorise, pivot_in_ball, solve

KINDS = ["wide", "tall", "duplicates", "zero columns", "correlated", "signs", "scaled", "complex"]


def instance(kind, seed=0):
    rng = np.random.default_rng(seed)
    m, n = (60, 25) if kind == "tall" else (30, 90)
    A = rng.standard_normal((m, n))
    if kind == "duplicates":
        A[:, 45:] = -A[:, :45]
    elif kind == "zero columns":
        A[:, ::3] = 0
    elif kind == "correlated":
        A += 3 * rng.standard_normal((m, 1))
    elif kind == "signs":
        A = np.sign(A)
    elif kind == "scaled":
        A *= np.geomspace(0.03, 30, n)
    elif kind == "complex":
        A = A + 1j * rng.standard_normal((m, n))
    x = np.r_[rng.standard_normal(12), np.zeros(n - 12)]
    return A, A @ x + 0.1 * rng.standard_normal(m)


def misfit(A, y, x):
    return np.linalg.norm(y - A @ x) ** 2 / 2


@pytest.mark.parametrize("kind", KINDS)
class TestAgainstCvxpy:
    @pytest.mark.parametrize("share", [1.1, 0.3, 0.003])
    def test_lasso(self, kind, share):
        A, y = instance(kind)
        penalty = share * np.abs(A.conj().T @ y).max()
        result, reference = solvers.lasso(A, y, penalty), baselines.lasso(A, y, penalty)
        assert result.converged
        value = misfit(A, y, result.x) + penalty * np.abs(result.x).sum()
        assert value == pytest.approx(reference.history["objective"][-1], rel=1e-7)

    @pytest.mark.parametrize("solver", [solvers.constrained_lasso, solvers.nesterov_lasso])
    @pytest.mark.parametrize("radius", [0, 1, 7, 100])
    def test_lasso_in_a_ball(self, kind, solver, radius):
        A, y = instance(kind)
        result = solver(A, y, radius, max_iterations=200_000)
        assert result.converged
        assert np.abs(result.x).sum() <= radius * (1 + 1e-10)
        optimum = baselines.constrained_lasso(A, y, radius).history["objective"][-1]
        assert misfit(A, y, result.x) == pytest.approx(optimum, abs=1e-6 * (y.conj() @ y).real)

    @pytest.mark.parametrize("share", [0, 0.05, 0.5, 1.5])
    def test_bpdn(self, kind, share):
        A, y = instance(kind)
        if kind == "tall":
            y = A @ np.linalg.lstsq(A, y)[0]
        sigma = share * np.linalg.norm(y)
        result = solvers.bpdn(A, y, sigma, tol=1e-7)
        assert result.converged
        assert np.linalg.norm(y - A @ result.x) <= sigma + 1e-7 * np.linalg.norm(y)
        optimum = baselines.bpdn(A, y, sigma).history["objective"][-1]
        assert np.abs(result.x).sum() == pytest.approx(optimum, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize("form", [np.asfortranarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("solver", [solvers.lasso, solvers.constrained_lasso, solvers.bpdn])
def test_the_form_of_the_map_does_not_matter(form, solver):
    A, y = instance("wide")
    np.testing.assert_allclose(solver(form(A), y, 3.0).x, solver(A, y, 3.0).x, atol=1e-7)


def test_bpdn_stalls_at_least_squares_when_nothing_fits():
    A, y = instance("tall")
    result = solvers.bpdn(A, y, 0)
    assert result.status == "stalled"
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, y)[0], atol=1e-9)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 8, 31, 62, 520])
def test_the_compiled_factor_is_choleskys(rng, size):
    B, b = rng.standard_normal((2 * size, size)), rng.standard_normal(size)
    L = factorise(np.tril(B.T @ B))
    np.testing.assert_allclose(np.tril(L), np.linalg.cholesky(B.T @ B), atol=1e-10)
    np.testing.assert_allclose(B.T @ B @ solve(L, b), b, atol=1e-10)
    if size > 1:
        B[:, -1] = B[:, 0]
        assert factorise(B.T @ B) is None


@pytest.mark.parametrize("size", [9, 40, 41])
def test_pivoting_and_the_active_set_meet_the_optimality_conditions(rng, size):
    pivoted = 0
    for share in np.linspace(0.3, 0.99, 30):
        B = rng.standard_normal((size + 15, size))
        G, b = B.T @ B, B.T @ rng.standard_normal(size + 15)
        radius = share * np.abs(np.linalg.solve(G, b)).sum()
        x = minimise_in_ball(G, b, radius, np.zeros(size))
        descent = b - G @ x
        assert np.abs(x).sum() == pytest.approx(radius)
        np.testing.assert_allclose(descent[x != 0], np.abs(descent).max() * np.sign(x[x != 0]))
        guess, solved = pivot_in_ball(np.linalg.cholesky(G), b, radius)
        pivoted += solved
        if solved:
            np.testing.assert_allclose(guess, x, atol=1e-10)
    assert pivoted >= 15


@pytest.mark.parametrize("accelerated", [False, True])
def test_projected_gradient_agrees_with_cvxpy(rng, accelerated):
    B, mean = rng.standard_normal((40, 20)), rng.standard_normal(20)
    objective = solvers.Quadratic(B.T @ B, 5 * mean)
    result = solvers.projected_gradient(
        objective, simplex, np.zeros(20), accelerated=accelerated, tol=1e-11
    )
    np.testing.assert_allclose(result.x, baselines.portfolio(B.T @ B, mean, 5).x, atol=1e-6)
    assert accelerated or np.diff(result.history["objective"]).max() < 1e-12


def test_acceleration_of_a_general_objective_follows_the_quadratic_shortcut():
    class General(solvers.LeastSquares):
        quadratic = False

    A, y = instance("wide")
    general, quadratic = (
        solvers.projected_gradient(
            f(A, y), simplex, np.zeros(90), accelerated=True, max_iterations=9
        )
        for f in (General, solvers.LeastSquares)
    )
    np.testing.assert_allclose(general.x, quadratic.x, atol=1e-12)


def test_too_long_a_step_is_reported_as_divergence():
    objective = solvers.LeastSquares(*instance("tall"))
    assert (
        solvers.projected_gradient(objective, lambda x: x, np.zeros(25), step=1).status
        == "diverged"
    )

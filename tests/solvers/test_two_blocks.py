import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse

from repro import InputError
from repro.operators import as_linear_map
from repro.solvers import Block, elastic_net_admm, two_block_admm

VARIANTS = ["plain", "accelerated", "restarted"]


class Distance(Block):
    """½‖x − centre‖²."""

    def __init__(self, matrix, centre):
        self.A, self.matrix, self.centre = as_linear_map(matrix), matrix, centre

    def value(self, x):
        return np.sum((x - self.centre) ** 2) / 2

    def nearest(self, target, step):
        system = np.eye(len(self.centre)) + step * self.matrix.T @ self.matrix
        return np.linalg.solve(system, self.centre + step * target @ self.matrix)

    def response(self, multiplier):
        return self.centre + multiplier @ self.matrix


@pytest.mark.parametrize("variant", VARIANTS)
def test_blocks_of_your_own(rng, variant):
    K, centre, c = rng.standard_normal((5, 14)) / 4, rng.standard_normal(14), rng.standard_normal(5)
    blocks = Distance(K[:, :8], centre[:8]), Distance(K[:, 8:], centre[8:])
    result = two_block_admm(*blocks, c, 0.3, variant=variant, tol=1e-10)
    multiplier = np.linalg.solve(K @ K.T, c - K @ centre)
    assert result.converged
    np.testing.assert_allclose(np.r_[result.x.x, result.x.y], centre + multiplier @ K, atol=1e-8)
    np.testing.assert_allclose(result.x.multiplier, multiplier, atol=1e-8)
    with pytest.raises(InputError, match="4 entries"):
        two_block_admm(*blocks, c[1:], 1)


def dirty_model(rng, m, n, mu):
    A = rng.standard_normal((m, n))
    b = A @ (rng.standard_normal(n) * (rng.random(n) < 0.05)) + rng.exponential(0.01, m)
    x, y = cp.Variable(n), cp.Variable(m)
    value = cp.norm1(x) + cp.sum_squares(x) / 2 + mu * (cp.norm1(y) + cp.sum_squares(y) / 2)
    problem = cp.Problem(cp.Minimize(value), [fits := A @ x + y == b])
    problem.solve(cp.CLARABEL, tol_gap_abs=1e-11, tol_gap_rel=1e-11)
    return A, b, x.value, -fits.dual_value, problem.value


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("variant", VARIANTS)
def test_the_elastic_net_is_cvxpys(rng, variant, form):
    A, b, x, multiplier, value = dirty_model(rng, 20, 60, 0.7)
    result = elastic_net_admm(form(A), b, 0.7, 0.5, variant=variant, max_iterations=20_000)
    assert result.converged and result.history["objective"][-1] == pytest.approx(value, 1e-6)
    np.testing.assert_allclose(result.x.x, x, atol=1e-5)
    np.testing.assert_allclose(result.x.multiplier, multiplier, atol=1e-3)


def test_a2dm2_obeys_theorem_1_and_admm_does_not(rng):
    A, b, _, best, optimum = dirty_model(rng, 64, 128, 1)
    step = np.linalg.norm(A, 2) ** (-2 / 3)

    def dual_gap(at):
        excess = (np.abs(np.r_[at.multiplier @ A, at.multiplier]) - 1).clip(0)
        return {"gap": optimum - at.multiplier @ b + excess @ excess / 2}

    def peak(variant):
        result = elastic_net_admm(A, b, variant=variant, max_iterations=600, monitor=dual_gap)
        k = np.arange(result.iterations)
        return np.max(result.history["gap"] * step * (k + 2) ** 2 / (2 * best @ best))

    assert 0 < peak("accelerated") <= 1 < peak("plain")


def test_a_restart_at_every_step_is_admm(rng):
    A, b, *_ = dirty_model(rng, 20, 60, 1)
    plain, restarted, free = (
        elastic_net_admm(A, b, variant=variant, eta=1e-9, max_iterations=30).x.x
        for variant in ("plain", "restarted", "accelerated")
    )
    np.testing.assert_allclose(restarted, plain, atol=1e-10)
    assert not np.allclose(free, plain, atol=1e-6)


def test_the_measurements_are_y_or_b():
    for name in ("y", "b"):
        signal, error, _ = elastic_net_admm([[2.0]], **{name: [7.0]}).x
        np.testing.assert_allclose([signal, error], [[3], [1]], atol=1e-6)
    with pytest.raises(InputError, match="b is another name for y"):
        elastic_net_admm([[2.0]], y=[7.0], b=[7.0])


def badly_scaled(kind, A, y):
    if kind == "columns":
        return A * np.logspace(-4, 4, A.shape[1]), y
    if kind == "row":
        weights = np.r_[1e6, np.ones(len(y) - 1)]
        return A * weights[:, None], y * weights
    return A, y + (np.eye(len(y))[0] * 1e6 if kind == "outlier" else 1e6)


SCALES = ["columns", "row", "outlier", "offset"]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("kind", SCALES)
def test_a_badly_scaled_elastic_net_is_solved_or_not_converged(rng, kind, variant):
    A, y = badly_scaled(kind, rng.standard_normal((8, 20)), rng.standard_normal(8))
    result = elastic_net_admm(A, y, variant=variant, max_iterations=2000)
    x, error, multiplier = result.x
    excess = np.maximum(np.abs(np.r_[multiplier @ A, multiplier]) - 1, 0)
    dual = multiplier @ y - excess @ excess / 2
    primal = np.abs(both := np.r_[x, error]).sum() + both @ both / 2
    terms = np.abs(A) @ np.abs(x) + np.abs(error) + np.abs(y)  # each row is judged by its own
    is_feasible = (np.abs(A @ x + error - y) <= 1e-5 * terms).all()
    assert not result.converged or (is_feasible and primal == pytest.approx(dual, rel=1e-4))


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("kind", SCALES)
def test_badly_scaled_blocks_are_solved_or_not_converged(rng, kind, variant):
    K, c = badly_scaled(kind, rng.standard_normal((5, 14)) / 4, rng.standard_normal(5))
    centre = rng.standard_normal(14)
    blocks = Distance(K[:, :8], centre[:8]), Distance(K[:, 8:], centre[8:])
    result = two_block_admm(*blocks, c, 0.3, variant=variant, max_iterations=2000)
    truth = centre + np.linalg.lstsq(K, c - K @ centre)[0]
    error = np.linalg.norm(np.r_[result.x.x, result.x.y] - truth) / np.linalg.norm(truth)
    assert not result.converged or error < 1e-3

import numpy as np
import pytest
from scipy.optimize import linprog

from repro.problems import matrix_error, random_low_rank
from repro.solvers import grasta, grouse
from repro.solvers.lowrank._problem import as_measurements
from repro.solvers.lowrank.manifold._columns import (
    grasta_pass,
    grasta_state,
    grouse_pass,
    robust_weights,
)

norm = np.linalg.norm


def columns_of(seen):
    data = as_measurements(seen.T)
    return data.A.offsets, data.A.columns, data.y


def corrupted(rng, outliers):
    X = random_low_rank(rng, (100, 300), 3)
    seen = X.to_dense() + 10 * rng.standard_normal(X.shape) * (rng.random(X.shape) < outliers)
    return np.where(rng.random(X.shape) < 0.6, seen, np.nan), X


def geodesic(U, w, towards, angle):
    w = w / norm(w)
    return U + np.outer((np.cos(angle) - 1) * U @ w + np.sin(angle) * towards / norm(towards), w)


def test_a_pass_of_grouse(rng):
    seen, U = corrupted(rng, 0)[0], np.linalg.qr(rng.standard_normal((100, 5)))[0]
    order, rates, basis = rng.permutation(300), 0.05 / np.arange(1, 301), U.T.copy()
    grouse_pass(*columns_of(seen), order, rates, basis, np.zeros((300, 5)))
    for v, rate in zip(seen.T[order], rates, strict=True):
        w = np.linalg.lstsq(U[~np.isnan(v)], v[~np.isnan(v)])[0]
        r = np.nan_to_num(v - U @ w)
        U = geodesic(U, w, r, min(rate * norm(r) * norm(w), np.arctan(norm(r) / norm(w))))
    np.testing.assert_allclose(basis.T, U, atol=1e-7)


def test_the_first_steps_of_grasta(rng):
    seen, U = corrupted(rng, 0.1)[0], np.linalg.qr(rng.standard_normal((100, 3)))[0]
    basis, scale, mu, old = U.T.copy(), None, 1, np.zeros((100, 3))
    grasta_pass(*columns_of(seen), np.arange(6), basis, grasta_state(), np.zeros(3), np.zeros(100))
    for column in seen.T[:6]:
        known = ~np.isnan(column)
        v, B, s, y = column[known], U[known], 0, 0
        for penalty in 1.25 / norm(v) * 2.0 ** np.arange(20):
            w = np.linalg.pinv(B) @ (v - s - y / penalty)
            s = v - B @ w - y / penalty
            s = np.sign(s) * np.maximum(abs(s) - 1 / penalty, 0)
            y = y + penalty * (B @ w + s - v)
            if norm(B @ w + s - v) <= 1e-10 * norm(v):
                break
        gamma = (np.eye(100) - U @ U.T)[:, known] @ y
        gradient = np.outer(gamma, w)
        scale = scale or np.pi / norm(gradient)
        mu = max(mu - 1 + 2 / (1 + np.exp(10 * np.vdot(old, gradient) / norm(gradient))), 1)
        U = geodesic(U, w, -gamma, min(scale * norm(gradient) / (1 + mu), np.pi / 3))
        mu, old = 3 if mu == 1 else mu, gradient / norm(gradient)
    np.testing.assert_allclose(basis.T, U, atol=1e-6)


def test_the_robust_fit_is_the_linear_program(rng):
    seen, X = corrupted(rng, 0.1)
    U, weights = X.svd()[0], np.zeros((300, 3))
    robust_weights(*columns_of(seen), U.T.copy(), weights, 0, 5)
    for v, w in zip(seen.T[:5], weights, strict=False):
        known = ~np.isnan(v)
        dual = linprog(-v[known], A_eq=U[known].T, b_eq=np.zeros(3), bounds=(-1, 1))
        assert np.nansum(abs(v - U @ w)) == pytest.approx(-dual.fun, rel=1e-4)


def test_grasta_withstands_outliers_and_grouse_does_not(rng):
    seen, X = corrupted(rng, 0.1)
    assert matrix_error(grasta(seen, 3, max_iterations=50).x, X) < 1e-3
    assert matrix_error(grouse(seen, 3, max_iterations=50).x, X) > 0.3


def test_falling_steps_average_noise_away(rng):
    seen, X = corrupted(rng, 0)
    seen += 0.1 * rng.standard_normal(X.shape)
    falling, greedy = (grouse(seen, 3, step=step, max_iterations=30) for step in (1, np.inf))
    assert matrix_error(falling.x, X) < 0.8 * matrix_error(greedy.x, X)


@pytest.mark.parametrize("solver", [grouse, grasta])
def test_the_seed_decides(rng, solver):
    seen, _ = corrupted(rng, 0)
    first, again, other = (solver(seen, 3, seed=s, max_iterations=1).x.left for s in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)

"""The batch rivals against dense transcriptions, and against the properties that define them."""

import numpy as np
import pytest

from repro.problems import matrix_error, measured, random_entries, random_low_rank
from repro.solvers import lmafit, optspace, riemannian_cg, riemannian_gradient, rtrmc, scgrassmc
from repro.solvers.lowrank._problem import RankProblem
from repro.solvers.lowrank.manifold._rtrmc import _ReducedPoint

norm = np.linalg.norm
P, N, R = 30, 40, 3


@pytest.fixture
def mask(rng):
    return rng.random((P, N)) < 0.45


@pytest.fixture
def M(rng, mask):
    return mask * random_low_rank(rng, (P, N), R).to_dense()


def iterates(solver, M, mask, count, **options):
    seen = []
    options |= {"tol": 0, "max_iterations": count, "monitor": lambda x: seen.append(x) or {}}
    solver(np.where(mask, M, np.nan), R, **options)
    assert len(seen) == count
    return [X.to_dense() for X in seen]


def leading(W):
    U, values, Vt = np.linalg.svd(W)
    return U[:, :R], np.diag(values[:R]), Vt[:R].T


def best_core(U, V, M, mask):
    return np.linalg.lstsq(np.kron(U, V)[mask.ravel()], M[mask])[0].reshape(R, R)


@pytest.mark.parametrize("relax", [False, True])
def test_lmafit(M, mask, relax):
    X, Z, weight, increment, refusals = np.zeros((P, N)), np.eye(R, N), 1, 1, 0
    for ours in iterates(lmafit, M, mask, 40, relax=relax):
        filled = X + weight * mask * (M - X)
        Y = filled @ np.linalg.pinv(Z)
        new_Z = np.linalg.pinv(Y) @ filled
        ratio = norm(mask * (M - Y @ new_Z)) / norm(mask * (M - X))
        if ratio >= 1:
            weight, increment, refusals = 1, 0.1 * max(weight - 1, increment), refusals + 1
        else:
            X, Z = Y @ new_Z, new_Z
            if relax and ratio > 0.7:
                increment = max(increment, (weight - 1) / 4)
                weight += increment
        np.testing.assert_allclose(ours, X, atol=1e-8)
    assert bool(refusals) == relax


@pytest.mark.parametrize(
    ("rank", "options"),
    [
        (8, {"adapt": "decrease"}),
        (3, {"adapt": "decrease", "start_rank": 12}),
        (8, {"adapt": "increase"}),
        (3, {"adapt": "increase", "start_rank": 5, "max_rank": 20}),
    ],
)
def test_lmafit_finds_the_rank(rng, rank, options):
    X = random_low_rank(rng, (120, 100), 8)
    observed, _ = measured(rng, random_entries(rng, X.shape, 7000), X)
    result = lmafit(observed, rank, stop="residual", **options)
    assert result.x.rank == 8
    assert matrix_error(result.x, X) < 1e-6


def test_lmafit_keeps_its_cut_when_noise_stalls_it(rng):
    X = random_low_rank(rng, (120, 100), 8)
    observed, _ = measured(rng, random_entries(rng, X.shape, 7000), X, noise=0.01, relative=True)
    assert lmafit(observed, 8, adapt="decrease").x.rank == 8


@pytest.mark.parametrize(
    ("beta", "restart"),
    [(None, None), ("pr+", 0.1), ("pr+", None), ("pr", None), ("fr", None), ("orthogonal", None)],
)
def test_algorithms_22_and_23_of_wei(M, mask, beta, restart):
    options = {"beta": beta, "restart": restart} if beta else {}
    (U, S, V), old = leading(M), None

    def tangent(Z):
        return Z - (np.eye(P) - U @ U.T) @ Z @ (np.eye(N) - V @ V.T)

    for ours in iterates(riemannian_cg if beta else riemannian_gradient, M, mask, 12, **options):
        direction = G = tangent(mask * (M - U @ S @ V.T))
        if old and beta and not (restart and abs(np.vdot(G, old[0])) >= restart * norm(G) ** 2):
            D, polak = tangent(old[1]), np.vdot(G, G - tangent(old[0])) / norm(old[0]) ** 2
            rules = {"pr": polak, "pr+": max(polak, 0), "fr": (norm(G) / norm(old[0])) ** 2}
            direction = G + rules.get(beta, -np.vdot(G, mask * D) / norm(mask * D) ** 2) * D
        step, old = np.vdot(G, direction) / norm(mask * direction) ** 2, (G, direction)
        U, S, V = leading(U @ S @ V.T + step * direction)
        np.testing.assert_allclose(ours, U @ S @ V.T, atol=1e-8)


def test_optspace_with_a_row_and_a_column_to_trim(rng):
    mask = rng.random((P, N)) < 0.35
    mask[4], mask[:, 7] = True, True
    M = mask * random_low_rank(rng, (P, N), R).to_dense()
    scale, trimmed = np.sqrt(mask.sum() * R) / norm(M), M.copy()
    trimmed[4], trimmed[:, 7] = 0, 0
    (U, _, V), D = leading(trimmed), scale * M
    U, V = U * np.sqrt(P), V * np.sqrt(N)
    for ours in iterates(optspace, M, mask, 8):
        S, t = best_core(U, V, D, mask), 0.1
        E = mask * (U @ S @ V.T - D)
        H, K = E @ V @ S.T, E.T @ U @ S
        slope = norm(H) ** 2 + norm(K) ** 2
        while norm(mask * ((U - t * H) @ S @ (V - t * K).T - D)) ** 2 > norm(E) ** 2 - t * slope:
            t /= 2
        U, V = np.linalg.qr(U - t * H)[0] * np.sqrt(P), np.linalg.qr(V - t * K)[0] * np.sqrt(N)
        np.testing.assert_allclose(ours, U @ best_core(U, V, M, mask) @ V.T, atol=2e-3)


def test_scgrassmc(M, mask):
    (U, _, V), direction, old = leading(M), 0, None
    S, steps = best_core(U, V, M, mask), np.linspace(0, 8, 5)
    for ours in iterates(scgrassmc, M, mask, 8):
        X, bases = U @ S @ V.T, np.block([[U, np.zeros((P, R))], [np.zeros((N, R)), V]])
        E, away = mask * (M - X), np.eye(P + N) - bases @ bases.T
        G = away @ np.vstack([E @ V @ np.linalg.inv(S), E.T @ U @ np.linalg.inv(S.T)])
        if old is not None:
            direction = max(np.vdot(G, G - away @ old) / norm(old) ** 2, 0) * away @ direction
        direction, old = G + direction, G
        H, K = direction[:P], direction[P:]
        costs = [norm(mask * ((U + t * H) @ S @ (V + t * K).T - M)) ** 2 for t in steps]
        roots = np.roots(np.polyder(np.polyfit(steps, costs, 4)))
        t = roots[roots.imag == 0].real.max()
        U, V = np.linalg.qr(U + t * H)[0], np.linalg.qr(V + t * K)[0]
        U, V = U * np.sign(np.diag(U.T @ bases[:P, :R])), V * np.sign(np.diag(V.T @ bases[P:, R:]))
        S = U.T @ (X + t * E) @ V
        np.testing.assert_allclose(ours, U @ S @ V.T, atol=2e-3)


def test_scaling_frees_scgrassmc_from_the_condition(rng):
    U, _, V = random_low_rank(rng, (80, 80), R).svd()
    seen = np.where(rng.random((80, 80)) < 0.6, U * [1, 0.2, 0.04] @ V.T, np.nan)
    options = {"stop": "residual", "tol": 1e-6, "max_iterations": 100}
    assert scgrassmc(seen, R, **options).converged
    assert not optspace(seen, R, **options).converged


@pytest.mark.parametrize("weight", [1e-12, 0.1])
def test_the_cost_and_derivatives_of_rtrmc(rng, M, mask, weight):
    problem = RankProblem(np.where(mask, M, np.nan), R)
    U = np.linalg.qr(rng.standard_normal((N, R)))[0]
    away, point, h = np.eye(N) - U @ U.T, _ReducedPoint(problem, weight, U), 1e-5
    H, scales = away @ rng.standard_normal((N, R)), np.where(mask, 1, np.sqrt(weight))
    fits = [np.linalg.lstsq(c[:, None] * U, row)[1] for c, row in zip(scales, M, strict=True)]
    assert point.cost == pytest.approx(np.sum(fits) / 2)

    def moved(t):
        F, _, Gt = np.linalg.svd(U + t * H, full_matrices=False)
        return _ReducedPoint(problem, weight, F @ Gt)

    ahead, behind = moved(h), moved(-h)
    assert np.vdot(point.gradient, H) == pytest.approx((ahead.cost - behind.cost) / (2 * h))
    difference = away @ (ahead.gradient - behind.gradient) / (2 * h)
    assert norm(point.hessian(H) - difference) < 1e-6 * norm(difference)


def test_only_the_second_order_of_rtrmc_is_superlinear(M, mask):
    for order in (1, 2):
        result = rtrmc(np.where(mask, M, np.nan), R, order=order, stop="residual", tol=1e-9)
        residuals = result.history["criterion"]
        assert result.converged
        assert (np.sum(residuals < 1e-3) <= 3) == (order == 2)

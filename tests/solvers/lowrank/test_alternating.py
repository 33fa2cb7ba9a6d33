import numpy as np
import pytest

from repro.problems import gaussian_sensing, matrix_error, measured, random_entries, random_low_rank
from repro.solvers import asd, power_factorization, scaled_asd
from repro.solvers.lowrank._padding import padded
from repro.solvers.lowrank._rows import both_ways

SHAPE, RANK = (18, 14), 3


def steepest(B, y, x, other):
    slope = B.T @ (y - B @ x)
    return x + slope @ slope / np.sum((B @ slope) ** 2) * slope


def scaled(B, y, x, other):
    slope = B.T @ (y - B @ x)
    direction = (slope.reshape(-1, RANK) @ np.linalg.inv(other.T @ other)).ravel()
    return x + slope @ direction / np.sum((B @ direction) ** 2) * direction


def exact(B, y, x, other):
    return np.linalg.lstsq(B, y)[0]


@pytest.mark.parametrize("sensing", [random_entries, gaussian_sensing])
@pytest.mark.parametrize(
    ("solver", "move", "tol"),
    [(asd, steepest, 1e-9), (scaled_asd, scaled, 1e-9), (power_factorization, exact, 2e-3)],
)
def test_iterates_are_those_of_the_box(rng, sensing, solver, move, tol):
    observed, _ = measured(rng, sensing(rng, SHAPE, 190), random_low_rank(rng, SHAPE, RANK))
    y, seen = observed.y, []
    tensor = np.array([observed.A.adjoint(row).reshape(SHAPE) for row in np.eye(y.size)])
    U, values, Vt = np.linalg.svd(np.tensordot(y, tensor, 1))
    L, R = (factor[:, :RANK] * np.sqrt(values[:RANK]) for factor in (U, Vt.T))
    solver(observed, RANK, tol=0, max_iterations=6, monitor=lambda X: seen.append(X) or {})
    for X in seen:
        L = move((tensor @ R).reshape(y.size, -1), y, L.ravel(), R).reshape(L.shape)
        R = move((tensor.mT @ L).reshape(y.size, -1), y, R.ravel(), L).reshape(R.shape)
        np.testing.assert_allclose(X.to_dense(), L @ R.T, atol=tol)


@pytest.mark.parametrize("rank", [1, 4, 7, 8, 20])
def test_each_row_gets_its_ridge_regression(rng, rank):
    A = random_entries(rng, (40, 25), 150)
    y, ridge = rng.standard_normal(150), rng.random(rank)
    L, R = rng.standard_normal((40, rank)), rng.standard_normal((25, rank))
    new, misfit = both_ways(A, y)[0].refit(L, R, ridge, gain=1e-12, relaxation=1.5)
    for i, row in enumerate(new):
        B, b = R[A.columns[A.rows == i]], y[A.rows == i]
        best = np.linalg.solve(B.T @ B + np.diag(ridge), b @ B)
        np.testing.assert_allclose(row, (1.5 * best - 0.5 * L[i]) * bool(b.size), atol=1e-9)
    assert misfit == pytest.approx(np.sum((y - (new @ R.T)[A.rows, A.columns]) ** 2))


def test_a_fit_in_place_holds_the_other_columns_and_counts_entries_in_its_ridge(rng):
    A = random_entries(rng, (40, 25), 100)
    y, (ridge, each), free = rng.standard_normal(100), rng.random((2, 3)), np.array([0, 1, 3])
    L, R = (padded(rng.standard_normal((size, 4))) for size in A.matrix_shape)
    expected = L.copy()
    misfit = both_ways(A, y)[0].refit_padded(L, R, free, np.ones(3), ridge, 1e-12, 1, each)
    for i, row in enumerate(expected):
        B = R[A.columns[A.rows == i]]
        b, B = y[A.rows == i] - row[2] * B[:, 2], B[:, free]
        row[free] = np.linalg.solve(B.T @ B + np.diag(ridge + b.size * each), b @ B)
    np.testing.assert_allclose(L, expected, atol=1e-9)
    assert misfit == pytest.approx(np.sum((y - (L @ R.T)[A.rows, A.columns]) ** 2))


@pytest.mark.parametrize(
    ("solver", "iterations", "error"),
    [(asd, 103, 3.5e-5), (scaled_asd, 97, 3.5e-5), (power_factorization, 29, 2.6e-5)],
)
def test_table_5_3_of_wei(rng, solver, iterations, error):
    X = random_low_rank(rng, (1000, 1000), 25)
    observed, _ = measured(rng, random_entries(rng, X.shape, 100_000), X)
    result = solver(observed, 25, stop="residual", tol=1e-5)
    assert result.iterations == pytest.approx(iterations, rel=0.15)
    assert matrix_error(result.x, X) == pytest.approx(error, rel=0.3)

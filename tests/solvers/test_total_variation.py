"""The total variation of images: its prox, its ball and its solvers, against cvxpy."""

from functools import partial

import cvxpy as cp
import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator

from repro import InputError
from repro.operators import Expander, Wavelet
from repro.problems import cassi_snapshot, spread_spectrum
from repro.projections import ImageTVBall, TotalVariation
from repro.solvers import normed_pursuit, tv_lasso_2d, tv_pursuit, tvdn

SHAPES = [(7, 9), (3, 5, 4), (1, 8), (6, 1)]
TIGHT = {"tol": 1e-7, "max_iterations": 50_000}


def differences(x, shape):
    index = np.arange(np.prod(shape)).reshape(-1, *shape[-2:])
    below = np.concatenate([index[:, 1:], index[:, -1:]], axis=1).ravel()
    beside = np.concatenate([index[:, :, 1:], index[:, :, -1:]], axis=2).ravel()
    return x[below] - x, x[beside] - x


def variation(x, shape, isotropic=True):
    """As a cvxpy expression, from the definition."""
    return cp.sum(cp.norm(cp.vstack(differences(x, shape)), 2 if isotropic else 1, axis=0))


def least(objective, *constraints):
    return cp.Problem(cp.Minimize(objective), list(constraints)).solve(solver="CLARABEL")


def blocks(rng, shape):
    x = 3 + 0.1 * rng.standard_normal(shape)
    x[..., 2:, :3] += 2
    return x


def instance(rng, kind):
    if kind == "spread":
        A, y, x, sigma = spread_spectrum(rng, blocks(rng, (7, 9)), snr=30)
    elif kind.startswith("snapshot"):
        shots = 1 + kind.endswith("s")
        A, y, x, sigma = cassi_snapshot(rng, blocks(rng, (3, 5, 6)), shots, snr=30)
    else:
        x, A = blocks(rng, (6, 7)), Expander(20, 42, 3, seed=rng)
        y, sigma = A.forward(x.ravel()), 0.5
    matrix = np.column_stack([A.forward(column) for column in np.eye(x.size)])
    return A, matrix, y, x, sigma


def misfit(matrix, y, x):
    return cp.norm(np.vstack([matrix.real, matrix.imag]) @ x - np.r_[y.real, y.imag])


KINDS = ["spread", "snapshot", "snapshots", "expander"]


@pytest.mark.parametrize("isotropic", [True, False])
@pytest.mark.parametrize("shape", SHAPES)
def test_prox(rng, shape, isotropic):
    penalty = TotalVariation(shape, 2, isotropic=isotropic, tol=1e-9)
    for step in (0.1, 50, 0.2):  # each starts from the last
        y, x = blocks(rng, shape), cp.Variable(np.prod(shape))
        least(cp.sum_squares(x - y.ravel()) / 2 + 2 * step * variation(x, shape, isotropic))
        np.testing.assert_allclose(penalty.prox(y, step), x.value.reshape(shape), atol=3e-4)
    assert penalty.value(y) == pytest.approx(2 * variation(y.ravel(), shape, isotropic).value)


@pytest.mark.parametrize("isotropic", [True, False])
@pytest.mark.parametrize("shape", SHAPES)
def test_projection(rng, shape, isotropic):
    ball, y = ImageTVBall(shape, isotropic=isotropic, tol=1e-8), blocks(rng, shape)
    for share in (0, 0.05, 0.6, 2):
        x, radius = cp.Variable(y.size), share * ball.norm(y)
        least(cp.sum_squares(x - y.ravel()), variation(x, shape, isotropic) <= radius)
        nearest = ball.project(y, radius)
        np.testing.assert_allclose(nearest.ravel(), x.value, atol=5e-4)
        assert ball.norm(nearest) <= radius + 1e-12


def test_projection_on_a_support(rng):
    shape, support = (2, 4, 5), np.r_[:20, 22, 23, 27, 28, 36]  # a whole band, and part of one
    y, x = blocks(rng, shape).ravel(), cp.Variable(40)
    zeros = x[np.setdiff1d(np.arange(40), support)] == 0
    least(cp.sum_squares(x - y), variation(x, shape) <= 9, zeros)
    project = ImageTVBall(shape, tol=1e-8).projection(9, support, 40)
    np.testing.assert_allclose(project(y[support]), x.value[support], atol=5e-4)


def test_normed_pursuit_takes_the_ball(rng):
    A, x, ball = rng.standard_normal((30, 56)), np.zeros((7, 8)), ImageTVBall((7, 8))
    x[2:5, 3:6] = 1
    found = normed_pursuit(A, A @ x.ravel(), 9, ball.norm(x), ball).x
    np.testing.assert_allclose(found, x.ravel(), atol=1e-4)


@pytest.mark.parametrize("method", ["splitting", "primal_dual"])
@pytest.mark.parametrize("isotropic", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_tvdn(rng, kind, isotropic, method):
    A, matrix, noisy, truth, noise = instance(rng, kind)
    limits = TIGHT if isotropic else TIGHT | {"tol": 2.5e-4}  # a linear programme ends slowly
    for y, sigma in [(noisy, noise), (matrix @ truth.ravel(), 0)]:
        x = cp.Variable(truth.size)
        fits = misfit(matrix, y, x) <= sigma if sigma else matrix @ x == y
        objective = variation(x, truth.shape, isotropic)
        best = least(objective, fits)
        result = tvdn(A, y, truth.shape, sigma, method=method, isotropic=isotropic, **limits)
        x.value = result.x.ravel()
        assert result.converged and result.x.shape == truth.shape and result.x.dtype == float
        assert objective.value == pytest.approx(best, rel=1e-5 if isotropic else 2e-3)
        assert misfit(matrix, y, x).value <= sigma + (1e-5 if isotropic else 2e-3)


@pytest.mark.parametrize("shape", SHAPES)
def test_tvdn_on_any_shape_with_a_repeated_row_and_a_zero_column(rng, shape):
    truth, x = blocks(rng, shape).ravel(), cp.Variable(np.prod(shape))
    A = rng.standard_normal((truth.size // 2, truth.size)) * (np.arange(truth.size) != 2)
    A = np.vstack([A, A[0]])
    best = least(variation(x, shape), cp.norm(A @ x - A @ truth) <= 0.1)
    result = tvdn(A, A @ truth, shape, 0.1, **TIGHT)
    assert result.converged and np.linalg.norm(A @ (result.x.ravel() - truth)) <= 0.1 + 1e-5
    assert variation(result.x.ravel(), shape).value == pytest.approx(best, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize(("solver", "bound"), [(tvdn, 0.1), (tv_lasso_2d, 10)])
def test_a_start(rng, solver, bound):
    A, _, y, truth, _ = instance(rng, "spread")
    solve = partial(solver, A, y, truth.shape, bound)
    solution = solve(**TIGHT).x
    solution.flags.writeable = False
    warm, cold = (solve(start=start, max_iterations=1).x for start in (solution, None))
    assert np.linalg.norm(warm - solution) < np.linalg.norm(cold - solution) / 5
    for start in solution.ravel(), 2 * rng.standard_normal(truth.shape), 1e30 * truth:
        result = solve(start=start, **TIGHT)
        assert result.converged
        np.testing.assert_allclose(result.x, solution, atol=1e-4)


@pytest.mark.parametrize("share", [0, 0.1, 0.5])
@pytest.mark.parametrize("kind", KINDS)
def test_tv_lasso(rng, kind, share):
    A, matrix, y, truth, _ = instance(rng, kind)
    x, radius = cp.Variable(truth.size), share * TotalVariation(truth.shape).value(truth)
    best = least(misfit(matrix, y, x), variation(x, truth.shape) <= radius)
    result = tv_lasso_2d(A, y, truth.shape, radius, **TIGHT)
    x.value = result.x.ravel()
    assert result.converged
    assert misfit(matrix, y, x).value == pytest.approx(best, rel=1e-5)
    assert result.history["objective"][-1] == pytest.approx(best**2 / 2, rel=1e-4)
    assert variation(x, truth.shape).value <= radius + 1e-10


@pytest.mark.parametrize("kind", ["spread", "snapshots"])
def test_the_pursuit_is_feasible_and_the_best_fit_on_its_support(rng, kind):
    A, matrix, y, truth, _ = instance(rng, kind)
    shape, k, radius = truth.shape, 20, 0.7 * TotalVariation(truth.shape).value(truth)
    result = tv_pursuit(A, y, shape, k, radius, wavelet="haar", fit_tol=1e-7)
    basis = Wavelet(shape, "haar")
    support = np.abs(basis.adjoint(result.x.ravel())) > 1e-10
    assert support.sum() <= k
    assert TotalVariation(shape).value(result.x) <= radius * (1 + 1e-12)
    atoms = np.column_stack([basis.forward(row) for row in np.eye(truth.size)[support]])
    x = atoms @ cp.Variable(support.sum())
    best = least(misfit(matrix, y, x), variation(x, shape) <= radius)
    assert np.linalg.norm(matrix @ result.x.ravel() - y) == pytest.approx(best, rel=1e-3)


def complex_instance(rng, kind):
    """An image whose phase varies, measured without noise."""
    A, matrix, _, x, _ = instance(rng, kind)
    x = x + 1j * np.flip(x) ** 2 / 5
    return A, matrix, matrix @ x.ravel(), x


def complex_variation(x, shape, isotropic=True):
    down, right = ([cp.real(step), cp.imag(step)] for step in differences(x, shape))
    groups = [down + right] if isotropic else [down, right]
    return sum(cp.sum(cp.norm(cp.vstack(group), axis=0)) for group in groups)


@pytest.mark.parametrize(
    ("kind", "isotropic"), [("spread", True), ("spread", False), ("snapshots", True)]
)
def test_a_complex_unknown(rng, kind, isotropic):
    A, matrix, y, truth = complex_instance(rng, kind)
    x, options = cp.Variable(truth.size, complex=True), {"isotropic": isotropic, "real": False}
    total, error = complex_variation(x, truth.shape, isotropic), cp.norm(matrix @ x - y)
    sigma = 0.03 * np.linalg.norm(y)
    best = least(total, error <= sigma)
    x.value = tvdn(A, y, truth.shape, sigma, **options, **TIGHT).x.ravel()
    assert (total.value, error.value) == pytest.approx((best, sigma), rel=1e-5)

    radius = best / 2
    best = least(error, total <= radius)
    x.value = tv_lasso_2d(A, y, truth.shape, radius, **options, **TIGHT).x.ravel()
    assert (total.value, error.value) == pytest.approx((radius, best), rel=1e-5)


def test_the_complex_pursuit_is_the_best_fit_on_its_support(rng):
    _, matrix, y, truth = complex_instance(rng, "spread")
    shape, basis, radius = truth.shape, Wavelet(truth.shape, "haar"), 15
    found = tv_pursuit(matrix, y, shape, 20, radius, wavelet="haar", real=False, fit_tol=1e-7).x
    support = np.abs(basis.adjoint(found.ravel())) > 1e-10
    assert support.sum() <= 20
    assert complex_variation(found.ravel(), shape).value <= radius * (1 + 1e-12)
    x = basis[:, support] @ cp.Variable(support.sum(), complex=True)
    best = least(cp.norm(matrix @ x - y), complex_variation(x, shape) <= radius)
    assert np.linalg.norm(matrix @ found.ravel() - y) == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize("phase", [1, 1j])
def test_a_map_of_real_vectors_only_takes_a_complex_unknown(rng, phase):
    _, matrix, y, truth, _ = instance(rng, "expander")
    A = LinearOperator(matrix.shape, lambda x: matrix @ x.real, lambda u: u.real @ matrix)
    found = tvdn(A, phase * y, truth.shape, real=False).x
    assert found.dtype == complex
    np.testing.assert_allclose(found, phase * tvdn(matrix, y, truth.shape).x, atol=1e-8)


def test_the_pursuit_recovers_what_tv_alone_cannot(rng):
    basis, coefficients = Wavelet((16, 16), "db4"), np.zeros(256)
    coefficients[rng.choice(256, 12, replace=False)] = rng.choice([-1, 1], 12)
    A, y, x, _ = spread_spectrum(rng, basis.forward(coefficients).reshape(16, 16))
    radius = TotalVariation(x.shape).value(x)
    np.testing.assert_allclose(tv_pursuit(A, y, x.shape, 12, radius, fit_tol=1e-6).x, x, atol=1e-4)
    assert np.abs(tv_lasso_2d(A, y, x.shape, radius).x - x).max() > 0.05


SOLVERS = {
    "tvdn": lambda A, y, shape, unit: tvdn(A, y, shape, 0.01 * np.linalg.norm(y)),
    "tv_lasso_2d": lambda A, y, shape, unit: tv_lasso_2d(A, y, shape, 10 * unit),
    "tv_pursuit": lambda A, y, shape, unit: tv_pursuit(A, y, shape, 12, 10 * unit),
}


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(("gain", "unit"), [(1, 1e-9), (1e7, 1), (1e-5, 1e8)])
def test_units_do_not_matter(rng, name, gain, unit):
    _, A, y, truth, _ = instance(rng, "spread")
    plain = SOLVERS[name](A, y, truth.shape, 1)
    scaled = SOLVERS[name](gain * A, gain * unit * y, truth.shape, unit)
    assert scaled.iterations == plain.iterations
    np.testing.assert_allclose(scaled.x / unit, plain.x, atol=1e-7)


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize("level", [0, 5])
def test_a_blank_image(rng, name, level):
    A, y, x, _ = spread_spectrum(rng, np.full((8, 8), level))
    result = SOLVERS[name](A, y, x.shape, 1)
    assert result.converged
    np.testing.assert_allclose(result.x, x, atol=1e-2)


def test_an_impossible_fit_does_not_converge():
    assert not tvdn(np.ones((2, 4)), [0, 1], (2, 2), max_iterations=200).converged


def test_a_monitor_sees_each_image():
    def monitor(x):
        return {"corner": x[1, 1]}

    result = tvdn(np.eye(4), [0, 0, 0, 8], (2, 2), monitor=monitor)
    assert len(result.history["corner"]) == result.iterations
    assert result.history["corner"][-1] == result.x[1, 1] == pytest.approx(8, abs=1e-2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tvdn(np.eye(4), np.ones(4), (2, 3)), "6 pixels"),
        (lambda: tvdn(np.eye(4), np.ones(4), 4), "rows, columns"),
        (lambda: tvdn(np.eye(4), [1, 1, 1, np.nan], (2, 2)), "NaN"),
        (lambda: tvdn(np.eye(4), np.ones(4), (2, 2), -1), "sigma"),
        (lambda: tvdn(np.eye(4), np.ones(4), (2, 2), method="admm"), "method"),
        (lambda: tvdn(np.eye(4), np.ones(4), (2, 2), start=np.ones((1, 4))), "start must have"),
        (lambda: tvdn(np.eye(4), np.ones(4), (2, 2), start=[1, 1, 1, 1j]), "start must be real"),
        (lambda: tv_lasso_2d(np.eye(4), np.ones(4), (2, 2), 1, start=[np.inf] * 4), "start"),
        (lambda: tv_lasso_2d(np.eye(4), np.ones(4), (2, 2), -1), "radius"),
        (lambda: tv_pursuit(np.eye(4), np.ones(4), (2, 2), 5, 1), "k must"),
        (lambda: TotalVariation((2, 3)).value(np.ones((3, 2))), "shape"),
        (lambda: TotalVariation((2, 3)).value(np.ones((5, 1, 2, 3))), "shape"),
        (lambda: TotalVariation((2, 2)).prox(np.ones(4) * 1j, 1), "real"),
        (lambda: ImageTVBall((1, 2)).project([[1, np.inf]], 1), "infinity"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()

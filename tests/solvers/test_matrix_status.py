"""Right, or not converged: the solvers of graphs, covariances, barriers, ranks and wavefields."""

import warnings
from functools import partial

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.sparse.linalg import LinearOperator

from repro import InputError, solvers
from repro.projections import L1Norm
from repro.solvers import ZeroScoreWarning

P = 6
SCALES = {
    "graded": np.logspace(-6, 6, P),
    "one huge": np.r_[2.0**31, np.ones(P - 1)],
    "one tiny": np.r_[1e-6, np.ones(P - 1)],
}
scaled = pytest.mark.parametrize("scales", SCALES.values(), ids=SCALES)
GRAPHS = {
    **{name: getattr(solvers, name) for name in ["graphical_lasso", "dpngs", "quic", "proxgrad1"]},
    **{
        name: partial(solvers.graph_newton, subsolver=name)
        for name in ("fista", "active_set", "coordinate")
    },
}


def correlations(rng, duplicate=False):
    samples = rng.standard_normal((50, P))
    samples[:, 1:] += 0.6 * samples[:, :-1]
    if duplicate:
        samples[:, 3] = samples[:, 2]
    return np.corrcoef(samples.T)


def units(matrix):
    return np.outer(*2 * [np.sqrt(matrix.diagonal())])


def inverse(matrix):
    return np.linalg.inv(matrix / units(matrix)) / units(matrix)


def subgradient(gradient, x, weight):
    """The least magnitude of gradient + weight·∂|x|, for each entry."""
    return np.where(x, np.abs(gradient + weight * np.sign(x)), (np.abs(gradient) - weight).clip(0))


@scaled
@pytest.mark.parametrize("name", GRAPHS)
def test_graphs_of_variables_of_all_scales(name, scales, rng):
    S, penalty = correlations(rng) * np.outer(scales, scales), 0.1 * scales.min() ** 2
    result = GRAPHS[name](S, penalty, False, max_iterations=40)
    assert result.converged or name != "graphical_lasso"
    if result.converged:
        W, x = inverse(result.x), result.x * (np.abs(result.x) > 1e-7 * units(result.x))
        assert (subgradient(S - W, x, penalty * (1 - np.eye(P))) / units(W)).max() < 1e-4


@pytest.mark.parametrize("name", GRAPHS)
def test_a_tiny_penalty_gives_the_inverse(name, rng):
    result = GRAPHS[name](S := correlations(rng), 1e-12)
    assert result.converged
    np.testing.assert_allclose(result.x, np.linalg.inv(S), atol=1e-4)


@pytest.mark.parametrize("name", GRAPHS)
def test_graphs_do_not_chase_a_tolerance_below_rounding(name, rng):
    result = GRAPHS[name](S := correlations(rng), 0.1, tol=1e-30)
    assert result.status in ("converged", "stalled")
    assert subgradient(S - inverse(result.x), result.x.round(9), 0.1).max() < 1e-6


@scaled
@pytest.mark.parametrize("name", ["rothman_covariance", "sparse_covariance"])
def test_covariances_of_variables_of_all_scales(name, scales, rng):
    S = correlations(rng) * np.outer(scales, scales)
    limit = 15 if name == "sparse_covariance" else 2000
    result = getattr(solvers, name)(S, 0.1, 1e-4, max_iterations=limit)
    assert result.converged or name != "rothman_covariance"
    if result.converged:
        x = result.x
        assert (subgradient(x - S - 1e-4 * inverse(x), x, 0.1) / (units(x) + 0.1)).max() < 1e-4


def test_rothman_does_not_stop_at_a_singular_matrix(rng):
    result = solvers.rothman_covariance(correlations(rng, duplicate=True), 0.01, 1e-10)
    assert not result.converged or np.linalg.eigvalsh(result.x)[0] > 1e-6  # about √barrier


@scaled
def test_admm_covariance_settles_the_small_variables(scales, rng):
    S = correlations(rng) * np.outer(scales, scales)
    result = solvers.admm_covariance(S, 0.1)
    floor = 1e-5 * S.diagonal().mean()
    assert not result.converged or np.linalg.eigvalsh(result.x)[0] > (1 - 1e-5) * floor


@scaled
def test_wang_covariance_is_stationary(scales, rng):
    S, penalty = correlations(rng) * np.outer(scales, scales), 0.01 / scales.max() ** 2
    result = solvers.wang_covariance(S, penalty, jitter=0, max_iterations=100)
    W = inverse(result.x)
    violation = (subgradient(W - W @ S @ W, result.x, penalty) / units(W)).max()
    assert not result.converged or violation < 1e-3


@scaled
def test_poisson_pixels_of_all_scales(scales, rng):
    A, x = rng.random((20, P)), 5 + 20 * rng.random(P)
    result = solvers.poisson_imaging(A * scales, A @ x, max_iterations=10)
    assert not result.converged or np.allclose(result.x * scales, x, rtol=1e-3)


@scaled
def test_a_barrier_on_columns_of_all_scales(scales, rng):
    A, y = rng.standard_normal((4, P)) * scales, rng.standard_normal(4)
    result = solvers.barrier_bpdn(A, y, 0.5, 0.1, max_iterations=10)
    residual = A @ result.x - y
    gradient = 0.2 * residual @ A / (0.25 - residual @ residual)
    assert not result.converged or (subgradient(gradient, result.x, 1) / (1 + scales)).max() < 1e-3


@scaled
def test_a_users_problem_of_all_scales(scales):
    class Logarithms(solvers.SelfConcordant):
        penalty = L1Norm(1e-12)

        def smooth(self, x):
            return scales @ x - np.log(x).sum() if x.min() > 0 else np.inf

        def model(self, x):
            return scales - 1 / x, lambda move: move / x**2

    result = solvers.proximal_newton(Logarithms(), 2 / scales, max_iterations=10)
    assert not result.converged or np.allclose(result.x * scales, 1, rtol=1e-3)


MAPPED = {
    "poisson_imaging": solvers.poisson_imaging,
    "barrier_bpdn": partial(solvers.barrier_bpdn, sigma=2, t=0.5),
    "robust_alps": lambda A, y: solvers.robust_alps(solvers.Measurements(A, y, (4, 4)), 1, 1),
}


@pytest.mark.parametrize("name", MAPPED)
def test_a_wrong_adjoint_and_single_precision(name, rng):
    A = (rng.random((48, 16)) < 0.2) + np.tile(np.eye(16), (3, 1))
    y = A @ (np.outer(*1 + rng.random((2, 4))).ravel() + np.eye(16)[5])
    with pytest.raises(InputError, match="adjoint"):
        MAPPED[name](LinearOperator(A.shape, A.__matmul__, lambda r: r[::-1] @ A), y)
    single = LinearOperator(
        A.shape, lambda x: np.float32(A @ x), lambda r: np.float32(r @ A), dtype="f4"
    )
    double, result = (MAPPED[name](each, y) for each in (A, single))
    assert result.status in ("converged", "stalled")
    assert result.iterations <= 3 * double.iterations + 20
    values = (each.history["objective"][-1] for each in (result, double))
    assert next(values) == pytest.approx(next(values), rel=1e-4, abs=1e-6)


RANKERS = pytest.mark.parametrize("name", ["rank_top", "toppush", "ranking_admm"])
LABELS = np.arange(60) < 20


def ranking_value(X, w):
    scores = (X - np.median(X, axis=0)) @ w
    return 0.05 * w @ w + np.mean((1 + scores[~LABELS].max() - scores[LABELS]).clip(0) ** 2)


@RANKERS
@pytest.mark.parametrize("fault", ["graded", "offset", "overflow", "fill value"])
def test_ranking_badly_scaled_features(name, fault, rng):
    X = rng.standard_normal((60, 2)) + 2.5 * LABELS[:, None]
    scales = np.array([1e6, 1e-6] if fault == "graded" else [1, 1])
    X = X * scales + (1e9 if fault == "offset" else 0)
    X[3, 1] = {"overflow": 2**31 - 1, "fill value": 1e20}.get(fault, X[3, 1])
    best = minimize(lambda w: ranking_value(X, w / scales), [1, 1], method="Nelder-Mead", tol=1e-9)
    result = getattr(solvers, name)(X, LABELS, 0.1, max_iterations=500)
    assert result.converged or name != "rank_top"
    assert not result.converged or ranking_value(X, result.x) < 1.001 * best.fun


@RANKERS
def test_a_zero_optimum_is_made_plain(name, rng):
    solver, X = getattr(solvers, name), rng.standard_normal((60, 3))
    with pytest.warns(ZeroScoreWarning, match="overlap"):
        assert solver(X, LABELS, 0.1).converged
    with pytest.warns(ZeroScoreWarning):
        assert not solver(np.tile(X[:20], (3, 1)), LABELS, 0.1).x.any()
    with warnings.catch_warnings(action="error"):
        assert solver(X + 3 * LABELS[:, None], LABELS, 0.1).x.min() > 0


@pytest.mark.parametrize("name", ["group_demixing", "marr_demixing"])
def test_demixing_on_an_offset_or_beside_a_huge_value(name, rng):
    frame = np.cos(np.arange(12) / 2) + 0.05 * rng.standard_normal((12, 12))
    frame[4, 5] += 3

    def demixed(frame, **options):
        data = frame[None] if name == "group_demixing" else frame
        return getattr(solvers, name)(data, 0.3, 0.4, max_iterations=500, **options)

    # An offset moves only the first coefficient of the smooth part.
    plain = demixed(frame + 10, tol=1e-12).x
    result = demixed(frame + 1e9)
    assert result.status in ("converged", "stalled")
    np.testing.assert_allclose(result.x.local, plain.local, atol=0.01)

    frame[9, 9] = 2**31 - 1
    result = demixed(frame)
    assert not result.converged or result.x.local[..., 9, 9] > 1e8

from functools import partial

import numba
import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat
from scipy.linalg import block_diag

from repro import InputError, baselines, solvers
from repro.problems import gaussian_samples, random_definite
from repro.solvers import dpngs, graphical_lasso

SEARCHES = ["analytic", "backtracking", "enhanced", "forward"]
METHODS = {
    **{name: getattr(solvers, name) for name in ("graphical_lasso", "quic", "proxgrad1")},
    **{f"dual, {search}": partial(dpngs, search=search) for search in SEARCHES},
    **{
        name: partial(solvers.graph_newton, subsolver=name)
        for name in ("fista", "active_set", "coordinate")
    },
}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def correlations(rng, p=10, samples=8):
    return np.corrcoef(gaussian_samples(rng, random_definite(rng, p, 0.3), samples).T)


def assert_optimal(S, penalty, diagonal, x, accuracy):
    weights = penalty * (1 - (not diagonal) * np.eye(len(S)))
    assert (x == x.T).all() and np.linalg.eigvalsh(x)[0] > 0
    slope = np.linalg.inv(x) - S
    assert (np.abs(slope) <= weights + accuracy * penalty).all()
    np.testing.assert_allclose(
        slope[x != 0], (weights * np.sign(x))[x != 0], atol=accuracy * penalty
    )


@every_method
@pytest.mark.parametrize("diagonal", [True, False])
def test_the_optimum_is_cvxpys(rng, method, diagonal):
    S = correlations(rng)
    result, truth = method(S, 0.2, diagonal), baselines.graphical_lasso(S, 0.2, diagonal)
    assert result.converged
    assert result.history["objective"][-1] == pytest.approx(truth.history["objective"][-1], 1e-7)
    np.testing.assert_allclose(result.x, truth.x, atol=5e-4)


@pytest.mark.parametrize("name", sorted(METHODS.keys() - {"proxgrad1"}))
def test_the_zeros_are_exact(rng, name):
    S = correlations(rng)
    x = METHODS[name](S, 0.2).x
    assert (x == 0).sum() > 20
    assert_optimal(S, 0.2, True, x, 1e-4)


@pytest.mark.parametrize("diagonal", [True, False])
@pytest.mark.parametrize("penalty", [0.3, 1e-2, 1e-4])
@pytest.mark.parametrize("unit", [1, 1e-10])
def test_what_breaks_other_packages(rng, diagonal, penalty, unit):
    samples = rng.standard_normal((6, 40)) * rng.uniform(0.5, 2, 40)
    samples[:, 1], samples[:, 2] = samples[:, 0], -samples[:, 0]
    S = unit * np.cov(samples.T)
    result = graphical_lasso(S, unit * penalty, diagonal)
    assert result.converged
    assert_optimal(S, unit * penalty, diagonal, result.x, 1e-3)


def test_the_gap_is_a_certificate_at_every_iteration():
    for seed in range(5):
        S = correlations(np.random.default_rng(seed), 12, 5)
        best = baselines.graphical_lasso(S, 0.02).history["objective"][-1]
        for cap in (1, 2):
            result = graphical_lasso(S, 0.02, max_iterations=cap)
            value = (
                np.vdot(S, result.x) + 0.02 * abs(result.x).sum() - np.linalg.slogdet(result.x)[1]
            )
            assert np.linalg.eigvalsh(result.x)[0] > 0
            assert result.history["objective"][-1] == pytest.approx(value)
            assert value - result.history["criterion"][-1] <= best + 1e-6


def test_components_and_lone_variables(rng):
    S = correlations(rng, 30, 25)
    S[:, 7] = S[7] = 0
    result = graphical_lasso(S, 0.45)
    assert result.converged and result.x[7, 7] == 1 / 0.45
    assert_optimal(S, 0.45, True, result.x, 1e-6)
    assert graphical_lasso([[3.0]], 1).x == 0.25


def test_a_tolerance_below_rounding_stalls(rng):
    result = graphical_lasso(correlations(rng, 30, 5), 1e-7, tol=0)
    assert result.status in ("stalled", "converged") and result.history["criterion"][-1] < 1e-4


def objective(S, penalty, x):
    return np.vdot(S, x) + penalty * abs(x).sum() - np.linalg.slogdet(x)[1]


def shuffled_blocks(rng, sizes):
    S = block_diag(*(np.corrcoef(rng.standard_normal((p, 30)).cumsum(axis=0)) for p in sizes), 1)
    order = rng.permutation(len(S))
    return S[np.ix_(order, order)]


def test_components_share_blocks_and_threads(rng, monkeypatch):
    S, results = shuffled_blocks(rng, [2, 2, 3, 5, 20, 30, 40, 128, 150]), []
    for threads in (1, 2):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        results.append(graphical_lasso(S, 0.3))
    assert results[0].converged and not results[0].x[S == 0].any()
    assert_optimal(S, 0.3, True, results[0].x, 1e-4)
    np.testing.assert_array_equal(results[0].x, results[1].x)


@pytest.mark.parametrize("seed", range(20))
def test_a_loose_gap_is_true_of_hard_problems(seed):
    rng = np.random.default_rng(seed)
    samples = rng.standard_normal((20, rng.choice([3, 10, 100])))
    samples = [
        samples,
        samples.cumsum(axis=0),
        samples + 10 * samples[0],
        samples[[*range(10)] * 2],
    ]
    S, penalty = np.corrcoef(samples[seed % 4]), 10 ** rng.uniform(-3, -0.5)
    best, loose = (graphical_lasso(S, penalty, tol=tol) for tol in (1e-8, 1e-3))
    assert best.converged and loose.converged
    assert_optimal(S, penalty, True, best.x, 1e-3)
    excess = objective(S, penalty, loose.x) - objective(S, penalty, best.x)
    assert excess <= loose.history["criterion"][-1] + 1e-9


def test_an_indefinite_matrix_is_solved_or_refused(rng):
    S, noise = correlations(rng, 40, 20), np.triu(rng.standard_normal((40, 40)), 1)
    slightly, very = (S + size * (noise + noise.T) for size in (0.02, 0.5))
    assert np.linalg.eigvalsh(slightly)[0] < -0.1
    assert_optimal(slightly, 0.1, True, graphical_lasso(slightly, 0.1).x, 1e-4)
    for start in (None, graphical_lasso(S, 0.1).x):
        with pytest.raises(InputError, match="semidefinite"):
            graphical_lasso(very, 0.1, start=start)


def test_single_precision_and_read_only_covariances(rng):
    S = np.asfortranarray(correlations(rng), np.float32)
    double = (S + S.T).astype(float) / 2
    double.flags.writeable = False
    for given in (S, double):
        assert_optimal(double, 0.2, True, graphical_lasso(given, 0.2).x, 1e-4)


@pytest.mark.parametrize("diagonal", [True, False])
def test_a_start_at_the_solution_needs_no_sweep(rng, diagonal, monkeypatch):
    S = shuffled_blocks(rng, [3, 10, 70])
    x = graphical_lasso(S, 0.2, diagonal).x
    monkeypatch.delattr("repro.solvers.covariance._columns.Columns.sweep")
    again = graphical_lasso(S, 0.2, diagonal, start=x)
    assert again.converged and again.iterations == 1
    np.testing.assert_array_equal(again.x, x)


def test_any_start_gives_the_optimum(rng):
    S = shuffled_blocks(rng, [3, 10, 70])
    x, noise = graphical_lasso(S, 0.1).x, rng.standard_normal(S.shape)
    others = [graphical_lasso(S, penalty).x for penalty in (0.01, 0.09, 0.13, 0.9)]
    for start in [*others, 0 * x, -x, noise, 1e150 * x, 1e-150 * x, 1.5 * x, x + 1e-3 * noise]:
        given = start.copy()
        result = graphical_lasso(S, 0.1, start=start)
        assert result.converged and (start == given).all()
        assert_optimal(S, 0.1, True, result.x, 1e-4)


def test_a_dense_start_near_the_optimum_gives_exact_zeros(rng):
    x = graphical_lasso(S := correlations(rng), 0.2).x
    np.testing.assert_array_equal(graphical_lasso(S, 0.2, start=x + 1e-13, tol=1e-6).x == 0, x == 0)


def test_bad_starts(rng):
    S = pd.DataFrame(correlations(rng, 3), list("abc"), list("abc"))
    for start, message in [
        (np.eye(2), "start has 2 variables, but S has 3"),
        (np.ones((3, 2)), "start must be square"),
        (np.full((3, 3), np.nan), "start.*NaN"),
        (1j * np.eye(3), "start must be real"),
        (S.iloc[::-1, ::-1], "another order"),
    ]:
        with pytest.raises(InputError, match=message):
            graphical_lasso(S, 0.1, start=start)


def test_estrogen(real_data):
    S = loadmat(real_data / "gene_expression" / "ER_692.mat")["S"]
    assert graphical_lasso(S, 0.5).history["objective"][-1] == pytest.approx(
        923.104246042393, 1e-11
    )


def test_the_analytic_step_factors_nothing(rng):
    S = correlations(rng)
    plain, forward = (dpngs(S, 0.1, search=search) for search in ("analytic", "forward"))
    assert not plain.history["factorisations"].any() and forward.history["factorisations"][-1] > 0
    assert forward.iterations < plain.iterations and plain.history["products"][0] > 0


def test_proxgrad1_descends(rng):
    values = solvers.proxgrad1(correlations(rng), 0.1).history["objective"]
    assert (np.diff(values) <= 1e-12).all() and len(values) > 10


@every_method
def test_bad_input(method):
    for arguments, message in [
        (([[1, 2], [2, 1]], 0.1), "semidefinite"),
        (([[-1, 0], [0, 1]], 0.1), "negative variance"),
        (([[1, 0.5], [0, 1]], 0.1), "symmetric"),
        ((np.ones((2, 3)), 0.1), "square"),
        (([[1, np.nan], [np.nan, 1]], 0.1), "NaN"),
        ((np.eye(2), 0), "penalty"),
        ((np.diag([1, 0]), 0.1, False), "variable 1 has no variance"),
    ]:
        with pytest.raises(InputError, match=message):
            method(*arguments)


@every_method
def test_rho_is_an_earlier_name_of_the_penalty(rng, method):
    S = correlations(rng)
    expected = method(S, 0.2).x
    np.testing.assert_array_equal(method(S, penalty=0.2).x, expected)
    np.testing.assert_array_equal(method(S, rho=0.2).x, expected)
    with pytest.raises(InputError, match="rho is another name for penalty: give only one"):
        method(S, penalty=0.2, rho=0.3)
    with pytest.raises(TypeError, match="multiple values for argument 'penalty'"):
        method(S, 0.2, rho=0.3)


def test_the_alias_leaves_dpngs_portable():
    assert dpngs.portable
    assert "An earlier name of ``penalty``" in dpngs.__doc__

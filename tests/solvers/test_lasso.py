"""The Lasso's starts, weights and paths, and each of its routes by the optimality conditions."""

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from repro import InputError
from repro.operators import _screened
from repro.solvers import bpdn, constrained_lasso, lasso, lasso_path
from repro.solvers.quadratic import _faces
from repro.solvers.regression import _on_dense, _on_sparse, _restricted

KINDS = "wide", "tall", "duplicates", "zeros", "neighbours", "offset", "counts", "scaled", "rank 5"
MATRICES = pytest.mark.parametrize("form", [np.asarray, sparse.csc_array])
MAPS = pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, aslinearoperator])


def instance(kind="wide", m=30, n=90):
    rng = np.random.default_rng(0)
    m, n = (n, m) if kind == "tall" else (m, n)
    A = rng.standard_normal((m, n))
    if kind == "duplicates":
        A[:, n // 2 :] = -A[:, : n // 2]
    elif kind == "zeros":
        A[:, ::3] = 0
    elif kind == "neighbours":
        A = A.cumsum(axis=1)
    elif kind == "offset":
        A += 5
    elif kind == "counts":
        A = rng.poisson(0.05, (m, n)).astype(float)
    elif kind == "scaled":
        A *= np.geomspace(1e-3, 1e3, n)
    elif kind == "rank 5":
        A = A[:, :5] @ rng.standard_normal((5, n))
    elif kind == "complex":
        A = A + 1j * rng.standard_normal((m, n))
    return A, A[:, : n // 8] @ rng.standard_normal(n // 8) + 0.3 * rng.standard_normal(m)


def largest(A, y):
    return np.abs(y.conj() @ A).max()


def objective(A, y, penalty, x):
    return np.linalg.norm(y - A @ x) ** 2 / 2 + np.sum(penalty * np.abs(x))


def assert_optimal(A, y, penalty, x, weights=1, tol=1e-6):
    slope, held = A.conj().T @ (y - A @ x) / penalty, x != 0
    assert (np.abs(slope) <= weights + tol).all()
    assert (np.abs(slope - weights * np.sign(x))[held] <= tol).all()


@pytest.fixture(params=["as chosen", "sweeps", "sweeps with no Gram matrix", "factor"])
def route(request, monkeypatch):
    """Sizes choose between the methods, so each is forced on small problems too."""
    if request.param != "as chosen":
        allowed = 0 if request.param == "factor" else 300
        monkeypatch.setattr(_restricted.Restricted, "_sweeps_allowed", lambda *_: allowed)
        monkeypatch.setattr(_faces, "_BLOCKED", 5)
    if request.param == "sweeps with no Gram matrix":
        monkeypatch.setattr(_on_dense, "_BLAS_PACE", 1e-3)


@MATRICES
@pytest.mark.parametrize("kind", KINDS)
def test_every_route_meets_the_optimality_conditions(route, form, kind):
    A, y = instance(kind)
    path = lasso_path(form(A), y, 12, smallest=1e-3)
    assert path.converged
    for penalty, x, value in zip(
        path.history["penalty"], path.x, path.history["objective"], strict=True
    ):
        assert_optimal(A, y, penalty, x)
        assert value == pytest.approx(objective(A, y, penalty, x))
    cold = lasso(form(A), y, penalty)
    assert cold.converged
    assert_optimal(A, y, penalty, cold.x)


def test_sweeps_alone_solve_a_sparse_problem_too_large_to_factor(monkeypatch):
    monkeypatch.setattr(_on_sparse, "_MOST_FACTORED", 0)
    A, y = instance("counts", 200, 500)
    result = lasso(sparse.csc_array(A), y, penalty := largest(A, y) / 100)
    assert result.converged
    assert_optimal(A, y, penalty, result.x)


@pytest.mark.parametrize("kind", ["wide", "offset", "scaled"])
@pytest.mark.parametrize("tol", [0.3, 1e-10])
def test_a_rough_copy_never_certifies(monkeypatch, kind, tol):
    monkeypatch.setattr(_screened, "_FEWEST_ENTRIES", 0)
    A, y = instance(kind, 80, 400)
    result = lasso(A, y, penalty := largest(A, y) / 10, tol=tol)
    residual = y - A @ result.x
    dual = residual * min(1, penalty / largest(A, residual))
    gap = 1 - dual @ (y - dual / 2) / objective(A, y, penalty, result.x)
    assert result.converged
    assert result.history["criterion"][-1] == pytest.approx(gap, abs=1e-11)


@MAPS
@pytest.mark.parametrize("kind", ["wide", "duplicates", "zeros", "offset", "complex"])
def test_weights_agree_with_cvxpy(rng, form, kind):
    A, y = instance(kind)
    weights, penalty = rng.uniform(0.2, 5, 90), largest(A, y) / 50
    weights[[0, 1, 3, 45]] = 0  # which are dependent in two of the kinds
    x = cp.Variable(90, complex=kind == "complex")
    value = cp.sum_squares(y - A @ x) / 2 + penalty * weights @ cp.abs(x)
    optimum = cp.Problem(cp.Minimize(value)).solve(cp.CLARABEL)

    result = lasso(form(A), y, penalty, weights=weights)
    assert result.converged
    assert objective(A, y, penalty * weights, result.x) == pytest.approx(optimum, rel=1e-6)
    assert_optimal(A, y, penalty, result.x, weights)

    seen = []
    rough = lasso(
        form(A), y, penalty, weights=weights, tol=0.1, monitor=lambda x: seen.append(x) or {}
    )
    for x, criterion in zip(seen, rough.history["criterion"], strict=True):
        assert 1 - optimum / objective(A, y, penalty * weights, x) <= criterion + 1e-7


@MAPS
def test_an_infinite_weight_excludes_and_all_zero_weights_give_least_squares(form):
    A, y = instance("tall")
    x = lasso(form(A), y, 1, weights=np.r_[np.inf, np.ones(29)]).x
    np.testing.assert_allclose(x, np.r_[0, lasso(A[:, 1:], y, 1).x], atol=1e-8)
    result = lasso(form(A), y, 1, weights=np.zeros(30))
    assert result.converged
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, y)[0])


@MAPS
@pytest.mark.parametrize("kind", ["wide", "complex"])
def test_a_path_has_its_rows_in_the_order_given(rng, form, kind):
    A, y = instance(kind)
    penalties = largest(A, y) * np.array([0.05, 2, 0.3, 0.05, 0.02, 0.31, 0.05])
    weights = np.r_[0, rng.uniform(0.5, 2, 89)]
    path = lasso_path(form(A), y, penalties, weights=weights, monitor=lambda x: {"x": abs(x[0])})
    assert path.converged and path.iterations == 7
    np.testing.assert_array_equal(path.history["penalty"], penalties)
    np.testing.assert_allclose(path.history["x"], np.abs(path.x[:, 0]))
    for penalty, x in zip(penalties, path.x, strict=True):
        assert_optimal(A, y, penalty, x, weights)


def test_the_default_path_starts_where_the_first_penalised_column_enters():
    A, y = instance()
    path = lasso_path(A, y, weights=np.r_[0, np.full(89, 2)])
    assert path.x.shape == (100, 90)
    assert np.count_nonzero(path.x[0]) == 1 < np.count_nonzero(path.x[1])
    assert path.history["penalty"][-1] == pytest.approx(path.history["penalty"][0] / 100)
    assert not lasso_path(A, 0 * y).x.any()


def test_a_path_has_converged_only_if_every_penalty_has():
    A, y = instance()
    path = lasso_path(A, y, largest(A, y) * np.array([1e-3, 1]), max_iterations=1)
    assert path.status == "max_iterations"
    assert path.history["criterion"][0] > 1e-10 >= path.history["criterion"][1]


STARTED = pytest.mark.parametrize("solver", [lasso, constrained_lasso, bpdn])


@MAPS
@STARTED
def test_a_start_at_the_solution_ends_at_once(form, solver):
    A, y = instance(m=60, n=200)
    cold = solver(A, y, 8.0)
    warm = solver(form(A), y, 8.0, start=cold.x)
    assert warm.converged and warm.iterations == 1 < cold.iterations
    assert not np.shares_memory(warm.x, cold.x)
    np.testing.assert_allclose(warm.x, cold.x, atol=1e-6)


@MAPS
@STARTED
@pytest.mark.parametrize("size", [1e-3, 1, 1e100])
def test_a_bad_start_gives_the_same_answer(rng, form, solver, size):
    A, y = instance()
    result = solver(form(A), y, 3.0, start=size * rng.standard_normal(90))
    assert result.converged
    np.testing.assert_allclose(result.x, solver(A, y, 3.0).x, atol=1e-6)


@MAPS
@pytest.mark.parametrize("unit", [0, 1])
def test_a_start_is_forgotten_where_the_solution_is_zero(form, unit):
    A, y = instance()
    for start in 1e-9 * np.eye(90)[0], np.ones(90):
        result = lasso(form(A), unit * y, 2 * largest(A, y), start=start, tol=1e-14)
        assert result.converged and not result.x.any()


def test_a_start_has_the_units_of_x_whatever_the_weights(rng):
    (A, y), weights = instance(), np.r_[0, np.inf, rng.uniform(0.1, 3, 88)]
    cold = lasso(A, y, 1, weights=weights)
    assert lasso(A, y, 1, weights=weights, start=cold.x).iterations == 1 < cold.iterations
    assert lasso_path(A, y, [1], weights=weights, start=cold.x, max_iterations=1).converged


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": [1, 2]}, "start has 2 entries"),
        ({"start": [1, 2, np.nan]}, "start contains NaN"),
        ({"start": [1, 2, 1j]}, "start must be real"),
        ({"start": pd.Series(1, list("cba"))}, "order"),
        ({"weights": [1, 2]}, "weights has 2 entries"),
        ({"weights": [1, 2, -1]}, "weights must be at least 0"),
        ({"weights": [1, 2, np.nan]}, "weights must be at least 0"),
        ({"weights": [1, 2, 1e-300]}, "too small"),
        ({"weights": pd.Series(1, list("cba"))}, "order"),
        ({"penalties": 0.5}, "an integer count or a vector"),
        ({"penalties": 0}, "penalties must be a whole number"),
        ({"penalties": [1, 0]}, "penalties must be positive"),
        ({"smallest": 2}, "smallest must be"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        lasso_path(pd.DataFrame(np.eye(3), columns=list("abc")), np.ones(3), **options)

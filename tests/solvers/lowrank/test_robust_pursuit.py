"""The relaxed route of principal component pursuit, and the starts of it and of ``rsvp``."""

import cvxpy as cp
import numpy as np
import pytest

from repro import InputError
from repro.operators import LowRank
from repro.problems import fidelity, random_state, tomography
from repro.solvers import principal_component_pursuit, rsvp


def planted(rng, shape=(60, 50)):
    L = rng.standard_normal((shape[0], 2)) @ rng.standard_normal((2, shape[1]))
    return L, (rng.random(shape) < 0.05) * rng.choice([-6.0, 6.0], shape)


def feasible_objective(Y, L):
    return np.linalg.norm(L, "nuc") + np.abs(Y - L).sum() * max(Y.shape) ** -0.5


AWKWARD = {
    "plain": lambda Y: Y,
    "wide": lambda Y: Y.T,
    "duplicate columns": lambda Y: Y[:, [0, 0, 1, 1, 2, 3]],
    "zero column": lambda Y: Y * (np.arange(6) > 0),
    "badly scaled": lambda Y: Y * np.logspace(-2, 2, 6),
    "ties": np.sign,
    "single precision": lambda Y: Y.astype(np.float32),
    "one column": lambda Y: Y[:, :1],
}


@pytest.mark.parametrize("method", ["relaxed", "inexact_alm"])
@pytest.mark.parametrize("form", AWKWARD.values(), ids=AWKWARD)
def test_the_optimum_is_cvxpys(rng, form, method):
    Y = form(rng.standard_normal((9, 6)))
    L = cp.Variable(Y.shape)
    best = cp.Problem(cp.Minimize(cp.normNuc(L) + cp.sum(cp.abs(Y - L)) / 3)).solve(cp.CLARABEL)
    result = principal_component_pursuit(Y, method=method, max_iterations=20_000)
    assert result.converged
    assert feasible_objective(Y, result.x.low_rank.to_dense()) == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("order", "CF")
def test_a_matrix_of_several_blocks(rng, order):
    L, M = planted(rng, (14_001, 60))
    result = principal_component_pursuit(np.asarray(L + M, order=order), tol=1e-5)
    assert result.converged and result.x.sparse.dtype == result.x.low_rank.left.dtype == float
    np.testing.assert_allclose([result.x.low_rank.to_dense(), result.x.sparse], [L, M], atol=2e-3)


@pytest.mark.parametrize("offset", [0, 1e3, 1e7])
@pytest.mark.parametrize("tol", [1e-2, 1e-5, 1e-9])
def test_single_precision_hides_no_residual(rng, tol, offset):
    Y = sum(planted(rng)) + offset
    result = principal_component_pursuit(Y, tol=tol)
    residual = np.linalg.norm(Y - result.x.low_rank.to_dense() - result.x.sparse)
    assert result.converged or offset
    assert residual / np.linalg.norm(Y) <= min(result.history["criterion"][-1] + 1e-15, tol)


@pytest.mark.parametrize("unit", [1e-100, 1e100])
def test_units_beyond_single_precision(rng, unit):
    L, M = planted(rng)
    found = principal_component_pursuit(unit * (L + M)).x
    np.testing.assert_allclose(found.low_rank.to_dense() / unit, L, atol=1e-5)


def test_zero_data():
    result = principal_component_pursuit(np.zeros((100, 2)))
    assert result.converged and not result.x.sparse.any() and not result.x.low_rank.rank


def test_a_monitor_sees_the_parts_of_its_own_iteration(rng):
    Y, seen = sum(planted(rng)), []
    principal_component_pursuit(Y, monitor=lambda x: seen.append(x) or {})
    third = principal_component_pursuit(Y, max_iterations=3).x
    np.testing.assert_array_equal(seen[2].sparse, third.sparse)
    np.testing.assert_array_equal(seen[2].low_rank.to_dense(), third.low_rank.to_dense())


def test_a_start_at_the_solution_stays_near_it_and_saves_iterations(rng):
    L, M = planted(rng)
    cold = principal_component_pursuit(L + M)
    for start in cold.x, cold.x.low_rank, L:
        errors = principal_component_pursuit(
            L + M, start=start, monitor=lambda x: {"error": np.linalg.norm(x.sparse - M)}
        ).history["error"]
        assert errors.size < cold.iterations
        assert errors[0] < 0.05 * np.linalg.norm(M) and errors[-1] < 1e-4


@pytest.mark.parametrize("size", [0, 1, 5, 1e30])
def test_a_bad_start_gives_the_same_split(rng, size):
    L, M = planted(rng)
    for start in size * rng.standard_normal(L.shape), size * (L + M):
        result = principal_component_pursuit(L + M, start=start)
        assert result.converged
        np.testing.assert_allclose(result.x.low_rank.to_dense(), L, atol=1e-5)


@pytest.mark.parametrize("solve", [principal_component_pursuit, lambda Y, **o: rsvp(Y, 1, **o)])
@pytest.mark.parametrize(
    ("start", "message"),
    [
        (np.ones((4, 3)), "shape"),
        (LowRank.zeros((3, 3)), "shape"),
        (np.full((3, 4), np.nan), "NaN"),
        (np.full((3, 4), 1j), "real"),
    ],
)
def test_an_invalid_start_is_refused(solve, start, message):
    with pytest.raises(InputError, match=f"start .*{message}"):
        solve(np.ones((3, 4)), start=start)


def test_the_published_method_takes_no_start():
    with pytest.raises(InputError, match="start needs"):
        principal_component_pursuit(np.eye(2), start=np.eye(2), method="inexact_alm")


@pytest.mark.parametrize("constraint", [None, "density"])
def test_rsvp_from_a_start(rng, constraint):
    observed, state = tomography(rng, random_state(rng, qubits=4), m=120)
    cold = rsvp(observed, 1, constraint=constraint, tol=1e-10)
    for start in cold.x, cold.x.to_dense():
        assert rsvp(observed, 1, constraint=constraint, start=start).iterations == 1
    for start in LowRank.zeros((16, 16)), 1e9 * rng.standard_normal((16, 16)), np.eye(16) / 16:
        result = rsvp(observed, 1, constraint=constraint, start=start)
        assert result.converged and (result.x - cold.x).norm() < 1e-6
    assert fidelity(cold.x, state) > 0.999

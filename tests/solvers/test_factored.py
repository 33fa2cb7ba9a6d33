from typing import get_args, get_type_hints

import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import sqrtm

from repro import InputError, solvers
from repro.operators import LowRank, SubsampledDCT
from repro.problems import (
    fidelity,
    matrix_error,
    procrustes_distance,
    random_state,
    tomography,
    trace_distance,
)
from repro.projections import RowMaxNorm, RowSumNorm
from repro.solvers import Measurements, rsvp


def graded(rng, shape, unit):
    U, V = (
        np.linalg.qr(rng.standard_normal((n, 20)) + unit * rng.random((n, 20)))[0] for n in shape
    )
    return U, 0.5 ** np.arange(20), V


@pytest.mark.parametrize("unit", [0, 1j])
def test_decompositions_match_the_planted_ones(rng, unit):
    U, values, V = graded(rng, (40, 30), unit)
    best = (U * values)[:, :3] @ V[:, :3].conj().T
    for form in (LowRank(U * values, V.conj()), sparse.csr_array(U * values @ V.conj().T)):
        left, found, right = solvers.randomized_svd(form, 3)
        np.testing.assert_allclose(left * found @ right.conj().T, best, atol=1e-9)

    signed = values * (-1) ** np.arange(20)
    hermitian = LowRank(U * signed, U.conj())
    for refine in (False, True):
        left, found = solvers.randomized_eig(hermitian, 2, oversampling=8, refine=refine)
        np.testing.assert_allclose(found, [1, 0.25])
        np.testing.assert_allclose(np.abs(left.conj().T @ U[:, [0, 2]]), np.eye(2), atol=1e-9)

    left, found, right = solvers.factored_svd(U + V[0], signed, V)
    dense = (U + V[0]) * signed @ V.conj().T
    np.testing.assert_allclose(found, np.linalg.svd(dense)[1][:20], atol=1e-12)
    np.testing.assert_allclose(left * found @ right.conj().T, dense, atol=1e-12)


@pytest.mark.parametrize("real", [True, False])
def test_distances_match_their_definitions(rng, real):
    X, Y = random_state(rng, 3, 8, real=real), random_state(rng, 3, 2, real=real)
    root, difference = sqrtm(X.to_dense()), X.to_dense() - Y.to_dense()
    overlaps = np.linalg.eigvalsh(root @ Y.to_dense() @ root)[-2:]
    assert fidelity(X, Y) == pytest.approx(np.sqrt(overlaps).sum())
    assert trace_distance(X, Y) == pytest.approx(np.linalg.norm(difference, "nuc"))
    assert matrix_error(X, Y) == pytest.approx(np.linalg.norm(difference) / Y.norm())
    assert procrustes_distance(Y.left[:, ::-1] * [2, -2], Y.left) == pytest.approx(1)


@pytest.mark.parametrize("real", [True, False])
@pytest.mark.parametrize("constraint", [None, "psd", "density"])
@pytest.mark.parametrize("options", [{}, {"step": 0.25}, {"projection": "lanczos"}])
def test_rsvp_recovers_a_mixed_state(rng, real, constraint, options):
    observed, state = tomography(rng, random_state(rng, 5, 2, real=real), 600)
    result = rsvp(observed, 2, constraint=constraint, **options)
    assert result.converged and matrix_error(result.x, state) < 1e-5


@pytest.mark.parametrize(
    ("options", "products"),
    [({}, 3), ({"products_per_power": 1}, 2), ({"products_per_power": 1, "refine": True}, 3)],
)
def test_a_sketch_of_one_column_is_the_power_method(options, products):
    values = np.array([3.0, -2, 1, 0.5])
    found = solvers.randomized_eig(np.diag(values), 1, oversampling=0, power=1, **options)[0]
    expected = values**products * np.random.default_rng(0).standard_normal(4)
    assert abs(found[:, 0] @ expected) == pytest.approx(np.linalg.norm(expected))


def test_without_power_iterations_only_a_refined_sketch_converges(rng):
    observed, state = tomography(rng, random_state(rng, 6, real=True), 400)
    options = {"constraint": "psd", "step": 0.25, "power": 0, "max_iterations": 120}
    plain, refined = (rsvp(observed, 1, refine=each, **options).x for each in (False, True))
    assert matrix_error(refined, state) < 0.01 < 0.5 < matrix_error(plain, state)
    with pytest.raises(InputError, match="need a constraint"):
        rsvp(observed, 1, refine=True)


def test_a_sketch_that_finds_nothing_positive_has_not_converged():
    entries = np.diag([0.1, -1, -1, -1])
    options = {"constraint": "psd", "step": 1, "oversampling": 0, "exact_start": False}
    missed = rsvp(entries, 1, max_iterations=3, **options)
    assert not missed.x.norm() and not missed.converged
    assert rsvp(-np.abs(entries), 1, max_iterations=3, **options).converged


def test_a_density_stays_one_under_noise(rng):
    observed, state = tomography(rng, random_state(rng, 6), 500, depolarising=0.05, snr=20)
    X = rsvp(observed, 3, constraint="density", tol=1e-4).x
    values = np.linalg.eigvalsh(X.to_dense())
    assert values.sum() == pytest.approx(1) and values[0] > -1e-12 and values[-2] > 0
    assert fidelity(rsvp(observed, 1, constraint="density", tol=1e-4).x, state) > 0.99
    assert matrix_error(solvers.burer_monteiro(observed, 1).x, state) < 0.15
    with pytest.raises(InputError, match="real matrices"):
        solvers.svp(observed, 1)


@pytest.mark.parametrize("real", [True, False])
def test_the_convex_estimator_is_cvxpys(rng, real):
    observed, _ = tomography(rng, random_state(rng, 3, 2, real=real), 50, snr=15)
    rows = np.array([observed.A.adjoint(unit) for unit in np.eye(50)], complex)
    X = cp.Variable((8, 8), hermitian=True)
    misfit = cp.sum_squares(cp.real(rows.conj() @ cp.vec(X, order="C")) - observed.y) / 2
    optimum = cp.Problem(cp.Minimize(misfit + 0.05 * cp.real(cp.trace(X))), [X >> 0]).solve(
        cp.CLARABEL
    )
    result = solvers.trace_lasso(observed, 0.05)
    assert result.converged and result.history["objective"][-1] == pytest.approx(optimum, 1e-6)


@pytest.mark.parametrize(
    ("solver", "size"),
    [(solvers.burer_monteiro, {"rank": 1}), (solvers.trace_lasso, {"penalty": 0.05})],
)
def test_measurements_is_an_earlier_name_of_observed(rng, solver, size):
    observed, _ = tomography(rng, random_state(rng, 3), 50)
    expected = solver(observed, **size).x.to_dense()
    for name in ("observed", "measurements"):
        np.testing.assert_array_equal(solver(**{name: observed}, **size).x.to_dense(), expected)
    with pytest.raises(InputError, match="give only one"):
        solver(observed=observed, measurements=observed, **size)


def planted(rng, shape=(60, 50), share=0.05):
    L = rng.standard_normal((shape[0], 2)) @ rng.standard_normal((2, shape[1]))
    return L, (rng.random(shape) < share) * rng.uniform(-8, 8, shape)


@pytest.mark.parametrize("method", ["robust_alps", "godec", "principal_component_pursuit"])
def test_a_planted_split_is_recovered(method):
    for seed in range(5):
        L, M = planted(np.random.default_rng(seed), (60, 50)[:: (-1) ** seed])
        sizes = () if method.startswith("principal") else (2, np.count_nonzero(M))
        result = (solver := getattr(solvers, method))(L + M, *sizes)
        assert result.converged
        assert isinstance(result.x, *get_args(get_type_hints(solver)["return"]))
        np.testing.assert_allclose(
            [result.x.low_rank.to_dense(), result.x.sparse], [L, M], atol=1e-6
        )


def test_a_split_from_fewer_measurements(rng):
    L, M = planted(rng, share=0.02)
    A, seen = SubsampledDCT(L.size, rng.permutation(L.size)[:1800]), rng.random(L.shape) < 0.7
    for data, found in [
        (Measurements(A, A.forward((L + M).ravel()), L.shape), M),
        (np.where(seen, L + M, np.nan), seen * M),
    ]:
        result = solvers.robust_alps(data, 2, np.count_nonzero(found), tol=1e-10)
        np.testing.assert_allclose(
            [result.x.low_rank.to_dense(), result.x.sparse], [L, found], atol=1e-6
        )


def test_pursuit_is_cvxpys_where_nothing_is_planted(rng):
    Y, L = rng.standard_normal((9, 7)), cp.Variable((9, 7))
    optimum = cp.Problem(cp.Minimize(cp.normNuc(L) + cp.sum(cp.abs(Y - L)) / 3)).solve(cp.CLARABEL)
    result = solvers.principal_component_pursuit(Y)
    assert result.converged and result.history["objective"][-1] == pytest.approx(optimum, 1e-6)


@pytest.mark.parametrize("weight", [0.5, 3, 100])
@pytest.mark.parametrize(("norm", "over_rows"), [(RowSumNorm, cp.sum), (RowMaxNorm, cp.max)])
def test_the_row_proxes_are_cvxpys(rng, norm, over_rows, weight):
    Y, X = rng.standard_normal((7, 3)) * (np.arange(7) != 2)[:, None], cp.Variable((7, 3))
    cost = weight * over_rows(cp.norm(X, axis=1))
    cp.Problem(cp.Minimize(cp.sum_squares(X - Y) / 2 + 0.7 * cost)).solve(cp.CLARABEL)
    np.testing.assert_allclose(norm(weight).prox(Y, 0.7), X.value, atol=1e-4)
    assert norm(weight).value(X.value) == pytest.approx(cost.value)


def test_sparse_pca_is_stationary_for_its_stated_problem(rng):
    truth = rng.standard_normal((20, 2)) * (np.arange(20) < 4)[:, None]
    S = np.cov((rng.standard_normal((80, 2)) @ truth.T + 0.3 * rng.standard_normal((80, 20))).T)
    result = solvers.sparse_pca(S, 2, 1, tol=1e-11)
    U = result.x.left
    descent, lengths = 2 * (S - U @ U.T) @ U, np.linalg.norm(U, axis=1)
    assert result.converged and list(np.flatnonzero(lengths)) == [0, 1, 2, 3]
    np.testing.assert_allclose(descent[:4], U[:4] / lengths[:4, None], atol=1e-7)
    assert result.history["objective"][-1] == pytest.approx(
        np.sum((S - U @ U.T) ** 2) / 2 + lengths.sum()
    )


def test_completion_descends_and_its_penalty_evens_the_rows(rng):
    table = np.where(rng.random((60, 50)) < 0.5, planted(rng)[0], np.nan)
    free, held = (solvers.factored_sensing(table, 2, penalty, tol=1e-6) for penalty in (0, 30))
    assert held.converged and (np.diff(held.history["objective"]) <= 1e-9).all()
    longest = [np.sort(np.linalg.norm(result.x.left, axis=1))[-2:] for result in (free, held)]
    assert longest[1][0] == pytest.approx(longest[1][1]) and longest[1][1] < longest[0][1]
    np.testing.assert_allclose(
        free.x.left.T @ free.x.left, free.x.right.T @ free.x.right, atol=1e-2
    )

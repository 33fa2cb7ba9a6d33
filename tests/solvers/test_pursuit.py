import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from benchmarks.plain_clash import plain_clash
from repro import baselines
from repro.problems import block_support, clustered_support, gaussian_regression, random_support
from repro.projections import BlockBudget, Clustered
from repro.solvers import clash, subspace_pursuit


def iterates_of(solver, *arguments, **options):
    iterates = []
    solver(*arguments, monitor=lambda x: iterates.append(x) or {}, **options)
    return iterates


@pytest.mark.parametrize("multiple", [0.5, 0.9, 1, 1.5])
@pytest.mark.parametrize("seed", range(4))
def test_clash_has_the_iterates_of_the_printed_algorithm(seed, multiple):
    rng = np.random.default_rng(seed)
    A, x, y = gaussian_regression(rng, 60, 200, random_support(rng, 200, 21), noise=0.05)
    radius = multiple * np.abs(x).sum()
    ours, plain = iterates_of(clash, A, y, 21, radius), list(plain_clash(A, y, 21, radius, 1e-12))
    assert len(ours) >= 2
    np.testing.assert_allclose(ours, plain[: len(ours)], atol=1e-8)


@pytest.mark.parametrize("k", [12, 20, 35])
def test_subspace_pursuit_has_the_textbook_iterates(rng, k):
    A, _, y = gaussian_regression(rng, 60, 200, random_support(rng, 200, 20), noise=0.05)
    support, residual = np.array([], int), y
    for ours in iterates_of(subspace_pursuit, A, y, k):
        merged = np.union1d(support, np.argsort(-np.abs(A.T @ residual))[:k])
        support = merged[np.argsort(-np.abs(np.linalg.lstsq(A[:, merged], y)[0]))[:k]]
        values = np.linalg.lstsq(A[:, support], y)[0]
        residual = y - A[:, support] @ values
        np.testing.assert_allclose(ours[support], values, atol=1e-8)


@pytest.mark.parametrize("k", [8, 25, 45])  # up to more columns than rows
def test_clash_ends_optimal_on_its_support(rng, k):
    A, x, y = gaussian_regression(rng, 40, 120, random_support(rng, 120, 15), noise=0.1)
    radius = 0.8 * np.abs(x).sum()
    found = clash(A, y, k, radius).x
    assert np.count_nonzero(found) <= k
    reference = baselines.constrained_lasso(A[:, found != 0], y, radius, tol=1e-12).x
    np.testing.assert_allclose(found[found != 0], reference, atol=1e-6)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("unit", [0, 1j])
def test_recovery_with_any_map(rng, form, unit):
    A, x, _ = gaussian_regression(rng, 50, 150, random_support(rng, 150, 8))
    A, x = A + unit * rng.standard_normal(A.shape) / 7, x * (1 + unit * rng.standard_normal(150))
    np.testing.assert_allclose(subspace_pursuit(form(A), A @ x, 8).x, x, atol=1e-8)
    np.testing.assert_allclose(clash(form(A), A @ x, 8, np.abs(x).sum()).x, x, atol=1e-8)


@pytest.mark.parametrize("structure", ["clusters", "blocks"])
def test_a_model_recovers_more_than_sparsity_alone(rng, structure):
    model = Clustered(24, 2) if structure == "clusters" else BlockBudget(np.arange(192) // 8, 1)
    recovered = np.zeros(2)
    for _ in range(20):
        clustered = structure == "clusters"
        support = clustered_support(rng, 192, 24, 2) if clustered else block_support(rng, model)
        A, x, y = gaussian_regression(rng, 58, 192, support)
        plain, modelled = (clash(A, y, k, np.abs(x).sum()).x for k in (24, model))
        np.testing.assert_array_equal(model.project(modelled), modelled)
        recovered += [np.allclose(plain, x), np.allclose(modelled, x)]
    assert recovered[1] > recovered[0]


def test_a_cycle_is_reported_as_a_stall(rng):
    results = []
    for _ in range(40):
        A, _, y = gaussian_regression(rng, 20, 80, random_support(rng, 80, 12))
        results.append(subspace_pursuit(A, y, 8, max_iterations=10_000))
    assert {result.status for result in results} == {"converged", "stalled"}

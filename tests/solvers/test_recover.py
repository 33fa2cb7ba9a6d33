import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from repro import InputError
from repro.operators import Counted, SubsampledDCT, as_linear_map
from repro.operators._projected import Projected
from repro.problems import gaussian_regression, random_support, relative_error
from repro.solvers import recover_sparse, subspace_pursuit


def test_recovery_far_beyond_subspace_pursuit(rng):
    recovered = np.zeros(2)
    for _ in range(200):
        A, x, y = gaussian_regression(rng, 250, 800, random_support(rng, 800, 105))
        found = (solver(A, y, 105).x for solver in (recover_sparse, subspace_pursuit))
        recovered += [relative_error(estimate, x) < 1e-6 for estimate in found]
    assert recovered[0] >= 0.4 * 200
    assert recovered[1] <= 0.1 * 200


def test_recovery_with_fewer_than_2k_rows(rng):
    for _ in range(5):
        A, x, y = gaussian_regression(rng, 280, 400, random_support(rng, 400, 165))
        assert relative_error(recover_sparse(A, y, 165).x, x) < 1e-6


@pytest.mark.parametrize("noise", [0, 0.05])
def test_an_easy_problem_takes_few_passes(rng, noise):
    matrix, x, y = gaussian_regression(rng, 200, 600, random_support(rng, 600, 15), noise)
    A = Counted(matrix)
    result = recover_sparse(A, y, 15)
    assert result.converged
    assert relative_error(result.x, x) <= noise + 1e-7
    assert A.applications - A.restricted <= 16 + 15  # of which 16 probe the norms of the columns


def test_coherent_columns_are_not_taken_for_an_easy_problem(rng):
    recovered = np.zeros(2)
    for _ in range(30):
        A, x, _ = gaussian_regression(rng, 120, 400, random_support(rng, 400, 12))
        for j in range(1, 400):
            A[:, j] = 0.95 * A[:, j - 1] + 0.31 * A[:, j]
        found = (solver(A, A @ x, 12).x for solver in (recover_sparse, subspace_pursuit))
        recovered += [np.allclose(estimate, x) for estimate in found]
    assert recovered[0] > max(recovered[1], 20)


def test_most_small_problems_reach_the_best_subset(rng):
    optimal = 0
    for _ in range(20):
        A, _, y = gaussian_regression(rng, 12, 16, random_support(rng, 16, 3), noise=0.3)
        least = min(np.linalg.lstsq(A[:, S], y)[1][0] for S in combinations(range(16), 3))
        result = recover_sparse(A, y, 3)
        misfit = np.sum((y - A @ result.x) ** 2)
        assert result.history["objective"][-1] == pytest.approx(misfit / 2)
        assert np.diff(result.history["objective"]).max() <= 1e-12
        optimal += misfit <= least * (1 + 1e-9)
    assert optimal >= 15


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory as Linux reports it")
def test_a_dct_of_a_million_entries_takes_under_a_gigabyte():
    code = """
import numpy as np
from repro.operators import SubsampledDCT
from repro.solvers import recover_sparse
rng, n, k = np.random.default_rng(0), 2**20, 2**14
A, x = SubsampledDCT(n, rng.choice(n, n // 4, replace=False)), np.zeros(n)
x[rng.choice(n, k, replace=False)] = rng.choice([-1, 1], k)
error = np.abs(recover_sparse(A, A.forward(x), k).x - x).max()
print(error, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
    error, kilobytes = subprocess.check_output([sys.executable, "-c", code]).split()
    assert float(error) < 1e-6
    assert int(kilobytes) < 1e6


def autoregressive(rng, m, n, correlation):
    A = rng.standard_normal((m, n))
    for j in range(1, n):
        A[:, j] = correlation * A[:, j - 1] + np.sqrt(1 - correlation**2) * A[:, j]
    return A


def as_columns(A):
    """A map that gives its columns but holds no matrix, as the estimators pass."""
    return Projected(as_linear_map(A), np.empty((len(A), 0)))


def plant(rng, n, values):
    x = np.zeros(n, values.dtype)
    x[random_support(rng, n, values.size)] = values
    return x


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.standard_normal(116),
        lambda rng: rng.choice([-1.0, 1.0], 82),
        lambda rng: rng.standard_cauchy(116),
        lambda rng: np.ones(105),
        lambda rng: rng.standard_normal(130) + 1j * rng.standard_normal(130),
    ],
    ids=["Gaussian", "signs", "heavy tails", "ones", "complex"],
)
def test_recovery_beyond_l1_minimisation_whatever_the_entries(rng, draw):
    recovered = 0
    for _ in range(6):
        A = rng.standard_normal((250, 800)) * np.logspace(-4, 4, 800)
        scaled = plant(rng, 800, draw(rng))
        x = 1e-30 * scaled / np.logspace(-4, 4, 800)
        found = recover_sparse(A, A @ x, np.count_nonzero(x), max_iterations=20).x
        recovered += np.allclose(found, x, rtol=1e-6, atol=0)
    assert recovered >= 4


@pytest.mark.parametrize("form", [sparse.csc_array, aslinearoperator, np.float32, None])
def test_message_passing_takes_any_map(rng, form):
    if form is None:
        A = SubsampledDCT(800, rng.choice(800, 250, replace=False))
    else:
        A = form(rng.standard_normal((250, 800)))
    x = plant(rng, 800, np.ones(95))  # of which the pursuits find about half
    assert relative_error(recover_sparse(A, A @ x, 95).x, x) < 1e-6


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, sparse.csc_array, as_columns])
def test_the_best_subset_of_correlated_columns_is_that_of_enumeration(rng, form):
    for _ in range(8):
        A = autoregressive(rng, 20, 14, 0.9)
        y = A @ plant(rng, 14, rng.choice([-1.0, 1.0], 3)) + 0.5 * rng.standard_normal(20)
        A[:, 0], A[:, 1], A[:, 2] = 0, 1e6 * A[:, 5], 1e-6 * A[:, 2]
        unit = A[:, 2:] / np.linalg.norm(A[:, 2:], axis=0)
        least = min(np.linalg.lstsq(unit[:, S], y)[1][0] for S in combinations(range(12), 3))
        x = recover_sparse(form(A), y, 3).x
        assert np.count_nonzero(x) <= 3
        assert np.sum((y - A @ x) ** 2) == pytest.approx(least, rel=1e-5)


def test_no_exchange_improves_a_subset_of_many_correlated_columns(rng):
    A = autoregressive(rng, 100, 400, 0.95)
    y = A @ plant(rng, 400, rng.choice([-1.0, 1.0], 8)) + rng.standard_normal(100)
    x = recover_sparse(A, y, 8).x
    for kept in combinations(np.flatnonzero(x), 7):
        basis = np.linalg.qr(A[:, kept])[0]
        rest, others = (B - basis @ (basis.T @ B) for B in (y, np.delete(A, kept, axis=1)))
        least = rest @ rest - ((rest @ others) ** 2 / np.sum(others**2, axis=0)).max()
        assert least >= (1 - 1e-5) * np.sum((y - A @ x) ** 2)


@pytest.mark.parametrize("rank", [0, 1, 5])
@pytest.mark.parametrize("k", [3, 25, 45, 60])
def test_a_matrix_of_low_rank_gets_a_finite_fit(rng, rank, k):
    A = rng.standard_normal((40, rank)) @ rng.standard_normal((rank, 60))
    y = rng.standard_normal(40)
    x = recover_sparse(A, y, k).x
    assert np.count_nonzero(x) <= k and np.isfinite(x).all()
    if k >= rank:
        least = np.linalg.norm(y - A @ np.linalg.lstsq(A, y)[0])
        assert np.linalg.norm(y - A @ x) == pytest.approx(least)


def test_noise_ends_the_search_once_few_entries_are_in_doubt(rng):
    A, x, y = gaussian_regression(rng, 400, 1600, random_support(rng, 1600, 60), noise=0.03)
    result = recover_sparse(A, y, 60)
    assert result.converged and result.iterations < 20
    assert result.history["objective"][-1] <= np.linalg.lstsq(A[:, x != 0], y)[1][0] / 2


def test_exchanges_do_not_fit_noise_by_huge_entries_on_similar_columns(rng):
    places = np.arange(160)
    A = np.exp(-(((places[:, None] - places) / 2.5) ** 2))
    for _ in range(3):
        x = plant(rng, 160, rng.standard_normal(40))
        y = A @ x + 0.3 * (A @ x).std() * rng.standard_normal(160)
        assert np.linalg.norm(recover_sparse(A, y, 40).x) < 2 * np.linalg.norm(x)


def test_a_failure_in_one_part_of_a_banded_matrix_is_not_taken_for_noise(rng):
    band = abs(np.linspace(0, 800, 250)[:, None] - np.arange(800)) < 66
    for _ in range(4):
        A, x = band * rng.standard_normal(band.shape), np.zeros(800)
        x[rng.choice(120, 36, replace=False)] = rng.choice([-1, 1], 36)  # too many for their rows
        x[200::45] = 1
        result = recover_sparse(A, A @ x, 50)
        assert relative_error(result.x, x) < 1e-6 or result.iterations > 40


@pytest.mark.parametrize(("k", "noise", "iterations"), [(140, 0, 1), (20, 0.05, 3)])
def test_a_start_at_the_solution_ends_at_once(rng, k, noise, iterations):
    A, x, y = gaussian_regression(rng, 250, 800, random_support(rng, 800, k), noise)
    scales = np.logspace(-3, 3, 800)
    solution = recover_sparse(A * scales, y, k).x if noise else x / scales
    result = recover_sparse(A * scales, y, k, start=solution)
    assert result.converged and result.iterations <= iterations
    np.testing.assert_allclose(result.x, solution)


@pytest.mark.parametrize("k", [10, 105])
@pytest.mark.parametrize("size", [0, 1e9])
def test_a_bad_start_does_no_harm(rng, k, size):
    A, x, y = gaussian_regression(rng, 250, 800, random_support(rng, 800, k))
    assert relative_error(recover_sparse(A, y, k, start=size * (x == 0)).x, x) < 1e-6


@pytest.mark.parametrize("start", [[1.0, 2.0], [1.0, np.nan, 0.0], [1j, 0, 0]])
def test_a_start_is_checked(start):
    with pytest.raises(InputError, match="start"):
        recover_sparse(np.eye(3), np.ones(3), 1, start=start)

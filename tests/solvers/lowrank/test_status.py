"""A small change is not convergence, huge outliers hide nothing, and a free answer is named."""

import warnings

import numpy as np
import pytest
from scipy import sparse

from repro import solvers
from repro.operators import LowRank
from repro.solvers import Measurements, UndeterminedWarning, complete_matrix


def matrix_error(estimate, X):
    return np.linalg.norm(estimate.to_dense() - X) / np.linalg.norm(X)


def planted(rng, shape=(60, 40), rank=2):
    return rng.standard_normal((shape[0], rank)) @ rng.standard_normal((rank, shape[1]))


def sampled(rng, X, share):
    return np.where(rng.random(X.shape) < share, X, np.nan)


def split(name, data, k, rank=2, **options):
    sizes = () if name == "principal_component_pursuit" else (rank, k)
    return getattr(solvers, name)(data, *sizes, **options)


ROBUST = pytest.mark.parametrize("name", ["principal_component_pursuit", "robust_alps", "godec"])
OUTLIERS = {
    "overflow": [2**31 - 1],
    "fill value": [1e20],
    "largest double": [-1.7e308],
    "several sizes": [1e20, -(2**31), 1e6, 1e4, -300, 20, 9],
    "a twentieth": [-9999] * 120,
}


@ROBUST
@pytest.mark.parametrize("values", OUTLIERS.values(), ids=OUTLIERS)
def test_outliers_of_any_size(name, values, rng):
    L = planted(rng)
    data = L.copy()
    data.flat[rng.choice(L.size, len(values), replace=False)] = values
    result = split(name, data, len(values))
    assert result.converged and matrix_error(result.x.low_rank, L) < 1e-4
    np.testing.assert_allclose(result.x.sparse, data - L, rtol=1e-9, atol=1e-3)
    assert name == "principal_component_pursuit" or np.count_nonzero(result.x.sparse) == len(values)


@ROBUST
@pytest.mark.parametrize("offset", [1e6, 1e9])
def test_outliers_on_an_offset(name, offset, rng):
    L = planted(rng) + offset
    result = split(name, L + 9 * (np.arange(L.size) % 47 == 0).reshape(L.shape), 52, rank=3)
    assert result.converged and np.abs(result.x.low_rank.to_dense() - L).max() < 1e-3


@pytest.mark.parametrize("name", ["robust_alps", "godec"])
def test_large_rows_are_not_outliers(name, rng):
    rows = np.logspace(-3, 3, 60)[:, None]
    L = rows * planted(rng)
    data = L.copy()
    data[5, 5] = 1e20
    result = split(name, data, 1)
    assert result.converged and np.abs((result.x.low_rank.to_dense() - L) / rows).max() < 1e-3


def test_a_huge_entry_stays_in_the_low_rank_part_where_that_is_optimal(rng):
    data = planted(rng, (12, 10))
    data[3, 4] = 1e8
    # With a weight above 1, the optimum is M = 0.
    result = solvers.principal_component_pursuit(data, 2)
    assert result.converged and not result.x.sparse.any()
    np.testing.assert_allclose(result.x.low_rank.to_dense(), data, atol=1e-3)


def test_a_huge_outlier_among_missing_entries(rng):
    L = planted(rng)
    data = sampled(rng, L, 0.7)
    data[3, 4] = 2**31 - 1
    places = np.nonzero(~np.isnan(data))
    for form in data, sparse.coo_array((data[places], places)):
        result = solvers.robust_alps(form, 2, 1)
        assert result.converged and matrix_error(result.x.low_rank, L) < 1e-6


def test_without_the_screen_the_published_start_fits_the_outlier(rng):
    data = planted(rng)
    data[3, 4] = 1e6
    assert solvers.godec(data, 2, 1, screen=False).x.low_rank.at(3, 4) == pytest.approx(1e6)


@pytest.mark.parametrize("name", ["svp", "rsvp", "factored_sensing", "nuclear_ist"])
def test_a_tiny_step_is_not_convergence(name, rng):
    X = planted(rng, (12, 10))
    size = 0.01 if name == "nuclear_ist" else 2
    result = getattr(solvers, name)(
        sampled(rng, X, 0.8), size, step=1e-11, tol=1e-2, max_iterations=150
    )
    assert not result.converged or matrix_error(result.x, X) < 0.05


def test_a_tiny_step_on_a_users_loss(rng):
    U = rng.standard_normal((6, 2))

    def loss(X):
        return np.sum((X.to_dense() - U @ U.T) ** 2) / 2, X.to_dense() - U @ U.T

    options = {"step": 1e-11, "max_iterations": 20}
    assert not solvers.psd_descent(loss, U + 1, **options).converged
    assert not solvers.bilinear_descent(loss, LowRank(U + 1, U), **options).converged
    assert not solvers.sparse_pca(U @ U.T, 2, 1, **options).converged
    assert solvers.psd_descent(loss, U, **options).converged


@pytest.mark.parametrize("name", ["nuclear_ist", "nuclear_apg", "nuclear_fpc"])
@pytest.mark.parametrize("penalty", [1e-9, 1e-20])
def test_a_tiny_penalty_does_not_pass_the_zero_filled_matrix(name, penalty, rng):
    X = planted(rng, (20, 20))
    result = getattr(solvers, name)(sampled(rng, X, 0.8), penalty, max_iterations=200)
    assert not result.converged or matrix_error(result.x, X) < 1e-4


def test_the_first_choice_for_an_unknown_rank_on_an_offset(rng):
    X = planted(rng, (24, 30)) + 1e9
    result = solvers.nuclear_apg(sampled(rng, X, 0.75), 0.01, continuation=True, line_search=True)
    assert result.converged and np.abs(result.x.to_dense() - X).max() < 0.02


def test_alps1_says_when_it_rests_away_from_the_solution():
    rng = np.random.default_rng(3)
    X, A = planted(rng, (30, 30), 4), rng.standard_normal((450, 900))
    observed = Measurements(A, A @ X.ravel(), X.shape)
    result = solvers.matrix_alps1(observed, 4)
    assert result.status == "stalled" and matrix_error(result.x, X) > 0.01
    result = solvers.matrix_alps1(observed, 4, projection="two_sided")
    assert result.converged and matrix_error(result.x, X) < 1e-6


@pytest.mark.parametrize("noise", [1e-6, 1e-3, 0.3])
@pytest.mark.parametrize(
    "name",
    [
        "svp",
        "matrix_niht",
        "matrix_cgiht",
        "matrix_alps1",
        "matrix_alps2",
        "asd",
        "lmafit",
        "riemannian_cg",
        "rsvp",
    ],
)
def test_a_fit_to_noisy_data_has_converged(name, noise, rng):
    X = planted(rng, (30, 30))
    observed = sampled(rng, X + noise * rng.standard_normal(X.shape), 0.7)
    result = getattr(solvers, name)(observed, 2)
    assert result.converged and matrix_error(result.x, X) < noise


def test_grasta_converges_beside_a_huge_outlier(rng):
    X = planted(rng, (30, 30))
    observed = sampled(rng, X, 0.8)
    observed[3, 4] = 2**31 - 1
    result = solvers.grasta(observed, 2)
    assert result.converged and matrix_error(result.x, X) < 0.01


def test_a_completion_that_the_entries_leave_free_warns(rng):
    X = planted(rng)
    short, blocks, huge = (sampled(rng, X, 0.6) for _ in range(3))
    short[7] = np.r_[X[7, 0], np.full(39, np.nan)]
    blocks[:30, :20] = blocks[30:, 20:] = np.nan
    huge[3, 4] = 1e20
    for observed, rank, message in [
        (sampled(rng, X, 0.3), 20, "unknowns"),
        (short, 2, "row 7 has 1 of them"),
        (short.T, 2, "column 7 has 1 of them"),
        (blocks, 2, "2 blocks"),
        (huge, 2, "row 3, column 4"),
    ]:
        with pytest.warns(UndeterminedWarning, match=message):
            complete_matrix(observed, rank)


def test_a_determined_completion_does_not_warn(rng):
    X = planted(rng)
    with warnings.catch_warnings(action="error"):
        for observed, rank in (sampled(rng, X, 0.5), 2), (sampled(rng, X, 0.5), 3), (X, 40):
            assert matrix_error(complete_matrix(observed, rank).x, X) < 1e-6

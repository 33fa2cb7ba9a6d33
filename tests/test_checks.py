"""What the shared checks make of labels, masks, types and precision, seen through public calls."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

from repro import InputError, baselines, problems, projections, solvers
from repro.operators import Counted, LowRank, as_linear_map

COVARIANCE = pd.DataFrame(np.eye(2), ["a", "b"], ["a", "b"])
DAYS = pd.date_range("2020-01-01", periods=4)


@pytest.mark.parametrize(
    "solve",
    [
        lambda *data: solvers.sparse_portfolio(*data, 2, 1),
        lambda *data: baselines.portfolio(*data, 1),
    ],
)
def test_a_mean_must_be_in_the_order_of_the_covariance(solve):
    mean = pd.Series({"b": 1.0, "a": 0.0})
    for reordered in (mean, mean.to_frame(), mean.to_frame().T):
        with pytest.raises(InputError, match="another order: 'a' and 'b' at position 0"):
            solve(COVARIANCE, reordered)
    with pytest.raises(InputError, match="different labels: 'b' and 'c'"):
        solve(COVARIANCE, pd.Series({"a": 0.0, "c": 1.0}))
    with pytest.raises(InputError, match="rows of covariance and the columns of covariance"):
        solve(COVARIANCE[["b", "a"]], [0, 1])
    np.testing.assert_allclose(solve(COVARIANCE, mean[["a", "b"]]).x, [0.25, 0.75], atol=1e-8)


def fit(rows, entries):
    y = pd.Series([1.0, 2, 3, 4], entries)
    return solvers.omp(pd.DataFrame(np.eye(4), rows), y, 4).x


@pytest.mark.parametrize(
    ("rows", "entries"),
    [
        (None, [3, 2, 1, 0]),
        ([0, 1, 3, 4], [0, 2, 3, 4]),
        ([7, 8, 9, 10], ["8", "7", "9", "10"]),
        (DAYS, DAYS.astype(str)[::-1]),
        (list("aabb"), list("abab")),
        (pd.MultiIndex.from_product([[1, 2], [1, 2]]), [(1, 1), (2, 1), (1, 2), (2, 2)]),
    ],
)
def test_indexes_that_contradict_the_positions(rows, entries):
    with pytest.raises(InputError, match="the rows of A and the entries of y"):
        fit(rows, entries)


@pytest.mark.parametrize(
    ("rows", "entries"),
    [
        (None, [9, 2, 0, 5]),
        (DAYS, None),
        (DAYS, DAYS.astype(str)),
        (DAYS, DAYS.to_period()),
        ([7, 8, 9, 10], ["7.0", "8.0", "9.0", "10.0"]),
        (list("abcd"), list("ABCD")),
        ([np.nan, 1, 1, 2], [np.nan, 1, 1, 2]),
    ],
)
def test_indexes_that_do_not(rows, entries):
    np.testing.assert_allclose(fit(rows, entries), [1, 2, 3, 4])


@pytest.mark.parametrize("lag", [-2, 1])
def test_a_lag_pairs_by_position_with_a_warning(lag):
    with pytest.warns(UserWarning, match="different labels"):
        np.testing.assert_allclose(fit(DAYS, DAYS.shift(lag)), [1, 2, 3, 4])


@pytest.mark.parametrize("y", [["1", "2.5", "-3e0"], pd.Categorical([1, 2.5, -3])])
def test_text_and_categories_that_are_numbers_keep_their_values(y):
    np.testing.assert_allclose(solvers.omp(np.eye(3), y, 3).x, [1, 2.5, -3])


def test_the_labels_of_xarray():
    xarray = pytest.importorskip("xarray")
    A = xarray.DataArray(np.eye(4), {"time": DAYS}, ("time", "feature"))
    y = xarray.DataArray([1.0, 2, 3, 4], {"time": DAYS})
    np.testing.assert_allclose(solvers.omp(A, y, 4).x, y)
    with pytest.raises(InputError, match="another order"):
        solvers.omp(A, y[::-1], 4)
    with pytest.raises(InputError, match="transpose"):
        problems.psnr(A.T, A)


@pytest.mark.parametrize(
    "call",
    [
        lambda A, v: solvers.lasso(Counted(as_linear_map(A)), v, 1),
        lambda A, v: solvers.Measurements(A, v, (2, 2)),
        lambda A, v: solvers.consensus_admm([solvers.SquaredResidual(A)], v),
        lambda A, v: solvers.sparse_pca(A, 1, 0.1, start=v.to_frame()),
        lambda A, v: solvers.sparse_density(A, 2, v),
        lambda A, v: solvers.sparse_density(A, 2, 1).x(v.to_frame().T),
        lambda A, v: solvers.lasso([A["a"], v], [1, 2], 1),
        lambda A, v: solvers.factored_svd(A, v, A),
        lambda A, v: as_linear_map(A) @ v,
        lambda A, v: baselines.lasso(A, v, 1),
        lambda A, v: baselines.rank_top(A, v > 2, 1),
        lambda A, v: projections.group_ball(A["a"], v, 1),
        lambda A, v: problems.block_coherence(A, v),
        lambda A, v: problems.auc(A["a"], v > 2),
        lambda A, v: problems.pos_at_top(A["a"], v > 2),
        lambda A, v: problems.snr(A["a"], v),
        lambda A, v: problems.relative_error(A[["a"]], v),
        lambda A, v: problems.procrustes_distance(A[["a"]], v.to_frame()),
    ],
)
def test_other_arguments_that_must_line_up(call):
    A = pd.DataFrame(np.eye(4), list("abcd"), list("abcd"))
    v = pd.Series([1.0, 2, 3, 4], list("abcd"))
    call(A, v)
    with pytest.raises(InputError, match="another order"):
        call(A, v.iloc[::-1])


TABLE = [[1, 2, 3], [2, None, 6], [3, 6, None]]


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        *(pd.DataFrame(TABLE, dtype=t) for t in ("Int64", "UInt8", "Float32", "int8[pyarrow]")),
        pd.DataFrame(TABLE, dtype=object),
        pd.DataFrame(TABLE, dtype="Int64").to_numpy(),
        pd.DataFrame(TABLE).astype(pd.SparseDtype(float)),
        [[Decimal(1), 2, 3], [2, pd.NA, 6], [3, 6, pd.NaT]],
        list(np.ma.masked_equal([[1, 2, 3], [2, -9, 6], [3, 6, -9]], -9)),
    ],
)
def test_every_kind_of_blank_is_completed(table):
    X = solvers.complete_matrix(table, 1).x.to_dense()
    np.testing.assert_allclose([X[1, 1], X[2, 2]], [4, 9], rtol=1e-5)
    with pytest.raises(InputError, match=r"NaN|masked"):
        solvers.lasso(table, np.ones(3), 1)


@pytest.mark.parametrize(
    ("column", "kind"),
    [
        (DAYS, "dates"),
        (DAYS.tz_localize("UTC"), "dates"),
        (DAYS.date, "dates"),
        (DAYS - DAYS[0], "durations"),
        (pd.Categorical(list("abca")), "text"),
        (["1", "2", "n/a", "4"], "text"),
    ],
)
def test_a_column_that_is_no_number_is_named(column, kind):
    A = pd.DataFrame({"size": np.arange(4.0), "odd": column})
    with pytest.raises(InputError, match=f"column 'odd' of A .* holds {kind}"):
        solvers.lasso(A, np.ones(4), 1)


def test_complex_objects_stay_complex():
    y = np.array([np.complex64(1j), 2.0], object)
    np.testing.assert_allclose(solvers.omp(np.eye(2), y, 2).x, [1j, 2])
    with pytest.raises(InputError, match="real"):
        projections.simplex(y)


def test_small_and_large_integers_do_not_wrap():
    estimate, truth = np.array([[10, 200], [20, 190]], np.uint8)
    assert problems.relative_error(estimate, truth) == pytest.approx((200 / 36500) ** 0.5)
    assert projections.SquaredL2(2).value(estimate) == 40100
    assert projections.ExclusiveNorm([[0, 1]]).value(np.array([-128, 0], np.int8)) == 128**2
    assert LowRank(estimate[:, None], truth[:, None]).to_dense()[1, 1] == 38000
    twice = sparse.coo_array((estimate[[1, 1]], ([0, 0], [0, 0])), (1, 1))
    assert solvers.omp(twice, [800], 1).x == pytest.approx([2])
    with pytest.raises(InputError, match="below 2"):
        projections.GroupNorm([2**60, 2**60 + 1])


def test_repeated_sparse_entries_add_up_and_stay_in_the_input():
    A = sparse.csc_array(([3.0, -2, 2], [0, 0, 1], [0, 2, 3]), (2, 2))
    np.testing.assert_allclose(as_linear_map(A).column_norms, [1, 2])
    assert A.data.tolist() == [3, -2, 2]


def test_the_padding_of_blocks_is_not_observed():
    with pytest.raises(InputError, match="padding"):
        solvers.complete_matrix(sparse.csr_array(np.triu(np.ones((4, 4)))).tobsr((2, 2)), 1)


@pytest.mark.parametrize(
    "call",
    [
        lambda x: as_linear_map(np.eye(4)) @ x,
        lambda x: projections.hard_threshold(x, 1),
        lambda x: projections.L1Norm().prox(x, 1),
        lambda x: projections.SquaredL2().value(x),
        lambda x: projections.GroupNorm([0, 0, 1, 1]).prox(x, 1),
        lambda x: projections.ExclusiveNorm([[0, 1]]).prox(x, 1),
        lambda x: projections.Indicator(np.abs).prox(x, 1),
        lambda x: projections.TotalVariation((2, 2)).prox(x, 1),
        lambda x: problems.relative_error(np.ones(4), x),
        lambda x: problems.matrix_error(x, LowRank(np.eye(2), np.eye(2))),
        lambda x: problems.auc(np.arange(4), x > 2),
        lambda x: solvers.randomized_svd(x.reshape(2, 2), 1),
        lambda x: solvers.group_lengths(x.reshape(1, 2, 2), 1),
    ],
)
def test_a_mask_is_never_dropped(call):
    call(np.ma.array([1.0, 2, 3, 4]))
    with pytest.raises(InputError, match="masked"):
        call(np.ma.masked_equal([1.0, 2, 3, 4], 2))


def test_class_labels_keep_their_order_and_their_blanks():
    risk = pd.Series(pd.Categorical(["low", "high", "high"], ["low", "high"], ordered=True))
    assert problems.auc([1, 2, 3], risk) == problems.auc([1, 2, 3], risk.to_frame()) == 1
    for labels in (pd.array([True, None, False], "boolean"), ["yes", None, "yes"]):
        with pytest.raises(InputError, match="missing"):
            problems.auc([1, 2, 3], labels)


def test_a_problem_from_a_mat_file(rng):
    A, x = sparse.random_array((30, 40), density=0.5, rng=rng), np.zeros(40)
    x[[3, 17]] = 1, -2
    io.savemat("problem.mat", {"A": A, "y": (A @ x)[:, None], "k": 2.0})
    given = io.loadmat("problem.mat")
    result = solvers.recover_sparse(given["A"], given["y"], given["k"])
    np.testing.assert_allclose(result.x, x, atol=1e-10)
    with pytest.raises(InputError, match="whole number"):
        solvers.recover_sparse(A, A @ x, given["k"] + 0.5)


def test_a_row_of_samples_is_a_vector(rng):
    samples = rng.standard_normal(50)
    row, plain = (solvers.sparse_density(each, 3, 0.5).x for each in (samples[None], samples))
    np.testing.assert_array_equal(row.centres, plain.centres)


@pytest.mark.parametrize("dtype", [np.float32, np.float16])
def test_a_singular_covariance_in_low_precision(dtype, rng):
    returns = 0.02 * (rng.standard_normal((40, 300)) + 3 * rng.standard_normal((40, 1)))
    exact = np.cov(returns.T)
    rounded = exact.astype(dtype)
    rounded[0, 1] = np.nextafter(rounded[0, 1], dtype(1))
    result, best = (solvers.sparse_portfolio(S, np.zeros(300), 300, 0) for S in (rounded, exact))
    assert result.converged
    assert result.x @ exact @ result.x == pytest.approx(best.x @ exact @ best.x, rel=0.01)
    assert solvers.graphical_lasso(rounded[:9, :9], 1e-3).converged


@pytest.mark.parametrize("dtype", [float, np.float32])
def test_a_large_variance_hides_no_indefinite_block(dtype):
    S = np.array([[1e8, 0, 0], [0, 1, 2], [0, 2, 1]], dtype)
    with pytest.raises(InputError, match="semidefinite"):
        solvers.sparse_portfolio(S, np.zeros(3), 3, 0)


def test_samples_of_a_singular_covariance(rng):
    direction = np.array([1e-8, -2, 0, 1e8])
    samples = problems.gaussian_samples(rng, np.outer(direction, direction), 2000)
    np.testing.assert_allclose(samples, np.outer(samples[:, 1] / -2, direction), rtol=1e-10)
    assert samples[:, 1].std() == pytest.approx(2, rel=0.1)


def test_depolarising_is_a_share(rng):
    with pytest.raises(InputError, match="depolarising must be from 0 to 1"):
        problems.tomography(rng, problems.random_state(rng, 2), 8, depolarising=1.5)

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from repro import InputError, baselines
from repro.problems import auc, pos_at_top, roc
from repro.solvers import rank_top, ranking_admm, toppush
from repro.solvers.ranking import _point

SOLVERS = [rank_top, toppush, ranking_admm]


def examples(rng, rows=90, columns=6, gap=2.5):
    labels = rng.permutation(rows) < rows // 3
    X = rng.standard_normal((rows, columns)) + gap / np.sqrt(columns) * labels[:, None] + 1
    return X * (rng.random(X.shape) < 0.9), labels


def value(X, labels, ridge, w):
    scores = X @ w
    return ridge / 2 * w @ w + np.mean((1 + scores[~labels].max() - scores[labels]).clip(0) ** 2)


@pytest.mark.parametrize("form", [np.asarray, sparse.csc_matrix])
@pytest.mark.parametrize("shape", [(90, 6), (30, 50)])
@pytest.mark.parametrize("solver", SOLVERS)
def test_the_optimum_is_cvxpys(rng, solver, shape, form):
    X, labels = examples(rng, *shape)
    result = solver(form(X), labels, 0.1, tol=1e-8, max_iterations=50_000)
    truth = baselines.rank_top(X, labels, 0.1)
    assert result.converged
    np.testing.assert_allclose(result.x, truth.x, atol=2e-4)
    assert result.history["objective"][-1] == pytest.approx(truth.history["objective"][-1], 1e-5)


@pytest.mark.parametrize("variant", ["plain", "accelerated", "restarted"])
@pytest.mark.parametrize("stop", ["relative", "absolute"])
def test_the_strongly_convex_problem_has_its_own_optimum(rng, variant, stop):
    X, labels = examples(rng)
    result = ranking_admm(X, labels, 0.1, variant=variant, convexity=0.01, stop=stop, tol=1e-8)
    truth = baselines.rank_top(X, labels, 0.1, convexity=0.01)
    assert result.converged
    np.testing.assert_allclose(result.x, truth.x, atol=1e-5)
    assert result.history["objective"][-1] == pytest.approx(truth.history["objective"][-1], 1e-5)
    assert np.linalg.norm(truth.x - rank_top(X, labels, 0.1).x) > 0.05


@pytest.mark.parametrize("ridge", [1e-6, 1e-2, 1e3])
def test_the_gap_is_a_certificate(ridge):
    for seed in range(8):
        rng = np.random.default_rng(seed)
        X, labels = examples(rng, gap=rng.uniform(0, 8))
        X = np.c_[X, X[:, 0], 0 * labels, 1 + 0 * labels].round(seed % 3)  # with ties
        result = rank_top(X, labels, ridge)
        best = value(X, labels, ridge, baselines.rank_top(X, labels, ridge, tol=1e-11).x)
        objective, gap = result.history["objective"], result.history["criterion"]
        assert result.converged and objective[-1] == pytest.approx(
            value(X, labels, ridge, result.x)
        )
        assert (objective * (1 - gap) <= best * (1 + 1e-9)).all()


@pytest.fixture
def small_working_sets(monkeypatch):
    monkeypatch.setattr(_point, "_FEWEST", 10)


@pytest.mark.usefixtures("small_working_sets")
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("seed", range(6))
def test_a_working_set_solves_and_certifies_the_whole_problem(seed, form):
    rng = np.random.default_rng(seed)
    X, labels = examples(rng, 600, gap=rng.uniform(4, 8))
    X = np.c_[X * 10 ** rng.uniform(-1, 1, 6), X[:, 0], 0 * labels].round(seed % 3)  # with ties
    ridge = 10 ** rng.uniform(-4, 0)
    best = value(X, labels, ridge, baselines.rank_top(X, labels, ridge, tol=1e-11).x)
    result = rank_top(
        form(X), labels, ridge, monitor=lambda w: {"true": value(X, labels, ridge, w)}
    )
    objective, gap = result.history["objective"], result.history["criterion"]
    assert result.converged and best < 0.99 and objective[-1] == pytest.approx(best, 1e-6)
    np.testing.assert_allclose(objective, result.history["true"], 1e-9)
    assert (objective * (1 - gap) <= best * (1 + 1e-9)).all()


def test_a_working_set_spares_most_rows(rng, monkeypatch):
    sizes, restricted = [], _point.TopRanking.restricted
    monkeypatch.setattr(
        _point.TopRanking,
        "restricted",
        lambda problem, rows: sizes.append(len(rows) - problem.m) or restricted(problem, rows),
    )
    assert rank_top(*examples(rng, 15_000, gap=6), 0.01).converged
    assert sizes[0] == 10_000 and sizes[-1] < 3000


@pytest.mark.usefixtures("small_working_sets")
def test_a_negative_that_rises_late_joins_the_working_set(rng):
    X, labels = examples(rng, 600, gap=8)
    start = rank_top(X, labels, 0.01).x * (np.arange(6) > 0)
    X[np.where(labels, np.inf, X @ start).argmin(), 0] = 1e6  # the start's lowest negative
    result = rank_top(X, labels, 0.01, start=start)
    assert value(X, labels, 0.01, start) < 1 and result.converged
    np.testing.assert_allclose(result.x, baselines.rank_top(X, labels, 0.01).x, atol=2e-4)


@pytest.mark.usefixtures("small_working_sets")
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("shape", [(600, 6), (30, 50)])
def test_a_good_start_saves_iterations_and_any_gives_the_optimum(rng, shape, form):
    X, labels = examples(rng, *shape, gap=5)
    cold, noise = rank_top(form(X), labels, 0.1), rng.standard_normal(shape[1])
    assert rank_top(form(X), labels, 0.1, start=cold.x).iterations < cold.iterations
    for start in (cold.x / 100, 2 * cold.x, cold.x + noise / 20, 0 * noise, -cold.x, 1e300 * noise):
        result = rank_top(form(X), labels, 0.1, start=start)
        assert result.converged
        np.testing.assert_allclose(result.x, cold.x, atol=2e-4)


def test_bad_starts(rng):
    X, labels = examples(rng, columns=2)
    for start, message in [
        ([1, 2, 3], "start has 3 entries, but 2"),
        ([1, np.nan], "start.*NaN"),
        ([1, 1j], "start must be real"),
        (pd.Series([1, 2], ["b", "a"]), "another order"),
    ]:
        with pytest.raises(InputError, match=message):
            rank_top(pd.DataFrame(X, columns=["a", "b"]), labels, 1, start=start)


def test_features_of_all_scales_and_offsets(rng):
    X, labels = examples(rng)
    scales = np.logspace(0, 7, 6)
    result, plain = rank_top(X * scales + 1e3 * scales, labels, 1e-7), rank_top(X, labels, 1e-7)
    assert result.converged
    np.testing.assert_allclose(result.x * scales, plain.x, atol=1e-3)


def test_many_sparse_columns_go_to_conjugate_gradients(rng):
    X, labels = examples(rng, 60, 20)
    X = sparse.hstack([X, sparse.random_array((60, 4000), density=0.002, rng=rng)])
    result = rank_top(X, labels, 0.1)
    assert result.converged
    np.testing.assert_allclose(result.x, rank_top(X.toarray(), labels, 0.1).x, atol=1e-4)


def test_overlapping_classes_have_a_zero_optimum_but_a_ranking(rng):
    X, labels = examples(rng, 3000, 3, gap=1.5)
    result = rank_top(X, labels, 0.1)
    assert result.converged and np.linalg.norm(result.x) < 1e-6
    assert auc(X @ result.x, labels) > 0.7


@pytest.mark.parametrize("solver", SOLVERS)
def test_any_two_labels(rng, solver):
    X, labels = examples(rng)
    expected = solver(X, labels, 1).x
    for pair in [(-1, 1), (2.0, 4.0), ("ham", "spam")]:
        np.testing.assert_array_equal(solver(X, np.array(pair)[labels * 1], 1).x, expected)


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_features_at_all(solver):
    result = solver(sparse.csr_array((6, 2)), [0, 1] * 3, 1)
    assert result.converged and not result.x.any()


@pytest.mark.parametrize("solver", SOLVERS)
def test_bad_input(rng, solver):
    X, labels = examples(rng)
    for arguments, message in [
        ((X, 0 * labels, 1), "but have 1"),
        ((X, np.arange(90) % 3, 1), "but have 3"),
        ((X, labels[1:], 1), "vector of 90"),
        ((X, np.where(labels, np.nan, 0), 1), "labels contains NaN"),
        ((sparse.csr_array(np.where(X > 2, np.inf, X)), labels, 1), "X contains"),
        ((1j * X, labels, 1), "real"),
        ((X, labels, 0), "ridge"),
    ]:
        with pytest.raises(InputError, match=message):
            solver(*arguments)


def test_acceleration_needs_strong_convexity(rng):
    with pytest.raises(InputError, match="convexity"):
        ranking_admm(*examples(rng), 1, variant="accelerated", convexity=0)


def test_the_measures_count_pairs(rng):
    labels = rng.random(200) < 0.4
    scores = (rng.standard_normal(200) + 2 * labels).round(1)
    leads = scores[labels, None] - scores[~labels]
    assert pos_at_top(scores, labels) == (leads > 0).all(axis=1).sum() > 0
    assert auc(scores, labels) == pytest.approx(np.mean((leads > 0) + (leads == 0) / 2))
    false, true, _ = roc(scores, labels)
    assert true[false == 0].max() * labels.sum() == pytest.approx(pos_at_top(scores, labels))


def test_repeated_sparse_rows_change_nothing(rng):
    X, labels = examples(rng, 300, 5, gap=5)
    X = X.round()
    np.testing.assert_allclose(
        rank_top(sparse.csr_array(X), labels, 0.1).x,
        baselines.rank_top(X, labels, 0.1).x,
        atol=1e-4,
    )
    assert len(np.unique(X[~labels], axis=0)) < (~labels).sum()

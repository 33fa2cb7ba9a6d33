"""What every estimator owes: scikit-learn's conventions, warnings, errors and freedom of units."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.base import is_classifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks, get_tags

from repro import InputError, estimators
from repro.estimators import (
    GraphicalLasso,
    LassoRegressor,
    LowRankImputer,
    RobustPCA,
    SparseCovariance,
    SparseDensity,
    SparseRegressor,
    TopRanker,
)
from repro.solvers import ZeroScoreWarning

pytestmark = pytest.mark.filterwarnings("error::sklearn.exceptions.ConvergenceWarning")

CLASSES = [getattr(estimators, name) for name in estimators.__all__ if name[0].isupper()]
every_estimator = pytest.mark.parametrize("kind", CLASSES)


@pytest.fixture
def data(rng):
    X = rng.standard_normal((90, 2)) @ rng.standard_normal((2, 40))
    X += 0.3 * rng.standard_normal(X.shape)
    return X, X @ rng.standard_normal(40) + rng.standard_normal(90)


def target(estimator, y):
    return np.where(y > 0, "yes", "no") if is_classifier(estimator) else y


@every_estimator
@pytest.mark.filterwarnings("ignore:Skipping check check_array_api_input")
def test_scikit_learns_checks(kind):
    estimator_checks.check_estimator(kind())
    estimator_checks.check_dataframe_column_names_consistency(kind.__name__, kind())


@pytest.mark.parametrize("kind", [LowRankImputer, RobustPCA])
@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
def test_scikit_learns_checks_of_named_output(kind):
    for check in (
        estimator_checks.check_get_feature_names_out_error,
        estimator_checks.check_transformer_get_feature_names_out,
        estimator_checks.check_transformer_get_feature_names_out_pandas,
        estimator_checks.check_set_output_transform_pandas,
        estimator_checks.check_global_output_transform_pandas,
    ):
        check(kind.__name__, kind())


@every_estimator
def test_an_unfinished_solve_warns(kind, data):
    X, y = data
    narrow = {"width": 0.2} if kind is SparseDensity else {}  # so that k kernels are too few
    with pytest.warns(ConvergenceWarning, match=f"{kind.__name__} did not .* Raise max_iter"):
        fitted = kind(max_iter=1, **narrow).fit(X, target(kind(), y))
    assert fitted.n_iter_ == 1


@every_estimator
@pytest.mark.parametrize("bad", ["many", -1.5, np.nan])
def test_a_bad_parameter_is_named(kind, bad, data):
    X, y = data
    for name in kind().get_params().keys() - {"random_state"}:
        with pytest.raises(InputError, match=f"^{name} must be"):
            kind(**{name: bad}).fit(X, target(kind(), y))


@pytest.mark.parametrize(
    ("kind", "free_of_units"),
    [
        (SparseRegressor, lambda fit, X, scale: fit.predict(X)),
        (LassoRegressor, lambda fit, X, scale: fit.predict(X)),
        (TopRanker, lambda fit, X, scale: fit.decision_function(X)),
        (SparseDensity, lambda fit, X, scale: fit.score_samples(X) + np.log(scale).sum()),
        (GraphicalLasso, lambda fit, X, scale: fit.score(X) + np.log(scale).sum()),
        (SparseCovariance, lambda fit, X, scale: fit.mahalanobis(X)),
        (RobustPCA, lambda fit, X, scale: fit.transform(X)),
        (
            LowRankImputer,
            lambda fit, X, scale: (
                (fit.transform(np.where(np.eye(*X.shape), np.nan, X)) - X) / scale
            ),
        ),
    ],
)
def test_units_and_origins_do_not_matter(kind, free_of_units, data):
    X, y = data[0][:, :12], target(kind(), data[1])
    scale = np.logspace(-20, 15, 12)
    moved = (X + 100 * np.arange(12)) * scale
    expected = free_of_units(kind().fit(X, y), X, np.ones(12))
    np.testing.assert_allclose(free_of_units(kind().fit(moved, y), moved, scale), expected, 0, 1e-6)


@pytest.mark.parametrize(
    ("steps", "name", "poor", "good"),
    [
        ([SparseRegressor()], "sparseregressor__k", 1, 5),
        ([LassoRegressor()], "lassoregressor__alpha", 0.9, 0.01),
        ([SparseDensity()], "sparsedensity__width", 20, 0.6),
        ([GraphicalLasso()], "graphicallasso__alpha", 0.9, 0.05),
        ([SparseCovariance()], "sparsecovariance__alpha", 0.9, 0.01),
        ([RobustPCA(), LassoRegressor()], "robustpca__n_components", 1, 2),
        ([LowRankImputer(), SparseRegressor()], "sparseregressor__k", 1, 5),
    ],
)
def test_a_search_over_a_pipeline_of_data_frames(steps, name, poor, good, data):
    frame = pd.DataFrame(data[0][:, :8], columns=list("abcdefgh"))
    axes = np.linalg.svd(StandardScaler().fit_transform(frame), full_matrices=False)[0]
    pipeline = make_pipeline(StandardScaler(), *steps).set_output(transform="pandas")
    search = GridSearchCV(pipeline, {name: [poor, good]}, cv=3, error_score="raise")
    search.fit(frame, pd.Series(axes[:, 1] + axes[:, 0]))
    assert search.best_params_ == {name: good}
    assert list(search.best_estimator_[1].feature_names_in_) == list("abcdefgh")


def outcome(fitted, X):
    """What the estimator says of each row."""
    methods = "decision_function", "predict", "score_samples", "mahalanobis", "transform"
    return next(getattr(fitted, name) for name in methods if hasattr(fitted, name))(X)


@pytest.fixture
def small(kind, data):
    return data[0][:40, :6], target(kind(), data[1][:40])


def test_no_estimator_is_left_out():
    exported = (getattr(estimators, name) for name in estimators.__all__)
    assert set(CLASSES) == {each for each in exported if hasattr(each, "fit")}
    (table,) = test_units_and_origins_do_not_matter.pytestmark
    assert {row[0] for row in table.args[1]} == set(CLASSES)


@every_estimator
@pytest.mark.parametrize(
    "form",
    [
        lambda X: X.astype(np.float32),
        lambda X: X.astype(np.float16),
        lambda X: np.ma.array(X, mask=False),
        lambda X: pd.DataFrame(X, dtype="Float32"),
        lambda X: pd.DataFrame(X, dtype="float64[pyarrow]"),
        lambda X: pd.DataFrame(X, dtype=object),
        lambda X: pd.DataFrame(X).astype(pd.SparseDtype(float, 0)),
        lambda X: X.view(np.matrix),
    ],
)
def test_the_form_of_the_numbers_does_not_matter(kind, form, small):
    X, y = small[0].astype(np.float16).astype(float), small[1]
    result = outcome(kind().fit(form(X), y), form(X))
    assert result.dtype == np.float64
    np.testing.assert_allclose(result, outcome(kind().fit(X, y), X), atol=1e-6)


@every_estimator
@pytest.mark.parametrize(
    "blank",
    [
        lambda X, mask: np.ma.array(np.where(mask, 1e6, X), mask=mask),
        lambda X, mask: pd.DataFrame(X, dtype="Float64").mask(mask),
        lambda X, mask: np.where(mask, pd.NA, X),
        lambda X, mask: pd.DataFrame(X).mask(mask).astype(pd.SparseDtype(float)),
    ],
)
def test_a_blank_is_filled_or_refused(kind, blank, small):
    X, y = small
    mask = np.eye(*X.shape, dtype=bool)
    if kind is LowRankImputer:
        expected = kind().fit_transform(np.where(mask, np.nan, X))
        np.testing.assert_allclose(kind().fit_transform(blank(X, mask)), expected)
        return
    fitted = kind().fit(X, y)
    for use in (kind().fit, getattr(fitted, "score", kind().fit), lambda X, y: outcome(fitted, X)):
        with pytest.raises(ValueError, match=r"masked|NaN"):
            use(blank(X, mask), y)


@every_estimator
@pytest.mark.parametrize(
    "column",
    [
        pd.date_range("2020", periods=40),
        pd.Categorical(list("ab") * 20),
        ["1", "n/a"] * 20,
        np.array([np.complex128(1j)] * 40, object),
    ],
)
def test_a_column_that_is_no_real_number_is_refused(kind, column, small):
    with pytest.raises(ValueError, match=r"column '0' of X|Complex"):
        kind().fit(pd.DataFrame({0: column, 1: small[0][:, 1]}), small[1])


@every_estimator
@pytest.mark.parametrize("names", [list("abcdef"), [10107, 14593, 3, 4, 5, 6], range(6)])
def test_features_in_another_order_are_refused(kind, names, small):
    X = pd.DataFrame(small[0], columns=names)
    with pytest.raises(ValueError, match="order"):
        outcome(kind().fit(X, small[1]), X.iloc[:, ::-1])


@pytest.mark.parametrize(
    "kind", [kind for kind in CLASSES if get_tags(kind()).target_tags.required]
)
def test_targets_must_line_up_with_the_rows(kind, small):
    X, y = pd.DataFrame(small[0]), pd.Series(small[1])
    fitted = kind().fit(X, y)
    for use in (kind().fit, fitted.score):
        with pytest.raises(InputError, match="another order"):
            use(X, y.sample(frac=1, random_state=0))
        with pytest.raises(InputError, match="masked"):
            use(X, np.ma.array(small[1], mask=np.arange(40) == 3))
    with pytest.warns(UserWarning, match="different labels"):
        kind().fit(X.drop(3), y.drop(30))

    split = y.set_axis(np.random.default_rng(0).permutation(60)[:40])  # and X's index was reset
    with warnings.catch_warnings(action="error"):
        for same in (split, small[1][None]):
            np.testing.assert_array_equal(kind().fit(X, same).coef_, fitted.coef_)


@every_estimator
def test_a_large_offset_hides_no_feature(kind, small):
    X = np.tile(np.round(small[0] * 8) / 8, (15, 1))  # which the offset does not round
    y = np.tile(small[1], 15)
    result, expected = (outcome(kind().fit(Z, y), Z) for Z in (X + 1e13, X))
    if kind is LowRankImputer:
        result = result - 1e13
    np.testing.assert_allclose(result, expected, atol=0.02 * np.abs(expected).max())


@pytest.mark.parametrize("kind", [kind for kind in CLASSES if get_tags(kind()).input_tags.sparse])
def test_sparse_columns_with_offsets_and_repeats(kind, small):
    X, y = (small[0] + 1e9) * np.logspace(-8, 8, 6), small[1]
    halves = np.c_[X, X].ravel() / 2, np.tile(np.arange(6), 80), 12 * np.arange(41)
    fitted = kind().fit(sparse.csr_array(halves), y)
    np.testing.assert_allclose(fitted.coef_, kind().fit(X, y).coef_, rtol=1e-5)


@pytest.mark.parametrize("kind", [LowRankImputer, RobustPCA])
def test_features_too_small_to_be_fitted_unscaled(kind, small):
    with pytest.warns(UserWarning) as caught:
        kind(standardize=False, max_iter=50).fit(small[0] * np.logspace(-8, 8, 6))
    assert "Set standardize=True" in str(caught[0].message)


def test_targets_in_another_order_are_not_scored(data):
    Y = pd.DataFrame({"up": data[1], "down": -data[1]})
    with pytest.raises(InputError, match="another order"):
        LassoRegressor().fit(data[0], Y).score(data[0], Y[["down", "up"]])


def test_a_ranker_without_a_ranking_warns(rng):
    with pytest.warns(ZeroScoreWarning):
        TopRanker().fit(rng.standard_normal((200, 2)), np.arange(200) % 2)


def test_ordered_classes_that_sort_the_other_way(data):
    X, high = data[0], data[1] > 0
    y = pd.Series(pd.Categorical(np.where(high, "high", "low"), ["low", "high"], ordered=True))
    with pytest.raises(InputError, match="set pos_label"):
        TopRanker().fit(X, y)
    assert TopRanker(pos_label="high").fit(X, y).score(X, y) > 0.9

import numpy as np
import pytest
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Lasso, LassoCV, LinearRegression
from sklearn.model_selection import GridSearchCV, KFold

from repro import InputError
from repro.estimators import LassoRegressor, SparseRegressor
from repro.operators import _projected

pytestmark = pytest.mark.filterwarnings("error::sklearn.exceptions.ConvergenceWarning")


@pytest.fixture(params=["dense", "sparse", "too large to copy"])
def form(request, monkeypatch):
    if request.param == "too large to copy":
        monkeypatch.setattr(_projected, "_MOST_DENSE_ENTRIES", 0)
    return np.asarray if request.param == "dense" else sparse.csr_matrix


@pytest.fixture
def planted(rng):
    X = rng.uniform(1, 3, (80, 150)) * (rng.random((80, 150)) < 0.4)
    W = np.zeros((2, 150))
    W[0, [3, 40, 77, 149]], W[1, [0, 3, 90, 91]] = [2, -1, 3, 1.5], [-4, 1, 2, 2]
    return X, W


@pytest.mark.parametrize("intercept", [0, 7])
def test_planted_coefficients_are_recovered(planted, form, intercept):
    X, W = planted
    scale = np.logspace(-6, 6, 150)
    fit = SparseRegressor(4, fit_intercept=bool(intercept)).fit(
        form(X * scale), X @ W.T + intercept
    )
    np.testing.assert_allclose(fit.coef_ * scale, W, atol=1e-7)
    np.testing.assert_allclose(fit.intercept_, [intercept] * 2, atol=1e-7)
    np.testing.assert_allclose(fit.predict(form(X * scale)), X @ W.T + intercept, atol=1e-6)


@pytest.mark.parametrize("fit_intercept", [False, True])
def test_the_plain_lasso_is_scikit_learns(rng, planted, form, fit_intercept):
    X, W = planted
    Y = X @ W.T + 3 + rng.standard_normal((80, 2))
    truth = Lasso(0.1, fit_intercept=fit_intercept, tol=1e-13, max_iter=10**5).fit(X, Y)
    fit = LassoRegressor(0.1, standardize=False, fit_intercept=fit_intercept).fit(form(X), Y)
    np.testing.assert_allclose(fit.coef_, truth.coef_, atol=1e-6)
    np.testing.assert_allclose(fit.intercept_, truth.intercept_, atol=1e-6)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_standardized_lasso_is_scikit_learns_on_z_scores(rng, planted, form, unit):
    X, W = planted
    y = unit * (X @ W[0] + rng.standard_normal(80))
    truth = Lasso(0.05, tol=1e-13, max_iter=10**5).fit(X / X.std(axis=0), y / y.std())
    fit = LassoRegressor(0.05).fit(form(X), y)
    np.testing.assert_allclose(fit.coef_ * X.std(axis=0) / y.std(), truth.coef_, atol=1e-6)
    assert fit.intercept_ / y.std() == pytest.approx(truth.intercept_, abs=1e-6)


def test_a_slack_limit_gives_least_squares_and_a_constant_feature_nothing(rng, form):
    X, y = np.c_[rng.standard_normal((30, 3)), np.full(30, 0.1)], rng.standard_normal(30)
    fit, truth = SparseRegressor(10).fit(form(X), y), LinearRegression().fit(X[:, :3], y)
    np.testing.assert_allclose(fit.coef_, [*truth.coef_, 0])
    assert fit.intercept_ == pytest.approx(truth.intercept_)


@pytest.mark.parametrize("kind", [SparseRegressor, LassoRegressor])
def test_with_nothing_to_learn_the_mean_is_predicted(rng, kind, form):
    X, y = rng.standard_normal((9, 3)), rng.standard_normal(9)
    np.testing.assert_allclose(kind().fit(form(X), np.full(9, 0.1)).predict(X), 0.1)
    np.testing.assert_allclose(kind().fit(form(0 * X + 0.1), y).predict(X), y.mean())


def test_data_whose_squares_overflow_is_refused():
    with pytest.raises(InputError, match="too large"):
        SparseRegressor().fit([[1e200], [-1e200]], [0, 1])


@pytest.fixture
def noisy(rng, planted):
    X, W = planted
    return X[:, :45], X[:, :45] @ W[:, :45].T + 3 + rng.standard_normal((80, 2))


@pytest.mark.parametrize("standardize", [False, True])
@pytest.mark.parametrize("fit_intercept", [False, True])
def test_a_weight_counts_as_copies_of_its_row(rng, noisy, form, standardize, fit_intercept):
    (X, Y), counts = noisy, rng.integers(4, size=80)
    X = np.c_[X, counts == 0, 1e4 + X[:, 3] + rng.random(80)]  # the first varies in no kept row
    model = LassoRegressor(0.03, standardize=standardize, fit_intercept=fit_intercept)
    expected = model.fit(X.repeat(counts, axis=0), Y.repeat(counts, axis=0)).predict(X)
    model.fit(form(X), Y, sample_weight=1e-9 * counts)
    np.testing.assert_allclose(model.predict(X), expected, atol=1e-6)


@pytest.mark.parametrize("weighted", [False, True])
def test_cross_validation_is_scikit_learns(rng, noisy, form, weighted):
    (X, Y), folds = noisy, KFold(3, shuffle=True, random_state=0)
    weights = rng.random(80) if weighted else None
    fit = LassoRegressor("cv", standardize=False, cv=folds).fit(form(X), Y, sample_weight=weights)
    for index, y in enumerate(Y.T):
        truth = LassoCV(cv=folds, tol=1e-12, max_iter=10**5).fit(X, y, sample_weight=weights)
        np.testing.assert_allclose(fit.alphas_[index], truth.alphas_)
        np.testing.assert_allclose(fit.mse_path_[index], truth.mse_path_, rtol=1e-5)
        assert fit.alpha_[index] == pytest.approx(truth.alpha_)
        np.testing.assert_allclose(fit.coef_[index], truth.coef_, atol=1e-6)


def test_each_fold_is_standardized_by_itself(noisy):
    X, y, alphas = noisy[0], noisy[1][:, 0], [0.5, 0.1, 0.03, 0.001]
    search = GridSearchCV(LassoRegressor(), {"alpha": alphas}, scoring="neg_mean_squared_error")
    fit = LassoRegressor(alphas[::-1]).fit(X, y)
    scores = search.fit(X, y).cv_results_["mean_test_score"]
    np.testing.assert_allclose(fit.mse_path_.mean(axis=1), -scores)
    assert fit.alpha_ == search.best_params_["alpha"]
    assert not hasattr(fit.set_params(alpha=0.1).fit(X, y), "mse_path_")


def test_an_unfinished_fold_warns(noisy):
    with pytest.warns(ConvergenceWarning) as caught:
        LassoRegressor([0.001, 0.0001], max_iter=1).fit(*noisy)
    assert "on a fold" in str(caught[0].message) and caught[0].filename == __file__


@pytest.mark.parametrize(
    ("options", "weights", "message"),
    [
        ({}, -np.ones(80), "sample_weight must be at least 0"),
        ({}, np.ones(79), "sample_weight has 79 entries"),
        ({"alpha": "cv"}, np.arange(80) > 20, "zero on all of a fold"),
        ({"alpha": [0.1, 0]}, None, "alpha must be positive"),
        ({"alpha": "cv", "cv": []}, None, "gave none"),
    ],
)
def test_bad_weights_and_grids_are_refused(noisy, options, weights, message):
    with pytest.raises(InputError, match=message):
        LassoRegressor(**options).fit(*noisy, sample_weight=weights)

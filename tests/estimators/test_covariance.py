import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal
from sklearn import covariance
from sklearn.exceptions import ConvergenceWarning

from repro import InputError, baselines
from repro.estimators import GraphicalLasso, SparseCovariance
from repro.problems import banded_covariance, gaussian_samples

both = pytest.mark.parametrize("kind", [GraphicalLasso, SparseCovariance])


@pytest.fixture
def X(rng):
    return gaussian_samples(rng, banded_covariance(6), 100) * np.linspace(1, 2, 6) + 0.5


@pytest.mark.parametrize("assume_centered", [False, True])
def test_the_plain_graphical_lasso_is_scikit_learns(X, assume_centered):
    shared = {"alpha": 0.2, "assume_centered": assume_centered}
    truth = covariance.GraphicalLasso(**shared, tol=1e-10, enet_tol=1e-12).fit(X)
    fit = GraphicalLasso(**shared, standardize=False, tol=1e-12).fit(X)
    np.testing.assert_allclose(fit.location_, truth.location_)
    np.testing.assert_allclose(fit.precision_, truth.precision_, atol=1e-5)
    # Its own covariance_ is a dual iterate, and not quite the inverse.
    np.testing.assert_allclose(fit.covariance_, np.linalg.inv(truth.precision_), atol=1e-5)
    np.testing.assert_array_equal(fit.precision_ == 0, truth.precision_ == 0)


@pytest.mark.parametrize("diagonal", [False, True])
def test_the_correlations_are_penalised_as_in_cvxpy(X, diagonal):
    R, scales = np.corrcoef(X.T), np.outer(X.std(axis=0), X.std(axis=0))
    graph = GraphicalLasso(0.15, penalize_diagonal=diagonal).fit(X)
    truth = baselines.graphical_lasso(R, 0.15, diagonal).x
    np.testing.assert_allclose(graph.precision_ * scales, truth, atol=1e-4)
    fit = SparseCovariance(0.15, barrier=0.01, penalize_diagonal=diagonal).fit(X)
    truth = baselines.sparse_covariance(R, 0.15, 0.01, diagonal).x
    np.testing.assert_allclose(fit.covariance_ / scales, truth, atol=1e-4)
    np.testing.assert_array_equal(fit.covariance_ == 0, np.abs(truth) < 1e-6)


def test_the_gap_bounds_the_excess_of_an_unfinished_fit(rng):
    X = rng.standard_normal((10, 25))
    S = covariance.empirical_covariance(X)

    def objective(P):
        return np.vdot(S, P) - np.linalg.slogdet(P)[1] + 0.01 * (np.abs(P).sum() - P.trace())

    with pytest.warns(ConvergenceWarning):
        rough = GraphicalLasso(0.01, standardize=False, max_iter=1).fit(X)
    fine = GraphicalLasso(0.01, standardize=False).fit(X)
    assert fine.dual_gap_ <= 1e-8
    assert 0 < objective(rough.precision_) - objective(fine.precision_) <= rough.dual_gap_


@pytest.mark.filterwarnings("error::sklearn.exceptions.ConvergenceWarning")
def test_a_singular_covariance_is_solved_to_its_optimality_conditions(rng):
    X = rng.standard_normal((10, 60))
    fit, scales = SparseCovariance(0.01).fit(X), np.outer(X.std(axis=0), X.std(axis=0))
    estimate, between = fit.covariance_ / scales, 1 - np.eye(60)
    step = np.corrcoef(X.T) + 1e-4 * np.linalg.inv(estimate)
    np.testing.assert_allclose(estimate, step - between * step.clip(-0.01, 0.01), atol=1e-6)


@both
@pytest.mark.parametrize("samples", [4, 70])
def test_the_score_is_the_mean_log_likelihood(kind, X, samples):
    fit = kind().fit(X[:samples])
    gaussian = multivariate_normal(X[:samples].mean(axis=0), fit.covariance_)
    assert fit.score(X[70:]) == pytest.approx(gaussian.logpdf(X[70:]).mean())


@both
def test_a_constant_feature_is_named(kind, X):
    with pytest.raises(InputError, match="feature dose has no variance"):
        kind().fit(pd.DataFrame({"age": X[:, 0], "dose": 0.1}))

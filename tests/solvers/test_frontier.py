import numpy as np
import pandas as pd
import pytest

from benchmarks.portfolio_certificates import frontier_gap
from repro import InputError
from repro.data import read_or_frontier, read_or_portfolio
from repro.solvers import efficient_frontier, sparse_portfolio

KINDS = (
    *("regular", "few periods", "tied means", "nearly tied means", "one mean", "duplicates"),
    *("near duplicates", "twins of two means", "cash", "hedge", "no risk", "symmetric"),
)


def market(rng, kind, n=30):
    periods, half = n // 4 if kind == "few periods" else 3 * n, n // 2
    returns = rng.standard_normal((periods, 3)) @ rng.standard_normal((3, n)) / 2
    returns += rng.standard_normal((periods, n)) * rng.uniform(0.3, 1.5, n)
    mean = rng.standard_normal(n)
    if kind in ("tied means", "nearly tied means", "symmetric"):
        mean = rng.integers(3, size=n) + (1e-13 * mean if kind == "nearly tied means" else 0)
    if kind == "one mean":
        mean = np.ones(n)
    if kind in ("duplicates", "near duplicates", "twins of two means"):
        returns[:, half:] = returns[:, :half]
    if kind in ("duplicates", "near duplicates"):
        mean[half:] = mean[:half]
    if kind == "near duplicates":
        returns += 1e-8 * rng.standard_normal(returns.shape)
    if kind == "cash":
        returns[:, :2] = 0
    if kind == "hedge":
        returns[:, 0] = -returns[:, 1]
    if kind in ("no risk", "symmetric"):
        return np.eye(n) if kind == "symmetric" else np.zeros((n, n)), mean
    return np.cov(returns.T), mean


def caps(rng, n):
    """None that bind, some that sum to exactly 1, and uneven ones of which a few are 0."""
    return np.ones(n), np.full(n, 0.1), rng.uniform(0, 8 / n, n) * (rng.random(n) < 0.9)


def gap(covariance, mean, tau, upper, x):
    """How far the tangent at x falls on the capped simplex, which bounds x's excess."""
    assert x.min() >= 0 and (x <= upper).all() and x.sum() == pytest.approx(1, abs=1e-13)
    gradient = 2 * covariance @ x - tau * mean
    order = gradient.argsort()
    best = np.diff(np.minimum(upper[order].cumsum(), 1), prepend=0)
    return (gradient @ x - gradient[order] @ best) / (1 + tau)


@pytest.mark.parametrize("kind", KINDS)
def test_the_corners_and_the_lines_between_them_are_optimal(rng, kind):
    for upper in caps(rng, 30) * 2:
        covariance, mean = market(rng, kind)
        frontier = efficient_frontier(covariance, mean, upper=upper)
        x, first, last = frontier.x, frontier.history["tau"], frontier.history["last_tau"]
        assert frontier.converged and frontier.iterations == len(x)
        assert first[0] == 0 and last[-1] == np.inf and (first[1:] >= last[:-1]).all()
        assert np.abs(np.diff(x, axis=0)).max(axis=1).all()
        np.testing.assert_allclose(frontier.history["return"], x @ mean)
        variances = np.diag(x @ covariance @ x.T)
        np.testing.assert_allclose(frontier.history["variance"], variances, atol=1e-14)
        taus = np.r_[first, np.minimum(last, 1e15), (last[:-1] + first[1:]) / 2]
        for tau, weights in zip(taus, np.r_[x, x, (x[:-1] + x[1:]) / 2], strict=True):
            assert gap(covariance, mean, tau, upper, weights) < 1e-10


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [30, 300])
def test_one_portfolio_is_optimal_whether_sparse_or_dense(rng, kind, n):
    covariance, mean = market(rng, kind, n)
    for upper in (*caps(rng, n), np.full(n, 1.5 / n)):
        for tau in (0, 0.01, 1):
            result = sparse_portfolio(covariance, mean, n, tau, upper=upper)
            assert result.converged and gap(covariance, mean, tau, upper, result.x) < 1e-10


def test_each_corner_is_the_portfolio_of_its_tau(rng):
    covariance, mean = market(rng, "regular")
    frontier = efficient_frontier(covariance, mean)
    for tau, corner in zip(frontier.history["tau"], frontier.x, strict=True):
        np.testing.assert_allclose(sparse_portfolio(covariance, mean, 30, tau).x, corner, atol=1e-9)


def test_of_riskless_assets_the_frontier_starts_at_the_best():
    frontier = efficient_frontier(np.diag([0, 0, 1]), [1, 2, 3])
    np.testing.assert_array_equal(frontier.x, [[0, 1, 0], [0, 0, 1]])
    np.testing.assert_allclose(frontier.history["tau"], [0, 2])


def test_a_corner_may_stay_best_for_a_range_of_tau():
    frontier = efficient_frontier([[1, 1.5], [1.5, 4]], [0, 1])
    np.testing.assert_allclose(frontier.history["last_tau"], [1, np.inf])
    np.testing.assert_allclose(frontier.history["tau"], [0, 5])


def test_one_asset():
    assert efficient_frontier([[2.0]], [1.0]).x.tolist() == [[1]]


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_units_do_not_matter(rng, unit):
    covariance, mean = market(rng, "regular")
    plain, scaled = (efficient_frontier(each**2 * covariance, each * mean) for each in (1, unit))
    np.testing.assert_allclose(scaled.x, plain.x, atol=1e-12)
    np.testing.assert_allclose(scaled.history["tau"], unit * plain.history["tau"])


def test_a_singular_covariance_in_single_precision(rng):
    for _ in range(10):
        covariance, mean = market(rng, "few periods", 40)
        frontier = efficient_frontier(covariance.astype(np.float32), mean)
        assert frontier.converged
        for tau, x in zip(frontier.history["tau"], frontier.x, strict=True):
            assert gap(covariance, mean, tau, np.ones(40), x) < 1e-6


def test_a_path_that_is_cut_short_has_not_converged(rng, monkeypatch):
    monkeypatch.setattr("repro.solvers.simplex._frontier._CHANGES", 0)
    assert efficient_frontier(*market(rng, "regular")).status == "stalled"


@pytest.mark.parametrize("number", range(1, 6))
def test_the_corners_span_or_librarys_frontier(real_data, number):
    covariance, mean = read_or_portfolio(real_data / f"or_library/port{number}.txt")
    returns, variances = read_or_frontier(real_data / f"or_library/portef{number}.txt")
    corners = efficient_frontier(covariance, mean).x
    x = np.array([np.interp(returns, corners @ mean, weights) for weights in corners.T])
    np.testing.assert_allclose((x * (covariance @ x)).sum(axis=0), variances, rtol=1e-4)


def test_the_benchmarks_check_notices_any_lost_corner(rng):
    covariance, mean = market(rng, "regular", 10)
    corners = efficient_frontier(covariance, mean).x
    assert frontier_gap(covariance, mean, corners) < 1e-10
    for row in range(len(corners)):
        assert frontier_gap(covariance, mean, np.delete(corners, row, 0)) > 1e-8


@pytest.mark.parametrize(
    ("covariance", "mean", "upper", "message"),
    [
        ([[1, 1], [0, 1]], [0, 1], None, "symmetric"),
        ([[1, 2], [2, 1]], [0, 1], None, "semidefinite"),
        (np.eye(2), [0, 1j], None, "real"),
        (np.eye(2), [0, 1], 0.4, "at most 0.8, but the weights must sum to 1: raise upper$"),
        (np.eye(2), pd.Series([0, 1], [*"ab"]), pd.Series([1, 0.5], [*"ba"]), "another order"),
    ],
)
def test_bad_input(covariance, mean, upper, message):
    with pytest.raises(InputError, match=message):
        efficient_frontier(covariance, mean, upper=upper)

from functools import partial
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import brentq

from benchmarks.portfolio_certificates import TAU, FactorMarket
from benchmarks.portfolio_optimum import optimum as branch_and_bound
from benchmarks.portfolio_optimum import specific_variances
from repro import InputError, baselines
from repro.data import read_or_frontier, read_or_portfolio
from repro.projections import sparse_simplex
from repro.solvers import Quadratic, projected_gradient, sparse_portfolio
from repro.solvers.simplex._swaps import swap_search


def market(rng, n, periods):
    returns = rng.standard_normal((periods, 3)) @ rng.standard_normal((3, n))
    returns += rng.standard_normal((periods, n)) * rng.uniform(0.3, 1.5, n)
    return np.cov(returns.T), returns.mean(axis=0)


def value(covariance, mean, tau, x):
    return x @ covariance @ x - tau * mean @ x


def best_on(covariance, mean, tau, supports):
    """The least value among the feasible stationary points of these supports."""
    values = []
    for support in map(list, supports):
        block, ones = covariance[np.ix_(support, support)], np.ones((1, len(support)))
        kkt = np.block([[2 * block, ones.T], [ones, 0]])
        x = np.linalg.solve(kkt, np.r_[tau * mean[support], 1])[:-1]
        if x.min() >= 0:
            values.append(value(block, mean[support], tau, x))
    return min(values)


@pytest.mark.parametrize("tau", [0, 0.3, 30])
@pytest.mark.parametrize("kind", ["regular", "few periods", "riskless", "duplicates"])
def test_the_unlimited_portfolio_agrees_with_cvxpy(rng, kind, tau):
    covariance, mean = market(rng, 40, 6 if kind == "few periods" else 120)
    if kind == "riskless":
        covariance[0] = covariance[:, 0] = 0
    if kind == "duplicates":
        covariance, mean = np.tile(covariance[:20, :20], (2, 2)), np.tile(mean[:20], 2)
    x = sparse_portfolio(covariance, mean, 40, tau).x
    assert x.min() >= 0
    assert x.sum() == pytest.approx(1, abs=1e-14)
    optimum = baselines.portfolio(covariance, mean, tau).history["objective"][-1]
    assert value(covariance, mean, tau, x) == pytest.approx(optimum, abs=1e-8)


def test_the_search_finds_the_optimum_where_projected_gradient_does_not(rng):
    stuck = 0
    for k, tau in [(1, 0), (2, 0), (3, 0), (4, 0), (2, 0.5), (3, 0.5), (4, 0.2)] * 4:
        covariance, mean = market(rng, 14, 50)
        supports = (s for size in range(1, k + 1) for s in combinations(range(14), size))
        optimum = best_on(covariance, mean, tau, supports)
        x = sparse_portfolio(covariance, mean, k, tau).x
        assert np.count_nonzero(x) <= k
        assert value(covariance, mean, tau, x) == pytest.approx(optimum, abs=1e-10)
        project = partial(sparse_simplex, k=k)
        plain = projected_gradient(Quadratic(covariance, tau * mean), project, np.zeros(14)).x
        stuck += value(covariance, mean, tau, plain) > optimum + 1e-6
    assert stuck >= 10


@pytest.mark.parametrize(("k", "tau"), [(1, 0), (2, 0), (4, 0), (3, 0.5), (4, 0.2)])
def test_the_benchmarks_branch_and_bound_agrees_with_enumeration(rng, k, tau):
    covariance, mean = market(rng, 12, 50)
    supports = (s for size in range(1, k + 1) for s in combinations(range(12), size))
    found = branch_and_bound(covariance, tau * mean, k, specific_variances(covariance))
    assert found == pytest.approx(best_on(covariance, mean, tau, supports), rel=1e-6)


@pytest.mark.parametrize("number", range(1, 6))
def test_ten_assets_of_or_librarys_are_the_best_ten(real_data, number):
    covariance, mean = read_or_portfolio(real_data / f"or_library/port{number}.txt")
    x = sparse_portfolio(covariance, mean, 10, 0).x
    least = branch_and_bound(covariance, 0 * mean, 10, specific_variances(covariance))
    assert np.count_nonzero(x) <= 10
    assert x @ covariance @ x == pytest.approx(least, rel=1e-6)


def test_no_single_exchange_improves_the_answer(rng):
    covariance, mean = market(rng, 80, 200)
    x = sparse_portfolio(covariance, mean, 8, 0.1, starts=1).x
    held = set(np.flatnonzero(x))
    neighbours = (held - {i} | {j} for i in held for j in set(range(80)) - held)
    assert value(covariance, mean, 0.1, x) <= best_on(covariance, mean, 0.1, neighbours)


def best_within_caps(covariance, mean, tau, k, upper):
    """By every choice of at most k assets, and of those among them that rest at their caps."""
    values = []
    for size in range(1, k + 1):
        for held in map(np.array, combinations(range(mean.size), size)):
            block, gains, caps = covariance[np.ix_(held, held)], tau * mean[held], upper[held]
            for is_capped in map(np.array, product((False, True), repeat=size)):
                if is_capped.all() or caps.sum() < 1 - 1e-12:
                    continue
                rows = np.where(
                    is_capped[:, None], np.eye(size, size + 1), np.c_[2 * block, np.ones(size)]
                )
                kkt = np.r_[rows, [np.r_[np.ones(size), 0]]]
                x = np.linalg.solve(kkt, np.r_[np.where(is_capped, caps, gains), 1])[:-1]
                if x.min() >= 0 and (x <= caps + 1e-12).all():
                    values.append(x @ (block @ x - gains))
    return min(values)


@pytest.mark.parametrize("tau", [0, 2])
@pytest.mark.parametrize("k", [2, 3, 4])
@pytest.mark.parametrize("caps", ["equal weights", "shared", "uneven", "barely enough"])
def test_capped_portfolios_agree_with_enumeration(rng, caps, k, tau):
    covariance, mean = market(rng, 9, 40)
    upper = rng.uniform(0.1, 1, 9) if caps in ("uneven", "barely enough") else np.ones(9)
    total = {"equal weights": 1, "barely enough": 1.08}.get(caps, 1.4)
    upper *= total / np.sort(upper)[-k:].sum()
    result = sparse_portfolio(covariance, mean, k, tau, upper=upper)
    x = result.x
    assert result.converged and np.count_nonzero(x) <= k
    assert x.min() >= 0 and (x <= upper).all() and x.sum() == pytest.approx(1, abs=1e-14)
    least = best_within_caps(covariance, mean, tau, k, upper)
    assert value(covariance, mean, tau, x) == pytest.approx(least, rel=1e-9)


@pytest.mark.parametrize("k", [7, 10, 49])
def test_caps_that_sum_to_one_but_for_rounding_give_equal_weights(rng, k):
    x = sparse_portfolio(*market(rng, 60, 100), k, 0.1, upper=1 / k, starts=2).x
    np.testing.assert_allclose(x[x != 0], np.full(k, 1 / k))


@pytest.mark.parametrize("upper", [1, 7, np.inf, [np.inf] * 20])
def test_a_cap_of_one_or_more_changes_nothing(rng, upper):
    solve = partial(sparse_portfolio, *market(rng, 20, 60), 4, 0.1)
    np.testing.assert_array_equal(solve(upper=upper).x, solve().x)


def test_a_start_at_the_answer_stays_there(rng):
    solve = partial(sparse_portfolio, *market(rng, 80, 200), 8, 0.1)
    x = solve().x
    again = solve(start=x, starts=1)
    assert again.converged and again.iterations == 1
    np.testing.assert_allclose(again.x, x, atol=1e-12)


def test_a_start_at_the_unlimited_answer_takes_one_solve(rng, monkeypatch):
    solve = partial(sparse_portfolio, *market(rng, 80, 30), 80, 1)
    x = solve().x
    monkeypatch.delattr("repro.solvers.quadratic._simplex_face.SimplexFace.add")
    np.testing.assert_allclose(solve(start=x).x, x, atol=1e-12)


@pytest.mark.parametrize("upper", [None, 0.4])
@pytest.mark.parametrize("k", [3, 14])
def test_a_bad_start_does_no_harm(rng, k, upper):
    solve = partial(sparse_portfolio, *market(rng, 14, 50), k, 0.1, upper=upper)
    for start in (np.zeros(14), np.eye(14)[3], 1e300 * rng.standard_normal(14), -np.ones(14)):
        np.testing.assert_allclose(solve(start=start).x, solve().x, atol=1e-10)


def test_perturbation_improves_on_the_starts_alone(rng):
    gains = []
    for _ in range(6):
        factors = FactorMarket.draw(rng, 200)
        covariance, mean = factors.covariance(), factors.mean
        *_, plain = swap_search(covariance, 0 * mean, 8, starts=4, seed=0)
        x = sparse_portfolio(covariance, mean, 8, 0, starts=4).x
        gains.append(1 - x @ covariance @ x / plain.objective)
    assert min(gains) > -1e-12 and np.mean(gains) > 1e-3


def test_many_assets_are_all_held_or_shortlisted(rng):
    factors = FactorMarket.draw(rng, 600)
    solve = partial(sparse_portfolio, factors.covariance(), factors.mean, tau=TAU)
    assert factors.value(solve(600).x) == pytest.approx(factors.least_of_all(), rel=1e-10)
    assert 0 <= factors.excess_over_bound(solve(60, starts=1).x, 60) < 0.01


def test_the_benchmarks_bound_is_below_the_optimum(rng):
    factors = FactorMarket.draw(rng, 14)
    covariance = factors.covariance()
    x = sparse_portfolio(covariance, factors.mean, 8, TAU).x
    least = best_on(covariance, factors.mean, TAU, combinations(range(14), 8))
    assert 0.8 * least < factors.value(x) / (1 + factors.excess_over_bound(x, 8)) <= least + 1e-12


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"upper": 0.4}, "2 of the assets can hold at most 0.8, .* raise upper or k"),
        ({"upper": [0.5, 0.4, 0.4]}, "at most 0.9"),
        ({"upper": [1, 1, -0.1]}, "upper must be at least 0"),
        ({"upper": [1, 1]}, "upper has 2 entries"),
        ({"upper": np.nan}, "upper contains NaN"),
        ({"upper": "high"}, "upper must be an array of numbers"),
        ({"start": [1, 0]}, "start has 2 entries"),
        ({"start": [1, 0, np.nan]}, "start contains NaN"),
        ({"start": [1, 0, 1j]}, "start must be real"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        sparse_portfolio(np.eye(3), np.zeros(3), 2, 1, **options)


@pytest.mark.parametrize("unit", [1e-8, 1e6])
def test_units_do_not_matter(rng, unit):
    covariance, mean = market(rng, 30, 90)
    scaled = sparse_portfolio(unit**2 * covariance, unit * mean, 5, 0.2 * unit)
    np.testing.assert_allclose(scaled.x, sparse_portfolio(covariance, mean, 5, 0.2).x, atol=1e-10)


def test_without_risk_the_best_asset_takes_all():
    np.testing.assert_allclose(sparse_portfolio(np.zeros((3, 3)), [1, 3, 2], 2, 1).x, [0, 1, 0])


def test_a_large_l1_penalty_removes_short_positions(rng):
    covariance, mean = market(rng, 15, 60)
    solve = partial(baselines.l1_portfolio, covariance, mean, 1, long_only=False)
    assert solve(penalty=0).x.min() < -0.01
    np.testing.assert_allclose(
        solve(penalty=10).x, sparse_portfolio(covariance, mean, 15, 1).x, atol=1e-6
    )


@pytest.mark.parametrize("number", range(1, 6))
def test_the_frontier_is_or_librarys(real_data, number):
    covariance, mean = read_or_portfolio(real_data / f"or_library/port{number}.txt")
    returns, variances = read_or_frontier(real_data / f"or_library/portef{number}.txt")

    def weights(tau):
        return sparse_portfolio(covariance, mean, mean.size, tau).x

    for index in [*range(0, 2000, 50), 1999]:
        target = np.clip(returns[index], mean @ weights(0), mean @ weights(100))
        x = weights(brentq(lambda tau, target=target: mean @ weights(tau) - target, 0, 100))
        assert x @ covariance @ x == pytest.approx(variances[index], rel=1e-4)


@pytest.mark.parametrize(
    ("covariance", "mean", "k", "tau", "message"),
    [
        (np.eye(2), [0, 0], 3, 1, "from 1 to 2"),
        (np.eye(2), [0, 0, 0], 1, 1, "mean has 3 entries"),
        (np.eye(2), [0, np.nan], 1, 1, "mean contains NaN"),
        (np.eye(2), [0, 0], 1, -1, "tau"),
        (np.ones((2, 3)), [0, 0], 1, 1, "square"),
        ([[1, 1], [0, 1]], [0, 0], 1, 1, "symmetric"),
        ([[1, 2], [2, 1]], [0, 0], 1, 1, "semidefinite"),
    ],
)
def test_bad_input(covariance, mean, k, tau, message):
    with pytest.raises(InputError, match=message):
        sparse_portfolio(covariance, mean, k, tau)

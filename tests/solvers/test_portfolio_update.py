from functools import partial
from itertools import combinations, product

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest

from repro import InputError
from repro.solvers import sparse_portfolio, update_portfolio


def market(rng, n):
    returns = rng.standard_normal((50, 3)) @ rng.standard_normal((3, n))
    returns += rng.standard_normal((50, n)) * rng.uniform(0.3, 1.5, n)
    return np.cov(returns.T), returns.mean(axis=0)


def enumerated(covariance, gains, held, k, cap):
    """By every choice of k assets, and of those among them that end at 0 or at the cap."""
    least = np.inf
    ends = [np.array(each) for each in product((0, cap, np.nan), repeat=k) if np.isnan(each).any()]
    for traded, end in product(map(np.array, combinations(range(held.size), k)), ends):
        x, free = held.copy(), traded[np.isnan(end)]
        x[traded] = np.nan_to_num(end)
        kkt = np.ones((free.size + 1,) * 2)
        kkt[:-1, :-1], kkt[-1, -1] = 2 * covariance[free][:, free], 0
        right = np.append(gains[free] - 2 * covariance[free] @ x, 1 - x.sum())
        x[free] = np.linalg.solve(kkt, right)[:-1]
        if x.min() >= -1e-12 and x.max() <= cap + 1e-12:
            least = min(least, x @ (covariance @ x - gains))
    return least


HOLDINGS = {
    "spread": [0.2, 0.05, 0.1, 0.15, 0.22, 0.08, 0.12, 0.08],
    "few": [0.4, 0, 0, 0.3, 0, 0.3, 0, 0],
    "cash": [0.1, 0.1, 0, 0.2, 0, 0.1, 0, 0.1],
    "debt": [0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0.1, 0.1],
    "short": [0.3, -0.2, 0.3, 0.3, 0, 0.3, 0, 0],
}


@pytest.mark.parametrize("cap", [1, 0.3])
@pytest.mark.parametrize("kind", HOLDINGS)
def test_updates_and_refusals_agree_with_enumeration(rng, kind, cap):
    held = np.array(HOLDINGS[kind])
    for k, tau in [(1, 0), (2, 2), (3, 0)]:
        covariance, mean = market(rng, 8)
        solve = partial(update_portfolio, covariance, mean, held, k, tau, upper=cap)
        if np.isinf(least := enumerated(covariance, tau * mean, held, k, cap)):
            with pytest.raises(InputError, match=rf"need \d trades .* but k is {k}"):
                solve()
            continue
        x = (result := solve()).x
        assert result.converged and np.count_nonzero(x - held) <= k
        assert x.min() >= 0 and x.max() <= cap and x.sum() == pytest.approx(1, abs=1e-12)
        assert x @ (covariance @ x - tau * mean) == pytest.approx(least, rel=1e-9)


def test_a_capped_update_agrees_with_scip(rng):
    (covariance, mean), held = market(rng, 14), rng.dirichlet(np.full(14, 3))
    x, is_traded = cp.Variable(14, nonneg=True), cp.Variable(14, boolean=True)
    limits = [cp.sum(x) == 1, x <= 0.14, cp.abs(x - held) <= is_traded, cp.sum(is_traded) <= 6]
    objective = cp.Minimize(cp.quad_form(x, covariance) - mean @ x)
    least = cp.Problem(objective, limits).solve(solver="SCIP")
    found = update_portfolio(covariance, mean, held, 6, 1, upper=0.14)
    assert found.history["objective"][-1] == pytest.approx(least, rel=1e-4)


@pytest.mark.parametrize(("n", "k", "upper"), [(20, 4, None), (20, 5, 0.22), (20, 20, 0.1)])
def test_from_cash_alone_it_is_the_sparse_portfolio(rng, n, k, upper):
    covariance, mean = market(rng, n)
    x = update_portfolio(covariance, mean, np.zeros(n), k, 0.3, upper=upper).x
    np.testing.assert_allclose(x, sparse_portfolio(covariance, mean, k, 0.3, upper=upper).x)


def test_the_best_portfolio_is_left_alone(rng):
    covariance, mean = market(rng, 20)
    best = sparse_portfolio(covariance, mean, 20, 0.3).x
    np.testing.assert_array_equal(update_portfolio(covariance, mean, best, 4, 0.3).x, best)


def test_rounding_at_a_bound_takes_no_trade(rng):
    held = np.r_[np.full(5, np.nextafter(0.2, 1)), np.full(5, -1e-17)]
    x = update_portfolio(*market(rng, 10), held, 2, 0, upper=0.2).x
    assert np.count_nonzero(x - held) == 2


def test_many_assets_allow_no_better_pair_of_trades(rng):
    (covariance, _), held = market(rng, 300), rng.dirichlet(np.ones(300))
    slopes = 2 * covariance @ held
    falls = slopes[:, None] - slopes
    bends = covariance.diagonal()[:, None] - 2 * covariance + covariance.diagonal() + np.eye(300)
    sales = np.clip(falls / (2 * bends), 0, held[:, None])
    least = held @ covariance @ held - (sales * (falls - sales * bends)).max()
    x = update_portfolio(covariance, np.zeros(300), held, 2, 0).x
    assert x @ covariance @ x == pytest.approx(least, rel=1e-9)


def test_small_holdings_are_sold_for_the_greatest_return(rng):
    mean, held = rng.standard_normal(300), np.r_[rng.dirichlet(np.full(60, 5)), np.zeros(240)]
    x, is_traded = cp.Variable(300, nonneg=True), cp.Variable(300, boolean=True)
    changes = [
        x - held <= cp.multiply(0.05 - held, is_traded),
        held - x <= cp.multiply(held, is_traded),
    ]
    limits = [cp.sum(x) == 1, cp.sum(is_traded) <= 10, *changes]
    most = cp.Problem(cp.Maximize(mean @ x), limits).solve(solver="HIGHS")
    found = update_portfolio(1e-6 * np.eye(300), mean, held, 10, 1, upper=0.05).x
    assert mean @ found == pytest.approx(most, rel=1e-4)


@pytest.mark.parametrize(
    ("holdings", "options", "message"),
    [
        ([0.5, 0.5], {}, "holdings has 2 entries"),
        ([0.5, 0.5, np.nan], {}, "holdings contains NaN"),
        ([50, 30, 20], {}, "sum to 100: give them as fractions"),
        ([1, 0, 0], {"upper": 0.3}, "can hold at most 0.9"),
        ([1, 0, 0], {"upper": 0.4}, "need 3 trades"),
        (pd.Series([0, 0, 1], [*"cba"]), {}, "another order"),
    ],
)
def test_bad_input(holdings, options, message):
    covariance = pd.DataFrame(np.eye(3), [*"abc"], [*"abc"])
    with pytest.raises(InputError, match=message):
        update_portfolio(covariance, np.zeros(3), holdings, 2, 1, **options)

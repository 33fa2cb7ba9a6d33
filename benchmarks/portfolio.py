"""Portfolios of ten assets within 0.1% of the optimum, beside cvxpy with SCIP."""

import math
import warnings
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple
from unittest.mock import patch

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solvers.conic_solvers.scip_conif import STATUS_MAP
from pyscipopt import SCIP_PARAMSETTING, Model

from benchmarks.portfolio_optimum import optimum, specific_variances
from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer
from benchmarks.timing import best_times, threads, timed
from repro._checks import Array
from repro.data import data_folders, locate, read_or_portfolio, read_returns
from repro.solvers import sparse_portfolio

K, EXCESS, TARGET = 10, 1e-3, 100
CAP_RATIO = 300  # of SCIP's time to ours, after which it is stopped at the next whole second
INDUSTRY_TAU = 0.05  # at τ = 0 the best portfolio has fewer than ten industries anyway
_ROUNDING = 1e-4  # what SCIP's tolerances may add to the objective, or take from it


class Market(NamedTuple):
    """min xᵀQx − cᵀx, scaled so that its ``least`` is ±1, as SCIP's tolerances are absolute."""

    Q: Array
    c: Array
    diagonal: Array
    least: float

    def excess(self, x: Array) -> float:
        return float(x @ (self.Q @ x - self.c)) - self.least


def measure() -> Iterator[Finding]:
    with threads(1):
        yield from _rows()


def _rows() -> Iterator[Finding]:
    if path := locate("fama_french", "49_Industry_Portfolios.CSV", data_folders()):
        returns = read_returns(path).frame.dropna().to_numpy()
        yield _compare("49 industries", np.cov(returns.T), returns.mean(axis=0), INDUSTRY_TAU)
    else:
        yield absent("The file of 49 industries", "fama_french")
    for name in (f"port{number}" for number in range(1, 6)):
        if path := locate("or_library", f"{name}.txt", data_folders()):
            covariance, mean = read_or_portfolio(path)
            yield _compare(f"{name}, {mean.size} assets", covariance, mean, 0)
            if name == "port4":
                part = np.random.default_rng(UNTUNED_SEED).choice(mean.size, 80, replace=False)
                yield _compare("80 of port4's assets", covariance[part][:, part], mean[part], 0)
        else:
            yield absent(name, "or_library")


def _compare(name: str, covariance: Array, mean: Array, tau: float) -> TableRow:
    diagonal = specific_variances(covariance)
    unit = abs(least := optimum(covariance, tau * mean, K, diagonal))
    market = Market(covariance / unit, tau * mean / unit, diagonal / unit, least / unit)
    ours = partial(sparse_portfolio, covariance, mean, K, tau, tol=EXCESS)
    if np.count_nonzero(x := ours().x) > K or not abs(market.excess(x)) <= EXCESS:
        raise RuntimeError(f"{name}: ours is {market.excess(x):.2%} above the optimum")

    (our_seconds,) = best_times([ours], rounds=5)
    quickest, least_seconds, cap = None, math.inf, math.ceil(CAP_RATIO * our_seconds)
    for settings, perspective in product((_lean(), {}), (True, False)):
        peer = partial(_scip, market, perspective, settings)
        reached, seconds = timed(partial(peer, min(least_seconds, cap)))
        if reached and seconds < least_seconds:
            quickest, least_seconds = partial(peer, 10 * cap), seconds
    if quickest is None:
        times = [our_seconds, cap]
    else:
        times = best_times([ours, quickest], rounds=5 if least_seconds < 1 else 1)
    problem = f"Portfolio, {name}, k = {K}"
    return beside_peer(problem, "cvxpy with SCIP", times[0], times[1], TARGET, capped=not quickest)


def _lean() -> dict[str, Any]:
    """SCIP's presets for fast presolving and cutting, as parameters, and no nonlinear solver."""
    model = Model()
    defaults = model.getParams()
    model.setPresolve(SCIP_PARAMSETTING.FAST)
    model.setSeparating(SCIP_PARAMSETTING.FAST)
    return dict(model.getParams().items() - defaults.items()) | {"nlp/disable": True}


def _scip(market: Market, perspective: bool, settings: dict[str, Any], cap: float) -> bool:
    """Whether SCIP finds a good enough portfolio in time. It is told the optimum, to stop there."""
    Q, c, diagonal, least = market
    x, held = cp.Variable(c.size, nonneg=True), cp.Variable(c.size, boolean=True)
    constraints = [cp.sum(x) == 1, x <= held, cp.sum(held) <= K]
    if perspective:  # dx² becomes dx²/held, whose relaxation is tighter
        own = cp.Variable(c.size, nonneg=True)
        sides = cp.vstack([cp.multiply(2 * np.sqrt(diagonal), x), own - held])
        constraints.append(cp.SOC(own + held, sides))
        risk = cp.sum_squares(np.linalg.cholesky(Q - np.diag(diagonal)).T @ x) + cp.sum(own)
    else:
        risk = cp.sum_squares(np.linalg.cholesky(Q).T @ x)
    problem = cp.Problem(cp.Minimize(risk - c @ x), constraints)
    limits = {"limits/time": cap, "limits/primal": least + EXCESS}
    # cvxpy does not know the stop at a given value, and fails on a stop with no portfolio.
    with patch.dict(STATUS_MAP, primallimit=cp.OPTIMAL), warnings.catch_warnings(action="ignore"):
        data, chain, inverse = problem.get_problem_data(cp.SCIP)
        found = chain.solve_via_data(problem, data, solver_opts={"scip_params": settings | limits})
        if found["scip_status"] == "timelimit":
            return False
        problem.unpack_results(found, chain, inverse)
    if not -_ROUNDING <= market.excess(x.value) <= EXCESS + _ROUNDING:
        raise RuntimeError(f"SCIP's portfolio is {market.excess(x.value):.2%} from the optimum")
    return True

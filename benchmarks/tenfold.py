"""Time and peak memory of each main solver at ten times its benchmark's size.

A case is built at ``scale`` 1, to load compiled code, and then at 10. Its check does not rely on
what the solver says of itself.
"""

from collections.abc import Iterator

import numpy as np

from benchmarks.isolation import isolated
from benchmarks.large import (
    completion,
    graphs,
    lasso,
    portfolios,
    ranking,
    recovery,
    robust,
    simplices,
    thresholding,
    variation,
)
from benchmarks.rows import Finding, Missing, TableRow, duration
from benchmarks.timing import peak_memory, timed

SCALE = 10
_CALLS, _ENOUGH_SECONDS = 5, 5

CASES = {
    "recover_sparse": recovery.recover_sparse,
    "recover_sparse(limit)": recovery.near_the_limit,
    "recover_sparse(correlated)": recovery.best_subset,
    "lasso": lasso.lasso,
    "lasso(sparse)": lasso.sparse_lasso,
    "lasso_path": lasso.lasso_path,
    "clash": thresholding.clash,
    "sparse_simplex": simplices.sparse_simplex,
    "simplex": simplices.simplex,
    "complete_matrix": completion.complete_matrix,
    "bayesian_ratings": completion.bayesian_ratings,
    "graphical_lasso": graphs.graphical_lasso,
    "sparse_portfolio": portfolios.sparse_portfolio,
    "sparse_portfolio(dense)": portfolios.dense_portfolio,
    "efficient_frontier": portfolios.efficient_frontier,
    "rank_top": ranking.rank_top,
    "rank_top(working set)": ranking.working_set,
    "principal_component_pursuit": robust.principal_component_pursuit,
    "tv_prox": variation.tv_prox,
    "tvdn": variation.tvdn,
}


def measure() -> Iterator[Finding]:
    for solver in CASES:
        for finding in isolated(__name__, "measure_one", solver):
            yield (
                finding if isinstance(finding, TableRow) else Missing(f"{solver}: {finding.reason}")
            )


def measure_one(solver: str, scale: float = SCALE) -> Iterator[TableRow]:
    CASES[solver](np.random.default_rng(0), scale / SCALE).solve()
    case = CASES[solver](np.random.default_rng(0), scale)
    answer, seconds = timed(case.solve)
    peak, times = peak_memory(), [seconds]
    while len(times) < _CALLS and sum(times) < _ENOUGH_SECONDS:
        times.append(timed(case.solve)[1])
    check = f"{case.measure} {(error := case.error(answer)):.1g}"
    if not error <= case.limit:
        raise RuntimeError(f"{check} is above {case.limit:g}")
    yield TableRow("tenfold", (f"`{solver}`", case.problem, duration(min(times)), peak, check))

"""The Lasso and its path on dense, correlated and sparse designs, beside the fastest packages."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

import celer
import numpy as np
import skglm
from numpy.random import Generator, default_rng
from sklearn import linear_model

from benchmarks import designs
from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer
from benchmarks.scores import lasso_gap, lasso_objective
from benchmarks.timing import best_times, threads, timed
from benchmarks.worker import Worker
from repro._checks import Array
from repro.data import data_folders, locate
from repro.data._r_files import _load
from repro.problems import gaussian_regression, random_support
from repro.solvers import lasso, lasso_path

EXCESS, GAP, NOISE = 1e-6, 1e-8, 0.05
PENALTIES, SMALLEST = 100, 0.01

Call = Callable[[], Any]


def measure() -> Iterator[Finding]:
    quiet = warnings.catch_warnings(action="ignore")  # of tolerances that are then turned down
    with quiet, threads(1):
        yield from _dense(default_rng(0), 2000, 8000, 300)
        yield from _dense(default_rng(UNTUNED_SEED), 1500, 9000, 200)
        with Worker("glmnet") as glmnet:
            glmnet.run("library(glmnet); glmnet.control(fdev = 0, devmax = 1, maxit = 1e8)")
            yield from _text(glmnet, default_rng(0), 10_000, 50_000)
            yield from _text(glmnet, default_rng(UNTUNED_SEED), 14_000, 40_000)
            for seed, m, n in (0, 500, 5000), (UNTUNED_SEED, 350, 6000):
                A, y = designs.autoregressive(default_rng(seed), m, n, m // 10)
                yield _dense_path(glmnet, f"AR(0.9), {m} × {n}", A, y, 3)
            yield from _genes(glmnet)


def _dense(rng: Generator, m: int, n: int, k: int) -> Iterator[TableRow]:
    by_rows, _, y = gaussian_regression(rng, m, n, random_support(rng, n, k))
    A = np.asfortranarray(by_rows)  # which every peer prefers
    y = np.sqrt(k) * y + NOISE * rng.standard_normal(m)  # the signal's entries have variance 1
    penalty = np.abs(y @ A).max() / 20

    def accurate(solve: Call) -> bool:
        return lasso_gap(A, y, penalty, solve()) <= GAP

    estimators = {
        "skglm": skglm.Lasso,
        "celer": celer.Lasso,
        "scikit-learn": partial(linear_model.Lasso, copy_X=False),
    }
    peers = {
        name: _loosest(partial(_fit, estimator, A, y, penalty), accurate, 1e-8)
        for name, estimator in estimators.items()
    }
    ours = [lambda B=B: lasso(B, y, penalty, tol=GAP).x for B in (A, by_rows)]
    _require(all(map(accurate, ours)))
    (by_column, by_row), times = _race(ours, peers)
    problem, fastest = f"Lasso, {m} × {n}", min(times, key=times.__getitem__)
    for peer, seconds in times.items():
        yield beside_peer(problem, peer, by_column, seconds, 3)
    yield beside_peer(f"{problem}, row-major", fastest, by_row, times[fastest], 3)


def _text(glmnet: Worker, rng: Generator, m: int, n: int) -> Iterator[TableRow]:
    A, y = designs.text(rng, m, n)
    name = f"text, {m:,} × {n:,}"
    for divisor in 50, 100:
        yield from _sparse(glmnet, f"Lasso, {name}, max/{divisor}", A, y, divisor)
    # Here the inner products that the covariance updates need take many times longer.
    yield from _beside(f"Lasso path, {name}", *_path(glmnet, A, y, ["naive"]))


def _sparse(glmnet: Worker, problem: str, A: Any, y: Array, divisor: int) -> Iterator[TableRow]:
    largest = np.abs(y @ A).max()
    penalty = largest / divisor
    accurate = _judge(A, y, np.array([penalty]))
    approaches = [np.geomspace(largest, penalty, steps + 1)[1:] for steps in (1, 4, 10)]
    peers: dict[str, Call] = {
        "celer": _loosest(
            partial(_fit, celer.Lasso, A, y, penalty), lambda f: accurate([f()]), 1e-4
        ),
        "glmnet": _tuned_glmnet(
            glmnet, A, y, [(each, "naive") for each in approaches], 1, accurate
        ),
    }
    yield from _beside(problem, lambda tol: [lasso(A, y, penalty, tol=tol).x], accurate, peers)


def _beside(
    problem: str,
    solve: Callable[[float], Any],
    accurate: Callable[[Any], bool],
    peers: Mapping[str, Call],
) -> Iterator[TableRow]:
    """Ours tuned as the peers are, and then held to prove its accuracy, which they do not."""
    ours: list[Call] = [_loosest(solve, lambda call: accurate(call()), 0.1), partial(solve, EXCESS)]
    (tuned, proved), times = _race(ours, peers)
    for peer, seconds in times.items():
        yield beside_peer(problem, peer, tuned, seconds, 2)
    fastest = min(times, key=times.__getitem__)
    yield beside_peer(f"{problem}, with proof", fastest, proved, times[fastest], None)


def _genes(glmnet: Worker) -> Iterator[Finding]:
    if not (path := locate("gene_expression", "leukemia.rda", data_folders())):
        yield absent("Golub's leukemia", "gene_expression")
        return
    genes, classes = (np.asarray(_load(path, "leukemia")[name], float) for name in "XY")
    rng = default_rng(UNTUNED_SEED)
    part = rng.permutation(len(genes))[:32], rng.permutation(genes.shape[1])[:2200]
    for X, y in (genes, classes), (genes[np.ix_(*part)], classes[part[0]]):
        A = np.asfortranarray((X - X.mean(axis=0)) / X.std(axis=0))
        yield _dense_path(glmnet, "Golub, {} × {}".format(*A.shape), A, y - y.mean(), 2)


def _dense_path(glmnet: Worker, name: str, A: Array, y: Array, target: float) -> TableRow:
    solve, accurate, peers = _path(glmnet, A, y, ["naive", "covariance"])
    _require(accurate(solve(EXCESS)))
    (seconds,), times = _race([partial(solve, EXCESS)], peers)
    return beside_peer(f"Lasso path, {name}", "glmnet", seconds, times["glmnet"], target)


def _path(
    glmnet: Worker, A: Any, y: Array, updates: Sequence[str]
) -> tuple[Callable[[float], Array], Callable[[Array], bool], dict[str, Call]]:
    """Ours at any tolerance, the judge of a path, and glmnet with the better of these updates."""
    penalties = np.abs(y @ A).max() * np.geomspace(1, SMALLEST, PENALTIES)
    accurate = _judge(A, y, penalties)
    peer = _tuned_glmnet(glmnet, A, y, [(penalties, each) for each in updates], PENALTIES, accurate)
    return lambda tol: lasso_path(A, y, penalties, tol=tol).x, accurate, {"glmnet": peer}


def _judge(A: Any, y: Array, penalties: Array) -> Callable[[Any], bool]:
    """Whether each row is close enough to a lower bound on its optimum, which duality proves."""
    bounds = [
        lasso_objective(A, y, penalty, x) * (1 - lasso_gap(A, y, penalty, x))
        for penalty, x in zip(penalties, lasso_path(A, y, penalties).x, strict=True)
    ]
    return lambda rows: all(
        lasso_objective(A, y, penalty, x) <= (1 + EXCESS) * bound
        for penalty, x, bound in zip(penalties, rows, bounds, strict=True)
    )


def _fit(estimator: type, A: Any, y: Array, penalty: float, tol: float) -> Array:
    return estimator(alpha=penalty / y.size, tol=tol, fit_intercept=False).fit(A, y).coef_


def _tuned_glmnet(
    glmnet: Worker,
    A: Any,
    y: Array,
    settings: Sequence[tuple[Array, str]],
    judged: int,
    accurate: Callable[[Array], bool],
) -> Call:
    """The quickest of these penalties and kinds of update. The last ``judged`` must be accurate."""

    def fit(index: int, updates: str, tol: float) -> float:
        return glmnet.run(
            f"""fit = glmnet(A, y, lambda = grid{index}, type.gaussian = "{updates}",
            standardize = FALSE, intercept = FALSE, control = list(thresh = {tol}))"""
        )

    def reaches(solve: Call) -> bool:
        solve()
        return accurate(glmnet.get("fit$beta").T[-judged:])

    glmnet.put(A=A, y=y)
    calls, tol = [], 1e-10 if isinstance(A, np.ndarray) else 1e-7  # where the search starts
    for index, (penalties, updates) in enumerate(settings):
        glmnet.put(**{f"grid{index}": penalties / y.size})
        calls.append(_loosest(partial(fit, index, updates), reaches, tol))
        tol = calls[-1].args[-1]
    return calls[0] if len(calls) == 1 else min(calls, key=lambda call: timed(call)[1])


def _loosest(
    solve: Callable[[float], Any], accurate: Callable[[Call], bool], guess: float
) -> partial[Any]:
    """The solver at the loosest tolerance that is accurate enough, to a quarter of a decade."""

    @cache
    def passes(quarters: int) -> bool:
        _require(quarters > -4 * 17)
        return quarters <= 0 and accurate(partial(solve, 10 ** (quarters / 4)))

    quarters = round(4 * np.log10(guess))
    while not passes(quarters):
        quarters -= 4
    while passes(quarters + 4):
        quarters += 4
    for step in 2, 1:
        if passes(quarters + step):
            quarters += step
    return partial(solve, 10 ** (quarters / 4))


def _race(ours: Sequence[Call], peers: Mapping[str, Call]) -> tuple[list[float], dict[str, float]]:
    times = best_times([*ours, *peers.values()], rounds=5)
    return times[: len(ours)], dict(zip(peers, times[len(ours) :], strict=True))


def _require(accurate: bool) -> None:
    if not accurate:
        raise RuntimeError("a rival does not reach the accuracy")

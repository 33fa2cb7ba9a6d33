"""How many samples recover a piecewise cubic, with and without the tree (Cevher 2013)."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, style
from repro.harness.claims import Claim, below
from repro.harness.method_metrics import median_metrics
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Row, Trial
from repro.operators import Wavelet
from repro.projections import RootedTree

PLAIN, TREE = "CoSaMP", "Tree-CoSaMP"
MOST = 9  # m / k stays below this


class Task(Settings):
    pieces: PositiveInt
    wavelet: str
    tail: float = Field(gt=0, lt=1)  # k is the least at which the best tree has this error
    slack: float = Field(ge=1)  # a recovery is correct within this multiple of that tree's error
    step: PositiveFloat  # between the values of m / k that are tried


def piecewise_cubic(rng: Generator, n: int, pieces: int) -> Array:
    """Jumps at uniform places, and Gaussian Legendre coefficients on each piece."""
    jumps = np.sort(rng.choice(np.arange(1, n), pieces - 1, replace=False))
    cubics = (
        np.polynomial.Legendre(rng.standard_normal(4))(np.linspace(-1, 1, length))
        for length in np.diff(jumps, prepend=0, append=n)
    )
    return np.concatenate(list(cubics))


def smallest_tree(x: Array, parent: Array, error: float) -> RootedTree:
    low, high = 0, x.size
    while high - low > 1:
        k = (low + high) // 2
        enough = np.linalg.norm(x - RootedTree(k, parent).project(x)) <= error
        low, high = (low, k) if enough else (k, high)
    return RootedTree(high, parent)


def trial(rng: Generator, n: int, repeat: int, task: Task, method: Method) -> Iterator[Row]:
    """Bisect on the number of rows of A. If no recovery is correct, all n samples are needed."""
    basis, signal = Wavelet(n, task.wavelet), piecewise_cubic(rng, n, task.pieces)
    x = basis.adjoint(signal)
    tree = smallest_tree(x, basis.parents(), task.tail * float(np.linalg.norm(x)))
    allowed = task.slack * np.linalg.norm(x - tree.project(x))
    counts = np.unique(np.rint(tree.k * np.arange(1, MOST, task.step)).clip(max=n).astype(int))
    A = rng.standard_normal((counts[-1], n))  # Gaussian in any orthonormal basis

    def is_correct(m: int) -> bool:
        result = method.attempt(A=A[:m], y=A[:m] @ x, k=tree.k, tree=tree)
        return result is not None and bool(np.linalg.norm(result.x - x) <= allowed)

    needed = int([*counts, n][bisect_left(list(counts), True, key=is_correct)])
    yield {"k": tree.k, "m": needed, "ratio": needed / tree.k, "signal": None if repeat else signal}


class TreeSamples(Study):
    """Offers each method ``A``, ``y``, ``k`` and ``tree``."""

    effort_settings: ClassVar[tuple[str, ...]] = ("lengths",)
    optional_labels: ClassVar = ("n", "repeat")

    lengths: list[PositiveInt] = Field(min_length=1)
    trials: PositiveInt
    task: Task
    methods: dict[str, Method]

    def grid(self) -> Iterator[Trial]:
        for n in self.lengths:
            for repeat in range(self.trials):
                problem = {"n": n, "repeat": repeat}
                for name, method in self.methods.items():
                    arguments = {"task": self.task, "method": method}
                    yield Trial(trial, problem, arguments, {**problem, "method": name})

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (example, needs) = style.panels(2)
        longest = rows[(rows.n == max(self.lengths)) & (rows.repeat == 0)].iloc[0]
        example.plot(longest.signal, color="black", linewidth=1)
        example.set(xlabel="sample", title=f"One of the signals, for which k = {longest.k}")
        for name, runs in rows.groupby("method", sort=False):
            lengths, ratios = zip(*runs.groupby("n").ratio, strict=True)
            means = [estimates.mean(sample) for sample in ratios]
            style.draw_estimates(needs, lengths, means, **style.line_style(name))
        needs.set_xscale("log")
        needs.set_xticks(self.lengths, map(str, self.lengths))
        needs.minorticks_off()
        needs.set(xlabel="length n", ylabel="m / k", title="Samples for a correct recovery (mean)")
        needs.legend()
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        if not {PLAIN, TREE} <= self.methods.keys():
            return
        ratio = rows.pivot(index=["n", "repeat"], columns="method", values="ratio")
        yield Claim.test(
            "fewer samples",
            "Tree-CoSaMP recovers piecewise cubics from fewer samples than CoSaMP.",
            "mean difference in m / k, over all lengths",
            estimates.mean(ratio[TREE] - ratio[PLAIN]),
            below(0),
            detail=f"{ratio[TREE].mean():.2f} against {ratio[PLAIN].mean():.2f}",
        )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows.assign(m_over_k=rows.ratio), ["n"], ["m_over_k"])

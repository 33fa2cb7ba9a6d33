"""The TV recoveries of Kyrillidis's Figure 2.9, for which he prints no time."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.rows import TableRow, beside_printed
from benchmarks.timing import best_times, threads
from repro.data import picture
from repro.problems import spread_spectrum
from repro.projections import TotalVariation
from repro.solvers import tv_lasso_2d, tvdn

SIDE, SHARE = 256, 0.8  # the radius over the true variation, as in the author's demo
TARGET_SECONDS = 5


def measure() -> Iterator[TableRow]:
    for name in ("camera", "brain"):
        A, y, x, _ = spread_spectrum(np.random.default_rng(0), picture(name, SIDE)[0])
        radius = SHARE * TotalVariation(x.shape).value(x)
        recoveries = {
            "TVDN": partial(tvdn, A, y, x.shape),
            "TV-Lasso": partial(tv_lasso_2d, A, y, x.shape, radius),
        }
        for method, recover in recoveries.items():
            if not recover().converged:
                raise RuntimeError(f"{method} did not converge on {name}")
            with threads(1):
                (seconds,) = best_times([recover], rounds=2)
            problem = f"{method}, {name}, {SIDE} × {SIDE} pixels"
            yield beside_printed(problem, "", seconds, TARGET_SECONDS)

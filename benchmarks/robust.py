"""Principal component pursuit on the escalator video, beside a tuned inexact ALM in NumPy."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product

import numpy as np

from benchmarks.plain_alm import inexact_alm, lower_bound, objective
from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer
from benchmarks.timing import best_times, threads
from repro._checks import Array
from repro.data import data_folders, locate, read_video
from repro.solvers import principal_component_pursuit

GAP, TARGET = 4e-4, 2
_PART = 150, 14_000  # frames and pixels
_FIRSTS, _GROWTHS, _LEASTS = (0.03, 0.06, 0.12), (1.4, 1.5, 1.65), (1.5e-4, 4e-4)
_FEWEST, _MOST = 10, 40  # iterations


def measure() -> Iterator[Finding]:
    if not (path := locate("i2r_video", "escalator_data.mat", data_folders())):
        yield absent("The escalator video", "i2r_video")
        return
    frames = np.asarray(read_video(path).frames, float)
    video, rng = frames.reshape(len(frames), -1), np.random.default_rng(UNTUNED_SEED)
    part = (np.sort(rng.permutation(n)[:k]) for n, k in zip(video.shape, _PART, strict=True))
    with threads(1):
        yield _compare("the escalator", video)
        yield _compare("a random part of it", video[np.ix_(*part)])


def _compare(name: str, Y: Array) -> TableRow:
    """Each side gets just the iterations that bring it within the gap, with no certificate."""
    goal, single = (1 + GAP) * lower_bound(Y), Y.astype(np.float32)

    def peer(settings: tuple[float, ...], iterations: int) -> object:
        return deque(islice(inexact_alm(single, *settings), iterations), 1)

    peers: list[Callable[[], object]] = []
    most = _MOST
    for settings in product(_FIRSTS, _GROWTHS, _LEASTS):
        for iteration, (L, _) in enumerate(islice(inexact_alm(single, *settings), most), 1):
            if iteration >= _FEWEST and objective(Y, L) <= goal:
                peers = [*(peers if iteration == most else []), partial(peer, settings, iteration)]
                most = iteration
                break

    pursue = partial(principal_component_pursuit, Y)
    watched = pursue(max_iterations=_MOST, monitor=lambda x: {"value": objective(Y, x.low_rank)})
    accurate = np.flatnonzero(watched.history["value"] <= goal)
    if not (peers and accurate.size):
        raise RuntimeError(f"{name}: a solver does not reach the accuracy")
    ours, *theirs = best_times([partial(pursue, max_iterations=accurate[0] + 1), *peers[:3]], 3)
    problem = "Principal component pursuit, {}, {} × {:,}".format(name, *Y.shape)
    return beside_peer(problem, "Inexact ALM in NumPy", ours, min(theirs), TARGET)

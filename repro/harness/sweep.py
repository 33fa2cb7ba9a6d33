"""From a grid of trials to the tidy table, computing only what the store lacks."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from tqdm import tqdm

from repro._errors import InputError
from repro.harness.engine import execute
from repro.harness.store import open_store
from repro.harness.trials import Row, Trial


class Sweep(NamedTuple):
    rows: pd.DataFrame
    trials: int
    reused: int
    trial_seconds: float


def sweep(grid: Iterable[Trial], store_path: Path, seed: int, jobs: int, name: str = "") -> Sweep:
    keyed = [(trial.key(seed), trial) for trial in grid]
    if not keyed:
        raise InputError("these settings leave nothing to run")
    with open_store(store_path) as store:
        missing = {key: trial for key, trial in keyed if key not in store}
        reused = sum(key not in missing for key, _ in keyed)
        # Off a terminal, an occasional line shows progress without flooding the log.
        bar = tqdm(
            desc=name,
            total=reused + len(missing),
            initial=reused,
            unit="trial",
            leave=False,
            delay=1,
        )
        bar.mininterval = 0.1 if getattr(bar.fp, "isatty", bool)() else 15
        with bar, closing(execute(missing, seed, jobs)) as results:
            for finished in results:
                store.put(*finished)
                bar.update()

        # Fresh rows are read back too, so that a resumed run cannot differ from a whole one.
        rows: list[Row] = []
        total = 0.0
        for key, trial in keyed:
            stored, seconds = store.get(key)
            rows += [{**trial.labels, **row} for row in stored]
            total += seconds
    return Sweep(pd.DataFrame(rows), len(keyed), reused, total)

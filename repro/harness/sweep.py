"""From a grid of trials to the tidy table, computing only what the store lacks."""

import sys
import time
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from repro._errors import InputError
from repro.harness.engine import Finished
from repro.harness.progress import progress
from repro.harness.store import DamagedStoreError, Stored, open_store
from repro.harness.trials import Row, Trial, is_repeatable

Engine = Callable[[Mapping[str, Trial], int], Generator[Finished, None, None]]
Done = tuple[Trial, list[Row]]


class Sweep(NamedTuple):
    done: list[Done]  # in the grid's order
    reused: int
    trial_seconds: float


def tidy(done: Iterable[Done]) -> pd.DataFrame:
    return pd.DataFrame([{**trial.labels, **row} for trial, rows in done for row in rows])


def sweep(grid: list[Trial], store_path: Path, seed: int, engine: Engine, name: str = "") -> Sweep:
    keyed = [(trial.key(seed), trial) for trial in grid]
    if not keyed:
        raise InputError("these settings leave nothing to run")
    try:
        return _sweep(keyed, store_path, seed, engine, name)
    except DamagedStoreError as error:
        aside = store_path.with_suffix(f".damaged-{time.time_ns():x}.sqlite")
        store_path.rename(aside)
        print(f"warning: {error}; it is now {aside.name}, and a new one begins", file=sys.stderr)
        return _sweep(keyed, store_path, seed, engine, name)


def _sweep(
    keyed: list[tuple[str, Trial]], path: Path, seed: int, engine: Engine, name: str
) -> Sweep:
    trials = dict(keyed)
    with open_store(path) as store:
        known = {key: stored for key in trials if (stored := store.get(key))}
        if store.damaged:
            print(f"warning: damaged trials in {path} run again: {store.damaged}", file=sys.stderr)
        reused = sum(key in known for key, _ in keyed)
        missing = {key: trial for key, trial in trials.items() if key not in known}
        total = reused + len(missing)
        with progress(name, total, reused) as count, closing(engine(missing, seed)) as results:
            for key, rows, seconds in results:
                keep = is_repeatable(rows)
                known[key] = store.put(key, rows, seconds) if keep else Stored(rows, seconds)
                count(seconds)
    done = [(trial, known[key].rows) for key, trial in keyed]
    return Sweep(done, reused, sum(known[key].seconds for key, _ in keyed))

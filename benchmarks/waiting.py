"""What a user waits for, in CPU seconds, beside the release. Each wait is in a fresh process."""

import compileall
import os
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.first_call import CALLS
from benchmarks.rows import UNTUNED_SEED, TableRow, beside_release

RELEASE = "46a2935"
HERE = Path(__file__).resolve().parent
SMALL_CALL = "from repro.solvers import lasso; lasso([[1.0, 2.0], [0.0, 1.0]], [1.0, 1.0], 0.1)"
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")

Wait = Callable[[Path], float]  # of a tree of the source


def measure() -> Iterator[TableRow]:
    with TemporaryDirectory() as folder:
        trees = HERE.parent, _exported(Path(folder))
        for tree, package in product(trees, ("repro", "experiments")):
            compileall.compile_dir(tree / package, quiet=2)  # as an installer does

        def row(name: str, wait: Wait, target: float | None, rounds: int) -> TableRow:
            times = [[wait(tree) for tree in trees] for _ in range(rounds)]
            now, release = map(min, zip(*times, strict=True))
            return beside_release(name, now, release, target)

        for solver in CALLS:
            for size, scale in (("small", 1), ("ten times the sides", 10)):
                wait = partial(_first_call, solver, scale)
                yield row(f"First call of `{solver}`, {size}", wait, 3, rounds=2)
        yield row("`import repro.solvers`", partial(_whole, "-c", "import repro.solvers"), 2, 5)
        yield row("The import and a small `lasso`", partial(_whole, "-c", SMALL_CALL), None, 4)
        for tracking in ("true", "false"):
            run = partial(_whole, "-m", "repro", "experiment=fig1_6", f"tracking={tracking}")
            yield row(f"`fig1_6` in a new folder, `tracking={tracking}`", run, 2, rounds=3)
        for m, n, seed in ((147, 512, 0), (200, 420, UNTUNED_SEED)):
            iteration = partial(_printed, "fiht_iteration.py", m, n, seed)
            yield row(f"An iteration of `fiht`, {m} × {n}", iteration, 3, rounds=3)


def _exported(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=HERE.parent)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def _first_call(solver: str, scale: int, tree: Path) -> float:
    with TemporaryDirectory() as empty:
        return _printed("first_call.py", solver, scale, tree, NUMBA_CACHE_DIR=empty)


def _printed(script: str, *arguments: object, **variables: str) -> float:
    return float(_python("-P", HERE / script, *arguments, **variables))


def _whole(*arguments: object) -> float:
    """The process's own time, and that of those which it starts and waits for."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    _python(*arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _python(*arguments: object, **variables: str) -> str:
    """What Python prints, in an empty folder. The last argument is the tree to import from."""
    *command, tree = map(str, arguments)
    environment = os.environ | _ONE_THREAD | variables | {"PYTHONPATH": tree}
    with TemporaryDirectory() as folder:
        ended = subprocess.run(
            [sys.executable, *command], cwd=folder, env=environment, capture_output=True, text=True
        )
    if ended.returncode:
        raise RuntimeError(f"{' '.join(command)}: {ended.stderr.strip().splitlines()[-1]}")
    return ended.stdout

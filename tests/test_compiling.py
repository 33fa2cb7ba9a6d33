import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest

from repro import _clocks, _compiling
from repro._jit import compiled

posix = pytest.mark.skipif(os.name != "posix", reason="locks with flock")

LOOPS = """
import numpy as np
from repro._jit import compiled

@compiled
def square(x):
    return x * x

@compiled
def energy(x):
    copy = np.empty(3)
    for i in range(3):
        copy[i] = square(x[i])
    return np.dot(copy, x)
"""
CALLER = """
import numpy as np, loops
dispatcher = loops.energy.dispatcher
print("ready", flush=True)
input()
print(loops.energy(np.arange(3.0)), len(dispatcher.stats.cache_misses))
"""
HOLDER = """
from pathlib import Path
from repro._compiling import turn_to_compile
with turn_to_compile(Path("lock")):
    print("ready", flush=True)
    input()
"""


@pytest.fixture
def ready():
    """Start a script, and wait for its first line."""
    processes = []

    def start(code):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(Path("cache").resolve())}
        pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
        process = subprocess.Popen([sys.executable, "-c", code], env=environment, **pipes)
        processes.append(process)
        assert process.stdout.readline() == b"ready\n"
        return process

    yield start
    for process in processes:
        with process:
            process.kill()


@posix
def test_one_process_compiles_and_the_other_loads(ready):
    Path("loops.py").write_text(LOOPS)
    callers = [ready(CALLER), ready(CALLER)]
    for caller in callers:
        caller.stdin.write(b"\n")
        caller.stdin.flush()
    assert sorted(caller.stdout.read() for caller in callers) == [b"9.0 0\n", b"9.0 1\n"]


@posix
def test_the_turn_passes_on_when_its_holder_is_killed(ready, monkeypatch):
    holder, waits = ready(HOLDER), []

    def kill_the_holder(seconds):
        waits.append(seconds)
        holder.kill()
        holder.wait()

    monkeypatch.setattr(_compiling, "sleep", kill_the_holder)
    with _compiling.turn_to_compile(Path("lock")):
        assert len(waits) == 1


@posix
def test_a_holder_that_hangs_is_not_waited_for_for_ever(ready, monkeypatch):
    holder = ready(HOLDER)
    monkeypatch.setattr(_compiling, "_PATIENCE_SECONDS", 0.1)
    with _compiling.turn_to_compile(Path("lock")):
        assert holder.poll() is None


@posix
@pytest.mark.parametrize("lock", ["lock", "no folder/lock"])
def test_the_turn_comes_where_nothing_can_be_locked(monkeypatch, lock):
    def refuse(*_):
        raise OSError("no locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    monkeypatch.setattr(_compiling, "listeners", [(news := []).append])
    with _compiling.turn_to_compile(Path(lock)), _compiling.turn_to_compile(Path(lock)):
        assert news == [True]
    assert news == [True, False]


def test_the_clocks_stand_still_through_a_compilation_even_if_it_fails(monkeypatch):
    readings = []

    def read(_):
        readings.append((_clocks.perf_counter(), _clocks.process_time()))

    monkeypatch.setattr(_compiling, "listeners", [read])
    with pytest.raises(Exception, match="Untyped global name 'Path'"):
        compiled(lambda: Path())()
    begun, ended = readings
    assert begun == ended
    assert _clocks.perf_counter() > ended[0]
    assert gc.isenabled()

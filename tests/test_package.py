import importlib
import os
import pkgutil
import re
import subprocess
import sys
from collections import Counter

import pytest

import repro
from repro._jit import CompiledFunction


def is_jitted(value):
    return isinstance(value, CompiledFunction)


def python(code, **environment):
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "code", ["import repro.solvers", "from repro.harness.cli import main; main(['list'])"]
)
def test_heavy_packages_stay_unloaded(code):
    loaded = python(f"{code}; import sys; print(*sys.modules)").split()
    assert not {"hydra", "mlflow", "cvxpy", "pandas", "matplotlib"} & set(loaded)


def test_compiled_functions_call_their_own_module_only():
    """Numba's cache would otherwise keep an old callee after an edit."""
    kernels = 0
    for _, name, _ in pkgutil.walk_packages(repro.__path__, "repro."):
        names = vars(importlib.import_module(name))
        for kernel in filter(is_jitted, names.values()):
            if kernel.__module__ == name:
                kernels += 1
                called = map(names.get, kernel.py_func.__code__.co_names)
                assert {callee.__module__ for callee in called if is_jitted(callee)} <= {name}
    assert kernels > 10


def test_compiled_code_runs_where_no_cache_can_be_written():
    code = "from repro.projections import simplex; print(simplex([2, 0]))"
    assert python(code, NUMBA_CACHE_LOCATOR_CLASSES="IPythonCacheLocator") == "[1. 0.]\n"


def test_a_class_name_has_one_meaning(root):
    files = [file for top in ("repro", "experiments") for file in root.glob(f"{top}/**/*.py")]
    names = Counter(
        name
        for file in files
        for name in re.findall(r"^class (\w+)", file.read_text("utf-8"), re.M)
    )
    assert len(names) > 200
    assert [name for name, count in names.items() if count > 1] == []

"""A peer that lives in an environment of its own, such as an R package.

Each file in ``environments/`` describes one, and ``make peers`` installs them. Arrays travel as
files, outside the peer's time, and the peer's process times itself.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Self

import numpy as np
from scipy import sparse

from benchmarks.timing import OwnTime
from repro._checks import Array

ENVIRONMENTS = Path(__file__).with_name("environments")
INSTALLED = Path(sys.prefix) / "peers"


class Worker:
    """Runs lines of R or of Python, whichever the environment has. Use it in a ``with`` block."""

    def __init__(self, name: str, threads: int = 1) -> None:
        programs = INSTALLED / name / "bin"
        command: list[Path | str]
        if (programs / "Rscript").exists():
            command = [programs / "Rscript", "--vanilla", ENVIRONMENTS / "serve.R"]
        elif (programs / "python").exists():
            command = [programs / "python", "-I", ENVIRONMENTS / "serve.py"]
        else:
            raise FileNotFoundError(f"{name} is not installed: run make peers")
        limits = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(threads))
        path = f"{programs}{os.pathsep}{os.environ['PATH']}"
        self._name, self._folder = name, tempfile.TemporaryDirectory()
        self._file = Path(self._folder.name) / "array"
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            cwd=self._folder.name,
            env=os.environ | limits | {"PATH": path},
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.communicate()
        self._folder.cleanup()

    def run(self, code: str) -> OwnTime:
        """Run the code, joined into one line, and return the time that it took there."""
        return OwnTime(self._ask(" ".join(code.split())))

    def put(self, **values: Any) -> None:
        """Name numbers or arrays there, as doubles. A sparse matrix stays sparse."""
        for name, value in values.items():
            if sparse.issparse(value):
                matrix = sparse.csc_array(value).sorted_indices()
                self.put(x_=matrix.data, i_=matrix.indices, p_=matrix.indptr, shape_=matrix.shape)
                self.run(f"{name} = compressed(x_, i_, p_, shape_)")
            else:
                array = np.asarray(value, float)
                np.r_[array.ndim, array.shape, array.ravel("F")].tofile(self._file)
                self.run(f"{name} = receive()")

    def get(self, expression: str) -> Array:
        """The value of an expression there, as a dense array."""
        self.run(f"send({expression})")
        dimensions, rest = np.split(np.fromfile(self._file), [1])
        shape, entries = np.split(rest, dimensions.astype(int))
        return entries.reshape(shape.astype(int), order="F")

    def _ask(self, line: str) -> float:
        assert self._process.stdin and self._process.stdout
        print(line, file=self._process.stdin, flush=True)
        for answer in self._process.stdout:  # some peers print as they work
            kind, _, value = answer.strip().partition(" ")
            if kind == "#seconds":
                return float(value)
            if kind == "#error":
                raise RuntimeError(f"{self._name}: {value}")
        raise RuntimeError(f"{self._name}: its process ended")

"""The counterpart of serve.R, for a peer that needs another version of Python."""

import sys
from time import perf_counter
from typing import Any

import numpy as np
from scipy import sparse


def receive() -> Any:
    everything = np.fromfile("array")
    header = 1 + int(everything[0])
    return everything[header:].reshape(everything[1:header].astype(int), order="F")[()]


def send(value: Any) -> None:
    array = np.asarray(value.toarray() if sparse.issparse(value) else value, float)
    np.r_[array.ndim, array.shape, array.ravel("F")].tofile("array")


def compressed(x: Any, i: Any, p: Any, shape: Any) -> Any:
    return sparse.csc_matrix((x, i.astype(int), p.astype(int)), shape.astype(int))


def serve() -> None:
    names = {"receive": receive, "send": send, "compressed": compressed}
    for line in sys.stdin:
        try:
            code = compile(line, "peer", "exec")
            started = perf_counter()
            exec(code, names)
            print(f"\n#seconds {perf_counter() - started}", flush=True)
        except Exception as error:  # the benchmark raises it
            print(f"\n#error {error!r}", flush=True)


if __name__ == "__main__":
    serve()

"""LIBMF, through R's recosystem, from a sparse matrix to a ``LowRank``."""

import numpy as np
from scipy import sparse

from benchmarks.timing import OwnTime
from benchmarks.worker import Worker
from repro.operators import LowRank


class Libmf:
    """Only ``train`` is timed. It reads triples from R's memory, and leaves its model there."""

    def __init__(self, worker: Worker, observed: sparse.csr_array, threads: int = 1) -> None:
        self.worker, self.shape, self.threads = worker, observed.shape, threads
        entries = observed.tocoo()
        worker.put(users=entries.row, items=entries.col, values=entries.data)
        worker.run("library(recosystem); data = data_memory(users, items, values); model = Reco()")

    def train(self, **options: float) -> OwnTime:
        # Its default of 20 blocks a side is slower. It asks for more than two to a thread.
        options = {"nbin": 2 * self.threads + 2, "nthread": self.threads} | options
        settings = ", ".join(f"{name} = {value}" for name, value in options.items())
        self.worker.run(f"set.seed(0); o = list({settings}, verbose = FALSE)")
        return self.worker.run("model$train(data, opts = o)")

    def model(self) -> LowRank:
        """The last one trained. A user or an item with no rating gets a factor of zero."""
        self.worker.run("factors = model$output(out_memory(), out_memory())")
        left, right = (np.nan_to_num(self.worker.get(f"factors${name}")) for name in "PQ")
        p, n = self.shape
        return LowRank(
            np.pad(left, [(0, p - len(left)), (0, 0)]), np.pad(right, [(0, n - len(right)), (0, 0)])
        )

"""Prints the seconds of an iteration of FIHT. Its arguments are m, n and a seed.

The problems lie on both sides of the transition, as in a sweep. The release can run this too.
"""

import sys

import numpy as np

from repro.solvers import fiht


def seconds(m: int, n: int, seed: int) -> float:
    rng, problems, times = np.random.default_rng(seed), [], []
    for rho in np.linspace(0.2, 0.4, 20):
        A, k = rng.standard_normal((n, m)).T / np.sqrt(m), round(rho * m)
        problems.append((A, A[:, :k] @ rng.choice([-1.0, 1.0], k), k))
    for _ in range(20):
        results = [fiht(*each, start="threshold", stop="residual", tol=1e-6) for each in problems]
        total = sum(result.history["seconds"][-1] for result in results)
        times.append(total / sum(result.iterations for result in results))
    return min(times)


if __name__ == "__main__":
    print(seconds(*map(int, sys.argv[1:])))

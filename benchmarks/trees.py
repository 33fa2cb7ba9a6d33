"""The recoveries of Kyrillidis's Figure 3.7, beside the times that he prints.

Those times are not measured here: they are from Matlab and C on the author's machine, and another
picture. He gives 60 s for the family model, and calls the other convex ones equivalent.
"""

from collections.abc import Iterator
from functools import partial

from threadpoolctl import threadpool_limits

from benchmarks.rows import TableRow, beside_printed
from repro.data import picture
from repro.operators import Expander, InBasis, Wavelet
from repro.projections import HierarchicalNorm, LatentGroupNorm, RootedTree
from repro.solvers import alps, primal_dual

SIDE, TOL = 256, 1e-5
DISCRETE, CONVEX = ("2 hours", 60), ("60 s", 5)  # the printed time, and our target in seconds


def measure() -> Iterator[TableRow]:
    image, _ = picture("portrait", SIDE)
    basis, expander = Wavelet(image.shape, "db4"), Expander(image.size // 8, image.size)
    A, y, parent = InBasis(expander, basis), expander.forward(image.ravel()), basis.parents()
    pursuit = partial(primal_dual, A, y)
    tree = partial(alps, A, y, RootedTree(y.size // 4, parent), debias="gradient")
    for name, solve, (printed, target) in (
        ("Rooted tree", tree, DISCRETE),
        ("Family groups", partial(pursuit, LatentGroupNorm.family(parent)), CONVEX),
        ("Hierarchical groups", partial(pursuit, HierarchicalNorm(parent)), CONVEX),
        ("Parent-child groups", partial(pursuit, LatentGroupNorm.parent_child(parent)), CONVEX),
        ("Basis pursuit", pursuit, CONVEX),
    ):
        solve(max_iterations=2)  # compiles
        with threadpool_limits(1):
            result = solve(tol=TOL)
        seconds = result.history["seconds"][-1]
        if not result.converged:
            raise RuntimeError(f"{name}: {result.status}")
        yield beside_printed(f"{name}, {SIDE} × {SIDE} pixels", printed, seconds, target)

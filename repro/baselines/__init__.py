"""Convex problems stated in cvxpy.

These general-purpose solutions are the references that the solvers are tested and timed against,
and they suit small problems. A function takes the same problem arguments as its namesake in
``repro.solvers``, where there is one. The interior-point solver Clarabel solves all but
``nuclear_norm``, on one thread. A result's ``history`` holds one final value each under
``"objective"`` and ``"seconds"``, which leaves out the time that cvxpy takes to compile the
problem. Each problem is first stated in units near the size of its solution, so that ``tol`` means
the same whatever the data's units; a misfit under a bound is measured against ‖y‖². If Clarabel
breaks down, the function raises ``InputError``.

Parameters
----------
A : array_like or sparse matrix of shape (m, n)
    The matrix, real or complex. cvxpy needs its entries, so a matrix-free map is refused.
y : array_like of shape (m,)
    The measurements.
tol : float, optional
    Clarabel stops when the duality gap, absolute or relative, and the scaled primal and dual
    residuals are all below this: it sets ``tol_gap_abs``, ``tol_gap_rel`` and ``tol_feas``. The
    status is ``"stalled"`` if the run ends having met only Clarabel's looser tolerances.
max_iterations : int, optional
    The limit on Clarabel's interior-point iterations, its ``max_iter``. A run that reaches it has
    the status ``"max_iterations"``, or ``"stalled"`` if it meets the looser tolerances.
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.baselines._convex import bpdn, constrained_lasso, l1_portfolio, lasso, portfolio
    from repro.baselines._definite import graphical_lasso, sparse_covariance
    from repro.baselines._fused import fused_lasso, tv_lasso
    from repro.baselines._nuclear import nuclear_norm
    from repro.baselines._ranking import rank_top

__all__ = [
    "bpdn",
    "constrained_lasso",
    "fused_lasso",
    "graphical_lasso",
    "l1_portfolio",
    "lasso",
    "nuclear_norm",
    "portfolio",
    "rank_top",
    "sparse_covariance",
    "tv_lasso",
]

export_lazily(__name__)

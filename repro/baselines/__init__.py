"""The convex formulations in cvxpy: rivals in figures, and oracles in tests."""

from repro._docstrings import complete_docstrings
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

complete_docstrings(__name__)

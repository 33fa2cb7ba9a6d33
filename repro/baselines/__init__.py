"""The convex formulations in cvxpy: rivals in figures, and oracles in tests."""

from repro.baselines._convex import bpdn, constrained_lasso, l1_portfolio, lasso, portfolio

__all__ = ["bpdn", "constrained_lasso", "l1_portfolio", "lasso", "portfolio"]

"""Sparse and low-rank solvers, and a harness that rebuilds published figures with them."""

from repro._errors import InputError

__all__ = ["InputError", "__version__"]

__version__ = "0.1.0"

"""Exact solvers of small quadratic programs, which other methods use for their inner problems."""

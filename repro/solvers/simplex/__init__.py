"""Sparse portfolios and densities."""

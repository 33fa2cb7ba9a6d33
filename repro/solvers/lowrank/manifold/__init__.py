"""Descent on manifolds of matrices and subspaces."""

"""Quadratic programs on the simplex and the ℓ1 ball, with and without a sparsity limit."""

"""Descent on manifolds of matrices and subspaces.

These solvers fit a matrix of rank r to the data by moving on the manifold of such matrices, or on
the Grassmannian of their column or row spaces. They are rivals in the comparisons of Wei (2014) and
Kyrillidis (2014). ``riemannian_gradient`` and ``riemannian_cg`` take any linear map, and the others
need observed entries.

Parameters
----------
observed : sparse matrix or array_like of shape (p, n)
    The observed entries, which are real: those that a SciPy sparse matrix stores, zeros included,
    or those of an array that are neither NaN nor masked. No other linear map is accepted.
"""

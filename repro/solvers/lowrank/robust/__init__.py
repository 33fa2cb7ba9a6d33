"""Robust PCA.

These solvers split a matrix into a part L of low rank and a sparse part M, which holds outliers of
any size. ``principal_component_pursuit`` is convex, while ``robust_alps`` and ``godec`` are told
the rank and the number of outliers. Each holds a few arrays of the size of the whole matrix.

Parameters
----------
data : array_like of shape (p, n)
    The whole matrix, real and with no missing entry.
"""

"""The Lasso and its relatives.

These solvers fit y ≈ Ax by least squares, with a penalty or a bound on the ℓ1 norm or on the total
variation of x. The problems are convex, and the number of non-zeros need not be known. Start with
``lasso`` if you have a penalty, and with ``bpdn`` if you know the size of the noise.
"""

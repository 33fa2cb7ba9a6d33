"""The Lasso and its relatives.

These solvers fit y ≈ Ax by least squares, with a penalty or a bound on the ℓ1 norm or on the total
variation of x. The problems are convex, and the number of non-zeros need not be known. Start with
``lasso`` if you have a penalty, with ``lasso_path`` if you want to compare many, and with ``bpdn``
if you know the size of the noise.

These and ``constrained_lasso`` take columns of any length. If a real operator of your own is
badly scaled and has at most 2²⁴ entries, they write it out as a matrix. The first-order solvers
assume a well-scaled A, and end as "stalled" or "max_iterations" on another.
"""

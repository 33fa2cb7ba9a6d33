"""Nuclear-norm methods.

These solvers promote a low rank through the nuclear norm ‖X‖∗, the sum of the singular values, so
the problems are convex and the rank need not be known. Some add the norm to the squared residual as
a penalty, and the others minimise it subject to A(X) = y.
"""

"""Frank-Wolfe methods with sparse updates.

These solvers minimise a smooth convex function f over a ball, when the minimiser is known to be
sparse or of low rank. Each iteration averages x with one sparse or low-rank point of the ball. The
rate depends on the sparsity times ``smoothness`` over ``growth``, which can be far below the
Euclidean condition number.

Parameters
----------
growth : float
    A positive α with f(x) − f* ≥ α‖x − x*‖₂²/2 on the ball, where x* is the minimiser and f* its
    value. A constant of strong convexity serves.
tol : float, optional
    Stops when the Frank-Wolfe gap, which bounds f − f* over the whole ball, is at most this times
    its value at zero. The error in x can be of the order of √tol. The status is "stalled" if x
    stops changing first, as it can when the sparsity or the rank is too small. A gap
    beside its first value says little about the small entries of an x that has a huge one.
"""

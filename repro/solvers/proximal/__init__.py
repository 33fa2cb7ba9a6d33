"""Proximal gradient methods.

These first-order methods minimise a smooth function f plus a convex penalty g whose proximal map
is cheap. Those that take ``A`` and ``y`` have f(x) = ½‖y − Ax‖², and need only products with A and
Aᴴ. The others take f as an ``Objective``. No default depends on the units of the data.

One step size serves all variables, so these methods assume a well-scaled problem, and crawl if the
columns or rows of A differ greatly in length. A run that stops on a small change of x is "stalled",
and not "converged", if longer steps lead from there to a better point far away.

Parameters
----------
objective : Objective
    The smooth convex function f, such as a ``LeastSquares`` or a ``Quadratic``.
penalty : float or Penalty
    The function g. A positive number stands for that multiple of ‖x‖₁. ``repro.projections`` has
    the other penalties, such as ``GroupNorm`` and ``NuclearNorm``.
start : array_like of shape (n,), optional
    The first point, which must be real if A and y are. None means zero.
tol : float, optional
    If g is a number or a ``Norm``, stops when the duality gap is at most this times the objective.
    For any other penalty, stops when a step of ``ist`` would change x by at most this, relative to
    the norm of the new x.
"""

"""Demixing a wavefield into a smooth part and a local part.

A wave in an intact plate is a sum of few cosines, and a defect adds something local to it. These
solvers separate the two by a convex problem, with one penalty on the two-dimensional DCT of the
smooth part and another on the local part. The local part then shows where the defects are.

Parameters
----------
tol : float, optional
    Stops when the duality gap is at most this times the objective. An iteration moves each part by
    about its penalty, so remove any huge faulty value first.
"""

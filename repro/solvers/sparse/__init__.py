"""Hard thresholding and greedy pursuits.

These solvers seek the x that minimises ½‖y − Ax‖² among the vectors with at most k non-zero
entries, or with a support in a sparsity model. The problem is not convex, so a run can come to rest
at a wrong support. ``recover_sparse`` is the first choice; the others are the published methods.

Apart from ``omp``, the published methods assume columns of about unit norm, or at least of equal
length. On a badly scaled A they warn, and their status is "stalled" if a short run of
``recover_sparse`` finds a better point far from theirs.

Parameters
----------
y : array_like of shape (m,)
    The measurements, real or complex. If A or y is on another device, such as a GPU, the solver
    computes there, and returns x there. ``clash``, ``normed_pursuit`` and ``recover_sparse`` are
    the exceptions, and run on the CPU only.
k : int or SparsityModel
    The largest number of non-zero entries, from 1 to n, or a model of the admissible supports,
    such as ``repro.projections.Clustered``.
fit_steps : int, optional
    The limit on conjugate-gradient steps in each least-squares fit, at least 1. With None, the
    fits are exact. The experiments of Wei (2014) take 15, the limit in the GAGA software.
start : {"zero", "threshold"} or array_like of shape (n,), optional
    The first point. ``"zero"`` starts from x = 0, as Kyrillidis (2014) does. ``"threshold"``
    starts from Aᴴy thresholded, as Wei (2014) does, which suits columns of about unit norm.
    An array, such as the ``x`` of an earlier result, is first projected onto the model, so for a
    whole number k it keeps its k largest entries. It may be complex only if A or y is, and it is
    copied to their device.
stop : {"change", "residual"}, optional
    The quantity that is compared with ``tol``. ``"change"``, the rule of Kyrillidis (2014), is the
    relative change of x; the status is "stalled" if the iterates cycle. ``"residual"``, the rule of
    Wei (2014), is the relative residual; the status is "stalled" if that repeats, to single
    precision, one of its last 15 values, or has shrunk by less than 0.1% per iteration over the
    last 15. The latter test begins after 750 iterations, or 125 for a method with least-squares
    fits.
tol : float, optional
    Stops when ‖x − previous‖ / ‖x‖ is at most this, or ‖y − Ax‖ / ‖y‖ with ``stop="residual"``.
"""

"""Recovery and completion of low-rank matrices.

These solvers estimate a p × n matrix X of low rank r from m of its entries, or from any m linear
measurements y = A(X). The estimate is a ``LowRank``, which holds two thin factors, and norms of
matrices are Frobenius norms unless marked. The published methods assume that no entry, row or
measurement dwarfs the rest, and that there is no large offset. Where one does, every solver divides
its tolerance on the change by the ``contrast`` of ``Measurements``. This folder has the input type
and the randomised decompositions that the families of solvers share.

Parameters
----------
observed : sparse matrix, array_like or Measurements
    The data y = A(X). Of a SciPy sparse matrix, the stored entries are observed, zeros included. Of
    an array, a data frame or a masked array, those that are neither NaN nor masked are.
    ``Measurements`` gives any other linear map. X must be real.
rank : int
    The largest rank that X may have, from 1 to the length of its shorter side.
stop : {"change", "residual"}, optional
    The quantity that is compared with ``tol``. Kyrillidis (2014) uses ``"change"``, and Wei (2014)
    ``"residual"``.
slowest_rate : float, optional
    With ``stop="residual"``, the status is ``"stalled"`` if, over the last 15 iterations, the
    residual was multiplied by more than this per iteration. It lies in (0, 1]. It has no effect
    with ``stop="change"``.
tol : float, optional
    Stops when the relative change ‖X − previous‖ / ‖X‖ is at most this; or, with
    ``stop="residual"``, when the relative residual ‖y − A(X)‖ / ‖y‖ is. A matrix that has
    stopped changing is "stalled" if a move at the same rank would fit much better, or if
    its unobserved entries have run far away. Published methods often do so on a large offset.
"""

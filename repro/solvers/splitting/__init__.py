"""ADMM and other splitting methods.

These solvers minimise a sum of convex functions, none of which need be smooth, often under a linear
constraint. They treat one function at a time, and a multiplier ties the parts together. The weight
of the augmented Lagrangian is called ``mu``, ``beta`` or ``step``, so each solver that has one
writes its Lagrangian out. For complex data, ⟨·, ·⟩ there is the real part of the inner product.

Parameters
----------
penalty : float or Penalty
    The function g. A positive number stands for that multiple of ‖x‖₁. ``repro.projections`` has
    the other penalties, such as ``GroupNorm`` and ``NuclearNorm``.
variant : {"plain", "accelerated", "restarted"}, optional
    "plain" is ADMM. "accelerated" is A2DM2, which extrapolates the multiplier with Nesterov's
    momentum and minimises over the second block again there; it can diverge if ``step`` is too
    large. "restarted" is A2DM2 that drops the momentum as ``eta`` says.
eta : float, optional
    The "restarted" variant drops its momentum whenever ‖r‖² + ‖d‖² exceeds this factor times its
    previous value, with r and d as under ``stop``. It is positive, and usually just below 1. The
    other variants ignore it.
stop : {"relative", "absolute"}, optional
    The criterion. Let r be the residual of the constraint, and d the change that an iteration makes
    in the second block's term of the constraint, from its extrapolated value if there is one.
    "relative" is the greater of ‖r‖ over the largest joint norm that the constraint's three terms
    have had, and step·‖d‖ over the largest norm that the multiplier has had. "absolute" is
    Kadkhodaie's ‖r‖ + step·‖Aᵀd‖, which is infinite in the first ten iterations.
"""

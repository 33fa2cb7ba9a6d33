"""Sparse precision matrices and sparse covariances.

These solvers estimate a sparse symmetric matrix Θ from a sample covariance S of p variables. Graph
selection estimates the precision matrix, as the minimiser of −log det Θ + tr(SΘ) + penalty·‖Θ‖₁,
where ‖Θ‖₁ = Σ|Θᵢⱼ|; ``graphical_lasso`` is the first choice for it. The solvers whose names end in
``covariance`` estimate the covariance itself.

Parameters
----------
S : array_like of shape (p, p)
    The sample covariance or correlation matrix, which is real and symmetric. It may be singular.
penalty : float
    The weight of ‖Θ‖₁, which is positive. A larger one gives more zeros.
barrier : float
    The weight of −log det Θ against the other terms, which is positive and has the units of S². It
    raises each eigenvalue of Θ that is well above √barrier by about barrier / eigenvalue.
penalize_diagonal : bool, optional
    Whether ‖Θ‖₁ includes the diagonal. scikit-learn's graphical Lasso leaves it out.
search : {"analytic", "backtracking", "enhanced", "forward"}, optional
    The rule for the step size, where λ is the Newton decrement. ``"analytic"`` takes 1/(1 + λ), and
    never evaluates the objective. ``"backtracking"`` halves a full step until Armijo's rule holds.
    ``"enhanced"`` does the same, but not below the analytic step. ``"forward"`` doubles the
    analytic step, up to 1, while the objective falls. All but ``"backtracking"`` take a full step
    once λ ≤ 0.219. Kyrillidis (2014) calls the four rules NoLS, BtkLS, E-BtkLS and FwLS.
inner_tol : float, optional
    The accuracy of each Newton direction, which is positive. The inner solver ends when the
    relative change of its iterate is at most this, or after 1000 steps.
tol : float, optional
    Stops when the Newton decrement λ, the length of the Newton direction in the norm of the
    Hessian, is at most this. It never stops on a direction whose inner solver ran out of steps.
    The status is "stalled" if the optimality conditions then fail in some variable's own units.
    FISTA and gradient steps assume similar variances, so give them a correlation matrix.
"""

"""Self-concordant minimisation by the proximal Newton method.

These solvers minimise F = f + g, where f is convex and standard self-concordant, as logarithmic
barriers and likelihoods often are, and g is convex with a proximal map. They need no Lipschitz
constant of ∇f. ``proximal_newton`` takes any such problem, and the others are instances of it.

Parameters
----------
search : {"analytic", "backtracking", "enhanced", "forward"}, optional
    The rule for the step size, where λ is the Newton decrement. ``"analytic"`` takes 1/(1 + λ), and
    never evaluates the objective. ``"backtracking"`` halves a full step until Armijo's rule holds.
    ``"enhanced"`` does the same, but not below the analytic step. ``"forward"`` doubles the
    analytic step, up to 1, while the objective falls. All but ``"backtracking"`` take a full step
    once λ ≤ 0.219. Kyrillidis (2014) calls the four rules NoLS, BtkLS, E-BtkLS and FwLS.
tol : float, optional
    Stops when the Newton decrement λ, the length of the Newton direction in the norm of the
    Hessian, is at most this. It never stops on a direction whose inner solver ran out of steps.
    The inner solver is slow if the variables differ much in scale, so rescale them first.
"""

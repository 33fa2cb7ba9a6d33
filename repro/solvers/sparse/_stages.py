"""Stages without memory: ways to widen a support, to step, and to threshold."""

from repro.solvers._driver import exact_step, quotient, squared_norm
from repro.solvers.sparse._point import SparsePoint, Stage

_MARGIN, _SHRINKAGE = 0.01, 2.0  # c and κ of Blumensath and Davies


def threshold(point: SparsePoint) -> SparsePoint:
    """Project onto the model."""
    problem = point.problem
    support = problem.model.mask(point.x)
    if point.has_support(support):
        return point
    return SparsePoint(problem, problem.xp.where(support, point.x, 0.0), support)


def widen(point: SparsePoint) -> SparsePoint:
    """Add the best support of the correlation outside the present one."""
    problem = point.problem
    outside = problem.xp.where(point.support, 0.0, point.correlation)
    return point.widened(problem.model.mask(outside))


def merge(point: SparsePoint) -> SparsePoint:
    """Add the best support of the whole correlation, which may overlap the present one."""
    return point.widened(point.problem.model.mask(point.correlation))


def merge_twice(point: SparsePoint) -> SparsePoint:
    """Add the best support of the correlation, and the best of what that leaves."""
    problem = point.problem
    best = problem.model.mask(point.correlation)
    return point.widened(best | problem.model.mask(problem.xp.where(best, 0.0, point.correlation)))


def admit_one(point: SparsePoint) -> SparsePoint:
    """Add the most correlated index of the best way to complete the support within the model."""
    problem, xp = point.problem, point.problem.xp
    if xp.count_nonzero(point.support) >= problem.model.k:
        return point
    gains = xp.where(point.support, 0.0, xp.abs(point.correlation))
    # An index already held outweighs all the others together, so the model keeps it.
    completion = problem.model.mask(xp.where(point.support, 2 * squared_norm(gains) ** 0.5, gains))
    gains = xp.where(completion, gains, 0.0)
    best = xp.arange(problem.size, device=problem.A.device.name) == xp.argmax(gains)
    return point.widened(best & (gains > 0))


def descend(point: SparsePoint) -> SparsePoint:
    """One step of steepest descent within the support, of exact length."""
    slope = point.slope()
    image = point.image(slope)
    return point.moved(exact_step(slope, slope, image), slope, image)


def constant_step(step: float) -> Stage:
    """A gradient step of this length, then the projection."""
    return lambda point: point.thresholded(step, point.correlation)


def normalised_step(point: SparsePoint) -> SparsePoint:
    """A gradient step of the length that is exact within the support, then the projection."""
    return _normalised(point)[0]


def guarded_step(point: SparsePoint) -> SparsePoint:
    """``normalised_step``, shortened until a change of support is sure to lower the residual."""
    return _guarded(point, *_normalised(point))


def short_step(point: SparsePoint) -> SparsePoint:
    """A gradient step that is exact within the gradient's own best support, then the projection."""
    return _short(point)[0]


def guarded_short_step(point: SparsePoint) -> SparsePoint:
    """``short_step``, shortened as in ``guarded_step``."""
    return _guarded(point, *_short(point))


def _short(point: SparsePoint) -> tuple[SparsePoint, float]:
    problem, correlation = point.problem, point.correlation
    best = problem.model.mask(correlation)
    slope = problem.xp.where(best, correlation, 0.0)
    step = exact_step(slope, slope, problem.A.forward_on(best, slope))
    return point.thresholded(step, correlation), step


def _guarded(point: SparsePoint, proposal: SparsePoint, step: float) -> SparsePoint:
    while not point.has_support(proposal.support):
        curvature = squared_norm(proposal.residual - point.residual)
        if not step * curvature > (1 - _MARGIN) * squared_norm(proposal.x - point.x) > 0:
            break
        step /= _SHRINKAGE * (1 - _MARGIN)
        proposal = point.thresholded(step, point.correlation)
    return proposal


def _normalised(point: SparsePoint) -> tuple[SparsePoint, float]:
    correlation, slope = point.correlation, point.slope()
    if point.fitted or not squared_norm(slope):
        # The printed rule is 0 / 0 here, and rounding error would choose its direction.
        probe = point.restricted(point.problem.probe)
        step = quotient(squared_norm(probe), squared_norm(point.image(probe)))
        return point.thresholded(step, correlation), step
    image = point.image(slope)
    step = exact_step(slope, slope, image)
    return point.thresholded(step, correlation, image), step

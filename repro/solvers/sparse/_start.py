"""Where hard thresholding starts: at zero, at Aᴴy thresholded, or at the caller's vector."""

from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._backend import HOST, device_of, is_complex, to_device
from repro._checks import Array
from repro.solvers._driver import squared_norm
from repro.solvers._stopping import Start
from repro.solvers.sparse._point import SparsePoint, SparseProblem
from repro.solvers.sparse._stages import merge


def first_point(
    problem: SparseProblem, start: Start | ArrayLike, *, method_widens: bool = False
) -> SparsePoint:
    """The start, with a support on which the first step can be measured.

    Where its own support is too small for that, the best support of the gradient joins it, unless
    the method widens the support at each iteration anyway.
    """
    if not isinstance(start, str):
        x = _checked(problem, start)
        support = problem.model.mask(x)
        point = SparsePoint(problem, problem.xp.where(support, x, 0.0), support)
    elif start == "zero":
        point = problem.origin()
    elif start == "threshold":
        point = merge(problem.origin())
        return SparsePoint(problem, point.slope(), point.support)
    else:
        raise check.InputError(f"unknown start '{start}'; give 'zero', 'threshold' or an array")
    return point if method_widens or _gives_a_step(point) else merge(point)


def _gives_a_step(point: SparsePoint) -> bool:
    """Whether the support is full, and the gradient on it does not vanish."""
    is_full = int(point.problem.xp.count_nonzero(point.support)) == point.problem.model.k
    return is_full and squared_norm(point.restricted(point.correlation)) > 0


def _checked(problem: SparseProblem, start: ArrayLike) -> Array:
    """The vector in the type of the problem, and on its device."""
    _labels.agree(problem.labels, _labels.entries("start", start))
    on_host = device_of(start) == HOST
    x = check.vector("start", start) if on_host else check.on_device("start", start, 1)
    if x.shape[0] != problem.size:
        raise check.InputError(f"start has {x.shape[0]} entries, but A has {problem.size} columns")
    if is_complex(x) and not is_complex(problem.y):
        raise check.InputError("start must be real, as A and y are")
    return problem.xp.astype(to_device(x, problem.A.device), problem.y.dtype)

"""The balls of norms as objects, for solvers that work in any of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from repro._checks import Array, Indices
from repro._errors import InputError, unknown
from repro.projections._balls import onto_l2_ball, onto_linf_ball
from repro.projections._convex import onto_l1_ball
from repro.projections._groups import as_groups, check_cover, group_lengths, onto_group_ball
from repro.projections._variation import (
    VariationProjection,
    pinned_around,
    total_variation,
    unpinned,
)

Projection = Callable[[Array], Array]


class Ball(ABC):
    """The base class for a norm or seminorm whose ball constrains ``normed_pursuit``.

    For a norm of your own, write a subclass with the methods ``norm`` and ``projection``. It may
    also override ``check``, to reject vectors to which the norm does not apply.

    See Also
    --------
    GroupBall, ImageTVBall
    """

    @abstractmethod
    def norm(self, x: Array) -> float:
        """The norm of a whole vector."""

    @abstractmethod
    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        """Return a function that projects onto the ball, with x held at zero off ``support``.

        ``support`` holds increasing indices into a vector of ``size`` entries. The function takes
        and returns only the entries at those indices.
        """

    def check(self, x: Array) -> None:  # noqa: B027
        """Raise ``InputError`` unless the norm applies to vectors of this size and type."""


class L1Ball(Ball):
    def norm(self, x: Array) -> float:
        return float(np.abs(x).sum())

    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        return partial(onto_l1_ball, radius=radius)


class L2Ball(Ball):
    def norm(self, x: Array) -> float:
        return float(np.linalg.norm(x))

    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        return partial(onto_l2_ball, radius=radius)


class LInfBall(Ball):
    def norm(self, x: Array) -> float:
        return float(np.abs(x).max())

    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        return partial(onto_linf_ball, radius=radius)


class TVBall(Ball):
    def norm(self, x: Array) -> float:
        return total_variation(x, unpinned(x.size))

    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        return VariationProjection(radius, pinned_around(support, size))

    def check(self, x: Array) -> None:
        if np.iscomplexobj(x):
            raise InputError(
                "total variation needs real data; for a real signal, stack the real and the "
                "imaginary parts of A and of y"
            )


class GroupBall(Ball):
    """The ball of the group Lasso, Σ ‖x[group]‖₂ ≤ radius, for ``normed_pursuit``.

    The groups are disjoint, and x may be real or complex. The solver supplies the radius.

    See Also
    --------
    group_ball : The projection as a function.

    References
    ----------
    Kyrillidis (2014), Table 2.1.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import GroupBall
    >>> GroupBall([0, 0, 1]).norm(np.array([3.0, 4.0, -1.0]))
    6.0
    """

    def __init__(self, groups: ArrayLike) -> None:
        self.groups = as_groups(groups)

    def norm(self, x: Array) -> float:
        self.check(x)
        return float(group_lengths(x, self.groups).sum())

    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        return partial(onto_group_ball, groups=as_groups(self.groups[support]), radius=radius)

    def check(self, x: Array) -> None:
        check_cover(self.groups, np.size(x))


BALLS: dict[str, Ball] = {"l1": L1Ball(), "l2": L2Ball(), "linf": LInfBall(), "tv": TVBall()}


def as_ball(norm: str | Ball, x: Array) -> Ball:
    """The ball that a solver's ``norm`` argument stands for, checked against vectors like x."""
    if not isinstance(norm, Ball):
        if not isinstance(norm, str) or norm not in BALLS:
            raise unknown("norm", str(norm), BALLS)
        norm = BALLS[norm]
    norm.check(x)
    return norm

"""Supports that are the independent sets of a matroid (Kyrillidis 2014, section 2.4.2)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from repro import _checks as check
from repro._checks import Array, Indices
from repro._errors import InputError
from repro.projections._models import SparsityModel


class Matroid(SparsityModel):
    """The sparsity model whose supports are a matroid's independent sets of at most k indices.

    The projection goes through the entries from the largest magnitude down, and keeps each one that
    leaves the support independent. That takes at most n calls of ``independent``. It is exact if
    the independent sets do form a matroid, which cannot be checked.

    Parameters
    ----------
    independent : callable
        Takes an array of indices in increasing order, and returns ``True`` if they are independent
        and ``False`` if not.

    References
    ----------
    Kyrillidis (2014), section 2.4.2.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import Matroid
    >>> vectors = np.array([[1, 0], [2, 0], [0, 1]])
    >>> model = Matroid(lambda rows: np.linalg.matrix_rank(vectors[rows]) == len(rows), k=2)
    >>> model.project([3.0, 4.0, 1.0])
    array([0., 4., 1.])
    """

    def __init__(self, independent: Callable[[Indices], object], k: int) -> None:
        if not callable(independent):
            raise InputError(f"independent must be a function, but is {independent}")
        self.independent, self.k = independent, check.count("k", k)

    def select(self, energy: Array) -> Indices:
        chosen: list[int] = []
        for index in np.argsort(-energy, kind="stable")[: np.count_nonzero(energy)]:
            answer = self.independent(np.sort([*chosen, index]))
            if not isinstance(answer, bool | np.bool_):
                raise InputError(f"independent must return True or False, but gave {answer}")
            if answer:
                chosen.append(index)
            if len(chosen) == self.k:
                break
        return np.sort(np.array(chosen, np.intp))

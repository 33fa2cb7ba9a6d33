"""A map that counts its products: a measure of work that no hardware affects."""

from __future__ import annotations

from collections import Counter

from repro._backend import Device
from repro._checks import Array, Mask
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._wrap import as_linear_map


class Counted(LinearMap):
    """A linear map that counts the products with it and with its adjoint.

    The count measures a solver's work independently of the hardware. The map hides the entries of
    A, so solvers use their matrix-free methods, and no work goes uncounted.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import Counted
    >>> A = Counted(np.eye(2))
    >>> _ = A.adjoint(A.forward(np.ones(2)))
    >>> A.applications
    2
    """

    def __init__(self, A: MapLike) -> None:
        self._map = as_linear_map(A)
        super().__init__(self._map.shape, self._map.dtype)
        self.device, self.axes = self._map.device, self._map.axes
        self._counts: Counter[str] = Counter()

    @property
    def applications(self) -> int:
        """The number of products so far, with the map or its adjoint."""
        return self._counts.total()

    @property
    def restricted(self) -> int:
        """How many of the products were on a support: O(mk) for a dense matrix, not O(mn)."""
        return self._counts["restricted"]

    def forward(self, x: Array) -> Array:
        self._counts["whole"] += 1
        return self._map.forward(x)

    def adjoint(self, y: Array) -> Array:
        self._counts["whole"] += 1
        return self._map.adjoint(y)

    def forward_on(self, support: Mask, x: Array) -> Array:
        self._counts["restricted"] += 1
        return self._map.forward_on(support, x)

    def adjoint_on(self, support: Mask, y: Array) -> Array:
        self._counts["restricted"] += 1
        return self._map.adjoint_on(support, y)

    def _moved(self, device: Device) -> LinearMap:
        moved = Counted(self._map.to(device))
        moved._counts = self._counts
        return moved

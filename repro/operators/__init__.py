"""Linear maps with adjoints."""

from repro.operators._linear_map import LinearMap, as_linear_map

__all__ = ["LinearMap", "as_linear_map"]

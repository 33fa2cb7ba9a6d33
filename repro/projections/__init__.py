"""Exact Euclidean projections, and sparsity models. Ties go to the lowest index."""

from repro.projections._convex import hyperplane, l1_ball, simplex
from repro.projections._models import BlockBudget, Clustered, Sparse, SparsityModel
from repro.projections._sparse import (
    hard_threshold,
    sparse_box,
    sparse_hyperplane,
    sparse_simplex,
    sparse_sphere,
)

__all__ = [
    "BlockBudget",
    "Clustered",
    "Sparse",
    "SparsityModel",
    "hard_threshold",
    "hyperplane",
    "l1_ball",
    "simplex",
    "sparse_box",
    "sparse_hyperplane",
    "sparse_simplex",
    "sparse_sphere",
]

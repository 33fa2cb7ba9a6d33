"""Projections, sparsity models and penalties.

The functions return the point of a set that is nearest to a vector, as a new array and exactly up
to rounding. Those that keep the k largest entries break ties towards the lowest index. A
``SparsityModel`` can replace ``k`` in a hard-thresholding solver, a ``Penalty`` can replace the
ℓ1 norm in a proximal solver, and a ``Ball`` is a constraint for ``normed_pursuit``.

Parameters
----------
y : array_like of shape (n,)
    The vector to project, real or complex.
k : int
    The largest number of non-zero entries, from 1 to the length of the vector.
radius : float
    The bound on the norm, at least 0. It may be infinite.
weight : float, optional
    The positive factor that multiplies the penalty.
groups : array_like of shape (n,)
    The group of each index, as a whole number from 0. Indices with the same number form a group.
parent : array_like of shape (n,)
    The parent of each node, or −1 for a root. It may describe any tree or forest, with the nodes in
    any order. ``Wavelet.parents()`` gives the tree of a wavelet basis.
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.projections._ball_shapes import Ball, GroupBall
    from repro.projections._balls import l2_ball, linf_ball
    from repro.projections._convex import hyperplane, l1_ball, simplex
    from repro.projections._covers import GreedyGroupCover, GroupCover
    from repro.projections._dispersive import Dispersive, dispersive
    from repro.projections._exclusive import ExclusiveNorm
    from repro.projections._group_norms import GroupNorm, HierarchicalNorm
    from repro.projections._groups import GroupSparse, group_ball
    from repro.projections._image_variation import ImageTVBall, TotalVariation
    from repro.projections._latent_groups import LatentGroupNorm
    from repro.projections._matroid import Matroid
    from repro.projections._models import BlockBudget, Clustered, Sparse, SparsityModel
    from repro.projections._norms import L1Norm, L2Norm, LInfNorm, Norm, NuclearNorm, SpectralNorm
    from repro.projections._programs import Knapsack, TotallyUnimodular
    from repro.projections._proximal import Indicator, Penalty, SquaredL2
    from repro.projections._row_norms import RowMaxNorm, RowSumNorm
    from repro.projections._sparse import (
        hard_threshold,
        sparse_box,
        sparse_hyperplane,
        sparse_simplex,
        sparse_sphere,
    )
    from repro.projections._trees import RootedTree, rooted_tree
    from repro.projections._variation import tv_ball, tv_prox

__all__ = [
    "Ball",
    "BlockBudget",
    "Clustered",
    "Dispersive",
    "ExclusiveNorm",
    "GreedyGroupCover",
    "GroupBall",
    "GroupCover",
    "GroupNorm",
    "GroupSparse",
    "HierarchicalNorm",
    "ImageTVBall",
    "Indicator",
    "Knapsack",
    "L1Norm",
    "L2Norm",
    "LInfNorm",
    "LatentGroupNorm",
    "Matroid",
    "Norm",
    "NuclearNorm",
    "Penalty",
    "RootedTree",
    "RowMaxNorm",
    "RowSumNorm",
    "Sparse",
    "SparsityModel",
    "SpectralNorm",
    "SquaredL2",
    "TotalVariation",
    "TotallyUnimodular",
    "dispersive",
    "group_ball",
    "hard_threshold",
    "hyperplane",
    "l1_ball",
    "l2_ball",
    "linf_ball",
    "rooted_tree",
    "simplex",
    "sparse_box",
    "sparse_hyperplane",
    "sparse_simplex",
    "sparse_sphere",
    "tv_ball",
    "tv_prox",
]

export_lazily(__name__)

"""Exact Euclidean projections, and sparsity models. Ties go to the lowest index."""

from repro._docstrings import complete_docstrings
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

complete_docstrings(__name__)

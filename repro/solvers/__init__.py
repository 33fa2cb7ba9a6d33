"""Results and objectives of the solvers.

A solver is a plain function that returns a ``Result``. The data and the size of the model come
first, and the options follow by keyword. Inputs are never modified, and bad input raises
``repro.InputError``. The parameters below mean the same wherever a solver does not say otherwise.

Parameters
----------
A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
    The linear map, real or complex. Any object with ``shape``, ``matvec`` and ``rmatvec`` serves.
    Its adjoint is tested once. If it computes in single precision, a run ends as ``"stalled"``
    where rounding keeps the criterion above ``tol``.
y : array_like of shape (m,)
    The measurements.
seed : int, optional
    Seeds the method's random choices, so that a call can be repeated exactly.
max_iterations : int, optional
    The limit on iterations. A run that reaches it has the status ``"max_iterations"``.
monitor : callable, optional
    Called as ``monitor(x)`` after each iteration. It returns a dict of numbers, such as the error
    against a known truth, which join ``history``. Its time is not counted.
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.solvers._driver import Result, Status
    from repro.solvers._objectives import LeastSquares, Objective, Quadratic
    from repro.solvers.covariance._covariance import sparse_covariance
    from repro.solvers.covariance._covariance_rivals import (
        admm_covariance,
        rothman_covariance,
        wang_covariance,
    )
    from repro.solvers.covariance._glasso import graphical_lasso
    from repro.solvers.covariance._graph_methods import dpngs, graph_newton, proxgrad1, quic
    from repro.solvers.demixing._groups import Demixed, group_demixing, group_lengths
    from repro.solvers.demixing._marr import marr_demixing
    from repro.solvers.frank_wolfe._sparse_updates import low_rank_updates, sparse_updates
    from repro.solvers.imaging._pursuit import tv_pursuit
    from repro.solvers.imaging._recovery import tv_lasso_2d, tvdn
    from repro.solvers.lowrank._problem import Measurements
    from repro.solvers.lowrank._randomized import factored_svd, randomized_eig, randomized_svd
    from repro.solvers.lowrank.factored._alternating import asd, power_factorization, scaled_asd
    from repro.solvers.lowrank.factored._bayesian_ratings import bayesian_ratings
    from repro.solvers.lowrank.factored._burer_monteiro import burer_monteiro
    from repro.solvers.lowrank.factored._complete import complete_matrix
    from repro.solvers.lowrank.factored._descent import (
        bilinear_descent,
        factored_sensing,
        psd_descent,
        sparse_pca,
    )
    from repro.solvers.lowrank.factored._determined import UndeterminedWarning
    from repro.solvers.lowrank.factored._lmafit import lmafit
    from repro.solvers.lowrank.factored._ratings import complete_ratings
    from repro.solvers.lowrank.manifold._online import grasta, grouse
    from repro.solvers.lowrank.manifold._optspace import optspace
    from repro.solvers.lowrank.manifold._riemannian import riemannian_cg, riemannian_gradient
    from repro.solvers.lowrank.manifold._rtrmc import rtrmc
    from repro.solvers.lowrank.manifold._scgrass import scgrassmc
    from repro.solvers.lowrank.nuclear._alm import inexact_alm
    from repro.solvers.lowrank.nuclear._conic import smoothed_conic
    from repro.solvers.lowrank.nuclear._proximal import nuclear_apg, nuclear_fpc, nuclear_ist
    from repro.solvers.lowrank.nuclear._trace import trace_lasso
    from repro.solvers.lowrank.robust._convex import principal_component_pursuit
    from repro.solvers.lowrank.robust._thresholding import LowRankPlusSparse, godec, robust_alps
    from repro.solvers.lowrank.thresholding._alps import admira, matrix_alps1, matrix_alps2
    from repro.solvers.lowrank.thresholding._iht import matrix_cgiht, matrix_fiht, matrix_niht
    from repro.solvers.lowrank.thresholding._rsvp import rsvp
    from repro.solvers.lowrank.thresholding._svp import svp
    from repro.solvers.newton._logarithms import barrier_bpdn, poisson_imaging
    from repro.solvers.newton._newton import SelfConcordant, proximal_newton
    from repro.solvers.proximal._barzilai_borwein import gpsr, sparsa
    from repro.solvers.proximal._forward_backward import projected_gradient
    from repro.solvers.proximal._generalised import generalised_forward_backward
    from repro.solvers.proximal._nesta import nesta
    from repro.solvers.proximal._shrinkage import fista, fpc, ist, v_fista
    from repro.solvers.proximal._terms import SquaredResidual
    from repro.solvers.proximal._twist import twist
    from repro.solvers.ranking._admm import ranking_admm
    from repro.solvers.ranking._interior import rank_top
    from repro.solvers.ranking._toppush import toppush
    from repro.solvers.ranking._zero import ZeroScoreWarning
    from repro.solvers.regression._constrained import bpdn, constrained_lasso, nesterov_lasso
    from repro.solvers.regression._fused import fused_lasso, tv_lasso
    from repro.solvers.regression._lasso import lasso, lasso_path
    from repro.solvers.simplex._density import KernelDensity, density_objective, sparse_density
    from repro.solvers.simplex._frontier import efficient_frontier
    from repro.solvers.simplex._portfolio import sparse_portfolio, update_portfolio
    from repro.solvers.sparse._alps import alps
    from repro.solvers.sparse._iht import aiht, cgiht, fiht, htp, iht, niht
    from repro.solvers.sparse._normed import normed_pursuit
    from repro.solvers.sparse._pursuit import clash, cosamp, csmpsp, omp, subspace_pursuit
    from repro.solvers.sparse._recover import recover_sparse
    from repro.solvers.splitting._admm import admm, consensus_admm, salsa
    from repro.solvers.splitting._elastic_net import elastic_net_admm
    from repro.solvers.splitting._lagrangian import augmented_lagrangian
    from repro.solvers.splitting._primal_dual import primal_dual
    from repro.solvers.splitting._two_blocks import Block, Split, two_block_admm
    from repro.solvers.splitting._yall1 import yall1

__all__ = [
    "Block",
    "Demixed",
    "KernelDensity",
    "LeastSquares",
    "LowRankPlusSparse",
    "Measurements",
    "Objective",
    "Quadratic",
    "Result",
    "SelfConcordant",
    "Split",
    "SquaredResidual",
    "Status",
    "UndeterminedWarning",
    "ZeroScoreWarning",
    "admira",
    "admm",
    "admm_covariance",
    "aiht",
    "alps",
    "asd",
    "augmented_lagrangian",
    "barrier_bpdn",
    "bayesian_ratings",
    "bilinear_descent",
    "bpdn",
    "burer_monteiro",
    "cgiht",
    "clash",
    "complete_matrix",
    "complete_ratings",
    "consensus_admm",
    "constrained_lasso",
    "cosamp",
    "csmpsp",
    "density_objective",
    "dpngs",
    "efficient_frontier",
    "elastic_net_admm",
    "factored_sensing",
    "factored_svd",
    "fiht",
    "fista",
    "fpc",
    "fused_lasso",
    "generalised_forward_backward",
    "godec",
    "gpsr",
    "graph_newton",
    "graphical_lasso",
    "grasta",
    "group_demixing",
    "group_lengths",
    "grouse",
    "htp",
    "iht",
    "inexact_alm",
    "ist",
    "lasso",
    "lasso_path",
    "lmafit",
    "low_rank_updates",
    "marr_demixing",
    "matrix_alps1",
    "matrix_alps2",
    "matrix_cgiht",
    "matrix_fiht",
    "matrix_niht",
    "nesta",
    "nesterov_lasso",
    "niht",
    "normed_pursuit",
    "nuclear_apg",
    "nuclear_fpc",
    "nuclear_ist",
    "omp",
    "optspace",
    "poisson_imaging",
    "power_factorization",
    "primal_dual",
    "principal_component_pursuit",
    "projected_gradient",
    "proxgrad1",
    "proximal_newton",
    "psd_descent",
    "quic",
    "randomized_eig",
    "randomized_svd",
    "rank_top",
    "ranking_admm",
    "recover_sparse",
    "riemannian_cg",
    "riemannian_gradient",
    "robust_alps",
    "rothman_covariance",
    "rsvp",
    "rtrmc",
    "salsa",
    "scaled_asd",
    "scgrassmc",
    "smoothed_conic",
    "sparsa",
    "sparse_covariance",
    "sparse_density",
    "sparse_pca",
    "sparse_portfolio",
    "sparse_updates",
    "subspace_pursuit",
    "svp",
    "toppush",
    "trace_lasso",
    "tv_lasso",
    "tv_lasso_2d",
    "tv_pursuit",
    "tvdn",
    "twist",
    "two_block_admm",
    "update_portfolio",
    "v_fista",
    "wang_covariance",
    "yall1",
]

export_lazily(__name__)

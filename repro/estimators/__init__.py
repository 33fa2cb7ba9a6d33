"""scikit-learn estimators over our solvers."""

from repro._docstrings import complete_docstrings
from repro.estimators._covariance import GraphicalLasso, SparseCovariance
from repro.estimators._density import SparseDensity
from repro.estimators._imputer import LowRankImputer
from repro.estimators._ranking import TopRanker, pos_at_top_scorer
from repro.estimators._regression import LassoRegressor, SparseRegressor
from repro.estimators._robust import RobustPCA

__all__ = [
    "GraphicalLasso",
    "LassoRegressor",
    "LowRankImputer",
    "RobustPCA",
    "SparseCovariance",
    "SparseDensity",
    "SparseRegressor",
    "TopRanker",
    "pos_at_top_scorer",
]

complete_docstrings(__name__)

"""Estimators for scikit-learn.

These classes put the solvers behind scikit-learn's interface, for pipelines and searches of
parameters. By default each states its objective for standardised data, so ``alpha`` and ``width``
have no units, and the unit of a column does not change the model. ``fit`` raises
``repro.InputError`` for a bad parameter, and issues a ``ConvergenceWarning`` if the solver does not
converge. Only ``LassoRegressor`` takes sample weights.

Rows are paired by position. If X and y have the same index labels in another order they are
refused, and if they share only some of them there is a warning. Masked entries, None and pandas's
NA are missing values, which only ``LowRankImputer`` takes. Dates, and text that spells no
number, are refused as features.

Parameters
----------
max_iter : int, optional
    The limit on the solver's iterations, at least 1.
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.estimators._covariance import GraphicalLasso, SparseCovariance
    from repro.estimators._density import SparseDensity
    from repro.estimators._imputer import LowRankImputer
    from repro.estimators._lasso import LassoRegressor
    from repro.estimators._ranking import TopRanker, pos_at_top_scorer
    from repro.estimators._regression import SparseRegressor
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

export_lazily(__name__)

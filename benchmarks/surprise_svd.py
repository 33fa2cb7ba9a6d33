"""Surprise's SVD without biases, from a sparse matrix to a ``LowRank``."""

from typing import Any

import numpy as np
import pandas as pd
import surprise
from scipy import sparse

from repro.operators import LowRank


def trainset(observed: sparse.csr_array) -> Any:
    """By Surprise's own loader, from a table of the entries row after row."""
    entries = observed.tocoo()
    table = pd.DataFrame({"user": entries.row, "item": entries.col, "rating": entries.data})
    reader = surprise.Reader(rating_scale=(entries.data.min(), entries.data.max()))
    return surprise.Dataset.load_from_df(table, reader).build_full_trainset()


def fit_svd(training: Any, **options: Any) -> Any:
    return surprise.SVD(random_state=0, biased=False, reg_all=0, **options).fit(training)


def as_low_rank(model: Any) -> LowRank:
    """Every row and column must have had an entry."""
    training = model.trainset
    users = [training.to_inner_uid(user) for user in training.all_users()]
    items = [training.to_inner_iid(item) for item in training.all_items()]
    return LowRank(np.asarray(model.pu)[users], np.asarray(model.qi)[items])

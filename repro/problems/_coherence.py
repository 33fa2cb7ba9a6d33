"""How alike the blocks of a dictionary are (Kadkhodaie 2017, Definition 2.2.1)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels


class BlockCoherence(NamedTuple):
    """The two coherences of a dictionary whose blocks of columns are X_g.

    Attributes
    ----------
    between : float
        μ_B, the largest ‖X_gᴴX_h‖₂ of two different blocks.
    within : float
        μ_I, the largest ‖X_gᴴX_g − I‖₂ of one block.
    """

    between: float
    within: float


def block_coherence(dictionary: ArrayLike, groups: ArrayLike) -> BlockCoherence:
    """Measure the coherence between the blocks of a dictionary, and within them.

    Parameters
    ----------
    dictionary : array_like of shape (m, n)
        A real or complex matrix with no zero column. Its columns are first scaled to unit norm.
    groups : array_like of shape (n,)
        The block of each column, as a whole number from 0.

    Returns
    -------
    BlockCoherence
        The coherences ``between`` and ``within`` the blocks.

    References
    ----------
    Kadkhodaie (2017), Definition 2.2.1.

    Examples
    --------
    >>> from repro.problems import block_coherence
    >>> block_coherence([[1, 0, 3], [0, 2, 4]], groups=[0, 1, 2])
    BlockCoherence(between=0.8, within=0.0)
    """
    _labels.agree(_labels.columns("dictionary", dictionary), _labels.entries("groups", groups))
    X, groups = check.matrix("dictionary", dictionary), check.whole_numbers("groups", groups)
    lengths = np.linalg.norm(X, axis=0)
    if groups.size != lengths.size or not lengths.all():
        raise check.InputError("each column of the dictionary needs a group, and a non-zero entry")
    members = [np.flatnonzero(groups == group) for group in np.unique(groups)]
    blocks = np.zeros((len(members), len(X), max(map(len, members))), X.dtype)
    for block, columns in zip(blocks, members, strict=True):
        block[:, : len(columns)] = X[:, columns] / lengths[columns]

    between = within = 0.0
    for index, columns in enumerate(members):
        size = len(columns)
        products = blocks[index, :, :size].conj().T @ blocks[index:]
        products[0, :, :size] -= np.eye(size)
        own, *others = np.linalg.norm(products, 2, axis=(1, 2))
        between, within = max([between, *others]), max(within, own)
    return BlockCoherence(float(between), float(within))

"""Linear maps with adjoints.

A solver's ``A`` may be an array, a SciPy sparse matrix, an object with ``shape``, ``matvec`` and
``rmatvec``, or a ``LinearMap``. The maps here apply structured matrices without storing them. They
act on vectors, so an image or a matrix is flattened row after row, as by ``ravel``. ``LowRank`` is
the factored matrix that the low-rank solvers return.

Parameters
----------
A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
    The linear map, real or complex. Any object with ``shape``, ``matvec`` and ``rmatvec`` serves.
image_shape : (int, int)
    The image's (rows, columns).
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.operators._cassi import CASSI
    from repro.operators._counted import Counted
    from repro.operators._dct import SubsampledDCT
    from repro.operators._differences import Differences
    from repro.operators._expander import Expander
    from repro.operators._imaging import Blur, InBasis
    from repro.operators._linear_map import LinearMap
    from repro.operators._low_rank import LowRank
    from repro.operators._marr import MarrDictionary, marr_wavelet
    from repro.operators._matrix_map import MatrixMap
    from repro.operators._noiselet import Noiselets
    from repro.operators._pauli import Pauli
    from repro.operators._sampling import EntrySampling
    from repro.operators._spread_spectrum import SpreadSpectrum
    from repro.operators._wavelet import Wavelet
    from repro.operators._wrap import as_linear_map

__all__ = [
    "CASSI",
    "Blur",
    "Counted",
    "Differences",
    "EntrySampling",
    "Expander",
    "InBasis",
    "LinearMap",
    "LowRank",
    "MarrDictionary",
    "MatrixMap",
    "Noiselets",
    "Pauli",
    "SpreadSpectrum",
    "SubsampledDCT",
    "Wavelet",
    "as_linear_map",
    "marr_wavelet",
]

export_lazily(__name__)

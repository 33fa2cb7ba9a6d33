"""Synthetic problems and measures of quality.

These functions draw the random instances on which the experiments test the solvers: sparse signals,
low-rank matrices, covariances, images, quantum states and vibrating plates. Each draws from the
generator that it is given, so a seed repeats an instance exactly. The measures compare an estimate
with the known truth.

Parameters
----------
rng : numpy.random.Generator
    The source of the random draws, such as ``np.random.default_rng(0)``.
m : int
    The number of measurements, at least 1.
n : int
    The length of the signal.
k : int
    The number of non-zero entries, from 1 to n.
shape : tuple of two ints
    The numbers of rows and columns of the matrix, (p, n).
"""

from typing import TYPE_CHECKING

from repro._exports import export_lazily

if TYPE_CHECKING:
    from repro.problems._backtest import Backtest, backtest
    from repro.problems._clips import Clip, moving_discs
    from repro.problems._coherence import BlockCoherence, block_coherence
    from repro.problems._covariances import (
        banded_covariance,
        block_covariance,
        gaussian_samples,
        random_definite,
    )
    from repro.problems._imaging import Acquisition, cassi_snapshot, spread_spectrum
    from repro.problems._markets import random_market
    from repro.problems._matrices import (
        MatrixProblem,
        gaussian_sensing,
        matrix_error,
        measured,
        procrustes_distance,
        random_entries,
        random_low_rank,
        random_noiselets,
    )
    from repro.problems._mixtures import GaussianMixture, five_gaussians
    from repro.problems._plate import Plate
    from repro.problems._quality import psnr, snr
    from repro.problems._quantum import fidelity, random_state, tomography, trace_distance
    from repro.problems._ranking import auc, pos_at_top, roc
    from repro.problems._sensing import compressed_sensing, l1_transition
    from repro.problems._sparse import (
        Regression,
        block_support,
        clustered_support,
        gaussian_regression,
        random_support,
        relative_error,
    )
    from repro.problems._spikes import SpikeMatch, dispersive_support, match_spikes

__all__ = [
    "Acquisition",
    "Backtest",
    "BlockCoherence",
    "Clip",
    "GaussianMixture",
    "MatrixProblem",
    "Plate",
    "Regression",
    "SpikeMatch",
    "auc",
    "backtest",
    "banded_covariance",
    "block_coherence",
    "block_covariance",
    "block_support",
    "cassi_snapshot",
    "clustered_support",
    "compressed_sensing",
    "dispersive_support",
    "fidelity",
    "five_gaussians",
    "gaussian_regression",
    "gaussian_samples",
    "gaussian_sensing",
    "l1_transition",
    "match_spikes",
    "matrix_error",
    "measured",
    "moving_discs",
    "pos_at_top",
    "procrustes_distance",
    "psnr",
    "random_definite",
    "random_entries",
    "random_low_rank",
    "random_market",
    "random_noiselets",
    "random_state",
    "random_support",
    "relative_error",
    "roc",
    "snr",
    "spread_spectrum",
    "tomography",
    "trace_distance",
]

export_lazily(__name__)

"""How far the trials that are still running have come."""

from collections.abc import Callable

__all__ = ["report_progress"]

# Each is told the finished share of the running trial, or in a pool's parent the sum over them.
listeners: list[Callable[[float], None]] = []


def report_progress(share: float) -> None:
    """Move the progress bar from within a long trial.

    Workers of Dask and SLURM report nothing until their trial ends.

    Parameters
    ----------
    share : float
        The part of the calling trial that is done, from 0 to 1.
    """
    for listener in listeners:
        listener(share)

"""In a checkout, make the top-level ``experiments/`` importable as ``repro.experiments``.

The wheel holds that folder here, in place of this file.
"""

from pathlib import Path

__path__ = [str(Path(__file__).resolve().parents[1] / "experiments")]

"""Runs experiments: config → trials → tidy table → figure and claims → files and MLflow.

Studies build on ``study``, ``trials``, ``claims``, ``estimates``, ``style`` and ``tables``. The
other modules are internal. Nothing is imported here, so that ``list`` answers at once.
"""

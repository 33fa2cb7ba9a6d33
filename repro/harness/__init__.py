"""The harness.

It runs an experiment: config → trials → tidy table → figure and claims → files and MLflow.
Studies build on ``study``, ``trials``, ``claims``, ``estimates``, ``printed``, ``style`` and
``tables``, and ``report`` gathers their runs. The other modules are internal.
"""

# Nothing is imported here, so that `list` answers at once.

"""The applications: studies that run on a user's own file, or on packaged data without one."""

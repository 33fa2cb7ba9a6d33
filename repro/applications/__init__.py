"""Studies that run on a user's own file."""

"""Nuclear-norm methods."""

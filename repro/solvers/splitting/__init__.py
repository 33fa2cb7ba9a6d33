"""ADMM and other splitting methods."""

"""Sparse recovery: hard thresholding, Normed Pursuits and first-order methods."""

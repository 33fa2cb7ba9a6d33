"""Greedy and hard-thresholding methods."""

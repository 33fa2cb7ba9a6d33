"""Graphs and sparse covariances."""

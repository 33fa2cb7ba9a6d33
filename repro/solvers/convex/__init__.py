"""Convex methods."""

"""Sparse portfolios and densities (Kyrillidis 2014, chapter 1)."""

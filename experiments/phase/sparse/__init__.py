"""Phase transitions in sparsity (Wei 2014, chapter 3; Kyrillidis 2014, chapter 2).

``trials`` computes. The other modules only read its rows.
"""

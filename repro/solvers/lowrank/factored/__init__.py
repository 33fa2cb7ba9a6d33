"""Methods on the factors of a low-rank matrix.

These solvers write X as a product of two thin factors and improve the factors, so that their
iterations need no SVD of a large matrix. Among them are our own methods of completion, the
alternating methods of Wei (2014), and the proximal descent of Kadkhodaie (2017), which puts a
penalty on each factor. The problems are not convex, so a run can converge to a point that is not
the global minimum.
"""

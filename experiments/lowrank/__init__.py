"""Low-rank recovery: completion, tomography, robust PCA, and descent on factors."""

"""Total-variation recovery of images and spectral cubes.

These solvers recover an image or a cube x from linear measurements y ≈ Ax. The total variation
TV(x) sums, over the pixels, the length of the pair of differences to the pixel below and to the
pixel on the right. Differences across the border are zero, and the bands of a cube are not coupled.

Parameters
----------
A : array_like, sparse matrix, LinearOperator or LinearMap of shape (m, n)
    The linear map, real or complex. It acts on the vector of the n pixels, ``x.ravel()``.
shape : sequence of int
    The shape of x: (rows, columns) for an image, or (bands, rows, columns) for a cube.
radius : float
    The bound on TV(x), at least 0.
isotropic : bool, optional
    Whether TV takes the Euclidean length of each pixel's two differences. If not, it adds their
    magnitudes.
real : bool, optional
    Whether x is known to be real, even if A and y are complex. That halves the unknowns, and is
    more accurate. If False, x is complex, as in MRI, and TV takes the moduli of the differences.
"""

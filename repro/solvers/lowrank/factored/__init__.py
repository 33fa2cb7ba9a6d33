"""Methods that work on the factors of a matrix."""

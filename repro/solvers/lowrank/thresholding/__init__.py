"""Hard thresholding in rank."""

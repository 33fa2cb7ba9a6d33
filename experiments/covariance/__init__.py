"""Graph selection and sparse covariance estimation (Kyrillidis 2014, chapter 5)."""

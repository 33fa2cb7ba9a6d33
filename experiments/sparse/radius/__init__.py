"""The error against the radius of a norm constraint (Kyrillidis 2014, Figures 2.7 and 2.8)."""

"""Kyrillidis 2014: chapter 1 and Figure 2.7."""

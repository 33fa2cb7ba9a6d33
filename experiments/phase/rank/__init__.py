"""Phase transitions in rank (Wei 2014, chapters 2, 4 and 5).

``trials`` and ``dense`` compute. The other modules only read their rows.
"""

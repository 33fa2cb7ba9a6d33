"""Phase transitions: where a method stops recovering, and what recovery costs below that.

The modules here are the engine. ``sparse`` applies it to vectors, and ``rank`` to matrices.
"""

"""Quantum state tomography by RSVP and its rivals (Kyrillidis 2014, chapter 4)."""

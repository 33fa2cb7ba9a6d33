"""Each main solver's problem at any scale, with a check that does not rely on the solver."""

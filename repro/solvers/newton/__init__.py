"""Self-concordant minimisation."""

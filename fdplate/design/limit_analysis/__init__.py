"""Equilibrium and yield as cone programmes, with the closed forms to set beside them."""

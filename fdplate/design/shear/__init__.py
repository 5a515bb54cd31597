"""Punching and one-way shear, on sections that follow from the shapes of the floor."""

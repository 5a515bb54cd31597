"""A whole floor: its geometry and supports, what follows from them, and its analysis."""

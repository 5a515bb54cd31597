"""A whole floor: from its tables to a `Plate`, and from a solution to design results."""

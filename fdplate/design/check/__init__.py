"""A standard's hand methods beside the elastic moments, for a floor, a panel or a strip."""

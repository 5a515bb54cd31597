"""Every check of a floor under one code, and one verdict on them."""

"""ACI 318, in its editions."""

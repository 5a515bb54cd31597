"""From moments to layers of steel."""

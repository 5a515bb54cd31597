"""Each design standard, applied to floors, panels and strips. `registry` lists them."""

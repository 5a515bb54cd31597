"""A floor as hand methods see it: spans and joints, uniform loads, and plain panels."""

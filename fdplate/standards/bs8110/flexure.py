"""Bending by BS 8110:1985."""

from fdplate.standards.flexure_rules import Flexure

FLEXURE = Flexure.by_stress_block("bs8110")

"""Bending by ACI 318-14."""

from fdplate.standards.flexure_rules import Flexure

FLEXURE = Flexure.by_stress_block("aci318")

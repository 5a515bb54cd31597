"""Punching by ACI 318-14, 22.6, with no shear reinforcement."""

from fdplate.codes.critical_section import critical_section
from fdplate.codes.punching import aci_stresses
from fdplate.standards.shear_rules import Punching

PUNCHING = Punching(critical_section, aci_stresses, phi=0.75, opening_reach=10)
"""21.2.1 and 22.6.4.3."""

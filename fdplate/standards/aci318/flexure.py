"""Bending, beams and ribs by ACI 318-14."""

from fdplate.codes import beam_design
from fdplate.standards.flexure_rules import Flexure, WebRules

_CLEAR_SPACING = 0.7621
"""30 in, between the ribs of joist construction (9.8.1.4)."""


def _topping_spans(topping: float, clear: float) -> bool:
    """9.8.1.4 and 9.8.3.1."""
    return clear <= _CLEAR_SPACING and topping >= max(clear / 12, 0.05) - 1e-9


def _rib_shear_factor(width: float, stem: float, clear: float) -> float:
    """9.8.1.2 to 9.8.1.5, and 8.8.1 likewise."""
    is_joist = width >= 0.1 - 1e-9 and stem <= 3.5 * width + 1e-9 and clear <= _CLEAR_SPACING
    return 1.1 if is_joist else 1.0


FLEXURE = Flexure.by_stress_block(
    "aci318",
    # 8.7.2.2, at critical sections.
    greatest_spacing=lambda thickness, depth: min(2 * thickness, 0.4573),
    webs=WebRules(
        beam_design.aci_least_steel,
        beam_design.aci_shear,
        beam_design.aci_threshold_torque,
        _topping_spans,
        _rib_shear_factor,
        flexure_clause="ACI 318-14 9.5.2, 21.2.2",
        shear_clause="ACI 318-14 22.5.1.2",
        torsion_clause="ACI 318-14 22.7",
        rib_clause="ACI 318-14 9.8, 22.5.5.1",
    ),
    strength_clause="ACI 318-14 8.5.2, 22.2",
    ductility_clause="ACI 318-14 21.2.2, 22.2",
    minimum_clause="ACI 318-14 8.6.1.1",
    # A strain of 0.004 in place of 0.005.
    most_steel=(8 / 7, "ACI 318-14 7.3.3.1, 8.3.3.1"),
    greatest_fy=551.6e6,  # 80 ksi, Table 20.2.2.4a
)

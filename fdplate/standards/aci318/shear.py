"""Shear by ACI 318-14, with the constants of the inch-pound edition."""

import math

import numpy as np

from fdplate.arrays import Floats
from fdplate.codes.control_perimeter import ControlPerimeter
from fdplate.standards.shear_rules import (
    Punching,
    ShearConcrete,
    ShearRules,
    ShearSteel,
    ShearSteelKind,
    TransferByFlexure,
)

PHI = 0.75
"""21.2.1."""
_PSI, _PCF, _INCH = 6894.757293168361, 157.08746384624624, 0.0254
_POSITION_FACTOR = {"interior": 40, "edge": 30, "corner": 20}


def _root(concrete: ShearConcrete) -> float:
    """φ √f'c psi, in Pa. 22.5.3.1 and 22.6.3.1 count no more than 100 psi."""
    return PHI * min(math.sqrt(concrete.fc * _PSI), 100 * _PSI)


def gamma_f(section: ControlPerimeter) -> Floats:
    """8.4.2.3.2, without the optional increase of 8.4.2.3.4."""
    roots = np.sqrt(section.sides)
    return 3 * roots[::-1] / (2 * roots + 3 * roots[::-1])


def eccentric_shear(section: ControlPerimeter) -> Floats:
    """V / Ac + γv M c / Jc at each vertex, with M about the centroid (8.4.4.2)."""
    shares = 1 - gamma_f(section)
    arms = section.faces.reshape(-1, 2) - section.centroid
    by_moment = shares * arms / np.maximum(section.inertia, 1e-30)
    return np.column_stack([1 / section.area - by_moment @ section.centroid, by_moment])


def two_way_strength(section: ControlPerimeter, concrete: ShearConcrete, most: float = 4) -> float:
    """Table 22.6.5.2."""
    long_perimeter = 2 + _POSITION_FACTOR[section.position] * section.depth / section.perimeter
    return (
        min(most, 2 + 4 / section.aspect, long_perimeter) * concrete.lightweight * _root(concrete)
    )


def one_way_strength(concrete: ShearConcrete) -> float:
    """22.5.5.1; and by Table 22.6.6.1, that beyond shear reinforcement."""
    return 2 * concrete.lightweight * _root(concrete)


def shear_steel(
    section: ControlPerimeter,
    concrete: ShearConcrete,
    stress: float,
    kind: ShearSteelKind,
    fy: float,
) -> ShearSteel:
    """22.6.6 to 22.6.8, with the spacings of 8.7.6 and 8.7.7, and fyt at most 60 ksi."""
    root, depth = _root(concrete), section.depth
    if kind == "studs":
        by_steel = max(stress - two_way_strength(section, concrete, most=3), 2 * root)
        spacing, limit = depth * (0.75 if stress <= 6 * root else 0.5), 8 * root
    else:
        by_steel = max(stress - one_way_strength(concrete), 0.0)
        # Stirrups cannot be anchored in a thinner slab (22.6.7.1).
        spacing, limit = depth / 2, 6 * root * (depth >= 6 * _INCH)
    area = by_steel * section.perimeter * spacing / (PHI * min(fy, 60_000 * _PSI))
    return ShearSteel(area, depth / 2, spacing, limit, "ACI 318-14 22.6.6")


def lightweight_factor(unit_weight: float) -> float:
    """318-14 goes by the aggregate (19.2.4). This is 318-19's rule, Table 19.2.4.1(a)."""
    return min(max(0.0075 * unit_weight / _PCF, 0.75), 1.0)


SHEAR = ShearRules(
    Punching(
        "ACI 318-14 22.6",
        offset=0.5,
        opening_reach=lambda thickness, depth: 10 * thickness,  # 22.6.4.3
        stresses=eccentric_shear,
        strength=two_way_strength,
        steel=shear_steel,
        outer_offset=0.5,
        outer_strength=lambda section, concrete: one_way_strength(concrete),
        phi=PHI,
        by_flexure=TransferByFlexure(gamma_f, 1.5, "ACI 318-14 8.4.2.3"),
    ),
    "ACI 318-14 22.5",
    one_way_strength,
    lightweight_factor,
    beam_share=lambda stiffness: min(stiffness, 1.0),  # 8.10.8
)

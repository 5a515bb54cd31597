"""A floor's strengths and cover, read in the same way by every design command."""

from fdplate.floor.model import FloorModel
from fdplate.inputs.units import is_us_customary, size_in_si

CYLINDER_OVER_CUBE = 0.8
_DEFAULTS = {
    "fc": ((30, "MPa"), (4000, "psi")),
    "fy": ((420, "MPa"), (60000, "psi")),
    "cover": ((20, "mm"), (0.75, "in")),
    "bar": ((16, "mm"), (0.625, "in")),
}
"""In metric units, and in US customary ones."""


def assumed(model: FloorModel, key: str) -> tuple[float, str]:
    """What stands for a key that is not given: in SI, and as the case file would have it."""
    number, unit = _DEFAULTS[key][is_us_customary(model.layout.display.length)]
    return number * size_in_si(unit), f"{number:g} {unit}"


def is_cube_strength(model: FloorModel) -> bool:
    """Whether `floor.fc` is one. Otherwise it is the cylinder strength."""
    return model.case.tables.design.code == "bs8110"


def as_cylinder(model: FloorModel, fc: float) -> float:
    return fc * CYLINDER_OVER_CUBE if is_cube_strength(model) else fc

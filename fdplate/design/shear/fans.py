"""The steel within a fan round a column, and the plastic estimates that are set beside punching."""

import math

import numpy as np

from fdplate.analog.grid import AXES
from fdplate.analog.loads import Point
from fdplate.arrays import Floats
from fdplate.codes import fans, punching
from fdplate.codes.control_perimeter import ControlPerimeter
from fdplate.codes.critical_section import critical_section
from fdplate.design.model import DesignModel
from fdplate.design.shear.basis import ShearBasis
from fdplate.floor.geometry import grown, sides_of
from fdplate.floor.layout import Bounds
from fdplate.floor.supports import Support


def plastic_comparisons(
    basis: ShearBasis, column: Support, checked: ControlPerimeter
) -> dict[str, float]:
    """`interaction` and `fan`, for a near-square interior column. Neither is a check."""
    section = critical_section(*sides_of(column.bounds), checked.depth)
    phi, model, moment = basis.rules.punching.phi, basis.model, basis.layout.moment
    is_whole = checked.position == "interior" and math.isclose(checked.area, section.area)
    if phi is None or not is_whole or punching.plastic_limits(section):
        return {}
    fc = basis.sections.materials.fc * basis.lightweight**2
    forces, beside = basis.layout.columns[:, column.index], grown(column.bounds, section.depth / 2)
    top_x, top_y = np.nan_to_num(mean_within(model, moment, beside)[2:])
    used = punching.interaction(section, fc, *forces.T, flexure=(top_x, top_y), phi=phi)
    found = {"interaction": float(used.utilisation.max())}
    bay, area = math.prod(basis.structure.bay_round(column) or [0]), math.prod(section.column)
    if bay > area:
        bottom, top = fan_capacities(model, moment, column.centre.coords[0], bay, area)
        if bottom + top > 0:
            capacity = punching.local_fan(section, fc, bottom, top, bay, phi=phi)
            found["fan"] = np.abs(forces[:, 0]).max() / capacity
    return found


def mean_within(model: DesignModel, values: Floats, bounds: Bounds) -> Floats:
    """Each layer's mean over the slab that bends in a rectangle, or else beside it."""
    grid, weights = model.grid, model.statics.node_areas
    x, y = (
        np.maximum(np.maximum(low - grid.lines(a), grid.lines(a) - high), 0)
        for a, (low, high) in zip(AXES, bounds, strict=True)
    )
    distance = np.where(weights > 0, np.hypot(x[:, None], y).ravel(), np.inf)
    within = distance <= distance.min() + 1e-9 * np.ptp(grid.x)
    return np.average(values[:, within], axis=1, weights=weights[within])


def fan_capacities(
    model: DesignModel, slab: Floats, at: Point, bay: float, column: float
) -> tuple[float, float]:
    """Bottom and top capacities for Johansen's fan: the means within its radius, both ways."""
    centre = (at[0], at[0]), (at[1], at[1])
    radius = fans.johansen(1.0, bay, column).radius
    bottom_x, bottom_y, top_x, top_y = mean_within(model, slab, grown(centre, radius))
    return math.sqrt(bottom_x * bottom_y), math.sqrt(top_x * top_y)

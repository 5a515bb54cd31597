"""What lies round a column: free edges, members, and the steel within a fan."""

import math

import numpy as np
import shapely

from fdplate.analog.grid import AXES, across
from fdplate.analog.loads import Point
from fdplate.arrays import Floats
from fdplate.codes import fans
from fdplate.design.model import DesignModel
from fdplate.floor.geometry import ROUNDING, grown, rectangle
from fdplate.floor.layout import Bounds
from fdplate.floor.structure import FloorStructure


def free_edges(structure: FloorStructure, bounds: Bounds, reach: float) -> dict[str, float]:
    """From each face to the edge of the slab, or of a void that is `reach` wider than the face."""
    found, geometry = {}, structure.geometry
    for axis in AXES:
        (low, high), (first, last) = bounds[axis], bounds[across(axis)]
        offsets = first - reach, (first + last) / 2, last + reach
        cuts = [c for at in offsets for c in geometry.chords(axis, at)]
        cuts = [(a, b) for a, b in cuts if a < high - ROUNDING and b > low + ROUNDING] or [
            (low, high)
        ]
        ends = min(a for a, _ in cuts), max(b for _, b in cuts)
        for side, gap in enumerate((low - ends[0], ends[1] - high)):
            is_endless = len(geometry.mirrors[axis]) == 2
            if not (is_endless and ends[side] == geometry.bounds[axis][side]):
                found[f"{'xy'[axis]}{side}"] = max(gap, 0.0)
    return found


def has_void_nearby(
    structure: FloorStructure,
    column: shapely.Geometry,
    bounds: Bounds,
    edges: dict[str, float],
    reach: float,
) -> bool:
    """Whether an opening is within reach of a column, or a notch that `edges` leave out."""
    geometry = structure.geometry
    x, y = (
        (low - edges.get(f"{letter}0", reach), high + edges.get(f"{letter}1", reach))
        for letter, (low, high) in zip("xy", bounds, strict=True)
    )
    assumed = rectangle(grown((x, y), -ROUNDING)) & geometry.slab.envelope
    voids = shapely.difference(shapely.union(assumed, geometry.outline), geometry.slab)
    return bool(voids.area and voids.distance(column) < reach)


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

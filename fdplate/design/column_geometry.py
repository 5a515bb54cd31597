"""What lies round a column: free edges, members, and the bay that it carries."""

import math

import numpy as np

from fdplate.analog.grid import AXES
from fdplate.analog.loads import Point
from fdplate.analog.plate import Beam, Wall
from fdplate.arrays import Floats
from fdplate.codes import fans
from fdplate.design.model import DesignModel
from fdplate.floor.layout import Bounds
from fdplate.floor.model import FloorModel


def gap(one: Bounds, other: Bounds) -> float:
    """The distance between two rectangles; 0 if they touch."""
    return math.hypot(*(max(a[0] - b[1], b[0] - a[1], 0) for a, b in zip(one, other, strict=True)))


def grown(bounds: Bounds, by: float) -> Bounds:
    (x0, x1), (y0, y1) = bounds
    return (x0 - by, x1 + by), (y0 - by, y1 + by)


def sides_of(bounds: Bounds) -> tuple[float, float]:
    return bounds[0][1] - bounds[0][0], bounds[1][1] - bounds[1][0]


def line_bounds(member: Beam | Wall) -> Bounds:
    line = (member.offset, member.offset)
    return (line, member.span) if member.axis else (member.span, line)


def members_at(floor: FloorModel, bounds: Bounds) -> list[Beam | Wall]:
    members: list[Beam | Wall] = [*floor.meshed.walls, *floor.meshed.beams]
    return [m for m in members if gap(line_bounds(m), bounds) <= floor.mesh.tolerance]


def free_edges(floor: FloorModel, bounds: Bounds) -> dict[str, float]:
    """From each face to the slab's edge, except where that is a line of symmetry."""
    found: dict[str, float] = {}
    for letter, (low, high), edges in zip("xy", bounds, floor.layout.gridlines.edges, strict=True):
        found |= {f"{letter}0": max(low - edges[0], 0), f"{letter}1": max(edges[1] - high, 0)}
    return {side: d for side, d in found.items() if side not in floor.layout.slab.symmetric}


def interior_bay(floor: FloorModel, index: int) -> float | None:
    """The area that a column carries, if it is on a crossing with spans on all four sides."""
    frames = [frame for frame in floor.frames if index in frame.columns]
    widths, symmetric = [], floor.layout.slab.symmetric
    for frame in frames:
        letter, stations = "yx"[frame.axis], floor.layout.gridlines.positions(AXES[1 - frame.axis])
        outer = [f"{letter}{k}" for k in (0, 1) if frame.offset == stations[-k]]
        if not all(side in symmetric for side in outer):
            return None
        widths.append((frame.width[1] - frame.width[0]) * (2 if outer else 1))
    return math.prod(widths) if len(widths) == len(AXES) else None


def mean_within(subject: DesignModel, values: Floats, bounds: Bounds) -> Floats:
    """Each layer's mean over the slab that bends in a rectangle, or else beside it."""
    grid, weights = subject.grid, subject.statics.node_areas
    x, y = (
        np.maximum(np.maximum(low - grid.lines(a), grid.lines(a) - high), 0)
        for a, (low, high) in zip(AXES, bounds, strict=True)
    )
    distance = np.where(weights > 0, np.hypot(x[:, None], y).ravel(), np.inf)
    within = distance <= distance.min() + 1e-9 * np.ptp(grid.x)
    return np.average(values[:, within], axis=1, weights=weights[within])


def fan_capacities(
    subject: DesignModel, slab: Floats, at: Point, bay: float, column: float
) -> tuple[float, float]:
    """Bottom and top capacities for Johansen's fan: the means within its radius, both ways."""
    centre = (at[0], at[0]), (at[1], at[1])
    radius = fans.johansen(1.0, bay, column).radius
    bottom_x, bottom_y, top_x, top_y = mean_within(subject, slab, grown(centre, radius))
    return math.sqrt(bottom_x * bottom_y), math.sqrt(top_x * top_y)

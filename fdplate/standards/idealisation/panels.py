"""The panels between a floor's grid lines, and whether each rests on four rigid edges."""

from collections.abc import Iterator

import numpy as np

from fdplate.analog.grid import AXES, Axis
from fdplate.floor.layout import Bounds
from fdplate.standards.idealisation.frames import FrameIdealisation
from fdplate.standards.idealisation.parts import IdealFrame, IdealPanel, IdealPanels, IdealSpan

_DEEP = 2.5
"""Slab depths: the least that Hassan (1989), section 8.2, advises for a rigid beam."""


def find_panels(ideal: FrameIdealisation) -> IdealPanels:
    """Panels that are wholly an opening are left out."""
    counts = len(ideal.slab.x_spans), len(ideal.slab.y_spans)
    solid, mesh = ideal.model.meshed.solid, ideal.model.mesh
    there = {
        (i, j) for i, j in np.ndindex(counts) if solid[mesh.cells_in(bounds(ideal, (i, j)))].any()
    }
    return {place: _panel(ideal, place, there) for place in sorted(there)}


def bounds(ideal: FrameIdealisation, place: tuple[int, int]) -> Bounds:
    x, y = (ideal.layout.gridlines.positions(axis)[place[axis] :] for axis in AXES)
    return (x[0], x[1]), (y[0], y[1])


def sides(
    ideal: FrameIdealisation, place: tuple[int, int], axis: Axis
) -> list[tuple[IdealFrame, IdealSpan]]:
    """The panel's two edges that run along an axis."""
    lines = ideal.lines[axis][place[1 - axis] :][:2]
    return [(line, line.spans[place[axis]]) for line in lines]


def faces(ideal: FrameIdealisation, place: tuple[int, int]) -> Bounds:
    """The panel inside the faces of its beams."""
    (x0, x1), (y0, y1) = bounds(ideal, place)
    x, y = ([span.beam.width / 2 for _, span in sides(ideal, place, a)] for a in AXES[::-1])
    return (x0 + x[0], x1 - x[1]), (y0 + y[0], y1 - y[1])


def _panel(
    ideal: FrameIdealisation, place: tuple[int, int], there: set[tuple[int, int]]
) -> IdealPanel:
    def continuous(axis: Axis, end: int) -> bool:
        line, span = sides(ideal, place, AXES[1 - axis])[end]
        step = np.eye(2, dtype=int)[axis] * (2 * end - 1)
        has_neighbour = tuple(place + step) in there
        return has_neighbour or span.wall == "fixed" or ideal.whole(line.frame) == 2

    (x, y), inside = bounds(ideal, place), faces(ideal, place)
    centre = ideal.cell_at(sum(x) / 2, sum(y) / 2)
    return IdealPanel(
        name="/".join(sides(ideal, place, axis)[0][1].name for axis in AXES),
        spans=(x[1] - x[0], y[1] - y[0]),
        clear=(inside[0][1] - inside[0][0], inside[1][1] - inside[1][0]),
        continuous=((continuous(0, 0), continuous(0, 1)), (continuous(1, 0), continuous(1, 1))),
        load=ideal.loads.in_cell(centre),
        thickness=float(ideal.model.meshed.depth[centre]) or ideal.slab.thickness,
        exclusions=tuple(dict.fromkeys(_exclusions(ideal, place, centre))),
    )


def _exclusions(
    ideal: FrameIdealisation, place: tuple[int, int], centre: tuple[int, int]
) -> Iterator[str]:
    meshed, region = ideal.model.meshed, bounds(ideal, place)
    for axis in AXES:
        for line, span in sides(ideal, place, axis):
            is_stiff = span.alpha * line.panel_width / span.length >= 1
            is_deep = span.beam.depth >= _DEEP * ideal.slab.thickness * (1 - 1e-9)
            is_held = all(j.column or any(a.wall for a in j.arms) for j in line.ends(place[axis]))
            if not (span.wall or ((is_stiff or is_deep) and is_held)):
                yield (
                    "each edge needs a wall, or a beam between supports that is "
                    f"{_DEEP:g} slab depths deep or has alpha1 l2 / l1 of 1 or more"
                )
                return
    yield from ideal.faults_in(region)
    cells = ideal.model.mesh.cells_in(region)
    if not meshed.solid[cells].all():
        yield "the panel has an opening"
    elif meshed.ribbed[cells].any() or np.ptp(meshed.depth[cells]):
        yield "the panel is not a solid slab of one thickness"
    for where in ideal.loads.uneven(region, AXES):
        yield f"{where} is not uniform over the panel"
    if min(ideal.loads.in_cell(centre)) < 0:
        yield "a load acts upward"

"""A floor's four layers of bars, at the nodes of its grid."""

from dataclasses import dataclass

import numpy as np

from fdplate.arrays import Bools, Floats
from fdplate.errors import InputError
from fdplate.floor.layout import Bounds, numbered
from fdplate.floor.model import FloorModel
from fdplate.inputs.floor_parts import LAYERS


@dataclass(frozen=True, eq=False)
class SteelLayers:
    """Indexed [layer in `LAYERS`, i, j], in SI. Both are zero where there are no bars."""

    area: Floats
    """Per unit width."""
    depth: Floats
    """From the face in compression to the bars' centre."""


def thinnest_at_nodes(by_cell: Floats) -> Floats:
    """The least thickness of the cells that meet at each node; zero where there is no slab."""
    cells = np.pad(np.where(by_cell > 0, by_cell, np.inf), 1, constant_values=np.inf)
    least = np.min([cells[:-1, :-1], cells[:-1, 1:], cells[1:, :-1], cells[1:, 1:]], axis=0)
    return np.where(np.isfinite(least), least, 0.0)


def given_steel(model: FloorModel) -> SteelLayers:
    """The bars of `[[reinforcement]]`. A later entry replaces an earlier one within its extents.

    An entry's `depth` is that in the thinnest slab that it covers. Its bars stay level: where the
    soffit drops, top bars gain the extra depth and bottom bars do not. A node on a step belongs
    to the thinner side.
    """
    thickness, display = thinnest_at_nodes(model.meshed.depth), model.layout.display
    area, depth = np.zeros((2, len(LAYERS), *thickness.shape))
    for where, bars in numbered("reinforcement", model.case.tables.reinforcement):
        bounds = model.layout.bounds(bars, where)
        covered = _nodes_in(model, bounds) & (thickness > 0)
        if not covered.any():
            raise InputError(
                f"{where}: {display.region(*bounds)} holds no node of the slab. "
                "Move it onto the slab, widen it, or use a finer mesh."
            )
        cells = model.mesh.cells_in(bounds) & model.meshed.solid
        thinnest = (model.meshed.depth[cells] if cells.any() else thickness[covered]).min()
        if bars.depth >= thinnest:
            raise InputError(
                f"{where}.depth: {display.text('size', bars.depth)} is not inside the slab, which "
                f"is {display.text('size', thinnest)} thick there. Give the effective depth, "
                "from the face in compression to the bars' centre."
            )
        extra = thickness[covered] - thinnest
        own = bars.depth + (extra if bars.layer.startswith("top") else np.minimum(extra, 0))
        layer = LAYERS.index(bars.layer)
        area[layer, covered], depth[layer, covered] = bars.area * (own > 0), np.maximum(own, 0)
    return SteelLayers(area, depth * (area > 0))


def _nodes_in(model: FloorModel, bounds: Bounds) -> Bools:
    grid, slack = model.mesh.grid, model.mesh.tolerance
    x, y = (
        (low - slack <= lines) & (lines <= high + slack)
        for (low, high), lines in zip(bounds, (grid.x, grid.y), strict=True)
    )
    return np.outer(x, y)

"""A floor's four layers of bars, at the nodes of its grid."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fdplate.analog.grid import AXES, Axis, across
from fdplate.analog.loads import on_nodes, patch
from fdplate.arrays import Bools, Floats
from fdplate.errors import InputError
from fdplate.floor.layout import Bounds, numbered
from fdplate.floor.mesh import Mesh
from fdplate.floor.model import FloorModel
from fdplate.inputs.floor_parts import LAYERS, Reinforcement

_HAIR = 1e-7


@dataclass(frozen=True, eq=False)
class SteelLayers:
    """Indexed [layer in `LAYERS`, i, j], in SI. Both are zero where there are no bars."""

    area: Floats
    """Per unit width."""
    depth: Floats
    """From the face in compression to the bars' centre."""

    @property
    def is_in_quarters(self) -> bool:
        """As `steel_in_quarters` gives them, with two more indices."""
        return self.area.ndim > 3


class FloorMeshedAtBars(FloorModel):
    """Its mesh has a line at each end and each side of every `[[reinforcement]]` entry."""

    @cached_property
    def mesh(self) -> Mesh:
        entries = numbered("reinforcement", self.case.tables.reinforcement)
        bars = [(where, self.layout.bounds(entry, where)) for where, entry in entries]
        return Mesh(self.layout, self.refinement, bars)


def thinnest_at_nodes(by_cell: Floats) -> Floats:
    """The least thickness of the cells that meet at each node; zero where there is no slab."""
    cells = np.pad(np.where(by_cell > 0, by_cell, np.inf), 1, constant_values=np.inf)
    least = np.min([cells[:-1, :-1], cells[:-1, 1:], cells[1:, :-1], cells[1:, 1:]], axis=0)
    return np.where(np.isfinite(least), least, 0.0)


def given_steel(model: FloorModel) -> SteelLayers:
    """The bars of `[[reinforcement]]`. A later entry replaces an earlier one within its extents.

    A node has the mean over the width that it stands for, on the weaker of its two sides along
    the bars; over a fixed wall, where each side has its own moment, on the stronger.
    """
    quarters, plate = steel_in_quarters(model), model.plate()
    area, depth = np.zeros((2, len(LAYERS), *plate.grid.shape))
    halves = patch(plate.grid)
    # Bars inside a column count only at nodes that have no slab beside them.
    flexible, solid = plate.flexible[..., None, None], plate.solid[..., None, None]
    counts = np.where(at_corners(on_nodes(halves * flexible) > 0), flexible, solid)
    for k in range(len(LAYERS)):
        axis = k % 2
        sides = np.eye(2)[:, None, None, :, None] if axis == 0 else np.eye(2)[:, None, None, None]
        width, steel, moment = (
            np.array([on_nodes(halves * counts * side * values) for side in sides])
            for values in (1.0, quarters.area[k], quarters.area[k] * quarters.depth[k])
        )
        mean, is_fixed = steel / np.where(width > 0, width, 1.0), np.zeros(plate.grid.shape, bool)
        for wall in plate.walls:
            is_fixed.flat[plate.line_nodes(wall)] |= wall.fixed and wall.axis != axis
        rank = np.where(is_fixed, -1, 1) * moment / np.where(width > 0, width, 1.0)
        chosen = np.where(width > 0, rank, np.inf).argmin(axis=0)[None]
        area[k] = np.take_along_axis(mean, chosen, 0)[0]
        depth[k] = np.take_along_axis(moment / np.where(steel > 0, steel, 1.0), chosen, 0)[0]
    # Taking means must not leave rounding between nodes that are alike.
    return SteelLayers(area.round(15), depth.round(12))


def steel_in_quarters(model: FloorModel) -> SteelLayers:
    """Indexed [layer, i, j, side along x, side along y]: the bars as they pass each corner of each
    cell, over their real width.

    An entry's `depth` is that in the thinnest slab that it covers. Its bars stay level: where the
    soffit drops, top bars gain the extra depth and bottom bars do not. A node on a step belongs
    to the thinner side.
    """
    grid, at_nodes = model.mesh.grid, thinnest_at_nodes(model.meshed.depth)
    thickness = at_corners(at_nodes).transpose(0, 2, 1, 3).reshape(2 * len(grid.x) - 2, -1)
    entries = [
        (
            bars,
            _snapped(model, model.layout.bounds(bars, where)),
            _thinnest(model, where, bars, at_nodes),
        )
        for where, bars in numbered("reinforcement", model.case.tables.reinforcement)
    ]
    found = np.zeros((2, len(LAYERS), *thickness.shape))
    for k, layer in enumerate(LAYERS):
        axis, own = AXES[k % 2], [entry for entry in entries if entry[0].layer == layer]
        lines, halves = grid.lines(axis), grid.half_lines(across(axis))
        along = np.column_stack([lines[:-1] + _HAIR, lines[1:] - _HAIR]).ravel()
        edges = [at for _, bounds, _ in own for at in bounds[across(axis)]]
        cuts = np.union1d(halves, np.clip(edges, halves[0], halves[-1]))
        aside, first = (cuts[1:] + cuts[:-1]) / 2, np.searchsorted(cuts, halves[:-1])
        slab = np.moveaxis(thickness, axis, 0)[:, np.searchsorted(halves[1:-1], cuts[:-1], "right")]
        area, depth = np.zeros((2, *slab.shape))
        for bars, bounds, thinnest in own:
            (start, end), (low, high) = bounds[axis], bounds[across(axis)]
            covered = np.outer((start < along) & (along < end), (low < aside) & (aside < high))
            extra = slab[covered] - thinnest
            level = bars.depth + (extra if layer.startswith("top") else np.minimum(extra, 0))
            area[covered], depth[covered] = bars.area * (level > 0), np.maximum(level, 0)
        steel, moment = (np.add.reduceat(v * np.diff(cuts), first, 1) for v in (area, area * depth))
        means = steel / np.diff(halves), moment / np.where(steel > 0, steel, 1.0)
        found[:, k] = [np.moveaxis(values, 0, axis) for values in means]
    i, j = grid.cell_shape
    by_cell = found.reshape(2, -1, i, 2, j, 2).swapaxes(3, 4) * model.meshed.solid[..., None, None]
    return SteelLayers(*by_cell)


def _thinnest(model: FloorModel, where: str, bars: Reinforcement, at_nodes: Floats) -> float:
    """The slab in which an entry's depth is measured."""
    bounds, display = model.layout.bounds(bars, where), model.layout.display
    covered = _nodes_in(model, bounds) & (at_nodes > 0)
    if not covered.any():
        raise InputError(
            f"{where}: {display.region(*bounds)} holds no node of the slab. "
            "Move it onto the slab, widen it, or use a finer mesh."
        )
    cells = model.mesh.cells_in(bounds) & model.meshed.solid
    thinnest = float((model.meshed.depth[cells] if cells.any() else at_nodes[covered]).min())
    if bars.depth >= thinnest:
        raise InputError(
            f"{where}.depth: {display.text('size', bars.depth)} is not inside the slab, which "
            f"is {display.text('size', thinnest)} thick there. Give the effective depth, "
            "from the face in compression to the bars' centre."
        )
    return thinnest


def at_corners(at_nodes: np.ndarray) -> np.ndarray:
    """[i, j, side along x, side along y]."""
    return sliding_window_view(at_nodes, (2, 2))


def _snapped(model: FloorModel, bounds: Bounds) -> Bounds:
    def snap(axis: Axis, at: float) -> float:
        lines = model.mesh.grid.lines(axis)
        nearest = float(lines[np.abs(lines - at).argmin()])
        return nearest if abs(nearest - at) <= model.mesh.tolerance else at

    x, y = ((snap(axis, bounds[axis][0]), snap(axis, bounds[axis][1])) for axis in AXES)
    return x, y


def _nodes_in(model: FloorModel, bounds: Bounds) -> Bools:
    grid, slack = model.mesh.grid, model.mesh.tolerance
    x, y = (
        (low - slack <= lines) & (lines <= high + slack)
        for (low, high), lines in zip(bounds, (grid.x, grid.y), strict=True)
    )
    return np.outer(x, y)

"""A floor with other sizes, and its bars at the same cover."""

from collections.abc import Mapping

from fdplate.errors import InputError
from fdplate.floor.model import FloorModel
from fdplate.inputs.floor import Floor


def keeping_cover(base: FloorModel, swept: Mapping[str, float]) -> Floor:
    """Each effective depth that is not itself swept changes as the slab that it lies in does."""
    floor = base.case.with_geometry(swept)
    changed, depths = FloorModel(floor), {}
    for k, table in enumerate(floor.tables.reinforcement):
        name = f"reinforcement_{k + 1}_depth"
        if not {name, "reinforcement_depth"} & set(swept):
            depths[name] = table.depth + _thinnest(changed, k) - _thinnest(base, k)
            if depths[name] <= 0:
                raise InputError(
                    f"sweep: the slab is thinner than the cover to reinforcement[{k + 1}]. "
                    "Sweep greater thicknesses."
                )
    design, change = floor.tables.design, floor.tables.slab.thickness - base.layout.slab.thickness
    if change and design.depth_x and design.depth_y:
        floor = floor.with_depths(design.depth_x + change, design.depth_y + change)
    return floor.with_geometry(depths)


def _thinnest(model: FloorModel, number: int) -> float:
    """The slab in which the depth of one `[[reinforcement]]` table is measured."""
    table = model.case.tables.reinforcement[number]
    bounds = model.layout.bounds(table, f"reinforcement[{number + 1}]")
    cells = model.mesh.cells_in(bounds) & model.meshed.solid
    return float(model.meshed.depth[cells].min()) if cells.any() else model.layout.slab.thickness

"""The bars that a floor gets when its case file gives none."""

import numpy as np

from fdplate.design.factored_loads import design_loads
from fdplate.design.model import floor_design_model
from fdplate.design.reinforcement.designer import Designer
from fdplate.design.steel import SteelLayers, thinnest_at_nodes
from fdplate.errors import InputError
from fdplate.floor.model import FloorModel


def designed_steel(model: FloorModel, notes: list[str] | None = None) -> SteelLayers:
    """What `fdplate reinforce` gives by its elastic method, with the code's minimum.

    What had to be assumed, such as strengths, cover and load factors, is added to `notes`.
    Raises `InputError` if a strip cannot carry its moment.
    """
    design = floor_design_model(model)
    loads, assumed = design_loads(design)
    designer = Designer(design, loads, design.design.zones)
    area, sections, grid = designer.elastic.area, designer.sections, design.grid
    assert area is not None
    assert sections is not None
    if np.isnan(area).any():
        at = design.place(int(np.isnan(area).sum(axis=0).argmax()))
        raise InputError(
            f"floor.thickness: the slab cannot carry its moment near "
            f"{model.layout.display.point(at)}, so no steel can be designed. Make it thicker, or "
            "give [[reinforcement]]. fdplate reinforce lists every such place."
        )
    if notes is not None:
        notes += [*assumed, *designer.notes]
    on_slab = thinnest_at_nodes(model.meshed.depth) > 0
    area = area.reshape(-1, *grid.shape) * on_slab
    return SteelLayers(area, sections.depth.reshape(area.shape) * (area > 0))

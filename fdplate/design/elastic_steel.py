"""The bars that a floor gets when its case file gives none."""

import numpy as np

from fdplate.design.factored_loads import design_loads
from fdplate.design.model import floor_design_model
from fdplate.design.reinforcement.designer import Designer
from fdplate.design.steel import SteelLayers, thinnest_at_nodes
from fdplate.errors import InputError
from fdplate.floor.model import FloorModel


def designed_steel(
    model: FloorModel, notes: list[str] | None = None, designer: Designer | None = None
) -> SteelLayers:
    """What `fdplate reinforce` gives by its elastic method, with the code's minimum.

    What had to be assumed, such as strengths, cover and load factors, is added to `notes`.
    A `designer` of the same floor and mesh is used as it is, and its notes are the caller's.
    Raises `InputError` if a strip cannot carry its moment.
    """
    assumed: list[str] = []
    if designer is None:
        design = floor_design_model(model)
        loads, assumed = design_loads(design)
        designer = Designer(design, loads, design.design.zones)
        assumed += designer.notes
    design = designer.model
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
        notes += assumed
    on_slab = thinnest_at_nodes(model.meshed.depth) > 0
    area = area.reshape(-1, *grid.shape) * on_slab
    depth = sections.depth + sections.profile.below
    return SteelLayers(area, depth.reshape(area.shape) * (area > 0))

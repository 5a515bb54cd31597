"""A floor's strengths, and its slab's section at each node."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fdplate.arrays import Floats
from fdplate.design.materials import assumed
from fdplate.design.steel import SteelLayers, thinnest_at_nodes
from fdplate.errors import InputError
from fdplate.floor.model import FloorModel
from fdplate.standards.flexure_rules import Flexure
from fdplate.standards.registry import design_standard


class Strengths(NamedTuple):
    fc: float
    fy: float
    rules: Flexure


@dataclass(frozen=True, eq=False)
class FlexuralSections:
    """Arrays are [layer, node]. Off the slab they hold the plain slab's values."""

    materials: Strengths
    thickness: Floats
    depth: Floats
    minimum: Floats
    plain_depths: tuple[float, float]
    """Of the bars along x and y, in the slab of `floor.thickness`."""

    def moment(self, area: Floats) -> Floats:
        """The design resistance. Steel beyond the ductility limit adds nothing."""
        return self.materials.rules.resistance(area, self.depth, *self.materials[:2]).moment

    def area(self, moment: Floats) -> Floats:
        """At least the minimum; NaN where the moment is NaN or too great."""
        known = np.isfinite(moment)
        steel = self.materials.rules.steel_for(
            np.where(known, moment, 0.0), self.depth, self.thickness, *self.materials[:2]
        )
        return np.where(known, np.maximum(steel.required, self.minimum), np.nan)

    @property
    def greatest_moment(self) -> Floats:
        return self.moment(self.thickness)


def materials_of(model: FloorModel) -> tuple[Strengths, list[str]]:
    if model.meshed.ribbed.any():
        raise InputError(
            "zones.ribs: steel is worked out only for solid slabs. Design the ribs from the "
            "moments of fdplate solve; for fdplate collapse, give all four layers in [capacity]."
        )
    slab, notes = model.layout.slab, list[str]()
    fc, fy = (_or_default(model, "floor", key, getattr(slab, key), notes) for key in ("fc", "fy"))
    for key, value, low, high in (("fc", fc, 5e6, 150e6), ("fy", fy, 150e6, 2000e6)):
        if not low <= value <= high:
            show = model.layout.display.text
            raise InputError(
                f"floor.{key}: {show('stress', value)} is outside the range of the section rules, "
                f"{show('stress', low)} to {show('stress', high)}. Check its unit."
            )
    rules = design_standard(model.case.tables, "steel").flexure
    assert rules is not None
    return Strengths(fc, fy, rules), notes


def sections_of(model: FloorModel) -> tuple[FlexuralSections, list[str]]:
    """Bottom bars run level through a drop, so only the top ones gain from it."""
    materials, notes = materials_of(model)
    slab, design = model.layout.slab, model.case.tables.design
    faces = np.minimum(model.structure.soffit, model.meshed.depth), model.meshed.depth
    thickness = np.repeat([thinnest_at_nodes(cells).ravel() for cells in faces], 2, axis=0)
    thickness[thickness == 0] = slab.thickness
    x, y = _plain_depths(model, notes)
    depth = thickness - (slab.thickness - np.array([x, y, x, y]))[:, None]
    if not (depth > 0.25 * thickness).all() or max(x, y) >= slab.thickness:
        key = "depth_x" if design.depth_x else "cover"
        raise InputError(
            f"design.{key}: the bars must lie inside the slab, at more than a quarter of its "
            f"thickness of {model.layout.display.text('size', thickness.min())}. "
            "Change the cover, the bar or the depths."
        )
    minimum = materials.rules.minimum_area(thickness, materials.fy)
    for layers, given in ((slice(2), design.minimum_bottom), (slice(2, 4), design.minimum_top)):
        if given is not None:
            minimum[layers] = given
    return FlexuralSections(materials, thickness, depth, minimum, (x, y)), notes


def resistances(model: FloorModel, steel: SteelLayers, factored: bool) -> tuple[Floats, list[str]]:
    """The moment that given bars resist, [layer, node]."""
    materials, notes = materials_of(model)
    depth = np.where(steel.area > 0, steel.depth, 1.0)
    found = materials.rules.resistance(steel.area, depth, *materials[:2], factored=factored)
    if not found.ductile.all():
        notes.append(
            "some bars are too heavy for their section to be ductile. Steel beyond the limit is "
            "not counted, and the slab may crush before the mechanism forms."
        )
    return found.moment.reshape(len(depth), -1), notes


def _plain_depths(model: FloorModel, notes: list[str]) -> tuple[float, float]:
    slab, design = model.layout.slab, model.case.tables.design
    if design.depth_x and design.depth_y:
        return design.depth_x, design.depth_y
    cover = _or_default(model, "design", "cover", design.cover, notes)
    bar = _or_default(model, "design", "bar", design.bar, notes)
    outer = design.outer or "xy"[model.structure.longer_axis()]
    deepest = slab.thickness - cover - bar / 2
    return (deepest, deepest - bar) if outer == "x" else (deepest - bar, deepest)


def _or_default(
    model: FloorModel, table: str, key: str, given: float | None, notes: list[str]
) -> float:
    if given is not None:
        return given
    value, written = assumed(model, key)
    notes.append(f'{table}.{key} is not given, so "{written}" was assumed.')
    return value

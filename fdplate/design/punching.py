"""Punching with moment transfer at a floor's columns, from the solved reactions."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from fdplate.arrays import Floats
from fdplate.codes import punching
from fdplate.codes.critical_section import CriticalSection
from fdplate.design import column_geometry as near
from fdplate.design.materials import as_cylinder
from fdplate.design.reinforcement.designer import Designer, SteelLayout
from fdplate.errors import InputError
from fdplate.floor.geometry import bounds_of, grown, sides_of
from fdplate.floor.layout import Bounds
from fdplate.floor.supports import Support
from fdplate.standards.shear_rules import Punching

_RESULTS = ("position", "depth", "perimeter", "shear", "moment_x", "moment_y", "stress", "strength")
_RATIOS = ("utilisation", "interaction", "fan")


class PunchingCheck:
    def __init__(self, designer: Designer, layout: SteelLayout, rules: Punching) -> None:
        assert designer.model.floor is not None
        assert designer.sections is not None
        self._model, self._floor, self._layout = designer.model, designer.model.floor, layout
        self._sections, self._rules, self._structure = (
            designer.sections,
            rules,
            self._floor.structure,
        )
        self.near_openings: list[str] = []
        self._fc = as_cylinder(self._floor, designer.sections.materials.fc)

    def checks(self) -> Iterator[dict[str, Any]]:
        """One for each column, and one more round each drop."""
        columns, slab = self._structure.columns, self._structure.geometry.slab
        drops = shapely.STRtree([drop.region.shape for drop in self._structure.drops])
        every = shapely.STRtree([s.centre for s in self._structure.supports if s.kind == "column"])
        for column in columns:
            shape = column.shape & slab
            yield self._check(column, "column", shape)
            for drop in drops.geometries[np.sort(drops.query(shape, "covered_by"))]:
                if len(every.query(drop, "intersects")) > 1:
                    yield _unchecked(column, "drop", "the thickening is shared with another column")
                elif drop.area < (drop.envelope & slab).area * (1 - 1e-6):
                    yield _unchecked(column, "drop", "the thickening is not a rectangle")
                else:
                    yield self._check(column, "drop", drop)

    def _check(self, column: Support, around: str, shape: shapely.Geometry) -> dict[str, Any]:
        members, rules, bounds = self._structure.members_at(shape), self._rules, bounds_of(shape)
        if any(member.kind == "wall" for member in members):
            return _unchecked(column, around, "a wall shares its load")
        if len({member.axis for member in members}) == 2:
            return _unchecked(column, around, "beams frame in both ways; check them in shear")
        if not shape.area:
            return _unchecked(column, around, "the column has no size")
        depth = self._depth(bounds)
        edges = near.free_edges(self._structure, bounds, depth / 2)
        try:
            section = rules.section(*sides_of(bounds), depth, edges)
        except InputError:
            return _unchecked(column, around, "free edges on opposite sides; check it as a beam")
        forces = self._layout.columns[:, column.index].copy()
        forces[:, 1:] += forces[:, :1] * (column.centre.coords[0] - np.mean(bounds, axis=1))
        stresses = rules.stresses(section, self._fc, *forces.T, phi=rules.phi)
        worst, row = int(np.argmax(stresses.utilisation)), _unchecked(column, around, "")
        values = (section.position, section.depth, section.perimeter, *forces[worst])
        row |= zip(_RESULTS, (*values, stresses.stress[worst], stresses.strength), strict=True)
        row["utilisation"] = stresses.utilisation[worst]
        if around == "column":
            row |= self._plastic(column, section, forces)
        notes = ["the beam's share of the shear is not deducted"] if members else []
        reach = rules.opening_reach * self._floor.layout.slab.thickness
        if near.has_void_nearby(self._structure, column.shape, bounds, edges, reach):
            notes.append("too low: an opening nearby is not deducted")
            self.near_openings.append(column.name)
        return row | {"note": "; ".join(notes) or None}

    def _depth(self, bounds: Bounds) -> float:
        """The top bars' mean depth, in the thinnest slab that the section cuts."""
        meshed, mesh = self._floor.meshed, self._floor.mesh
        cover = self._floor.layout.slab.thickness - float(np.mean(self._sections.plain_depths))

        def thinnest(reach: float) -> float:
            (x0, x1), (y0, y1) = grown(bounds, reach)
            x, y = mesh.grid.x, mesh.grid.y
            cells = np.outer((x[1:] > x0) & (x[:-1] < x1), (y[1:] > y0) & (y[:-1] < y1))
            return float(meshed.depth[cells & meshed.solid].min()) - cover

        return thinnest(thinnest(mesh.tolerance) / 2)

    def _plastic(
        self, column: Support, section: CriticalSection, forces: Floats
    ) -> dict[str, float]:
        moment, phi = self._layout.moment, self._rules.phi
        if punching.plastic_limits(section):
            return {}
        beside = grown(column.bounds, section.depth / 2)
        top_x, top_y = np.nan_to_num(near.mean_within(self._model, moment, beside)[2:])
        used = punching.interaction(section, self._fc, *forces.T, flexure=(top_x, top_y), phi=phi)
        found = {"interaction": float(used.utilisation.max())}
        bay, area = math.prod(self._structure.bay_round(column) or [0]), math.prod(section.column)
        if bay > area:
            bottom, top = near.fan_capacities(
                self._model, moment, column.centre.coords[0], bay, area
            )
            if bottom + top > 0:
                capacity = punching.local_fan(section, self._fc, bottom, top, bay, phi=phi)
                found["fan"] = np.abs(forces[:, 0]).max() / capacity
        return found


def _unchecked(column: Support, around: str, reason: str) -> dict[str, Any]:
    blanks = dict.fromkeys((*_RESULTS, *_RATIOS))
    return {"column": column.name, "around": around, **blanks, "note": f"not checked: {reason}"}

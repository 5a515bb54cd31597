"""Punching with moment transfer at a floor's columns, from the solved reactions."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fdplate.analog.plate import Beam
from fdplate.arrays import Floats
from fdplate.codes import punching
from fdplate.codes.critical_section import CriticalSection, critical_section
from fdplate.design import column_geometry as near
from fdplate.design.materials import as_cylinder
from fdplate.design.reinforcement.designer import Designer, SteelLayout
from fdplate.errors import InputError
from fdplate.floor.layout import Bounds

PHI = 0.75
_OPENING_REACH = 10
"""ACI 318-14, 22.6.4.3: openings within this many thicknesses weaken the section."""
_RESULTS = ("position", "depth", "perimeter", "shear", "moment_x", "moment_y", "stress", "strength")
_RATIOS = ("utilisation", "interaction", "fan")


class PunchingCheck:
    def __init__(self, designer: Designer, layout: SteelLayout) -> None:
        assert designer.subject.floor is not None
        assert designer.sections is not None
        self._subject, self._floor, self._layout = designer.subject, designer.subject.floor, layout
        self._sections = designer.sections
        self._fc = as_cylinder(self._floor, designer.sections.materials.fc)

    def checks(self) -> Iterator[dict[str, Any]]:
        """One for each column, and one more round each drop."""
        for index, column in enumerate(self._floor.layout.columns):
            yield self._check(index, "column", column.bounds)
            for drop in self._floor.layout.drops:
                inside = [
                    k for k in self._floor.layout.columns if not near.gap(k.bounds, drop.bounds)
                ]
                if inside == [column] and not near.members_at(self._floor, column.bounds):
                    yield self._check(index, "drop", drop.bounds)

    def _check(self, index: int, around: str, bounds: Bounds) -> dict[str, Any]:
        column = self._floor.layout.columns[index]
        row = {"column": column.name, "around": around, **dict.fromkeys((*_RESULTS, *_RATIOS))}
        members = near.members_at(self._floor, bounds)
        if not all(isinstance(member, Beam) for member in members):
            return row | {"note": "not checked: a wall shares its load"}
        if len({member.axis for member in members}) == 2:
            return row | {"note": "not checked: beams frame in both ways; check them in shear"}
        if min(near.sides_of(bounds)) <= 0:
            return row | {"note": "not checked: the column has no size"}
        bounds = self._on_slab(bounds)
        try:
            edges = near.free_edges(self._floor, bounds)
            section = critical_section(*near.sides_of(bounds), self._depth(bounds), edges)
        except InputError:
            return row | {"note": "not checked: free edges on opposite sides; check it as a beam"}
        forces = self._layout.columns[:, index].copy()
        forces[:, 1:] += forces[:, :1] * (np.array(column.at) - np.mean(bounds, axis=1))
        stresses = punching.aci_stresses(section, self._fc, *forces.T, phi=PHI)
        worst = int(np.argmax(stresses.utilisation))
        values = (section.position, section.depth, section.perimeter, *forces[worst])
        row |= zip(_RESULTS, (*values, stresses.stress[worst], stresses.strength), strict=True)
        row["utilisation"] = stresses.utilisation[worst]
        if around == "column":
            row |= self._plastic(index, section, forces)
        notes = ["the beam's share of the shear is not deducted"] * bool(members)
        reach = _OPENING_REACH * self._floor.layout.slab.thickness
        if any(near.gap(o.bounds, column.bounds) < reach for o in self._floor.layout.openings):
            notes.append("too low: an opening nearby is not deducted")
        return row | {"note": "; ".join(notes) or None}

    def _on_slab(self, bounds: Bounds) -> Bounds:
        """Cut off at the free edges. Beyond a line of symmetry, the slab goes on."""
        layout, limits = self._floor.layout, np.array(self._floor.layout.gridlines.edges)
        for side in layout.slab.symmetric:
            limits["xy".index(side[0]), int(side[1])] = math.inf if side[1] == "1" else -math.inf
        (x0, x1), (y0, y1) = np.clip(bounds, limits[:, :1], limits[:, 1:]).tolist()
        return (x0, x1), (y0, y1)

    def _depth(self, bounds: Bounds) -> float:
        """The top bars' mean depth, in the thinnest slab that the section cuts."""
        meshed, mesh = self._floor.meshed, self._floor.mesh
        cover = self._floor.layout.slab.thickness - float(np.mean(self._sections.plain_depths))

        def thinnest(reach: float) -> float:
            (x0, x1), (y0, y1) = near.grown(bounds, reach)
            x, y = mesh.grid.x, mesh.grid.y
            cells = np.outer((x[1:] > x0) & (x[:-1] < x1), (y[1:] > y0) & (y[:-1] < y1))
            return float(meshed.depth[cells & meshed.solid].min()) - cover

        return thinnest(thinnest(mesh.tolerance) / 2)

    def _plastic(self, index: int, section: CriticalSection, forces: Floats) -> dict[str, float]:
        column, moment = self._floor.layout.columns[index], self._layout.moment
        if punching.plastic_limits(section):
            return {}
        beside = near.grown(column.bounds, section.depth / 2)
        top_x, top_y = np.nan_to_num(near.mean_within(self._subject, moment, beside)[2:])
        used = punching.interaction(section, self._fc, *forces.T, flexure=(top_x, top_y), phi=PHI)
        found = {"interaction": float(used.utilisation.max())}
        bay, area = near.interior_bay(self._floor, index), math.prod(section.column)
        if bay and bay > area:
            bottom, top = near.fan_capacities(self._subject, moment, column.at, bay, area)
            if bottom + top > 0:
                capacity = punching.local_fan(section, self._fc, bottom, top, bay, phi=PHI)
                found["fan"] = np.abs(forces[:, 0]).max() / capacity
        return found

"""The plan laid on the mesh: the slab of each cell, and the members as the analog takes them."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from fdplate.analog.grid import Span, across
from fdplate.analog.loads import Point, cells_at
from fdplate.analog.plate import Beam, Column, Edge, Plate, Rigidity, Stiffness, Wall
from fdplate.analog.system import RIGID
from fdplate.arrays import Bools, Floats
from fdplate.errors import InputError
from fdplate.floor.layout import Area, FloorLayout, PlacedColumn, PlacedLine
from fdplate.floor.member_stiffness import (
    BeamSection,
    column_springs,
    flanged_beam,
    mean_thickness,
    rigidities,
)
from fdplate.floor.mesh import Mesh
from fdplate.inputs.floor_parts import Beams


class MeshedFloor:
    """Arrays are by cell, [i, j], and zero in an opening. Lists are in the order of the plan's."""

    def __init__(self, layout: FloorLayout, mesh: Mesh) -> None:
        self.layout, self.mesh, self.grid, slab = layout, mesh, mesh.grid, layout.slab
        self.notes: list[str] = []
        values = np.zeros((7, *self.grid.cell_shape))
        for area in (
            Area("floor", layout.gridlines.edges, slab.thickness),
            *layout.zones,
            *layout.drops,
        ):
            depth = area.ribs.depth if area.ribs else area.thickness
            stiffness = rigidities(slab.E, slab.poisson, area.thickness, area.ribs)
            own = (depth, mean_thickness(area.thickness, area.ribs), bool(area.ribs), *stiffness)
            values[:, self._cells_of(area)] = np.array(own)[:, None]
        self._flange = np.full(self.grid.cell_shape, slab.thickness)
        for zone in layout.zones:
            self._flange[self._cells_of(zone)] = zone.thickness
        for opening in layout.openings:
            self._flange[self._cells_of(opening)] = 0.0
            values[:, self._cells_of(opening)] = 0.0
        self.depth, self.mean_thickness, self.ribbed = values[0], values[1], values[2] > 0
        self.solid: Bools = self.depth > 0
        if not self.solid.any():
            raise InputError("openings: they leave no slab. Make them smaller.")
        self.rigidity = Rigidity(*values[3:, :, :, None, None])
        self.columns = tuple(map(self._column, layout.columns))
        self.walls = tuple(
            Wall(w.name, w.axis, *self._along_slab(w), w.given.support == "fixed")
            for w in layout.walls
        )
        self.beam_sections = [self._section(beam) for beam in layout.beams]
        self.beams = tuple(map(self._beam, layout.beams, self.beam_sections))
        self._require_apart()

    def plate(self) -> Plate:
        """Without loads: a floor has many cases, and they share one system."""
        slab = self.layout.slab
        edges: list[Edge] = [
            "symmetric" if side in slab.symmetric else "free" for side in ("x0", "x1", "y0", "y1")
        ]
        return Plate(
            self.grid,
            self.rigidity,
            np.zeros((0, *self.grid.shape)),
            ((edges[0], edges[1]), (edges[2], edges[3])),
            self.beams,
            self.columns,
            self.walls,
            slab.foundation or 0.0,
        )

    def on_slab(self, point: Point, what: str, cure: str = "Move it onto the slab.") -> Point:
        """The point, moved with any edge that it is on. `what` starts the error if it is off."""
        if self.mesh.reaches(point):
            for candidate in (point, self.mesh.snap_point(point), self._nearest_node(point)):
                is_near = np.abs(np.subtract(candidate, point)).max() <= 2 * self.mesh.tolerance
                if is_near and len(cells_at(self.grid, candidate, self.solid)[0]):
                    return candidate
        raise InputError(
            f"{what} at {self.layout.display.point(point)} is {self.void_at(point)}. {cure}"
        )

    def void_at(self, point: Point) -> str:
        for opening in self.layout.openings:
            if all(
                low <= at <= high for (low, high), at in zip(opening.bounds, point, strict=True)
            ):
                return f"in an opening, {opening.where}"
        return f"off the slab, which runs from {self.layout.display.region(*self.layout.gridlines.edges)}"

    def _nearest_node(self, point: Point) -> Point:
        lines = self.grid.x, self.grid.y
        x, y = (float(v[np.abs(v - at).argmin()]) for v, at in zip(lines, point, strict=True))
        return x, y

    def _cells_of(self, area: Area) -> Bools:
        cells = self.mesh.cells_in(self.mesh.snap_bounds(area.bounds))
        if not cells.any():
            display = self.layout.display
            raise InputError(
                f"{area.where}: {display.region(*area.bounds)} is off the slab, or narrower than "
                f"{display.text('size', self.mesh.tolerance)}. The slab runs from "
                f"{display.region(*self.layout.gridlines.edges)}."
            )
        return cells

    def _column(self, column: PlacedColumn) -> Column:
        is_listed = column.given.at != ("all",)
        cure = "Move or remove it." if is_listed else f'Add except = ["{column.name}"].'
        self.on_slab(column.at, f"{column.where}: column {column.name}", cure)
        x, y = (Stiffness(min(k, RIGID)) for k in column_springs(column.given, self.layout.slab.E))
        at, bounds = self.mesh.snap_point(column.at), self.mesh.snap_bounds(column.bounds)
        return Column(column.name, at, bounds, (x, y))

    def _beside(self, line: PlacedLine[Any]) -> tuple[int, Floats]:
        """A line's first segment, and the thickness before and after each, drops and ribs aside."""
        for end in line.ends:
            if not self.mesh.reaches(end):
                self.on_slab(end, f"{line.where}: the end of {line.name}")
        grid, normal = self.grid, across(line.axis)
        index = grid.line_at(normal, self.mesh.snap(normal, line.offset))
        first, last = (
            grid.line_at(line.axis, s) for s in self.mesh.snap_span(line.axis, line.span)
        )
        cells = np.pad(self._flange.T if line.axis else self._flange, ((0, 0), (1, 1)))
        beside = cells[first:last, index : index + 2]
        if not beside.any():
            ends = " to ".join(map(self.layout.display.point, line.ends))
            raise InputError(
                f"{line.where}: {line.name}, {ends}, touches no slab. Move or remove it."
            )
        return first, beside

    def _along_slab(self, line: PlacedLine[Any]) -> tuple[float, Span]:
        """A member may cross an opening, but stops where the slab does."""
        first, beside = self._beside(line)
        touching = np.flatnonzero(beside.any(axis=1))
        low, high = (
            float(self.grid.lines(line.axis)[first + k]) for k in (touching[0], touching[-1] + 1)
        )
        if touching[-1] - touching[0] + 1 < len(beside) and isinstance(line.given, Beams):
            self.notes.append(
                f"{line.where}: beam {line.name} stops where the slab beside it does."
            )
        return self.mesh.snap(across(line.axis), line.offset), (low, high)

    def _section(self, beam: PlacedLine[Beams]) -> BeamSection:
        given, slab = beam.given, self.layout.slab
        if given.width is None or given.depth is None:
            inertia, torsion = given.I or 0.0, given.J or 0.0
            return BeamSection(inertia, torsion, inertia, torsion)
        first, beside = self._beside(beam)
        lengths = np.diff(self.grid.lines(beam.axis))[first : first + len(beside)]
        # One section serves the whole beam: that of the slab which borders most of its length.
        thickness = max(
            np.unique(beside[beside > 0]).tolist(),
            key=lambda each: round(lengths @ (beside == each).sum(axis=1), 6),
        )
        if given.depth <= thickness:
            raise InputError(
                f"{beam.where}.depth: this is no more than the slab's "
                f"{self.layout.display.text('size', thickness)}. Give the total depth."
            )
        has_slab = beside[beside.any(axis=1)] > 0
        normal = across(beam.axis)
        low, high = self.layout.gridlines.edges[normal]
        room = np.array([beam.offset - low, high - beam.offset]) * (has_slab.mean(axis=0) >= 0.5)
        mirrored = [f"{'xy'[normal]}{side}" in slab.symmetric for side in (0, 1)]
        room = np.where(mirrored, np.maximum(room, room[::-1] * (room == 0)), room)
        return flanged_beam(given.width, given.depth, thickness, room.tolist())

    def _beam(self, beam: PlacedLine[Beams], section: BeamSection) -> Beam:
        given, slab = beam.given, self.layout.slab
        modulus, torsion = given.E or slab.E, section.torsion if given.J is None else given.J
        stiffness = modulus * section.inertia, modulus / (2 + 2 * slab.poisson) * torsion
        return Beam(beam.name, beam.axis, *self._along_slab(beam), *map(Stiffness, stiffness))

    def _require_apart(self) -> None:
        owners = np.full(self.grid.node_count, -1)
        plate = self.plate()
        for k, column in enumerate(self.columns):
            nodes = plate.footprint(column)
            if owners[nodes].max() >= 0:
                raise InputError(
                    f"{self.layout.columns[k].where}: column {column.name} at "
                    f"{self.layout.display.point(column.at)} touches column "
                    f"{self.columns[owners[nodes].max()].name}. Move one, or make them one."
                )
            owners[nodes] = k
        tables: dict[str, Sequence[Beam | Wall]] = {"beams": self.beams, "walls": self.walls}
        for table, lines in tables.items():
            for one, other in combinations(lines, 2):
                same_line = (one.axis, one.offset) == (other.axis, other.offset)
                if same_line and max(one.span[0], other.span[0]) < min(one.span[1], other.span[1]):
                    raise InputError(
                        f"{table}: {one.name} and {other.name} overlap. "
                        "Give each its own length with from and to."
                    )

"""Works out a floor's spans, joints, stiffnesses and edge conditions from its model."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from fdplate.analog import grid
from fdplate.analog.grid import AXES, Axis, across
from fdplate.errors import InputError
from fdplate.floor.frames import DesignFrame, FrameSpan
from fdplate.floor.layout import Bounds, PlacedLine
from fdplate.floor.member_stiffness import column_springs
from fdplate.floor.model import FloorModel
from fdplate.standards.idealisation.inertias import FrameSections
from fdplate.standards.idealisation.parts import (
    Cantilever,
    IdealBeam,
    IdealFrame,
    IdealSpan,
    Joint,
    UniformLoad,
)
from fdplate.standards.idealisation.uniform_loads import DeadAndLive, covers, oriented, reaches_into

_ON_THE_LINE = 0.05
"""A beam or wall this near a grid line, as a share of the shortest span, is on it."""
_MOST_CUT_AWAY = 0.25


class FrameIdealisation:
    def __init__(self, model: FloorModel) -> None:
        self.model, self.layout, self.loads = model, model.layout, DeadAndLive(model)
        self.slab, self._meshed = model.layout.slab, model.meshed
        self._near = _ON_THE_LINE * min(*self.slab.x_spans, *self.slab.y_spans)
        self._frames = [[f for f in model.frames if f.axis == axis] for axis in AXES]
        self._sections = {
            f.name: FrameSections(model.meshed, f, self.whole(f)) for f in model.frames
        }
        self._spans = [[tuple(self._spans_of(f)) for f in frames] for frames in self._frames]
        self.lines = [[self._line(f, k) for k, f in enumerate(frames)] for frames in self._frames]
        """By the axis that they run along, then in order across it."""

    def whole(self, frame: DesignFrame) -> float:
        """2 for a frame on a line of symmetry, of which half is modelled."""
        return 1 / self.model.analog.plate.share(across(frame.axis), frame.offset)

    def mirrors(self, axis: Axis) -> tuple[bool, bool]:
        first, last = (f"{'xy'[axis]}{side}" in self.slab.symmetric for side in (0, 1))
        return first, last

    def all_spans(self, axis: Axis) -> list[float]:
        """Between grid lines, with their images in any line of symmetry."""
        spans = list(self.slab.y_spans if axis else self.slab.x_spans)
        before, after = self.mirrors(axis)
        return spans[::-1] * before + spans + spans[::-1] * after

    def cell_at(self, x: float, y: float) -> tuple[int, int]:
        lines = self.model.mesh.grid.x, self.model.mesh.grid.y
        i, j = (
            int(np.clip(np.searchsorted(v, at) - 1, 0, len(v) - 2))
            for v, at in zip(lines, (x, y), strict=True)
        )
        return i, j

    def column_offset(self) -> float:
        """The furthest that a column stands from its crossing, over the shorter span beside it."""
        offsets = [0.0]
        for frame in self.model.frames:
            stations = self.layout.gridlines.positions(frame.axis)
            spans = np.pad(np.diff(stations), 1, "edge")
            for k, column in enumerate(frame.columns):
                if column is not None:
                    off = abs(self.layout.columns[column].at[frame.axis] - stations[k])
                    offsets.append(off / spans[k : k + 2].min())
        return max(offsets)

    def faults_in(self, region: Bounds) -> list[str]:
        """What no hand method allows for, in this region or in the floor as a whole."""
        exclusions = [
            f"{name} is not on the grid, or not along whole spans"
            for name, bounds in self._strays
            if reaches_into(bounds, region, -self.model.mesh.tolerance)
        ]
        if self.slab.foundation:
            exclusions.append("the slab rests on a foundation")
        if any(getattr(self.slab.overhang, side) for side in self.slab.symmetric):
            exclusions.append("a line of symmetry is not a grid line; model the whole floor")
        return exclusions

    @cached_property
    def _strays(self) -> list[tuple[str, Bounds]]:
        placed = {k for frame in self.model.frames for k in frame.columns}
        strays = [(c.name, c.bounds) for k, c in enumerate(self.layout.columns) if k not in placed]
        members: list[PlacedLine[Any]] = [*self.layout.beams, *self.layout.walls]
        for member in members:
            along, aside = (
                self.layout.gridlines.positions(a) for a in (member.axis, across(member.axis))
            )
            ends = np.clip(member.span, along[0], along[-1])
            gaps = [np.abs(np.subtract(along, end)).min() for end in ends]
            if max(*gaps, np.abs(np.subtract(aside, member.offset)).min()) > self._near:
                bounds = oriented(member.axis, member.span, (member.offset, member.offset))
                strays.append((member.where, bounds))
        return strays

    def _lies_on(self, member: PlacedLine[Any], frame: DesignFrame, bay: FrameSpan) -> bool:
        on_line = member.axis == frame.axis and abs(member.offset - frame.offset) <= self._near
        return on_line and covers(member.span, bay.centres, self._near)

    def _beam(self, frame: DesignFrame, bay: FrameSpan) -> IdealBeam:
        for placed, section in zip(self.layout.beams, self._meshed.beam_sections, strict=True):
            if self._lies_on(placed, frame, bay):
                given = placed.given
                ratio = (given.E or self.slab.E) / self.slab.E
                torsion = section.gross_torsion if given.J is None else given.J
                sizes = given.width or 0.0, given.depth or 0.0
                return IdealBeam(ratio * section.gross_inertia, ratio * torsion, *sizes)
        return IdealBeam()

    def _centres(self, frame: DesignFrame) -> list[float]:
        stations = zip(self.layout.gridlines.positions(frame.axis), frame.columns, strict=True)
        return [at if k is None else self._meshed.columns[k].at[frame.axis] for at, k in stations]

    def _cell_on(self, frame: DesignFrame, station: float) -> tuple[int, int]:
        x, y = oriented(frame.axis, (station, station), (frame.offset, frame.offset))
        return self.cell_at(x[0], y[0])

    def _spans_of(self, frame: DesignFrame) -> Iterator[IdealSpan]:
        sections, centres = self._sections[frame.name], self._centres(frame)
        plain = sections.inertia(IdealBeam())
        for k, bay in enumerate(inner_bays(frame)):
            (start, end), faces = centres[k : k + 2], (bay.sections["start"], bay.sections["end"])
            if faces[1] <= faces[0]:
                raise InputError(
                    f"columns: they leave no clear span in {bay.name} of frame {frame.name}. "
                    "Remove a grid line, or make them smaller."
                )
            beam, cell = self._beam(frame, bay), self._cell_on(frame, bay.sections["midspan"])
            walls = (w.given.support for w in self.layout.walls if self._lies_on(w, frame, bay))
            yield IdealSpan(
                bay.name,
                length=end - start,
                columns=(2 * (faces[0] - start), 2 * (end - faces[1])),
                strip_width=self.whole(frame) * (bay.column_strip[1] - bay.column_strip[0]),
                load=self.loads.on_span(frame.axis, (start, end), frame.width),
                cell=cell,
                beam=beam,
                wall=next(walls, None),
                slab_inertia=float(plain[cell[frame.axis]]),
                steps=sections.steps(beam, faces),
            )

    def _line(self, frame: DesignFrame, index: int) -> IdealFrame:
        count = len(self._frames[frame.axis]) - 1
        sides = [side for side in (index - 1, index) if 0 <= side < count]
        sides *= 2 if self.whole(frame) == 2 else 1
        offsets = self.layout.gridlines.positions(across(frame.axis))
        spans, joints = self._spans[frame.axis][index], tuple(self._joints(frame, sides))
        beside = offsets[max(index - 1, 0)], offsets[min(index + 1, count)]
        return IdealFrame(
            frame,
            index,
            width=self.whole(frame) * (frame.width[1] - frame.width[0]),
            panel_width=float(np.diff(offsets)[sides].mean()),
            rows=tuple(sides),
            spans=spans,
            joints=joints,
            cantilevers=(self._cantilever(frame, 0), self._cantilever(frame, -1)),
            exclusions=tuple(dict.fromkeys(self._exclusions(frame, beside, spans, joints))),
        )

    def _joints(self, frame: DesignFrame, sides: list[int]) -> Iterator[Joint]:
        axis, last = frame.axis, len(frame.columns) - 1
        before, after = self.mirrors(axis)
        lines = self.layout.gridlines.lines[axis].items()
        for k, ((name, station), index) in enumerate(zip(lines, frame.columns, strict=True)):
            column = None if index is None else self.layout.columns[index]
            sizes = [high - low for low, high in column.bounds] if column else [0.0, 0.0]
            i, j = self._cell_on(frame, station)
            is_mirror = (k == 0 and before) or (k == last and after)
            yield Joint(
                name,
                column,
                size=(sizes[axis], sizes[1 - axis]),
                spring=column_springs(column.given, self.slab.E)[axis] if column else 0.0,
                depth=float(self._meshed.depth[i : i + 2, j : j + 2].max()) or self.slab.thickness,
                arms=tuple(self._spans[1 - axis][k][side] for side in sides),
                is_exterior=k in (0, last) and not is_mirror,
                is_mirror=is_mirror,
            )

    def _cantilever(self, frame: DesignFrame, end: int) -> Cantilever | None:
        bay, centre = frame.bays[end], self._centres(frame)[end]
        if not bay.is_cantilever:
            return None
        (face,), tip, sense = bay.sections.values(), bay.centres[end], 1 if end else -1
        at_centre, at_face = (
            UniformLoad(*(self.whole(frame) * m for m in moments))
            for at in (centre, face)
            for moments in [self.loads.beyond(frame.axis, at, sense, frame.width)]
        )
        return Cantilever(abs(tip - centre), at_centre, at_face, self._cell_on(frame, tip))

    def _is_held(self, frame: DesignFrame, offset: float) -> bool:
        """Whether every crossing has a support, on the line at `offset` beside a frame."""
        index = self.layout.gridlines.positions(across(frame.axis)).index(offset)
        along, crossing = self._spans[frame.axis][index], self._spans[1 - frame.axis]
        return all(
            column is not None
            or any(span.wall for span in along[max(k - 1, 0) : k + 1])
            or any(span.wall for span in crossing[k][max(index - 1, 0) : index + 1])
            for k, column in enumerate(self._frames[frame.axis][index].columns)
        )

    def _exclusions(
        self,
        frame: DesignFrame,
        beside: grid.Span,
        spans: tuple[IdealSpan, ...],
        joints: tuple[Joint, ...],
    ) -> Iterator[str]:
        if any(span.wall for span in spans):
            yield "the frame lies on a wall"
            return
        if not all(joint.column or joint.wall for joint in joints):
            yield "a grid line that the frame crosses has no column or wall there"
        elif not all(self._is_held(frame, other) for other in beside):
            yield "a crossing on the next grid line has no column or wall"
        slack = 2 * self.model.mesh.tolerance
        between = min(beside[0] + slack, frame.width[0]), max(beside[1] - slack, frame.width[1])
        yield from self.faults_in(
            oriented(frame.axis, self.layout.gridlines.edges[frame.axis], between)
        )
        # Widened, so that a load on the slab's very edge is in the frame.
        width = frame.width[0] - slack, frame.width[1] + slack
        for bay, span in zip(inner_bays(frame), spans, strict=True):
            faces = bay.sections["start"], bay.sections["end"]
            for where in self.loads.uneven(oriented(frame.axis, faces, width), (frame.axis,)):
                yield f"{where} is not uniform along a span, which this check requires"
            if min(span.load) < 0:
                yield "a load acts upward"
            if self._sections[frame.name].cut_away(faces, bay.column_strip) > _MOST_CUT_AWAY + 1e-9:
                yield "openings take over a quarter of a column strip's width"


def inner_bays(frame: DesignFrame) -> list[FrameSpan]:
    return [bay for bay in frame.bays if not bay.is_cantilever]

"""Design frames: a strip of floor along each grid line, cut into column and middle strips."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.analog.grid import AXES, Axis, Span, across
from fdplate.arrays import Floats
from fdplate.floor.meshed import MeshedFloor

STRIPS = ("total", "column", "middle", "beam")
"""The column strip includes the beam, so total = column + middle."""
_NEAR_THE_CROSSING = 0.25
_STATIONS = 25


@dataclass(frozen=True)
class FrameSpan:
    """One span of a frame. A cantilever has only the section at its root."""

    name: str
    centres: Span
    sections: dict[str, float]
    """The place of `start` and `end` (column faces) and of `midspan` (between the grid lines)."""
    column_strip: Span

    @property
    def is_cantilever(self) -> bool:
        return len(self.sections) == 1


@dataclass(frozen=True)
class DesignFrame:
    name: str
    axis: Axis
    offset: float
    width: Span
    """To the middle of the panel on each side, or to the slab's edge."""
    columns: list[int | None]
    """At each grid line that it crosses, the index of the column there."""
    bays: list[FrameSpan]


def find_frames(meshed: MeshedFloor) -> list[DesignFrame]:
    axes, mesh, frames = meshed.layout.gridlines, meshed.mesh, []
    for axis in AXES:
        normal = across(axis)
        offsets, edges = axes.positions(normal), mesh.snap_span(normal, axes.edges[normal])
        borders = [edges[0], *((a + b) / 2 for a, b in pairwise(offsets)), edges[1]]
        # Beside an outer line, the one panel there is sets the strip's width on both sides.
        panels = np.pad(np.diff(offsets), 1, "edge")
        for k, (name, offset) in enumerate(axes.lines[normal].items()):
            width, beside = (borders[k], borders[k + 1]), (panels[k], panels[k + 1])
            columns = list(_columns_on(meshed, axis, offset, min(beside)))
            bays = list(_bays(meshed, axis, offset, width, beside, columns))
            frames.append(DesignFrame(name, axis, offset, width, columns, bays))
    return frames


def _columns_on(
    meshed: MeshedFloor, axis: Axis, offset: float, panel: float
) -> Iterator[int | None]:
    stations = meshed.layout.gridlines.positions(axis)
    spans = np.pad(np.diff(stations), 1, "edge")
    centres = np.array([column.at for column in meshed.columns]).reshape(-1, 2)
    aside = np.abs(centres[:, 1 - axis] - offset) / panel
    for k, station in enumerate(stations):
        distance = np.maximum(np.abs(centres[:, axis] - station) / spans[k : k + 2].min(), aside)
        yield int(distance.argmin()) if (distance < _NEAR_THE_CROSSING).any() else None


def _bays(
    meshed: MeshedFloor,
    axis: Axis,
    offset: float,
    width: Span,
    beside: tuple[float, float],
    columns: list[int | None],
) -> Iterator[FrameSpan]:
    names, stations = zip(*meshed.layout.gridlines.lines[axis].items(), strict=True)
    faces = [
        (station, station)
        if k is None
        else meshed.mesh.snap_span(axis, meshed.layout.columns[k].bounds[axis])
        for station, k in zip(stations, columns, strict=True)
    ]

    def strip(length: float) -> Span:
        """ACI 318-14, 8.4.1.5: a quarter of the lesser span, on each side."""
        low, high = (min(length, panel) / 4 for panel in beside)
        return max(offset - low, width[0]), min(offset + high, width[1])

    first, last = meshed.grid.lines(axis)[[0, -1]].tolist()
    if faces[0][0] > first:
        root = {"end": faces[0][0]}
        yield FrameSpan(
            f"edge-{names[0]}", (first, stations[0]), root, strip(stations[1] - stations[0])
        )
    for k, (start, end) in enumerate(pairwise(stations)):
        sections = {"start": faces[k][1], "midspan": (start + end) / 2, "end": faces[k + 1][0]}
        yield FrameSpan(f"{names[k]}-{names[k + 1]}", (start, end), sections, strip(end - start))
    if faces[-1][1] < last:
        root = {"start": faces[-1][1]}
        yield FrameSpan(
            f"{names[-1]}-edge", (stations[-1], last), root, strip(stations[-1] - stations[-2])
        )


class FrameStripMoments:
    """The moments in a frame's strips at any station, for one solved state.

    A frame on a symmetric edge is given whole, like the members on it.
    """

    def __init__(self, forces: Forces) -> None:
        self._forces, self._plate = forces, forces.analog.plate
        self._running = [forces.running_moments(axis) for axis in AXES]
        self._halves = [self._plate.grid.half_lines(across(axis)) for axis in AXES]

    def at_sections(self, frames: list[DesignFrame]) -> Floats:
        """[section, strip], in the order of the frames, their bays and their sections."""
        return np.array(
            [
                self.at(frame, bay, station, before=section == "end")
                for frame in frames
                for bay in frame.bays
                for section, station in bay.sections.items()
            ]
        )

    def along(self, frame: DesignFrame) -> tuple[Floats, Floats]:
        """Stations, and the moments there by strip, with NaN between the spans."""
        stations, values = [], []
        for bay in frame.bays:
            start = bay.sections.get("start", bay.centres[0])
            end = bay.sections.get("end", bay.centres[1])
            for k, station in enumerate(np.linspace(start, end, _STATIONS)):
                stations.append(station)
                values.append(self.at(frame, bay, station, before=k == _STATIONS - 1))
            stations.append(np.nan)
            values.append(np.full_like(values[-1], np.nan))
        return np.array(stations), np.array(values)

    def at(
        self, frame: DesignFrame, bay: FrameSpan, station: float, *, before: bool = False
    ) -> Floats:
        """By `STRIPS`, just after the station or, if asked, just before it."""
        plate, axis = self._plate, frame.axis
        lines = plate.grid.lines(axis)
        nudged = station + (-1e-9 if before else 1e-9) * (lines[-1] - lines[0])
        cell = min(max(int(np.searchsorted(lines, nudged)) - 1, 0), len(lines) - 2)
        far = (station - lines[cell]) / (lines[cell + 1] - lines[cell])
        weights = np.array([1 - far, far])
        borders = [*frame.width, *bay.column_strip]
        sums = np.interp(borders, self._halves[axis], weights @ self._running[axis][cell])
        total, column, in_beams = sums[1] - sums[0], sums[3] - sums[2], 0.0
        for rows, forces in zip(self._forces.analog.members.beams, self._forces.beams, strict=True):
            beam = rows.beam
            if beam.axis == axis and beam.span[0] < nudged < beam.span[1]:
                segment = cell - int(plate.grid.line_of(axis, rows.nodes[0]))
                moment = rows.share * weights @ forces.moment[segment]
                total += moment * self._part_within(frame.width, beam.offset, axis)
                in_beams += moment * self._part_within(bay.column_strip, beam.offset, axis)
        column += in_beams
        whole = 1 / plate.share(across(axis), frame.offset)
        return whole * np.array([total, column, total - column, in_beams])

    def _part_within(self, span: Span, offset: float, axis: Axis) -> float:
        """A beam on the border between two strips is shared by them."""
        edges = self._plate.grid.lines(across(axis))[[0, -1]]
        slack = 1e-9 * (edges[1] - edges[0])
        if not span[0] - slack <= offset <= span[1] + slack:
            return 0.0
        on_border = min(abs(offset - end) for end in span) <= slack
        return 0.5 if on_border and np.abs(edges - offset).min() > slack else 1.0

"""The closed-form yield-line loads that apply to a slab, as factors on its uniform load."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from fdplate.analog.grid import AXES, Axis, Span, across
from fdplate.analog.loads import patch
from fdplate.analog.plate import Beam, Wall, centred
from fdplate.codes import fans, yield_lines
from fdplate.design.limit_analysis.plasticity import Capacities
from fdplate.design.model import DesignModel, FactoredLoad
from fdplate.design.reinforcement.strip_totals import cut_across
from fdplate.design.shear import fans as near
from fdplate.floor.geometry import oriented, reaches_into, sides_of
from fdplate.floor.layout import Bounds


class _Line(NamedTuple):
    """A line of support, as a span that ends on it sees it."""

    face: float
    hogs: bool
    """Whether the slab must break there to turn about it."""
    holds: bool
    """Whether it is a wall, a beam or a supported edge, from end to end."""
    mirrors: bool = False


def hand_loads(
    model: DesignModel, capacities: Capacities, load: FactoredLoad
) -> list[dict[str, Any]]:
    """Weakest first. There are none for a slab with openings, or a load that is not uniform."""
    pressures = load.quarters / patch(model.grid)
    pressure = float(pressures.mean())
    if not model.plate.solid.all() or pressure <= 0 or np.ptp(pressures) > 1e-6 * pressure:
        return []
    hand = _Hand(model, capacities)
    found = [*hand.folds(), *hand.cantilevers(), *hand.rectangles(), *hand.fans()]
    return [
        {"mechanism": mechanism, "where": where, "load_factor": value / pressure}
        for mechanism, where, value in sorted(found, key=lambda row: row[2])
        if math.isfinite(value)
    ]


class _Hand:
    """Each mechanism gives its name, its place and its collapse pressure."""

    def __init__(self, model: DesignModel, capacities: Capacities) -> None:
        self._model, self._plate, self._slab = model, model.plate, capacities.slab
        self._lines = [_lines_across(model, axis) for axis in AXES]
        self._stations = [list(own.values()) for own in self._lines]
        self._members = np.zeros((2, len(model.analog.members.weights)))
        self._members[:, model.statics.member_rows] = np.abs(capacities.members)

    def folds(self) -> Iterator[tuple[str, str, float]]:
        for axis in AXES:
            for name, ends in self._spans(axis):
                clear = ends[0].face, ends[1].face
                if self._is_propped(axis, clear):
                    continue
                tops = [
                    self._right_across(axis, end.face, 2, k) if end.hogs else 0.0
                    for k, end in enumerate(ends)
                ]
                bottom = self._right_across(axis, sum(clear) / 2, 0, 0)
                if math.isfinite(bottom + sum(tops)):
                    length, top = _unfolded(ends, tops)
                    yield "fold", name, yield_lines.fold(length, bottom, top).load

    def cantilevers(self) -> Iterator[tuple[str, str, float]]:
        for axis, side in product(AXES, (0, 1)):
            tip, stations = self._plate.grid.lines(axis)[-side], self._stations[axis]
            roots = (self._line(axis, at, side) for at in (stations[::-1] if side else stations))
            root = next(filter(None, roots), None)
            if self._plate.edges[axis][side] != "free" or not root or not root.hogs:
                continue
            reach = (root.face, tip) if side else (tip, root.face)
            length = reach[1] - reach[0]
            if length > 1e-6 * self._model.shortest_span and not self._is_propped(axis, reach):
                top = self._right_across(axis, root.face, 2, 1 - side)
                yield "cantilever", f"edge {'xy'[axis]}{side}", 2 * top / length**2

    def rectangles(self) -> Iterator[tuple[str, str, float]]:
        """Between the centre lines of walls and beams, as if the columns were points."""
        spans = (self._spans(axis, with_columns=False) for axis in AXES)
        for (across_x, x), (across_y, y) in product(*spans):
            bounds = (x[0].face, x[1].face), (y[0].face, y[1].face)
            if not all(end.holds or end.mirrors for end in (*x, *y)) or self._has_members(bounds):
                continue
            lengths, tops = [], []
            for axis, ends in zip(AXES, (x, y), strict=True):
                cuts = [
                    cut_across(self._model, axis, end.face, bounds[1 - axis], bool(k))
                    for k, end in enumerate(ends)
                ]
                means = [
                    end.hogs * cut.total(self._slab[2 + axis]) / cut.widths.sum()
                    for end, cut in zip(ends, cuts, strict=True)
                ]
                length, top = _unfolded(ends, means)
                lengths.append(length)
                tops.append(top)
            bottom = near.mean_within(self._model, self._slab, bounds)
            load = yield_lines.rectangle(lengths[0], lengths[1], bottom[0], bottom[1], *tops)
            where = f"{across_x}, {across_y}" if self._model.floor else "the panel"
            yield "rectangle", where, load

    def fans(self) -> Iterator[tuple[str, str, float]]:
        floor = self._model.floor
        if floor is None:
            return
        for index, column in enumerate(floor.structure.columns):
            bay, area = math.prod(floor.structure.bay_round(column) or [0]), column.shape.area
            if not 0 < area < bay / 2 or floor.structure.members_at(column.shape):
                continue
            both = sum(
                near.fan_capacities(self._model, self._slab, column.centre.coords[0], bay, area)
            )
            is_fixed = all(spring.value for spring in self._plate.columns[index].springs)
            yield "Johansen fan", column.name, both / fans.johansen(1.0, bay, area).moment
            if is_fixed:
                yield "CEB fan", column.name, both / fans.ceb(1.0, bay, area).moment

    def _spans(
        self, axis: Axis, with_columns: bool = True
    ) -> Iterator[tuple[str, tuple[_Line, _Line]]]:
        for (first, start), (second, end) in pairwise(self._lines[axis].items()):
            one, other = (
                self._line(axis, start, 1, with_columns),
                self._line(axis, end, 0, with_columns),
            )
            if one and other and one.face < other.face and not (one.mirrors and other.mirrors):
                yield f"{first}-{second}", (one, other)

    def _line(
        self, axis: Axis, station: float, side: int, with_columns: bool = True
    ) -> _Line | None:
        """`side` is 1 if the span lies after the line. None if nothing supports it."""
        plate, lines = self._plate, self._plate.grid.lines(axis)
        edge = plate.edges[axis][1 - side] if np.isclose(station, lines[side - 1]) else None
        if edge in ("simple", "clamped"):
            return _Line(station, edge == "clamped", True)
        columns = [c for c in plate.columns if np.isclose(c.at[axis], station)]
        walls = [w for w in plate.walls if w.axis != axis and np.isclose(w.offset, station)]
        if not columns and not walls:
            return _Line(station, False, False, True) if edge == "symmetric" else None
        length = np.ptp(self._stations[across(axis)])
        beams = [
            rows
            for rows in self._model.analog.members.beams
            if rows.beam.axis != axis and np.isclose(rows.beam.offset, station)
        ]
        spans = [w.span for w in walls], [r.beam.span for r in beams if r.beam.bending.value]
        holds = any(np.diff(each).sum() >= length * (1 - 1e-9) for each in spans)
        faces = [station, *(c.bounds[axis][side] for c in columns if c.bounds)]
        face = max(faces) if side else min(faces)
        is_outer = abs(station - lines[side - 1]) <= abs(face - station) * (1 + 1e-6) + 1e-9
        if not with_columns:
            face, columns = station, []
        is_fixed = any(w.fixed for w in walls) or any(c.springs[axis].value for c in columns)
        is_fixed |= any(self._members[:, rows.torsion].any() for rows in beams)
        if is_outer and not is_fixed and edge != "symmetric":
            return _Line(station, False, holds)
        return _Line(face, True, holds)

    def _has_members(self, bounds: Bounds) -> bool:
        """Whether any column, wall or beam stands inside a rectangle."""
        plate, slack = self._plate, 1e-6 * min(sides_of(bounds))
        places = [centred(column.at, (0.0, 0.0)) for column in plate.columns]
        places += [*map(_line_bounds, plate.walls), *map(_line_bounds, plate.beams)]
        return any(reaches_into(place, bounds, slack) for place in places)

    def _is_propped(self, axis: Axis, clear: Span) -> bool:
        """Whether a support stands in the way of a fold."""
        plate = self._plate
        reaches = [_line_bounds(wall)[axis] for wall in plate.walls]
        reaches += [(column.at[axis], column.at[axis]) for column in plate.columns]
        slack = 1e-6 * (clear[1] - clear[0])
        return bool({"simple", "clamped"} & set(plate.edges[across(axis)])) or any(
            low < clear[1] - slack and high > clear[0] + slack for low, high in reaches
        )

    def _right_across(self, axis: Axis, station: float, first_layer: int, before: int) -> float:
        """The mean capacity per width over the whole slab, with the beams that the line cuts."""
        lines = self._plate.grid.lines(across(axis))
        cut = cut_across(self._model, axis, station, (lines[0], lines[-1]), bool(before))
        total = cut.total(self._slab[first_layer + axis])
        for rows in self._model.analog.members.beams:
            if rows.beam.axis == axis and rows.beam.span[0] <= station <= rows.beam.span[1]:
                total += rows.share * self._members[0 if first_layer else 1, rows.bending].max()
        return float(total / cut.widths.sum())


def _unfolded(ends: tuple[_Line, _Line], tops: list[float]) -> tuple[float, tuple[float, float]]:
    """The whole span and its hogging capacities, if it goes on beyond a line of symmetry."""
    length = ends[1].face - ends[0].face
    if ends[0].mirrors or ends[1].mirrors:
        return 2 * length, (sum(tops), sum(tops))
    return length, (tops[0], tops[1])


def _lines_across(model: DesignModel, axis: Axis) -> dict[str, float]:
    """The lines of supports that spans along an axis meet, and any line of symmetry, by name."""
    if model.floor is None:
        return {f"{'xy'[axis]}{k}": model.grid.lines(axis)[-k] for k in (0, 1)}
    structure = model.floor.structure
    lines = {frame.offset: frame.name for frame in model.frames if frame.axis != axis}
    for at in structure.geometry.mirrors[axis]:
        lines.setdefault(at, structure.names.of(axis, at, f"{'xy'[axis]}{int(at > 0)}"))
    return {name: at for at, name in sorted(lines.items())}


def _line_bounds(member: Beam | Wall) -> Bounds:
    return oriented(member.axis, member.span, (member.offset, member.offset))

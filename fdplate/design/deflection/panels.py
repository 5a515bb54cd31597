"""A floor's panels: how each is carried, and the span that its deflection is measured against."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from fdplate.analog.grid import AXES, Axis, Span, across
from fdplate.analog.plate import Beam, Wall
from fdplate.arrays import Bools
from fdplate.floor.model import FloorModel

Support = Literal["one-way", "two-way", "flat", "cantilever", "irregular"]
_COVERED = 0.75
"""The share of a side that walls and beams must run along to carry it."""
_NEAR = 0.25
"""Of the panel's size: how far a column may stand from a corner."""


@dataclass(frozen=True)
class Side:
    position: float
    on_line: bool
    """On a wall or a beam."""
    faces: tuple[float | None, float | None]
    """Where the column at each of its ends stops, looking into the panel."""
    continuous: bool
    mirrored: bool

    @property
    def is_free(self) -> bool:
        return not self.on_line and self.faces == (None, None)


@dataclass(frozen=True, eq=False)
class Panel:
    name: str
    cells: Bools
    sides: tuple[tuple[Side, Side], tuple[Side, Side]]
    """At the least and greatest x, then y."""
    support: Support
    axis: Axis
    """The way that it mainly spans."""
    span: float

    def extent(self, axis: Axis) -> Span:
        return self.sides[axis][0].position, self.sides[axis][1].position

    def length(self, axis: Axis) -> float:
        low, high = self.extent(axis)
        return high - low

    def continuous_ends(self, axis: Axis) -> int:
        return sum(side.continuous for side in self.sides[axis])


def find_panels(model: FloorModel, span: float | None = None) -> list[Panel]:
    """`span` stands in for each panel's own."""
    flexible, panels = model.analog.plate.flexible, []
    for (x_name, in_x, x), (y_name, in_y, y) in product(*(_bays(model, axis) for axis in AXES)):
        cells = np.outer(in_x, in_y) & model.meshed.solid
        if (cells & flexible).any():
            sides = _sides(model, 0, x, y), _sides(model, 1, y, x)
            support, axis, own = _carried(*sides)
            panels.append(Panel(f"{x_name}/{y_name}", cells, sides, support, axis, span or own))
    return panels


def _bays(model: FloorModel, axis: Axis) -> Iterator[tuple[str, Bools, Span]]:
    axes, bays = model.layout.gridlines, model.load_cases.bays[axis]
    names = ["edge", *axes.lines[axis], "edge"]
    stations = [axes.edges[axis][0], *axes.positions(axis), axes.edges[axis][1]]
    for k in np.unique(bays) + 1:
        yield f"{names[k]}-{names[k + 1]}", bays == k - 1, (stations[k], stations[k + 1])


def _sides(model: FloorModel, axis: Axis, along: Span, aside: Span) -> tuple[Side, Side]:
    meshed, layout, sides = model.meshed, model.layout, []
    length, width = along[1] - along[0], aside[1] - aside[0]
    members: list[Beam | Wall] = [*meshed.walls, *(b for b in meshed.beams if b.bending.value)]
    for end, at in enumerate(along):
        lines = [m for m in members if m.axis != axis and abs(m.offset - at) < 0.05 * length]
        covered = sum(max(0, min(m.span[1], aside[1]) - max(m.span[0], aside[0])) for m in lines)
        first, last = (
            next(
                (
                    (column.bounds or ((at, at),) * 2)[axis][1 - end]
                    for column in meshed.columns
                    if abs(column.at[axis] - at) < _NEAR * length
                    and abs(column.at[across(axis)] - corner) < _NEAR * width
                ),
                None,
            )
            for corner in aside
        )
        stations = layout.gridlines.positions(axis)
        is_inner = stations[0] < at < stations[-1]
        mirrored = f"{'xy'[axis]}{end}" in layout.slab.symmetric and not is_inner
        fixed = any(isinstance(m, Wall) and m.fixed for m in lines)
        continuous = is_inner or mirrored or fixed
        sides.append(Side(at, covered >= _COVERED * width, (first, last), continuous, mirrored))
    return sides[0], sides[1]


def _carried(*sides: tuple[Side, Side]) -> tuple[Support, Axis, float]:
    """The shorter span between lines of support; on columns the longer; twice a cantilever."""
    lengths = [high.position - low.position for low, high in sides]
    halved = [any(s.mirrored and s.is_free for s in pair) for pair in sides]
    spans = [length * (1 + half) for length, half in zip(lengths, halved, strict=True)]
    ends = [[s for s in pair if not (s.mirrored and s.is_free)] for pair in sides]
    between_lines = [a for a in AXES if ends[a] and all(side.on_line for side in ends[a])]
    if between_lines:
        axis = min(between_lines, key=spans.__getitem__)
        support: Support = "two-way" if len(between_lines) == 2 else "one-way"
        return "irregular" if halved[axis] else support, axis, spans[axis]
    hanging = [a for a in AXES if sum(side.is_free for side in ends[a]) == 1 and not halved[a]]
    if hanging:
        axis = max(hanging, key=spans.__getitem__)
        root = next(side for side in ends[axis] if not side.is_free)
        # Between two columns the root sags too, over its own span.
        between = spans[across(axis)] if not root.on_line and None not in root.faces else 0.0
        is_tip = any(side.is_free and not side.continuous for side in ends[axis])
        return "cantilever" if is_tip else "irregular", axis, max(2 * spans[axis], between)
    axis = max(AXES, key=spans.__getitem__)
    on_columns = all(None not in side.faces for side in sides[0])
    return "flat" if on_columns else "irregular", axis, spans[axis]

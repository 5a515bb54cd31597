"""Totals across the design strips, at supports and at midspan."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from fdplate.analog.grid import AXES, Axis, Span, across
from fdplate.arrays import Floats, Ints
from fdplate.design.model import DesignModel
from fdplate.design.reinforcement.designer import Designer, SteelLayout


class Cut(NamedTuple):
    """Nodes across the slab, and the width of slab that each stands for."""

    nodes: Ints
    widths: Floats

    def total(self, by_node: Floats) -> float:
        return float(by_node[self.nodes] @ self.widths)


def cut_across(model: DesignModel, axis: Axis, station: float, span: Span, before: bool) -> Cut:
    """Across the bars along `axis`, in the slab just after the station or just `before` it."""
    grid, solid = model.grid, model.plate.solid
    along, lines = grid.lines(axis), grid.lines(across(axis))
    line = int(np.abs(along - station).argmin())
    cells = np.take(solid, np.clip(line - before, 0, len(along) - 2), axis=axis)
    borders = np.clip([lines[:-1], (lines[1:] + lines[:-1]) / 2, lines[1:]], *span)
    first, second = np.diff(borders, axis=0) * cells
    widths = np.r_[first, 0] + np.r_[0, second]
    kept = widths > 1e-9 * np.ptp(lines)
    return Cut(np.take(grid.nodes, line, axis=axis)[kept], widths[kept])


def strip_totals(designer: Designer, layout: SteelLayout) -> list[dict[str, Any]]:
    """For each face: the Wood-Armer moment, what the bars resist, and their area."""
    rows = []
    for place, axis, cut in _strips(designer.model):
        row = {**place, "along": "xy"[axis], "width": cut.widths.sum()}
        for face, layer in (("bottom", axis), ("top", 2 + axis)):
            row[face] = {
                "elastic": cut.total(designer.envelope.moments[layer]),
                "capacity": cut.total(layout.moment[layer]),
            }
            if layout.area is not None:
                row[face]["area"] = cut.total(layout.area[layer])
        if len(cut.nodes):
            rows.append(row)
    return rows


def _strips(model: DesignModel) -> Iterator[tuple[dict[str, str], Axis, Cut]]:
    if model.floor is None:
        yield from _panel_strips(model)
        return
    for frame in model.frames:
        for span, section in frame.sections:
            (low, high), (first, last) = section.width, section.column_strip
            place = {"frame": frame.name, "span": span.name, "section": section.name}
            strips = {"column": [(first, last)], "middle": [(low, first), (last, high)]}
            for strip, parts in strips.items():
                cut = _joined(model, frame.axis, section.station, parts, section.name == "end")
                whole = Cut(cut.nodes, frame.copies * cut.widths)
                yield {**place, "strip": strip}, frame.axis, whole


def _panel_strips(model: DesignModel) -> Iterator[tuple[dict[str, str], Axis, Cut]]:
    for axis in AXES:
        near, far = (frame.spans[0].sections for frame in model.frames if frame.axis == axis)
        for one, other in zip(near, far, strict=True):
            strips = {
                f"{'yx'[axis]}0 edge": one.column_strip,
                "middle": (one.column_strip[1], other.column_strip[0]),
                f"{'yx'[axis]}1 edge": other.column_strip,
            }
            for strip, span in strips.items():
                cut = cut_across(model, axis, one.station, span, one.name == "end")
                yield {"section": one.name, "strip": strip}, axis, cut


def _joined(model: DesignModel, axis: Axis, station: float, spans: list[Span], before: bool) -> Cut:
    cuts = [cut_across(model, axis, station, span, before) for span in spans]
    return Cut(np.concatenate([c.nodes for c in cuts]), np.concatenate([c.widths for c in cuts]))

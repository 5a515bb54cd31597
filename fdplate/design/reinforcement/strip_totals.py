"""Totals across the design strips, at supports and at midspan."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from fdplate.analog.grid import AXES, Axis, Span, across
from fdplate.arrays import Floats, Ints
from fdplate.design.model import DesignModel
from fdplate.design.reinforcement.designer import Designer, SteelLayout

_SECTIONS = ("start", "midspan", "end")


class Cut(NamedTuple):
    """Nodes across the slab, and the width of slab that each stands for."""

    nodes: Ints
    widths: Floats

    def total(self, by_node: Floats) -> float:
        return float(by_node[self.nodes] @ self.widths)


def cut_across(subject: DesignModel, axis: Axis, station: float, span: Span, before: bool) -> Cut:
    """Across the bars along `axis`, in the slab just after the station or just `before` it."""
    grid, solid = subject.grid, subject.plate.solid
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
    for place, axis, cut in _strips(designer.subject):
        row = {**place, "along": "xy"[axis], "width": cut.widths.sum()}
        for face, layer in (("bottom", axis), ("top", 2 + axis)):
            row[face] = {
                "elastic": cut.total(designer.envelope.moments[layer]),
                "capacity": cut.total(layout.moment[layer]),
            }
            if layout.area is not None:
                row[face]["area"] = cut.total(layout.area[layer])
        rows += [row] * len(cut.nodes[:1])
    return rows


def _strips(subject: DesignModel) -> Iterator[tuple[dict[str, str], Axis, Cut]]:
    if subject.floor is None:
        yield from _panel_strips(subject)
        return
    for frame in subject.floor.frames:
        whole = 1 / subject.plate.share(across(frame.axis), frame.offset)
        for bay in frame.bays:
            low, high = bay.column_strip
            spans = {
                "column": [bay.column_strip],
                "middle": [(frame.width[0], low), (high, frame.width[1])],
            }
            for section, station in bay.sections.items():
                for strip, parts in spans.items():
                    cut = _joined(subject, frame.axis, station, parts, section == "end")
                    place = {"frame": frame.name, "span": bay.name, "section": section}
                    yield {**place, "strip": strip}, frame.axis, Cut(cut.nodes, whole * cut.widths)


def _panel_strips(subject: DesignModel) -> Iterator[tuple[dict[str, str], Axis, Cut]]:
    sides = [float(stations[-1]) for stations in subject.stations]
    edge = min(sides) / 4
    for axis in AXES:
        width, letter = sides[across(axis)], "yx"[axis]
        spans = {
            f"{letter}0 edge": (0.0, edge),
            "middle": (edge, width - edge),
            f"{letter}1 edge": (width - edge, width),
        }
        for k, section in enumerate(_SECTIONS):
            for strip, span in spans.items():
                cut = cut_across(subject, axis, k * sides[axis] / 2, span, section == "end")
                yield {"section": section, "strip": strip}, axis, cut


def _joined(
    subject: DesignModel, axis: Axis, station: float, spans: list[Span], before: bool
) -> Cut:
    cuts = [cut_across(subject, axis, station, span, before) for span in spans]
    return Cut(np.concatenate([c.nodes for c in cuts]), np.concatenate([c.widths for c in cuts]))

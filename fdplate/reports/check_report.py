"""A code check as a section of the report, with each frame's moment diagrams."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from fdplate.arrays import Floats
from fdplate.floor.frames import STRIPS, DesignFrame
from fdplate.floor.model import FloorModel
from fdplate.inputs.display import Display
from fdplate.reports.blocks import Block, Picture, ReportSection, Table
from fdplate.reports.check_tables import applied, floor_groups
from fdplate.reports.figures import COLOURS, INK, MARKERS, drawing, embedded
from fdplate.reports.solution_tables import Results

_PANES = {
    "total": "whole frame",
    "column": "column strip",
    "middle": "middle strip",
    "beam": "beam",
}


def floor_section(
    model: FloorModel, results: Results, diagrams: Mapping[str, tuple[Floats, Floats]]
) -> ReportSection:
    display = model.layout.display
    groups = floor_groups(results, display)
    tables = [block for block in groups["frames"] if isinstance(block, Table)]
    blocks: list[Block] = [*groups["summary"], *groups["panels"], groups["frames"][-1]]
    for frame, table in zip(model.frames, tables, strict=True):
        blocks += [*_diagram(frame, results, diagrams[frame.name], display), table]
    return ReportSection(f"Check: {results['title']}", [*blocks, *groups["working"]])


def _diagram(
    frame: DesignFrame, results: Results, elastic: tuple[Floats, Floats], display: Display
) -> Iterator[Picture]:
    rows = [row for row in results["rows"] if row["frame"] == frame.name]
    by_strip = {strip: [row for row in rows if row["strip"] == strip] for strip in STRIPS}
    panes = [
        strip
        for strip, own in by_strip.items()
        if applied(results, own) and any(row["elastic"] for row in own)
    ]
    if not panes:
        return
    stations, extremes = display.value("length", elastic[0]), display.value("moment", elastic[1])
    with drawing(9, 1.55 * len(panes) + 0.9) as figure:
        grid = figure.subplots(len(panes), squeeze=False, sharex=True)[:, 0]
        for axes, strip in zip(grid, panes, strict=True):
            least, most = extremes[..., STRIPS.index(strip)]
            axes.fill_between(stations, least, most, color=INK, alpha=0.15, linewidth=0)
            axes.plot(stations, least, stations, most, color=INK, linewidth=1, label="elastic")
            _mark_methods(axes, frame, results, by_strip[strip], display)
            axes.axhline(0, color=INK, linewidth=0.6)
            axes.set_ylabel(_PANES[strip])
            axes.invert_yaxis()
        handles = {line.get_label(): line for axes in grid for line in axes.lines}
        shown = [line for label, line in handles.items() if not str(label).startswith("_")]
        figure.legend(handles=shown, loc="outside upper center", ncols=len(shown))
        figure.supxlabel(f"position along frame {frame.name} ({display.label('length')})")
        caption = (
            f"Frame {frame.name} ({display.label('moment')}), with sagging drawn downward. Lines "
            "bound the elastic moments under the code's loads; markers are the methods' values."
        )
        yield Picture(embedded(figure), caption)


def _mark_methods(
    axes: Axes, frame: DesignFrame, results: Results, rows: Sequence[Results], display: Display
) -> None:
    places = np.array([section.station for _, section in frame.sections])
    for k, name in enumerate(applied(results, results["rows"])):
        moments = np.array([row[name] for row in rows], dtype=float)
        if np.isfinite(moments).any():
            axes.plot(
                display.value("length", places),
                display.value("moment", moments),
                MARKERS[k % len(MARKERS)],
                color=COLOURS[(k + 1) % len(COLOURS)],
                markerfacecolor="none",
                markeredgewidth=1.3,
                markersize=6.5,
                label=name,
            )

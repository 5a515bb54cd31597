"""The elastic moments to set a code beside: the worst of its arrangements of load."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.analog.grid import AXES, Axis, across
from fdplate.arrays import Floats
from fdplate.floor.analysis import Analysis
from fdplate.floor.bearing import Bearing
from fdplate.floor.frames import SECTIONS, DesignFrame
from fdplate.floor.layout import Bounds
from fdplate.floor.strip_moments import FrameStripMoments
from fdplate.progress import steps
from fdplate.solvers.cpu import Cpu
from fdplate.standards.base import Standard
from fdplate.standards.context import Arrangement, CheckContext
from fdplate.standards.idealisation.parts import SENSES

_HAIR = 1e-6
"""The share of a panel's width that stands for its centre line."""
PANEL_SENSES = np.array([SENSES[section] for section in SECTIONS])


@dataclass
class Elastic:
    strips: dict[str, Floats] = field(default_factory=dict)
    """By frame, [section, strip], each section under the load that is worst for its total."""
    panels: dict[tuple[str, Axis], Floats] = field(default_factory=dict)
    """By panel and direction, as `BandMoments.of_panel` gives them."""
    diagrams: dict[str, tuple[Floats, Floats]] = field(default_factory=dict)
    """By frame: stations, and the least and greatest moments there, [2, station, strip]."""
    borne: list[Floats] = field(default_factory=list)
    """What `Bearing` measures under each load."""


class BandMoments:
    """The slab's moment per width along an axis, as a mean over bands of its width."""

    def __init__(self, forces: Forces, axis: Axis) -> None:
        grid = forces.analog.plate.grid
        self._axis, self._running = axis, forces.running_moments(axis)
        self._lines, self._halves = grid.lines(axis), grid.half_lines(across(axis))

    def of_panel(self, panel: Bounds, inside: Bounds, band: tuple[float, float]) -> Floats:
        """[mean over the band or on the centre line, section]. Midspan is the greatest sagging."""
        (low, high), (start, end) = panel[1 - self._axis], inside[self._axis]
        cells = np.flatnonzero(np.diff(np.clip(self._lines, start, end)) > _HAIR * (end - start))
        first, last = self._lines[cells[0] :][:2], self._lines[cells[-1] :][:2]

        def along(share: float) -> Floats:
            half = max(share, _HAIR) * (high - low) / 2
            edges = (low + high) / 2 + np.array([-half, half])
            k = np.clip(np.searchsorted(self._halves, edges) - 1, 0, len(self._halves) - 2)
            far = (edges - self._halves[k]) / np.diff(self._halves)[k]
            running = self._running[cells[0] : cells[-1] + 1]
            sums = running[..., k] * (1 - far) + running[..., k + 1] * far
            return (sums[..., 1] - sums[..., 0]) / (2 * half)

        return np.array(
            [
                [np.interp(start, first, ends[0]), span.max(), np.interp(end, last, ends[-1])]
                for span, ends in (map(along, band), [along(0.0)] * 2)
            ]
        )


def solve_elastic(
    context: CheckContext, standard: Standard, *, with_diagrams: bool = False
) -> tuple[Elastic, Forces]:
    """Also gives the solution under the code's last full load."""
    ideal, found = context.ideal, Elastic()
    analysis, count = Analysis(ideal.model.analog, Cpu()), len(context.combinations)
    work = [(AXES, full) for full in context.arrangements[0][:count]]
    patterned: list[tuple[tuple[Axis, ...], Arrangement]] = [
        ((axis,), arrangement)
        for axis in AXES
        for arrangement in context.arrangements[axis][count:]
    ]
    loads: list[tuple[tuple[Axis, ...], Callable[[], Floats]]] = [
        (axes, partial(_load, context, arrangement)) for axes, arrangement in (*patterned, *work)
    ]
    bearing = Bearing(ideal.model.plate())
    if ideal.loads.upward.any():
        loads = [*((AXES, load) for load in _with_uplift(context, standard)), *loads]
        context.note(
            "Live load that acts upward is not counted on: the code's methods leave it out, and "
            "the elastic moments take it only where it adds. For moments that it reverses, use "
            "fdplate reinforce."
        )
    for axes, load in steps(loads, "Solving each arrangement of load"):
        forces = analysis.solve(load())
        found.borne.append(bearing.measure(forces))
        moments = FrameStripMoments(forces)
        for axis in axes:
            for line in ideal.frames[axis]:
                _add_frame(found, moments, line.frame, with_diagrams)
            if standard.panel_methods:
                _add_panels(found, context, standard, BandMoments(forces, axis), axis)
    return found, forces


def _load(context: CheckContext, arrangement: Arrangement) -> Floats:
    loads = context.ideal.loads
    on, off = (dead * loads.dead + live * loads.live for dead, live in arrangement[:2])
    return (
        on if arrangement.cells is None else np.where(arrangement.cells[..., None, None], on, off)
    )


def _with_uplift(context: CheckContext, standard: Standard) -> list[Callable[[], Floats]]:
    """With the full load, as when it lifts an overhang; and against the least dead load."""
    loads, (dead, live) = context.ideal.loads, context.combinations[-1]
    return [
        lambda: dead * loads.dead + live * (loads.live + loads.upward),
        lambda: standard.factors.holding_down * loads.dead + live * loads.upward,
    ]


def _add_frame(
    found: Elastic, moments: FrameStripMoments, frame: DesignFrame, with_diagram: bool
) -> None:
    senses = np.array([[SENSES[section.name]] for _, section in frame.sections])
    new = moments.at_sections([frame])
    old = found.strips.get(frame.name, new)
    found.strips[frame.name] = np.where(senses * (new - old)[:, :1] > 0, new, old)
    if with_diagram:
        stations, values = moments.along(frame)
        least, most = found.diagrams.get(frame.name, (stations, np.array([values, values])))[1]
        extremes = np.array([np.minimum(least, values), np.maximum(most, values)])
        found.diagrams[frame.name] = stations, extremes


def _add_panels(
    found: Elastic, context: CheckContext, standard: Standard, moments: BandMoments, axis: Axis
) -> None:
    for place, panel in context.panels.items():
        if panel.exclusions:
            continue
        new = moments.of_panel(panel.bounds, panel.inside, standard.band(panel, axis))
        old = found.panels.get((place, axis), new)
        found.panels[place, axis] = np.where(PANEL_SENSES * (new - old) > 0, new, old)

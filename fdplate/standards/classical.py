"""The classical methods, for floors and panels, under service loads."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from fdplate.arrays import Floats
from fdplate.codes import classical, continuous_beam, equivalent_frame
from fdplate.codes.applicability import Breach, refuse
from fdplate.codes.panel_moments import PanelMoments
from fdplate.floor.frames import STRIPS
from fdplate.standards import frame_analysis
from fdplate.standards.base import FrameMethod, PanelTable, Standard
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.parts import (
    IdealFrame,
    IdealPanel,
    IdealPanels,
    UniformLoad,
    cite_clause,
)
from fdplate.standards.panel_methods import PanelMethod, require_simple_edges

_COEFFICIENTS, _BEAM_LOADS = "Continuous-beam coefficients", "45° beam loads"
_PANELS = "Panels on four rigid edges"
_loeser_floor = lru_cache(maxsize=1)(classical.loeser)


def _grashof_rankine(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    require_simple_edges(panel, "Grashof-Rankine")
    return classical.grashof_rankine(*panel.spans, sum(panel.load))


def _marcus(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    return classical.marcus(*panel.spans, sum(panel.load), panel.counts)


def _loeser(panel: IdealPanel, panels: IdealPanels) -> Floats:
    starts = [sorted({other.bounds[axis][0] for other in panels.values()}) for axis in (0, 1)]
    counts = np.array(list(map(len, starts)))
    values = np.array([(*other.spans, *other.load) for other in panels.values()])
    is_regular = len(panels) == counts.prod() and np.allclose(values, values[0], rtol=1e-6)
    shared = 2 * ((counts[0] - 1) * counts[1] + (counts[1] - 1) * counts[0])
    if not is_regular or any(other.exclusions for other in panels.values()):
        refuse([Breach("Löser", "the panels are not all alike, and alike in their loads")])
    if sum(sum(other.counts) for other in panels.values()) != shared:
        refuse([Breach("Löser", "the floor's outer edges are not all simply supported")])
    floor = _loeser_floor(*values[0].tolist(), tuple(counts.tolist()))
    i, j = (own.index(ends[0]) for own, ends in zip(starts, panel.bounds, strict=True))
    x, y = np.pad(floor.support_x[:, j], 1), np.pad(floor.support_y[i], 1)
    return np.array(
        [[x[i], floor.midspan_x[i, j], x[i + 1]], [y[j], floor.midspan_y[i, j], y[j + 1]]]
    )


def _coefficients(context: CheckContext, line: IdealFrame) -> Floats:
    """The whole frame as a one-way slab."""
    refuse(cite_clause(_COEFFICIENTS, line.exclusions))
    outer = line.joints[0], line.joints[-1]
    loads = line.width * np.array([span.load for span in line.spans])
    exclusions = {
        "an end is fixed or has a cantilever": any(line.cantilevers)
        or any(frame_analysis.joint_stiffness(joint, 0.0) for joint in outer),
        "the spans are not loaded alike": not np.allclose(loads, loads[0], rtol=1e-3),
    }
    lengths = [span.length for span in line.spans]
    refuse(
        continuous_beam.limits(lengths)
        + cite_clause(_COEFFICIENTS, [f for f in exclusions if exclusions[f]])
    )
    found = continuous_beam.moments(lengths, *loads.max(axis=0))
    inward = np.minimum(np.arange(len(lengths) + 1), np.arange(len(lengths) + 1)[::-1])
    supports = np.choose(inward, [0.0, *found[1::3]], mode="clip")
    midspans = np.choose(np.minimum(inward[1:], inward[:-1]), [found[0], *found[2:4]], mode="clip")
    context.note("continuous_beam takes knife-edge supports, and gives hogging at their centres.")
    return _only("total", line, np.transpose([supports[:-1], midspans, supports[1:]]))


def _beam_loads(context: CheckContext, line: IdealFrame) -> Floats:
    """The beam alone on pins, under the uniform loads that stand for its 45° loads."""
    if not all(span.alpha for span in line.spans):
        refuse([Breach(_BEAM_LOADS, "the frame has no beam along every span")])
    refuse(cite_clause(_BEAM_LOADS, line.exclusions))
    loads = [_on_beam(context, line, k) for k in range(len(line.spans))]
    for span, (equivalent, total) in zip(line.spans, loads, strict=True):
        context.record("beam_loads", **line.where(span), total=total, equivalent=sum(equivalent))
    spans = tuple(
        replace(s, load=load, width=1.0) for s, (load, _) in zip(line.spans, loads, strict=True)
    )
    beam = replace(line, spans=spans, cantilevers=(None, None))
    members = [
        frame_analysis.prismatic(context, replace(s, steps=((s.length, s.beam.inertia),)))
        for s in spans
    ]
    springs = [frame_analysis.joint_stiffness(joint, 0.0) for joint in line.joints]
    cases = frame_analysis.analyse(beam, members, springs, context.arrangements[line.frame.axis])
    found = equivalent_frame.design_moments(cases, [joint.size[0] for joint in line.joints])
    context.note(
        "beam_loads takes each beam as continuous over pins, with no help from the columns."
    )
    return _only("beam", line, np.transpose(found[:3]))


def _on_beam(context: CheckContext, line: IdealFrame, k: int) -> tuple[UniformLoad, float]:
    """The equivalent line load, and the total load.

    It is all that the frame carries, less what the 45° lines give to the beams across it.
    """
    axis, span = line.frame.axis, line.spans[k]
    equivalent = np.multiply(span.load, line.width)
    total = equivalent.sum() * span.length
    for panel in (context.panels[beside.name] for beside in line.panels[k]):
        refuse(cite_clause(_BEAM_LOADS, panel.exclusions))
        load = np.array(panel.load)
        own, half = classical.beam_loads(*panel.spans, 1.0)[axis], panel.spans[1 - axis] / 2
        equivalent -= load * (half - own.equivalent)
        total -= load.sum() * (half * span.length - own.total)
    return UniformLoad(*equivalent), float(total)


def _only(strip: str, line: IdealFrame, moments: Floats) -> Floats:
    """One strip's moments, with the others and any cantilevers left open."""
    ones = np.ones_like(moments)
    strips = line.by_strip(moments, np.full(2, np.nan), ones, ones[:, 0])
    return np.where(np.array(STRIPS) == strip, strips, np.nan)


def _marcus_table(ratio: float, ends: tuple[int, int], live_to_dead: float) -> PanelMoments:
    return classical.marcus(1, ratio, 1, ends)


_STANDARD = Standard(
    "classical",
    "Classical methods",
    methods={
        "grashof_rankine": PanelMethod("Grashof-Rankine", _PANELS, _grashof_rankine),
        "marcus": PanelMethod("Marcus, under full load", _PANELS, _marcus),
        "loeser": PanelMethod("Löser, under pattern load", _PANELS, _loeser),
        "beam_loads": FrameMethod("Beams under 45° loads", _beam_loads),
        "continuous_beam": FrameMethod(_COEFFICIENTS, _coefficients),
    },
    band=lambda panel, axis: (0.0, 1.0),
    panel_tables={"marcus": PanelTable("Marcus", _marcus_table, ("peak", "whole_width"))},
)
STANDARDS = (_STANDARD,)

"""The limits of the Direct Design Method, applied to a whole floor."""

from weakref import WeakKeyDictionary

import numpy as np

from fdplate.analog.grid import AXES, across
from fdplate.codes.applicability import Breach, broken
from fdplate.codes.direct_design import Edition
from fdplate.floor.panels import Panel
from fdplate.standards.context import CheckContext

_FOUND: WeakKeyDictionary[CheckContext, list[Breach]] = WeakKeyDictionary()


def direct_design_limits(edition: Edition, context: CheckContext) -> list[Breach]:
    """They are the same for every frame, so they are found once."""
    if context not in _FOUND:
        _FOUND[context] = _of_the_floor(edition, context)
    return _FOUND[context]


def _of_the_floor(edition: Edition, context: CheckContext) -> list[Breach]:
    ideal = context.ideal
    loads = [span.load for lines in ideal.frames for line in lines for span in line.spans]
    dead, live = np.transpose(loads) if loads else np.zeros((2, 1))
    is_uniform = not ideal.loads.local and min(dead.min(), live.min()) >= 0
    limits = edition.layout_limits(ideal.all_spans(0), ideal.all_spans(1), ideal.column_offset())
    limits += edition.load_limits(np.abs(dead), np.abs(live), uniform=is_uniform)
    inner = (panel for panel in ideal.structure.panels if panel.is_rectangle and not panel.is_outer)
    of_panels = (breach for panel in inner for breach in panel_limits(edition, context, panel))
    return list(dict.fromkeys([*broken(limits), *of_panels]))


def panel_limits(edition: Edition, context: CheckContext, panel: Panel) -> list[Breach]:
    """Beams round the floor's edge alone do not make a slab on beams."""
    edges = [context.ideal.along_sides(panel, axis) for axis in AXES]
    sides = [side for axis in AXES for side in panel.sides[across(axis)]]
    has_beam = [bool(span and span.alpha) for pair in edges for span in pair]
    inside = (has and side.is_continuous for has, side in zip(has_beam, sides, strict=True))
    on_beams = all(has_beam) or any(inside)
    on_walls = any(span and span.wall for pair in edges for span in pair)
    alphas = [
        np.mean([span.alpha if span else 0.0 for span in pair if not (span and span.wall)] or 1.0)
        for pair in edges
    ]
    if not on_beams or (on_walls and not all(alphas)):
        alphas = [np.float64(0), np.float64(0)]
    return broken(edition.panel_limits(panel.length(1) / panel.length(0), *alphas))

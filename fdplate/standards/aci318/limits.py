"""The limits of the Direct Design Method, applied to a whole floor."""

from weakref import WeakKeyDictionary

import numpy as np

from fdplate.analog.grid import AXES
from fdplate.codes.applicability import Breach, broken
from fdplate.codes.direct_design import Edition
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.panels import sides

_FOUND: WeakKeyDictionary[CheckContext, list[Breach]] = WeakKeyDictionary()


def direct_design_limits(edition: Edition, context: CheckContext) -> list[Breach]:
    """They are the same for every frame, so they are found once."""
    if context not in _FOUND:
        _FOUND[context] = _of_the_floor(edition, context)
    return _FOUND[context]


def _of_the_floor(edition: Edition, context: CheckContext) -> list[Breach]:
    ideal = context.ideal
    loads = [span.load for lines in ideal.lines for line in lines for span in line.spans]
    dead, live = np.transpose(loads)
    is_uniform = not ideal.loads.local and min(dead.min(), live.min()) >= 0
    limits = edition.layout_limits(ideal.all_spans(0), ideal.all_spans(1), ideal.column_offset())
    limits += edition.load_limits(np.abs(dead), np.abs(live), uniform=is_uniform)
    of_panels = (
        breach for place in context.panels for breach in panel_limits(edition, context, place)
    )
    return list(dict.fromkeys([*broken(limits), *of_panels]))


def panel_limits(edition: Edition, context: CheckContext, place: tuple[int, int]) -> list[Breach]:
    """Beams round the floor's edge alone do not make a slab on beams."""
    edges = [sides(context.ideal, place, axis) for axis in AXES]
    beams = [(line.is_edge, span.alpha > 0) for pair in edges for line, span in pair]
    on_beams = all(has for _, has in beams) or any(has and not outer for outer, has in beams)
    on_walls = any(span.wall for pair in edges for _, span in pair)
    alphas = [np.mean([span.alpha for _, span in pair if not span.wall] or 1.0) for pair in edges]
    if not on_beams or (on_walls and not all(alphas)):
        alphas = [np.float64(0), np.float64(0)]
    lx, ly = context.panels[place].spans
    return broken(edition.panel_limits(ly / lx, *alphas))

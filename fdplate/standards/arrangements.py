"""Where the heavier load stands: whole rows of panels, or checkerboards on rigid edges."""

import numpy as np

from fdplate.analog.grid import Axis
from fdplate.arrays import Bools
from fdplate.codes import checkerboards
from fdplate.standards.context import Arrangement, CheckContext, formula
from fdplate.standards.idealisation.parts import Factors


def patterns(
    context: CheckContext, axis: Axis, on: Factors, off: Factors, *, adjacent: bool
) -> list[Arrangement]:
    """Alternate spans and, if `adjacent`, the two beside each support."""
    load_cases, lines = context.ideal.model.load_cases, context.ideal.layout.gridlines.lines[axis]
    names = [f"alternate-{'xy'[axis]}-{k}" for k in (1, 2)]
    names += [f"adjacent-{line}" for line in lines] * adjacent
    found = [Arrangement(on, off, load_cases.pattern(name)) for name in names]
    where = "alternate spans" + ", then on the two beside each support" * adjacent
    context.note(f"Patterns: {formula(on)} on {where}; {formula(off)} elsewhere.")
    if context.code.panel_methods and not all(
        panel.exclusions for panel in context.panels.values()
    ):
        found += [Arrangement(on, off, c, False) for c in _checkerboards(context, axis, adjacent)]
        context.note(
            "The elastic moments also take checkerboards. A frame's two sides are then not at "
            "their worst together, so judge a panel method by its panels."
        )
    if context.ideal.slab.symmetric:
        context.note(
            "Patterns are mirrored in a line of symmetry. For the rest, model the whole floor."
        )
    return found


def live_on_and_off(context: CheckContext, axis: Axis) -> list[Arrangement]:
    """The whole live load comes and goes."""
    (full,) = context.code.combinations
    has_live = context.ideal.loads.live.any()
    return patterns(context, axis, full, (full[0], 0.0), adjacent=True) if has_live else []


def _checkerboards(context: CheckContext, axis: Axis, adjacent: bool) -> list[Bools]:
    x, y = (bays - bays.min() for bays in context.ideal.model.load_cases.bays)
    counts = int(x.max()) + 1, int(y.max()) + 1
    boards = [checkerboards.for_sagging(counts, (0, 0))]
    for k in range(counts[axis] - 1) if adjacent else ():
        boards.append(checkerboards.for_hogging(counts, (0, k) if axis else (k, 0), axis))
    return [cells for board in boards for cells in (board[np.ix_(x, y)], ~board[np.ix_(x, y)])]

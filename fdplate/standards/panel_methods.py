"""Applies a panel method to every panel, and turns its moments into those of frames."""

from itertools import groupby

import numpy as np

from fdplate.analog.grid import AXES, Axis
from fdplate.arrays import Floats
from fdplate.codes.applicability import Breach, NotApplicableError, refuse
from fdplate.codes.panel_moments import PanelMoments, StripMoments
from fdplate.standards.context import Log, PanelMethod
from fdplate.standards.idealisation.frames import inner_bays
from fdplate.standards.idealisation.parts import IdealFrame, IdealPanel, IdealPanels, cite_clause

ByPanel = dict[tuple[int, int], Floats]
"""Moments per width, [direction, section], of the panels to which a method applies."""
_Found = dict[tuple[int, int], PanelMoments]


def apply_to_panels(log: Log, name: str, method: PanelMethod, panels: IdealPanels) -> ByPanel:
    found: _Found = {}
    moments: ByPanel = {}
    for place, panel in panels.items():
        try:
            refuse(cite_clause(method.clause, panel.exclusions))
            own = method.apply(panel, panels)
        except NotApplicableError as error:
            log.refuse(name, error.breaches, "panel", panel.name)
            continue
        if isinstance(own, PanelMoments):
            found[place], own = own, np.array(list(map(_sections, own, panel.continuous)))
        moments[place] = own
    for axis in AXES:
        for run in _runs(found, axis):
            _balance(method, panels, found, run, axis, moments)
    return moments


def across_frame(
    method: PanelMethod, panels: IdealPanels, moments: ByPanel, line: IdealFrame
) -> Floats:
    """[section, strip] from the half-panels beside a frame.

    The middle strip is always given. The rest needs a wall, and a rule for the panel's edges.
    """
    axis = line.frame.axis
    totals, middles = np.zeros((2, len(line.spans), 3))
    for k, (bay, span) in enumerate(zip(inner_bays(line.frame), line.spans, strict=True)):
        for row in line.rows:
            place = (row, k) if axis else (k, row)
            if place not in moments:
                middles[k] = totals[k] = np.nan
                continue
            panel, own = panels[place], moments[place][axis]
            border = abs(bay.column_strip[row == line.index] - line.frame.offset)
            middles[k] += own * _width_beyond(method, panel, axis, border)
            is_whole = span.wall and method.profile and not span.beam.inertia
            totals[k] += own * (_width_beyond(method, panel, axis, 0.0) if is_whole else np.nan)
    strips = np.stack([totals, totals - middles, middles, 0 * totals], axis=-1).reshape(-1, 4)
    roots = tuple(int(arm is not None) for arm in line.cantilevers)
    return np.pad(strips, (roots, (0, 0)), constant_values=np.nan)


def require_simple_edges(panel: IdealPanel, clause: str) -> None:
    if any(panel.counts):
        refuse([Breach(clause, "it is for a panel with no continuous edge")])


def middle_band(share: float) -> tuple[list[float], list[float]]:
    """The profile of a moment that is level over a central share of the width, and 0 outside."""
    edge = (1 - share) / 2
    return [0, edge, edge, 0.5], [0, 0, 1, 1]


def _width_beyond(method: PanelMethod, panel: IdealPanel, axis: Axis, border: float) -> float:
    """The profile's integral from `border` off the panel's edge to its middle."""
    width = panel.spans[1 - axis]
    fractions, shares = method.profile(panel, axis) if method.profile else ([0, 0.5], [1, 1])
    places = np.multiply(fractions, width)
    ends = np.maximum(places, border)
    return float(np.diff(ends) @ np.interp((ends[1:] + ends[:-1]) / 2, places, shares))


def _sections(strip: StripMoments, continuous: tuple[bool, bool]) -> list[float]:
    start, end = (strip.support if held else strip.edge for held in continuous)
    return [start, strip.midspan, end]


def _runs(found: _Found, axis: Axis) -> list[list[tuple[int, int]]]:
    """Unbroken rows of two panels or more."""
    places = enumerate(sorted(found, key=lambda place: (place[1 - axis], place[axis])))
    rows = groupby(places, key=lambda item: (item[1][1 - axis], item[1][axis] - item[0]))
    return [run for _, items in rows if len(run := [place for _, place in items]) > 1]


def _balance(
    method: PanelMethod,
    panels: IdealPanels,
    found: _Found,
    run: list[tuple[int, int]],
    axis: Axis,
    moments: ByPanel,
) -> None:
    if method.balance is None:
        return
    # An end panel that is continuous beyond the row meets its own image, and so stays as stiff.
    before, after = (int(panels[run[end]].continuous[axis][end]) for end in (0, -1))
    row = run[:1] * before + run + run[-1:] * after
    supports, midspans = method.balance(
        [panels[place].spans[axis] for place in row], [found[place][axis] for place in row]
    )
    for k, place in enumerate(run, start=before):
        moments[place][axis, 1] = midspans[k]
        if k > 0:
            moments[place][axis, 0] = supports[k - 1]
        if k < len(row) - 1:
            moments[place][axis, 2] = supports[k]

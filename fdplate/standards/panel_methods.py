"""Applies a panel method to every panel, and turns its moments into those of frames."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fdplate.analog.grid import AXES, Axis, across
from fdplate.arrays import Floats
from fdplate.codes.applicability import Breach, NotApplicableError, refuse
from fdplate.codes.panel_moments import BalancedRow, PanelMoments, StripMoments
from fdplate.standards.context import Log
from fdplate.standards.idealisation.parts import IdealFrame, IdealPanel, IdealPanels, cite_clause

ByPanel = dict[str, Floats]
"""Moments per width, [direction, section], of the panels to which a method applies."""
_Found = dict[str, PanelMoments]
Profile = Callable[[IdealPanel, Axis], tuple[Sequence[float], Sequence[float]]]
"""How a moment varies across a panel: fractions of its width up to 1/2, and the moment's share."""


@dataclass(frozen=True)
class PanelMethod:
    title: str
    clause: str
    apply: Callable[[IdealPanel, IdealPanels], PanelMoments | Floats]
    """Gives one panel's moments, as such or by [direction, section]; or `NotApplicableError`."""
    profile: Profile | None = None
    balance: Callable[[Sequence[float], Sequence[StripMoments]], BalancedRow] | None = None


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
        for run in _runs([panels[name] for name in found], axis):
            _balance(method, panels, found, run, axis, moments)
    return moments


def across_frame(
    method: PanelMethod, panels: IdealPanels, moments: ByPanel, line: IdealFrame
) -> Floats:
    """[section, strip] from the half-panels beside a frame.

    The middle strip is always given. The rest needs a wall, and a rule for the panel's edges.
    """
    frame, normal = line.frame, across(line.frame.axis)
    found = {span: np.full((len(span.sections), 4), np.nan) for span in frame.spans}
    for span, beside in zip(line.spans, line.panels, strict=True):
        usual = span.part.usual
        shared = sum(neighbour is not None for neighbour in usual.neighbours)
        if len(beside) < max(shared, 1) or any(panel.name not in moments for panel in beside):
            continue
        total, middle = np.zeros((2, 3))
        for name in (panel.name for panel in beside):
            panel, own = panels[name], moments[name][frame.axis]
            is_after = sum(panel.bounds[normal]) / 2 > frame.offset
            border = abs(usual.column_strip[is_after] - frame.offset)
            middle += own * _width_beyond(method, panel, frame.axis, border)
            is_whole = span.wall and method.profile and not span.beam.inertia
            total += own * (_width_beyond(method, panel, frame.axis, 0.0) if is_whole else np.nan)
        found[span.part] = np.stack([total, total - middle, middle, 0 * total], axis=-1)
    return np.concatenate(list(found.values()))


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


def _runs(panels: Sequence[IdealPanel], axis: Axis) -> list[list[str]]:
    """Unbroken rows of two panels or more, each with a whole side in common with the next."""
    runs: dict[tuple[float, ...], list[str]] = {}
    for panel in sorted(panels, key=lambda panel: panel.bounds[axis]):
        start, end = ((at, *panel.bounds[across(axis)]) for at in panel.bounds[axis])
        runs[end] = [*runs.pop(start, []), panel.name]
    return [run for run in runs.values() if len(run) > 1]


def _balance(
    method: PanelMethod,
    panels: IdealPanels,
    found: _Found,
    run: list[str],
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

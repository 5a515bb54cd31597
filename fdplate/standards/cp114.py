"""CP 114, for floors and panels. It works with service loads."""

from fdplate.analog.grid import Axis
from fdplate.codes import cp114
from fdplate.codes.panel_moments import PanelMoments
from fdplate.standards.base import PanelTable, Standard
from fdplate.standards.idealisation.parts import IdealPanel, IdealPanels
from fdplate.standards.panel_methods import PanelMethod, middle_band, require_simple_edges

_CLAUSE = "CP 114 clause 314"


def _table16(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    require_simple_edges(panel, f"{_CLAUSE}, Table 16")
    return cp114.table16(*panel.spans, sum(panel.load))


def _table17(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    return cp114.table17(*panel.spans, sum(panel.load), panel.counts)


def _middle(panel: IdealPanel, axis: Axis) -> float:
    return cp114.middle_strip_widths(*panel.spans)[axis] / panel.spans[1 - axis]


def _coefficients(ratio: float, ends: tuple[int, int], live_to_dead: float) -> PanelMoments:
    return cp114.table17(1, ratio, 1, ends)


_STANDARD = Standard(
    "cp114",
    "CP 114",
    methods={
        "table16": PanelMethod("CP 114 Table 16, corners free to lift", _CLAUSE, _table16),
        "table17": PanelMethod(
            "CP 114 Table 17, corners held down",
            _CLAUSE,
            _table17,
            profile=lambda panel, axis: middle_band(_middle(panel, axis)),
        ),
    },
    band=lambda panel, axis: (_middle(panel, axis),) * 2,
    panel_tables={"cp114": PanelTable("CP 114", _coefficients, ("middle_three_quarters",) * 2)},
)
STANDARDS = (_STANDARD,)

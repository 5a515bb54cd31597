"""CP 114, for floors and panels. It works with service loads."""

from fdplate.analog.grid import Axis
from fdplate.codes import cp114
from fdplate.codes.panel_moments import PanelMoments
from fdplate.standards.arrangements import live_on_and_off
from fdplate.standards.context import Code, PanelMethod
from fdplate.standards.idealisation.parts import IdealPanel, IdealPanels
from fdplate.standards.panel_methods import middle_band, require_simple_edges

_CLAUSE = "CP 114 clause 314"


def _table16(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    require_simple_edges(panel, f"{_CLAUSE}, Table 16")
    return cp114.table16(*panel.spans, sum(panel.load))


def _table17(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    return cp114.table17(*panel.spans, sum(panel.load), panel.counts)


def _middle(panel: IdealPanel, axis: Axis) -> float:
    return cp114.middle_strip_widths(*panel.spans)[axis] / panel.spans[1 - axis]


CODE = Code(
    "CP 114",
    ((1.0, 1.0),),
    live_on_and_off,
    {
        "table16": PanelMethod("CP 114 Table 16, corners free to lift", _CLAUSE, _table16),
        "table17": PanelMethod(
            "CP 114 Table 17, corners held down",
            _CLAUSE,
            _table17,
            profile=lambda panel, axis: middle_band(_middle(panel, axis)),
        ),
    },
    band=lambda panel, axis: (_middle(panel, axis),) * 2,
)

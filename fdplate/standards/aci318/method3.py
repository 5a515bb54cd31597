"""ACI 318-63 Method 3, for floors and panels."""

from dataclasses import replace

from fdplate.codes import aci318_63
from fdplate.codes.panel_moments import PanelMoments
from fdplate.floor.panels import Panel
from fdplate.standards.base import LoadFactors, MinimumThickness, PanelTable, Standard
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.frames import FrameIdealisation
from fdplate.standards.idealisation.panels import ideal_panel
from fdplate.standards.idealisation.parts import IdealPanel, IdealPanels
from fdplate.standards.panel_methods import PanelMethod

_FACTORS = aci318_63.factored_loads(1.0, 1.0, "1983")
_FRACTIONS = (0.0, 0.25, 0.5)


def _spans(panel: IdealPanel) -> tuple[float, float]:
    if panel.thickness is None:
        return panel.spans
    pairs = zip(panel.spans, panel.clear, strict=True)
    x, y = (aci318_63.effective_span(centres, clear, panel.thickness) for centres, clear in pairs)
    return x, y


def _method3(panel: IdealPanel, panels: IdealPanels) -> PanelMoments:
    loads = aci318_63.factored_loads(*panel.load, "1983")
    return aci318_63.method3(*_spans(panel), *loads, panel.counts)


def _remarks(context: CheckContext) -> None:
    context.note(
        "The load factors are those of 1983, with which Hassan (1989) pairs the method. "
        "Those of 1963, 1.5 and 1.8, would add 6 to 7 %."
    )


def _thickness(ideal: FrameIdealisation, panel: Panel) -> MinimumThickness | None:
    plain = ideal_panel(ideal, panel)
    return (
        None
        if plain.exclusions
        else MinimumThickness(aci318_63.minimum_thickness(*_spans(plain)), "ACI 318-63 Method 3")
    )


def _coefficients(ratio: float, ends: tuple[int, int], live_to_dead: float) -> PanelMoments:
    dead, live = aci318_63.factored_loads(1.0, live_to_dead, "1983")
    return aci318_63.method3(1, ratio, dead / (dead + live), live / (dead + live), ends)


_METHOD_3 = PanelMethod(
    "ACI 318-63 Method 3",
    "ACI 318-63 Method 3",
    _method3,
    profile=lambda panel, axis: (_FRACTIONS, aci318_63.moment_across_width(_FRACTIONS).tolist()),
)
_STANDARD = Standard(
    "aci318-63",
    "ACI 318-63",
    factors=LoadFactors((_FACTORS,)),
    thickness=_thickness,
    methods={
        "method3": _METHOD_3,
        "balanced": replace(
            _METHOD_3, title="ACI 318-63 Method 3, supports balanced", balance=aci318_63.balance
        ),
    },
    band=lambda panel, axis: (0.5, 0.5),
    remarks=_remarks,
    panel_tables={"method3": PanelTable("Method 3", _coefficients, ("middle_half",) * 2)},
)
STANDARDS = (_STANDARD,)

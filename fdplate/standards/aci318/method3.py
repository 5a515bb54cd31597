"""ACI 318-63 Method 3, for floors and panels."""

from dataclasses import replace

from fdplate.codes import aci318_63
from fdplate.codes.panel_moments import PanelMoments
from fdplate.standards.arrangements import live_on_and_off
from fdplate.standards.context import CheckContext, Code, PanelMethod, listed
from fdplate.standards.idealisation.parts import IdealPanel, IdealPanels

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
    thin = []
    for panel in (panel for panel in context.panels.values() if not panel.exclusions):
        least = aci318_63.minimum_thickness(*_spans(panel))
        context.record("thickness", panel=panel.name, minimum=least, thickness=panel.thickness)
        thin += [panel.name] * ((panel.thickness or least) < least * (1 - 1e-9))
    if thin:
        context.note(f"The slab is below the minimum thickness in {listed('panel', thin)}.")


_METHOD_3 = PanelMethod(
    "ACI 318-63 Method 3",
    "ACI 318-63 Method 3",
    _method3,
    profile=lambda panel, axis: (_FRACTIONS, aci318_63.moment_across_width(_FRACTIONS).tolist()),
)
CODE = Code(
    "ACI 318-63",
    (_FACTORS,),
    live_on_and_off,
    {
        "method3": _METHOD_3,
        "balanced": replace(
            _METHOD_3, title="ACI 318-63 Method 3, supports balanced", balance=aci318_63.balance
        ),
    },
    band=lambda panel, axis: (0.5, 0.5),
    extras=(_remarks,),
)

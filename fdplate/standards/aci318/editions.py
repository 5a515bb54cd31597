"""ACI 318-71, 318-83 and 318-14; and the deflection law of 318-19."""

from dataclasses import replace
from functools import partial
from typing import Any

from fdplate.analog.grid import Axis
from fdplate.codes import aci318_14, aci318_71, aci318_83
from fdplate.codes.applicability import outside
from fdplate.standards.aci318 import deflection, frames, misic_simmonds, strips, thickness
from fdplate.standards.aci318.direct_design import (
    DirectDesign,
    draft_end_span,
    published_end_span,
    tabled_end_span,
)
from fdplate.standards.aci318.flexure import FLEXURE
from fdplate.standards.aci318.shear import SHEAR
from fdplate.standards.arrangements import patterns
from fdplate.standards.base import (
    FrameMethod,
    LeastValue,
    Limits,
    LoadFactors,
    Standard,
    StudiedRule,
)
from fdplate.standards.context import Arrangement, CheckContext
from fdplate.standards.strip_values import StripMethod

_PART = 0.75
_HOLDING_DOWN = 0.9


def _patterns(context: CheckContext, axis: Axis) -> list[Arrangement]:
    """ACI 318-14 6.4.3."""
    loads = [span.load for frame in context.ideal.frames[axis] for span in frame.spans]
    if not any(outside(load.live, most=_PART * load.dead) for load in loads):
        return []
    dead, live = context.combinations[-1]
    return patterns(context, axis, (dead, _PART * live), (dead, 0.0), adjacent=True)


def _remarks(method: DirectDesign, context: CheckContext) -> None:
    frames.show_working(method, context)
    slab, show = context.ideal.slab, context.ideal.layout.display.text
    if slab.fy is None and not slab.foundation:
        grade = show("stress", thickness.GRADE_60)
        context.note(f"The minimum thickness takes fy = {grade}. Give fy in [floor].")


def _edition(
    name: str,
    method: DirectDesign,
    two_way: thickness.TwoWayRule,
    on_frames: dict[str, FrameMethod] | None = None,
    on_strips: dict[str, StripMethod] | None = None,
    draft: DirectDesign | None = None,
    **more: Any,
) -> Standard:
    title = method.edition.name
    ddm, efm = f"{title} Direct Design", f"{title} Equivalent Frame"
    drafts = {"ddm_draft": (f"{title} draft Direct Design", draft)} if draft else {}
    return Standard(
        name,
        title,
        factors=LoadFactors(method.edition.load_factors, _HOLDING_DOWN, patterned=_PART),
        patterns=_patterns,
        thickness=partial(thickness.least_thickness, two_way),
        methods={
            "ddm": FrameMethod(ddm, partial(frames.ddm, method)),
            "efm": FrameMethod(efm, partial(frames.efm, method, "efm")),
            **{k: FrameMethod(t, partial(frames.ddm, m)) for k, (t, m) in drafts.items()},
            **(on_frames or {}),
        },
        remarks=partial(_remarks, method),
        strip_methods={
            "ddm": StripMethod(ddm, partial(strips.ddm, method)),
            **{k: StripMethod(t, partial(strips.ddm, m)) for k, (t, m) in drafts.items()},
            "efm": StripMethod(efm, partial(strips.efm, method)),
            **(on_strips or {}),
        },
        strip_remarks=strips.remarks,
        **more,
    )


_1971 = DirectDesign(
    aci318_71.EDITION, published_end_span, spreads_inside=False, raises_sagging=True
)
_1983 = DirectDesign(aci318_83.EDITION, tabled_end_span, raises_sagging=True)

EDITION_1971 = _edition(
    "aci318-71",
    _1971,
    thickness.two_way_1971,
    on_frames={
        key: FrameMethod(rule.title, partial(misic_simmonds.on_frame, _1971, rule))
        for key, rule in misic_simmonds.PROCEDURES.items()
    },
    on_strips=misic_simmonds.PROCEDURES,
    draft=replace(_1971, end_span=draft_end_span),
    law=deflection.LAW_1983,
    studied={
        "aci318-71": StudiedRule("ddm"),
        **{key: StudiedRule(key) for key in misic_simmonds.PROCEDURES},
        "aci318-71-draft": StudiedRule("ddm_draft", is_mapped=False),
    },
)
STANDARDS = (
    _edition(
        "aci318-14",
        DirectDesign(aci318_14.EDITION, tabled_end_span),
        thickness.two_way_2014,
        aliases=("aci318",),
        flexure=FLEXURE,
        shear=SHEAR,
        limits=Limits(
            LeastValue(17e6, "ACI 318-14 19.2.1.1"), LeastValue(0.15, "ACI 318-14 13.3.1.2")
        ),
        law=deflection.LAW_2014,
        thickness_key="aci318_thickness",
        studied={
            "aci318-14": StudiedRule("ddm"),
            "aci318-14-frame": StudiedRule("efm", is_mapped=False),
        },
    ),
    _edition(
        "aci318-83",
        _1983,
        thickness.two_way_1971,
        on_frames={
            "efm_prismatic": FrameMethod(
                "ACI 318-83 Equivalent Frame, prismatic",
                partial(frames.efm, _1983, "efm_prismatic", prismatic=True),
            )
        },
        law=deflection.LAW_1983,
        # Its coefficients are those of 2014.
        studied={},
    ),
    EDITION_1971,
    Standard("aci318-19", "ACI 318-19", law=deflection.LAW_2019),
)

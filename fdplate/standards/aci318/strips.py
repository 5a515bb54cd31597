"""Each design method, applied to strips. One call serves one case or a block of a sweep."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from fdplate.arrays import Floats
from fdplate.codes import (
    aci318_14,
    aci318_71,
    aci318_83,
    direct_design,
    equivalent_frame,
    frame_members,
    refitted,
    suggested,
)
from fdplate.codes.applicability import Limit, any_broken
from fdplate.codes.direct_design import INTERIOR_SPAN, Edition, SpanFractions
from fdplate.codes.total_moment import clear_span, static_moment
from fdplate.errors import InputError
from fdplate.inputs.text import shown
from fdplate.standards.strip_values import SENSES, Moments, StripValues, sections

SPAN_TO_THICKNESS = 30
"""A strip has no thickness, and the slab's part of a torsional member needs one."""


@dataclass(frozen=True, eq=False)
class RuleMoments:
    unchecked_moments: Moments
    """What the rule gives, whether or not it applies."""
    limits: Sequence[Limit]
    share_limits: Sequence[Limit] = ()
    """These leave the section's whole moment standing."""

    @property
    def moments(self) -> Moments:
        """NaN where the method does not apply."""
        no_moment = any_broken(self.limits)[..., None]
        no_share = no_moment | any_broken(self.share_limits)[..., None]
        pairs = zip((no_moment, no_share, no_share), self.unchecked_moments, strict=True)
        return Moments(*(np.where(outside, np.nan, values) for outside, values in pairs))


@dataclass(frozen=True)
class StripMethod:
    title: str
    apply: Callable[[StripValues], RuleMoments]


def _ddm(
    edition: Edition, end_span: Callable[[StripValues], SpanFractions], v: StripValues
) -> RuleMoments:
    limits = [*edition.panel_limits(v.aspect, v.H1, v.H2), _equal_loads(edition.name, v)]
    return RuleMoments(Moments(_span_moments(v, end_span(v)), *_code_shares(edition, v)), limits)


def _draft_end_span(v: StripValues) -> SpanFractions:
    return aci318_71.end_span(v.K)


def _published_end_span(v: StripValues) -> SpanFractions:
    return aci318_71.end_span(aci318_71.published_stiffness(4 * v.K, _torsion(v, v.R), 4))


def _tabled_end_span(v: StripValues) -> SpanFractions:
    conditions = {
        "unrestrained": v.K == 0,
        "restrained": np.isinf(v.K) & np.isinf(v.R),
        "beams": v.H1 > 0,
        "edge_beam": (v.H2_edge > 0) | (v.R > 0),
    }
    return aci318_83.end_span(np.select(list(conditions.values()), list(conditions), "flat_plate"))


def _efm(edition: Edition, v: StripValues) -> RuleMoments:
    """Half the frame, in units of the slab-beam's rigidity. By symmetry its middle cannot turn."""
    span = frame_members.slab_beam(1.0, 1.0, frame_members.SpanEnd(v.c1, v.c2))
    joints = (
        equivalent_frame.equivalent_column(4 * v.K, _torsion(v, r)) for r in (v.R, v.R_interior)
    )
    springs: list[ArrayLike] = [
        *(np.where(v.is_typical, np.inf, joint) for joint in joints),
        np.inf,
    ]
    loads = np.stack(np.broadcast_arrays(v.load_exterior, v.load_interior), axis=-1)
    frame = equivalent_frame.analyse([span, span], springs, loads)
    found = equivalent_frame.design_moments([frame], v.c1[..., None])
    m0 = static_moment(1, 1, 1 - v.c1)
    moment = sections(*(np.where(v.is_end, m[..., 0], m[..., 1]) / m0 for m in found[:3]))
    shared = edition.panel_limits(v.aspect, v.H1, v.H2)
    return RuleMoments(Moments(moment, *_code_shares(edition, v)), (), shared)


def _suggested(v: StripValues) -> RuleMoments:
    shares = _by_section(
        v,
        suggested.exterior_negative_share(v.H1, 2 * v.H2_edge, v.R, v.aspect),
        suggested.positive_share(v.H1, v.H2, v.aspect),
        suggested.interior_negative_share(v.H1, v.H2, v.aspect),
    )
    beam = suggested.beam_share(v.H1, v.H2, v.aspect)[..., None]
    moments = Moments(_span_moments(v, suggested.end_span(v.K, v.R)), shares, beam)
    limits = [*suggested.limits(v.aspect), _equal_loads("Misic & Simmonds (1970)", v)]
    return RuleMoments(moments, limits)


def _refitted(v: StripValues) -> RuleMoments:
    exterior = refitted.exterior_moment(v.K, v.R, v.H1, v.H2_edge, v.aspect, v.c1)
    middle = refitted.exterior_middle_moment(exterior, v.R, v.H1, v.H2_edge, v.aspect)
    shares = _by_section(
        v,
        1 - middle / np.where(exterior == 0, np.nan, exterior),
        refitted.positive_share(v.H1, v.H2, v.aspect, v.c1),
        refitted.interior_negative_share(v.H1, v.H2, v.aspect, v.c1),
    )
    beam = refitted.beam_share(v.H1, v.aspect, v.c1)[..., None]
    edge, columns = np.where(v.is_end, v.H2_edge, v.H2 / 2), np.where(v.is_typical, np.inf, v.K)
    limits = refitted.limits(v.aspect, v.H1, v.H2, edge, columns, v.c1, v.c2)
    limits.append(_equal_loads(limits[0].clause, v))
    return RuleMoments(Moments(_span_moments(v, refitted.end_span(exterior)), shares, beam), limits)


def _span_moments(v: StripValues, end_span: SpanFractions) -> Floats:
    """Signed, and over the strip's own M0, whose clear span has no lower limit."""
    sizes = np.where(v.is_end[..., None], sections(*end_span), sections(*INTERIOR_SPAN))
    scale = v.load * (clear_span(1, v.c1, v.c1) / (1 - v.c1)) ** 2
    return sizes * SENSES * scale[..., None]


def _code_shares(edition: Edition, v: StripValues) -> tuple[Floats, Floats]:
    """Along a support as wide as 3/4 of the panel the moment is uniform (ACI 318-14 8.10.5.4)."""
    is_wall, uniform = v.c2 >= 0.75, 2 * direct_design.column_strip_width(1, v.aspect) / v.aspect
    inner_wall = is_wall & (edition is not aci318_71.EDITION)
    column = _by_section(
        v,
        np.where(is_wall, uniform, direct_design.exterior_negative_share(v.H1, v.aspect, v.R)),
        direct_design.positive_share(v.H1, v.aspect),
        np.where(inner_wall, uniform, direct_design.interior_negative_share(v.H1, v.aspect)),
    )
    return column, direct_design.beam_share(v.H1, v.aspect)[..., None]


def _by_section(v: StripValues, exterior: ArrayLike, positive: Floats, interior: Floats) -> Floats:
    """Only an end span has an exterior support."""
    return sections(np.where(v.is_end, exterior, interior), positive, interior)


def _torsion(v: StripValues, beam: Floats) -> Floats:
    """Kt over E I / l1 of the slab-beam, in which the factor for a beam along the frame cancels.

    The member is the cross beam, whose E C is 2 G J, and the slab over the column's width.
    """
    t = 1 / SPAN_TO_THICKNESS
    member = 2 * beam * v.aspect + 12 / t**3 * frame_members.torsion_constant((t, v.c1))
    return frame_members.torsional_stiffness(member, v.aspect, v.c2 * v.aspect) / v.aspect


def _equal_loads(source: str, v: StripValues) -> Limit:
    differ = ~v.is_typical & (v.load_exterior != v.load_interior)
    return Limit(source, "the coefficients are for the same load on every span", differ)


def _tabled(edition: Edition) -> dict[str, StripMethod]:
    return {
        "ddm": StripMethod(
            f"{edition.name} Direct Design", partial(_ddm, edition, _tabled_end_span)
        ),
        "efm": StripMethod(f"{edition.name} Equivalent Frame", partial(_efm, edition)),
    }


_1971 = aci318_71.EDITION
CODES: dict[str, dict[str, StripMethod]] = {
    "aci318-71": {
        "ddm": StripMethod("ACI 318-71 Direct Design", partial(_ddm, _1971, _published_end_span)),
        "ddm_draft": StripMethod(
            "ACI 318-71 draft Direct Design", partial(_ddm, _1971, _draft_end_span)
        ),
        "efm": StripMethod("ACI 318-71 Equivalent Frame", partial(_efm, _1971)),
        "suggested": StripMethod("Suggested procedure (1970)", _suggested),
        "refitted": StripMethod("Refitted procedure", _refitted),
    },
    "aci318-83": _tabled(aci318_83.EDITION),
    "aci318-14": _tabled(aci318_14.EDITION),
}


def methods_of(code: str) -> dict[str, StripMethod]:
    if not isinstance(code, str) or code.casefold() not in CODES:
        raise InputError(
            f"code: {shown(code)} has no methods for a strip. Use one of: {', '.join(CODES)}."
        )
    return CODES[code.casefold()]

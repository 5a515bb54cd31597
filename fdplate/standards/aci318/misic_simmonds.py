"""The suggested procedure of Misic & Simmonds (1970) and its refit."""

from dataclasses import fields

import numpy as np
from numpy.typing import ArrayLike

from fdplate.arrays import Floats
from fdplate.codes import refitted, suggested
from fdplate.codes.applicability import Breach, broken, refuse
from fdplate.standards import frame_analysis
from fdplate.standards.aci318 import frames, members
from fdplate.standards.aci318.direct_design import DirectDesign
from fdplate.standards.aci318.strips import equal_loads, strip_moments
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.parts import IdealFrame
from fdplate.standards.strip_values import Moments, RuleMoments, StripMethod, StripValues, sections


def _suggested(v: StripValues) -> RuleMoments:
    shares = _by_section(
        v,
        suggested.exterior_negative_share(v.H1, 2 * v.H2_edge, v.R, v.aspect),
        suggested.positive_share(v.H1, v.H2, v.aspect),
        suggested.interior_negative_share(v.H1, v.H2, v.aspect),
    )
    beam = suggested.beam_share(v.H1, v.H2, v.aspect)[..., None]
    moments = Moments(strip_moments(v, suggested.end_span(v.K, v.R)), shares, beam)
    limits = [*suggested.limits(v.aspect), equal_loads("Misic & Simmonds (1970)", v)]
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
    limits.append(equal_loads(limits[0].clause, v))
    return RuleMoments(Moments(strip_moments(v, refitted.end_span(exterior)), shares, beam), limits)


def _by_section(v: StripValues, exterior: ArrayLike, positive: Floats, interior: Floats) -> Floats:
    """Only an end span has an exterior support."""
    return sections(np.where(v.is_end, exterior, interior), positive, interior)


PROCEDURES = {
    "suggested": StripMethod("Suggested procedure (1970)", _suggested),
    "refitted": StripMethod("Refitted procedure", _refitted),
}


def on_frame(
    method: DirectDesign, rule: StripMethod, context: CheckContext, line: IdealFrame
) -> Floats:
    """Span by span as strips, within the limits of `method`."""
    frames.require_direct_design(method.edition, context, line)
    if line.is_edge or any(joint.wall for joint in line.joints):
        refuse([Breach("Misic & Simmonds (1970)", "it is for interior frames on columns")])
    totals, column, beam = [], [], []
    for k, span in enumerate(line.spans):
        values = _as_strip(context, line, k)
        estimate = rule.apply(values)
        refuse(broken(estimate.limits))
        moment, share, in_beam = estimate.unchecked_moments
        order = -1 if line.joints[k + 1].is_exterior else 1
        clear = span.length * (1 - values.c1)
        static = frame_analysis.full_load(context, span) * line.width * clear**2 / 8
        totals.append(static * moment[::order])
        column.append(share[::order])
        beam.append(in_beam[0])
    roots = frame_analysis.cantilever_moments(context, line)
    return line.by_strip(np.array(totals), roots, np.array(column), np.array(beam))


def _as_strip(context: CheckContext, line: IdealFrame, k: int) -> StripValues:
    span = line.spans[k]
    outer, inner = sorted(line.ends(k), key=lambda joint: not joint.is_exterior)
    first, second = (members.cross_beam(line, k, joint) for joint in (outer, inner))
    across = second if outer.is_exterior else (first + second) / 2
    values = {
        "aspect": line.panel_width / span.length,
        "H1": span.alpha,
        "H2": across,
        "H2_edge": first if outer.is_exterior else across / 2,
        "R": members.beta_t(line, span, outer),
        "K": members.relative_columns(context, span, outer),
        "c1": sum(span.columns) / 2 / span.length,
        "c2": (outer.size[1] + inner.size[1]) / 2 / line.panel_width,
        "load_exterior": 1.0,
        "load_interior": 1.0,
        "is_end": outer.is_exterior,
        "is_typical": not outer.is_exterior,
    }
    return StripValues(**{f.name: np.asarray(values.get(f.name, 0.0)) for f in fields(StripValues)})

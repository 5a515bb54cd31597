"""The Direct Design and Equivalent Frame Methods of ACI 318, applied to a floor's frames."""

from collections.abc import Callable

import numpy as np

from fdplate.arrays import Floats
from fdplate.codes import aci318_71, aci318_83, direct_design, equivalent_frame
from fdplate.codes.applicability import refuse
from fdplate.codes.direct_design import INTERIOR_SPAN, Edition, SpanFractions
from fdplate.codes.total_moment import static_moment
from fdplate.standards import frame_analysis
from fdplate.standards.aci318 import members as members
from fdplate.standards.aci318.limits import direct_design_limits, panel_limits
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.parts import IdealFrame, IdealSpan, Joint, cite_clause

EndSpan = Callable[[CheckContext, IdealFrame, IdealSpan, int], SpanFractions]
"""An end span's coefficients, given the index of its exterior joint."""
_WALL_LIKE = 0.75


def total_static(context: CheckContext, line: IdealFrame, span: IdealSpan) -> float:
    return float(static_moment(frame_analysis.full_load(context, span), line.width, span.clear))


def relative_columns(context: CheckContext, span: IdealSpan, joint: Joint) -> float:
    """K′."""
    return frame_analysis.joint_stiffness(joint, joint.spring) / members.slab_beam(context, span)


def edge_condition(span: IdealSpan, joint: Joint) -> str:
    """The column of ACI 318-14 Table 8.10.4.2."""
    if joint.wall == "fixed":
        return "restrained"
    if not joint.spring:
        return "unrestrained"
    return "beams" if span.alpha else "edge_beam" if joint.has_beam else "flat_plate"


def tabled_end_span(
    context: CheckContext, line: IdealFrame, span: IdealSpan, k: int
) -> SpanFractions:
    return aci318_83.END_SPANS[edge_condition(span, line.joints[k])]


def draft_end_span(
    context: CheckContext, line: IdealFrame, span: IdealSpan, k: int
) -> SpanFractions:
    return aci318_71.end_span(relative_columns(context, span, line.joints[k]))


def published_end_span(
    context: CheckContext, line: IdealFrame, span: IdealSpan, k: int
) -> SpanFractions:
    return aci318_71.end_span(equivalent_ratio(context, line, span, k))


def equivalent_ratio(context: CheckContext, line: IdealFrame, span: IdealSpan, k: int) -> Floats:
    """alpha_ec = Kec / (Ks + Kb), with prismatic members."""
    columns = frame_analysis.joint_stiffness(line.joints[k], line.joints[k].spring)
    torsion, slab_beam = members.torsion(context, line, k), members.slab_beam(context, span)
    return aci318_71.published_stiffness(columns, torsion, slab_beam)


def require_direct_design(edition: Edition, context: CheckContext, line: IdealFrame) -> None:
    refuse(
        direct_design_limits(edition, context)
        or cite_clause(f"{edition.name} frames", line.exclusions)
    )
    if any(line.cantilevers):
        context.note(
            "A cantilever's moment is by statics. Coefficients ignore its pull on the span."
        )


def ddm(edition: Edition, end_span: EndSpan, context: CheckContext, line: IdealFrame) -> Floats:
    require_direct_design(edition, context, line)
    totals = []
    for k, span in enumerate(line.spans):
        start, end = line.ends(k)
        outer = k if start.is_exterior else k + 1 if end.is_exterior else None
        sizes = INTERIOR_SPAN if outer is None else end_span(context, line, span, outer)
        fractions = np.array(sizes[::-1] if end.is_exterior else sizes, dtype=float)
        totals.append(fractions * [-1, 1, -1] * total_static(context, line, span))
    if edition.most_live_to_dead > 2 and any(s.load.dead < 2 * s.load.live for s in line.spans):
        context.note(
            f"The dead load is under twice the live load. {edition.name} then raises the Direct "
            "Design Method's sagging moments if the columns are flexible, which is not done here."
        )
    return _shared(edition, context, line, np.array(totals))


def efm(
    edition: Edition, name: str, context: CheckContext, line: IdealFrame, *, prismatic: bool = False
) -> Floats:
    """`prismatic` leaves out the stiffening inside the joints, as Hassan (1989) does."""
    refuse(cite_clause(f"{edition.name} frames", line.exclusions))
    spans = [
        frame_analysis.prismatic(context, span)
        if prismatic
        else frame_analysis.stepped(context, span, [_stiffening(line, j) for j in line.ends(k)])
        for k, span in enumerate(line.spans)
    ]
    springs = [
        _equivalent_column(context, name, line, k, prismatic) for k in range(len(line.joints))
    ]
    cases = frame_analysis.analyse(line, spans, springs, context.arrangements[line.frame.axis])
    frame_analysis.record_frame(context, name, line, spans, cases)
    found = equivalent_frame.design_moments(cases, [joint.size[0] for joint in line.joints])
    moments = _shared(edition, context, line, np.transpose(found[:3]))
    beside = [place for place in context.panels if place[1 - line.frame.axis] in line.rows]
    breaches = [breach for place in beside for breach in panel_limits(edition, context, place)]
    if breaches:
        context.refuse(name, breaches, "frame", line.frame.name, "strip shares not applicable")
        moments[:, 1:] = np.nan
    return moments


def column_shares(edition: Edition, line: IdealFrame, k: int) -> list[float]:
    """Along a wall, or a column 3/4 of the panel wide, hogging is uniform (8.10.5.4)."""
    span = line.spans[k]
    aspect = line.panel_width / span.length

    def at(joint: Joint) -> float:
        is_wide = joint.wall or joint.size[1] >= _WALL_LIKE * line.panel_width
        if is_wide and (joint.is_exterior or edition is not aci318_71.EDITION):
            return span.strip_width / line.width
        if not joint.is_exterior:
            return float(direct_design.interior_negative_share(span.alpha, aspect))
        torsion = members.beta_t(line, span, joint)
        return float(direct_design.exterior_negative_share(span.alpha, aspect, torsion))

    start, end = map(at, line.ends(k))
    return [start, float(direct_design.positive_share(span.alpha, aspect)), end]


def beam_share(line: IdealFrame, span: IdealSpan) -> float:
    return float(direct_design.beam_share(span.alpha, line.panel_width / span.length))


def _shared(edition: Edition, context: CheckContext, line: IdealFrame, totals: Floats) -> Floats:
    column = np.array([column_shares(edition, line, k) for k in range(len(line.spans))])
    beam = np.array([beam_share(line, span) for span in line.spans])
    return line.by_strip(totals, frame_analysis.cantilever_moments(context, line), column, beam)


def _stiffening(line: IdealFrame, joint: Joint) -> float:
    return 1 / (1 - members.relative_width(joint, line.panel_width)) ** 2


def _equivalent_column(
    context: CheckContext, name: str, line: IdealFrame, k: int, prismatic: bool
) -> float:
    joint = line.joints[k]
    columns = joint.spring if prismatic else members.columns(context, line, k)
    torsion = members.torsion(context, line, k)
    if columns and not torsion:
        context.note("A point column has no torsional member, so it holds nothing. Give it a size.")
    spring = frame_analysis.joint_stiffness(
        joint, float(equivalent_frame.equivalent_column(columns, torsion))
    )
    constant = np.mean([members.torsion_constant(joint, arm) for arm in joint.arms])
    context.record(
        "joints", method=name, **line.where(joint), Kc=columns, C=constant, Kt=torsion, Kec=spring
    )
    return spring

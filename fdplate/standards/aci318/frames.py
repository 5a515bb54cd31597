"""The Direct Design and Equivalent Frame Methods of ACI 318, applied to a floor's frames."""

import numpy as np

from fdplate.analog.grid import across
from fdplate.arrays import Floats
from fdplate.codes import direct_design, equivalent_frame
from fdplate.codes.applicability import broken, refuse
from fdplate.codes.direct_design import Edition
from fdplate.codes.total_moment import static_moment
from fdplate.standards import frame_analysis
from fdplate.standards.aci318 import members
from fdplate.standards.aci318.direct_design import DirectDesign, ExteriorSupport, span_moments
from fdplate.standards.aci318.limits import direct_design_limits, panel_limits
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.parts import IdealFrame, IdealSpan, Joint, cite_clause


def total_static(context: CheckContext, line: IdealFrame, span: IdealSpan) -> float:
    return float(static_moment(frame_analysis.full_load(context, span), line.width, span.clear))


def exterior_support(context: CheckContext, line: IdealFrame, k: int) -> ExteriorSupport:
    """At the frame's first or last joint, `k`."""
    joint, span = line.joints[k], line.spans[max(k - 1, 0)]
    return ExteriorSupport(
        columns=members.relative_columns(context, span, joint),
        torsion=members.torsion(context, line, k) / members.slab_beam(context, span),
        is_fixed=joint.wall == "fixed",
        has_beams=span.alpha > 0,
        has_edge_beam=joint.has_beam,
    )


def require_direct_design(edition: Edition, context: CheckContext, line: IdealFrame) -> None:
    refuse(
        direct_design_limits(edition, context)
        or cite_clause(f"{edition.name} frames", line.exclusions)
    )
    own = edition.layout_limits(line.whole_spans, context.ideal.all_spans(across(line.frame.axis)))
    refuse(broken(own))
    if any(line.cantilevers):
        context.note(
            "A cantilever's moment is by statics. Coefficients ignore its pull on the span."
        )


def ddm(method: DirectDesign, context: CheckContext, line: IdealFrame) -> Floats:
    edition, totals = method.edition, []
    require_direct_design(edition, context, line)
    for k, span in enumerate(line.spans):
        fractions = span_moments(is_end=False)
        for joint, order in ((k, 1), (k + 1, -1)):
            if line.joints[joint].is_exterior:
                end_span = method.end_span(exterior_support(context, line, joint))
                fractions = span_moments(True, end_span)[::order]
        totals.append(fractions * total_static(context, line, span))
    if method.raises_sagging and any(s.load.dead < 2 * s.load.live for s in line.spans):
        context.note(
            f"The dead load is under twice the live load. {edition.name} then raises the Direct "
            "Design Method's sagging moments if the columns are flexible, which is not done here."
        )
    return _shared(method, context, line, np.array(totals))


def efm(
    method: DirectDesign,
    name: str,
    context: CheckContext,
    line: IdealFrame,
    *,
    prismatic: bool = False,
) -> Floats:
    """`prismatic` leaves out the stiffening inside the joints, as Hassan (1989) does."""
    refuse(cite_clause(f"{method.edition.name} frames", line.exclusions))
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
    moments = _shared(method, context, line, np.transpose(found[:3]))
    beside = (panel for panels in line.panels for panel in panels)
    breaches = [
        breach for panel in beside for breach in panel_limits(method.edition, context, panel)
    ]
    if breaches:
        context.refuse(name, breaches, "frame", line.frame.name, "strip shares not applicable")
        moments[:, 1:] = np.nan
    return moments


def column_shares(method: DirectDesign, line: IdealFrame, k: int) -> list[float]:
    span = line.spans[k]
    aspect = line.panel_width / span.length
    start, end = (
        method.hogging_share(
            span.alpha,
            aspect,
            members.beta_t(line, span, joint),
            is_exterior=joint.is_exterior,
            support_width=1.0 if joint.wall else joint.size[1] / line.panel_width,
            strip_width=span.strip_width / line.width,
        )
        for joint in line.ends(k)
    )
    return [float(start), float(direct_design.positive_share(span.alpha, aspect)), float(end)]


def beam_share(line: IdealFrame, span: IdealSpan) -> float:
    return float(direct_design.beam_share(span.alpha, line.panel_width / span.length))


def _shared(
    method: DirectDesign, context: CheckContext, line: IdealFrame, totals: Floats
) -> Floats:
    column = np.array([column_shares(method, line, k) for k in range(len(line.spans))])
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


def show_working(method: DirectDesign, context: CheckContext) -> None:
    for line in (line for lines in context.ideal.frames for line in lines if not line.exclusions):
        for k, span in enumerate(line.spans):
            inner = [joint for joint in line.ends(k) if not joint.is_exterior] or line.ends(k)
            start, midspan, end = column_shares(method, line, k)
            context.record(
                "direct_design",
                **line.where(span),
                wu=frame_analysis.full_load(context, span),
                M0=total_static(context, line, span),
                H1=span.alpha,
                H2=float(np.mean([members.cross_beam(line, k, joint) for joint in inner])),
                start_share=start,
                midspan_share=midspan,
                end_share=end,
                beam_share=beam_share(line, span),
            )
        for k in (k for k in (0, len(line.spans)) if line.joints[k].is_exterior):
            joint, support = line.joints[k], exterior_support(context, line, k)
            context.record(
                "exterior_supports",
                **line.where(joint),
                edge=str(support.condition),
                H2_edge=members.cross_beam(line, max(k - 1, 0), joint),
                R=members.beta_t(line, line.spans[max(k - 1, 0)], joint),
                K=support.columns,
                alpha_ec=float(support.equivalent_column),
            )
            if not (joint.spring or joint.wall):
                context.note(
                    "A column with no height is a pin, so its edge counts as unrestrained."
                )

"""ACI 318-71, 318-83 and 318-14, for floors."""

from functools import partial
from statistics import fmean

from fdplate.analog.grid import Axis
from fdplate.codes import aci318_14, aci318_71, aci318_83
from fdplate.codes.applicability import outside
from fdplate.codes.direct_design import Edition
from fdplate.standards import frame_analysis
from fdplate.standards.aci318 import frames as frames
from fdplate.standards.aci318 import members
from fdplate.standards.aci318.misic_simmonds import cross_beam, procedure
from fdplate.standards.aci318.thickness import check_thickness
from fdplate.standards.arrangements import patterns
from fdplate.standards.context import Arrangement, CheckContext, Code, FrameMethod

_PART = 0.75


def _patterns(context: CheckContext, axis: Axis) -> list[Arrangement]:
    """ACI 318-14 6.4.3."""
    loads = [span.load for line in context.ideal.lines[axis] for span in line.spans]
    if not any(outside(load.live, most=_PART * load.dead) for load in loads):
        return []
    dead, live = context.code.combinations[-1]
    return patterns(context, axis, (dead, _PART * live), (dead, 0.0), adjacent=True)


def _show_working(edition: Edition, context: CheckContext) -> None:
    for line in (line for lines in context.ideal.lines for line in lines if not line.exclusions):
        for k, span in enumerate(line.spans):
            inner = [joint for joint in line.ends(k) if not joint.is_exterior]
            start, midspan, end = frames.column_shares(edition, line, k)
            context.record(
                "direct_design",
                **line.where(span),
                wu=frame_analysis.full_load(context, span),
                M0=frames.total_static(context, line, span),
                H1=span.alpha,
                H2=fmean(cross_beam(line, k, joint) for joint in inner or line.ends(k)),
                start_share=start,
                midspan_share=midspan,
                end_share=end,
                beam_share=frames.beam_share(line, span),
            )
        for k in (0, len(line.spans)):
            joint, span = line.joints[k], line.spans[max(k - 1, 0)]
            if not joint.is_exterior:
                continue
            context.record(
                "exterior_supports",
                **line.where(joint),
                edge=frames.edge_condition(span, joint),
                H2_edge=cross_beam(line, max(k - 1, 0), joint),
                R=members.beta_t(line, span, joint),
                K=frames.relative_columns(context, span, joint),
                alpha_ec=float(frames.equivalent_ratio(context, line, span, k)),
            )
            if not (joint.spring or joint.wall):
                context.note(
                    "A column with no height is a pin, so its edge counts as unrestrained."
                )


def _code(edition: Edition, end_span: frames.EndSpan, **more: FrameMethod) -> Code:
    methods = {
        "ddm": FrameMethod(f"{edition.name} Direct Design", partial(frames.ddm, edition, end_span)),
        "efm": FrameMethod(f"{edition.name} Equivalent Frame", partial(frames.efm, edition, "efm")),
    }
    extras = partial(_show_working, edition), partial(check_thickness, edition)
    return Code(edition.name, edition.load_factors, _patterns, methods | more, extras=extras)


CODE_1971 = _code(
    aci318_71.EDITION,
    frames.published_end_span,
    ddm_draft=FrameMethod(
        "ACI 318-71 draft Direct Design",
        partial(frames.ddm, aci318_71.EDITION, frames.draft_end_span),
    ),
    suggested=FrameMethod("Suggested procedure (1970)", partial(procedure, "suggested")),
    refitted=FrameMethod("Refitted procedure", partial(procedure, "refitted")),
)
CODE_1983 = _code(
    aci318_83.EDITION,
    frames.tabled_end_span,
    efm_prismatic=FrameMethod(
        "ACI 318-83 Equivalent Frame, prismatic",
        partial(frames.efm, aci318_83.EDITION, "efm_prismatic", prismatic=True),
    ),
)
CODE_2014 = _code(aci318_14.EDITION, frames.tabled_end_span)

"""The suggested procedure of Misic & Simmonds (1970) and its refit, span by span as strips."""

from dataclasses import fields

import numpy as np

from fdplate.arrays import Floats
from fdplate.codes import aci318_71
from fdplate.codes.applicability import Breach, broken, refuse
from fdplate.standards import frame_analysis
from fdplate.standards.aci318 import frames, members
from fdplate.standards.aci318.strips import methods_of
from fdplate.standards.context import CheckContext
from fdplate.standards.idealisation.parts import IdealFrame, Joint
from fdplate.standards.strip_values import StripValues


def procedure(name: str, context: CheckContext, line: IdealFrame) -> Floats:
    frames.require_direct_design(aci318_71.EDITION, context, line)
    if line.is_edge or any(joint.wall for joint in line.joints):
        refuse([Breach("Misic & Simmonds (1970)", "it is for interior frames on columns")])
    totals, column, beam = [], [], []
    for k, span in enumerate(line.spans):
        values = _as_strip(context, line, k)
        estimate = methods_of("aci318-71")[name].apply(values)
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


def cross_beam(line: IdealFrame, k: int, joint: Joint) -> float:
    """H2 of the beam across the frame at a joint of span `k`: over a slab as wide as the span."""
    span = line.spans[k]
    slab = span.slab_inertia / line.width * span.length
    return float(np.mean([arm.beam.inertia for arm in joint.arms])) / slab


def _as_strip(context: CheckContext, line: IdealFrame, k: int) -> StripValues:
    span = line.spans[k]
    outer, inner = sorted(line.ends(k), key=lambda joint: not joint.is_exterior)
    first, second = (cross_beam(line, k, joint) for joint in (outer, inner))
    across = second if outer.is_exterior else (first + second) / 2
    values = {
        "aspect": line.panel_width / span.length,
        "H1": span.alpha,
        "H2": across,
        "H2_edge": first if outer.is_exterior else across / 2,
        "R": members.beta_t(line, span, outer),
        "K": frames.relative_columns(context, span, outer),
        "c1": sum(span.columns) / 2 / span.length,
        "c2": (outer.size[1] + inner.size[1]) / 2 / line.panel_width,
        "load_exterior": 1.0,
        "load_interior": 1.0,
        "is_end": outer.is_exterior,
        "is_typical": not outer.is_exterior,
    }
    return StripValues(**{f.name: np.asarray(values.get(f.name, 0.0)) for f in fields(StripValues)})

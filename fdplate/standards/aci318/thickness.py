"""Each panel's least thickness by ACI 318, beside the thickness that it has."""

import numpy as np

from fdplate.analog.grid import AXES
from fdplate.codes import aci318_14, aci318_14_thickness, minimum_thickness
from fdplate.codes.applicability import broken
from fdplate.codes.direct_design import Edition
from fdplate.standards.context import CheckContext, listed
from fdplate.standards.idealisation.panels import sides

_GRADE_60 = 413.685_437_6e6
_STIFF_EDGE, _AT_A_WEAK_EDGE = 0.8, 1.1
_DROP_DEPTH, _DROP_REACH = 1.25, 1 / 6


def check_thickness(edition: Edition, context: CheckContext) -> None:
    slab, show, thin = context.ideal.slab, context.ideal.layout.display.text, []
    if slab.foundation:
        return
    for place, panel in context.panels.items():
        edges = [sides(context.ideal, place, axis) for axis in AXES]
        around = [edge for pair in edges for edge in pair]
        clear = [max(span.length - sum(span.columns) / 2 for _, span in pair) for pair in edges]
        is_framed = all(span.alpha or span.wall for _, span in around)
        if is_framed and edition is aci318_14.EDITION and all(s.beam.width for _, s in around):
            clear = list(panel.clear)
        beta = max(clear) / min(clear)
        alphas = [np.inf if span.wall else span.alpha for _, span in around]
        mean = float(np.mean(alphas)) if is_framed else 0.0
        held = np.array([*panel.continuous[1], *panel.continuous[0]])
        continuity = float(held @ np.repeat(panel.spans, 2)) / (2 * sum(panel.spans))
        # A panel on columns may be up to twice as long as it is wide between their centres.
        breaches = broken(minimum_thickness.limits(max(panel.spans) / min(panel.spans), continuity))
        if breaches:
            clause = [b._replace(clause=f"{edition.name} two-way slabs") for b in breaches]
            context.refuse("minimum thickness", clause, "panel", panel.name)
            continue
        fy, drops = slab.fy or _GRADE_60, _has_drops(context, place)
        weak = bool((~held & np.less(alphas, _STIFF_EDGE)).any())
        if edition is aci318_14.EDITION:
            least = aci318_14_thickness.thickness(
                max(clear), fy, beta, mean, drops=drops, weak_edge=weak
            )
        else:
            mean = mean or float(np.mean([span.alpha for _, span in around]))
            least = (_AT_A_WEAK_EDGE if weak else 1) * float(
                minimum_thickness.thickness(max(clear), fy, beta, mean, continuity, drops=drops)
            )
        context.record(
            "thickness",
            panel=panel.name,
            ln=max(clear),
            beta=beta,
            mean_alpha=mean,
            continuity=continuity,
            minimum=least,
            thickness=panel.thickness,
        )
        thin += [panel.name] * bool((panel.thickness or 0.0) < least * (1 - 1e-9))
    if thin:
        context.note(
            f"The slab is below the minimum thickness of {edition.name} in "
            f"{listed('panel', thin)}. Thicken it, or compute its deflection."
        )
    if slab.fy is None:
        context.note(
            f"The minimum thickness takes fy = {show('stress', _GRADE_60)}. Give fy in [floor]."
        )


def _has_drops(context: CheckContext, place: tuple[int, int]) -> bool:
    """At all four corners, a quarter deeper than the slab and a sixth of the span long."""
    for axis in AXES:
        for line, span in sides(context.ideal, place, axis):
            ends = line.ends(place[axis])
            for joint, (step, _), size in zip(
                ends, (span.steps[0], span.steps[-1]), span.columns, strict=True
            ):
                is_deep = joint.depth >= _DROP_DEPTH * context.ideal.slab.thickness * (1 - 1e-9)
                if not is_deep or step + size / 2 < _DROP_REACH * span.length * (1 - 1e-6):
                    return False
    return True

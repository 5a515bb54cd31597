"""What an engineer should know before trusting a cracked deflection."""

from collections.abc import Iterator

import numpy as np

from fdplate.design.deflection.history import LoadHistory
from fdplate.design.deflection.unreinforced_faces import unreinforced_cracks
from fdplate.design.materials import assumed
from fdplate.floor.warnings import about_kinds

_WIDESPREAD = 0.01
"""A share of the slab that is more than the singular peaks at the corners of columns."""


def deflection_warnings(history: LoadHistory) -> Iterator[str]:
    model = history.model
    yield from model.warnings({}, False)
    yield from history.sections.notes
    yield from about_kinds(model.load_cases, history.loads.combination.factors)
    if any(map(model.load_cases.lifts, history.loads.combination.factors)):
        yield (
            "a live load acts upward, so the floor may crack and deflect more without it. "
            "Try a combination that leaves it out."
        )
    if model.layout.beams and "beam_stiffness" not in history.options.model_fields_set:
        yield (
            "beams are taken as uncracked, which understates deflection if they crack. "
            "Give beam_stiffness in [deflection], such as 0.5."
        )
    fault = unreinforced_cracks(history.sections, history.last, history.options.twist)
    if fault:
        yield f"with creep and shrinkage, {fault}. It was taken as uncracked: add steel there."
    yield from _yielding(history)
    deepest = np.nanmax(np.abs(history.deflections["immediate"]))
    if deepest > np.median(model.meshed.depth[model.meshed.solid]) / 2:
        yield "the deflection is over half the thickness, which is beyond this linear theory."


def _yielding(history: LoadHistory) -> Iterator[str]:
    sections, display = history.sections, history.model.layout.display
    strength, areas = sections.fy or assumed(history.model, "fy")[0], sections.points.area
    for settled in history.stages:
        faces = settled.stage.faces
        section, is_cracked = faces.section, settled.cracking > 0
        arm = faces.modular_ratio * (section.depth - section.cracked.axis)
        stress = (is_cracked * settled.moments * arm / faces.least_inertia).max(axis=(0, 1))
        share = areas[stress > strength].sum() / areas.sum()
        if share > _WIDESPREAD:
            yield (
                f"under the {settled.stage.name}, the steel at a crack is stressed beyond "
                f"{display.text('stress', strength)} in {share:.0%} of the slab, most at "
                f"{display.point(sections.points.place(int(stress.argmax())))}. The laws leave out "
                "yielding, so the deflection is too small. Add steel."
            )
            return

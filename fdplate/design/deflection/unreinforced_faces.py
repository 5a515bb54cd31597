"""Finding where a face cracks with no steel in it."""

import numpy as np

from fdplate.design.deflection.iteration import Settled
from fdplate.design.deflection.slab_sections import SlabSections
from fdplate.errors import InputError
from fdplate.inputs.floor_parts import LAYERS


class UnreinforcedFaceError(InputError):
    """A face cracks where it has no steel."""


def unreinforced_cracks(sections: SlabSections, settled: Settled, twist: bool) -> str | None:
    """Says where, layer by layer; None if there is no such place."""
    display, points, faults = sections.display, sections.points, []
    limits = settled.stage.faces.cracking_moment.reshape(len(LAYERS), -1)
    moments = settled.moments * ((sections.shapes.area == 0) & points.flexible)
    for layer, moment, limit in zip(LAYERS, moments.reshape(limits.shape), limits, strict=True):
        cracked, worst = np.flatnonzero(moment > limit), int((moment / limit).argmax())
        if cracked.size:
            places = np.array([points.place(site) for site in cracked.tolist()])
            x, y = zip(places.min(axis=0), places.max(axis=0), strict=True)
            found, onset = (display.text("moment_per_width", m[worst]) for m in (moment, limit))
            faults.append(
                f"the {layer.split('_')[0]} face cracks with no {layer} steel, within "
                f"{display.region(x, y)}; the worst is at {display.point(points.place(worst))}, "
                f"where the moment{' with twist' * twist} is {found} and it cracks at {onset}"
            )
    return f"under the {settled.stage.name}, {'. And '.join(faults)}" if faults else None

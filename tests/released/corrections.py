"""The only ways in which today's results may differ from the release's.

In both patterns `*` stands for any text, and every other character for itself. A failing test
prints the run and the paths. An entry that excuses nothing fails a test of its own.

    Correction("Edge perimeter", "It left out the overhang.", "reinforce/*", "punching[*].stress")
"""

from typing import NamedTuple


class Correction(NamedTuple):
    name: str
    reason: str
    runs: str
    paths: str


_ZONES = (
    "Strips of each span",
    "Zones took the width of a column strip from the shortest span of the whole floor.",
)
_THICKNESS = (
    "One minimum thickness",
    "deflect had a rule of its own, which left out fy, drops and beams. It now gives check's.",
)
_PATTERNS = (
    "Worst pattern in deflection",
    "deflect loaded every panel at once. It now takes the worst pattern of live load.",
)
_BAR_EXTENTS = (
    "Real extents of bars",
    "Bars counted for the whole width of each node that they touched, and a cell past their ends.",
)
_DEFLECTIONS = ("uncracked", "immediate", "long_term", "sustained", "span_ratio")
CORRECTIONS: list[Correction] = [
    *(
        Correction(*_ZONES, f"reinforce/{case}/*zones=strips*", paths)
        for case in ("deflection", "flat-plate")
        for paths in ("volume.*", "strips[* y].*", "zones*")
    ),
    Correction(*_THICKNESS, "deflect*", "*span_depth.aci318_thickness"),
    *(Correction(*_PATTERNS, "deflect*", f"*{key}") for key in (*_DEFLECTIONS, "cracked_area")),
    Correction(*_PATTERNS, "deflect*", "*panels[*].at*"),
    Correction(*_PATTERNS, "deflect*", "*panels[*].hand_methods.*"),
    *(
        Correction(*_PATTERNS, runs, f"variables.*{key}.values*")
        for runs in ("deflect-sweep/*", "write/deflection-sweep")
        for key in _DEFLECTIONS
    ),
    *(
        Correction(*_BAR_EXTENTS, "deflect/reinforced/*", paths)
        for paths in ("long_term.multiplier", "*span_depth.bs8110")
    ),
    *(
        Correction(*_BAR_EXTENTS, "collapse/reinforced*", paths)
        for paths in ("*load_factor", "bracket*", "mesh.lines*", "mechanism.peak")
    ),
]

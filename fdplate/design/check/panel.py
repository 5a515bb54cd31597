"""`check` for a `[panel]`, and the rows of moments per width that floors share with it."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.analog.grid import AXES, Axis
from fdplate.arrays import Floats
from fdplate.design.check.elastic import BandMoments
from fdplate.design.check.ratios import compare
from fdplate.floor.frames import SECTIONS
from fdplate.inputs import structures
from fdplate.standards.context import Log
from fdplate.standards.idealisation.parts import IdealPanel, UniformLoad
from fdplate.standards.panel_methods import ByPanel, apply_to_panels
from fdplate.standards.registry import find_standard


def check_panel(given: structures.PanelCase, forces: Forces, name: str) -> dict[str, Any]:
    """Under a unit load that is always there, so with no load factors."""
    code, log, place = find_standard(name, "panel"), Log(), "panel"
    methods = {key: m for key, m in code.panel_methods.items() if m.balance is None}
    region, edges = ((0.0, 1.0), (0.0, given.aspect)), given.edges
    x0, x1, y0, y1 = (_is_held(edge) for _, edge in edges)
    load = UniformLoad(1 / code.factors.combinations[0][0], 0.0)
    exclusions = tuple(dict.fromkeys(_exclusions(given)))
    panel = IdealPanel(place, region, region, ((x0, x1), (y0, y1)), load, None, exclusions)
    found = {key: apply_to_panels(log, key, m, {place: panel}) for key, m in methods.items()}
    rows = []
    for axis in AXES:
        band = code.band(panel, axis)
        elastic = BandMoments(forces, axis).of_panel(region, region, band)
        rows += panel_rows(place, axis, band, elastic, found)
    log.note("A clamped edge counts as continuous. The load is one dead load, with no factor.")
    if edges.beams:
        log.note("An edge on a beam counts as discontinuous, unless its R is inf.")
    return {
        "code": code.name,
        "title": code.title,
        "unit": "q a^2",
        "methods": {key: method.title for key, method in methods.items()},
        "rows": rows,
        "comparison": {"rows": compare(rows, methods)},
        "notes": log.notes({"panel": 1}),
    }


def panel_rows(
    place: str,
    axis: Axis,
    band: tuple[float, float],
    elastic: Floats,
    found: Mapping[str, ByPanel],
) -> list[dict[str, Any]]:
    return [
        {
            "direction": "xy"[axis],
            "section": section,
            "band": band[section != "midspan"],
            "elastic": elastic[0, k],
            "elastic_centre": elastic[1, k],
            **{name: m[place][axis, k] if place in m else np.nan for name, m in found.items()},
        }
        for k, section in enumerate(SECTIONS)
    ]


def _is_held(edge: str | structures.EdgeBeam) -> bool:
    return edge == "clamped" if isinstance(edge, str) else math.isinf(edge.R)


def _exclusions(given: structures.PanelCase) -> Iterator[str]:
    for side, edge in given.edges:
        if edge == "symmetric":
            yield f"edge {side} is a line of symmetry; give the whole panel"
        elif edge == "free":
            yield f"edge {side} is free, and the method needs four rigid edges"
        elif not isinstance(edge, str):
            ends = [other for name, other in given.edges if name[0] != side[0]]
            is_held = given.corners == "supported" or all(e in ("simple", "clamped") for e in ends)
            if edge.H < 1 or not is_held:
                yield f"the beam on {side} needs H of 1 or more, and a support at each end"

"""A collapse analysis from start to finish, and its results by name."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fdplate.arrays import Floats
from fdplate.design.beam_demands import beam_demands
from fdplate.design.limit_analysis.plasticity import Capacities, Collapse, collapse_load
from fdplate.design.limit_analysis.yield_line_checks import hand_loads
from fdplate.design.model import DesignModel, FactoredLoad
from fdplate.design.reinforcement.designer import Designer, Method
from fdplate.errors import InputError
from fdplate.progress import steps, tell

_WIDE_BRACKET = 1.25
_FAINT = 0.01


@dataclass(frozen=True, eq=False)
class Collapsed:
    model: DesignModel
    state: Collapse
    results: dict[str, Any]
    notes: list[str]

    @property
    def deflection(self) -> Floats:
        grid = self.model.grid
        return self.state.movement[: grid.node_count].reshape(grid.shape)

    @property
    def hinges(self) -> Floats:
        """The greater principal curvature at each node, sagging positive, over the greatest."""
        statics, count = self.model.statics, self.model.grid.node_count
        work, points = statics.on_freedoms.T @ self.state.movement, statics.points
        kx, ky = (
            np.bincount(points.node, work[moment] / np.bincount(moment)[moment], count)
            for moment in (points.mx, points.my)
        )
        quarters = work[statics.twists][statics.cell_of_quarter] / 8
        radius = np.hypot(
            (kx - ky) / 2, np.bincount(points.node[points.of_quarter], quarters, count)
        )
        curvature = (kx + ky) / 2 + np.where(kx + ky < 0, -radius, radius)
        curvature /= np.where(statics.node_areas > 0, statics.node_areas, np.inf)
        curvature /= np.abs(curvature).max() or 1
        return np.where(np.abs(curvature) > _FAINT, curvature, 0.0).reshape(self.model.grid.shape)


def find_collapse(
    model: DesignModel, capacities: Capacities, loads: list[FactoredLoad]
) -> Collapsed:
    """Under whichever of the loads has the least factor."""
    statics, notes = model.statics, []
    states = (
        (collapse_load(statics, capacities, load.on_nodes, "each"), load)
        for load in steps(loads, "Finding the collapse load")
    )
    state, load = min(states, key=lambda pair: pair[0].factor)
    tell("Closing the bracket")
    # The rule "mean" admits every field that "each" does, so only rounding can put it lower.
    upper = max(collapse_load(statics, capacities, load.on_nodes, "mean").factor, state.factor)
    if upper > _WIDE_BRACKET * state.factor:
        key = "a finer design.mesh" if model.floor else "more divisions"
        notes.append(
            f"the bracket is wide. Use {key}, and spread any point load or point column over "
            "two cells or more."
        )
    peak = int(np.abs(state.movement[: model.grid.node_count]).argmax())
    results = {
        "load_factor": state.factor,
        "bracket": [state.factor, upper],
        "load": load.name,
        "total_load": load.quarters.sum(),
        "mesh": model.mesh,
        "mechanism": {"peak": model.place(peak)},
        "yield_lines": hand_loads(model, capacities, load),
        "beams": beam_demands(model, np.array([state.field[statics.members]] * 2)),
    }
    return Collapsed(model, state, results, notes)


def designed_capacities(designer: Designer, method: Method) -> Capacities:
    """What a design's bars resist, with each beam and column as strong as its elastic moments."""
    layout, sections = designer.design(method), designer.sections
    if np.isnan(layout.moment).any():
        raise InputError(
            "floor.thickness: some sections cannot carry their moment, so there is no design to "
            "analyse. fdplate reinforce lists them."
        )
    slab = sections.moment(layout.area) if sections and layout.area is not None else layout.moment
    return Capacities(slab, designer.envelope.members)

"""The yield moments that a case file gives to its slab, beams and columns."""

import math

import numpy as np

from fdplate.analog.grid import AXES
from fdplate.analog.plate import Beam
from fdplate.arrays import Floats
from fdplate.design.flexure import resistances
from fdplate.design.limit_analysis.plasticity import Capacities
from fdplate.design.model import DesignModel
from fdplate.design.steel import given_steel, steel_in_quarters
from fdplate.errors import InputError
from fdplate.inputs.floor_parts import LAYERS
from fdplate.inputs.strength import FloorCapacity, PanelCapacity
from fdplate.inputs.text import shown, suggest
from fdplate.models.panel import PanelModel

Given = PanelCapacity | FloorCapacity


def given_capacities(
    model: DesignModel, panel: PanelCapacity | None, factored: bool
) -> tuple[Capacities, list[str]]:
    """From `[capacity]` and, for the layers that it leaves out, `[[reinforcement]]`."""
    given: Given = panel or PanelCapacity()
    if model.floor:
        given = model.floor.case.tables.capacity or FloorCapacity()
    slab, notes = _slab(model, given, factored)
    at_points, design_share = slab[:, model.statics.points.node], 1.0
    barred = [k for k, layer in enumerate(LAYERS) if getattr(given, layer) is None]
    if model.floor and barred:
        steel = steel_in_quarters(model.floor)
        taken, design = (
            resistances(model.floor, steel, each)[0].reshape(steel.area.shape)
            for each in (factored, True)
        )
        for k in barred:
            at_points[k] = model.statics.weaker_side(taken[k], AXES[k % 2])
        resists = taken[barred] > 0
        design_share = float((design[barred][resists] / taken[barred][resists]).min(initial=1.0))
    return Capacities(slab, _members(model, given, notes), at_points, design_share), notes


def _slab(model: DesignModel, given: Given, factored: bool) -> tuple[Floats, list[str]]:
    floor, slab = model.floor, np.zeros((len(LAYERS), model.grid.node_count))
    missing, notes = [layer for layer in LAYERS if getattr(given, layer) is None], list[str]()
    with_bars = {bars.layer for bars in floor.case.tables.reinforcement} if floor else set()
    if missing and not with_bars:
        example = '"40 kN*m/m", or [[reinforcement]]' if floor else "1"
        raise InputError(
            f"capacity: {', '.join(missing)} must be given, with 0 for no steel. Add [capacity] "
            f"with {missing[0]} = {example}; or design the steel first, with --design elastic."
        )
    if floor and missing:
        slab, notes = resistances(floor, given_steel(floor), factored)
    for k, layer in enumerate(LAYERS):
        if layer not in missing:
            slab[k] = getattr(given, layer)
            if layer in with_bars:
                notes.append(f"capacity.{layer} replaces that layer's bars.")
        elif layer not in with_bars:
            notes.append(f"there are no {layer} bars, so that layer resists nothing.")
    return slab, notes


def _members(model: DesignModel, given: Given, notes: list[str]) -> Floats:
    members = model.analog.members
    limits, unyielding = np.zeros((2, len(members.weights))), []
    names = [rows.beam.name for rows in members.beams]
    for name in given.beams if isinstance(given, FloorCapacity) else ():
        if name not in names:
            hint = suggest(name, names) if names else "Remove it."
            raise InputError(f"capacity.beams: there is no beam {shown(name)}. {hint}")
    for rows in members.beams:
        sagging, hogging, torsion = _beam(model, given, rows.beam)
        limits[0, rows.bending], limits[1, rows.bending] = -hogging, sagging
        limits[0, rows.torsion], limits[1, rows.torsion] = -torsion, torsion
        if rows.beam.bending.value and math.isinf(sagging):
            unyielding.append(rows.beam.name)
    if unyielding:
        notes.append(
            f"beams with no capacity were taken never to yield in bending ({', '.join(unyielding)})"
            ", which overstates the load if they do. Give beam_sagging and beam_hogging in "
            "[capacity]."
        )
    column = given.column_moment if isinstance(given, FloorCapacity) else None
    limits[:, members.spring_rows] = [[-1], [1]] * np.array(math.inf if column is None else column)
    if column is None and members.weights[members.spring_rows].any():
        notes.append("columns were taken never to yield. Give column_moment in [capacity].")
    return limits[:, model.statics.member_rows]


def _beam(model: DesignModel, given: Given, beam: Beam) -> tuple[float, float, float]:
    """Torsion that is not given is not relied on, unless the beam is declared rigid in it."""
    sagging, hogging, torsion = given.beam_sagging, given.beam_hogging, given.beam_torsion
    own = given.beams.get(beam.name) if isinstance(given, FloorCapacity) else None
    if own:
        sagging, hogging = own.sagging, own.hogging
        torsion = torsion if own.torsion is None else own.torsion
    if torsion is None:
        source = model.source
        is_rigid = isinstance(source, PanelModel) and math.isinf(
            source.case.edges.beams[beam.name].R
        )
        torsion = math.inf if is_rigid else 0.0
    if sagging is None or hogging is None:
        return math.inf, math.inf, torsion
    return sagging, hogging, torsion

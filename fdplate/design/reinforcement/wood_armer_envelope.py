"""The envelope of Wood-Armer moments, and the spreading of its singular peaks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fdplate.analog.grid import across
from fdplate.arrays import Floats
from fdplate.codes import wood_armer
from fdplate.design.limit_analysis.equilibrium import EquilibriumMatrix
from fdplate.design.model import DesignModel, FactoredLoad
from fdplate.design.reinforcement.zones import LAYER_AXES
from fdplate.floor.strip_zones import strip_zones


@dataclass(frozen=True, eq=False)
class ElasticEnvelope:
    moments: Floats
    """Wood-Armer moments as magnitudes, [layer, node]."""
    members: Floats
    """[least or greatest, member moment]; each range includes zero."""
    columns: Floats
    """[load, column, force or moment along x or y]."""


def elastic_envelope(model: DesignModel, loads: Sequence[FactoredLoad]) -> ElasticEnvelope:
    statics, columns = model.statics, []
    moments = np.zeros((len(LAYER_AXES), model.grid.node_count))
    members = np.zeros((2, len(statics.members)))
    for load, field in zip(loads, model.elastic_fields(loads), strict=True):
        moments, own = (
            np.maximum(moments, wood_armer_moments(statics, field)),
            field[statics.members],
        )
        members = np.array([np.minimum(members[0], own), np.maximum(members[1], own)])
        columns.append(statics.column_forces(field, load.on_nodes))
    return ElasticEnvelope(moments, members, np.array(columns))


def wood_armer_moments(statics: EquilibriumMatrix, field: Floats) -> Floats:
    """Each node takes the greatest twist beside it, so the rule "each" finds the design safe."""
    moments = np.zeros((len(LAYER_AXES), statics.grid.node_count))
    needed = np.abs(wood_armer.design_moments(*statics.at_points(field)))
    for layer, values in zip(moments, needed, strict=True):
        np.maximum.at(layer, statics.points.node, values)
    return moments


def with_peaks_spread(model: DesignModel, moments: Floats, limit: Floats) -> Floats:
    """What is over `limit` goes to the nearest bars of the same strip, keeping the strip's total.

    A peak at a column's corner grows without end as the mesh is refined, so it cannot decide
    whether a section will do. Where a whole strip is too weak, its nodes there become NaN.
    """
    grid, spread = model.grid, moments.copy()
    bends = model.statics.node_areas > 0
    for layer, bars in enumerate(LAYER_AXES):
        lines, strips = (
            grid.lines(across(bars)),
            strip_zones(model.frames, grid, bars, top=layer >= 2),
        )
        widths = np.diff(np.r_[lines[0], (lines[1:] + lines[:-1]) / 2, lines[-1]])
        over = np.flatnonzero(moments[layer] > limit[layer])
        places = zip(grid.line_of(bars, over), strips[over], strict=True)
        for line, strip in set(places):
            row = np.take(grid.nodes, line, axis=bars)
            within = (strips[row] == strip) & bends[row]
            nodes = row[within]
            spread[layer, nodes] = _levelled(
                moments[layer, nodes], limit[layer, nodes], lines[within], widths[within]
            )
    return spread


def _levelled(moments: Floats, limit: Floats, positions: Floats, widths: Floats) -> Floats:
    if widths @ moments > widths @ limit:
        return np.full(len(moments), np.nan)
    levelled = np.minimum(moments, limit)
    distance = np.abs(positions[:, None] - positions[moments > limit]).min(axis=1)
    # Bars equally near fill together, so that a symmetric floor gets symmetric steel.
    rings = np.unique(distance.round(6), return_inverse=True)[1]
    room = np.bincount(rings, widths * (limit - levelled))
    wanted = widths @ (moments - levelled) - (np.cumsum(room) - room)
    filled = np.clip(wanted / np.where(room > 0, room, np.inf), 0, 1)
    return levelled + filled[rings] * (limit - levelled)

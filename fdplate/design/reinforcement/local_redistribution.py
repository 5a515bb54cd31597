"""Proving that the slab round a spread peak is still in equilibrium, and adding what it lacks."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from scipy import ndimage, sparse

from fdplate.analog.grid import AXES
from fdplate.analog.strains import scaled
from fdplate.arrays import Bools, Floats, Ints
from fdplate.design.limit_analysis.cones import InfeasibleError, Linear, Programme
from fdplate.design.limit_analysis.equilibrium import EquilibriumMatrix
from fdplate.design.limit_analysis.plasticity import require_within_yield, twist_bound
from fdplate.design.model import DesignModel, FactoredLoad
from fdplate.design.reinforcement.wood_armer_envelope import (
    ElasticEnvelope,
    field_under,
    wood_armer_moments,
    worst_patterns,
)
from fdplate.progress import steps

_REACHES = (1 / 16, 1 / 8, 1 / 4)
"""How far from a peak the moments may change, over the shortest span: at most a column strip."""


def with_local_redistribution(
    model: DesignModel,
    loads: Sequence[FactoredLoad],
    envelope: ElasticEnvelope,
    capacities: Floats,
    limit: Floats,
) -> Floats:
    """`capacities`, raised until every load has moments within yield at every node.

    Equal strip totals do not prove that: a fan can form inside the strip. So a small cone
    programme round each peak finds such moments. Where there are none, the peak becomes NaN.
    The loads are those named and, at each peak, the pattern of panels that is worst for it.
    """
    statics, capacities = model.statics, capacities.copy()
    span = model.shortest_span
    everywhere = np.ones(model.grid.node_count, dtype=bool)
    named = (
        (field_under(envelope.fields, load), everywhere) for load in steps(loads, "Spreading peaks")
    )
    for field, among in chain(named, worst_patterns(model, envelope, limit)):
        over = (wood_armer_moments(statics, field) > limit) & among
        left = over.sum(axis=0) > 0
        for reach in _REACHES:
            for window in _windows(model, left, reach * span):
                known = capacities[:, window]
                if not np.isnan(known).any():
                    try:
                        capacities[:, window], field = _raised(statics, field, window, known, limit)
                    except InfeasibleError:
                        continue
                left[window] = False
        capacities[over & left] = np.nan
    return capacities


def _windows(model: DesignModel, peaks: Bools, reach: float) -> list[Ints]:
    """The nodes of each patch of slab that is within `reach` of the peaks along x and y."""
    grid = model.grid
    x, y = (
        sparse.csr_array(np.abs(lines[:, None] - lines) <= reach, dtype=float)
        for lines in map(grid.lines, AXES)
    )
    near = x @ peaks.reshape(grid.shape).astype(float) @ y > 0
    patches, count = ndimage.label(near, np.ones((3, 3)))
    patches = patches.ravel() * (model.statics.node_areas > 0)
    return [np.flatnonzero(patches == number) for number in range(1, count + 1)]


def _raised(
    statics: EquilibriumMatrix, field: Floats, window: Ints, least: Floats, limit: Floats
) -> tuple[Floats, Floats]:
    """The window's capacities, and the field changed inside it by moments that carry no load."""
    points, unit = statics.points, limit[:, window].max()
    inside = np.isin(points.node, window)
    quarters = inside[points.of_quarter]
    cells = statics.twists[quarters.reshape(-1, 4).all(axis=1)]
    changing = np.unique(np.concatenate([points.mx[inside], points.my[inside], cells]))
    programme = Programme()
    change, capacity = programme.unknowns(len(changing)), programme.unknowns(least.size)
    rows = statics.matrix[:, changing]
    rows = rows[np.flatnonzero(np.diff(rows.indptr))]
    programme.require_zero(Linear.of(change, scaled(1 / abs(rows).sum(axis=1), rows)))
    programme.require_between(capacity, least.ravel() / unit, limit[:, window].ravel() / unit)
    placing = sparse.eye_array(statics.size, format="csc")[:, changing].tocsr()

    def moments(which: Ints) -> Linear:
        return Linear.of(change, placing[which]) + Linear(field[which] / unit)

    beside = moments(statics.twists[statics.cell_of_quarter[quarters]])
    twist = twist_bound(programme, beside, (np.cumsum(inside) - 1)[points.of_quarter[quarters]])
    of_point = np.searchsorted(window, points.node[inside])
    layers = [Linear.of(layer[of_point]) for layer in capacity.reshape(least.shape)]
    mx, my = moments(points.mx[inside]), moments(points.my[inside])
    require_within_yield(programme, layers, mx, my, twist)
    areas = statics.node_areas[window]
    values, _ = programme.minimise(capacity, np.tile(areas / areas.mean(), len(least)))
    found = np.clip(unit * values[capacity].reshape(least.shape), least, limit[:, window])
    return found, field + placing @ (unit * values[change])

"""The collapse load and the least steel, as cone programmes on a plate's statics."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fdplate.analog.strains import scaled
from fdplate.arrays import Floats, Ints
from fdplate.design.limit_analysis.cones import Linear, Programme, UnboundedError
from fdplate.design.limit_analysis.equilibrium import EquilibriumMatrix, Rule
from fdplate.errors import InputError

_UNSTABLE = 1e-4
"""A collapse load this small, beside the usual one for such capacities, is rounding."""


@dataclass(frozen=True, eq=False)
class Capacities:
    slab: Floats
    """Magnitudes per width, [layer, node]."""
    members: Floats
    """[least or greatest, member moment]; infinite for one that does not yield."""
    at_points: Floats | None = None
    """[layer, yield point], in place of `slab`, where the sides of a node can differ."""
    design_share: float = 1.0
    """The slab's design strength is at least this share of what is taken here."""
    is_designed: bool = False
    """They were designed for the loads that they are to carry, which so count as factored."""


@dataclass(frozen=True, eq=False)
class Collapse:
    factor: float
    field: Floats
    movement: Floats
    """Every freedom of the mechanism, with 1 for the greatest deflection."""


@dataclass(frozen=True, eq=False)
class Prices:
    """For each zone's capacity m: its limits, and the cost `linear` m + `quadratic` m² / 2."""

    least: Floats
    greatest: Floats
    linear: Floats
    quadratic: Floats


def collapse_load(
    statics: EquilibriumMatrix,
    capacities: Capacities,
    load: Floats,
    rule: Rule,
    *,
    twist: bool = True,
) -> Collapse:
    """The greatest multiple of `load`, forces on the nodes, that moments within yield can carry."""
    usual = np.average(capacities.slab.mean(axis=0), weights=statics.node_areas)
    if not usual > 0:
        raise _unstable()
    scale = _Scale(statics, float(usual))
    right = scale.right_side(load)
    unit = _bays(statics) * 30 * usual / np.abs(load).sum()
    programme, layers = Programme(), capacities.at_points
    if layers is None:
        layers = capacities.slab[:, statics.points.node]
    factor = programme.unknowns(1)
    field = _add_field(
        programme,
        scale,
        Linear.of(factor, sparse.csr_array(unit * right[:, None])),
        [Linear(layer / usual) for layer in layers],
        capacities.members,
        rule if twist else None,
    )
    try:
        values, multipliers = programme.minimise(factor, np.array([-scale.weight]))
    except UnboundedError:
        raise InputError(
            "loads: they go straight to supports, or to members that do not yield, so nothing "
            "collapses. Load the slab, or give the members' strengths in [capacity]."
        ) from None
    if values[0] < _UNSTABLE:
        raise _unstable()
    movement = statics.movement(scale.rows * multipliers[: len(right)])
    deflection = movement[: statics.grid.node_count]
    movement *= np.sign(deflection @ load.ravel()) / np.abs(deflection).max()
    return Collapse(float(values[0] * unit), values[field] * scale.units, movement)


def least_capacities(
    statics: EquilibriumMatrix,
    loads: Sequence[Floats],
    zones: Ints,
    prices: Prices,
    members: Floats,
    usual: float,
    rule: Rule = "each",
    *,
    twist: bool = True,
) -> tuple[Floats, list[Floats]]:
    """The cheapest capacity of each zone that carries every load, and the field under each.

    `zones` is [layer, node], and `usual` is any moment of the size to be expected.
    """
    scale, programme = _Scale(statics, usual), Programme()
    capacity = programme.unknowns(len(prices.least))
    programme.require_between(capacity, prices.least / usual, prices.greatest / usual)
    layers = [Linear.of(capacity[layer[statics.points.node]]) for layer in zones]
    fields = [
        _add_field(
            programme, scale, Linear(scale.right_side(f)), layers, members, rule if twist else None
        )
        for f in loads
    ]
    weight = scale.weight / prices.linear.sum()
    values, _ = programme.minimise(
        capacity, weight * prices.linear, weight * prices.quadratic * usual
    )
    found = np.clip(values[capacity] * usual, prices.least, prices.greatest)
    return found, [values[field] * scale.units for field in fields]


def require_within_yield(
    programme: Programme, capacities: Sequence[Linear], mx: Linear, my: Linear, twist: Linear | None
) -> None:
    """Johansen's two cones at each point."""
    bottom_x, bottom_y, top_x, top_y = capacities
    for spare_x, spare_y in (bottom_x - mx, bottom_y - my), (top_x + mx, top_y + my):
        if twist is None:
            programme.require_positive(spare_x)
            programme.require_positive(spare_y)
        else:
            programme.require_product(spare_x, spare_y, twist)


def twist_bound(programme: Programme, twists: Linear, points: Ints) -> Linear:
    """A bound on the twists at each point. It takes two cones, where they would take eight."""
    bound = programme.unknowns(points.max() + 1)
    for sign in (1.0, -1.0):
        programme.require_positive(Linear.of(bound[points]) + twists * sign)
    return Linear.of(bound)


class _Scale:
    """Units in which the moments and each equation's coefficients are near 1."""

    def __init__(self, statics: EquilibriumMatrix, moment: float) -> None:
        self.statics, self.units = statics, np.full(statics.size, moment)
        cell = np.sqrt(statics.node_areas.sum() / len(statics.twists))
        self.units[statics.members] *= 4 * cell
        matrix = statics.matrix @ sparse.diags_array(self.units)
        self.rows = 1 / abs(matrix).max(axis=1).toarray().ravel()
        self.matrix = scaled(self.rows, matrix.tocsr())
        self.weight = float(len(statics.twists))
        """An objective of this size gives the multipliers of the yield conditions a size near 1."""

    def right_side(self, load: Floats) -> Floats:
        return self.rows * self.statics.free(load)


def _add_field(
    programme: Programme,
    scale: _Scale,
    load: Linear,
    capacities: Sequence[Linear],
    members: Floats,
    rule: Rule | None,
) -> Ints:
    """Moments that carry a load within yield. With no rule, there is no twist."""
    statics, points = scale.statics, scale.statics.points
    field = programme.unknowns(statics.size)
    programme.require_zero(Linear.of(field, scale.matrix) - load)
    programme.require_between(field[statics.members], *members / scale.units[statics.members])
    mx, my = Linear.of(field[points.mx]), Linear.of(field[points.my])
    twist = None
    if rule is None:
        programme.require_zero(Linear.of(field[statics.twists]))
    elif rule == "mean":
        twist = Linear.of(field, statics.mean_twist)
    else:
        beside = Linear.of(field[statics.twists[statics.cell_of_quarter]])
        twist = twist_bound(programme, beside, points.of_quarter)
    require_within_yield(programme, capacities, mx, my, twist)
    return field


def _bays(statics: EquilibriumMatrix) -> float:
    """Roughly how many panels there are, which sets the size of the collapse load."""
    plate = statics.plate
    return max(1.0, len(plate.columns) / 2, len(plate.walls) / 2)


def _unstable() -> InputError:
    return InputError(
        "capacity: the slab is unstable: with these capacities some part of it falls under no "
        "load at all. Add steel where it must bend, such as top bars over a cantilever."
    )

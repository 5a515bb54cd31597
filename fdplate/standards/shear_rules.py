"""What a standard says of shear. Every strength is a design stress, in Pa."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fdplate.arrays import Floats
from fdplate.codes.control_perimeter import ControlPerimeter

ShearSteelKind = Literal["studs", "stirrups"]


class ShearConcrete(NamedTuple):
    fc: float
    """As `floor.fc`: whichever strength the standard works with."""
    lightweight: float
    """λ, the factor on the shear strength."""
    depth: float
    steel_ratio: float
    """Of the bars in tension."""


class ShearSteel(NamedTuple):
    """Lines of studs or stirrups round a loaded area."""

    area: float
    """Of all the legs on one line."""
    first: float
    """From the face to the first line."""
    spacing: float
    limit: float
    """The greatest stress that any amount of this steel allows. Zero if it may not be used."""
    clause: str


class TransferByFlexure(NamedTuple):
    """How the part of a column's moment that shear does not pass is given to the bars."""

    shares: Callable[[ControlPerimeter], Floats]
    """Of the moments along x and along y."""
    reach: float
    """How far from each side of the column bars count, in thicknesses."""
    clause: str


@dataclass(frozen=True)
class Punching:
    clause: str
    offset: float
    """From the loaded area to the section, in effective depths."""
    opening_reach: Callable[[float, float], float]
    """From the thickness and the effective depth: an opening nearer than this casts a shadow."""
    stresses: Callable[[ControlPerimeter], Floats]
    """[place, 3]: the stress from a unit force, and from unit moments about the origin."""
    strength: Callable[[ControlPerimeter, ShearConcrete], float]
    steel: Callable[[ControlPerimeter, ShearConcrete, float, ShearSteelKind, float], ShearSteel]
    """For a stress, a kind of steel and its yield strength."""
    outer_offset: float
    """From the last line of that steel to the section beyond it, in effective depths."""
    outer_strength: Callable[[ControlPerimeter, ShearConcrete], float]
    crushing: Callable[[ShearConcrete], float] | None = None
    """The limit at the face of the loaded area."""
    is_rounded: bool = False
    """Whether the section's corners are arcs."""
    phi: float | None = None
    """For the plastic comparisons of `codes.punching`, if they go with this standard."""
    by_flexure: TransferByFlexure | None = None


@dataclass(frozen=True)
class ShearRules:
    punching: Punching
    one_way_clause: str
    one_way_strength: Callable[[ShearConcrete], float]
    lightweight: Callable[[float], float]
    """λ, from the unit weight."""
    beam_share: Callable[[float], float]
    """The part of its tributary load that a beam takes to a column, from its α l2 / l1."""
    one_way_offset: float = 1.0
    """From the face of a support to the section, in effective depths."""

"""A floor as the hand methods see it: lines of spans and joints, and panels. All in SI."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fdplate.arrays import Floats
from fdplate.codes.applicability import Breach
from fdplate.codes.total_moment import clear_span
from fdplate.floor.frames import DesignFrame
from fdplate.floor.layout import PlacedColumn

SECTIONS = ("start", "midspan", "end")
SENSES = {"start": -1.0, "midspan": 1.0, "end": -1.0}
"""The sign of the moment that each section is designed for."""
Factors = tuple[float, float]
"""On the dead and on the live load."""


class UniformLoad(NamedTuple):
    dead: float
    live: float

    def times(self, factors: Factors) -> float:
        return factors[0] * self.dead + factors[1] * self.live


class IdealBeam(NamedTuple):
    """I and C with the flange, scaled to the slab's modulus. A size that is not known is 0."""

    inertia: float = 0.0
    torsion: float = 0.0
    width: float = 0.0
    depth: float = 0.0


@dataclass(frozen=True)
class IdealSpan:
    name: str
    length: float
    """Between the centres of its supports."""
    columns: tuple[float, float]
    """The size of each support along the span."""
    strip_width: float
    load: UniformLoad
    """The uniform pressure with the same fixed-end moments as its loads."""
    cell: tuple[int, int]
    """A cell at its middle, by which to read a pattern."""
    beam: IdealBeam
    wall: str | None
    """A wall along it: "pinned" or "fixed"."""
    slab_inertia: float
    steps: tuple[tuple[float, float], ...]
    """The length and the I of each prismatic piece of slab and beam, from face to face."""

    @property
    def clear(self) -> float:
        return float(clear_span(self.length, *self.columns))

    @property
    def alpha(self) -> float:
        return self.beam.inertia / self.slab_inertia

    @property
    def inertia(self) -> float:
        """Of slab and beam together, at midspan."""
        reached = np.cumsum([length for length, _ in self.steps])
        return self.steps[int(np.searchsorted(reached, reached[-1] / 2))][1]


@dataclass(frozen=True)
class Joint:
    name: str
    column: PlacedColumn | None
    size: tuple[float, float]
    """c1 and c2."""
    spring: float
    """ΣKc of prismatic columns, as the elastic model has it."""
    depth: float
    """Of the slab, with any drop panel."""
    arms: tuple[IdealSpan, ...]
    """The spans that cross the frame here, one for each side that has a panel."""
    is_exterior: bool
    is_mirror: bool
    """On a line of symmetry, so that it cannot turn."""

    @property
    def wall(self) -> str | None:
        """A wall across the whole frame."""
        walls = {arm.wall for arm in self.arms}
        return None if None in walls else "fixed" if walls == {"fixed"} else "pinned"

    @property
    def has_beam(self) -> bool:
        return any(arm.beam.inertia or arm.beam.torsion for arm in self.arms)


@dataclass(frozen=True)
class Cantilever:
    length: float
    """From the centre of its support."""
    at_centre: UniformLoad
    at_face: UniformLoad
    """These two are hogging moments over the frame's whole width."""
    cell: tuple[int, int]


@dataclass(frozen=True)
class IdealFrame:
    """A design frame. One on a line of symmetry is whole."""

    frame: DesignFrame
    index: int
    """Among the frames that run the same way."""
    width: float
    panel_width: float
    """l2 between grid lines: the mean of the panels beside it."""
    rows: tuple[int, ...]
    """The rows of panels beside it; the same one twice on a line of symmetry."""
    spans: tuple[IdealSpan, ...]
    joints: tuple[Joint, ...]
    cantilevers: tuple[Cantilever | None, Cantilever | None]
    exclusions: tuple[str, ...]
    """Why it cannot be taken as a line of spans on supports."""

    @property
    def is_edge(self) -> bool:
        return len(self.rows) == 1

    def ends(self, k: int) -> tuple[Joint, Joint]:
        return self.joints[k], self.joints[k + 1]

    def where(self, part: IdealSpan | Joint) -> dict[str, str]:
        kind = "span" if isinstance(part, IdealSpan) else "joint"
        return {"frame": self.frame.name, kind: part.name}

    def by_strip(self, totals: Floats, roots: Floats, column: Floats, beam: Floats) -> Floats:
        """[section, strip] in the frame's order, from totals and column shares by [span, section].

        `roots` are the two cantilevers' moments, shared as the sections beside them are. `beam`
        is each span's share of its column strip. Beams stop at the outer grid lines.
        """
        has = [arm is not None for arm in self.cantilevers]
        kept = np.r_[has[0], np.ones(totals.size, bool), has[1]]
        total = np.r_[roots[0], totals.ravel(), roots[1]]
        strip = total * np.pad(column.ravel(), 1, "edge")
        in_beam = strip * np.pad(np.repeat(beam, 3), 1)
        return np.stack([total, strip, total - strip, in_beam], axis=1)[kept]


@dataclass(frozen=True)
class IdealPanel:
    """Pairs are for the directions x and y."""

    name: str
    spans: tuple[float, float]
    clear: tuple[float, float]
    """Between the faces of its beams."""
    continuous: tuple[tuple[bool, bool], tuple[bool, bool]]
    """At the start and the end of a strip in each direction."""
    load: UniformLoad
    thickness: float | None
    exclusions: tuple[str, ...]
    """Why it is not a plain panel on four rigid edges."""

    @property
    def counts(self) -> tuple[int, int]:
        return sum(self.continuous[0]), sum(self.continuous[1])


IdealPanels = dict[tuple[int, int], IdealPanel]
"""By position along x and y."""


def cite_clause(clause: str, exclusions: tuple[str, ...] | list[str]) -> list[Breach]:
    return [Breach(clause, fault) for fault in exclusions]

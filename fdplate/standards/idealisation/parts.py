"""A floor as the hand methods see it: lines of spans and joints, and panels. All in SI."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fdplate.analog.grid import across
from fdplate.arrays import Floats
from fdplate.codes.applicability import Breach
from fdplate.codes.total_moment import clear_span
from fdplate.floor.frames import DesignFrame, FrameSpan
from fdplate.floor.layout import Bounds, PlacedColumn
from fdplate.floor.panels import Panel
from fdplate.floor.supports import Support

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


@dataclass(frozen=True, eq=False)
class IdealSpan:
    part: FrameSpan
    columns: tuple[float, float]
    """The size of each support along the span."""
    width: float
    strip_width: float
    load: UniformLoad
    """The uniform pressure with the same fixed-end moments as its loads."""
    cell: tuple[int, int]
    """A cell at its middle, by which to read a pattern."""
    beam: IdealBeam
    wall: Support | None
    """A wall along it."""
    slab_inertia: float
    steps: tuple[tuple[float, float], ...]
    """The length and the I of each prismatic piece of slab and beam, from face to face."""

    @property
    def name(self) -> str:
        return self.part.name

    @property
    def length(self) -> float:
        """Between the centres of its supports."""
        return self.part.length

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
    overhang: float
    """From the centre of an exterior support to the slab's edge."""
    is_exterior: bool
    is_mirror: bool
    """On a line of symmetry, so that it cannot turn."""

    @property
    def wall(self) -> str | None:
        """A wall across the whole frame."""
        walls = [arm.wall for arm in self.arms if arm.wall]
        if len(walls) < len(self.arms):
            return None
        return "fixed" if all(wall.is_fixed for wall in walls) else "pinned"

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
    spans: tuple[IdealSpan, ...]
    panels: tuple[tuple[Panel, ...], ...]
    """Those beside each span; the same one twice on a line of symmetry."""
    joints: tuple[Joint, ...] = ()
    cantilevers: tuple[Cantilever | None, Cantilever | None] = (None, None)
    exclusions: tuple[str, ...] = ()
    """Why it cannot be taken as a line of spans on supports. It then has no joints."""

    @property
    def width(self) -> float:
        return self.spans[0].width

    @property
    def panel_width(self) -> float:
        """l2 between lines of supports: the mean of the panels beside it."""
        return float(np.mean([panel.length(across(self.frame.axis)) for panel in self.panels[0]]))

    @property
    def is_edge(self) -> bool:
        return len(self.panels[0]) == 1

    @property
    def whole_spans(self) -> list[float]:
        """Between the lines that it crosses, with their images in any line of symmetry."""
        spans = [panels[0].length(self.frame.axis) for panels in self.panels]
        before, after = (spans[::-1] if self.joints[end].is_mirror else [] for end in (0, -1))
        return [*before, *spans, *after]

    def ends(self, k: int) -> tuple[Joint, Joint]:
        return self.joints[k], self.joints[k + 1]

    def where(self, part: IdealSpan | Joint) -> dict[str, str]:
        kind = "span" if isinstance(part, IdealSpan) else "joint"
        return {"frame": self.frame.name, kind: part.name}

    def by_strip(self, totals: Floats, roots: Floats, column: Floats, beam: Floats) -> Floats:
        """[section, strip] in the frame's order, from totals and column shares by [span, section].

        `roots` are the two cantilevers' moments, shared as the sections beside them are. `beam`
        is each span's share of its column strip. A cantilever is taken to have no beam.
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
    bounds: Bounds
    inside: Bounds
    """Between the faces of its beams."""
    continuous: tuple[tuple[bool, bool], tuple[bool, bool]]
    """At the start and the end of a strip in each direction."""
    load: UniformLoad
    thickness: float | None
    exclusions: tuple[str, ...]
    """Why it is not a plain panel on four rigid edges."""

    @property
    def spans(self) -> tuple[float, float]:
        (x0, x1), (y0, y1) = self.bounds
        return x1 - x0, y1 - y0

    @property
    def clear(self) -> tuple[float, float]:
        (x0, x1), (y0, y1) = self.inside
        return x1 - x0, y1 - y0

    @property
    def counts(self) -> tuple[int, int]:
        return sum(self.continuous[0]), sum(self.continuous[1])


IdealPanels = dict[str, IdealPanel]
"""By name."""


def cite_clause(clause: str, exclusions: tuple[str, ...] | list[str]) -> list[Breach]:
    return [Breach(clause, fault) for fault in exclusions]

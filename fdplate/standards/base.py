"""What a design standard supplies. A part that it lacks is None, or empty."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, Protocol

from numpy.typing import ArrayLike

from fdplate.analog.grid import Axis
from fdplate.arrays import Floats
from fdplate.codes import section_design
from fdplate.codes.cracked_section import Section
from fdplate.codes.critical_section import CriticalSection
from fdplate.codes.panel_moments import PanelMoments
from fdplate.codes.punching import Stresses
from fdplate.codes.stiffness_laws import Law
from fdplate.floor.panels import Panel
from fdplate.inputs.serviceability import LongTermMethod
from fdplate.standards.arrangements import live_on_and_off
from fdplate.standards.context import Arrangement, CheckContext
from fdplate.standards.idealisation.frames import FrameIdealisation
from fdplate.standards.idealisation.parts import Factors, IdealFrame, IdealPanel
from fdplate.standards.panel_methods import PanelMethod
from fdplate.standards.strip_values import StripMethod, StripValues


class LoadFactors(NamedTuple):
    combinations: tuple[Factors, ...] = ((1.0, 1.0),)
    """On dead and on live load. Any pattern is made from the last."""
    holding_down: float = 1.0
    """On dead load, against live load that acts upward."""
    unloaded: float | None = None
    """On the dead load of a pattern's unloaded spans, if it is not as on the loaded ones."""


@dataclass(frozen=True)
class FrameMethod:
    title: str
    apply: Callable[[CheckContext, IdealFrame], Floats]
    """Gives [section, strip], NaN for a strip left open; or raises `NotApplicableError`."""


@dataclass(frozen=True)
class Flexure:
    """Per unit width, in SI. The arguments are those of `fdplate.codes.section_design`."""

    name: str
    minimum_area: Callable[[ArrayLike, float], Floats]
    steel_for: Callable[[ArrayLike, ArrayLike, ArrayLike, float, float], section_design.Steel]
    resistance: Callable[..., section_design.Resistance]

    @classmethod
    def by_stress_block(cls, name: section_design.Code) -> "Flexure":
        return cls(
            name,
            partial(section_design.minimum_area, code=name),
            partial(section_design.steel_for, code=name),
            partial(section_design.resistance, code=name),
        )


@dataclass(frozen=True)
class Punching:
    section: Callable[[float, float, float, Mapping[str, float]], CriticalSection]
    """From a column's two sizes, the effective depth, and the distances to free edges."""
    stresses: Callable[..., Stresses]
    """From the section, the cylinder strength, the shear, the two moments and `phi`."""
    phi: float
    opening_reach: float
    """In thicknesses: an opening nearer than this weakens the section."""


class MinimumThickness(NamedTuple):
    minimum: float
    working: Mapping[str, Any] = {}


class LawMaker(Protocol):
    def __call__(
        self,
        section: Section,
        modulus: ArrayLike,
        tensile_strength: ArrayLike,
        *,
        sustained: bool = False,
        cracking_moment: ArrayLike | None = None,
    ) -> Law: ...


@dataclass(frozen=True)
class DeflectionLaw:
    name: str
    title: str
    make: LawMaker
    tensile_strength: Callable[[float], ArrayLike]
    """From the cylinder strength."""
    strongest: float = 200e6
    """The cylinder strength up to which that holds."""
    cracks_as: LawMaker | None = None
    """The law that says when a section cracks, if this one has no cracking moment."""
    jumps: bool = False
    """Under creep it keeps its cracking moment, and under repeated load it jumps there."""
    takes_repeated: bool = False
    long_term: LongTermMethod = "creep"


class PanelProportions(NamedTuple):
    """A solid panel at its governing section, per unit width."""

    panel: Panel
    depth: float
    area: float
    moment: float
    """Its size under the service load."""
    dead_share: float
    """Of that load."""
    fc: float | None
    """The cylinder strength."""
    fy: float | None


class SpanDepthRule(NamedTuple):
    key: str
    title: str
    greatest_ratio: Callable[[PanelProportions], float | None]
    """Of span to effective depth."""


class PanelTable(NamedTuple):
    """A table of coefficients, as `study panels` sets it beside the plate."""

    title: str
    moments: Callable[[float, tuple[int, int], float], PanelMoments]
    """From the ratio of the sides, the continuous ends each way, and live over dead load."""
    bands: tuple[str, str]
    """What its midspan and its support moments stand for."""

    def band(self, moment: str) -> str:
        return self.bands[moment.endswith("support")]


class StudiedRule(NamedTuple):
    method: str
    """One of the standard's `strip_methods`."""
    is_mapped: bool = True


@dataclass(frozen=True)
class Standard:
    name: str
    title: str
    aliases: tuple[str, ...] = ()
    factors: LoadFactors = field(default_factory=LoadFactors)
    patterns: Callable[[CheckContext, Axis], list[Arrangement]] = live_on_and_off
    """The partial loads under which its hand methods are set beside the plate."""
    cylinder_ratio: float = 1.0
    """The cylinder strength over `floor.fc`, where this is the floor's `design.code`."""
    flexure: Flexure | None = None
    punching: Punching | None = None
    thickness: Callable[[FrameIdealisation, Panel], MinimumThickness | None] | None = None
    methods: Mapping[str, FrameMethod | PanelMethod] = field(default_factory=dict)
    band: Callable[[IdealPanel, Axis], tuple[float, float]] = lambda panel, axis: (1.0, 1.0)
    """The share of a panel's width that its midspan moment, then its support moment, is for."""
    remarks: Callable[[CheckContext], None] = lambda context: None
    """Adds notes and working to a floor's check."""
    strip_methods: Mapping[str, StripMethod] = field(default_factory=dict)
    strip_remarks: Callable[[StripValues], Mapping[str, ArrayLike]] = lambda values: {}
    """Each note on strips, with the cases of which it is true."""
    law: DeflectionLaw | None = None
    span_depth: SpanDepthRule | None = None
    thickness_key: str | None = None
    """Under which `deflect` shows `thickness` among its span-depth rules."""
    studied: Mapping[str, StudiedRule] | None = None
    """Its rules in `study ddm`, by key. By default, its `ddm` under its own name."""
    panel_tables: Mapping[str, PanelTable] = field(default_factory=dict)

    @property
    def panel_methods(self) -> dict[str, PanelMethod]:
        return {name: m for name, m in self.methods.items() if isinstance(m, PanelMethod)}

"""What a code is to `check`: its loads, its methods, and the record that they keep."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from fdplate.analog.grid import AXES, Axis
from fdplate.arrays import Bools, Floats
from fdplate.codes.applicability import Breach
from fdplate.codes.panel_moments import BalancedRow, PanelMoments, StripMoments
from fdplate.standards.idealisation.frames import FrameIdealisation
from fdplate.standards.idealisation.panels import find_panels
from fdplate.standards.idealisation.parts import Factors, IdealFrame, IdealPanel, IdealPanels

_MOST_NAMED = 8


class Arrangement(NamedTuple):
    """The factors `on` in some cells and `off` in the rest; with no cells, `on` everywhere."""

    on: Factors
    off: Factors = (0.0, 0.0)
    cells: Bools | None = None
    in_rows: bool = True
    """A frame cannot take a checkerboard, which differs on its two sides."""

    def factors_at(self, cell: tuple[int, int]) -> Factors:
        return self.on if self.cells is None or self.cells[cell] else self.off


class Log:
    """The notes, and the tables of working by which an engineer can follow the methods."""

    def __init__(self) -> None:
        self._rows: dict[str, dict[tuple[tuple[str, Any], ...], None]] = {}
        self._notes: dict[str, None] = {}
        self._refusals: dict[tuple[str, str, Breach], dict[str, dict[str, None]]] = {}

    def note(self, text: str) -> None:
        self._notes[text] = None

    def record(self, table: str, **values: Any) -> None:
        """A row that several methods share is kept once."""
        self._rows.setdefault(table, {})[tuple(values.items())] = None

    @property
    def working(self) -> dict[str, list[dict[str, Any]]]:
        return {table: list(map(dict, rows)) for table, rows in self._rows.items()}

    def refuse(
        self,
        method: str,
        breaches: Iterable[Breach],
        kind: str,
        name: str,
        outcome: str = "not applicable",
    ) -> None:
        """`kind` is "frame" or "panel", and `name` says which."""
        for breach in breaches:
            methods = self._refusals.setdefault((outcome, kind, breach), {})
            methods.setdefault(method, {})[name] = None

    def notes(self, counts: Mapping[str, int]) -> list[str]:
        """`counts` says how many there are of each kind, so that all need not be named."""
        refusals: dict[str, list[str]] = {}
        for (outcome, kind, breach), methods in self._refusals.items():
            for method, names in methods.items():
                where = "" if len(names) == counts[kind] else f" to {listed(kind, list(names))}"
                refusals.setdefault(f"{outcome}{where}. {breach}.", []).append(method)
        return [*(f"{', '.join(m)}: {text}" for text, m in refusals.items()), *self._notes]


class CheckContext(Log):
    """One floor under one code."""

    def __init__(self, ideal: FrameIdealisation, code: "Code") -> None:
        super().__init__()
        self.ideal, self.code = ideal, code

    @cached_property
    def panels(self) -> IdealPanels:
        return find_panels(self.ideal)

    @cached_property
    def arrangements(self) -> list[list[Arrangement]]:
        """For the moments along each axis. Full load comes first."""
        full = [Arrangement(factors) for factors in self.code.combinations]
        return [full + self.code.patterns(self, axis) for axis in AXES]


@dataclass(frozen=True)
class FrameMethod:
    title: str
    apply: Callable[[CheckContext, IdealFrame], Floats]
    """Gives [section, strip], NaN for a strip left open; or raises `NotApplicableError`."""


Profile = Callable[[IdealPanel, Axis], tuple[Sequence[float], Sequence[float]]]
"""How a moment varies across a panel: fractions of its width up to 1/2, and the moment's share."""


@dataclass(frozen=True)
class PanelMethod:
    title: str
    clause: str
    apply: Callable[[IdealPanel, IdealPanels], PanelMoments | Floats]
    """Gives one panel's moments, as such or by [direction, section]; or raises as above."""
    profile: Profile | None = None
    balance: Callable[[Sequence[float], Sequence[StripMoments]], BalancedRow] | None = None


@dataclass(frozen=True)
class Code:
    title: str
    combinations: tuple[Factors, ...]
    patterns: Callable[[CheckContext, Axis], list[Arrangement]]
    methods: Mapping[str, FrameMethod | PanelMethod]
    band: Callable[[IdealPanel, Axis], tuple[float, float]] = lambda panel, axis: (1.0, 1.0)
    """The share of a panel's width that its midspan moment, then its support moment, is for."""
    extras: Sequence[Callable[[CheckContext], None]] = ()
    """Checks that give notes and working, and no moments."""

    @property
    def panel_methods(self) -> dict[str, PanelMethod]:
        return {name: m for name, m in self.methods.items() if isinstance(m, PanelMethod)}


def listed(kind: str, names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
    return f"{kind}{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMED])}{more}"


def formula(factors: Factors) -> str:
    terms = zip(factors, ("dead", "live"), strict=True)
    return " + ".join(f"{factor:g} {kind}" for factor, kind in terms if factor)

"""What a standard's hand methods work on, and the record that they keep."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from fdplate.analog.grid import AXES, Axis
from fdplate.arrays import Bools
from fdplate.codes.applicability import Breach
from fdplate.standards.idealisation.frames import FrameIdealisation
from fdplate.standards.idealisation.panels import ideal_panels
from fdplate.standards.idealisation.parts import Factors, IdealPanels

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
    """One floor under one standard's loads."""

    def __init__(
        self,
        ideal: FrameIdealisation,
        combinations: tuple[Factors, ...],
        patterns: Callable[["CheckContext", Axis], list[Arrangement]],
        has_panel_methods: bool,
    ) -> None:
        super().__init__()
        self.ideal, self.combinations, self._patterns = ideal, combinations, patterns
        self.has_panel_methods = has_panel_methods

    @cached_property
    def panels(self) -> IdealPanels:
        return ideal_panels(self.ideal)

    @cached_property
    def arrangements(self) -> list[list[Arrangement]]:
        """For the moments along each axis. Full load comes first."""
        full = [Arrangement(factors) for factors in self.combinations]
        return [full + self._patterns(self, axis) for axis in AXES]


def listed(kind: str, names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return f"{kind}{'s' if len(names) > 1 else ''} {', '.join(names[:_MOST_NAMED])}{more}"


def formula(factors: Factors) -> str:
    terms = zip(factors, ("dead", "live"), strict=True)
    return " + ".join(f"{factor:g} {kind}" for factor, kind in terms if factor)

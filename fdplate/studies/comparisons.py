"""A printed table beside its recomputed values, as CSV and for a page."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from fdplate.arrays import Bools, Floats
from fdplate.reports.spreadsheets import Sheet
from fdplate.reports.text import fixed, short


class Printed:
    """One of the report's tables. An empty cell is NaN."""

    def __init__(self, name: str) -> None:
        text = (files("fdplate.studies") / "data" / f"table-{name}.csv").read_text(encoding="utf-8")
        self._rows = list(csv.DictReader(s for s in text.splitlines() if not s.startswith("#")))

    def __getitem__(self, column: str) -> Floats:
        return np.array([float(row[column] or "nan") for row in self._rows])

    def columns(self, *names: str) -> dict[str, Floats]:
        return {name: self[name] for name in names}

    def misprinted(self, column: str) -> Bools:
        return np.array([row.get("misprint") == column for row in self._rows])


@dataclass(frozen=True, eq=False)
class Comparison:
    key: str
    title: str
    printed: Floats
    recomputed: Floats
    places: int
    """Of the printed values."""
    marked: Bools | None = None
    mark: str = "misprint"

    @property
    def difference(self) -> Floats:
        return self.recomputed - self.printed

    @property
    def marks(self) -> Bools:
        return np.zeros(len(self.printed), dtype=bool) if self.marked is None else self.marked

    @property
    def worst(self) -> float:
        """Leaving out the marked values."""
        return float(np.nanmax(np.abs(self.difference[~self.marks])))


@dataclass(frozen=True, eq=False)
class PrintedTable:
    number: str
    title: str
    about: str
    inputs: dict[str, Floats]
    comparisons: Sequence[Comparison]
    sweep: str = ""

    @property
    def name(self) -> str:
        return f"table-{self.number.replace('.', '-')}"

    def __getitem__(self, key: str) -> Comparison:
        return next(comparison for comparison in self.comparisons if comparison.key == key)

    def sheet(self) -> Sheet:
        columns: dict[str, Any] = {name: values.tolist() for name, values in self.inputs.items()}
        for c in self.comparisons:
            for part in ("printed", "recomputed", "difference"):
                columns[f"{c.key}_{part}"] = getattr(c, part).round(8).tolist()
        columns["note"] = [
            "; ".join(f"{c.key}: {c.mark}" for c in self.comparisons if c.marks[k])
            for k in range(len(self.comparisons[0].printed))
        ]
        return Sheet(list(columns), zip(*columns.values(), strict=True))

    def shown(self) -> dict[str, Any]:
        """The arguments of the page's table macro. Rows with nothing printed are left out."""
        # A second reading of one printed column does not repeat it.
        columns = [
            (c, k == 0 or not np.array_equal(c.printed, self.comparisons[k - 1].printed))
            for k, c in enumerate(self.comparisons)
        ]
        rows = []
        for k in np.flatnonzero(np.any([np.isfinite(c.printed) for c in self.comparisons], axis=0)):
            row: list[Any] = [short(float(values[k])) for values in self.inputs.values()]
            for c, is_new in columns:
                printed, more = fixed(c.printed[k], c.places), c.places + 1
                row += [(f"{printed}*", "mark") if c.marks[k] else printed] * is_new
                row += [fixed(c.recomputed[k], more), fixed(c.difference[k], more, signed=True)]
            rows.append(row)
        headings = [name.replace("_over_", " / ").replace("_", ", ") for name in self.inputs]
        for _, is_new in columns:
            headings += ["printed"] * is_new + ["recomp.", "diff."]
        groups = [("", len(self.inputs)), *((c.title, 2 + is_new) for c, is_new in columns)]
        return {"headings": headings, "rows": rows, "left": 0, "groups": groups}

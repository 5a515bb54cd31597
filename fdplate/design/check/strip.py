"""A code's moments beside the elastic ones, for one strip or a block of them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from fdplate.arrays import Floats
from fdplate.design.check.ratios import compare
from fdplate.floor.frames import STRIPS
from fdplate.inputs.structures import StripCase
from fdplate.models.strip import SECTIONS
from fdplate.standards.registry import find_standard
from fdplate.standards.strip_values import RESULTS, SENSES, Moments, StripValues


def excess(rule: Floats, elastic: Floats) -> Floats:
    """By how much a rule exceeds the elastic moments in the sense designed for, by strip."""
    return (rule - elastic) * SENSES[:, None]


class StripComparison:
    """Applies a code's methods block by block, and keeps count of what must be said of them."""

    def __init__(self, code: str) -> None:
        self.standard = find_standard(code, "strip")
        self.methods = self.standard.strip_methods
        self._cases, self._counts = 0, Counter[str]()

    def add(self, values: StripValues, elastic: Moments) -> dict[str, Floats]:
        """`elastic` and each method, over the cases, the sections and the strips."""
        found = {"elastic": elastic.by_strip()}
        shape = found["elastic"].shape
        self._cases += int(np.prod(shape[:-2]))
        remarks = dict(self.standard.strip_remarks(values))
        for name, method in self.methods.items():
            estimate = method.apply(values)
            found[name] = np.broadcast_to(estimate.moments.by_strip(), shape)
            for limits, outcome in (
                (estimate.limits, "does not apply"),
                (estimate.share_limits, "gives totals only"),
            ):
                for clause, rule, broken in limits:
                    remarks[f"{name} {outcome}. {clause}: {rule}."] = broken
        for text, holds in remarks.items():
            self._counts[text] += int(np.broadcast_to(holds, shape[:-2]).sum())
        return found

    @property
    def notes(self) -> list[str]:
        return [
            text if count == self._cases else f"In {count:,} of {self._cases:,} cases: {text}"
            for text, count in self._counts.items()
            if count
        ]


def check_strip(strip: StripCase, solution: Mapping[str, Any], code: str) -> dict[str, Any]:
    """What `fdplate check --json` prints, given what `fdplate solve --json` does."""
    comparison = StripComparison(code)
    elastic = Moments(*(np.array(list(solution[n].values()), dtype=float) for n in RESULTS))
    found = comparison.add(StripValues.of(strip, {}), elastic)
    rows = [
        {"section": section, "strip": part, **{n: float(v[i, j]) for n, v in found.items()}}
        for i, section in enumerate(SECTIONS)
        for j, part in enumerate(STRIPS)
    ]
    return {
        "code": comparison.standard.name,
        "unit": "M0",
        "methods": {name: method.title for name, method in comparison.methods.items()},
        "rows": rows,
        "comparison": {"rows": compare(rows, comparison.methods)},
        "notes": comparison.notes,
    }

"""What cases leave besides their arrays: notes while the run lasts, and then an attribute."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fdplate.models.swept import SweptModel
from fdplate.models.whole import CaseRecord, Conclusion, WholeModel
from fdplate.storage.layout import FileLayout
from fdplate.storage.reader import attribute_of
from fdplate.sweeps.plan import SweepPlan


def as_note(plan: SweepPlan, block: int, records: Mapping[int, CaseRecord]) -> str:
    """`records` are by their place in the block."""
    numbers = plan.case_numbers(block)
    return _as_json([{"case": numbers[k], **record} for k, record in records.items()])


def from_notes(notes: Iterable[str]) -> list[CaseRecord]:
    records = [record for note in notes for record in json.loads(note)]
    return sorted(records, key=lambda record: record["case"])


def stored_records(path: Path) -> list[CaseRecord]:
    return json.loads(attribute_of(path, "status", "records") or "[]")


def conclude(model: SweptModel[Any], records: Sequence[CaseRecord]) -> Conclusion:
    found = Conclusion()
    if isinstance(model, WholeModel) and model.keeps_records:
        found = model.conclude(records)
    lacking = [record for record in records if "unplaced" in record]
    if not lacking:
        return found
    labels = list(dict.fromkeys(label for record in lacking for label in record["unplaced"]))
    more = f" and {len(labels) - 3:,} more" if len(labels) > 3 else ""
    warning = (
        f"in {len(lacking):,} of the cases, some results have no place in the file, and are left "
        f"out: {', '.join(labels[:3])}{more}. Its labels are those of the base case and of the "
        "extremes of the swept values. Sweep these cases on their own."
    )
    return replace(found, warnings=[*found.warnings, warning])


def with_records(
    layout: FileLayout, records: Sequence[CaseRecord], attributes: Mapping[str, str]
) -> FileLayout:
    stored = {"records": _as_json(records)}
    variables = [
        replace(v, attributes=v.attributes | stored) if v.name == "status" else v
        for v in layout.variables
    ]
    return replace(layout, variables=variables, attributes={**layout.attributes, **attributes})


def _as_json(records: Sequence[CaseRecord]) -> str:
    return json.dumps(records, default=lambda value: value.tolist(), separators=(",", ":"))

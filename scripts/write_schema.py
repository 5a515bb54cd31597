"""Writes docs/case.schema.json from the records that read a case file."""

import json
from pathlib import Path

from fdplate.api.schema import case_schema

if __name__ == "__main__":
    path = Path(__file__).parent.parent / "docs" / "case.schema.json"
    path.write_text(json.dumps(case_schema(), indent=1) + "\n", encoding="utf-8")

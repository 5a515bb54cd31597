"""One row of a verdict: what was checked, where, and how it came out."""

import math
from dataclasses import dataclass

from fdplate.results.verify import CheckName, CheckStatus


@dataclass(frozen=True)
class Check:
    check: CheckName
    place: str
    ratio: float | None
    """Demand over capacity. None if it was not checked, and infinite if there is no capacity."""
    clause: str = ""
    note: str = ""
    """Why it was not checked, or what to do about a failure."""

    @property
    def status(self) -> CheckStatus:
        if self.ratio is None or math.isnan(self.ratio):
            return "not checked"
        return "fail" if self.ratio > 1 + 1e-9 else "pass"

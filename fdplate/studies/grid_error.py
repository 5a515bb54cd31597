"""The error of the grid, from halving and doubling it at the corners of the range."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fdplate.studies.code_range import CodeRange, SolvedFamily, solve_family


@dataclass(frozen=True)
class GridError:
    """The greatest changes of any strip's moment, in M0."""

    cases: int
    from_half: float
    to_double: float

    @property
    def remaining(self) -> float:
        """The sum of all later changes, if each shrinks as the last did."""
        shrinking = self.to_double / self.from_half
        return self.to_double / (1 - shrinking) if shrinking < 1 else np.inf


def measure_grid_error(span: CodeRange, solved: Sequence[SolvedFamily]) -> GridError:
    aspects, columns = (
        sorted({min(values), max(values)}) for values in (span.aspects, span.columns)
    )
    corners = replace(span, aspects=tuple(aspects), columns=tuple(columns))
    cases, changes = 0, []
    for whole in solved:
        own = replace(whole, data=whole.data.sel(aspect=aspects, c1=columns))
        others = (
            solve_family(replace(corners, divisions=divisions), whole.family)
            for divisions in (span.divisions // 2, span.divisions * 2)
        )
        changes.append(
            [np.nanmax(abs(o.elastic.by_strip() - own.elastic.by_strip())) for o in others]
        )
        cases += own.count
    return GridError(cases, *np.max(changes, axis=0).tolist())

"""A grid of the report's strips, solved, with the design rules for the same cases."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fdplate.arrays import Floats
from fdplate.inputs.structures import StripCase
from fdplate.models.strip import SECTIONS
from fdplate.standards.aci318.editions import EDITION_1971
from fdplate.standards.strip_values import RESULTS, SENSES, Moments, StripValues
from fdplate.studies.running import run_table

DIVISIONS = 20
DRAFT = "ddm_draft"
"""The report compares with the 1970 draft of ACI 318-71."""


class Strips:
    """Moments are given as the report plots them: positive in the sense designed for."""

    def __init__(self, folder: Path, name: str, panel: str, **columns: ArrayLike) -> None:
        self.name = f"sweep-{name}"
        heading = f'[strip]\npanel = "{panel}"\ndivisions = {DIVISIONS}'
        data = run_table(folder, self.name, heading, columns)
        shape = (*np.broadcast_shapes(*map(np.shape, columns.values())), len(SECTIONS))
        self._elastic = Moments(*(data[result].values.reshape(shape) for result in RESULTS))
        self.peak = data["peak_moment"].values.reshape(shape[:-1])
        self.values = StripValues.of(StripCase.model_validate({"panel": panel}), columns)

    def elastic(self, result: str, section: str) -> Floats:
        return self._pick(self._elastic, result, section)

    def rule(self, method: str, result: str, section: str, *, regardless: bool = True) -> Floats:
        """`regardless` of the method's limits, or else NaN outside them."""
        estimate = EDITION_1971.strip_methods[method].apply(self.values)
        return self._pick(
            estimate.unchecked_moments if regardless else estimate.moments, result, section
        )

    def _pick(self, moments: Moments, result: str, section: str) -> Floats:
        k = SECTIONS.index(section)
        values = np.broadcast_to(getattr(moments, result), self._elastic.moment.shape)[..., k]
        return values * SENSES[k] if result == "moment" else values

"""The strip of Misic & Simmonds (1970): half its width, and two of its four panels.

Columns stand at x = 0, 1 and 2 on the line y = 0. A typical interior panel is the same strip cut
down to a quarter panel, with symmetry all round.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from fdplate.analog.grid import Grid, divide
from fdplate.analog.loads import from_pressures
from fdplate.analog.plate import Beam, Column, Plate, Rigidity, Stiffness, centred
from fdplate.analog.sections import AFTER, BEFORE, beam_section_moments, slab_section_moments
from fdplate.analog.system import RIGID
from fdplate.arrays import ArrayModule, DeviceArray, Sparse
from fdplate.inputs.structures import StripCase
from fdplate.models.base import Size
from fdplate.models.identity import record_text
from fdplate.models.linear import LinearModel, Values
from fdplate.models.quantities import DOWNWARD, SAGGING, Quantity
from fdplate.models.swept import Extent

SECTIONS = ("exterior", "midspan", "interior")
DEFAULT_KC = 3.0
_NO_MOMENT = 1e-9
"""A moment below this fraction of M0 has no shares."""
_LOADS = ("load_exterior", "load_interior")
_NOT_IN_TYPICAL_PANEL = ("H2_edge", "R", "R_interior", "K", "Kc", "load_exterior")
_SAME_SENSE = "positive if in the same sense as the whole"


class StripModel(LinearModel[StripCase]):
    kind = "strip"
    length = "l1"
    label_meanings = {"section": "section of the panel"}
    quantities = {
        "moment": Quantity("section moment / M0", "M0", SAGGING, ("section",)),
        "column_share": Quantity(
            "column strip, beam included / section moment", "1", _SAME_SENSE, ("section",)
        ),
        "beam_share": Quantity("beam / column strip", "1", _SAME_SENSE, ("section",)),
        "peak_moment": Quantity("greatest section moment at a grid line / M0", "M0", SAGGING),
        "deflection": Quantity("deflection at the panel's centre", "q l1^4 / D", DOWNWARD),
    }

    @property
    def size(self) -> Size:
        half = self.case.divisions * self.refinement // 2
        return Size((1 if self._typical else 4) * half + 1, half + 1, 9 * half)

    @property
    def coordinates(self) -> dict[str, np.ndarray]:
        return {"section": np.array(SECTIONS)}

    @property
    def identity(self) -> str:
        return record_text("Strip", self.case)

    def plate(self) -> Plate:
        case, grid = self.case, self._grid
        width, end = (0.0, case.aspect / 2), grid.x[-1]
        cross, twisting = self._stiffness("H2", 1.0), self._stiffness("R_interior", case.aspect)
        size = (case.c1, case.c2 * case.aspect)
        beams = [Beam("along", 0, 0.0, (0.0, end), self._stiffness("H1", case.aspect))]
        if self._typical:
            beams.append(Beam("interior", 1, 0.0, width, cross))
            columns = [Column("interior", (0.0, 0.0), centred((0.0, 0.0), size))]
        else:
            edge = Stiffness(cross.value / 2, cross.parameter)
            edge = self._stiffness("H2_edge", 1.0) if self._given("H2_edge") else edge
            beams += [
                Beam("exterior", 1, 0.0, width, edge, self._stiffness("R", case.aspect)),
                Beam("interior", 1, 1.0, width, cross, twisting),
                Beam("middle", 1, 2.0, width, cross),
            ]
            springs = (Stiffness(4 * case.aspect, "Kc"), Stiffness())
            names = ("exterior", "interior", "middle")
            columns = [
                Column(name, (x, 0.0), centred((x, 0.0), size), springs)
                for x, name in enumerate(names)
            ]
        outer = (grid.x[:-1] < 1) & (not self._typical)
        pressures = np.stack([outer, ~outer])[..., None] * np.ones(grid.cell_shape)
        if not self._loads_swept:
            pressures = case.load_exterior * pressures[:1] + case.load_interior * pressures[1:]
        return Plate(
            grid,
            Rigidity.isotropic(1.0, case.poisson),
            from_pressures(grid, pressures),
            (("symmetric" if self._typical else "free", "symmetric"), ("symmetric", "symmetric")),
            tuple(beam for beam in beams if beam.bending.value or beam.torsion.value),
            tuple(columns),
        )

    def scales(self, values: Values) -> dict[str, Any]:
        given = {**dict(self.case), **values}
        names = ("H1", "H2", "H2_edge", "R", "R_interior", "K")
        scales = {name: np.minimum(given[name], RIGID) for name in names if given[name] is not None}
        if "K" in scales:
            return {**scales, "Kc": scales["K"] * (1 + scales["H1"])}
        # Where a rigid column meets a rigid beam, the column is the stiffer.
        column = DEFAULT_KC if given["Kc"] is None else given["Kc"]
        return {**scales, "Kc": np.minimum(column, RIGID**2)}

    def load_factors(self, values: Values) -> list[Any]:
        return [self._value(name, values) for name in _LOADS] if self._loads_swept else [1.0]

    def rows(self) -> Sparse:
        analog, grid, case = self.analog, self._grid, self.case
        start = 1.0 if case.panel == "first_interior" else 0.0
        near, middle = start + case.c1 / 2, start + 0.5
        stations = (near, middle, near if self._typical else start + 1 - case.c1 / 2)
        lines = np.array([grid.line_at(0, x) for x in stations])
        sides = np.array([AFTER, BEFORE, AFTER if self._typical else BEFORE])
        column_strip = (0.0, min(1.0, case.aspect) / 4)
        moments = sparse.vstack(
            [
                beam_section_moments(analog, 0, lines, sides),
                slab_section_moments(analog, 0, lines, sides),
                slab_section_moments(analog, 0, lines, sides, column_strip),
            ]
        )
        half_m0 = case.aspect / 2 * (1 - case.c1) ** 2 / 8
        centre = analog.freedoms[[grid.nodes[lines[1], -1]]]
        return sparse.vstack([moments / half_m0, centre], format="csr")

    def results(
        self, xp: ArrayModule, linear: DeviceArray, values: Values
    ) -> tuple[dict[str, DeviceArray], DeviceArray]:
        beam = linear[:3]
        moment, column_strip = linear[3:6] + beam, linear[6:9] + beam
        load = self._value(_LOADS[self.case.panel != "exterior"], values)
        load = xp.asarray(np.asarray(load, dtype=float))
        start, rise = moment[0], moment[2] - moment[0]
        # By statics the moment between the faces is a parabola: take the line nearest its top.
        cells = 2 * self._cells(self.case.c1)[-1]
        top = xp.clip(0.5 + rise * (0.125 / xp.maximum(load, 1e-100)), 0.0, 1.0)
        top = xp.rint(top * cells) / cells
        results = {
            "moment": moment,
            "column_share": column_strip / xp.where(abs(moment) > _NO_MOMENT, moment, np.nan),
            "beam_share": beam / xp.where(abs(column_strip) > _NO_MOMENT, column_strip, np.nan),
            "peak_moment": start + top * (rise + 4 * load * (1 - top)),
            "deflection": linear[9],
        }
        largest = np.maximum(*(self._value(name, values) for name in _LOADS))
        unbalanced = abs(moment[1] - start - 0.5 * rise - load)
        return results, unbalanced / xp.asarray(np.maximum(largest, 1.0))

    def warnings(self, extent: Mapping[str, np.ndarray], paired: bool) -> list[str]:
        def holds(name: str, test: Any) -> Any:
            found = test(extent.get(name, getattr(self.case, name)))
            return found if paired else np.any(found)

        whole_strip = holds("panel", lambda panel: panel != "interior")
        if not np.any(whole_strip):
            given = [
                n for n in _NOT_IN_TYPICAL_PANEL if n in {*extent, *self.case.model_fields_set}
            ]
            text = (
                f'{", ".join(given)}: no effect on a typical interior panel (panel = "interior"), '
                'which is symmetric all round. The panel next to the end is "first_interior".'
            )
            return [text] if given else []
        singular = whole_strip
        for name in ("H1", "R", "c1", "c2"):
            singular = singular & holds(name, lambda value: value == 0)
        for name in ("K", "Kc"):
            singular = singular & holds(name, lambda value: value != 0)
        text = (
            "a stiff point column on a slab without beams (H1 = R = c1 = c2 = 0) does not "
            "converge: the exterior moment keeps falling as the grid is refined. Use 20 divisions "
            "to match Misic & Simmonds, or finite columns (c1, c2) for a converged value."
        )
        return [text] if np.any(singular) else []

    def _largest_geometry(self, extent: Extent) -> dict[str, Any]:
        geometry = super()._largest_geometry(extent)
        return geometry | {"panel": "exterior"} if "panel" in extent else geometry

    @cached_property
    def _grid(self) -> Grid:
        x, y = (
            divide([0.0, size / 2, 0.5] if size else [0.0, 0.5], self._cells(size))
            for size in (self.case.c1, self.case.c2)
        )
        if not self._typical:
            x = np.concatenate([x[:-1], 1 - x[::-1]])
            x = np.concatenate([x[:-1], 1 + x])
        return Grid(x, y * self.case.aspect)

    def _cells(self, column: float) -> list[int]:
        """The cells in half a span: in the column if it has a size, then clear of it."""
        half = self.case.divisions // 2
        inside = min(max(round(column * half), 1), half - 1)
        return [
            count * self.refinement for count in ([inside, half - inside] if column else [half])
        ]

    @property
    def _typical(self) -> bool:
        return self.case.panel == "interior"

    @property
    def _loads_swept(self) -> bool:
        return any(name in self.swept for name in _LOADS)

    def _value(self, name: str, values: Values) -> Any:
        return values.get(name, getattr(self.case, name))

    def _given(self, name: str) -> bool:
        return name in self.swept or getattr(self.case, name) is not None

    def _stiffness(self, name: str, per_unit: float) -> Stiffness:
        present = name in self.swept or getattr(self.case, name) > 0
        return Stiffness(per_unit, name) if present else Stiffness()

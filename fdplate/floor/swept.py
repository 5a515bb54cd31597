"""A floor as a sweep. Whatever is swept, each floor is a geometry of its own, solved whole."""

from collections.abc import Collection, Mapping
from copy import copy
from typing import Any, Self

import numpy as np

from fdplate.analog.plate import Plate
from fdplate.errors import InputError
from fdplate.floor.model import FloorModel
from fdplate.floor.solution import solve_floor, stored
from fdplate.inputs.floor import Floor
from fdplate.inputs.parameters import Parameter
from fdplate.inputs.sweep import Sweep
from fdplate.inputs.table import CaseTable
from fdplate.models.base import Size
from fdplate.models.limits import require_memory
from fdplate.models.quantities import SI, Described
from fdplate.models.swept import BLOCK_BYTES, Extent, SweepMethod, changing_grid_error
from fdplate.models.whole import CaseResult, WholeModel
from fdplate.solvers.backend import Backend


class SweptFloor(WholeModel[Floor]):
    kind = "floor"
    length = SI
    quantities = FloorModel.quantities
    label_meanings = {
        "probe": "probe, counted from 0",
        "support": "column, wall or foundation",
        "frame_section": "frame, span and section",
        "strip": "strip of the frame; column includes beam",
    }

    def __init__(
        self, floor: FloorModel, swept: Collection[str], combination: str | None = None
    ) -> None:
        super().__init__(floor.case, swept=swept)
        self.floor, self._combination = floor, combination

    @staticmethod
    def of(case: Floor, sweep: Sweep) -> "SweptFloor":
        return SweptFloor(FloorModel(case), tuple(sweep.extent), sweep.options.combination)

    def __getstate__(self) -> dict[str, Any]:
        """A worker is sent the floor, and not all that planning has built from it."""
        return vars(self) | {"floor": FloorModel(self.case)}

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        return self.case.parameters

    @property
    def identity(self) -> str:
        return repr(self.case)

    @property
    def size(self) -> Size:
        return self.floor.size

    @property
    def coordinates(self) -> dict[str, np.ndarray]:
        return self.floor.coordinates

    @property
    def probe_places(self) -> Described:
        return self.floor.probe_places

    def plate(self) -> Plate:
        return self.floor.plate()

    def at(self, geometry: Mapping[str, Any]) -> Self:
        other = copy(self)
        other.case = self.case.with_geometry(geometry)
        other.floor = FloorModel(other.case)
        return other

    def affordable_workers(self) -> int:
        self.floor.require_size()
        size = self.size
        return require_memory(size, size.memory + BLOCK_BYTES, "floor.mesh", "Use a coarser mesh.")

    def check_sweep(self, sweep: Sweep, method: SweepMethod | None) -> None:
        if method == "condensed":
            raise InputError("method: each floor is solved whole. Use auto or direct.")
        self.floor.validate()
        self.floor.load_cases.combination(self._combination)
        for name in self.swept:
            if sweep.options.fields and self.parameters[name].moves_grid:
                raise changing_grid_error(name)

    def seconds_per_case(self, size: Size, cases_per_geometry: int) -> dict[SweepMethod, float]:
        return {"direct": 2e-5 * size.nodes}

    def sweep_warnings(self, sweep: Sweep) -> list[str]:
        floor = self.floor
        return [
            *floor.warnings(sweep.extent, isinstance(sweep.cases, CaseTable)),
            *floor.result_warnings(floor.load_cases.combination(self._combination)),
        ]

    def evaluate(self, values: Mapping[str, Any], backend: Backend) -> CaseResult:
        floor = FloorModel(self.case.with_geometry(values))
        floor.validate()
        combination = floor.load_cases.combination(self._combination)
        arrays = stored(solve_floor(floor, combination, backend).values)
        if "strip_moment" in arrays:
            is_stored = np.array([is_stored for _, is_stored in floor.section_labels])
            arrays["strip_moment"] = arrays["strip_moment"][is_stored]
        return CaseResult(arrays, floor.coordinates)

    def _largest_geometry(self, extent: Extent) -> dict[str, Any]:
        """The mesh at its finest, with all else at its largest."""
        geometry = super()._largest_geometry(extent)
        return geometry | {"mesh": extent["mesh"].min()} if "mesh" in extent else geometry

"""All that a worker needs to know of a sweep. It is small, and can be sent to another machine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from math import prod
from typing import Any, Literal

import numpy as np

from fdplate.inputs.case import Point
from fdplate.inputs.structures import Structure
from fdplate.models.base import Model
from fdplate.models.quantities import Quantity, field_quantities, position
from fdplate.sweeps.kinds import MODELS

Method = Literal["condensed", "direct"]
Block = dict[str, np.ndarray]
"""The swept values of some cases, as arrays that broadcast together."""


class Status(IntEnum):
    SOLVED = 0
    LACKS_SUPPORT = 1
    LOST_TO_ROUNDING = 2
    IMPOSSIBLE_FLOOR = 3


@dataclass(frozen=True)
class SweepJob:
    kind: str
    structure: Structure
    probes: tuple[Point, ...]
    swept: tuple[str, ...]
    results: tuple[str, ...]
    fields: bool
    storage: str
    combination: str | None = None
    backend: str = "cpu"
    method: Method = "direct"

    @property
    def geometry(self) -> list[str]:
        return [name for name in self.swept if self.structure.parameters[name].role == "geometry"]

    @property
    def hardware(self) -> str:
        """`backend` stays "auto" only on a cluster whose workers differ."""
        return "cpu and gpu" if self.backend == "auto" else self.backend

    @property
    def grid_varies(self) -> bool:
        return any(self.structure.parameters[name].moves_grid for name in self.swept)

    def model(self, geometry: Mapping[str, Any]) -> Model[Any]:
        return MODELS[self.kind](self.structure.with_geometry(geometry), self.probes, self.swept)

    def by(self, method: Method) -> "SweepJob":
        return replace(self, method=method)

    @cached_property
    def outputs(self) -> dict[str, Quantity]:
        """What is stored for each case, besides its status."""
        model = MODELS[self.kind]
        outputs = {name: model.quantities[name] for name in self.results}
        if self.fields:
            outputs |= field_quantities(model.length)
        if self.fields and self.grid_varies:
            outputs |= {
                f"{a}_line": position(a, "the grid line", model.length).over(a) for a in "xy"
            }
        return outputs

    @cached_property
    def coordinates(self) -> dict[str, np.ndarray]:
        """The labels along each dimension that the outputs have besides the cases."""
        model = self.model({})
        labels = model.coordinates
        if self.fields:
            grid = model.plate().grid
            for name, lines in (("x", grid.x), ("y", grid.y)):
                labels[name] = np.arange(len(lines)) if self.grid_varies else lines
        used = {dim for quantity in self.outputs.values() for dim in quantity.dims}
        return {dim: values for dim, values in labels.items() if dim in used}

    @property
    def bytes_per_case(self) -> int:
        values = sum(prod(self.shape_of(name)) for name in self.outputs)
        return values * np.dtype(self.storage).itemsize

    def shape_of(self, output: str) -> tuple[int, ...]:
        return tuple(len(self.coordinates[dim]) for dim in self.outputs[output].dims)

"""The deflections of every floor of a `[sweep]`, laid out as any other sweep's file is."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np

from fdplate.analog.stability import MechanismError
from fdplate.design.deflection.history import LoadHistory
from fdplate.design.deflection.iteration import NotConvergedError
from fdplate.design.deflection.results import MEASURES, describe
from fdplate.design.deflection.warnings import deflection_warnings
from fdplate.errors import FdplateError, InputError
from fdplate.floor.model import FloorModel
from fdplate.inputs.floor import Floor
from fdplate.inputs.serviceability import Deflection
from fdplate.inputs.sweep import Product, Sweep
from fdplate.models.quantities import AS_GIVEN, DOWNWARD, Quantity, label
from fdplate.progress import within
from fdplate.solvers.single import AccuracyError
from fdplate.storage.layout import Variable
from fdplate.sweeps.job import Status

MOST_CASES = 1000
_NOT_CONVERGED = max(Status) + 1
_STATUS_OF: dict[type[FdplateError], int] = {
    MechanismError: Status.LACKS_SUPPORT,
    AccuracyError: Status.LOST_TO_ROUNDING,
    NotConvergedError: _NOT_CONVERGED,
    InputError: Status.IMPOSSIBLE_FLOOR,
}


class DeflectionSweep:
    """`cases` are in the order of the axes' product. One that fails has only its `error`."""

    def __init__(self, model: FloorModel, options: Deflection, sweep: Sweep) -> None:
        self._model, self.axes = model, _axes(sweep)
        self.cases: list[dict[str, Any]] = []
        self.warnings: list[str] = []
        self._statuses: list[int] = []
        self._first: dict[str, Any] = {}
        count, failures = math.prod(map(len, self.axes.values())), []
        for k, values in enumerate(product(*self.axes.values()), start=1):
            swept = dict(zip(self.axes, map(float, values), strict=True))
            try:
                with within(f"Floor {k} of {count}"):
                    self.cases.append({"values": swept, **self._solve(swept, options)})
                self._statuses.append(Status.SOLVED)
            except tuple(_STATUS_OF) as error:
                failures.append(error)
                self.cases.append({"values": swept, "error": str(error)})
                self._statuses += [next(s for e, s in _STATUS_OF.items() if isinstance(error, e))]
        if len(failures) == count:
            raise failures[0]
        if failures:
            self.warnings.append(
                f"{len(failures)} of {count} floors have no result. The first: {failures[0]}"
            )

    def variables(self) -> Iterator[Variable]:
        for name, values in self.axes.items():
            parameter = self._model.case.parameters[name]
            axis = Quantity(parameter.meaning, parameter.unit, AS_GIVEN)
            yield Variable(name, (name,), axis.attributes, values)
        first = self._first
        yield _variable("panel", label("panel", "panel"), self._panels)
        if first["probes"]:
            probes = np.arange(len(first["probes"]))
            yield _variable("probe", label("probe, counted from 0", "probe"), probes)
            yield from (_variable(n, *found) for n, found in self._model.probe_places.items())
        for name in (name for name in MEASURES if name in first["max_deflection"]):
            quantity = Quantity(MEASURES[name], "m", DOWNWARD)
            greatest = Quantity(f"greatest {MEASURES[name]}", "m", DOWNWARD)
            yield self._gathered(f"max_{name}", greatest, "max_deflection", name)
            yield self._gathered(f"panel_{name}", greatest.over("panel"), "panels", name)
            if first["probes"]:
                yield self._gathered(name, quantity.over("probe"), "probes", name)
        ratio = f"span / {MEASURES[first['limit_on']]}"
        yield self._gathered("least_span_ratio", Quantity(f"least {ratio}"), "least_span_ratio")
        yield self._gathered("span_ratio", Quantity(ratio).over("panel"), "panels", "span_ratio")
        status = Quantity("0 if the case was solved; otherwise why its results are NaN")
        meanings = " ".join([*(status.name.lower() for status in Status), "not_converged"])
        flags = {
            "flag_values": np.arange(_NOT_CONVERGED + 1, dtype="u1"),
            "flag_meanings": meanings,
        }
        codes = np.array(self._statuses, dtype="u1").reshape(self._shape)
        yield Variable("status", tuple(self.axes), status.attributes | flags, codes)

    @property
    def basis(self) -> dict[str, Any]:
        """The law, loads and limit that the floors share."""
        keys = ("law", "twist", "steel", "limit", "limit_on")
        return {key: self._first[key] for key in keys}

    @property
    def _panels(self) -> list[str]:
        return list(dict.fromkeys(p["name"] for case in self.cases for p in case.get("panels", [])))

    @property
    def _shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes.values()))

    def _solve(self, swept: dict[str, float], options: Deflection) -> dict[str, Any]:
        model = FloorModel(_keeping_cover(self._model, swept))
        model.validate()
        history = LoadHistory(model, options)
        found = describe(history)
        self._first = self._first or found
        self.warnings += [
            note for note in deflection_warnings(history) if note not in self.warnings
        ]
        ratios = [panel["span_ratio"] for panel in found["panels"] if panel["span_ratio"]]
        return found | {"least_span_ratio": min(ratios, default=None)}

    def _gathered(self, name: str, quantity: Quantity, *path: str) -> Variable:
        """The value at `path` in each case: a key, or a list's key and then its items'."""
        group, key = path[0], path[-1]
        labels = self._panels if group == "panels" else list(_by_label(self._first.get(group), key))
        rows = [
            [found.get(label) for label in labels]
            for found in (_by_label(case.get(group), key) for case in self.cases)
        ]
        shape = (*self._shape, len(labels)) if quantity.dims else self._shape
        values = np.array(rows, dtype=float).reshape(shape)
        return _variable(name, quantity.over(*self.axes, *quantity.dims), values)


def _by_label(group: Any, key: str) -> dict[Any, float | None]:
    """Panels go by name, since a sweep can make cantilevers come and go."""
    if isinstance(group, list):
        return {item.get("name", k): item[key] for k, item in enumerate(group)}
    return {0: group[key] if isinstance(group, dict) else group}


def _variable(name: str, quantity: Quantity, values: Any) -> Variable:
    return Variable(name, quantity.dims, quantity.attributes, np.asarray(values))


def _axes(sweep: Sweep) -> dict[str, np.ndarray]:
    unused = sorted(sweep.options.model_fields_set)
    if unused or not isinstance(sweep.cases, Product):
        raise InputError(
            f"sweep.{unused[0]}: deflect takes only lists and ranges of values in [sweep]. "
            "Remove this key; a combination is named in [deflection]."
        )
    count = math.prod(map(len, sweep.cases.axes.values()))
    if count > MOST_CASES:
        raise InputError(
            f"sweep: {count:,} floors are too many to iterate; the limit is {MOST_CASES:,}. "
            "Give fewer values."
        )
    return sweep.cases.axes


def _keeping_cover(base: FloorModel, swept: Mapping[str, float]) -> Floor:
    """Each effective depth that is not itself swept changes as the slab that it lies in does."""
    floor = base.case.with_geometry(swept)
    changed, depths = FloorModel(floor), {}
    for k, table in enumerate(floor.tables.reinforcement):
        name = f"reinforcement_{k + 1}_depth"
        if not {name, "reinforcement_depth"} & set(swept):
            depths[name] = table.depth + _thinnest(changed, k) - _thinnest(base, k)
            if depths[name] <= 0:
                raise InputError(
                    f"sweep: the slab is thinner than the cover to reinforcement[{k + 1}]. "
                    "Sweep greater thicknesses."
                )
    return floor.with_geometry(depths)


def _thinnest(model: FloorModel, number: int) -> float:
    """The slab in which the depth of one `[[reinforcement]]` table is measured."""
    table = model.case.tables.reinforcement[number]
    bounds = model.layout.bounds(table, f"reinforcement[{number + 1}]")
    cells = model.mesh.cells_in(bounds) & model.meshed.solid
    return float(model.meshed.depth[cells].min()) if cells.any() else model.layout.slab.thickness

"""Turning one block of cases into its results. A case that fails costs no other."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from math import prod
from typing import Any

import numpy as np

from fdplate.models.linear import LinearModel
from fdplate.models.status import Status
from fdplate.models.whole import CaseRecord, WholeModel
from fdplate.progress import interruptible
from fdplate.solvers.hardware import find_backend
from fdplate.solvers.single import AccuracyError
from fdplate.sweeps.geometry import Geometry
from fdplate.sweeps.job import Block, SweepJob
from fdplate.sweeps.labels import aligned, unplaced

_CACHED_NODES = 60_000

_Region = tuple[Any, ...]


@dataclass(eq=False)
class Evaluated:
    arrays: dict[str, np.ndarray]
    """Each output and `status`, with the cases as leading axes."""
    refined: int = 0
    """How many cases needed the slow, refined solver."""
    records: dict[int, CaseRecord] = field(default_factory=dict)
    """Of the cases that leave one, by their place in the flattened block."""


class Evaluator:
    """Shared by the threads of one process, which then share each geometry's preparation."""

    def __init__(self, job: SweepJob, device: int = 0) -> None:
        self._job, self._backend = job, find_backend(job.backend, device)
        self._geometries: OrderedDict[tuple[Any, ...], Geometry] = OrderedDict()
        self._lock = threading.Lock()
        self.stopped = threading.Event()

    def __call__(self, block: Block) -> Evaluated:
        job = self._job
        self._backend.activate()
        shape = np.broadcast_shapes(*(values.shape for values in block.values()))
        arrays = {name: np.empty(shape + job.shape_of(name), job.storage) for name in job.outputs}
        result = Evaluated({**arrays, "status": np.zeros(shape, np.uint8)})
        for region in _by_geometry(block, job.model.geometry):
            part = Evaluated({name: array[region] for name, array in result.arrays.items()})
            record = self._solve_geometry(_within(block, region), part)
            result.refined += part.refined
            if record:
                places = np.arange(prod(shape)).reshape(shape)[region]
                result.records |= dict.fromkeys(places.ravel().tolist(), record)
            # Slices are views, but chosen rows are copies.
            if any(isinstance(index, np.ndarray) for index in region):
                for name, array in part.arrays.items():
                    result.arrays[name][region] = array
        return result

    def _solve_geometry(self, block: Block, into: Evaluated) -> CaseRecord | None:
        model = self._job.model
        shape = {name: block[name].flat[0].item() for name in model.geometry}
        if isinstance(model, WholeModel):
            return self._solve_whole(model, shape, into)
        try:
            values = {name: block[name] for name in block if name not in shape}
            self._solve(self._geometry(shape), values, into)
        except tuple(model.failures) as error:
            _mark(into, (...,), model.status_of(error))
        return None

    def _solve_whole(
        self, model: WholeModel[Any], values: dict[str, Any], into: Evaluated
    ) -> CaseRecord | None:
        self._check_stopped()
        try:
            with interruptible(self._check_stopped):
                found = model.evaluate(values, self._backend)
        except tuple(model.failures) as error:
            status = model.status_of(error)
            _mark(into, (...,), status)
            failure = {"values": values, "status": status, "error": str(error)}
            return failure if model.keeps_records else None
        for name, array in aligned(self._job, found).items():
            into.arrays[name][...] = array
        record = {"values": values, "status": Status.SOLVED, "details": found.details}
        if left_out := unplaced(self._job, found):
            return record | {"unplaced": left_out}
        return record if model.keeps_records else None

    def _solve(self, geometry: Geometry, values: Block, into: Evaluated) -> None:
        self._check_stopped()
        shape = into.arrays["status"].shape
        try:
            outputs, doubtful = geometry.solve(values, len(shape))
        except np.linalg.LinAlgError:
            doubtful = np.ones(shape, dtype=bool)
        except MemoryError:
            if max(shape) == 1:
                raise
            doubtful = None
        else:
            for name, array in outputs.items():
                _copy_cases_first(array, into.arrays[name], len(shape))
        if doubtful is None:
            # Outside the handler, so that the failed attempt's arrays have been freed.
            self._solve_in_halves(geometry, values, into)
        elif doubtful.any():
            for case in map(tuple, np.argwhere(np.broadcast_to(doubtful, shape))):
                self._refine(geometry, values, into, case)

    def _solve_in_halves(self, geometry: Geometry, values: Block, into: Evaluated) -> None:
        shape = into.arrays["status"].shape
        middle = max(shape) // 2
        for half in (slice(middle), slice(middle, None)):
            region = (slice(None),) * shape.index(max(shape)) + (half,)
            part = Evaluated({name: array[region] for name, array in into.arrays.items()})
            self._solve(geometry, _within(values, region), part)
            into.refined += part.refined

    def _refine(self, geometry: Geometry, values: Block, into: Evaluated, case: _Region) -> None:
        self._check_stopped()
        shape = into.arrays["status"].shape
        into.refined += 1
        try:
            outputs = geometry.refine(
                {n: np.broadcast_to(v, shape)[case] for n, v in values.items()}
            )
        except AccuracyError:
            _mark(into, case, Status.LOST_TO_ROUNDING)
            return
        for name, array in outputs.items():
            into.arrays[name][case] = array

    def _geometry(self, values: dict[str, Any]) -> Geometry:
        key = tuple(values.values())
        with self._lock:
            self._check_stopped()
            if key not in self._geometries:
                model = self._job.model.at(values)
                assert isinstance(model, LinearModel)
                while len(self._geometries) * max(model.size.nodes, 400) > _CACHED_NODES:
                    self._geometries.popitem(last=False)
                self._geometries[key] = Geometry(self._job, model, self._backend)
            self._geometries.move_to_end(key)
            return self._geometries[key]

    def _check_stopped(self) -> None:
        if self.stopped.is_set():
            raise CancelledError


def _by_geometry(block: Block, geometry: list[str]) -> Iterator[_Region]:
    """The parts of a block that have one geometry: slices of a product, or rows of a table."""
    shape = np.broadcast_shapes(*(block[name].shape for name in geometry))
    if len(shape) != 1:
        for index in np.ndindex(shape):
            yield tuple(
                slice(k, k + 1) if n > 1 else slice(None) for k, n in zip(index, shape, strict=True)
            )
        return
    order = np.lexsort([block[name] for name in geometry])
    changes = [block[name][order][1:] != block[name][order][:-1] for name in geometry]
    for rows in np.split(order, 1 + np.flatnonzero(np.any(changes, axis=0))):
        yield (rows,)


def _within(block: Block, region: _Region) -> Block:
    """An axis along which an array is only broadcast is left whole."""
    return {
        name: values[
            tuple(r if n > 1 else slice(None) for r, n in zip(region, values.shape, strict=False))
        ]
        for name, values in block.items()
    }


def _copy_cases_first(source: np.ndarray, target: np.ndarray, ndim: int) -> None:
    own = source.ndim - ndim
    if own == 1 and len(source) < 8:
        # NumPy would make the short axis its inner loop.
        for k, values in enumerate(source):
            target[..., k] = values
    else:
        target[...] = source.transpose(*range(own, source.ndim), *range(own))


def _mark(into: Evaluated, where: _Region, status: Status) -> None:
    for name, array in into.arrays.items():
        array[where] = status if name == "status" else np.nan

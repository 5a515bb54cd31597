"""Any linear result of a floor, under each design combination and the live load of each panel."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.analog.loads import on_nodes
from fdplate.arrays import Floats
from fdplate.design.factored_loads import PatternedLoad, patterned_loads
from fdplate.design.model import DesignModel
from fdplate.progress import steps

Measure = Callable[[Forces, Floats], Floats]
"""Linear in a solution and in its load on the quarter cells."""


@dataclass(frozen=True, eq=False)
class Effects:
    """A result under one combination: the part that is always there, and what each panel adds."""

    name: str
    fixed: Floats
    by_panel: Floats
    """[loaded panel, ...]. It is empty for a combination that is not patterned."""

    @property
    def least(self) -> Floats:
        return self.fixed + np.minimum(self.by_panel, 0).sum(axis=0)

    @property
    def greatest(self) -> Floats:
        return self.fixed + np.maximum(self.by_panel, 0).sum(axis=0)


class LoadEffects:
    """Each load is solved once. A result's extremes over all 2ⁿ patterns then follow exactly."""

    def __init__(self, model: DesignModel, combination: str | None = None) -> None:
        assert model.floor is not None
        self._model, self._floor = model, model.floor
        self.loads: list[PatternedLoad] = patterned_loads(model, combination)

    def measure(self, measure: Measure) -> Iterator[Effects]:
        for load, states in zip(self.loads, self._states, strict=True):
            found = [
                measure(self._forces(state, part), part)
                for state, part in zip(states, self._parts(load), strict=True)
            ]
            yield Effects(load.name, found[0], np.reshape(found[1:], (-1, *found[0].shape)))

    def extremes(self, measure: Measure) -> tuple[Floats, Floats]:
        """The least and the greatest, over every combination and pattern."""
        ends = [(effects.least, effects.greatest) for effects in self.measure(measure)]
        return np.min([low for low, _ in ends], axis=0), np.max([high for _, high in ends], axis=0)

    @cached_property
    def _states(self) -> list[list[Floats]]:
        analysis = self._model.analysis
        return [
            [analysis.solve(part).state for part in self._parts(load)]
            for load in steps(self.loads, "Loading each panel")
        ]

    def _parts(self, load: PatternedLoad) -> Iterator[Floats]:
        yield load.fixed
        for cells in self._floor.patterns.each_panel() if load.movable is not None else ():
            if load.movable is not None and load.movable[cells].any():
                yield load.movable * cells[..., None, None]

    def _forces(self, state: Floats, load: Floats) -> Forces:
        applied = np.pad(on_nodes(load).ravel(), (0, 2 * self._model.grid.node_count))
        return Forces(self._model.analog, state, applied)

"""Moment coefficients of the nine edge cases from the analog, over q lx².

The short span lies along x. A continuous edge is clamped, as it is between like panels.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.arrays import Floats
from fdplate.codes import wood_armer
from fdplate.inputs.records import parse
from fdplate.inputs.structures import PanelCase
from fdplate.models.panel import PanelModel
from fdplate.models.solution import solve_forces
from fdplate.solvers.cpu import Cpu

CASES = dict(enumerate([(2, 2), (2, 1), (1, 2), (1, 1), (2, 0), (0, 2), (1, 0), (0, 1), (0, 0)], 1))
"""Continuous long edges and short edges, by Hassan's case number."""
MOMENTS = ("short_midspan", "short_support", "long_midspan", "long_support")
BANDS = {"peak": 0.0, "middle_half": 0.5, "middle_three_quarters": 0.75, "whole_width": 1.0}
POISSON, LIVE_TO_DEAD = 0.2, 1.25
LIGHT = 1 / (1.4 + 1.6 * LIVE_TO_DEAD)
"""1.0 G on the other panels, over the full load of BS 8110."""


@dataclass(frozen=True)
class ElasticPanels:
    """The panels of one shape. `divisions` is a multiple of 8, so that the bands end on nodes."""

    ratio: float
    divisions: int

    def coefficients(
        self, case: int, *, pattern: bool, design: bool
    ) -> dict[str, dict[str, float]]:
        """Magnitudes by moment and band; `design` asks for Wood-Armer moments."""
        ends, found = CASES[case], {}
        for axis, span in enumerate(("short", "long")):
            fields = [_along(state, axis, design) for state in self._states(ends, axis, pattern)]
            sagging = np.max([bottom for bottom, _ in fields], axis=0)
            hogging = -np.min([top for _, top in fields], axis=0)[:1]
            found[f"{span}_midspan"] = _by_band(sagging)
            if ends[axis]:
                found[f"{span}_support"] = _by_band(hogging)
        return found

    def _states(self, ends: tuple[int, int], axis: int, pattern: bool) -> list[Floats]:
        """A checkerboard is a mean load on every panel, and a swing that leaves edges free to turn.

        For hogging it is mirrored in the first edge, which therefore stays clamped.
        """
        full = self._fields[ends]
        if not pattern:
            return [full]
        mean, swing = (1 + LIGHT) / 2 * full, (1 - LIGHT) / 2
        swings = [(0, 0)] + [(0, 1) if axis else (1, 0)] * bool(ends[axis])
        return [full, *(mean + swing * self._fields[edges] for edges in swings)]

    @cached_property
    def _fields(self) -> dict[tuple[int, int], Floats]:
        """mx, my and mxy at the nodes."""
        return {
            ends: np.array([forces.at_nodes(name) for name in ("mx", "my", "mxy")])
            for ends in CASES.values()
            for forces in [self._solve(ends)]
        }

    def _solve(self, ends: tuple[int, int]) -> Forces:
        edges = {
            f"{letter}{side}": "clamped" if side < count else "simple"
            for letter, count in zip("xy", ends, strict=True)
            for side in (0, 1)
        }
        given = {"aspect": self.ratio, "poisson": POISSON, "divisions": self.divisions}
        panel = parse(PanelCase, {**given, "edges": edges}, "panel")
        return solve_forces(PanelModel(panel, ((0.5, 0.5),)), {}, Cpu())


def _along(state: Floats, axis: int, design: bool) -> tuple[Floats, Floats]:
    """The moments for the bottom and the top bars along an axis, [along, across]."""
    bottom = top = state[axis]
    if design:
        layers = wood_armer.design_moments(*state)
        bottom, top = layers[axis], layers[2 + axis]
    return (bottom.T, top.T) if axis else (bottom, top)


def _by_band(field: Floats) -> dict[str, float]:
    """The greatest mean over each central band, of any section across the span."""
    divisions, found = field.shape[1] - 1, {}
    for name, share in BANDS.items():
        count = round(share * divisions)
        band = field[:, (divisions - count) // 2 :][:, : count + 1]
        found[name] = float((np.trapezoid(band) / count if count else field).max())
    return found

"""The share of the energy in beams and column springs."""

from dataclasses import dataclass

import numpy as np

from fdplate.analog.grid import AXES, across
from fdplate.analog.plate import Beam, Plate, Stiffness
from fdplate.analog.strains import curvature, rows_of, scaled, slope_change, stacked
from fdplate.arrays import Floats, Ints, Sparse


@dataclass(frozen=True)
class BeamRows:
    """Where one beam's nodes and strains are."""

    beam: Beam
    nodes: Ints
    share: float
    bending: Ints
    """Rows of the curvature, [segment, end]."""
    torsion: Ints
    """Rows of the change of cross slope, [segment]."""


class Members:
    """Every beam and column strain as a row, with its energy `scale * weight * strain² / 2`."""

    def __init__(self, plate: Plate) -> None:
        self._strains: list[Sparse] = []
        self._weights: list[Floats] = [np.empty(0)]
        self._parameters: list[str] = []
        grid = plate.grid
        self.beams = [self._add_beam(plate, beam) for beam in plate.beams]
        self.springs: list[list[int]] = []
        """Rows of the two slopes at each column."""
        for column in plate.columns:
            x, y = column.at
            centre = grid.nodes_within((x, x), (y, y)).ravel()
            share = np.array([plate.column_share(column)])
            slopes = [rows_of([(grid.slope(a, centre), 1.0)], grid.freedom_count) for a in AXES]
            self.springs.append(
                [int(self._add(slopes[a], column.springs[a], share)[0]) for a in AXES]
            )
        self.strains = stacked(self._strains, grid.freedom_count)
        self.weights = np.concatenate(self._weights)
        self.parameters = np.array(self._parameters, dtype=str)
        """The name of each row's scale; empty where the stiffness is constant."""

    @property
    def spring_rows(self) -> list[int]:
        return [row for pair in self.springs for row in pair]

    def beam_strains(self) -> Sparse:
        """`strains`, with the rows of the column springs emptied."""
        in_beam = np.ones(len(self.weights))
        in_beam[self.spring_rows] = 0.0
        return scaled(in_beam, self.strains)

    def energy_rows(self) -> Sparse:
        """B, such that the energy is |B u|² / 2 with every scale at 1."""
        rows = scaled(np.sqrt(self.weights), self.strains)
        rows.eliminate_zeros()
        return rows

    def _add(self, strains: Sparse, stiffness: Stiffness, factors: Floats) -> Ints:
        first = len(self._parameters)
        self._strains.append(strains)
        self._weights.append(stiffness.value * factors.ravel())
        self._parameters += [stiffness.parameter or ""] * factors.size
        return np.arange(first, len(self._parameters)).reshape(factors.shape)

    def _add_beam(self, plate: Plate, beam: Beam) -> BeamRows:
        grid, axis, nodes = plate.grid, beam.axis, plate.line_nodes(beam)
        share = plate.share(across(axis), beam.offset)
        ends = np.stack([nodes[:-1], nodes[1:]], axis=1)
        h = np.diff(grid.position(axis, nodes))
        halves = np.stack([h / 2, h / 2], axis=1)
        bending = self._add(
            curvature(grid, axis, ends, ends[:, ::-1]), beam.bending, share * halves
        )
        torsion = self._add(
            slope_change(grid, across(axis), nodes[:-1], nodes[1:]), beam.torsion, share / h
        )
        return BeamRows(beam, nodes, share, bending, torsion)

"""The gross second moments of area along a design frame, read from the floor's cells."""

from itertools import groupby

import numpy as np

from fdplate.analog.grid import Span, across
from fdplate.arrays import Floats
from fdplate.floor.frames import DesignFrame
from fdplate.floor.meshed import MeshedFloor
from fdplate.standards.idealisation.parts import IdealBeam


class FrameInertias:
    """Arrays are [cell along the frame, cell across it]. An opening counts as plain slab."""

    def __init__(self, meshed: MeshedFloor, frame: DesignFrame, width: Span) -> None:
        def turned(by_cell: Floats) -> Floats:
            return (by_cell.T if frame.axis else by_cell)[:, inside]

        slab, self._lines = meshed.layout.slab, meshed.grid.lines(frame.axis)
        self._others = meshed.grid.lines(across(frame.axis))
        widths = np.diff(np.clip(self._others, *width))
        inside = widths > 0
        self._inside, self._widths = inside, frame.copies * widths[inside]
        self._solid, ribbed = turned(meshed.depth) > 0, turned(meshed.ribbed.astype(float)) > 0
        self._depth = np.where(self._solid, turned(meshed.depth), slab.thickness) * ~ribbed
        # A stem starts below whatever slab lies on the frame's line.
        line = max(int(np.abs(self._others - frame.offset).argmin() - inside.argmax()), 0)
        topping = np.where(ribbed, slab.thickness, self._depth)
        self._above_stem = topping[:, max(line - 1, 0) : line + 1].max(axis=1, initial=0.0)
        rigidity = (meshed.rigidity.dy if frame.axis else meshed.rigidity.dx)[..., 0, 0]
        self._ribs = turned(rigidity) * ribbed @ self._widths / slab.E
        self.of_slab = self.inertia(IdealBeam())

    def inertia(self, beam: IdealBeam) -> Floats:
        """At each cell along, about the centroid of the slab, its drops and the beam's stem."""
        area, first, second = (self._depth**n / n @ self._widths for n in (1, 2, 3))
        if beam.depth:
            area, first, second = (
                part + beam.width * np.maximum(beam.depth**n - self._above_stem**n, 0) / n
                for n, part in enumerate((area, first, second), start=1)
            )
        solid = second - first**2 / np.where(area > 0, area, 1.0)
        return solid + self._ribs + (0.0 if beam.depth else beam.inertia)

    def steps(self, beam: IdealBeam, between: Span) -> tuple[tuple[float, float], ...]:
        """The length and the I of each prismatic piece."""
        pieces = zip(np.diff(np.clip(self._lines, *between)), self.inertia(beam), strict=True)
        alike = groupby((piece for piece in pieces if piece[0] > 0), key=lambda piece: piece[1])
        return tuple((float(sum(p[0] for p in group)), float(value)) for value, group in alike)

    def cut_away(self, between: Span, band: Span) -> float:
        """The greatest share of a band's width that openings take, anywhere along it."""
        widths = np.diff(np.clip(self._others, *band))[self._inside]
        along = np.diff(np.clip(self._lines, *between)) > 0
        return float((~self._solid[along] @ widths).max(initial=0.0) / (widths.sum() or 1.0))

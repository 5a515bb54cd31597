"""The hand methods for a panel, from the floor's own sections, loads and uncracked moments."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Final, Literal

import numpy as np

from fdplate.analog.grid import AXES, Axis, Span, across
from fdplate.arrays import Floats, Ints
from fdplate.codes import panel_deflection, span_depth
from fdplate.codes.member_deflection import ceb_bilinear, mean_inertia, span_deflection
from fdplate.codes.stiffness_laws import Law
from fdplate.design.deflection.faces import Faces
from fdplate.design.deflection.history import LoadHistory
from fdplate.design.deflection.panels import Panel

UNCRACKED_METHODS = ("plate_coefficient", "crossing_beams")
CRACKED_METHODS = ("effective_inertia", "equivalent_frame", "ceb_bilinear")
_EC2_SPANS: Final = ("simple", "end_span", "interior_span")
_ACI_SPANS: tuple[Literal["simple", "one_end_continuous", "continuous"], ...] = (
    "simple",
    "one_end_continuous",
    "continuous",
)
"""By the number of continuous ends."""
_RULES = ("ratio", "ec2", "bs8110", "thickness", "aci318_thickness")
_RESTRAINED = 0.1
"""An end counts as continuous if it hogs by this share of the midspan moment."""


class _NoSlabError(Exception):
    """A strip's section falls in an opening."""


@dataclass(frozen=True, eq=False)
class _Cut:
    """The sites across a strip at one station, and the share of its width that each has."""

    axis: Axis
    points: Ints
    shares: Floats

    def mean(self, values: Floats) -> float:
        """Of values by [axis, site]."""
        return float(values[self.axis, self.points] @ self.shares)

    def law(self, faces: Faces, face: int) -> Law:
        law = faces.law
        uncracked, cracked, onset = (
            np.asarray(self.mean(values[face]))
            for values in (law.uncracked, faces.least_inertia, law.cracking_moment)
        )
        return replace(law, uncracked=uncracked, cracked=cracked, cracking_moment=onset)


class ByHand:
    """A method that does not suit a panel gives None."""

    def __init__(self, history: LoadHistory) -> None:
        self._history, self._model, sections = history, history.model, history.sections
        self._ceb = Faces(sections.shapes, sections.materials, "ec2", sustained=False)

    def deflections(self, panel: Panel) -> dict[str, float | None]:
        """Immediate, at the panel's centre, with walls and beams taken as unyielding."""
        found: dict[str, float | None] = dict.fromkeys((*UNCRACKED_METHODS, *CRACKED_METHODS))
        try:
            if panel.support == "flat":
                both = np.sum(list(self._frame_strips(panel)), axis=0)
                found["equivalent_frame"], found["ceb_bilinear"] = both
            elif panel.support in ("one-way", "two-way"):
                line = self._centre_line(panel, panel.axis)
                both = self._strip(panel.axis, panel.extent(panel.axis), line)
                found["effective_inertia"], found["ceb_bilinear"] = both
            if panel.support == "two-way":
                found |= self._on_four_sides(panel)
        except _NoSlabError:
            pass
        return found

    def span_depth(self, panel: Panel) -> dict[str, float | None]:
        """Span / effective depth, the greatest that two codes allow, and ACI's least thickness."""
        found: dict[str, float | None] = dict.fromkeys(_RULES)
        if panel.support == "irregular":
            return found
        sections, axis, face = (
            self._history.sections,
            panel.axis,
            int(panel.support == "cantilever"),
        )
        extent, aside = panel.extent(axis), panel.extent(across(axis))
        station, before = sum(extent) / 2, False
        if face:
            before = panel.sides[axis][0].is_free
            station = extent[before]
        band = self._centre_line(panel, axis) if panel.support == "two-way" else aside
        try:
            cut = self._cut(axis, station, band, before=before)
        except _NoSlabError:
            return found
        shapes, length = sections.shapes, panel.length(axis)
        area, depth = cut.mean(shapes.area[face]), cut.mean(shapes.depth[face])
        if cut.mean(shapes.rib_share) < 1 - 1e-9 or not area:
            return found
        ends, is_flat = panel.continuous_ends(axis), panel.support == "flat"
        found |= {"ratio": length / depth, "thickness": cut.mean(shapes.thickness)}
        found["aci318_thickness"] = self._aci_thickness(panel)
        if sections.fc and area / depth <= 0.1:
            found["ec2"] = span_depth.ec2_ratio(
                "cantilever" if face else "flat_slab" if is_flat else _EC2_SPANS[ends],
                sections.fc,
                area / depth,
            )
        if sections.fy and 1.6e6 <= sections.fy <= 700e6 and not (face and length > 10):
            moment = abs(cut.mean(self._history.uncracked_moments)) * self._load_factor(panel)
            found["bs8110"] = span_depth.bs8110_ratio(
                "cantilever" if face else "continuous" if ends else "simple",
                length, depth, moment, span_depth.bs8110_service_stress(sections.fy),
                flat_slab=is_flat,
            )  # fmt: skip
        return found

    def _load_factor(self, panel: Panel) -> float:
        """BS 8110's 1.4 on dead load and 1.6 on live."""
        loads = self._history.loads
        dead, whole = (float(load[panel.cells].sum()) for load in (loads.permanent, loads.whole))
        return 1.6 - 0.2 * float(np.clip(dead / whole, 0, 1)) if whole else 1.4

    def _aci_thickness(self, panel: Panel) -> float | None:
        lengths = [panel.length(axis) for axis in AXES]
        if panel.support == "cantilever":
            return span_depth.aci_one_way_thickness("cantilever", lengths[panel.axis])
        if panel.support != "flat":
            if panel.support == "two-way" and max(lengths) <= 2 * min(lengths):
                return None
            ends = panel.continuous_ends(panel.axis)
            return span_depth.aci_one_way_thickness(_ACI_SPANS[ends], lengths[panel.axis])
        x, y = (float(np.diff(np.mean(_clear_spans(panel, a), axis=0))[0]) for a in AXES)
        if max(x, y) > 2 * min(x, y):
            return None
        outer = [side for pair in panel.sides for side in pair if not side.continuous]
        beams = all(side.on_line for side in outer)
        return span_depth.aci_flat_slab_thickness(x, y, exterior=bool(outer), edge_beams=beams)

    def _on_four_sides(self, panel: Panel) -> dict[str, float]:
        """Uncracked, under the panel's mean pressure."""
        lx, ly, axis = panel.length(0), panel.length(1), panel.axis
        area = self._model.mesh.grid.cell_areas[panel.cells].sum()
        load = float(self._history.loads.whole[panel.cells].sum() / area)
        if (
            max(lx, ly) > 10 * min(lx, ly)
            or load <= 0
            or self._model.meshed.ribbed[panel.cells].any()
        ):
            return {}
        cut = self._cut(axis, sum(panel.extent(axis)) / 2, self._centre_line(panel, axis))
        law = cut.law(self._history.faces, 0)
        ends = panel.continuous_ends(0), panel.continuous_ends(1)
        given = lx, ly, load, float(law.modulus * law.uncracked), ends
        return {
            "plate_coefficient": panel_deflection.plate(*given, self._model.layout.slab.poisson),
            "crossing_beams": panel_deflection.crossing_beams(*given),
        }

    def _frame_strips(self, panel: Panel) -> Iterator[Floats]:
        """Their sum is the mean, over both ways round, of column strips plus a middle strip."""
        reach = min(map(panel.length, AXES)) / 4
        for axis in AXES:
            (low, high), (first, last) = panel.extent(across(axis)), _clear_spans(panel, axis)
            between = (first[0] + last[0]) / 2, (first[1] + last[1]) / 2
            yield self._strip(axis, first, (low, low + reach)) / 4
            yield self._strip(axis, last, (high - reach, high)) / 4
            yield self._strip(axis, between, (low + reach, high - reach)) / 2

    def _strip(self, axis: Axis, ends: Span, band: Span) -> Floats:
        """Its deflection with the member's effective inertia, and by the CEB bilinear rule."""
        faces, span = self._history.faces, ends[1] - ends[0]
        middle, *edges = cuts = (
            self._cut(axis, sum(ends) / 2, band),
            self._cut(axis, ends[0], band),
            self._cut(axis, ends[1], band, before=True),
        )
        moment, *others = (cut.mean(self._history.uncracked_moments) for cut in cuts)
        hogging, face = [min(other, 0.0) for other in others], int(moment < 0)
        inertia = mean_inertia(
            float(middle.law(faces, face).inertia(abs(moment))),
            *(
                float(cut.law(faces, 1).inertia(-end))
                for cut, end in zip(edges, hogging, strict=True)
                if -end > _RESTRAINED * abs(moment)
            ),
        )
        ceb = middle.law(self._ceb, face)
        bending = span_deflection(span, ceb.modulus, moment, *hogging)
        beta = 0.5 if self._history.options.repeated else 1.0
        flexibility = ceb_bilinear(
            1 / ceb.uncracked, 1 / ceb.cracked, abs(moment), ceb.cracking_moment, beta
        )
        return bending * np.array([1 / inertia, flexibility])

    def _centre_line(self, panel: Panel, axis: Axis) -> Span:
        middle, reach = sum(panel.extent(across(axis))) / 2, 1e-6 * panel.length(across(axis))
        return middle - reach, middle + reach

    def _cut(self, axis: Axis, station: float, band: Span, *, before: bool = False) -> _Cut:
        grid, numbers = self._model.mesh.grid, self._history.sections.points.numbers
        numbers = numbers.transpose((1, 3, 0, 2) if axis else (0, 2, 1, 3))
        line = int(np.abs(grid.lines(axis) - station).argmin())
        cell = min(max(line - before, 0), len(numbers) - 1)
        points, halves = numbers[cell, line - cell].ravel(), grid.half_lines(across(axis))
        widths = np.diff(np.clip(halves, *band)) * (points >= 0)
        if not widths.any():
            raise _NoSlabError
        return _Cut(axis, points, widths / widths.sum())


def _clear_spans(panel: Panel, axis: Axis) -> tuple[Span, Span]:
    """Between the faces of the columns, along each of the panel's two sides."""
    low, high = (
        [side.position if face is None else face for face in side.faces]
        for side in panel.sides[axis]
    )
    return (low[0], high[0]), (low[1], high[1])

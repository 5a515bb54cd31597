"""A floor's life: an earlier load, the service load, then years under the sustained load."""

from functools import cached_property

import numpy as np

from fdplate.analog.forces import Forces
from fdplate.arrays import Bools, Floats
from fdplate.codes.long_term import aci_multiplier
from fdplate.design.deflection.cracked_plate import CrackedPlate, StiffnessState
from fdplate.design.deflection.faces import Faces
from fdplate.design.deflection.iteration import Settled, Stage, settle
from fdplate.design.deflection.service_loads import service_loads
from fdplate.design.deflection.slab_sections import SlabSections
from fdplate.design.deflection.unreinforced_faces import unreinforced_cracks
from fdplate.errors import InputError
from fdplate.floor.model import FloorModel
from fdplate.floor.panels import Panel
from fdplate.inputs.serviceability import Deflection
from fdplate.models.limits import require_memory
from fdplate.standards.registry import find_law


class LoadHistory:
    """`deflections` holds each measure at every node, [i, j]."""

    def __init__(self, model: FloorModel, options: Deflection) -> None:
        self.model, self.options, self.law = model, options, find_law(options.law)
        self.method = options.method or self.law.long_term
        # A second analog and the laws' arrays measure as much again as one solve.
        require_memory(model.size, 2 * model.size.memory, "floor.mesh", "Use a coarser mesh.")
        self.loads = loads = service_loads(model.load_cases, options)
        self.sections = sections = SlabSections(model, options, self.law)
        self.panels = model.bending_panels
        self.stages: list[Settled] = []
        self.statics = 0.0
        self._floor = CrackedPlate(model.plate(), sections.points)
        self.faces = faces = Faces(
            sections.shapes, sections.materials, self.law, sustained=options.repeated
        )
        ceiling = faces.law.uncracked
        intact = StiffnessState(faces.stiffness(ceiling[0]), np.zeros_like(ceiling[0]))
        self.uncracked_moments = self._floor.bend(intact, loads.whole, exact=True).moments
        uncracked = self._checked(intact, loads.whole)
        if loads.earlier is not None:
            earlier = self._settle(Stage("earlier load", loads.earlier, faces, ceiling))
            ceiling = faces.with_cracking(earlier.cracking)
        self.service = self._settle(Stage("service load", loads.whole, faces, ceiling))
        now = self.service.condition
        is_intact = not self.service.cracking.any() and now.beams == now.columns == 1
        forces = uncracked if is_intact else self._checked(now, loads.whole)
        immediate = staying = forces.at_nodes("w")
        if (loads.sustained != loads.whole).any():
            staying = self._checked(now, loads.sustained).at_nodes("w")
        self.last = self.service
        if self.method == "creep":
            self.last = settle(self._floor, self._years_later(), options)
            self.stages.append(self.last)
            sustained = self._checked(self.last.condition, loads.sustained).at_nodes("w")
        else:
            sustained = (1 + self.multiplier) * staying
        self.deflections = {
            "uncracked": uncracked.at_nodes("w"),
            "immediate": immediate,
            "long_term": sustained + immediate - staying,
            "sustained": sustained,
        }
        if options.limit_on in ("live", "after_finishes"):
            first = self._settle(Stage("dead load", loads.permanent, faces, ceiling))
            before = self._checked(first.condition, loads.permanent).at_nodes("w")
            after = self.deflections["immediate" if options.limit_on == "live" else "long_term"]
            self.deflections[options.limit_on] = after - before

    def cells_of(self, panel: Panel) -> Bools:
        return self.model.structure.cells_of(panel) & self.model.meshed.solid

    @cached_property
    def multiplier(self) -> float:
        """λ, for the least compression steel at any panel's greatest span moment."""
        shapes, numbers, ratios = self.sections.shapes, self.sections.points.numbers, []
        for panel in self.panels:
            face, points = int(panel.kind == "cantilever"), numbers[self.cells_of(panel)].ravel()
            points = points[points >= 0]
            moments = (-1) ** face * self.uncracked_moments[:, points]
            axis, k = np.unravel_index(moments.argmax(), moments.shape)
            at = (face, axis, points[k])
            ratios.append(shapes.compression_area[at] / shapes.depth[at])
        return float(aci_multiplier(min(*ratios, 0.1), self.options.months))

    def _years_later(self) -> Stage:
        """What has cracked stays cracked, as the long-term law has it at its greatest moment."""
        sections, options = self.sections, self.options
        faces = Faces(
            sections.shapes, sections.materials, self.law, sustained=True, creep=options.creep,
            shrinkage=options.shrinkage,
        )  # fmt: skip
        # Inside the jump of a repeated load the moment is Mcr, so first loading is solved too.
        if options.repeated and self.law.jumps:
            once = Faces(sections.shapes, sections.materials, self.law, sustained=False)
            moments = [
                self._settle(Stage(f"first {s.name}", s.load, once, once.law.uncracked)).moments
                for s in [settled.stage for settled in self.stages]
            ]
        else:
            moments = [settled.moments for settled in self.stages]
        carried = faces.with_cracking(self.service.cracking * options.repeated)
        ceiling = np.minimum(faces.left_by(np.max(moments, axis=0)), carried)
        return Stage("sustained load", self.loads.sustained, faces, ceiling)

    def _settle(self, stage: Stage) -> Settled:
        settled = settle(self._floor, stage, self.options)
        fault = unreinforced_cracks(self.sections, settled, self.options.twist)
        if fault:
            hint = " and wherever else steel is needed" if self.sections.is_designed else ""
            raise InputError(f"reinforcement: {fault}. Add [[reinforcement]] there{hint}.")
        self.stages.append(settled)
        return settled

    def _checked(self, condition: StiffnessState, load: Floats) -> Forces:
        forces = self._floor.forces(condition, load)
        self.statics = max(self.statics, forces.equilibrium_residual)
        return forces

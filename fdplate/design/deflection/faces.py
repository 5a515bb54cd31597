"""The sections of a floor's two faces, in both directions, and their law."""

from functools import cached_property, partial

import numpy as np

from fdplate.arrays import Bools, Floats
from fdplate.codes.long_term import effective_modulus, shrinkage_curvature
from fdplate.codes.stiffness_laws import Law
from fdplate.design.deflection.section_geometry import SectionGeometry, ServiceMaterials
from fdplate.standards.deflection_rules import DeflectionLaw


class Faces:
    """Arrays are [bottom or top, axis, site], for that face in tension.

    A face with no steel never softens: whether it has cracked is for the caller to ask at the end.
    """

    def __init__(
        self,
        shapes: SectionGeometry,
        materials: ServiceMaterials,
        rule: DeflectionLaw,
        *,
        sustained: bool,
        creep: float = 0.0,
        shrinkage: float = 0.0,
    ) -> None:
        self.shapes, self.creep, self._shrinkage = shapes, creep, shrinkage
        modulus = effective_modulus(materials.modulus, creep)
        self.modular_ratio = materials.steel_modulus / modulus
        section = partial(shapes.section, compression_steel=materials.compression_steel)
        self.section = section(self.modular_ratio)
        first = section(materials.steel_modulus / materials.modulus) if creep else self.section
        # Creep does not move the cracking moment.
        strength, cracks_as = materials.tensile_strength, rule.cracks_as or rule.make
        self.cracking_moment = cracks_as(first, materials.modulus, strength).cracking_moment
        kept = self.cracking_moment if rule.jumps else None
        self.law: Law = rule.make(
            self.section, modulus, strength, sustained=sustained, cracking_moment=kept
        )
        self._softens = (shapes.area > 0) & shapes.flexible
        self.least_inertia = np.where(self._softens, self.law.cracked, self.law.uncracked)

    @cached_property
    def cracking_curvature(self) -> Floats:
        """[axis, site]."""
        return (self.cracking_moment / (self.law.modulus * self.law.uncracked))[0]

    def stiffness(self, inertia: Floats) -> Floats:
        """As a share of that of the elastic analysis."""
        return inertia / (self.section.gross[0] * (1 + self.creep))

    def respond(self, moments: Floats, inertia: Floats, ceiling: Floats) -> tuple[Floats, Floats]:
        """Each face's inertia at the curvature that it has now, and its ζ.

        The law is inverted because its inertia at the present *moment* does not converge.
        """
        own = self.law.inertia_at(moments / (self.law.modulus * inertia))
        own = np.where(self._softens, own, self.law.uncracked)
        # The stiffer face takes its curvature from the softer, and so seems to crack too soon.
        reached = np.minimum(moments / self.law.cracking_moment, 1) ** 4
        cracking = np.maximum(
            self.law.cracked_share(own) * reached, self.law.cracked_share(ceiling)
        )
        return np.minimum(own, ceiling), cracking

    def cracked(self, moments: Floats, ceiling: Floats) -> Bools:
        """Which faces have cracks, now or from before, to the iteration's accuracy."""
        law = self.law
        return (moments > 0.99 * law.cracking_moment) | (ceiling < (1 - 1e-9) * law.uncracked)

    def left_by(self, moments: Floats) -> Floats:
        """The inertia of each face once it has borne these moments."""
        return np.where(self._softens, self.law.inertia(moments), self.law.uncracked)

    def with_cracking(self, share: Floats) -> Floats:
        """The inertia of each face at this ζ."""
        return 1 / ((1 - share) / self.law.uncracked + share / self.least_inertia)

    def warping(self, cracking: Floats) -> Floats:
        """Shrinkage curvature, [axis, site]: uncracked, plus what each face's cracks add."""
        if not self._shrinkage:
            return np.zeros_like(cracking[0])
        uncracked, added = self._warping_terms
        bottom, top = cracking * added
        return uncracked + bottom - top

    @cached_property
    def _warping_terms(self) -> tuple[Floats, Floats]:
        section = self.shapes.section(self.modular_ratio, compression_steel=True)
        uncracked, cracked = (
            shrinkage_curvature(section, self._shrinkage, share * self._softens)
            for share in (0.0, 1.0)
        )
        return uncracked[0] * self.shapes.flexible, cracked - uncracked

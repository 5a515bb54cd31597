"""What the slab is made of at each site: concrete, ribs and steel."""

from dataclasses import dataclass

import numpy as np

from fdplate.arrays import Bools, Floats
from fdplate.codes.cracked_section import Section, State, section


@dataclass(frozen=True)
class ServiceMaterials:
    modulus: float
    steel_modulus: float
    tensile_strength: float
    compression_steel: bool = False
    """Whether it adds to the inertias."""


@dataclass(frozen=True, eq=False)
class SectionGeometry:
    """Per unit width. The steel is [bottom or top, axis, site], and the concrete [axis, site]."""

    thickness: Floats
    topping: Floats
    rib_share: Floats
    """Of the width, below the topping: 1 in a solid slab."""
    area: Floats
    depth: Floats
    flexible: Bools
    """The sites that are not inside a column."""

    @property
    def compression_area(self) -> Floats:
        """The other face's steel, if it lies nearer to that face than this face's does."""
        return np.where(self.thickness - self.depth[::-1] < self.depth, self.area[::-1], 0.0)

    def section(self, modular_ratio: Floats | float, *, compression_steel: bool) -> Section:
        """Uncracked, a site has one section: without `compression_steel`, its stiffer face's."""
        faces = self._faces(modular_ratio, self.compression_area * compression_steel)
        own = faces.uncracked
        turned = (self.thickness - own.axis[::-1], own.inertia[::-1], -own.steel_moment[::-1])
        return faces._replace(uncracked=State(*np.where(own.inertia < turned[1], turned, own)))

    def _faces(self, modular_ratio: Floats | float, other: Floats) -> Section:
        whole = np.ones_like(self.rib_share)
        cover = np.where(other > 0, self.thickness - self.depth[::-1], 0.0)
        widths = np.array([whole, self.rib_share])
        stem = self.thickness - self.topping
        step = np.array([self.topping, np.where(stem > 0, stem, self.thickness)])
        return section(
            np.broadcast_to(self.thickness, self.area.shape), self.depth, self.area, modular_ratio,
            other, cover, width=widths, step=(step, widths[::-1]),
        )  # fmt: skip

"""What a standard says of shear."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from fdplate.codes.critical_section import CriticalSection
from fdplate.codes.punching import Stresses


@dataclass(frozen=True)
class Punching:
    section: Callable[[float, float, float, Mapping[str, float]], CriticalSection]
    """From a column's two sizes, the effective depth, and the distances to free edges."""
    stresses: Callable[..., Stresses]
    """From the section, the cylinder strength, the shear, the two moments and `phi`."""
    phi: float
    opening_reach: float
    """In thicknesses: an opening nearer than this weakens the section."""

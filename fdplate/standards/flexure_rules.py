"""What a standard says of bending."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from numpy.typing import ArrayLike

from fdplate.arrays import Floats
from fdplate.codes import section_design


@dataclass(frozen=True)
class Flexure:
    """Per unit width, in SI. The arguments are those of `fdplate.codes.section_design`."""

    name: str
    minimum_area: Callable[[ArrayLike, float], Floats]
    steel_for: Callable[[ArrayLike, ArrayLike, ArrayLike, float, float], section_design.Steel]
    resistance: Callable[..., section_design.Resistance]

    @classmethod
    def by_stress_block(cls, name: section_design.Code) -> "Flexure":
        return cls(
            name,
            partial(section_design.minimum_area, code=name),
            partial(section_design.steel_for, code=name),
            partial(section_design.resistance, code=name),
        )

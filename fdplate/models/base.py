"""What every model has: one geometry, its size, and the results that it names."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

import numpy as np

from fdplate.analog.builder import Analog, build
from fdplate.analog.plate import Plate
from fdplate.analog.stability import MechanismError
from fdplate.inputs.case import Point
from fdplate.models.quantities import Described, Quantity, probe_places

EQUILIBRIUM_LIMIT = 1e-6
"""No result is given whose equilibrium is further out than this."""


@dataclass(frozen=True)
class Size:
    """The size of a model, known before it is built."""

    long: int
    short: int
    """Grid lines along the longer and the shorter side."""
    rank: int
    """About how many unknowns the members touch."""

    @property
    def nodes(self) -> int:
        return self.long * self.short

    @property
    def band(self) -> int:
        return 2 * self.short + 4

    @property
    def memory(self) -> int:
        """Bytes for one solve: the band at its widest, the operators, and the members."""
        return self.nodes * (13 * self.band + 4000) + 50 * self.rank**2


S = TypeVar("S")


class Model(ABC, Generic[S]):
    quantities: dict[str, Quantity]
    length: ClassVar[str]
    """The length that is 1, or `SI`."""
    mechanism_hint: ClassVar[str] = "Add a support."

    def __init__(
        self,
        case: S,
        probes: tuple[Point, ...] = (),
        swept: Collection[str] = (),
        refinement: int = 1,
    ) -> None:
        """`refinement` cuts each cell of the case's own grid into that many parts each way."""
        self.case, self.probes, self.swept, self.refinement = case, probes, swept, refinement

    @cached_property
    def analog(self) -> Analog:
        try:
            return build(self.plate())
        except MechanismError as error:
            raise MechanismError(f"{error}. {self.mechanism_hint}") from None

    @property
    @abstractmethod
    def size(self) -> Size: ...

    @property
    @abstractmethod
    def coordinates(self) -> dict[str, np.ndarray]:
        """The labels along the dimensions that `quantities` names."""

    @property
    def probe_places(self) -> Described:
        return probe_places(self.probes, "the probe, as a fraction of the side", "1")

    @abstractmethod
    def plate(self) -> Plate: ...

    def warnings(self, extent: Mapping[str, np.ndarray], paired: bool) -> list[str]:
        """Cautions, given the values swept. If `paired`, they are the columns of a table."""
        return []

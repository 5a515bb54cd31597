"""The Direct Design Method on one span, or on arrays of spans. Floors and strips both use it.

Clauses are those of ACI 318-14.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fdplate.arrays import Floats
from fdplate.codes import aci318_71, aci318_83, direct_design
from fdplate.codes.direct_design import INTERIOR_SPAN, Edition, SpanFractions
from fdplate.standards.strip_values import SENSES, sections

_WALL_LIKE = 0.75


class ExteriorSupport(NamedTuple):
    """Stiffnesses are over Ks + Kb of the end span, with prismatic members."""

    columns: ArrayLike
    """K′."""
    torsion: ArrayLike
    """Kt."""
    is_fixed: ArrayLike
    has_beams: ArrayLike
    """Along the span."""
    has_edge_beam: ArrayLike

    @property
    def equivalent_column(self) -> Floats:
        """alpha_ec."""
        return aci318_71.published_stiffness(self.columns, self.torsion, 1.0)

    @property
    def condition(self) -> NDArray[np.str_]:
        """The column of Table 8.10.4.2."""
        conditions = {
            "unrestrained": np.equal(self.columns, 0),
            "restrained": self.is_fixed,
            "beams": self.has_beams,
            "edge_beam": self.has_edge_beam,
        }
        holds = [np.asarray(condition, dtype=bool) for condition in conditions.values()]
        return np.select(holds, list(conditions), "flat_plate")


EndSpan = Callable[[ExteriorSupport], SpanFractions]


def tabled_end_span(support: ExteriorSupport) -> SpanFractions:
    return aci318_83.end_span(support.condition)


def draft_end_span(support: ExteriorSupport) -> SpanFractions:
    return aci318_71.end_span(support.columns)


def published_end_span(support: ExteriorSupport) -> SpanFractions:
    return aci318_71.end_span(support.equivalent_column)


@dataclass(frozen=True)
class DirectDesign:
    """One edition's version of the method."""

    edition: Edition
    end_span: EndSpan
    spreads_inside: bool = True
    """Hogging is uniform along a wide interior support too, and not only an exterior one."""
    raises_sagging: bool = False
    """On flexible columns under heavy live load."""

    def hogging_share(
        self,
        alpha1: ArrayLike,
        aspect: ArrayLike,
        beta_t: ArrayLike,
        *,
        is_exterior: ArrayLike,
        support_width: ArrayLike,
        strip_width: ArrayLike,
    ) -> Floats:
        """The column strip's, given widths over l2. Along a wide support see 8.10.5.4."""
        tabled = np.where(
            is_exterior,
            direct_design.exterior_negative_share(alpha1, aspect, beta_t),
            direct_design.interior_negative_share(alpha1, aspect),
        )
        spreads = np.logical_or(is_exterior, self.spreads_inside)
        return np.where(spreads & np.greater_equal(support_width, _WALL_LIKE), strip_width, tabled)


def span_moments(is_end: ArrayLike, end_span: SpanFractions = INTERIOR_SPAN) -> Floats:
    """Signed fractions of M0, by section along the last axis, from any exterior support."""
    return SENSES * np.where(
        np.expand_dims(is_end, -1), sections(*end_span), sections(*INTERIOR_SPAN)
    )

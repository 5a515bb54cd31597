"""Fitting the constants of `codes.refitted`, and measuring them on the cases left out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from fdplate.arrays import Bools, Floats
from fdplate.codes import refitted, suggested
from fdplate.standards.strip_values import Moments, StripValues
from fdplate.studies.code_range import FloorFamily, SolvedFamily

_MOST_FITTED = 12_000
"""Cases from each family. No more than half of a family is used."""
_SEED = 1970
_Constants = Sequence[float] | None
"""None asks for the equation of 1970."""


def _exterior_moment(v: StripValues, elastic: Moments, constants: _Constants) -> Floats:
    if constants is None:
        return suggested.exterior_moment(v.K, v.R) + elastic.moment[..., 0]
    given = (v.K, v.R, v.H1, v.H2_edge, v.aspect, v.c1)
    return refitted.exterior_moment(*given, constants=constants) + elastic.moment[..., 0]


def _exterior_share(v: StripValues, elastic: Moments, constants: _Constants) -> Floats:
    hogging, share = -elastic.moment[..., 0], elastic.column_share[..., 0]
    if constants is None:
        rule = suggested.exterior_negative_share(v.H1, 2 * v.H2_edge, v.R, v.aspect)
        return (rule - share) * hogging
    given = (hogging, v.R, v.H1, v.H2_edge, v.aspect)
    return (1 - share) * hogging - refitted.exterior_middle_moment(*given, constants=constants)


def _column_share(section: int, old: Callable[..., Floats], new: Callable[..., Floats]) -> Any:
    def error(v: StripValues, elastic: Moments, constants: _Constants) -> Floats:
        given = (v.H1, v.H2, v.aspect)
        rule = old(*given) if constants is None else new(*given, v.c1, constants=constants)
        return (rule - elastic.column_share[..., section]) * elastic.moment[..., section]

    return error


def _beam_share(v: StripValues, elastic: Moments, constants: _Constants) -> Floats:
    if constants is None:
        rule = suggested.beam_share(v.H1, v.H2, v.aspect)
    else:
        rule = refitted.beam_share(v.H1, v.aspect, v.c1, constants=constants)
    return (rule[..., None] - elastic.beam_share) * elastic.moment * elastic.column_share


@dataclass(frozen=True)
class Equation:
    number: str
    gives: str
    form: str
    """With a place for each constant."""
    error: Callable[[StripValues, Moments, _Constants], Floats]
    """In M0. A share is applied to the elastic moment, so that it bears only its own error."""
    covers: Callable[[FloorFamily], bool] = lambda _: True


def _is_end(family: FloorFamily) -> bool:
    return family.panel == "exterior"


EQUATIONS = (
    Equation(
        "5.1", "exterior hogging moment M, over M0",
        "{0} f(K′) − {1} c g(K′) − {2} S f(K′) g(R) + {3} S f(R) f(E) g(H1)",
        _exterior_moment, _is_end,
    ),
    Equation(
        "5.2", "column strip's share at an interior support",
        "{0} w + ({1} / S + {2} c S) f(H1) + ({3} − {4} c) S² g(H2)",
        _column_share(2, suggested.interior_negative_share, refitted.interior_negative_share),
    ),
    Equation(
        "5.3", "middle strip's part of M, over M0",
        "({0} (1 − w) M − {1}) g(H1) + {2} S f(R) f(E)",
        _exterior_share, _is_end,
    ),
    Equation(
        "5.4", "column strip's share at midspan",
        "{0} w + {1} f(4 H1) + {2} f(H1) f(4 H2) / S + {3} S g(H2) − {4} c S g(H1)",
        _column_share(1, suggested.positive_share, refitted.positive_share),
    ),
    Equation(
        "5.5", "beam's share of the column strip",
        "({0} + {1} S) f(H1 / ({2} + {3} c w))",
        _beam_share, lambda family: family.has_beams,
    ),
)  # fmt: skip


@dataclass(frozen=True)
class Fit:
    """The errors are in M0, on the cases left out."""

    equation: Equation
    constants: tuple[float, ...]
    fitted: int
    left_out: int
    worst_before: float
    rms_before: float
    worst: float
    rms: float

    @property
    def formula(self) -> str:
        return self.equation.form.format(*(f"{constant:g}" for constant in self.constants))

    @property
    def is_shipped(self) -> bool:
        return bool(
            np.allclose(self.constants, refitted.CONSTANTS[self.equation.number], atol=2e-3)
        )


def refit(solved: Sequence[SolvedFamily]) -> list[Fit]:
    generator = np.random.default_rng(_SEED)
    chosen = {}
    for one in solved:
        order = generator.permutation(one.count).reshape(tuple(one.sizes.values()))
        chosen[one] = order < min(_MOST_FITTED, one.count // 2)
    return [
        _fit(equation, {one: mask for one, mask in chosen.items() if equation.covers(one.family)})
        for equation in EQUATIONS
    ]


def _fit(equation: Equation, chosen: dict[SolvedFamily, Bools]) -> Fit:
    samples = [_sample(one, mask) for one, mask in chosen.items()]

    def errors(constants: Floats) -> Floats:
        return np.concatenate([equation.error(*s, constants.tolist()).ravel() for s in samples])

    def left_out(constants: _Constants) -> tuple[float, float]:
        parts = (equation.error(s.values, s.elastic, constants)[~m] for s, m in chosen.items())
        error = np.concatenate([part.ravel() for part in parts])
        return float(np.abs(error).max()), float(np.sqrt(np.mean(error**2)))

    start = np.full(equation.form.count("{"), 0.5)
    start = least_squares(errors, start, bounds=(0, np.inf)).x
    # The sixth power weighs the worst cases most, yet does not give up the typical one for them.
    best = least_squares(lambda constants: (10 * errors(constants)) ** 3, start, bounds=(0, np.inf))
    constants = tuple(np.round(best.x, 3).tolist())
    fitted = sum(int(mask.sum()) for mask in chosen.values())
    others = sum(one.count for one in chosen) - fitted
    return Fit(equation, constants, fitted, others, *left_out(None), *left_out(constants))


def _sample(solved: SolvedFamily, mask: Bools) -> tuple[StripValues, Moments]:
    values = solved.values
    picked = {
        f.name: np.broadcast_to(getattr(values, f.name), mask.shape)[mask] for f in fields(values)
    }
    return replace(values, **picked), Moments(*(result[mask] for result in solved.elastic))
